/** One run: a partition from scratch, and the steps that improve it. */
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, candidateOf, type Context } from "../multilevel/context.ts";
import { partitionByTiers } from "../multilevel/multisection.ts";
import { isBetter, isPerfect } from "../partition/quality.ts";
import { mend } from "./mending.ts";
import { Population } from "./population.ts";
import { partitionByRivals } from "./rivals.ts";
import { tryStarts } from "./starts.ts";
import { gainOver, StepChooser } from "./step_chooser.ts";
import { stepsFor, take } from "./steps.ts";

/** A small input gets no more steps than this many cycles' worth, and no more than this many in a row that gain nothing. */
const MOST_WORK = 20;
const FRUITLESS_STEPS = 8;
/** The work stops growing at this depth of bisections. */
const DEEPEST = 6;

/** Partitions from scratch by `partition`, which mends the balance, and then heeds the meters. The result lies in kept memory. */
export function startAfresh(input: Level, context: Context, partition = partitionByRivals): Candidate {
  // Meters would hold refinement back long before the borders are near their limits.
  const free = { ...context, constraints: context.constraints.filter(({ meter }) => !meter) };
  const byTiers = partitionByTiers(input, free, runOnce);
  const { violation, cost, blocks, levels } = byTiers ? tryStarts(byTiers, free) : partition(input, free);
  if (free.constraints.length === context.constraints.length) return { violation, cost, blocks, levels };
  return mend(input, context, { ...candidateOf(input, context, blocks), levels });
}

/** `onStep` sees the partition before each further step, so that an interrupt does not lose it. */
export function runOnce(input: Level, context: Context, onStep?: (found: Candidate) => void): Candidate {
  const { team, deadline } = context;
  // Only the blocks outlive a step, so that the next one reuses the memory of its hierarchy.
  const own = new Population(team, input.vertexCount, 1, () => {});
  own.offer(() => startAfresh(input, context));
  const chooser = new StepChooser(stepsFor(input, context));
  let allowance = allowanceFor(input, context);
  for (
    let fruitless = 0;
    allowance > 0 && fruitless < FRUITLESS_STEPS && !isPerfect(own.best) && deadline.allowsCycle();
  ) {
    const before = own.best;
    const work = chooser.spend(allowance, (step, tries) => {
      if (fruitless === 0) onStep?.(before);
      own.offer(() => take(step, tries, before, context));
      return gainOver(before, own.best);
    });
    if (work === 0) break;
    allowance -= work;
    fruitless = isBetter(own.best, before) ? 0 : fruitless + 1;
  }
  return own.best;
}

/** The work of a run's steps, in cycles. */
function allowanceFor(input: Level, { preset: { stepWork }, limits: { k } }: Context): number {
  if (!stepWork) return 0;
  const { least, perPin, shareForTwo } = stepWork;
  const depth = Math.min(DEEPEST, 32 - Math.clz32(k - 1));
  const share = shareForTwo + (1 - shareForTwo) * (depth - 1) / 3;
  return Math.min(MOST_WORK, share * (perPin + least / (input.pinCount + 1)));
}
