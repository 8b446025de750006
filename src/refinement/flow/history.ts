import { hash } from "../../parallel/random.ts";
import type { Team } from "../../parallel/team.ts";

/** With more pairs than this for each block, some share an entry, which at worst misjudges whether a pair is worth a search. */
const ENTRIES_PER_BLOCK = 64;

/** What flows have achieved on each block pair over the levels of one cycle, in kept memory. */
export class PairHistory {
  readonly improvements: Float64Array;
  /** The signature of the pair's cut when a search last found nothing. */
  readonly failures: Int32Array;
  /** A bound on the pair's regions, since a larger one ran out of time or broke a constraint. */
  readonly pinsPerCutNet: Float64Array;

  constructor(team: Team, private readonly k: number) {
    const entries = k * Math.min(k, ENTRIES_PER_BLOCK);
    this.improvements = team.filled(team.kept.float64(entries), 0);
    this.failures = team.filled(team.kept.int32(entries), 0);
    this.pinsPerCutNet = team.filled(team.kept.float64(entries), Infinity);
  }

  entryOf(ends: Int32Array, pair: number): number {
    const [first, second] = [ends[2 * pair], ends[2 * pair + 1]];
    return this.k <= ENTRIES_PER_BLOCK ? first * this.k + second : hash(first, second) % this.failures.length;
  }
}
