/** Sets of vertices that hang together: merged groups, and the connected components of blocks. */
import { DisjointSets, findComponents } from "../hypergraph/components.ts";
import { type HypergraphArrays, sharedBytes } from "../hypergraph/hypergraph.ts";

/** Per vertex, the lowest vertex of its group once groups that overlap have merged. Empty if no group binds any. */
export function mergeGroups(groups: readonly ArrayLike<number>[], vertexCount: number): Int32Array {
  const members = Array.from(groups, (group) => Array.from(group));
  if (!members.some((group) => group.some((vertex) => vertex !== group[0]))) return new Int32Array(sharedBytes(0));
  const sets = DisjointSets.separate(new Int32Array(sharedBytes(4 * vertexCount)));
  for (const group of members) for (const vertex of group) sets.join(group[0], vertex);
  return sets.flatten();
}

/** Per block, the number of its connected components. */
export function countComponents(hypergraph: HypergraphArrays, blocks?: Int32Array, k = 1): number[] {
  const counts = new Array<number>(k).fill(0);
  findComponents(hypergraph, blocks, k).forEach((root, vertex) =>
    counts[blocks ? blocks[vertex] : 0] += +(root === vertex)
  );
  return counts;
}
