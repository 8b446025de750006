import { bisectGraph } from "./graph_bisection.ts";
import { SteinerTrees } from "./steiner_tree.ts";
import type { Target } from "./target.ts";

/** Trees are the lightest for up to this many nodes. */
const WIDEST_LIGHTEST_TREE = 4;
/** On more nodes, few trees are found in the cache, and each takes a pass over the target. Gains then see no forks. */
const LARGEST_FORKING_TARGET = 128;

/** Any connected graph, given by the k × k lengths of its shortest paths. */
export class GraphTarget implements Target {
  readonly branchSizes = new Int32Array(0);
  readonly widestForking: number;
  private readonly trees: SteinerTrees;

  constructor(private readonly k: number, readonly distances: Float64Array) {
    this.trees = new SteinerTrees(k, distances);
    this.widestForking = k <= LARGEST_FORKING_TARGET ? WIDEST_LIGHTEST_TREE - 1 : 0;
  }

  distance(first: number, second: number): number {
    return this.distances[first * this.k + second];
  }

  treeCost(nodes: Int32Array, count: number): number {
    return this.trees.cost(nodes, count);
  }

  bisect(nodes: Int32Array): number {
    return bisectGraph(nodes, (first, second) => this.distance(first, second));
  }
}
