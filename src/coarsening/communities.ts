/** Louvain's method on the bipartite graph of a level. Coarsening contracts only within the communities that it finds. */
import type { Level } from "../hypergraph/level.ts";
import { addTo, compactLabels, gather, identity, NONE } from "../parallel/arrays.ts";
import { BATCHES, batchMember, segmentsOf } from "../parallel/batches.ts";
import type { Deadline } from "../parallel/deadline.ts";
import type { Random } from "../parallel/random.ts";
import { LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";
import { BipartiteGraph } from "./bipartite_graph.ts";
import { SMALLEST_SHRINK } from "./hierarchy.ts";

/** On each level. More rounds gain nothing, since the next level makes up for them. */
const ROUNDS = 2;
/** Components up to this share of the volume form one community. Kept apart, they would stall the coarsening. */
const ISLET_SHARE = 1 / 2048;
/**
 * The first level may merge a vertex across a link, and no later one frees it. Where under this share of the volume joins
 * the communities, such strays make up much of their cut, so single vertices get another turn at the end.
 */
const LOOSE_SHARE = 0.005;
/** Volumes are scaled to this total, so that threads can add them atomically and in any order. */
const TOTAL_VOLUME = 2 ** 30;

/** The community of each vertex, below the number of vertices, in kept memory. There are none if the time ran out. */
export function findCommunities(team: Team, level: Level, random: Random, deadline: Deadline): Int32Array {
  const communities = team.kept.int32(level.vertexCount);
  if (deadline.hasPassed()) return NONE;
  // The graphs lie in kept memory, which the levels of the hierarchy then reuse.
  return team.keeping(() => {
    const finest = new BipartiteGraph(team, level), ofNodes = identity(team, team.kept.int32(finest.nodeCount));
    let graph = finest;
    while (true) {
      const labels = identity(team, team.scratch.int32(graph.nodeCount));
      team.scope(() => new LocalMoving(team, graph, labels).run(random, deadline));
      if (deadline.hasPassed()) return NONE;
      const count = compactLabels(team, labels, graph.nodeCount);
      gather(team, ofNodes, labels, ofNodes);
      const hasSettled = count * SMALLEST_SHRINK >= graph.nodeCount;
      graph = graph.contracted(labels, count);
      if (hasSettled) break;
    }
    const { volumes, totalVolume, nodeCount } = graph;
    if (graph.edgeVolume() < LOOSE_SHARE * totalVolume) {
      team.scope(() => new LocalMoving(team, finest, ofNodes, nodeCount).run(random, deadline));
    }
    team.forEach(communities.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        const node = ofNodes[vertex];
        const isIslet = graph.degree(node) === 0 && volumes[node] <= ISLET_SHARE * totalVolume;
        communities[vertex] = isIslet ? nodeCount : node;
      }
    }, 4096);
    compactLabels(team, communities, nodeCount + 1);
    return communities;
  });
}

/** Moves nodes to the neighbouring community that raises the modularity most. */
class LocalMoving {
  private readonly volumes: Int32Array;
  private readonly communityVolumes: Int32Array;
  /** Per window of the running batch, where its node wants to go, or -1. */
  private readonly proposals: Int32Array;
  private readonly sums: LabelSums;

  constructor(
    private readonly team: Team,
    private readonly graph: BipartiteGraph,
    private readonly labels: Int32Array,
    communityCount = graph.nodeCount,
  ) {
    const { nodeCount } = graph;
    const [volumes, communityVolumes] = [0, 1].map(() => team.scratch.int32(nodeCount));
    const scale = TOTAL_VOLUME / (graph.totalVolume + 1);
    const isShared = communityCount < nodeCount && team.size > 1;
    team.filled(communityVolumes, 0);
    team.forEach(nodeCount, (from, to) => {
      for (let node = from; node < to; node++) {
        volumes[node] = graph.volumes[node] * scale + 1;
        addTo(communityVolumes, labels[node], volumes[node], isShared);
      }
    }, 4096);
    [this.volumes, this.communityVolumes] = [volumes, communityVolumes];
    this.proposals = team.scratch.int32(Math.ceil(nodeCount / BATCHES));
    this.sums = new LabelSums(team.local, nodeCount);
  }

  run(random: Random, deadline: Deadline): void {
    const { team, graph } = this;
    const grain = Math.ceil(256 * graph.nodeCount / (graph.arcCount + graph.nodeCount));
    for (let round = 0; round < ROUNDS && !deadline.hasPassed(); round++) {
      const seed = random.below(1 << 24);
      for (const { first, end } of segmentsOf(graph.nodeCount, BATCHES)) {
        for (let batch = 0; batch < BATCHES; batch++) {
          team.forEach(end - first, (from, to) => this.propose(seed, batch, first + from, first + to), grain);
          team.forEach(
            end - first,
            (from, to) => this.commit(seed, batch, first + from, first + to),
            128,
          );
        }
      }
    }
  }

  private propose(seed: number, batch: number, from: number, to: number): void {
    const { proposals, volumes, communityVolumes } = this;
    const { nodeCount } = this.graph;
    for (let window = from; window < to; window++) {
      const node = batchMember(seed, BATCHES, batch, window);
      const best = proposals[window] = node < nodeCount ? this.choose(node) : -1;
      if (best < 0) continue;
      // Two lone neighbours that choose each other would only swap their labels.
      const mayLeave = best > node && batchMember(seed, BATCHES, batch, best / BATCHES | 0) === best;
      if (mayLeave && communityVolumes[best] === volumes[best]) proposals[window] = -1;
    }
  }

  /** The best community for the node, or -1 if that is its own. */
  private choose(node: number): number {
    const { labels, communityVolumes, sums, graph } = this;
    const own = labels[node];
    const share = graph.volumes[node] / TOTAL_VOLUME;
    sums.start(graph.degree(node) + 1);
    sums.add(own, 1);
    graph.addNeighbours(node, labels, sums);
    let best = -1;
    let bestScore = sums.take(0) - 1 - share * (communityVolumes[own] - this.volumes[node]);
    for (let i = 1; i < sums.count; i++) {
      const community = sums.labelAt(i);
      const score = sums.take(i) - share * communityVolumes[community];
      if (score > bestScore) {
        best = community;
        bestScore = score;
      }
    }
    return best;
  }

  private commit(seed: number, batch: number, from: number, to: number): void {
    const { labels, communityVolumes, proposals, volumes } = this;
    const isShared = to - from < proposals.length && this.team.size > 1;
    for (let window = from; window < to; window++) {
      const target = proposals[window];
      if (target < 0) continue;
      const node = batchMember(seed, BATCHES, batch, window);
      addTo(communityVolumes, labels[node], -volumes[node], isShared);
      addTo(communityVolumes, labels[node] = target, volumes[node], isShared);
    }
  }
}
