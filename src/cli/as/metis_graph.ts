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

/** METIS never checks that both ends list an edge alike. Its cut is half the weight of the arcs that cross. */
export function cutModel(graph: MetisGraph): Hypergraph {
  const { xadj, ncon, vwgt } = graph;
  const { pins, netWeights } = edgesIfSymmetric(graph) ?? halfArcs(graph);
  const vertices = { vertexCount: xadj.length - 1, weightCount: ncon, vertexWeights: vwgt };
  return new Hypergraph({ ...vertices, ...twoPinNets(pins), netWeights });
}

interface Edges {
  pins: Int32Array;
  netWeights?: Float64Array;
}

/** Takes each edge from its lower end. A sum of fingerprints spares the search for each arc's reverse. */
function edgesIfSymmetric({ xadj, adjncy, adjwgt }: MetisGraph): Edges | undefined {
  const pins = new Int32Array(sharedBytes(4 * adjncy.length));
  const netWeights = adjwgt && new Float64Array(sharedBytes(8 * (adjncy.length >> 1)));
  let edgeCount = 0, unanswered = 0;
  for (let vertex = 0; vertex < xadj.length - 1; vertex++) {
    for (let arc = xadj[vertex], end = xadj[vertex + 1]; arc < end; arc++) {
      const neighbour = adjncy[arc], weight = adjwgt ? adjwgt[arc] : 1;
      if (neighbour < vertex) unanswered = unanswered - fingerprint(neighbour, vertex, weight) | 0;
      else if (neighbour > vertex) {
        if (2 * edgeCount + 1 >= pins.length) return undefined;
        unanswered = unanswered + fingerprint(vertex, neighbour, weight) | 0;
        if (netWeights) netWeights[edgeCount] = weight;
        pins[2 * edgeCount] = vertex;
        pins[2 * edgeCount++ + 1] = neighbour;
      }
    }
  }
  if (unanswered !== 0) return undefined;
  return { pins: pins.subarray(0, 2 * edgeCount), netWeights: netWeights?.subarray(0, edgeCount) };
}

function fingerprint(lower: number, upper: number, weight: number): number {
  const ends = Math.imul(lower, 0x9e3779b1) ^ Math.imul(upper, 0x85ebca6b);
  const mixed = Math.imul((ends ^ ends >>> 15) + weight | 0, 0xc2b2ae35);
  return mixed ^ mixed >>> 13;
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
