import { splitOf } from "../objective/target.ts";
import type { Arena } from "../parallel/arena.ts";
import { identity } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";
import {
  addToGroup,
  allocateLimits,
  capacityOf,
  columnSum,
  type Limits,
  withholdSlack,
} from "../constraints/limits.ts";
import type { BisectionLimits } from "./bisection.ts";

/** The sets of blocks that recursive bisection has not yet told apart. Vertices carry the number of their part. */
export class Parts {
  /** The blocks in use, part by part, in kept memory. */
  order: Int32Array;
  /** Where each part starts in `order`, and where the last ends. */
  private starts: number[];

  /** One part. It leaves out the smallest blocks that may stay empty and are not needed. */
  constructor(
    team: Team,
    private readonly limits: Limits,
    private readonly totals: readonly number[],
    fixed: Int32Array,
  ) {
    const order = team.kept.int32(limits.k);
    const count = team.serially(() => chooseBlocks(limits, totals, fixed, order));
    this.order = order.subarray(0, count);
    this.starts = [0, count];
  }

  get count(): number {
    return this.starts.length - 1;
  }

  get areBlocks(): boolean {
    return this.count === this.order.length;
  }

  /** Where the part's blocks start in `order`. */
  offsetOf(part: number): number {
    return this.starts[part];
  }

  blocksOf(part: number): Int32Array {
    return this.order.subarray(this.starts[part], this.starts[part + 1]);
  }

  /** Divides each part of several blocks after its first `splits[part]`. Returns per old part the number of its first half. */
  divide(splits: Int32Array): number[] {
    const old = this.starts;
    const starts = this.starts = [0];
    return old.slice(1).map((end, part) => {
      const first = starts.length - 1;
      if (end - old[part] > 1) starts.push(old[part] + splits[part]);
      starts.push(end);
      return first;
    });
  }

  /** Makes a part of each run of this many blocks, and leaves none out. */
  divideIntoRuns(team: Team, size: number): void {
    this.order = identity(team, team.kept.int32(this.limits.k));
    this.starts = Array.from({ length: this.order.length / size + 1 }, (_, part) => part * size);
  }

  /** What the parts may weigh. */
  limitsOfParts(arena: Arena): Limits {
    return groupLimits(arena, this.limits, this.order, this.starts, this.totals);
  }

  /** What the first `split` of these blocks and the others may weigh, if they hold `totals` together. */
  limitsOfHalves(
    arena: Arena,
    blocks: Int32Array,
    totals: readonly number[],
    split = splitOf(blocks.length),
  ): BisectionLimits {
    return groupLimits(arena, this.limits, blocks, [0, split, blocks.length], totals);
  }
}

function groupLimits(
  arena: Arena,
  limits: Limits,
  blocks: Int32Array,
  starts: readonly number[],
  totals: readonly number[],
): BisectionLimits {
  const groups = allocateLimits(arena, starts.length - 1, limits.weightCount);
  const targets = arena.float64(groups.max.length);
  for (let group = 0; group < groups.k; group++) {
    for (let i = starts[group]; i < starts[group + 1]; i++) addToGroup(limits, blocks[i], groups, group);
  }
  withholdSlack(groups, (group) => starts[group + 1] - starts[group], totals, targets);
  return { ...groups, targets };
}

/** Blocks that may stay empty are added until all have this many times the room that is needed. */
const LEAST_ROOM = 1.01;

/** Lists the blocks to use, the largest first so that the order of the limits does not matter, and counts them. */
function chooseBlocks(limits: Limits, totals: readonly number[], fixed: Int32Array, order: Int32Array): number {
  const { k, weightCount, mustFill, min, max } = limits;
  const isNeeded = mustFill.slice();
  for (let vertex = 0; vertex < fixed.length; vertex++) if (fixed[vertex] >= 0) isNeeded[fixed[vertex]] = 1;
  const capacities = Float64Array.from(order, (_, block) => capacityOf(limits, block));
  for (let block = 0; block < k; block++) order[block] = block;
  order.sort((first, second) => isNeeded[second] - isNeeded[first] || capacities[second] - capacities[first]);
  const room = totals.map((_, column) => columnSum(max, weightCount, column));
  const demand = totals.map((_, column) => columnSum(min, weightCount, column));
  let count = k;
  for (; count > 1 && isNeeded[order[count - 1]] === 0; count--) {
    const first = order[count - 1] * weightCount;
    const margin = count === 2 || demand.some((least, column) => least > totals[column]) ? 1 : LEAST_ROOM;
    if (totals.some((total, column) => (room[column] -= max[first + column]) < margin * total)) break;
    totals.forEach((_, column) => demand[column] -= min[first + column]);
  }
  order.subarray(0, count).sort((first, second) => capacities[second] - capacities[first]);
  return count;
}
