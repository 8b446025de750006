/** One multilevel cycle: coarsen, split the coarsest levels into blocks, and refine on the way back. */
import { sizeFactor } from "../coarsening/clustering.ts";
import { findCommunities } from "../coarsening/communities.ts";
import { classesByDensity } from "../coarsening/density_classes.ts";
import { clusterWeightFor, type CoarseningLimits, Hierarchy } from "../coarsening/hierarchy.ts";
import { withSlack } from "../constraints/limits.ts";
import { type Level, weightTotals } from "../hypergraph/level.ts";
import { Parts } from "../initial/parts.ts";
import { bisectParts } from "../initial/recursive_bisection.ts";
import { gather, NONE } from "../parallel/arrays.ts";
import { hash } from "../parallel/random.ts";
import { compareQuality, isFeasible } from "../partition/quality.ts";
import type { Candidate, Context } from "./context.ts";
import { LevelRefiner } from "./level_refiner.ts";
import { uncontractInBatches } from "./n_level.ts";
import { Recorder } from "./recorder.ts";
import { refinersOf } from "./refiners.ts";

/** Under a time limit, the rest is kept for the steps that cannot be left out. */
const COMMUNITY_TIME_SHARE = 0.25;
/** Communities also guide the bisections and the second start, but on fewer vertices they only take time. */
const FEWEST_FOR_COMMUNITIES = 256;
/** The first bisection has few tasks. A larger level is coarsened on, each time as if for this many times fewer blocks. */
const DEEPENING = { vertices: 4000, factor: 4 };
/** Under limits with less slack, coarse vertices could hardly move. They are met only once the input is refined. */
const LEAST_SLACK = 0.01;
/** The n-level scheme needs room for twice a level's pins, under 32-bit indices. */
const MOST_N_LEVEL_PINS = 2 ** 30 - 1;

/** The result of a cycle from scratch, with what it has learned about the input. */
export interface Cycle extends Candidate {
  /** The levels up to the one on which all blocks were first told apart. */
  readonly hierarchy: Hierarchy;
}

/** Partitions from scratch. */
export function partitionMultilevel(input: Level, strict: Context): Cycle {
  const { team, recorder, deadline } = strict;
  recorder.startCycle();
  return withLeastSlack(input, strict, (context, totals) => {
    const parts = new Parts(team, context.limits, totals, input.fixed);
    const hierarchy = new Hierarchy(team, input);
    const partCounts = deadline.uninterrupted(() => coarsenFor(parts.order.length, hierarchy, context));
    const depth = recorder.depth = partCounts.findIndex((count) => count !== undefined);
    const blocks = recorder.timed("initial", () => splitIntoBlocks(hierarchy, depth, partCounts, parts, context));
    return { ...uncoarsen(hierarchy, depth, blocks, context), hierarchy: hierarchy.upTo(depth) };
  });
}

/** Runs a cycle under limits that leave coarse vertices room to move, and then meets the true ones on the input. */
export function withLeastSlack<Found extends Candidate>(
  input: Level,
  strict: Context,
  cycle: (context: Context, totals: number[]) => Found,
): Found {
  const totals = sharedTotals(input, strict);
  const limits = withSlack(strict.limits, totals, LEAST_SLACK);
  const found = cycle({ ...strict, limits }, totals);
  return limits === strict.limits
    ? found
    : { ...found, ...new LevelRefiner(input, strict).refine(input, found.blocks, 0) };
}

/** Adds levels. Returns per level, from the one that has all blocks, the number of parts that it is large enough for. */
function coarsenFor(blockCount: number, hierarchy: Hierarchy, context: Context): number[] {
  const { team, preset, random, recorder, deadline } = context;
  const { levels, communities } = hierarchy;
  const input = levels[0];
  if (preset.guide === "density") communities[0] = classesByDensity(team, input);
  if (preset.guide === "communities" && input.vertexCount >= FEWEST_FOR_COMMUNITIES) {
    const bounds = coarseningLimits(input, blockCount, context);
    const vertexCount = Math.max(
      bounds.vertexCount,
      Math.ceil(input.vertexCount / preset.firstShrink / sizeFactor(input)),
    );
    recorder.timed("coarsening", () => hierarchy.coarsen({ ...bounds, vertexCount }, NONE, random));
    const find = () => findCommunities(team, hierarchy.coarsest, random, deadline.share(COMMUNITY_TIME_SHARE));
    communities[levels.length - 1] = recorder.timed("communities", find);
  }
  const partCounts: number[] = [];
  recorder.timed("coarsening", () => {
    for (let count = blockCount; count >= 1; count /= DEEPENING.factor) {
      hierarchy.coarsen(coarseningLimits(input, count, context), communities.at(-1)!, random);
      partCounts[levels.length - 1] ??= count;
      if (hierarchy.coarsest.vertexCount <= DEEPENING.vertices) break;
    }
  });
  return partCounts;
}

