/**
 * Other ways to begin, for inputs on which bisections go wrong. Each start is a clustering: it is contracted, its
 * clusters are partitioned, and the result competes with that of the first cycle.
 */
import { packBriefly } from "../balance/packing.ts";
import { mergeStrongestTies } from "../coarsening/agglomeration.ts";
import type { Hierarchy } from "../coarsening/hierarchy.ts";
import { clusterWholeNets } from "../coarsening/whole_nets.ts";
import { largestCapacity } from "../constraints/limits.ts";
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, candidateOf, type Context } from "../multilevel/context.ts";
import { type Cycle, partitionMultilevel, uncoarsen } from "../multilevel/cycle.ts";
import { costAt, type Objective } from "../objective/objective.ts";
import { sumIntegers } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";
import { betterOf, isFeasible, isPerfect, type Quality } from "../partition/quality.ts";
import { BranchAndBound, MOST_VERTICES } from "./exhaustive.ts";
import { mend } from "./mending.ts";

export interface Start {
  /** Levels from the input up to the start's clusters, unless these have no chance to beat the first cycle. */
  cluster(first: Cycle, context: Context): Hierarchy | undefined;
}

/** Clusters that are linked by more pins than this are not loosely linked. */
const MOST_PINS = 20_000;
/** Large nets are kept whole if that would save this share of the objective. */
const WHOLE_NET_SHARE = 0.5;
/** If the largest clusters do not pack, the last merges are undone, until there are this many clusters per block. */
const CLUSTERS_PER_BLOCK = 8;
/** A search for a packing may take this many steps for each pin of the input, up to a few milliseconds. */
const STEPS = { perPin: 8, most: 2 ** 17 };
/** Refinement cannot make up for a start that is this many times worse than the first cycle's result. */
const HOPELESS_FACTOR = 2;

/** Islands and loosely linked clusters. Bisections do not plan how to pack those. */
const NATURAL_CLUSTERS: Start = {
  cluster(first, context) {
    const { team, limits, objective } = context;
    const hierarchy = first.hierarchy.upTo(first.hierarchy.levels.length - 1);
    const [level, communities, capacity] = [hierarchy.coarsest, hierarchy.communities.at(-1)!, largestCapacity(limits)];
    if (communities.length > 0) {
      const clusterOf = team.kept.int32(level.vertexCount);
      team.serially(() => takeCommunities(level, communities, capacity, clusterOf));
      hierarchy.merge(clusterOf);
    }
    if (hierarchy.coarsest.pinCount > MOST_PINS) return;
    for (let step = 0; step < MOST_VERTICES; step++) {
      const clusterOf = team.kept.int32(hierarchy.coarsest.vertexCount);
      mergeStrongestTies(team, hierarchy.coarsest, capacity, clusterOf);
      if (!hierarchy.merge(clusterOf)) break;
    }
    const plain = { ...context, objective: objective.withoutDistances };
    const { cost } = plain.objective === objective ? first : candidateOf(hierarchy.levels[0], plain, first.blocks);
    return costIfApart(team, hierarchy.coarsest, limits.k, objective) < cost || !isFeasible(first)
      ? hierarchy
      : undefined;
  },
};

/** No single move or contraction gains anything on a large net. */
const WHOLE_NETS: Start = {
  cluster(first, { team, limits, objective }) {
    const hierarchy = first.hierarchy.upTo(0);
    const saving = WHOLE_NET_SHARE * first.cost / objective.edgeCost / objective.unit;
    const clusterOf = clusterWholeNets(team, hierarchy.coarsest, first.blocks, largestCapacity(limits), saving);
    return clusterOf && hierarchy.merge(clusterOf) ? hierarchy : undefined;
  },
};

const STARTS: readonly Start[] = [NATURAL_CLUSTERS, WHOLE_NETS];

/** The best of the first cycle, once it is mended, and of the starts that apply, in kept memory. */
export function tryStarts(first: Cycle, context: Context): Candidate {
  // A start that is merely feasible would beat a cycle that is not yet so.
  let best = { ...first, ...mend(first.hierarchy.levels[0], context, first) };
  for (const start of context.preset.allStarts ? STARTS : []) {
    if (isPerfect(best) || !context.deadline.allowsCycle()) break;
    const hierarchy = context.recorder.timed(
      "coarsening",
      () => context.team.scope(() => start.cluster(best, context)),
    );
    const found = hierarchy && partitionClusters(hierarchy, best, context);
    if (found) best = betterOf(best, { ...found, hierarchy: first.hierarchy });
  }
  return best;
}

/** Few clusters are packed, and many get a cycle of their own. The result is refined unless it is hopeless. */
function partitionClusters(hierarchy: Hierarchy, rival: Quality, context: Context): Candidate | undefined {
  const { levels } = hierarchy;
  const hasMany = (level: Level) => level.vertexCount > CLUSTERS_PER_BLOCK * context.limits.k;
  const last = Math.max(0, levels.findLastIndex(hasMany));
  let best: Candidate | undefined;
  const steps = Math.min(STEPS.most, STEPS.perPin * levels[0].pinCount);
  for (let depth = levels.length - 1; depth >= last; depth--) {
    best &&= { ...best, blocks: hierarchy.project(best.blocks, depth) };
    const found = best || !hasMany(levels[depth])
      ? context.recorder.timed("initial", () => packLevel(levels[depth], best, steps, context))
      : partitionMultilevel(levels[depth], context);
    best = betterOf(best ?? found, found);
  }
  if (isFeasible(rival) && !(isFeasible(best!) && best!.cost < HOPELESS_FACTOR * rival.cost)) return;
  context.recorder.levels = [];
  return uncoarsen(hierarchy, last, best!.blocks, context);
}

function packLevel(level: Level, rival: Quality | undefined, steps: number, context: Context): Candidate {
  const { team, limits } = context;
  const blocks = team.kept.int32(level.vertexCount);
  team.scope(() =>
    team.serially(() => {
      packBriefly(team.local, level, limits, blocks, steps);
      if (Math.max(level.vertexCount, limits.k) > MOST_VERTICES) return;
      new BranchAndBound(level, context, blocks, rival && isFeasible(rival) ? rival.cost : Infinity).run(steps);
    })
  );
  return candidateOf(level, context, blocks);
}

/** Each community that fits a block becomes a cluster, without its fixed vertices. */
function takeCommunities(level: Level, communities: Int32Array, capacity: number, clusterOf: Int32Array): void {
  const found = new Map<number, { first: number; weight: number }>();
  communities.forEach((community, vertex) => {
    if (level.isFixed(vertex)) return;
    if (!found.has(community)) found.set(community, { first: vertex, weight: 0 });
    found.get(community)!.weight += level.vertexWeights[vertex];
  });
  communities.forEach((community, vertex) => {
    clusterOf[vertex] = level.isFixed(vertex) || found.get(community)!.weight > capacity
      ? vertex
      : found.get(community)!.first;
  });
}

/** The objective if no two neighbours shared a block. */
function costIfApart(team: Team, level: Level, k: number, objective: Objective): number {
  const { netStart, netWeights, edgeWeights } = level;
  return team.serially(() =>
    netWeights.reduce(
      (cost, weight, net) => cost + weight * costAt(objective, Math.min(k, netStart[net + 1] - netStart[net])),
      objective.edgeCost * sumIntegers(edgeWeights, 0, edgeWeights.length) / 2,
    )
  );
}
