import type { Level } from "../hypergraph/level.ts";
import { gather, identity } from "../parallel/arrays.ts";
import { batchMember, type Segment, segmentsOf } from "../parallel/batches.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import { COST_CLASSES, costClass } from "../parallel/cost_classes.ts";
import { OWNER_SHIFT, type Team } from "../parallel/team.ts";
import { Ratings } from "./ratings.ts";

/** The vertices of a batch choose at once, unaware of each other. */
const BATCHES = 8;
/** If ratings leave more than this share of the vertices, those without a partner are paired up by other means. */
const STALLED_SHARE = 0.8;
/** Up to this many pins, a level is coarsened with full care. */
const CAREFUL_PINS = 250_000;
/** A batch is committed by several threads only if each gets this many vertices. */
const VERTICES_PER_OWNER = 128;

export interface ClusterLimits {
  readonly maxClusterWeight: number;
  /** Clustering stops at this many clusters. */
  readonly clusterCount: number;
  /** Only vertices of one community merge. Empty if there are none. */
  readonly communities: Int32Array;
  /** Whether only vertices that share a net may merge. */
  readonly adjacentOnly: boolean;
  /** In ratings, every cluster weighs this many mean vertices more, or one. A higher number grows less even clusters. */
  readonly lightestShare?: number;
}

/** How many times larger the clusters of a large level may be. Small steps gain nothing there, and cost most. */
export function sizeFactor({ pinCount }: Level): number {
  return Math.sqrt(Math.max(1, pinCount / CAREFUL_PINS));
}

/** Writes each vertex's cluster, named by one of its vertices, to `clusterOf`. Fixed vertices stay alone. */
export function cluster(team: Team, level: Level, limits: ClusterLimits, seed: number, clusterOf: Int32Array): void {
  team.scope(() => new Clustering(team, level, limits, seed & 0xffffff, identity(team, clusterOf)).run());
}

class Clustering {
  private readonly clusterWeights: Float64Array;
  /** Per vertex, 1 once it has joined a cluster or been joined. */
  private readonly settled: Int32Array;
  /** Per vertex, its best-rated neighbour even if that is too heavy, or itself if it has none. */
  private readonly favourites: Int32Array;
  /** Per vertex that found no cluster to join, the class of its favourite's rating per weight. Otherwise -1. */
  private readonly attachments: Int32Array;
  /** Per window of the running batch, the cluster that its vertex wants to join, or -1. */
  private readonly proposals: Int32Array;
  private readonly ratings: Ratings;
  private readonly lightest: number;

  constructor(
    private readonly team: Team,
    private readonly level: Level,
    private readonly limits: ClusterLimits,
    private readonly seed: number,
    private readonly clusterOf: Int32Array,
  ) {
    const { vertexCount } = level;
    this.clusterWeights = team.scratch.float64(vertexCount);
    this.settled = team.scratch.int32(vertexCount);
    this.favourites = team.scratch.int32(vertexCount);
    this.attachments = team.scratch.int32(vertexCount);
    team.forEach(vertexCount, (from, to) => {
      this.clusterWeights.set(level.vertexWeights.subarray(from, to), from);
      this.settled.fill(0, from, to);
      this.attachments.fill(-1, from, to);
    }, 4096);
    this.proposals = team.scratch.int32(Math.ceil(vertexCount / BATCHES));
    this.ratings = new Ratings(team, level, vertexCount, limits.communities, seed);
    const share = (limits.lightestShare ?? 1) * sizeFactor(level);
    this.lightest = share * (level.totalWeight + 1) / vertexCount;
  }

  run(): void {
    const { team, level, limits } = this;
    const grain = Math.ceil(64 * level.vertexCount / (level.pinCount + level.vertexCount));
    let count = level.vertexCount;
    for (const segment of segmentsOf(level.vertexCount, BATCHES)) {
      const { first, end } = segment;
      // Each segment shrinks by its share, or the last ones would stay as fine as they are.
      const goal = level.vertexCount - (level.vertexCount - limits.clusterCount) * end / this.proposals.length;
      for (let batch = 0; batch < BATCHES && count > goal; batch++) {
        let joined = 0;
        team.forEach(end - first, (from, to) => this.propose(batch, first + from, first + to), grain);
        team.forEachOwner(
          (end - first) / VERTICES_PER_OWNER,
          (owner, mask) => void (joined += this.commit(segment, batch, owner, mask)),
        );
        count -= team.sum(joined);
      }
    }
    const hasStalled = count > Math.max(limits.clusterCount, STALLED_SHARE * level.vertexCount);
    if (hasStalled && !limits.adjacentOnly) this.matchTwoHop();
  }

