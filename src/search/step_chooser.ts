/** Chooses among steps by what each has gained per unit of counted work. It needs no clock, so all threads agree. */
import type { Quality } from "../partition/quality.ts";

/** What a step is expected to gain and to cost. */
export interface Estimate {
  /** The share of the objective that a first try usually gains. */
  readonly usualGain: number;
  /** What a try costs, where a multilevel cycle costs 1. */
  work(tries: number): number;
}

/** With each try of a step, its earlier gains count this much less. */
const MEMORY = 0.4;

export class StepChooser<Choice extends Estimate> {
  private readonly records: { step: Choice; tries: number; recentGain: number }[];

  constructor(steps: readonly Choice[]) {
    this.records = steps.map((step) => ({ step, tries: 0, recentGain: 0 }));
  }

  /**
   * Gives `body` the most promising step among those that cost at most `mostWork`, with its tries so far. `body` returns
   * the share of the objective that it gained. Returns the work, or 0 if no step is so cheap.
   */
  spend(mostWork: number, body: (step: Choice, tries: number) => number): number {
    // The usual gain fades but never vanishes, so once no step gains any more, all get their turns.
    const promise = ({ step, tries, recentGain }: (typeof this.records)[number]) =>
      (recentGain + step.usualGain / (1 + tries) / (1 + tries)) / step.work(tries);
    const affordable = this.records.filter(({ step, tries }) => step.work(tries) <= mostWork);
    if (affordable.length === 0) return 0;
    const best = affordable.reduce((best, other) => promise(other) > promise(best) ? other : best);
    best.recentGain = MEMORY * best.recentGain + (1 - MEMORY) * body(best.step, best.tries) / 2;
    return best.step.work(best.tries++);
  }
}

/** The share of the objective that was gained. A lower violation counts as all of it. */
export function gainOver(before: Quality, after: Quality): number {
  if (after.violation !== before.violation) return +(after.violation < before.violation);
  return Math.max(0, before.cost - after.cost) / Math.max(1, before.cost);
}
