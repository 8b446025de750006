/** What is done about a partition that breaks a limit after a cycle. */
import { balanceAtAnyCost } from "../balance/balancer.ts";
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, type Context, partitionOf } from "../multilevel/context.ts";
import { combine } from "../multilevel/cycle.ts";
import { betterOf, isBetter, isFeasible } from "../partition/quality.ts";
import { shrinkBorders } from "./borders.ts";
import { gainOver } from "./step_chooser.ts";

/** Up to so many V-cycles follow the last resorts, while each gains this share. */
const POLISH = { cycles: 4, gain: 0.02 };
/** Those V-cycles can make up for a cut that is this many times too high. */
const RAGGED_FACTOR = 2;

/** Makes an infeasible candidate feasible at any cost, as far as it can. A feasible one is returned as it is. */
export function mend(input: Level, context: Context, candidate: Candidate): Candidate {
  const { team, random, deadline } = context;
  const shrunk = context.constraints.some(({ meter }) => meter) ? shrinkBorders(input, context, candidate) : candidate;
  // Local moves may have met a limit by thin strips, where its last resort finds a better layout.
  const mayBeRagged = context.constraints.some(({ meter, lastResort }) => meter && lastResort);
  if (isFeasible(mayBeRagged ? candidate : shrunk) || context.isProvisional) return shrunk;
  const [start, rival] = isFeasible(shrunk)
    ? [candidate, { ...shrunk, cost: RAGGED_FACTOR * shrunk.cost }]
    : [shrunk, shrunk];
  const blocks = team.copied(team.kept.int32(input.vertexCount), start.blocks);
  const mended = team.scope(() => {
    const partition = partitionOf(input, blocks, context);
    context.recorder.timed("labelPropagation", () => balanceAtAnyCost(partition, random, deadline));
    return { ...start, ...partition.quality(), blocks };
  });
  return isBetter(mended, rival) ? betterOf(polish(input, context, mended), shrunk) : shrunk;
}

/** The last resorts leave a ragged cut, which takes more than one V-cycle to straighten. */
function polish(input: Level, context: Context, mended: Candidate): Candidate {
  for (
    let cycle = 0, gain = 1;
    cycle < POLISH.cycles && gain >= POLISH.gain && context.deadline.allowsCycle();
    cycle++
  ) {
    const next = betterOf(combine(input, context, [mended]), mended);
    [gain, mended] = [gainOver(mended, next), next];
  }
  return mended;
}
