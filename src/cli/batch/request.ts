/** Turns the JSON of a request into what the runner takes. */
import { blocksInOrder } from "../../api/by_id.ts";
import { checkOptions } from "../../api/check_options.ts";
import { didYouMean } from "../../api/suggest.ts";
import type { ReadOptions } from "../../formats/read.ts";
import { InputError } from "../../host/errors.ts";
import { Hypergraph, type HypergraphInput } from "../../hypergraph/hypergraph.ts";
import { targetFormat } from "../inputs.ts";
import type { Request, RequestOptions, Runner } from "../runner.ts";
import { type NumberArray, takeArray } from "./arrays.ts";
import type { Role, SideFrame } from "./frames.ts";

/** Parsed JSON can take twenty times its text, and a full heap would end the process. */
export const MOST_LINE_BYTES = 64 * 2 ** 20;

const KEYS = ["id", "hypergraph", "options", "evaluate", "report", "metis", "chooseColumns", "arrays", "features"];
/** What a client must ask for, because it has to expect more than one plain line. */
const FEATURES = ["bytes", "errorDetails", "notices", "progress", "pythonNames", "stop"] as const;
/** The options that may be a frame. */
const ROLES: Role[] = ["vertexWeights", "fixed", "initial", "groups"];
/** The deepest numbers are a block's limits in several weights. */
const DEEPEST_LEVEL = 3;

export type Feature = typeof FEATURES[number];
export type Fields = Record<string, unknown>;

export interface BatchRequest extends Request {
  /** The name of the file that the input came from. */
  file: string | undefined;
  /** Whether the names of the vertices come from a file or a frame, so that the client does not know their order. */
  hasOwnIds: boolean;
  /** Whether the input is a list of edges. Its loops are no nets, so only the partition tells their blocks. */
  listsEdges: boolean;
}

type Listeners = Pick<ReadOptions, "onNotice" | "signal">;

/** Reads a file, with the further options that the request gives for it. */
type FileReader = (path: string, reading: ReadOptions) => Promise<Hypergraph>;

export function parseRequest(line: string | undefined): Fields {
  if (line === undefined) {
    const cure = "send its arrays as bytes, or name a file";
    throw new InputError(`the request is above the limit of ${MOST_LINE_BYTES / 2 ** 20} MiB: ${cure}`);
  }
  let request;
  try {
    request = JSON.parse(line);
  } catch (error) {
    throw new InputError(`the request is no JSON: ${(error as Error).message}`);
  }
  return fieldsOf(request, "the request", `{"id": 1, "hypergraph": {…}, "options": {…}}`);
}

export function featuresOf({ features = [] }: Fields): Feature[] {
  if (!Array.isArray(features)) throw new InputError(`\`features\` must be a list, such as ["notices"]`);
  refuseUnknown("feature", features, FEATURES);
  return features;
}

export async function requestOf(
  fields: Fields,
  arrays: NumberArray[],
  runner: Runner,
  listeners: Listeners,
): Promise<BatchRequest> {
  refuseUnknown("key", Object.keys(fields), KEYS);
  const source = sourceOf(fields.hypergraph, "hypergraph");
  const { target, ...others } = fieldsOf(fields.options, "`options`", `{"k": 2}`);
  const framed = ROLES.filter((role) => holdsFrame(others[role]));
  const plain = Object.fromEntries(Object.entries(others).filter(([name]) => !framed.includes(name as Role)));
  const options = decode(plain, arrays, DEEPEST_LEVEL) as RequestOptions;
  if (target !== undefined) {
    const read: FileReader = (path, reading) =>
      runner.read(path, { format: targetFormat(path), ...reading, ...listeners });
    options.target = await hypergraphOf(sourceOf(target, "target"), "target", arrays, read, listeners);
  }
  // A slip in the options should not have to wait for a large file.
  if (framed.length === 0) checkOptions(options);
  const read: FileReader = (path, reading) =>
    runner.read(path, { ...reading, ...listeners }, options, fields.evaluate === undefined);
  const input = await hypergraphOf(source, "hypergraph", arrays, read, listeners);
  const inVertexOrder = async (role: Role, value: unknown): Promise<unknown> => {
    if (!holdsFrame(value)) return decode(value, arrays, 0);
    if (Array.isArray(value)) return await Promise.all(value.map((start) => inVertexOrder(role, start)));
    return (await import("./frames.ts")).sideValues(role, value as SideFrame, arrays, input, listeners);
  };
  for (const role of framed) (options as Fields)[role] = await inVertexOrder(role, others[role]);
  return {
    input,
    hasOwnIds: source.file !== undefined || source.frame !== undefined,
    listsEdges: source.tails !== undefined,
    file: source.file === undefined ? undefined : String(source.name ?? source.file),
    options,
    evaluate: blocksInOrder(input, await inVertexOrder("blocks", fields.evaluate) as number[], listeners.onNotice),
  };
}

