import { contract } from "../hypergraph/contract.ts";
import type { Level } from "../hypergraph/level.ts";
import { compactLabels, gather, NONE, scatter } from "../parallel/arrays.ts";
import type { Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { cluster, type ClusterLimits, sizeFactor } from "./clustering.ts";

/** A level that shrinks by less than this is not worth refining. */
export const SMALLEST_SHRINK = 1.1;
/** A cluster may weigh this many times the mean of the coarsest level. */
const CLUSTER_WEIGHT_FACTOR = 2.5;

/** The most that a cluster may weigh, if the coarsest level is to have this many vertices. */
export function clusterWeightFor({ totalWeight }: Level, vertexCount: number): number {
  return Math.ceil(CLUSTER_WEIGHT_FACTOR * totalWeight / vertexCount);
}

export interface CoarseningLimits extends Omit<ClusterLimits, "clusterCount" | "communities"> {
  /** Coarsening stops at this many vertices. */
  readonly vertexCount: number;
  /** A level has at most this many times fewer vertices than the one before, times that one's `sizeFactor`. */
  readonly shrink: number;
}

/** Ever coarser versions of a hypergraph, in the team's kept memory. */
export class Hierarchy {
  /** The input first. */
  readonly levels: Level[];
  /** Per level but the coarsest, the vertex of the next level that each of its vertices became. */
  readonly coarseOf: Int32Array[] = [];
  /** Per level, the community of each vertex. */
  readonly communities: Int32Array[] = [NONE];

  constructor(private readonly team: Team, input: Level) {
    this.levels = [input];
  }

  get coarsest(): Level {
    return this.levels[this.levels.length - 1];
  }

  /** A hierarchy that shares the first levels of this one, and can go on in another way. */
  upTo(depth: number): Hierarchy {
    const branch = new Hierarchy(this.team, this.levels[0]);
    branch.levels.push(...this.levels.slice(1, depth + 1));
    branch.coarseOf.push(...this.coarseOf.slice(0, depth));
    branch.communities.splice(0, 1, ...this.communities.slice(0, depth + 1));
    return branch;
  }

  /** Adds levels. Only vertices of one community merge. */
  coarsen(limits: CoarseningLimits, communities: Int32Array, random: Random): this {
    const { team } = this;
    this.communities[this.levels.length - 1] = communities;
    while (this.coarsest.vertexCount > limits.vertexCount) {
      const fine = this.coarsest;
      const shrink = limits.shrink * sizeFactor(fine);
      const clusterCount = Math.max(limits.vertexCount, Math.floor(fine.vertexCount / shrink));
      const coarseOf = team.kept.int32(fine.vertexCount);
      const { maxClusterWeight, adjacentOnly, lightestShare } = limits;
      cluster(
        team,
        fine,
        { maxClusterWeight, adjacentOnly, lightestShare, clusterCount, communities },
        random.next(),
        coarseOf,
      );
      if (!this.merge(coarseOf, SMALLEST_SHRINK)) break;
      if (communities.length > 0) {
        communities = scatter(team, team.kept.int32(this.coarsest.vertexCount), communities, coarseOf);
      }
      this.communities[this.levels.length - 1] = communities;
    }
    return this;
  }

  /** Adds a level with these clusters of the coarsest one, unless it would not shrink by more than `leastShrink`. */
  merge(clusterOf: Int32Array, leastShrink = 1): boolean {
    const fine = this.coarsest;
    const coarseCount = compactLabels(this.team, clusterOf, fine.vertexCount);
    if (coarseCount * leastShrink >= fine.vertexCount) return false;
    this.levels.push(contract(this.team, fine, clusterOf, coarseCount));
    this.coarseOf.push(clusterOf);
    this.communities.push(NONE);
    return true;
  }

  /** Carries labels from the input to the coarsest level. Vertices that were merged must have had the same. */
  restrict(labels: Int32Array): Int32Array {
    const { team } = this;
    return this.coarseOf.reduce(
      (fine, coarseOf, depth) => scatter(team, team.kept.int32(this.levels[depth + 1].vertexCount), fine, coarseOf),
      labels,
    );
  }

  /** Carries labels from level `depth + 1` to level `depth`. */
  project(labels: Int32Array, depth: number): Int32Array {
    const coarseOf = this.coarseOf[depth];
    return gather(this.team, this.team.kept.int32(coarseOf.length), labels, coarseOf);
  }
}
