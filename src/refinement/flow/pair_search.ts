import type { FlowKernel, KernelInput, PairRequest, PairResult, PairSide } from "../../flow/interface.ts";
import { weightColumns } from "../../hypergraph/level.ts";
import { hash } from "../../parallel/random.ts";
import { columnSum, fairShare } from "../../constraints/limits.ts";
import type { Partition } from "../../partition/partition.ts";
import type { Journal } from "../../balance/single_moves.ts";
import { applyMoves, INFEASIBLE } from "./apply_moves.ts";
import type { FlowCounters } from "./counters.ts";
import type { PairHistory } from "./history.ts";
import type { QuotientGraph } from "./quotient_graph.ts";
import { seedsOf, WHOLE_CUT } from "./stretches.ts";

export interface FlowSettings {
  readonly alpha: number;
  readonly delta: number;
  readonly beta: number;
  readonly tau: number;
  readonly bulkPiercing: boolean;
  /** A region usually takes this many pins from a block for each small cut net, however much α and δ allow. */
  readonly pinsPerCutNet: number;
  /** A level's searches may do this much work per pin of the level before they have gained anything. */
  readonly trialWork: number;
  /** Each gain pays for more work: this much per pin of the input, times the gain's share of the objective. */
  readonly earnedWork: number;
  /** Scales both. If it is absent, they grow with the number of threads. */
  readonly budget?: number;
  /** Flows and FM take turns on a level until a turn gains less than this share of the objective. */
  readonly stop: number;
  /** Whether the result must not depend on the number of threads or on their speed. */
  readonly deterministic: boolean;
}

/** What one thread needs for flows throughout a call. */
export interface FlowTools {
  readonly settings: FlowSettings;
  readonly kernel: FlowKernel;
  readonly counters: FlowCounters;
  /** The threads that the call may use and that are no workers. Native threads need no warm-up, so searches get them. */
  readonly spareThreads?: number;
  /** Sees each flow problem before it is solved. */
  readonly observe?: (input: KernelInput, request: PairRequest) => void;
}

/** What a search may spend. */
export type Allowance = Pick<PairRequest, "maxSeconds" | "maxWork" | "regionPins" | "threads">;

/** The result of a search, with the cut that it started from. */
export interface PairOutcome
  extends Pick<PairResult, "toSink" | "toSource" | "gain" | "timedOut" | "networkPins" | "work"> {
  readonly seconds: number;
  readonly signature: number;
  readonly cutSize: number;
}

/** What `apply` returns for a pair that should be searched again, in a smaller region. */
export const RETRY = -1;

/** The ε that sizes a region: exact balance must leave flows some room, and loose balance must not take whole blocks. */
const REGION_EPSILON = { least: 0.01, most: 0.05 };
/** A large net is uncut only if all its pins in one block move. So a region may also take this many for each of those. */
const PINS_PER_CUT_PIN = 8;
/** A region that was too large shrinks by this factor, down to this many pins per cut net. */
const REGION_SHRINK = { factor: 3, leastPins: 2 };

/** One thread's means of refining block pairs of a partition. */
export class PairSearch {
  /** One for each weight. */
  private readonly inputs: KernelInput[];
  private readonly epsilons: number[];

  /** Every thread must call it. */
  constructor(
    private readonly partition: Partition,
    private readonly graph: QuotientGraph,
    private readonly history: PairHistory,
    private readonly tools: FlowTools,
    /** Pairs with a lighter cut are skipped. */
    private readonly lightestCut: number,
    private readonly seed: number,
    private readonly journal?: Journal,
  ) {
    const { level, k, blocks, pinCounts: { entryOf, entries }, objective, team, loads } = partition;
    const { connectivityCost, cutCost, target: { distances, branchSizes }, unit } = objective;
    const costs = { connectivityCost, cutCost, distances, branchSizes, terminalDistance: unit };
    const input = { ...level, ...costs, k, blocks, entryOf, entries, stop: team.stop };
    this.inputs = weightColumns(team, level).map((vertexWeights) => ({ ...input, vertexWeights }));
    this.epsilons = this.inputs.map((_, column) => {
      const [room, total] = [loads.max, loads.weights].map((table) => columnSum(table, level.weightCount, column));
      return Math.max(REGION_EPSILON.least, Math.min(REGION_EPSILON.most, room / Math.max(1, total) - 1));
    });
  }

  /** How many regions of this size it takes to surround the pair's whole cut. */
  regionsFor(pair: number, regionPins: number): number {
    return Math.max(1, Math.ceil(this.pinsPerCutNet(pair) * this.graph.cutSizes[pair] / regionPins));
  }

