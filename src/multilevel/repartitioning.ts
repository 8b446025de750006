/** Nothing else redoes an early bisection: adjacent blocks are partitioned afresh, and combined with what they were. */
import { constraintsOfParts } from "../constraints/constraint.ts";
import type { Level } from "../hypergraph/level.ts";
import { siblingCount } from "../objective/target.ts";
import { isBetter } from "../partition/quality.ts";
import { renumberLike } from "../partition/renumbering.ts";
import { type BlockGroup, refineGroups } from "../refinement/block_groups.ts";
import type { Refiner } from "../refinement/refiner.ts";
import { type Candidate, candidateOf, type Context, contextForTask } from "./context.ts";
import { GROUP_PRESET } from "./presets.ts";

/** Partitions a level from scratch, and combines the result with an old one. */
export type FreshCycle = (level: Level, context: Context, old: Candidate) => Candidate;

/** One thread partitions a group, so it must be small beside a large input. */
export const MOST_GROUP_PINS = 250_000;
/** Smaller groups make more tasks, but gain less. */
const COARSE_GROUP_SIZE = 8;

/** Whether groups of this many blocks can be partitioned apart. On a target, only siblings can. */
export function allowsGroups(size: number, { pinCount }: Level, { objective, limits }: Context): boolean {
  return Math.min(size, siblingCount(objective.target)) > 1 && size * pinCount <= limits.k * MOST_GROUP_PINS;
}

/** Partitions one group afresh, with the preset and the flows of `context`. It tells whether `isTaken` let that stand. */
export function repartitionGroup(
  group: BlockGroup,
  context: Context,
  freshCycle: FreshCycle,
  isTaken = isBetter,
): boolean {
  const { team, level, limits, blocks, random } = group;
  const rules = {
    limits,
    objective: context.objective.withoutDistances,
    constraints: constraintsOfParts(context.constraints),
  };
  const own = { ...contextForTask(context, random), ...rules };
  const old = candidateOf(level, own, blocks);
  const found = freshCycle(level, own, old);
  if (!isTaken(found, old)) return false;
  blocks.set(renumberLike(team, found.blocks, blocks, level, limits));
  return true;
}

/** Runs on a cycle's coarse levels while the preset's work lasts. They gain nearly as much as the input would. */
export function coarseRepartitioning(context: Context, freshCycle: FreshCycle): Refiner {
  const size = Math.min(context.limits.k, siblingCount(context.objective.target), COARSE_GROUP_SIZE);
  const forGroups = { ...context, preset: GROUP_PRESET, flowTools: undefined };
  // With fewer blocks than a group holds there are fewer bisections to redo.
  const mostPins = context.preset.repartitionedPins * Math.log2(2 * size) / Math.log2(2 * COARSE_GROUP_SIZE);
  let pins = 0;
  return {
    name: "repartitioning",
    prepare: (refinement) => () => {
      const { level } = refinement.partition;
      pins += level.pinCount;
      if (pins >= mostPins || !allowsGroups(size, level, context)) return;
      refineGroups(refinement, size, (group) => repartitionGroup(group, forGroups, freshCycle));
    },
  };
}
