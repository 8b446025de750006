import type { Partition } from "../../partition/partition.ts";
import type { Allowance, FlowSettings, PairOutcome } from "./pair_search.ts";

/** Once k searches are done, one is given up when it has cost this many times their mean. */
const LIMIT_FACTOR = 8;
/** No search is given up sooner: it would save little, and short times are mostly noise. */
const SHORTEST_LIMIT = { seconds: 0.02, work: 1_000_000 };
/** Growing a region and building its network costs about as much as this many incremental flows on it. */
const SET_UP_FLOWS = 4;

/** Smaller levels get the credit of one with this many pins, since their flows cost next to nothing. */
const SMALLEST_TRIAL = 10_000;

/** Unless a budget is given, it grows by this share each time that the threads double, from two on. */
const GROWTH_PER_DOUBLING = 0.02;
/** Pairs that run side by side are granted at most this many times the credit together. Few use all of theirs. */
const OVERBOOKING = 4;

/**
 * A side of a region has at most this many pins for each unit of the credit per block, or per side of the running
 * pairs. A few large searches would otherwise use all of it, and keep all other threads waiting.
 */
const REGION_SHARE = 1 / 14;
/** With few blocks, one region would otherwise be too large for the credit to pay for all its flows. */
const FEWEST_REGIONS = 8;
/** It may always have this many pins. */
const SMALLEST_REGION = 24_000;

// Entries of `state`.
const CREDIT = 0;
const SEARCHES = 1;
const WORK = 2;
const SECONDS = 3;

/**
 * What the searches on a level may spend. They start with some credit and earn more by their gains, so flows go on
 * where they pay and end early where they do not. It is shared, for one thread at a time to change.
 */
export class Budget {
  private readonly state: Float64Array;
  private readonly k: number;
  private readonly workPerGain: number;

  constructor(
    partition: Partition,
    private readonly settings: FlowSettings,
    inputPins: number,
  ) {
    const { team, level, k } = partition;
    this.k = k;
    const doublings = settings.deterministic ? 0 : Math.max(0, 30 - Math.clz32(team.size));
    const scale = settings.budget ?? 1 + GROWTH_PER_DOUBLING * doublings;
    this.workPerGain = scale * settings.earnedWork * inputPins / Math.max(1, partition.cost());
    this.state = team.scratch.float64(SECONDS + 1);
    const trial = settings.trialWork * Math.max(level.pinCount, SMALLEST_TRIAL);
    team.serially(() => this.state.set([scale * trial, 0, 0, 0]));
  }

  get isSpent(): boolean {
    return this.state[CREDIT] <= 0;
  }

  /** For a search of one of so many pairs that run side by side. */
  limits(pairs: number, secondsLeft: number): Omit<Allowance, "threads"> {
    const { state, k } = this;
    const limit = (spent: number, shortest: number) =>
      state[SEARCHES] < k ? Infinity : Math.max(shortest, LIMIT_FACTOR * spent / state[SEARCHES]);
    const { deterministic } = this.settings;
    const workLimit = deterministic ? limit(state[WORK], SHORTEST_LIMIT.work) : Infinity;
    const timeLimit = deterministic ? Infinity : limit(state[SECONDS], SHORTEST_LIMIT.seconds);
    return {
      regionPins: Math.max(SMALLEST_REGION, REGION_SHARE * state[CREDIT] / Math.max(k, FEWEST_REGIONS, 2 * pairs)),
      maxWork: Math.min(workLimit, Math.max(SHORTEST_LIMIT.work, state[CREDIT] * Math.min(1, OVERBOOKING / pairs))),
      maxSeconds: Math.min(timeLimit, Math.max(0, secondsLeft)),
    };
  }

  /** Charges for finding a pair's cut, which even a pair that is then skipped has cost. */
  chargeScan(seeds: number): void {
    this.state[CREDIT] -= seeds;
  }

  settle({ work, networkPins, seconds }: PairOutcome, gain: number): void {
    const { state } = this;
    const [earned, spent] = [gain > 0 ? gain * this.workPerGain : 0, work + SET_UP_FLOWS * networkPins];
    state[CREDIT] += earned - spent;
    state[SEARCHES]++;
    state[WORK] += work;
    state[SECONDS] += seconds;
  }
}