  /** Solves a pair's flow problem, unless it is not worth it. The kernel steers by the weight with the least room. */
  solve(pair: number, limits: Allowance, stretch = WHOLE_CUT): PairOutcome | undefined {
    const { graph, history } = this;
    const { settings, kernel, counters, observe } = this.tools;
    const { seeds, size, weight, signature, pins } = graph.cutOf(pair);
    const entry = history.entryOf(graph.ends, pair);
    if (weight < this.lightestCut || history.failures[entry] === signature) return;
    const [first, second] = [graph.ends[2 * pair], graph.ends[2 * pair + 1]];
    const column = this.partition.loads.tightestWeight(first, second);
    const [seed, cutSize] = [hash(this.seed, signature), size / stretch.count];
    const usual = Math.max(settings.pinsPerCutNet, PINS_PER_CUT_PIN * pins / size);
    const pinsPerCutNet = Math.min(history.pinsPerCutNet[entry], usual);
    const request: PairRequest = {
      source: this.side(first, second, column),
      sink: this.side(second, first, column),
      seeds: seedsOf(stretch, seeds, seed),
      delta: settings.delta,
      beta: settings.beta,
      bulkPiercing: settings.bulkPiercing,
      seed,
      ...limits,
      regionPins: Math.ceil(Math.min(2 ** 30, limits.regionPins, pinsPerCutNet * cutSize)),
    };
    observe?.(this.inputs[column], request);
    kernel.bind(this.inputs[column]);
    const result = kernel.refinePair(request);
    const { regionSeconds, networkSeconds, cutterSeconds } = result;
    counters.searches++;
    counters.parallelRounds += result.parallelRounds;
    counters.timeouts += +result.timedOut;
    counters.regionSeconds += regionSeconds;
    counters.networkSeconds += networkSeconds;
    counters.cutterSeconds += cutterSeconds;
    return { ...result, seconds: regionSeconds + networkSeconds + cutterSeconds, signature, cutSize };
  }

  /** Makes a search's moves, and returns their gain or `RETRY`. One thread at a time may call it. */
  apply(pair: number, found: PairOutcome): number {
    const { graph, history } = this;
    const entry = history.entryOf(graph.ends, pair);
    const gain = found.toSink.length + found.toSource.length > 0 ? this.move(pair, found) : 0;
    // A flow problem knows only the limits of one weight. A smaller one is less likely to break anything else.
    const isBlind = this.partition.constraints.length > 0 || this.inputs.length > 1;
    const isTooLarge = found.timedOut || (gain === INFEASIBLE && found.gain > 0 && isBlind);
    const smaller = Math.min(history.pinsPerCutNet[entry], found.networkPins / 2 / found.cutSize) /
      REGION_SHRINK.factor;
    if (isTooLarge && smaller >= REGION_SHRINK.leastPins) {
      history.pinsPerCutNet[entry] = smaller;
      return RETRY;
    }
    if (found.gain === 0 || isTooLarge) history.failures[entry] = found.signature;
    return Math.max(0, gain);
  }

  private pinsPerCutNet(pair: number): number {
    const { graph, history, tools } = this;
    return Math.min(tools.settings.pinsPerCutNet, history.pinsPerCutNet[history.entryOf(graph.ends, pair)]);
  }

  private move(pair: number, found: PairOutcome): number {
    const { graph, tools: { counters } } = this;
    const start = performance.now();
    const moves = { ...found, source: graph.ends[2 * pair], sink: graph.ends[2 * pair + 1] };
    const gain = applyMoves(this.partition, moves, counters, this.journal);
    for (const vertices of gain >= 0 ? [found.toSink, found.toSource] : []) graph.addSeedsAround(vertices, pair);
    counters.applySeconds += (performance.now() - start) / 1000;
    return gain;
  }

  /** The region may take from `block` what `other` could hold if ε were α times as large. */
  private side(block: number, other: number, column: number): PairSide {
    const { weights, min, max, weightCount } = this.partition.loads;
    const [own, theirs] = [block * weightCount + column, other * weightCount + column];
    const share = fairShare(weights[own] + weights[theirs], 0, max[theirs], 0, max[own] + max[theirs]);
    const most = Math.floor((1 + this.tools.settings.alpha * this.epsilons[column]) * Math.ceil(share));
    return {
      block,
      weight: weights[own],
      minWeight: Math.min(min[own], weights[own]),
      maxWeight: Math.max(max[own], weights[own]),
      regionWeight: Math.max(0, most - weights[theirs]),
    };
  }
}