/** The places of the columns that a frame would be read by. */
export async function columnChoiceOf(fields: Fields, arrays: NumberArray[]): Promise<number[]> {
  refuseUnknown("key", Object.keys(fields), ["id", "chooseColumns", "arrays", "features"]);
  const source = fieldsOf(fields.chooseColumns, "`chooseColumns`", `{"frame": […]}`);
  return (await import("./frames.ts")).chosenColumns(source, arrays);
}

/** Whether the value is a frame, or several starts with one among them. */
function holdsFrame(value: unknown): boolean {
  const isFrame = (entry: unknown) => typeof entry === "object" && entry !== null && "$frame" in entry;
  return Array.isArray(value) ? value.some(isFrame) : isFrame(value);
}

/** The arguments of a call of METIS's library, which stand in place of a hypergraph and its options. */
export function metisCallOf(fields: Fields, arrays: NumberArray[]): Fields {
  refuseUnknown("key", Object.keys(fields), ["id", "metis", "arrays", "features"]);
  return decode(fieldsOf(fields.metis, "`metis`", `{"call": "PartGraphKway", "nparts": 2, …}`), arrays, 1) as Fields;
}

/** The figures of an earlier reply, of which a request wants the page. */
export function earlierReplyOf({ report }: Fields): unknown {
  return decode(report, [], Infinity);
}

function refuseUnknown(kind: string, given: unknown[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name as string));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, known) || `; expected ${known.join(", ")}`;
  throw new InputError(`unknown ${kind} ${JSON.stringify(unknown)}${hint}`);
}

function fieldsOf(value: unknown, name: string, example: string): Fields {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Fields;
  throw new InputError(`${name} must be an object, such as ${example}`);
}

function sourceOf(value: unknown, name: string): Fields {
  return fieldsOf(value, `\`${name}\``, `{"vertexCount": 3, "nets": [[0, 1], [1, 2]]} or {"file": "graph.hgr"}`);
}

async function hypergraphOf(
  source: Fields,
  name: string,
  arrays: NumberArray[],
  read: FileReader,
  listeners: Listeners,
) {
  const { file, ...fields } = source;
  if (file !== undefined && source.vertexCount === undefined) {
    if (typeof file !== "string" || typeof (fields.name ?? "") !== "string") {
      throw new InputError(`in \`${name}\`, file must be a path and name a text`);
    }
    return await read(file, fields);
  }
  if (source.frame !== undefined) return await (await import("./frames.ts")).frameInput(source, arrays, listeners);
  try {
    const decoded = decode(source, arrays, 1) as Fields;
    if (source.tails !== undefined) return await (await import("./frames.ts")).graphInput(decoded, listeners);
    return Hypergraph.from(decoded as unknown as HypergraphInput, { copy: false });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`in \`${name}\`, ${error.message}`) : error;
  }
}

/** Puts infinities and arrays in place of what stands for them, down to `depth` levels below the value. */
function decode(value: unknown, arrays: NumberArray[], depth: number): unknown {
  if (value === "Infinity") return Infinity;
  if (typeof value !== "object" || value === null) return value;
  if ("$array" in value) return takeArray(arrays, value.$array);
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((entry) => decode(entry, arrays, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, decode(entry, arrays, depth - 1)]));
}
