/**
 * Hierarchies that compete. Each of several ways to coarsen gets a brief cycle, and one careful V-cycle then recombines
 * the best two. They are compared on the input, since the levels of two hierarchies have unequal gains still to come.
 */
import { densitySkew } from "../coarsening/density_classes.ts";
import { type Level, totalNetWeight } from "../hypergraph/level.ts";
import type { Candidate, Context } from "../multilevel/context.ts";
import { combine, withLeastSlack } from "../multilevel/cycle.ts";
import { betterOf, compareQuality, isPerfect, type Quality } from "../partition/quality.ts";
import { makeEach } from "./side_by_side.ts";
import { BY_DENSITY, partitionBy, WAYS } from "./ways.ts";

/**
 * Classes by density cut the nets that join them. So they get a cycle only if the dense vertices stand out by this much,
 * and if the objective is this share of all nets' weight anyway.
 */
const DENSITY_PAYS = { skew: 0.22, cutShare: 0.3 };
/** A brief cycle is recombined with a careful one only if its objective is at most this many times as high. */
const CLOSE = 1.02;

/** A partition from scratch, in kept memory. */
export function partitionByRivals(input: Level, context: Context): Candidate {
  const { preset, recorder, deadline } = context;
  const count = preset.rivals;
  const brief = { ...context, preset: { ...preset, ...preset.brief }, flowTools: undefined };
  const rivals = count > 1
    ? makeEach(input, brief, WAYS.slice(0, count), partitionBy).filter((rival) => rival !== undefined)
    : [partitionBy(WAYS[0], input, context)];
  const [leader] = rivals.sort(compareQuality);
  if (preset.allStarts && densityMayPay(input, leader, context) && deadline.allowsCycle()) {
    const byDensity = partitionBy(BY_DENSITY, input, brief);
    if (byDensity.cost <= CLOSE * leader.cost) rivals.push(byDensity);
  }
  if (count === 1 && rivals.length === 1) return leader;
  const parents = rivals.sort(compareQuality).slice(0, 2);
  const best = { ...parents[0], levels: recorder.unrefined(input, parents[0].cost) };
  if (isPerfect(best) || !deadline.allowsCycle()) return best;
  return betterOf(withLeastSlack(input, context, (loose) => combine(input, loose, parents)), best);
}

function densityMayPay(input: Level, { cost }: Quality, { team, objective }: Context): boolean {
  const cutWeight = cost / objective.unit / objective.edgeCost;
  return cutWeight > DENSITY_PAYS.cutShare * totalNetWeight(team, input) &&
    densitySkew(team, input) > DENSITY_PAYS.skew;
}
