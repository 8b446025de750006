import type { Journal } from "../../balance/single_moves.ts";
import type { Deadline } from "../../parallel/deadline.ts";
import type { Random } from "../../parallel/random.ts";
import type { Partition } from "../../partition/partition.ts";
import { ActiveBlocks } from "./active_blocks.ts";
import { Budget } from "./budget.ts";
import type { PairHistory } from "./history.ts";
import { type Allowance, type FlowTools, type PairOutcome, PairSearch, RETRY } from "./pair_search.ts";
import { QuotientGraph } from "./quotient_graph.ts";

/** Except on the finest level, a pair is skipped if its cut is lighter than this many typical nets. */
const FEWEST_COARSE_CUT_NETS = 10;

export interface FlowTask {
  readonly history: PairHistory;
  readonly isFinest: boolean;
  readonly inputPins: number;
  readonly netWeight: number;
  readonly random: Random;
  /** With it, moves may overload blocks a little. */
  readonly journal?: Journal;
  readonly deadline: Deadline;
}

/** Which pair is next, and what it may spend. It is shared, for one thread at a time to change. */
export class Schedule {
  readonly graph: QuotientGraph;
  readonly active: ActiveBlocks;
  readonly search: PairSearch;
  /** The workers, and the threads that searches may use besides. */
  readonly threads: number;
  private readonly budget: Budget;

  /** Every thread must call it. */
  constructor(readonly partition: Partition, tools: FlowTools, private readonly task: FlowTask) {
    this.threads = partition.team.size + (tools.spareThreads ?? 0);
    const graph = this.graph = new QuotientGraph(partition);
    this.search = new PairSearch(
      partition,
      graph,
      task.history,
      tools,
      task.isFinest ? 1 : FEWEST_COARSE_CUT_NETS * task.netWeight,
      task.random.next(),
      task.journal,
    );
    this.active = new ActiveBlocks(partition.team, graph, task.history, partition.k, partition.cost());
    this.budget = new Budget(partition, tools.settings, task.inputPins);
  }

  /** The number of pairs that wait and can be paid for. */
  get waiting(): number {
    return this.budget.isSpent || this.task.deadline.secondsLeft() <= 0 ? 0 : this.active.length;
  }

  /** For a search of one of so many pairs that run side by side. */
  allowance(threads: number, pairs: number): Allowance {
    return { threads, ...this.budget.limits(pairs, this.task.deadline.secondsLeft()) };
  }

  /** Applies what a search has found, unless it was skipped. Returns the gain, or `RETRY`. */
  apply(pair: number, found: PairOutcome | undefined): number {
    const gain = found ? this.search.apply(pair, found) : 0;
    this.budget.chargeScan(this.graph.listLength(pair));
    // A gain that has yet to be rebalanced earns no credit.
    const isSure = !this.task.journal ||
      this.graph.ends.subarray(2 * pair, 2 * pair + 2).every((block) => this.partition.loads.violation(block) === 0);
    if (found) this.budget.settle(found, isSure ? Math.max(0, gain) : 0);
    return gain;
  }

  /** Ends a pair's turn, with what `apply` has returned. */
  finish(pair: number, gain: number): void {
    if (gain === RETRY) this.active.append(pair);
    else this.active.finish(pair, gain);
  }
}
