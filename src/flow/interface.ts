/** The interface of the flow kernel, which the C++ library and its TypeScript twin both implement. */

/** The tier that solves flow problems: C++ with TBB, C++ alone, or TypeScript. */
export type Backend = "native-tbb" | "native" | "ts";

/**
 * The partitioned hypergraph that a kernel reads in place. Other threads change `blocks`, `entryOf` and `entries`
 * during a call, so their values may be stale and contradict each other.
 */
export interface KernelInput {
  readonly vertexCount: number;
  readonly netCount: number;
  readonly k: number;
  /** Net e has the distinct, unsorted pins `pins[netStart[e] .. netStart[e + 1])`, at least two. */
  readonly netStart: Int32Array;
  readonly pins: Int32Array;
  /** Vertex v lies in the nets `incidentNets[incidenceStart[v] .. incidenceStart[v + 1])`. */
  readonly incidenceStart: Int32Array;
  readonly incidentNets: Int32Array;
  /** Nets of two pins may instead be listed at both ends: vertex v has the edges `edgeStart[v] .. edgeStart[v + 1]`. */
  readonly edgeStart: Int32Array;
  readonly edgeHeads: Int32Array;
  readonly edgeWeights: Int32Array;
  readonly vertexWeights: Float64Array;
  /** Positive. With the edges', their sum times `connectivityCost + cutCost` and the largest distance is at most 2^30. */
  readonly netWeights: Int32Array;
  /** Per vertex, the block that it must stay in, or -1. Empty if no vertex is fixed. */
  readonly fixed: Int32Array;
  readonly blocks: Int32Array;
  /** Per net, where its entry starts, or 0 if it lies in one block. */
  readonly entryOf: Int32Array;
  /** An entry is the number of blocks spanned, then a block and its pin count for each, with room for min(k, pins). */
  readonly entries: Int32Array;
  /** Whole distances between the blocks: one per tier of a hierarchy, or else k × k, row by row. Empty if all are 1. */
  readonly distances: Float64Array;
  /** In a hierarchy, how many consecutive blocks share a branch on each tier, from the lowest up. Empty for a graph. */
  readonly branchSizes: Int32Array;
  /** The last so many vertices are fixed and charge for moves. A cut edge of theirs has the length `terminalDistance`. */
  readonly terminalCount: number;
  readonly terminalDistance: number;
  /** A net that spans λ blocks costs its weight times `connectivityCost * (λ - 1) + cutCost * (λ > 1)`. Each is 0 or 1. */
  readonly connectivityCost: number;
  readonly cutCost: number;
  /** One shared word. Once it is not 0, a running call gives up soon. */
  readonly stop: Int32Array;
}

/** One of the two blocks of a flow problem. */
export interface PairSide {
  readonly block: number;
  readonly weight: number;
  /** The block's weight after the moves must lie within these two. */
  readonly minWeight: number;
  readonly maxWeight: number;
  /** The most weight that the region takes from this block. */
  readonly regionWeight: number;
}

/** A block pair to refine. */
export interface PairRequest {
  readonly source: PairSide;
  readonly sink: PairSide;
  /**
   * The region grows from these, in this order: nets between the two blocks, and as `~vertex` one end of the edges
   * between them. Repeats and stale nets are skipped.
   */
  readonly seeds: Int32Array;
  /** δ: the region's vertices are at most this many steps from the seeds. */
  readonly delta: number;
  /** The region stops growing on a side once the degrees of its vertices there sum to this. */
  readonly regionPins: number;
  /** β: the share of the missing weight that one step of bulk piercing aims for. */
  readonly beta: number;
  readonly bulkPiercing: boolean;
  /** An unsigned 32-bit seed for ties in piercing. */
  readonly seed: number;
  /** The call gives up after this many seconds. May be Infinity. */
  readonly maxSeconds: number;
  /** The call gives up once `PairResult.work` passes this. May be Infinity. */
  readonly maxWork: number;
  /** How many threads the call may keep busy, the caller's included. It does not change the result. */
  readonly threads: number;
}

/** What a flow problem found. */
export interface PairResult {
  /** Vertices that leave the source's block for the sink's. Valid until the kernel's next call. */
  readonly toSink: Int32Array;
  /** Vertices that leave the sink's block for the source's. Valid until the kernel's next call. */
  readonly toSource: Int32Array;
  /** The expected drop of the objective, never negative. Moves with a gain of 0 improve the balance. */
  readonly gain: number;
  /** Whether the call gave up on `maxSeconds`, `maxWork` or `stop`. It then returns no moves. */
  readonly timedOut: boolean;
  /** The pins of the flow hypergraph. */
  readonly networkPins: number;
  /** `networkPins` times the number of maximum flows solved: the same on every backend and thread count. */
  readonly work: number;
  readonly regionSeconds: number;
  readonly networkSeconds: number;
  readonly cutterSeconds: number;
  /** The rounds of push-relabel that several threads shared. */
  readonly parallelRounds: number;
}

/** Solves one flow problem at a time, in buffers that it reuses. Each thread has its own. */
export interface FlowKernel extends Disposable {
  /** Names the arrays that the following calls read. Cheap: it is called on every level. */
  bind(input: KernelInput): void;
  /** Grows a region, builds its network and runs FlowCutter. On unchanging input, all kernels return the same. */
  refinePair(request: PairRequest): PairResult;
}
