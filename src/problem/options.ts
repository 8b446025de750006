/** The options of the library. `api/options.ts` has their checks. */
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { PresetName } from "../multilevel/presets.ts";
import type { Progress } from "../multilevel/records.ts";

/** What is minimized: connectivity − 1, the weight of the cut nets, or the sum of both. */
export type Objective = "km1" | "cut" | "soed";

/** One value for each weight of a vertex, or a lone value for all of them. */
export type PerWeight = number | ArrayLike<number>;

/** One entry per block, or a lone entry for all: `20`, `[20, 30]`, or with two weights `[[4611, 1000]]`. */
export type BlockLimits = number | ArrayLike<PerWeight>;

/** What a partition must obey. Give at most one of `epsilon`, `ubFactor` and `maxWeights`. */
export interface BlockConstraints {
  /** The number of blocks. It is required unless there is a `target` or a `hierarchy`. */
  k?: number;
  /** No block is heavier than (1 + ε)·⌈W/k⌉. The default is 0.03. */
  epsilon?: PerWeight;
  /** One share per block. They are scaled to sum to 1, and take the place of 1/k in the rule of `epsilon`. */
  shares?: ArrayLike<number>;
  /** Every block lies within (1/k ± ubFactor/100)·W. */
  ubFactor?: number;
  /** The upper limits of the blocks. */
  maxWeights?: BlockLimits;
  /** The lower limits of the blocks. */
  minWeights?: BlockLimits;
  /** Blocks may stay empty, so `k` may exceed the vertices. Lower limits bind only the other blocks. */
  allowEmpty?: boolean;
  /** Per vertex, its block, or -1 if it is free. */
  fixed?: ArrayLike<number>;
  /** Lists of 0-based vertices that stay in one block. Groups that overlap merge. */
  groups?: readonly ArrayLike<number>[];
  /** Each block is one piece. Two vertices touch if they share a net. */
  connected?: boolean;
  /** The most that the cut nets at a block may weigh, per block or for all: a chip's pins, or a rank's traffic. */
  maxCutNets?: number | ArrayLike<number>;
  /** No block shares a net with more than this many others. Nets of weight 0 count too. */
  maxNeighbours?: number;
  /**
   * A connected graph of up to 1,024 nodes, which are the blocks. Its net weights are distances, and `steiner` is
   * minimized. Its vertex weights act as `shares`, unless `shares`, `ubFactor` or `maxWeights` is given.
   */
  target?: Hypergraph;
  /**
   * Instead of `target`: a tree, from its lowest level up. `[4, 2, 8]` has 4 cores in a socket, 2 sockets in a node and
   * 8 nodes. k is the product, blocks 0 to 3 share a socket, and `steiner` is minimized.
   */
  hierarchy?: ArrayLike<number>;
  /** Per level of `hierarchy`, the distance between two blocks that first meet there. The default is 1, 10, 100, … */
  distances?: ArrayLike<number>;
}

/** The parameters of the paper. */
export interface FlowOptions {
  /** α scales the size of a flow region. At least 1; the default is 16. */
  alpha?: number;
  /** δ is the most steps between a region's vertex and the cut. The default is 2. */
  delta?: number;
  /** β, between 0 and 1, is the shrinking factor of bulk piercing. The default is 0.55. */
  beta?: number;
  /** At most τ·k block pairs are refined at once. The default is 1. */
  tau?: number;
  /** Whether FlowCutter pierces several vertices at once. The default is true. */
  bulkPiercing?: boolean;
  /** Scales the work that the flow scheduler may do. The default is 1, and `Infinity` lifts the limit. */
  budget?: number;
  /** The refiners stop taking turns on a level once a turn gains less than this share. The paper has 0.0025. */
  stop?: number;
}

/**
 * A value for each of some vertices, by the id in `Hypergraph.vertexIds`, in any order. Vertices without ids go by
 * their numbers, from 0. Ids that the hypergraph lacks are ignored, with a notice.
 */
export type ById<Value> = ReadonlyMap<string | number, Value> | { readonly [id: string]: Value };

/** The options that may go by id, each in both of its forms. */
export interface IdOptions {
  /** A vertex that is left out is free. */
  fixed?: ArrayLike<number> | ById<number>;
  /** By id, each vertex has the name of its group. */
  groups?: readonly ArrayLike<number>[] | ById<string | number>;
  /** A vertex that is left out is new. */
  initial?: ArrayLike<number> | ById<number> | readonly (ArrayLike<number> | ById<number>)[];
}

/** The same options, of which `fixed`, `groups` and `initial` may also go by id. */
export type WithIds<Options> = Omit<Options, keyof IdOptions> & IdOptions;

/** What a call changes in its hypergraph, in this order, and what more it tells about it. */
export interface InputOptions {
  /** In place of the hypergraph's: a number or a list for each vertex, or all numbers in one row, vertex by vertex. */
  vertexWeights?: ArrayLike<PerWeight> | ById<PerWeight>;
  /** Takes the dual graph of a mesh: an edge joins two vertices that share this many nets, as METIS's `ncommon`. */
  commonNodes?: number;
  /** Adds each vertex's number of nets as a further weight. */
  balanceDegree?: boolean;
  /** Asks for `netBlocks` in the result. */
  netBlocks?: boolean;
}

/** All that a partition is judged by. */
export interface Constraints extends BlockConstraints, InputOptions {}

/** What a `Partitioner` keeps for all its calls. */
export interface PartitionerOptions {
  /** The number of busy threads. The default is all cores. */
  threads?: number;
  /**
   * Starts exactly this many workers, whatever the input's size and the cores. It sets `threads` where that is not
   * given, and may not exceed it. By default, workers start as the work becomes worth them.
   */
  workers?: number;
  /** The flow kernel. `native` is an error if it cannot be had. The default is `auto`. */
  backend?: "auto" | "native" | "ts";
  /**
   * Lets a call of up to about a second run on the caller's thread, which saves starting a worker. Timers and signals
   * wait meanwhile. By default only calls of a few milliseconds run there.
   */
  mayBlock?: boolean;
}

/** The options of one call. */
export interface PartitionOptions extends Constraints {
  /** The default is `km1`. It cannot go with a `target` or a `hierarchy`. */
  objective?: Objective;
  /** The default is `quality`. */
  preset?: PresetName;
  /** Runs the preset without flow-based refinement. */
  noFlows?: boolean;
  /** A whole number. The default is 0. */
  seed?: number;
  /** Gives the same partition for every thread count and backend. */
  deterministic?: boolean;
  /** Seconds to use. The best partition found in them is returned. */
  timeLimit?: number;
  /** The number of independent runs, of which the best is returned. The default is 1. */
  runs?: number;
  /** A partition to improve, or a list of partitions to combine. -1 marks a new vertex, to be placed. */
  initial?: ArrayLike<number> | readonly ArrayLike<number>[];
  /** With one `initial` partition: each old vertex that changes its block costs this times its first weight. Default 0. */
  moveCost?: number;
  /** The parameters of the paper. */
  flow?: FlowOptions;
  /** A folder that receives every flow problem met. */
  dumpNetworks?: string;
  /** How those are written: in flowpart's own format (the default), or as Lawler expansions in DIMACS. */
  dumpFormat?: "network" | "dimacs";
  /** Stops the call, which then rejects with an `InterruptedError`. */
  signal?: AbortSignal;
  /** Called as the work advances. */
  onProgress?: (progress: Progress) => void;
  /** Called with what a user should know at once, such as a first build of the native library. */
  onNotice?: (notice: string) => void;
}
