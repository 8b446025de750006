/** The machine that blocks are mapped onto, as a graph or a hierarchy. Its nodes are the blocks. */

/** Each thread has its own. */
export interface Target {
  /**
   * In a hierarchy, how many consecutive nodes share a branch on each tier, from the lowest up. The branches within one
   * branch can trade places at no cost. It is empty for a graph.
   */
  readonly branchSizes: Int32Array;
  /** One for each tier, or a graph's k × k row by row. It is empty if the nodes have no places. */
  readonly distances: Float64Array;
  /** A tree on more nodes than this is taken to grow by a leaf when a node joins it. In a hierarchy that is exact. */
  readonly widestForking: number;

  distance(first: number, second: number): number;
  /** The weight of the tree that joins the first `count` of these distinct nodes. */
  treeCost(nodes: Int32Array, count: number): number;
  /** Reorders `nodes` so that both halves are compact, and returns how many form the first. */
  bisect(nodes: Int32Array): number;
}

/** Each run of this many nodes is a lowest branch, within which it does not matter which block is which. */
export function siblingCount({ branchSizes }: Target): number {
  return branchSizes.length > 0 ? branchSizes[0] : 1;
}

export function areSiblings(target: Target, nodes: Int32Array): boolean {
  const size = siblingCount(target), branch = Math.floor(nodes[0] / size);
  return nodes.every((node) => Math.floor(node / size) === branch);
}

export function isHierarchy({ branchSizes }: Target): boolean {
  return branchSizes.length > 0;
}

/** The shortest distance above 0, or 1 if there is none. */
export function shortestOf(distances: Float64Array): number {
  const shortest = distances.reduce((least, length) => length > 0 && length < least ? length : least, Infinity);
  return shortest < Infinity ? shortest : 1;
}

/**
 * How many of some siblings the first half gets. A mesh is best cut into rows of blocks, so where the count has a small
 * odd factor the halves are multiples of the other factor: 18 and 9 of 27, which halving into 14 and 13 never reaches.
 */
export function splitOf(count: number): number {
  const rows = [5, 3].find((factor) => count % factor === 0) ?? count;
  return (rows + 1 >> 1) * count / rows;
}

/** Without a target, all blocks are siblings. */
export const NO_TARGET: Target = {
  branchSizes: Int32Array.of(2 ** 31 - 1),
  distances: new Float64Array(0),
  widestForking: 0,
  distance: (first, second) => +(first !== second),
  treeCost: (_, count) => Math.max(0, count - 1),
  bisect: (nodes) => splitOf(nodes.length),
};
