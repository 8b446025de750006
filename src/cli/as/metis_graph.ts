/** METIS's arrays of a graph, as the hypergraphs whose km1 is its edge cut or its communication volume. */
import { twoPinNets } from "../../formats/net_lines.ts";
import { giveAway, Hypergraph, sharedBytes } from "../../hypergraph/hypergraph.ts";

/** Vertex v has the neighbours `adjncy[xadj[v]]` up to, but without, `adjncy[xadj[v + 1]]`. They count from 0. */
export interface MetisGraph {
  xadj: Int32Array;
  adjncy: Int32Array;
  ncon: number;
  vwgt?: Float64Array;
  vsize?: Float64Array;
  adjwgt?: Float64Array;
}

/**
 * METIS never checks that both ends list an edge alike. Its cut is half the weight of the arcs that cross. The arrays
 * must lie on shared memory, and are used up: touching fresh memory would take longer than all else here.
 */
export function cutModel(graph: MetisGraph): Hypergraph {
  const { xadj, ncon, vwgt } = graph;
  const { pins, netWeights } = isSymmetric(graph) ? edgesInPlace(graph) : halfArcs(graph);
  const vertices = { vertexCount: xadj.length - 1, weightCount: ncon, vertexWeights: vwgt };
  return new Hypergraph({ ...vertices, ...twoPinNets(pins), netWeights });
}

interface Edges {
  pins: Int32Array;
  netWeights?: Float64Array;
}

/** The engine compiles a loop well only if its function is called many times. */
const SLICE_VERTICES = 4096;

/** A sum of fingerprints spares the search for each arc's reverse. A mismatch goes unseen once in 2³² graphs. */
function isSymmetric(graph: MetisGraph): boolean {
  const vertexCount = graph.xadj.length - 1;
  let unanswered = 0;
  for (let from = 0; from < vertexCount; from += SLICE_VERTICES) {
    unanswered = unanswered + upwardExcess(graph, from, Math.min(vertexCount, from + SLICE_VERTICES)) | 0;
  }
  return unanswered === 0;
}

function upwardExcess({ xadj, adjncy, adjwgt }: MetisGraph, from: number, to: number): number {
  let sum = 0;
  for (let vertex = from; vertex < to; vertex++) {
    for (let arc = xadj[vertex], end = xadj[vertex + 1]; arc < end; arc++) {
      const neighbour = adjncy[arc], print = fingerprint(vertex, neighbour, adjwgt ? adjwgt[arc] | 0 : 0);
      if (neighbour > vertex) sum = sum + print | 0;
      else if (neighbour < vertex) sum = sum - print | 0;
    }
  }
  return sum;
}

/** The same for both directions of an edge. */
function fingerprint(one: number, other: number, weight: number): number {
  const ends = Math.imul(one + other | 0, 0x9e3779b1 | 0) ^ Math.imul(one, other);
  const mixed = Math.imul((ends ^ ends >>> 15) + weight | 0, 0xc2b2ae35 | 0);
  return mixed ^ mixed >>> 13;
}

/** Takes each edge from its lower end, working from the back. Its reverse has been passed by then, and makes room. */
function edgesInPlace(graph: MetisGraph): Edges {
  const { xadj, adjncy, adjwgt } = graph;
  let count = 0;
  for (let to = xadj.length - 1; to > 0; to -= SLICE_VERTICES) {
    count = prependEdges(graph, Math.max(0, to - SLICE_VERTICES), to, count);
  }
  const pins = adjncy.subarray(adjncy.length - 2 * count);
  return { pins, netWeights: adjwgt?.subarray(adjncy.length - count) };
}

/** Returns the new number of edges. */
function prependEdges({ xadj, adjncy, adjwgt }: MetisGraph, from: number, to: number, count: number): number {
  const { length } = adjncy;
  for (let vertex = to - 1; vertex >= from; vertex--) {
    for (let arc = xadj[vertex + 1] - 1, first = xadj[vertex]; arc >= first; arc--) {
      const neighbour = adjncy[arc];
      if (neighbour <= vertex) continue;
      count++;
      if (adjwgt) adjwgt[length - count] = adjwgt[arc];
      adjncy[length - 2 * count] = vertex;
      adjncy[length - 2 * count + 1] = neighbour;
    }
  }
  return count;
}

function halfArcs({ xadj, adjncy, adjwgt }: MetisGraph): Edges {
  const pins = new Int32Array(sharedBytes(8 * adjncy.length));
  const netWeights = new Float64Array(sharedBytes(8 * adjncy.length));
  let count = 0;
  for (let vertex = 0; vertex < xadj.length - 1; vertex++) {
    for (let arc = xadj[vertex]; arc < xadj[vertex + 1]; arc++) {
      if (adjncy[arc] === vertex) continue;
      netWeights[count] = (adjwgt?.[arc] ?? 1) / 2;
      pins[2 * count] = vertex;
      pins[2 * count++ + 1] = adjncy[arc];
    }
  }
  return { pins: pins.subarray(0, 2 * count), netWeights: netWeights.subarray(0, count) };
}

/** Net v holds v and the neighbours that it lists, whether or not they list v in turn. */
export function volumeOfLists({ xadj, adjncy, ncon, vwgt, vsize }: MetisGraph): Hypergraph {
  const vertexCount = xadj.length - 1, netStart = xadj.map((start, vertex) => start + vertex);
  const pins = giveAway(new Int32Array(sharedBytes(4 * (adjncy.length + vertexCount))));
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    pins[netStart[vertex]] = vertex;
    for (let arc = xadj[vertex]; arc < xadj[vertex + 1]; arc++) pins[arc + vertex + 1] = adjncy[arc];
  }
  return Hypergraph.from({ vertexCount, netStart, pins, weightCount: ncon, vertexWeights: vwgt, netWeights: vsize });
}
