/** Partitions a mesh as METIS does: by its dual graph or its nodal graph, from which the other half follows. */
import { dualGraph } from "../../problem/dual_graph.ts";
import { netBlocksOf } from "../../problem/net_blocks.ts";
import { volumeModel } from "../../formats/graph.ts";
import { sortedByKey } from "../../formats/incidences.ts";
import { Scanner } from "../../formats/scanner.ts";
import { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { type MetisRules, searchAsMetis, type Searcher } from "./metis_search.ts";

/** The block that METIS gives to a node that no element uses, and to an element without nodes. */
const UNUSED = -2;

/** Element e has the nodes `eind[eptr[e]]` up to, but without, `eind[eptr[e + 1]]`, which count from 0 to `nn` - 1. */
export interface MetisMesh {
  nn: number;
  eptr: Int32Array;
  eind: Int32Array;
  /** The weights and sizes are those of the graph's vertices: elements if it is dual, and nodes if it is nodal. */
  ncon: number;
  vwgt?: Float64Array;
  vsize?: Float64Array;
}

export async function partitionMesh(
  searcher: Searcher,
  rules: MetisRules & { gtype?: "dual" | "nodal"; ncommon?: number },
  { nn, eptr, eind, ncon, vwgt, vsize }: MetisMesh,
): Promise<{ epart: Int32Array; npart: Int32Array; objval: number }> {
  // The readers' steps on arrays take a scanner, also where there is no text to scan.
  const scanner = new Scanner(new Uint8Array(0), {}), isNodal = rules.gtype === "nodal";
  const byNodes = Hypergraph.from({ vertexCount: nn, netStart: eptr, pins: eind });
  // The nodal graph is the dual graph of the mesh with its elements and nodes changed round.
  const arrays = isNodal ? byNodes : transposed(byNodes);
  const split = new Hypergraph({ ...arrays, weightCount: ncon, vertexWeights: vwgt });
  const graph = dualGraph(split, isNodal ? 1 : Math.max(1, rules.ncommon ?? 1));
  const minimized = rules.objtype === "vol" ? new Hypergraph(await volumeModel(scanner, graph, vsize)) : graph;
  const { blocks, objval } = await searchAsMetis(searcher, rules, minimized);

  const { start, blocks: spanned } = netBlocksOf(split, blocks, rules.nparts);
  const owners = start.subarray(0, split.netCount).map((first) => spanned[first] < 0 ? UNUSED : spanned[first]);
  return isNodal ? { epart: owners, npart: blocks, objval } : { epart: blocks, npart: owners, objval };
}

function transposed({ vertexCount, netCount, netStart, pins }: Hypergraph) {
  const { start, items } = sortedByKey(pins, vertexCount, netStart);
  return { vertexCount: netCount, netStart: start, pins: items };
}
