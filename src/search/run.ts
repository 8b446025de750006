/** One run: a cycle from scratch, the other starts, and the steps that improve the best of them. */
import { balanceAtAnyCost } from "../balance/balancer.ts";
import { sizeFactor } from "../coarsening/clustering.ts";
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, type Context, partitionOf } from "../multilevel/context.ts";
import { combine, partitionMultilevel } from "../multilevel/cycle.ts";
import { partitionByTiers } from "../multilevel/multisection.ts";
import { betterOf, isBetter, isFeasible, isPerfect } from "../partition/quality.ts";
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
  const cycle = partitionByTiers(input, context, runOnce) ?? partitionMultilevel(input, context);
  const first = { ...cycle, ...mend(input, context, cycle) };
  const { violation, cost, blocks, levels } = tryStarts(first, context);
  return { violation, cost, blocks, levels };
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

/** Balances an infeasible candidate at any cost, and refines it again. A feasible one is returned as it is. */
export function mend(input: Level, context: Context, candidate: Candidate): Candidate {
  if (isFeasible(candidate)) return candidate;
  const { team, random, deadline } = context;
  const blocks = team.copied(team.kept.int32(input.vertexCount), candidate.blocks);
  const mended = team.scope(() => {
    const partition = partitionOf(input, blocks, context);
    context.recorder.timed("labelPropagation", () => balanceAtAnyCost(partition, random, deadline));
    return { ...candidate, ...partition.quality(), blocks };
  });
  if (!isBetter(mended, candidate)) return candidate;
  return deadline.allowsCycle() ? betterOf(combine(input, context, [mended]), mended) : mended;
}