  private propose(batch: number, from: number, to: number): void {
    const { level, settled, proposals, seed } = this;
    for (let window = from; window < to; window++) {
      const vertex = batchMember(seed, BATCHES, batch, window);
      proposals[window] = -1;
      if (vertex >= level.vertexCount || settled[vertex] !== 0 || level.isFixed(vertex)) continue;
      this.ratings.rate(vertex, this.clusterOf);
      proposals[window] = this.choose(vertex);
    }
  }

  /** The best of the rated clusters that the vertex may join. Takes the ratings. */
  private choose(vertex: number): number {
    const { ratings: { sums: ratings }, clusterWeights, settled, level, lightest } = this;
    const { communities, maxClusterWeight } = this.limits;
    const room = maxClusterWeight - clusterWeights[vertex];
    const salt = Math.imul(vertex + this.seed, 0x85ebca6b);
    let best = -1;
    let bestRating = 0;
    let bestTie = 0;
    let favourite = vertex;
    let favouriteRating = 0;
    for (let i = 0, { count } = ratings; i < count; i++) {
      const candidate = ratings.labelAt(i);
      // Dividing by the weight keeps a few clusters from swallowing everything around them.
      const rating = ratings.take(i) / (clusterWeights[candidate] + lightest);
      if (rating < bestRating || candidate === vertex) continue;
      if (communities.length > 0 && communities[candidate] !== communities[vertex]) continue;
      if (rating > favouriteRating) {
        favourite = candidate;
        favouriteRating = rating;
      }
      if (clusterWeights[candidate] > room || level.isFixed(candidate)) continue;
      // Lone vertices win ties, which keeps the clusters even.
      const tie = (Math.imul(candidate ^ salt, 0x9e3779b1) >>> 2) - (settled[candidate] << 30);
      if (rating > bestRating || tie > bestTie) {
        best = candidate;
        bestRating = rating;
        bestTie = tie;
      }
    }
    this.favourites[vertex] = favourite;
    const pull = favouriteRating * (clusterWeights[favourite] + lightest) / (clusterWeights[vertex] + lightest);
    this.attachments[vertex] = costClass(pull, 1 / lightest);
    return best;
  }

  /** The owner of a cluster lets vertices in. */
  private commit({ first, end }: Segment, batch: number, owner: number, mask: number): number {
    const { proposals, seed } = this;
    let joined = 0;
    for (let window = first; window < end; window++) {
      const target = proposals[window];
      if (target < 0 || (target >> OWNER_SHIFT & mask) !== owner) continue;
      const vertex = batchMember(seed, BATCHES, batch, window);
      const theirWindow = target / BATCHES | 0;
      const isInSegment = theirWindow >= first && theirWindow < end;
      const theirs = isInSegment && batchMember(seed, BATCHES, batch, theirWindow) === target
        ? proposals[theirWindow]
        : -1;
      // Nobody joins a vertex that wants to leave, except that of two that choose each other the lower one stays.
      if (theirs < 0 || (theirs === vertex && target < vertex)) joined += +this.join(vertex, target);
    }
    return joined;
  }

  private join(vertex: number, target: number): boolean {
    const { clusterWeights, settled } = this;
    const weight = clusterWeights[target] + clusterWeights[vertex];
    if (weight > this.limits.maxClusterWeight) return false;
    clusterWeights[target] = weight;
    this.clusterOf[vertex] = target;
    settled[vertex] = settled[target] = 1;
    return true;
  }

  /**
   * Pairs lone vertices with the same favourite, such as the leaves of a full star, and those with none. Partners are
   * about equally attached for their weight, so that it still shows which leaves should stay with their hub.
   */
  private matchTwoHop(): void {
    const { team, favourites, attachments, settled } = this;
    const { vertexCount } = this.level;
    const { communities } = this.limits;
    team.forEach(vertexCount, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        if (settled[vertex] === 1) attachments[vertex] = -1;
        else if (favourites[vertex] === vertex) {
          favourites[vertex] = vertexCount + (communities.length > 0 ? communities[vertex] % vertexCount : 0);
        }
      }
    });
    const byAttachment = bucketByKey(team, team.scratch, attachments, COST_CLASSES);
    const lone = byAttachment.items.subarray(0, byAttachment.start[COST_CLASSES]);
    const keys = gather(team, team.scratch.int32(lone.length), favourites, lone);
    const { start, items } = bucketByKey(team, team.scratch, keys, 2 * vertexCount);
    team.forEach(lone.length - 1, (from, to) => {
      for (let i = from; i < to; i++) {
        const key = keys[items[i]];
        if ((i - start[key]) % 2 === 1 || i + 1 === start[key + 1]) continue;
        const [first, second] = [lone[items[i]], lone[items[i + 1]]];
        if (communities.length === 0 || communities[first] === communities[second]) this.join(second, first);
      }
    });
  }
}
