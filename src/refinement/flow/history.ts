import { hash } from "../../parallel/random.ts";
import type { Team } from "../../parallel/team.ts";

/** With more pairs than this for each block, some share an entry, which at worst misjudges whether a pair is worth a search. */
const ENTRIES_PER_BLOCK = 64;

/** Before any search has ended, flows are taken to have earned and spent this much work for each pin of the input. */
const PRIOR_WORK = 5;
/** The bounds on `payback`. */
const PAYBACK = { least: 0.3, most: 4 };
/** Earlier searches count this much less each time that flows begin anew. */
const MEMORY = 0.5;

/** What flows have achieved on each block pair over the levels of one cycle, in kept memory. */
export class PairHistory {
  readonly improvements: Float64Array;
  /** The signature of the pair's cut when a search last found nothing. */
  readonly failures: Int32Array;
  /** A bound on the pair's regions, since a larger one ran out of time or broke a constraint. */
  readonly pinsPerCutNet: Float64Array;
  /** The work that searches have lately earned by their gains, and the work that they have spent. */
  private readonly ledger: Float64Array;

  constructor(team: Team, private readonly k: number) {
    const entries = k * Math.min(k, ENTRIES_PER_BLOCK);
    this.improvements = team.filled(team.kept.float64(entries), 0);
    this.failures = team.filled(team.kept.int32(entries), 0);
    this.pinsPerCutNet = team.filled(team.kept.float64(entries), Infinity);
    this.ledger = team.filled(team.kept.float64(2), 0);
  }

  /** What searches have lately earned for each unit of work. Their credit and their regions are sized by it. */
  payback(inputPins: number): number {
    const [earned, spent] = this.ledger, prior = PRIOR_WORK * inputPins;
    return Math.max(PAYBACK.least, Math.min(PAYBACK.most, (earned + prior) / (spent + prior)));
  }

  /** One thread at a time may call it, and `fade`. */
  book(earned: number, spent: number): void {
    this.ledger[0] += earned;
    this.ledger[1] += spent;
  }

  fade(): void {
    this.ledger[0] *= MEMORY;
    this.ledger[1] *= MEMORY;
  }

  entryOf(ends: Int32Array, pair: number): number {
    const [first, second] = [ends[2 * pair], ends[2 * pair + 1]];
    return this.k <= ENTRIES_PER_BLOCK ? first * this.k + second : hash(first, second) % this.failures.length;
  }
}
