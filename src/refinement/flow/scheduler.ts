/** Algorithm 1 of the paper: flow-based refinement of all adjacent blocks, by parallel active block scheduling. */
import type { JobQueue } from "../../parallel/team.ts";
import type { Partition } from "../../partition/partition.ts";
import { runMatchings } from "./matchings.ts";
import { type Allowance, type FlowTools, type PairOutcome, RETRY } from "./pair_search.ts";
import { type FlowTask, Schedule } from "./schedule.ts";
import type { Stretch } from "./stretches.ts";

export function refineWithFlows(partition: Partition, tools: FlowTools, task: FlowTask): void {
  partition.team.scope(() => {
    const schedule = new Schedule(partition, tools, task);
    if (tools.settings.deterministic) runMatchings(schedule);
    else partition.team.forEachJob(new Searches(schedule, tools.settings.tau));
  });
}

interface Search {
  readonly pair: number;
  readonly stretch: Stretch;
  readonly allowance: Allowance;
  found?: PairOutcome;
}

// Entries of the shared state: what is running or about to.
const PAIRS = 0;
const SEARCHES = 1;
const BUSY_THREADS = 2;
// The pair that was taken last: its stretches, those that no worker has yet, and what each of them is allowed.
const PAIR = 3;
const STRETCHES = 4;
const UNCLAIMED = 5;
const THREADS = 6;
const SIDE_BY_SIDE = 7;

/**
 * Each worker takes the next pair as soon as it is free. Workers without a pair share the cut of one that is too long
 * for a region. The threads that are idle even then are lent to the searches.
 */
class Searches implements JobQueue<Search> {
  private readonly state: Int32Array;
  /** Per running pair: its searches that have not ended, and the gain of the others, or `RETRY` if all ask for that. */
  private readonly unfinished: Int32Array;
  private readonly gains: Float64Array;
  private readonly mostPairs: number;

  /** Every thread must call it. */
  constructor(private readonly schedule: Schedule, tau: number) {
    const { partition: { team, k }, graph: { pairCount } } = schedule;
    this.unfinished = team.scratch.int32(pairCount);
    this.gains = team.scratch.float64(pairCount);
    this.state = team.filled(team.scratch.int32(SIDE_BY_SIDE + 1), 0);
    this.mostPairs = Math.max(1, Math.floor(tau * k));
  }

  claim(): Search | undefined {
    const { state } = this;
    if (state[UNCLAIMED] === 0 && !this.takePair()) return;
    return {
      pair: state[PAIR],
      stretch: { index: --state[UNCLAIMED], count: state[STRETCHES] },
      allowance: this.schedule.allowance(state[THREADS], state[SIDE_BY_SIDE]),
    };
  }

  run(search: Search): void {
    search.found = this.schedule.search.solve(search.pair, search.allowance, search.stretch);
  }

  finish({ pair, allowance, found }: Search): void {
    const { state, gains, schedule } = this;
    const gain = schedule.apply(pair, found);
    if (gain !== RETRY) gains[pair] = Math.max(0, gains[pair]) + gain;
    state[SEARCHES]--;
    state[BUSY_THREADS] -= allowance.threads;
    if (--this.unfinished[pair] > 0) return;
    schedule.finish(pair, gains[pair]);
    state[PAIRS]--;
  }

  /** Gives the next pair an even share of the idle workers and threads, unless none can start. */
  private takePair(): boolean {
    const { state, schedule } = this;
    const idleThreads = schedule.threads - state[BUSY_THREADS];
    const idleWorkers = Math.min(idleThreads, schedule.partition.team.size - state[SEARCHES]);
    const starters = Math.min(schedule.waiting, this.mostPairs - state[PAIRS], idleWorkers);
    if (starters === 0) return false;
    const pair = state[PAIR] = schedule.active.take();
    // Stretches do not count here. They would shrink the regions, and so call for yet more stretches.
    state[SIDE_BY_SIDE] = state[PAIRS]++ + starters;
    const { regionPins } = schedule.allowance(1, state[SIDE_BY_SIDE]);
    const count = Math.min(Math.floor(idleWorkers / starters), schedule.search.regionsFor(pair, regionPins));
    this.unfinished[pair] = state[STRETCHES] = state[UNCLAIMED] = count;
    this.gains[pair] = RETRY;
    state[THREADS] = Math.floor(idleThreads / starters / count);
    state[BUSY_THREADS] += count * state[THREADS];
    state[SEARCHES] += count;
    return true;
  }
}
