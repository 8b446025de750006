/** One run: a cycle from scratch, the other starts, and the steps that improve the best of them. */
import { sizeFactor } from "../coarsening/clustering.ts";
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, candidateOf, type Context } from "../multilevel/context.ts";
import { partitionMultilevel } from "../multilevel/cycle.ts";
import { partitionByTiers } from "../multilevel/multisection.ts";
import { isBetter, isPerfect } from "../partition/quality.ts";
import { mend } from "./mending.ts";
import { Population } from "./population.ts";
import { tryStarts } from "./starts.ts";
import { STEP_WORK, stepsFor, take } from "./steps.ts";
import { gainOver, Yields } from "./yields.ts";

/** A small input gets no more steps than this many cycles' worth, and no more than this many in a row that gain nothing. */
const MOST_WORK = 20;
const FRUITLESS_STEPS = 8;
/** The work stops growing at this depth of bisections. */
const DEEPEST = 6;

/** A cycle and the other starts. The result lies in kept memory. */
export function startAfresh(input: Level, context: Context): Candidate {
  // Meters would hold refinement back long before the borders are near their limits.
  const free = { ...context, constraints: context.constraints.filter(({ meter }) => !meter) };
  const cycle = partitionByTiers(input, free, runOnce) ?? partitionMultilevel(input, free);
  const first = { ...cycle, ...mend(input, free, cycle) };
  const { violation, cost, blocks, levels } = tryStarts(first, free);
  if (free.constraints.length === context.constraints.length) return { violation, cost, blocks, levels };
  return mend(input, context, { ...candidateOf(input, context, blocks), levels });
}

/** `onStep` sees the partition before each further step, so that an interrupt does not lose it. */
export function runOnce(input: Level, context: Context, onStep?: (found: Candidate) => void): Candidate {
  const { team, deadline } = context;
  // Only the blocks outlive a step, so that the next one reuses the memory of its hierarchy.
  const own = new Population(team, input.vertexCount, 1, () => {});
  own.offer(() => startAfresh(input, context));
  const yields = new Yields(stepsFor(input, context));
  let allowance = allowanceFor(input, context);
  for (
    let fruitless = 0;
    allowance > 0 && fruitless < FRUITLESS_STEPS && !isPerfect(own.best) && deadline.allowsCycle();
  ) {
    const before = own.best;
    const work = yields.spend(allowance, (step, tries) => {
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
  const forBisections = (shareForTwo + (1 - shareForTwo) * (depth - 1) / 3) * (perPin + least / (input.pinCount + 1));
  // Large steps of coarsening save time, and a further step makes up for what they lose. It is paid in full, and
  // so taken, from a `sizeFactor` of 2 on.
  const forCoarsening = STEP_WORK * Math.min(1, sizeFactor(input) - 1);
  return Math.min(MOST_WORK, Math.max(forBisections, forCoarsening));
}
