/** The figures of a partition, in the user's terms. */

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
