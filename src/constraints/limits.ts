/** The limits on block weights, and how they are shared out among groups of blocks. */
import type { Arena } from "../parallel/arena.ts";
import { sum } from "../parallel/arrays.ts";

/** The least and the most that each block may weigh: `weightCount` entries for each. */
export interface Limits {
  readonly k: number;
  readonly weightCount: number;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** Per block, 1 if it must hold a vertex. One that need not is bound by its lower limits only if it does. */
  readonly mustFill: Int32Array;
}

/** Later bisections need no more slack than this share of their blocks' room, however loose the limits are. */
const MOST_WITHHELD = 0.05;

/** All zero. */
export function allocateLimits(arena: Arena, k: number, weightCount: number): Limits {
  const [min, max] = [0, 1].map(() => arena.float64(k * weightCount).fill(0));
  return { k, weightCount, min, max, mustFill: arena.int32(k).fill(0) };
}

/** The limits of some blocks, which are numbered anew in this order. */
export function selectLimits(arena: Arena, limits: Limits, blocks: Int32Array): Limits {
  const selected = allocateLimits(arena, blocks.length, limits.weightCount);
  blocks.forEach((block, index) => addToGroup(limits, block, selected, index));
  return selected;
}

/** The sum of a block's upper limits. */
export function capacityOf({ max, weightCount }: Limits, block: number): number {
  return sum(max, block * weightCount, (block + 1) * weightCount);
}

export function largestCapacity(limits: Limits): number {
  return limits.mustFill.reduce((most, _, block) => Math.max(most, capacityOf(limits, block)), 0);
}

/** The sum of one weight's entries over all blocks. */
export function columnSum(values: Float64Array, weightCount: number, column: number): number {
  let total = 0;
  for (let i = column; i < values.length; i += weightCount) total += values[i];
  return total;
}

/** The part of `weight` that some blocks would hold if all blocks lay equally far between their limits. */
export function fairShare(weight: number, ownMin: number, ownMax: number, allMin: number, allMax: number): number {
  if (allMax <= allMin) return allMax > 0 ? weight * ownMax / allMax : 0;
  return ownMin + (weight - allMin) * (ownMax - ownMin) / (allMax - allMin);
}

/** Adds a block's limits to those of a group. */
export function addToGroup(limits: Limits, block: number, groups: Limits, group: number): void {
  const { weightCount } = limits;
  for (let column = 0; column < weightCount; column++) {
    groups.min[group * weightCount + column] += limits.min[block * weightCount + column];
    groups.max[group * weightCount + column] += limits.max[block * weightCount + column];
  }
  groups.mustFill[group] |= limits.mustFill[block];
}

/**
 * Lowers the summed upper limits of groups of blocks, so that each leaves some slack to the bisections that will divide
 * it. Each cut takes an equal share of the slack that is left. Writes to `targets` the
 * weights that leave all groups the same slack.
 */
export function withholdSlack(
  { k, weightCount, min, max }: Limits,
  blockCountOf: (group: number) => number,
  totals: readonly number[],
  targets: Float64Array,
): void {
  for (let column = 0; column < weightCount; column++) {
    const [allMin, allMax] = [columnSum(min, weightCount, column), columnSum(max, weightCount, column)];
    for (let group = 0, i = column; group < k; group++, i += weightCount) {
      const target = targets[i] = fairShare(totals[column], min[i], max[i], allMin, allMax);
      const most = Math.min(max[i], totals[column] - (allMin - min[i]));
      const cuts = 33 - Math.clz32(blockCountOf(group) - 1);
      const withheld = Math.min(most - target, MOST_WITHHELD * most) * (cuts - 1) / cuts;
      max[i] = most > target ? Math.min(most, Math.ceil(most - withheld)) : Math.ceil(target);
    }
  }
}

/** Limits that leave the blocks `share` of their weight as slack on both sides, or the same if they do already. */
export function withSlack(limits: Limits, totals: readonly number[], share: number): Limits {
  const { weightCount } = limits;
  let { min, max } = limits;
  for (let column = 0; column < weightCount; column++) {
    const total = totals[column];
    const above = share - (columnSum(max, weightCount, column) - total) / total;
    const below = share - (total - columnSum(min, weightCount, column)) / total;
    const widened = (by: number) => (limit: number, i: number) =>
      i % weightCount === column ? Math.max(0, limit + Math.trunc(by * limit)) : limit;
    if (above > 0) max = max.map(widened(above));
    if (below > 0) min = min.map(widened(-below));
  }
  return min === limits.min && max === limits.max ? limits : { ...limits, min, max };
}
