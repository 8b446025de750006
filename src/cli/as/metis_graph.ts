/** METIS's arrays of a graph, as the hypergraphs whose km1 is its edge cut or its communication volume. */
import { EdgeTally, prependEdges } from "../../formats/metis/edges.ts";
import { twoPinNets } from "../../formats/net_lines.ts";
import { Hypergraph, sharedBytes } from "../../hypergraph/hypergraph.ts";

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
  const { pins, netWeights } = edgesInPlace(graph) ?? halfArcs(graph);
  const vertices = { vertexCount: xadj.length - 1, weightCount: ncon, vertexWeights: vwgt };
  return new Hypergraph({ ...vertices, ...twoPinNets(pins), netWeights });
}

interface Edges {
  pins: Int32Array;
  netWeights?: Float64Array;
}

/** Undefined unless both ends of each edge list it alike. */
function edgesInPlace({ xadj, adjncy, adjwgt }: MetisGraph): Edges | undefined {
  const lists = { ids: adjncy, weights: adjwgt, step: 1, base: 0 }, tally = new EdgeTally();
  for (let vertex = 0; vertex < xadj.length - 1; vertex++) tally.add(lists, vertex, xadj[vertex], xadj[vertex + 1]);
  if (tally.checksum !== 0) return;
  const { length } = adjncy, { edgeCount } = tally;
  const edges = { pins: adjncy.subarray(length - 2 * edgeCount), netWeights: adjwgt?.subarray(length - edgeCount) };
  for (let vertex = xadj.length - 2, net = edgeCount; net > 0; vertex--) {
    net = prependEdges(lists, vertex, xadj[vertex], xadj[vertex + 1], edges, net);
  }
  return edges;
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
  const pins = new Int32Array(sharedBytes(4 * (adjncy.length + vertexCount)));
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    pins[netStart[vertex]] = vertex;
    for (let arc = xadj[vertex]; arc < xadj[vertex + 1]; arc++) pins[arc + vertex + 1] = adjncy[arc];
  }
  const weights = { weightCount: ncon, vertexWeights: vwgt, netWeights: vsize };
  return Hypergraph.from({ vertexCount, netStart, pins, ...weights }, { copy: false });
}
