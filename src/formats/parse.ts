/** Runs the parser of one format. Only that for hMETIS is loaded ahead of need. */
import { counted, option, quoted } from "../host/spelling.ts";
import { OptionError } from "../host/errors.ts";
import { DistinctPins, Hypergraph, type HypergraphArrays } from "../hypergraph/hypergraph.ts";
import { CHUNK_BYTES } from "./chunks.ts";
import type { Head } from "./detect.ts";
import { parseHmetis } from "./hmetis.ts";
import { type Format, FORMAT_TRAITS, type Model, type Reading } from "./names.ts";
import type { Parsed } from "./net_lines.ts";
import type { TeamReader } from "./parallel/task.ts";
import type { Scanner } from "./scanner.ts";

/** What a parser is told beside the text. */
export interface ParseOptions extends Reading {
  /** The format that the caller has named, which settles every doubt about it. */
  format?: Format;
  readOnTeam?: TeamReader;
}

const PARSERS: Record<Format, (scanner: Scanner, options: ParseOptions) => Promise<Parsed>> = {
  hmetis: (scanner, { format, readOnTeam }) => parseHmetis(scanner, format === "hmetis", readOnTeam),
  metis: async (scanner, { model, readOnTeam }) =>
    (await import("./metis/metis.ts")).parseMetis(scanner, model, readOnTeam),
  mtx: async (scanner, { model }) => (await import("./matrix_market.ts")).parseMatrixMarket(scanner, model),
  cnf: async (scanner, { model }) => (await import("./cnf.ts")).parseCnf(scanner, model),
  patoh: async (scanner) => (await import("./patoh.ts")).parsePatoh(scanner),
  hif: async (scanner, { model }) => (await import("./hif.ts")).parseHif(scanner, model),
  edges: async (scanner, reading) => (await import("./tables/edges.ts")).parseEdges(scanner, reading),
  mesh: async (scanner, { model }) => (await import("./mesh.ts")).parseMesh(scanner, model),
};

export async function parse(scanner: Scanner, format: Format, reading: ParseOptions): Promise<Hypergraph> {
  checkModel(reading.model, format, scanner.name);
  // Nearly any text passes for a table. In every other format, a foreign file fails by itself.
  if (format === "edges") {
    (await import("./foreign.ts")).refuseForeignGraph(scanner.name, (await headOf(scanner)).bytes);
  }
  return await hypergraphOf(scanner, await PARSERS[format](scanner, reading));
}

export async function hypergraphOf(scanner: Scanner, arrays: Parsed): Promise<Hypergraph> {
  return arrays.hasDistinctPins ? new Hypergraph(arrays) : await withoutRepeatedPins(scanner, arrays);
}

/** A copy of the start of the text, taken before any of it is parsed. */
export async function headOf(scanner: Scanner): Promise<Head> {
  await scanner.hasLine();
  const bytes = scanner.bytes.slice(0, Math.min(scanner.end, CHUNK_BYTES));
  return { bytes, isWhole: scanner.isLastWindow && bytes.length === scanner.end };
}

/**
 * A cheap test that spares most hMETIS files a closer look. A METIS header counts edges where hMETIS counts vertices:
 * each edge takes two numbers, or four with weights, and no pin is past the number of lines. A matrix's banner passes
 * for a comment.
 */
export function mayBeAnotherFormat({ vertexCount, netCount, pins, netWeights }: Hypergraph, { bytes }: Head): boolean {
  const numbersPerVertex = (pins.length + (netWeights?.length ?? 0)) / vertexCount;
  return numbersPerVertex === (netWeights ? 4 : 2) || (bytes[0] === 37 && bytes[1] === 37) ||
    (vertexCount > netCount && pins.findLastIndex((pin) => pin >= netCount) < 0);
}

function checkModel(model: Model | undefined, format: Format, name: string): void {
  const { title, models } = FORMAT_TRAITS[format];
  if (model === undefined || models.includes(model)) return;
  const expected = models.length > 0 ? `takes one of ${models.join(", ")}` : "takes no model";
  throw new OptionError(`${option("model")} is ${quoted(model)}, but ${name} is ${title}, which ${expected}`, "model");
}

async function withoutRepeatedPins(scanner: Scanner, arrays: HypergraphArrays): Promise<Hypergraph> {
  const distinct = new DistinctPins(arrays);
  await scanner.inSlices(arrays.netStart.length - 1, (_, end) => distinct.compactUpTo(end));
  const dropped = arrays.pins.length - distinct.count;
  if (dropped > 0) {
    scanner.notice(`${counted(dropped, "repeated pin")} dropped, the first in net ${distinct.firstRepairedNet + 1}`);
  }
  return new Hypergraph({ ...arrays, pins: arrays.pins.subarray(0, distinct.count) });
}
