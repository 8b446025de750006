/** The constraints on a partition and its figures, in the user's terms. */
import type { Hypergraph } from "../hypergraph/hypergraph.ts";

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

/** A link of the target graph, and the weight of the nets that cross it. */
export interface Link {
  /** The lower of its two nodes, counted from 0. */
  from: number;
  /** The higher one. */
  to: number;
  /** Its weight in the target. */
  length: number;
  /** Of equally short routes, one takes all of a net. Traffic times length adds up to `steiner`. */
  traffic: number;
}

/** How one weight is spread over the blocks. */
export interface WeightScore {
  /** How far the fullest block lies above its share, as a fraction of that share. */
  imbalance: number;
  /** The weight of each block. */
  blockWeights: number[];
  /** The lower limit of each block. */
  minWeights: number[];
  /** The upper limit of each block. */
  maxWeights: number[];
}

/** The figures of a partition, counted from its block ids in the user's weights. */
export interface Score {
  /** Σ (λ − 1)·ω over all nets, where λ is the number of blocks that a net spans. */
  km1: number;
  /** The weight of the nets that span several blocks. */
  cut: number;
  /** The sum of external degrees: `km1 + cut`. */
  soed: number;
  /**
   * With a `target` or a `hierarchy`: Σ ω · the weight of the tree that joins a net's blocks. In a graph that is the
   * lightest tree for up to four blocks, and in a hierarchy always.
   */
  steiner?: number;
  /** With a `target`: all its links, the busiest first. */
  links?: Link[];
  /** How far the fullest block lies above its share, as a fraction of that share, in the worst weight. */
  imbalance: number;
  /** Whether every constraint holds. */
  balanced: boolean;
  /** Why not, if it does not. */
  cause?: string;
  /** If it does not, one sentence for each constraint and each weight that is broken. */
  violations?: string[];
  /** The first weight of each block. */
  blockWeights: number[];
  /** The lower limit of each block, in the first weight. */
  minWeights: number[];
  /** The upper limit of each block, in the first weight. */
  maxWeights: number[];
  /** One entry for each weight of a vertex. */
  weights: WeightScore[];
  /** Per block, the weight of the cut nets that touch it. */
  blockCutNets: number[];
  /** Per block, the number of other blocks with which it shares a net. */
  blockNeighbours: number[];
  /**
   * If asked for, per net: the block that owns it, and then the other blocks that it spans. Owners are spread evenly,
   * and an empty net has `[-1]`. The nets are those of the hypergraph that was given, also under `commonNodes`.
   */
  netBlocks?: number[][];
  /** With `connected`: the number of pieces of each block. */
  blockPieces?: number[];
  /** With one `initial` partition: how many of the vertices that it placed now lie in another block. */
  moved?: number;
  /** With one `initial` partition: the weight that `moveCost` charges for those vertices. */
  movedWeight?: number;
}

/** What flow-based refinement did. */
export interface FlowStatistics {
  /** Flow problems solved. */
  searches: number;
  /** Move sequences that lowered the objective. */
  improvements: number;
  /** Sequences dropped for imbalance, whose gain was not the expected one, and with a vertex that had moved. */
  conflicts: Record<"balance" | "gain" | "block", number>;
  /** Sequences taken back because they raised the objective. */
  reverts: number;
  /** Flow problems that ran into their limit. */
  timeouts: number;
  /** Rounds of push-relabel that several threads shared. Only large flow problems have any. */
  parallelRounds: number;
  /** Seconds in each step, summed over threads. */
  seconds: Record<"region" | "network" | "flowCutter" | "applyMoves", number>;
}
