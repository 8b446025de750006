/** Routes every cut net through the target, along the tree that `steiner` charges for it. */
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { SteinerTrees } from "../objective/steiner_tree.ts";
import { forEachCutNet } from "./spanned_blocks.ts";
import { distancesOf, type Links, linksOf } from "./target.ts";
import type { Link, Score } from "./types.ts";

/** Sums of the same fractional lengths differ by their order. */
const TOLERANCE = 1 + 1e-12;

/** The score with its `links`, if there is a target graph. */
export function withLinks<T extends Score>(score: T, input: Hypergraph, blocks: Int32Array, target?: Hypergraph): T {
  return target ? { ...score, links: routeNets(input, blocks, target) } : score;
}

/** Per tier of a hierarchy, the weight of the paths whose ends first meet there. */
export function trafficByTier(hypergraph: Hypergraph, blocks: Int32Array, hierarchy: readonly number[]): number[] {
  const traffic = hierarchy.map(() => 0), k = hierarchy.reduce((product, arity) => product * arity);
  forEachCutNet(hypergraph, blocks, k, (spanned, count, weight) => {
    spanned.subarray(0, count).sort();
    for (let i = 1; i < count; i++) {
      let tier = 0, size = hierarchy[0];
      while (Math.floor(spanned[i - 1] / size) !== Math.floor(spanned[i] / size)) size *= hierarchy[++tier];
      traffic[tier] += weight;
    }
  });
  return traffic;
}

/** All links, busiest first. Traffic times length adds up to `steiner`. Of equally short routes, one takes all. */
export function routeNets(hypergraph: Hypergraph, blocks: Int32Array, target: Hypergraph): Link[] {
  const k = target.vertexCount, distances = distancesOf(target), links = linksOf(target);
  const paths = new TreePaths(k, distances);
  // Many nets span the same few blocks, and those trees are the costly ones to find.
  const smallSets = new Map<number, { ends: number[]; weight: number }>();
  forEachCutNet(hypergraph, blocks, k, (spanned, count, weight) => {
    if (count === 2) return paths.addPath(spanned[0], spanned[1], weight);
    if (count > 4) return paths.addSpanningTree(spanned.subarray(0, count), weight);
    const ends = [...spanned.subarray(0, count).sort()], key = ends.reduce((key, end) => key * (k + 1) + end + 1, 0);
    smallSets.set(key, { ends, weight: weight + (smallSets.get(key)?.weight ?? 0) });
  });
  for (const { ends, weight } of smallSets.values()) paths.addLightestTree(ends, weight);

  const traffic = new Float64Array(k * k);
  for (let source = 0; source < k; source++) {
    const row = (table: Float64Array) => table.subarray(source * k, (source + 1) * k);
    if (row(paths.demand).some(Boolean)) sendFrom(source, row(paths.demand), row(distances), links, traffic);
  }
  return links.flatMap(({ neighbours, lengths }, from) =>
    Array.from(neighbours, (to, i) => ({ from, to, length: lengths[i], traffic: traffic[from * k + to] }))
      .filter(({ to }) => from < to)
  ).sort((a, b) => b.traffic - a.traffic);
}

/** Takes trees apart into shortest paths. */
class TreePaths {
  /** Per lower and higher node, the weight of the paths between them. */
  readonly demand: Float64Array;
  private readonly trees: SteinerTrees;

  constructor(private readonly k: number, private readonly distances: Float64Array) {
    this.demand = new Float64Array(k * k);
    this.trees = new SteinerTrees(k, distances);
  }

  addPath(a: number, b: number, weight: number): void {
    if (a !== b) this.demand[cellOf(a, b, this.k)] += weight;
  }

  addSpanningTree(ends: Int32Array, weight: number): void {
    const { k, distances } = this, order = this.trees.joiningOrder(ends);
    for (let turn = 1; turn < order.length; turn++) {
      const node = order[turn],
        nearer = (a: number, b: number) => distances[node * k + b] < distances[node * k + a] ? b : a;
      this.addPath(order.subarray(0, turn).reduce(nearer), node, weight);
    }
  }

  /** The first end meets some other in a fork, from which a tree with one end less goes on. */
  addLightestTree(ends: number[], weight: number): void {
    if (ends.length < 3) return this.addPath(ends[0], ends.at(-1)!, weight);
    const { k, distances } = this, [first, ...others] = ends, most = this.cost(ends) * TOLERANCE;
    for (const second of others) {
      const rest = others.filter((end) => end !== second), third = rest[0], last = rest.at(-1)!;
      for (let fork = 0; fork < k; fork++) {
        const arms = distances[first * k + fork] + distances[second * k + fork];
        const triangle = distances[third * k + fork] + distances[last * k + fork] + distances[third * k + last];
        if (arms + triangle / 2 > most) continue;
        const onward = rest.includes(fork) ? rest : [fork, ...rest];
        if (arms + this.cost(onward) > most) continue;
        this.addPath(first, fork, weight);
        this.addPath(second, fork, weight);
        return this.addLightestTree(onward, weight);
      }
    }
    throw new Error(`no tree has the cost of the blocks ${ends}`);
  }

  private cost(ends: number[]): number {
    return this.trees.cost(Int32Array.from(ends), ends.length);
  }
}

function cellOf(a: number, b: number, k: number): number {
  return Math.min(a, b) * k + Math.max(a, b);
}

/** Grows a tree of shortest paths, and then hands each node's demand down to the source. Uses up `demand`. */
function sendFrom(source: number, demand: Float64Array, distance: Float64Array, links: Links[], traffic: Float64Array) {
  const k = links.length, parent = new Int32Array(k).fill(-1), order = [source];
  parent[source] = source;
  for (let head = 0; order.length < k; head++) {
    const node = order[head], { neighbours, lengths } = links[node];
    for (let i = 0; i < neighbours.length; i++) {
      const next = neighbours[i];
      if (parent[next] >= 0 || distance[node] + lengths[i] > distance[next] * TOLERANCE) continue;
      parent[next] = node;
      order.push(next);
    }
  }
  for (const node of order.slice(1).reverse()) {
    traffic[cellOf(node, parent[node], k)] += demand[node];
    demand[parent[node]] += demand[node];
  }
}
