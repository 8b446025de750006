/** The graph or the hierarchy that blocks are mapped onto. */
import { counted, option } from "../host/spelling.ts";
import { findComponents } from "../hypergraph/components.ts";
import { type Hypergraph, sharedBytes } from "../hypergraph/hypergraph.ts";
import { MAX_TARGET_NODES } from "../objective/steiner_tree.ts";
import { GraphTarget } from "../objective/graph_target.ts";
import { HierarchyTarget } from "../objective/hierarchy_target.ts";
import type { Target } from "../objective/target.ts";
import type { BlockConstraints } from "./options.ts";

/** By default, each tier of a hierarchy is this many times as far as the one below. */
const TIER_FACTOR = 10;

/** A target as plain data, which workers can share. */
export interface TargetDescription {
  /** The branches that meet on each tier, from the lowest up. Empty for a graph. */
  readonly hierarchy: readonly number[];
  /** One for each tier of a hierarchy, or the k × k of a graph. Empty if there is no target. */
  readonly distances: Float64Array;
}

type TargetOptions = Pick<BlockConstraints, "target" | "hierarchy" | "distances">;

export function hasTarget({ target, hierarchy }: TargetOptions): boolean {
  return target !== undefined || hierarchy !== undefined;
}

export function describeTarget({ target, hierarchy = [], distances }: TargetOptions): TargetDescription {
  if (target) return { hierarchy: [], distances: distancesOf(target) };
  const distanceOf = (_: number, tier: number) => distances?.[tier] ?? TIER_FACTOR ** tier;
  return { hierarchy: Array.from(hierarchy), distances: Float64Array.from(hierarchy, distanceOf) };
}

export function targetOf(k: number, { hierarchy, distances }: TargetDescription): Target {
  return hierarchy.length > 0 ? new HierarchyTarget(hierarchy, distances) : new GraphTarget(k, distances);
}

/** Why a hypergraph cannot be a target, as the rest of a sentence about it, or undefined. */
export function targetFault(target: Hypergraph, k = target.vertexCount): string | undefined {
  const { vertexCount, netCount, netStart } = target, nodes = counted(vertexCount, "node");
  if (vertexCount === 0 || vertexCount > MAX_TARGET_NODES) return `has ${nodes}: expected 1 to ${MAX_TARGET_NODES}`;
  if (k !== vertexCount) return `has ${nodes}, one for each block, but ${option("k")} is ${k}`;
  for (let net = 0; net < netCount; net++) {
    const size = netStart[net + 1] - netStart[net];
    if (size !== 2) return `must be a graph, but its net ${net + 1} (counted from 1) has ${counted(size, "pin")}`;
  }
  const apart = findComponents(target).findIndex((root) => root > 0);
  if (apart >= 0) return `is not connected: no path leads from node 1 to node ${apart + 1} (counted from 1)`;
}

/** The links of one node, shortest first. Of parallel links only the shortest is kept. */
export interface Links {
  readonly neighbours: Int32Array;
  readonly lengths: Float64Array;
}

export function linksOf({ vertexCount, netCount, pins, netWeights }: Hypergraph): Links[] {
  const rows = Array.from({ length: vertexCount }, () => new Map<number, number>());
  for (let end = 0; end < 2 * netCount; end++) {
    const row = rows[pins[end]], other = pins[end ^ 1];
    row.set(other, Math.min(row.get(other) ?? Infinity, netWeights ? netWeights[end >> 1] : 1));
  }
  return rows.map((row) => {
    const neighbours = Int32Array.from(row.keys()).sort((a, b) => row.get(a)! - row.get(b)! || a - b);
    return { neighbours, lengths: Float64Array.from(neighbours, (neighbour) => row.get(neighbour)!) };
  });
}

/** A hypergraph never changes, and many calls may map onto the same one. */
const known = new WeakMap<Hypergraph, Float64Array>();

/** The k × k lengths of the shortest paths, in shared memory. */
export function distancesOf(target: Hypergraph): Float64Array {
  if (known.has(target)) return known.get(target)!;
  const k = target.vertexCount, links = linksOf(target);
  const distances = new Float64Array(sharedBytes(8 * k * k));
  for (let source = 0; source < k; source++) {
    findDistances(links, source, distances.subarray(source * k, (source + 1) * k));
    // Fractions add up differently from the other end.
    for (let node = 0; node < source; node++) distances[source * k + node] = distances[node * k + source];
  }
  known.set(target, distances);
  return distances;
}

/**
 * Bellman–Ford with a queue, which is a breadth-first search if all links are alike. Once every node has been reached,
 * no path longer than the longest so far can help. That spares a complete graph most of its k³ steps.
 */
function findDistances(links: Links[], source: number, distance: Float64Array): void {
  const queue = [source], isQueued = new Uint8Array(links.length);
  let unreached = links.length - 1, longest = 0;
  distance.fill(Infinity)[source] = 0;
  for (let head = 0; head < queue.length; head++) {
    const node = queue[head], { neighbours, lengths } = links[node];
    isQueued[node] = 0;
    for (let i = 0; i < neighbours.length; i++) {
      const neighbour = neighbours[i], length = distance[node] + lengths[i];
      if (unreached === 0 && length >= longest) break;
      if (length >= distance[neighbour]) continue;
      if (distance[neighbour] === Infinity) unreached--;
      distance[neighbour] = length;
      longest = Math.max(longest, length);
      if (!isQueued[neighbour]) queue.push(neighbour);
      isQueued[neighbour] = 1;
    }
  }
}
