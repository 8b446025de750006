/** METIS: "vertices edges [code [weights per vertex]]", and then a line of neighbours per vertex. */
import type { Model } from "../names.ts";
import type { Parsed } from "../net_lines.ts";
import type { Scanner } from "../scanner.ts";
import { type Header, TidyGraph } from "./tidy_graph.ts";

const HEADER = '"vertices edges [weight code [weights per vertex]]"';

export async function parseMetis(scanner: Scanner, model?: Model): Promise<Parsed> {
  const graph = await readGraph(scanner, await readHeader(scanner));
  if (model === "volume") return (await import("../graph.ts")).volumeModel(scanner, graph, graph.sizes);
  if (graph.sizes) scanner.notice("vertex sizes are ignored: they count only under --model volume");
  return graph;
}

/** Tries the quickest way first. */
async function readGraph(scanner: Scanner, header: Header): Promise<Parsed & { sizes?: Float64Array }> {
  const layout = { ...header, isGraph: true, netCount: header.edgeCount, hasNetWeights: header.hasEdgeWeights };
  const tidy = header.hasSizes ? undefined : await scanner.readOnTeam?.(layout);
  if (tidy) return { ...tidy, hasDistinctPins: true };
  const start = TidyGraph.for(header);
  return await start?.read(scanner) ?? await (await import("./any_graph.ts")).readAnyGraph(scanner, header, start);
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
