/** METIS: "vertices edges [code [weights per vertex]]", and then a line of neighbours per vertex. */
import { InputError } from "../../host/errors.ts";
import { option } from "../../host/spelling.ts";
import { allocating, sharedBytes } from "../../hypergraph/hypergraph.ts";
import type { Model } from "../names.ts";
import { type Parsed, twoPinNets } from "../net_lines.ts";
import type { TeamReader } from "../parallel/task.ts";
import type { Scanner } from "../scanner.ts";
import { EdgeTally, prependEdges } from "./edges.ts";
import { type Adjacency, type Header, readAdjacency } from "./rows.ts";

const HEADER = '"vertices edges [weight code [weights per vertex]]"';

export async function parseMetis(scanner: Scanner, model?: Model, readOnTeam?: TeamReader): Promise<Parsed> {
  const graph = await readGraph(scanner, await readHeader(scanner), readOnTeam);
  if (model === "volume") return (await import("../graph.ts")).volumeModel(scanner, graph, graph.sizes);
  if (graph.sizes) scanner.notice(`vertex sizes are ignored: they count only under ${option("model", "volume")}`);
  return graph;
}

async function readGraph(
  scanner: Scanner,
  header: Header,
  readOnTeam?: TeamReader,
): Promise<Parsed & { sizes?: Float64Array }> {
  const { vertexCount, edgeCount: netCount, hasEdgeWeights: hasNetWeights, weightCount, hasSizes } = header;
  const fromTeam = !hasSizes &&
    await readOnTeam?.({ isGraph: true, vertexCount, netCount, hasNetWeights, weightCount });
  if (fromTeam) return fromTeam;
  try {
    const adjacency = await readAdjacency(scanner, header), { vertexWeights, sizes } = adjacency;
    const nets = await netsOfSimpleGraph(scanner, header, adjacency) ??
      await (await import("./repair.ts")).repairedNets(scanner, header, adjacency);
    return { vertexCount, ...nets, weightCount: weightCount || 1, vertexWeights, sizes };
  } catch (error) {
    if (error instanceof InputError && error.line !== undefined) error.message += hintAtLineStart(header);
    throw error;
  }
}

/** The nets, unless the graph has a loop, a repeated neighbour or a fault. */
async function netsOfSimpleGraph(scanner: Scanner, { vertexCount, edgeCount }: Header, adjacency: Adjacency) {
  const { arcStart, heads, arcWeights } = adjacency, lists = { ids: heads, weights: arcWeights, step: 1, base: 0 };
  if (heads.length !== 2 * edgeCount) return;
  /** Per vertex, 1 + the last vertex that listed it. */
  const listedBy = allocating(4 * vertexCount, () => new Int32Array(vertexCount)), tally = new EdgeTally();
  const isSimpleAt = (vertex: number) => {
    for (let arc = arcStart[vertex]; arc < arcStart[vertex + 1]; arc++) {
      // A repeat at the higher end alone upsets the checksum.
      if (heads[arc] < vertex) continue;
      if (listedBy[heads[arc]] === vertex + 1) return false;
      listedBy[heads[arc]] = vertex + 1;
    }
    tally.add(lists, vertex, arcStart[vertex], arcStart[vertex + 1]);
    return tally.loopCount === 0;
  };
  let isSimple = true, net = edgeCount;
  await scanner.inSlices(vertexCount, (from, to) => {
    for (let vertex = from; vertex < to && isSimple; vertex++) isSimple = isSimpleAt(vertex);
  });
  if (!isSimple || tally.checksum !== 0 || tally.edgeCount !== edgeCount) return;
  const nets = { pins: heads, netWeights: arcWeights && new Float64Array(sharedBytes(8 * edgeCount)) };
  await scanner.inSlices(vertexCount, (from, to) => {
    for (let vertex = vertexCount - from - 1; vertex >= vertexCount - to; vertex--) {
      net = prependEdges(lists, vertex, arcStart[vertex], arcStart[vertex + 1], nets, net);
    }
  });
  return { ...nets, ...twoPinNets(heads) };
}

/** One number too many or too few at the start of a line shifts the rest, and shows as some other fault. */
function hintAtLineStart({ hasSizes, weightCount, hasEdgeWeights, edgeCount }: Header): string {
  if (weightCount > 1) return `; the header declares ${weightCount} weights before the neighbours of each vertex`;
  if (!hasSizes || weightCount > 0 || hasEdgeWeights) return "";
  return `; the code 100 means vertex sizes, or a DIMACS10 multigraph if the lines hold ${edgeCount} numbers in all`;
}

async function readHeader(scanner: Scanner): Promise<Header> {
  await scanner.seekHeader(`a header ${HEADER}`);
  const { line } = scanner, vertexCount = scanner.count("vertices"), edgeCount = scanner.count("edges");
  const code = scanner.hasToken() ? scanner.number("a weight code") : 0;
  if (!/^[01]{1,3}$/.test(String(code))) {
    scanner.failAtToken("a weight code of up to three digits 0 or 1: vertex sizes, vertex weights, edge weights");
  }
  const hasWeights = code % 100 >= 10, declared = scanner.weightCount(hasWeights, "a weight code such as 010 or 011");
  scanner.expectLineEnd(`the header ${HEADER}`);
  scanner.nextLine();
  const weightCount = hasWeights ? declared || 1 : 0;
  return { vertexCount, edgeCount, hasSizes: code >= 100, weightCount, hasEdgeWeights: code % 10 === 1, line };
}
