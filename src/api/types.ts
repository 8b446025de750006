/** The options and results of the library. */
import type { Backend } from "../flow/interface.ts";
import type { PresetName } from "../multilevel/presets.ts";
import type { LevelRecord, Phase, Progress } from "../multilevel/records.ts";
import type { BlockConstraints, FlowStatistics, Objective, PerWeight, Score } from "../problem/types.ts";

export type { LevelRecord, Phase, PresetName, Progress };
export type * from "../problem/types.ts";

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

/** A partition, its figures, and how it was found. */
export interface PartitionResult extends Score {
  /** The 0-based block of each vertex. */
  blocks: Int32Array;
  /** The tier that solved, or would have solved, the flow problems. */
  backend: Backend;
  /** The number of threads that the call could use. */
  threads: number;
  /** The number of threads that it did use. A small call is quicker on fewer. */
  workers: number;
  /** The seed used. */
  seed: number;
  /** The number of multilevel cycles completed. */
  runs: number;
  /** Whether the search was stopped, or the time limit passed during its first run or the `runs` asked for. */
  cutShort: boolean;
  /** Wall-clock seconds: of the whole call, and of the steps in it that one thread did while the others waited. */
  seconds: Record<"partition" | "serial", number>;
  /** Wall-clock seconds per phase. */
  phases: Record<Phase, number>;
  /** Per phase, the seconds in which one thread worked while the others waited. */
  serialPhases: Record<Phase, number>;
  /** What flow-based refinement did. */
  flows: FlowStatistics;
  /** The levels of the cycle that found this partition, coarsest first. */
  levels: LevelRecord[];
}
