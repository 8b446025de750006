/** Starts that the user gives. They are kept as far as they are good, since every move may cost the user something. */
import type { Level } from "../hypergraph/level.ts";
import type { Candidate, Context } from "../multilevel/context.ts";
import { combine } from "../multilevel/cycle.ts";
import { isBetter, isFeasible, isPerfect } from "../partition/quality.ts";
import { renumberLike } from "../partition/renumbering.ts";
import type { Population } from "./population.ts";
import { mend } from "./mending.ts";
import { runOnce } from "./run.ts";
import { gainOver } from "./step_chooser.ts";

/** V-cycles go on while one gains this share of the objective. */
const MIN_CYCLE_GAIN = 0.005;
/** A fresh run takes the place of the given partition only if it is better by this share. */
const FRESH_LEAD = 0.03;

/** The population holds the given partitions. */
export function improveGiven(input: Level, context: Context, population: Population): void {
  const { team, deadline } = context;
  const goesOn = () => !isPerfect(population.best) && deadline.allowsCycle();
  const improve = (parents: readonly Candidate[]) => {
    const before = population.best;
    population.offer(() => mend(input, context, combine(input, context, parents)), before);
    return gainOver(before, population.best);
  };
  if (goesOn() || !isFeasible(population.best)) improve(population.members);
  if (!goesOn()) return;
  team.keeping(() => {
    const fresh = numberedLike(population.best, runOnce(input, context), input, context);
    // The fresh run also shows where else cuts could lie. The blocks still start from the given ones.
    if (goesOn()) improve([population.best, fresh]);
    for (let gain = Infinity; gain >= MIN_CYCLE_GAIN && goesOn();) gain = improve([population.best]);
    const { best } = population;
    if (isBetter(fresh, { ...best, cost: (1 - FRESH_LEAD) * best.cost })) population.offer(() => fresh, best);
  });
}

/** Gives a fresh result the numbers that move least, as far as the objective does not depend on them. */
export function numberedLike(
  model: Pick<Candidate, "blocks">,
  fresh: Candidate,
  input: Level,
  context: Context,
): Candidate {
  if (context.constraints.some(({ tellsBlocksApart }) => tellsBlocksApart)) return fresh;
  renumberLike(context.team, fresh.blocks, model.blocks, input, context.limits, context.objective.target.branchSizes);
  return fresh;
}