/** A V-cycle: contracts only vertices with the same label, which must lie in one block, and refines `blocks` from there. */
function improveMultilevel(input: Level, blocks: Int32Array, labels: Int32Array, context: Context): Candidate {
  const { team, recorder } = context;
  recorder.startCycle();
  const hierarchy = new Hierarchy(team, input);
  const bounds = coarseningLimits(input, context.limits.k, context);
  context.deadline.uninterrupted(() =>
    recorder.timed("coarsening", () => hierarchy.coarsen(bounds, labels, context.random))
  );
  const coarseBlocks = hierarchy.restrict(team.copied(team.kept.int32(blocks.length), blocks));
  return uncoarsen(hierarchy, hierarchy.levels.length - 1, coarseBlocks, context);
}

/** A V-cycle that contracts only where all parents agree, and refines the first. */
export function combine(input: Level, context: Context, parents: readonly Pick<Candidate, "blocks">[]): Candidate {
  const { team } = context;
  const k = context.limits.k;
  const [first, ...others] = parents.map(({ blocks }) => blocks);
  const labels = team.kept.int32(input.vertexCount);
  team.forEach(input.vertexCount, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      let mixed = 0;
      for (const blocks of others) mixed = hash(mixed, blocks[vertex]) >> 1;
      // The first parent's block is kept exactly. A clash of the others' hashes only allows one more contraction.
      labels[vertex] = mixed - mixed % k + first[vertex];
    }
  });
  return improveMultilevel(input, first, labels, context);
}

/** Combines a partition with one from scratch. That one gets no flows, since the V-cycle makes up for them. */
export function combineWithFresh(input: Level, context: Context, old: Candidate): Candidate {
  const fresh = partitionMultilevel(input, { ...context, flowTools: undefined });
  return combine(input, context, [old, fresh].sort(compareQuality));
}

/** The total of each weight. Every thread must call it. */
export function sharedTotals(input: Level, { team }: Context): number[] {
  if (input.weightCount === 1) return weightTotals(input);
  return team.scope(() => {
    const totals = team.scratch.float64(input.weightCount);
    team.serially(() => totals.set(weightTotals(input)));
    return Array.from(totals);
  });
}

export function coarseningLimits(input: Level, blockCount: number, { preset, constraints }: Context): CoarseningLimits {
  const { perBlock, extra } = preset.coarsestVertices;
  const vertexCount = Math.ceil(perBlock * blockCount + extra);
  const maxClusterWeight = clusterWeightFor(input, vertexCount);
  const { shrink, lightestShare } = preset;
  const adjacentOnly = constraints.some(({ needsAdjacentClusters }) => needsAdjacentClusters);
  return { vertexCount, maxClusterWeight, shrink, lightestShare, adjacentOnly };
}

/** Deep multilevel partitioning: from the coarsest level up to level `last`, parts are halved as they grow large enough. */
function splitIntoBlocks(
  hierarchy: Hierarchy,
  last: number,
  partCounts: number[],
  parts: Parts,
  context: Context,
): Int32Array {
  const { team, preset, objective } = context;
  const { levels, communities } = hierarchy;
  let partOf = team.filled(team.kept.int32(hierarchy.coarsest.vertexCount), 0);
  for (let depth = levels.length - 1;; partOf = hierarchy.project(partOf, --depth)) {
    const level = levels[depth];
    while (!parts.areBlocks && parts.count < (partCounts[depth] ?? 0)) {
      bisectParts(level, communities[depth], partOf, parts, preset.initial, context);
    }
    if (depth === last) break;
    team.keeping(() => {
      const limits = parts.limitsOfParts(team.local);
      const forParts = {
        limits,
        objective: objective.withoutDistances,
        constraints: [],
        flowTools: undefined,
        recorder: new Recorder(team),
      };
      new LevelRefiner(level, { ...context, ...forParts }).refine(level, partOf, depth);
    });
  }
  return gather(team, partOf, parts.order, partOf);
}

/** Refines the blocks of one level, and carries them to the input. */
export function uncoarsen(hierarchy: Hierarchy, depth: number, coarseBlocks: Int32Array, context: Context): Candidate {
  const { levels } = hierarchy;
  // A meter cannot follow single uncontractions.
  const nLevelFm = context.constraints.some(({ meter }) => meter) ? undefined : context.preset.nLevelFm;
  const refiner = new LevelRefiner(levels[0], context, refinersOf(context, combineWithFresh));
  let result = refiner.refine(levels[depth], coarseBlocks, depth);
  while (--depth >= 0) {
    const isOutOfTime = context.deadline.hasPassed();
    const blocks = nLevelFm && !isOutOfTime && levels[depth].pinCount <= MOST_N_LEVEL_PINS
      ? context.recorder.timed("fm", () => uncontractInBatches(hierarchy, depth, result.blocks, nLevelFm, context))
      : hierarchy.project(result.blocks, depth);
    const nothingToDo = isOutOfTime && isFeasible(result);
    if (nothingToDo) context.recorder.startLevel(levels[depth], result.cost);
    result = nothingToDo ? { ...result, blocks } : refiner.refine(levels[depth], blocks, depth);
  }
  return result;
}
