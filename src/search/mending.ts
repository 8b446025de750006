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

/** Makes an infeasible candidate feasible at any cost, as far as it can. A feasible one is returned as it is. */
export function mend(input: Level, context: Context, candidate: Candidate): Candidate {
  const { team, random, deadline } = context;
  if (context.constraints.some(({ meter }) => meter)) candidate = shrinkBorders(input, context, candidate);
  if (isFeasible(candidate) || context.isProvisional) return candidate;
  const blocks = team.copied(team.kept.int32(input.vertexCount), candidate.blocks);
  const mended = team.scope(() => {
    const partition = partitionOf(input, blocks, context);
    context.recorder.timed("labelPropagation", () => balanceAtAnyCost(partition, random, deadline));
    return { ...candidate, ...partition.quality(), blocks };
  });
  return isBetter(mended, candidate) ? polish(input, context, mended) : candidate;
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
