/** The direct way from a hypergraph whose nets all have two pins to a level. Contraction gives the same, but slowly. */
import { NONE, prefixSum, SMALLEST_SHARE } from "../parallel/arrays.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import { IdMap } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";
import { type Edges, Level, type Nets, type Vertices } from "./level.ts";

/** Edges without loops or repeats. */
export interface SimpleGraph extends Edges {
  /** The weight of every edge, and `edgeWeights` is then empty. 0 if they differ. */
  readonly commonWeight: number;
}

/**
 * The nets as edges in scratch memory, if they form a simple graph: each has two pins and some weight, and no two are
 * alike. A vertex's edges keep the order of the nets.
 */
export function asSimpleGraph(team: Team, nets: Nets, vertexCount: number): SimpleGraph | undefined {
  const { pins, netWeights } = nets, netCount = netWeights.length;
  if (netCount === 0 || pins.length !== 2 * netCount) return;
  if (team.sumOver(netCount, (from, to) => +!areEdges(nets, from, to), SMALLEST_SHARE) > 0) return;
  const isUniform = team.sumOver(netCount, (from, to) => +!areLikeFirst(netWeights, from, to), SMALLEST_SHARE) === 0;
  const top = team.scratch.top;
  const { start, items } = bucketByKey(team, team.scratch, pins, vertexCount);
  const edgeWeights = team.scratch.int32(isUniform ? 0 : pins.length);
  const edges = { edgeStart: start, edgeHeads: items, edgeWeights, commonWeight: isUniform ? netWeights[0] : 0 };
  team.forEach(pins.length, (from, to) => turnPinsIntoEdges(nets, edges, from, to), SMALLEST_SHARE);
  const isSimple = team.scope(() => {
    const seen = new IdMap(team.local, vertexCount);
    return team.sumOver(vertexCount, (from, to) => +hasParallelEdges(edges, seen, from, to)) === 0;
  });
  if (isSimple) return edges;
  team.scratch.top = top;
}

function areEdges({ netStart, netWeights }: Nets, from: number, to: number): boolean {
  for (let net = from; net < to; net++) if (netStart[net] !== 2 * net || netWeights[net] === 0) return false;
  return true;
}

function areLikeFirst(weights: Int32Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (weights[i] !== weights[0]) return false;
  return true;
}

/** Each head comes as the position of the edge's own pin, and leaves as the other pin of that net. */
function turnPinsIntoEdges({ pins, netWeights }: Nets, edges: SimpleGraph, from: number, to: number): void {
  const { edgeHeads, edgeWeights, commonWeight } = edges;
  for (let edge = from; edge < to; edge++) {
    const position = edgeHeads[edge];
    edgeHeads[edge] = pins[position ^ 1];
    if (commonWeight === 0) edgeWeights[edge] = netWeights[position >> 1];
  }
}

function hasParallelEdges({ edgeStart, edgeHeads }: Edges, seen: IdMap, from: number, to: number): boolean {
  for (let vertex = from; vertex < to; vertex++) {
    if (seen.findsRepeat(edgeHeads, edgeStart[vertex], edgeStart[vertex + 1])) return true;
  }
  return false;
}

/**
 * The graph with each vertex v renamed `ids[v]`, in kept memory. One without edges may be dropped, by -1. No vertex may
 * be fixed.
 */
export function renumberGraph(
  team: Team,
  vertices: Vertices,
  graph: SimpleGraph,
  ids: Int32Array,
  count: number,
): Level {
  const { kept } = team, { weightCount } = vertices, arcCount = graph.edgeHeads.length;
  const vertexWeights = kept.float64(count);
  const weightVectors = weightCount === 1 ? vertexWeights : kept.float64(count * weightCount);
  const edges = {
    edgeStart: kept.int32(count + 1),
    edgeHeads: kept.int32(arcCount),
    edgeWeights: kept.int32(arcCount),
  };
  const totalWeight = team.sumOver(ids.length, (from, to) => {
    placeDegrees(graph.edgeStart, ids, edges.edgeStart, from, to);
    if (weightCount > 1) placeWeights(vertices.weightVectors, weightCount, ids, weightVectors, from, to);
    return placeWeights(vertices.vertexWeights, 1, ids, vertexWeights, from, to);
  });
  prefixSum(team, edges.edgeStart);
  team.forEach(ids.length, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) if (ids[vertex] >= 0) placeEdges(graph, ids, edges, vertex);
  });
  if (graph.commonWeight > 0) team.filled(edges.edgeWeights, graph.commonWeight);
  const noNets = { netStart: team.filled(kept.int32(1), 0), pins: NONE, netWeights: NONE };
  return Level.build(team, { ...vertices, weightVectors, vertexWeights, totalWeight }, noNets, edges);
}

function placeDegrees(edgeStart: Int32Array, ids: Int32Array, degrees: Int32Array, from: number, to: number): void {
  for (let vertex = from; vertex < to; vertex++) {
    if (ids[vertex] >= 0) degrees[ids[vertex]] = edgeStart[vertex + 1] - edgeStart[vertex];
  }
}

/** Returns the sum of the weights placed. */
function placeWeights(
  weights: Float64Array,
  width: number,
  ids: Int32Array,
  placed: Float64Array,
  from: number,
  to: number,
): number {
  let total = 0;
  for (let vertex = from; vertex < to; vertex++) {
    const id = ids[vertex];
    for (let i = 0; id >= 0 && i < width; i++) total += placed[id * width + i] = weights[vertex * width + i];
  }
  return total;
}

function placeEdges(graph: SimpleGraph, ids: Int32Array, placed: Edges, vertex: number): void {
  const { edgeStart, edgeHeads, edgeWeights, commonWeight } = graph;
  const { edgeHeads: newHeads, edgeWeights: newWeights } = placed, end = edgeStart[vertex + 1];
  for (let edge = edgeStart[vertex], next = placed.edgeStart[ids[vertex]]; edge < end; edge++) {
    if (commonWeight === 0) newWeights[next] = edgeWeights[edge];
    newHeads[next++] = ids[edgeHeads[edge]];
  }
}
