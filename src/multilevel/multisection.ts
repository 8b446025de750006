/**
 * Hierarchical multisection. The highest tier of a hierarchy has the longest distance, so its branches are chosen first,
 * by a whole run on the input. Each lower tier then gets a cycle that divides the branches of the one above.
 */
import { Hierarchy } from "../coarsening/hierarchy.ts";
import { addToGroup, allocateLimits, columnSum, fairShare, type Limits } from "../constraints/limits.ts";
import type { Level } from "../hypergraph/level.ts";
import { Parts } from "../initial/parts.ts";
import { bisectParts } from "../initial/recursive_bisection.ts";
import { OBJECTIVES } from "../objective/connectivity.ts";
import { HierarchyTarget } from "../objective/hierarchy_target.ts";
import { SteinerObjective } from "../objective/steiner.ts";
import { gather, NONE } from "../parallel/arrays.ts";
import type { Candidate, Context } from "./context.ts";
import { coarseningLimits, type Cycle, sharedTotals, uncoarsen, withLeastSlack } from "./cycle.ts";
import { Recorder } from "./recorder.ts";

/** Under a time limit, the tiers above the lowest may use this share of it. */
const UPPER_TIME_SHARE = 0.5;
/** Lower tiers need no more slack than this share of their room, however loose the limits are. */
const MOST_WITHHELD = 0.03;

/** A whole run on a problem without a target. */
type Run = (input: Level, context: Context) => Candidate;

/**
 * Partitions from scratch, if the target is a hierarchy of several tiers and all its blocks are needed. A move cost rules
 * it out too, since that is the same on every tier.
 */
export function partitionByTiers(input: Level, context: Context, run: Run): Cycle | undefined {
  const { team, limits, recorder, objective: { target: { branchSizes } } } = context;
  if (branchSizes.length < 2 || input.terminalCount > 0) return;
  const totals = sharedTotals(input, context);
  if (team.keeping(() => new Parts(team, limits, totals, input.fixed).order.length) < limits.k) return;
  const branches = team.kept.int32(input.vertexCount);
  const upper = { ...context, deadline: context.deadline.share(UPPER_TIME_SHARE), recorder: new Recorder(team) };
  recorder.startCycle();
  recorder.timed("initial", () => {
    for (let tier = branchSizes.length - 1; tier > 0; tier--) {
      team.keeping(() => {
        const [level, own] = problemOfTier(tier, input, totals, upper);
        const found = tier === branchSizes.length - 1 ? run(level, own) : divideBranches(level, branches, own);
        team.copied(branches, found.blocks);
      });
    }
  });
  return divideBranches(input, branches, context);
}

/** A cycle that divides the lowest branches of the target into their blocks. `branches` has the one of each vertex. */
function divideBranches(input: Level, branches: Int32Array, strict: Context): Cycle {
  const { team, recorder, deadline, preset, random, objective } = strict;
  return withLeastSlack(input, strict, (context, totals) => {
    const hierarchy = new Hierarchy(team, input), bounds = coarseningLimits(input, context.limits.k, context);
    deadline.uninterrupted(() => recorder.timed("coarsening", () => hierarchy.coarsen(bounds, branches, random)));
    const partOf = hierarchy.restrict(team.copied(team.kept.int32(branches.length), branches));
    const parts = new Parts(team, context.limits, totals, NONE);
    parts.divideIntoRuns(team, objective.target.branchSizes[0]);
    recorder.timed("initial", () => {
      while (!parts.areBlocks) bisectParts(hierarchy.coarsest, NONE, partOf, parts, preset.initial, context);
    });
    const blocks = gather(team, partOf, parts.order, partOf);
    return { ...uncoarsen(hierarchy, hierarchy.levels.length - 1, blocks, context), hierarchy };
  });
}

/** The problem whose blocks are the branches that meet on this tier, in kept memory. Constraints bind only true blocks. */
function problemOfTier(tier: number, input: Level, totals: readonly number[], context: Context): [Level, Context] {
  const { team, objective: { target: { branchSizes, distances } } } = context;
  const size = branchSizes[tier - 1], fixed = team.kept.int32(input.fixed.length);
  team.forEach(fixed.length, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) fixed[vertex] = Math.floor(input.fixed[vertex] / size);
  });
  const limits = limitsOfBranches(context, size, totals, slackBelow(tier, distances));
  const arities = branchSizes.subarray(tier).map((branchSize, i) => branchSize / branchSizes[tier + i - 1]);
  const objective = arities.length === 1
    ? OBJECTIVES.km1
    : new SteinerObjective(limits.k, new HierarchyTarget(arities, distances.subarray(tier)));
  return [input.withVertices({ ...input, fixed }), {
    ...context,
    limits,
    objective,
    constraints: [],
    isProvisional: true,
  }];
}

/** The share of the slack that a tier leaves to those below. Slack saves most where cuts cost most. */
function slackBelow(tier: number, distances: Float64Array): number {
  const claimOf = (tiers: Float64Array) => tiers.reduce((claim, distance) => claim + Math.sqrt(distance), 0);
  return claimOf(distances.subarray(0, tier)) / claimOf(distances);
}

/** The summed limits of each run of `size` blocks, less a share of their slack. */
function limitsOfBranches({ team, limits }: Context, size: number, totals: readonly number[], share: number): Limits {
  const { k, weightCount } = limits, branches = allocateLimits(team.local, k / size, weightCount);
  const { min, max } = branches;
  for (let block = 0; block < k; block++) addToGroup(limits, block, branches, Math.floor(block / size));
  totals.forEach((total, column) => {
    const [allMin, allMax] = [columnSum(min, weightCount, column), columnSum(max, weightCount, column)];
    for (let i = column; i < max.length; i += weightCount) {
      const fair = fairShare(total, min[i], max[i], allMin, allMax);
      const withheld = (slack: number) => Math.floor(Math.max(0, Math.min(share * slack, MOST_WITHHELD * fair)));
      max[i] -= withheld(max[i] - fair);
      if (min[i] > 0) min[i] += withheld(fair - min[i]);
    }
  });
  return branches;
}
