/** A limit on the weight of the cut nets that touch each block: the pins of a chip, or the traffic of a rank. */
import type { Constraint } from "../constraint.ts";
import { borderConstraint } from "./border_meter.ts";

/**
 * The excess also grows with its square, so that a net counts three times once its block is over by this share of the
 * limit. Refinement lowers every border, and on a coarse level only the worst ones should be pressed.
 */
const STEEP_SHARE = 0.1;

/** `limits` has a whole number for each block. */
export function cutNetLimits(limits: Float64Array): Constraint {
  const constraint = borderConstraint(({ team, k }) => {
    const weights = team.filled(team.scratch.float64(k), 0);
    return {
      widestNet: k,
      link(block, others, count, weight) {
        weights[block] += weight;
        if (count === 1) weights[others[0]] += weight;
      },
      excessOf(block) {
        const over = Math.max(0, weights[block] - limits[block]);
        return over + Math.floor(over * Math.min(over / (limits[block] + 1), 1) / STEEP_SHARE);
      },
    };
  });
  return { ...constraint, tellsBlocksApart: limits.some((limit) => limit !== limits[0]) };
}
