/** Data frames and lists of edges in a request. Their columns arrive as arrays, and are read as a table's would be. */
import type { ReadOptions } from "../../formats/read.ts";
import type { Column } from "../../formats/tables/columns.ts";
import { chooseFrameColumns, readArcs, readFrame, readSideFrame } from "../../formats/tables/frame.ts";
import { InputError, OptionError } from "../../host/errors.ts";
import { option } from "../../host/spelling.ts";
import { Hypergraph, type HypergraphInput, MAX_COUNT, MAX_WEIGHT } from "../../hypergraph/hypergraph.ts";
import { type NumberArray, takeArray } from "./arrays.ts";

type Fields = Record<string, unknown>;
type Listeners = Pick<ReadOptions, "onNotice" | "signal">;
type FrameOptions = Parameters<typeof readFrame>[1];

/** What stands for a frame in an option that has a value for each vertex. */
export interface SideFrame {
  $frame: unknown;
  /** A column with the vertices' names, if only the client knows them. */
  vertexIds?: unknown;
  byPosition?: boolean;
}

export type Role = "vertexWeights" | "fixed" | "initial" | "blocks" | "groups";

/** The columns that `frameInput` would read, from 0. */
export function chosenColumns(source: Fields, arrays: NumberArray[]): number[] {
  return chooseFrameColumns(columnsOf(source.frame, arrays), readingOf(source));
}

export async function frameInput(source: Fields, arrays: NumberArray[], listeners: Listeners): Promise<Hypergraph> {
  return await readFrame(columnsOf(source.frame, arrays), { ...readingOf(source), ...listeners });
}

/** A graph from the two ends of each edge. Its arrays have been put in their places. */
export async function graphInput(source: Fields, { signal }: Listeners): Promise<Hypergraph> {
  const { tails, heads, weights, model = "graph", ...vertices } = source;
  if (model !== "graph" && model !== "volume") throw new InputError(`model must be "graph" or "volume"`);
  const vertexCount = vertices.vertexCount as number;
  if (!Number.isInteger(vertexCount) || vertexCount < 0 || vertexCount > MAX_COUNT) {
    throw new InputError(`vertexCount must be a whole number from 0 to ${MAX_COUNT}`);
  }
  const arcs = {
    vertexCount,
    tails: indexes(tails, "tails", 0, vertexCount),
    heads: indexes(heads, "heads", 0, vertexCount),
    weights: weights === undefined ? undefined : edgeWeights(weights),
  };
  if (arcs.heads.length !== arcs.tails.length || (arcs.weights ?? arcs.tails).length !== arcs.tails.length) {
    throw new InputError("tails, heads and weights must be equally long");
  }
  const graph = await readArcs(arcs, { model, signal });
  if (Object.keys(vertices).length === 1) return graph;
  const { netStart, pins, netWeights } = graph;
  return Hypergraph.from({ ...vertices, vertexCount, netStart, pins, netWeights } as HypergraphInput, { copy: false });
}

/** The option's values in vertex order. */
export function sideValues(
  role: Role,
  { $frame, vertexIds, byPosition }: SideFrame,
  arrays: NumberArray[],
  input: Hypergraph,
  { onNotice }: Listeners,
): unknown {
  const ids = vertexIds === undefined ? input.vertexIds : cellsOf(columnOf(vertexIds, arrays));
  if (ids && ids.length !== input.vertexCount) throw new InputError("vertexIds must have a name for each vertex");
  const columns = columnsOf($frame, arrays);
  const side = { vertexCount: input.vertexCount, vertexIds: ids, byPosition, name: option(role), onNotice };
  try {
    return readSideFrame(role as "fixed", columns, side);
  } catch (error) {
    throw error instanceof InputError ? new OptionError(error.message, role) : error;
  }
}

function readingOf({ frame: _frame, model, columns, ...others }: Fields): FrameOptions {
  const [unknown] = Object.keys(others);
  if (unknown) throw new InputError(`unknown key ${JSON.stringify(unknown)}: a frame takes model and columns`);
  return { model, columns } as FrameOptions;
}

function columnsOf(value: unknown, arrays: NumberArray[]): Column[] {
  if (!Array.isArray(value)) throw new InputError("a frame must be a list of columns");
  return value.map((column) => columnOf(column, arrays));
}

function columnOf(value: unknown, arrays: NumberArray[]): Column {
  const { title, kind, values, codes, names } = (value ?? {}) as Fields;
  if (title !== undefined && typeof title !== "string") throw new InputError("a column's title must be a text");
  const take = (place: unknown) => Array.isArray(place) ? place : takeArray(arrays, (place as Fields)?.$array);
  const titled = title === undefined ? {} : { title };
  if (kind === "other") return { ...titled, kind };
  if (kind === "number") {
    const numbers = take(values);
    const isTyped = numbers instanceof Int32Array || numbers instanceof Float64Array;
    return { ...titled, kind, values: isTyped ? numbers : Float64Array.from(numbers, (entry) => entry ?? NaN) };
  }
  if (kind !== "text") throw new InputError(`a column's kind must be "number", "text" or "other"`);
  const texts = textsOf(take(names));
  return { ...titled, kind, names: texts, codes: indexes(take(codes), "codes", -1, texts.length) };
}

function textsOf(names: unknown): string[] {
  try {
    // A decoder takes no shared memory.
    const texts = names instanceof Uint8Array ? JSON.parse(new TextDecoder().decode(names.slice())) : names;
    if (Array.isArray(texts) && texts.every((text) => typeof text === "string")) return texts;
  } catch (error) {
    throw new InputError(`a column's names cannot be read: ${(error as Error).message}`);
  }
  throw new InputError("a column's names must be a list of texts");
}

function cellsOf(column: Column): (string | number)[] {
  if (column.kind === "other") throw new InputError("vertexIds must be numbers or texts");
  return column.kind === "number" ? Array.from(column.values) : Array.from(column.codes, (code) => column.names[code]);
}

function listOf(value: unknown, name: string): ArrayLike<number> {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return value as ArrayLike<number>;
  throw new InputError(`${name} must be a list of numbers`);
}

/** Whole numbers from `least` up to, but without, `end`. */
function indexes(value: unknown, name: string, least: number, end: number): Int32Array {
  const list = listOf(value, name);
  for (let i = 0; i < list.length; i++) {
    if (Number.isInteger(list[i]) && list[i] >= least && list[i] < end) continue;
    throw new InputError(`${name}[${i}] is ${list[i]}: expected a whole number from ${least} to ${end - 1}`);
  }
  return list instanceof Int32Array ? list : Int32Array.from(list);
}

/** They are checked before they add up, since a sum could hide a negative one. */
function edgeWeights(value: unknown): Float64Array {
  const list = listOf(value, "weights");
  for (let i = 0; i < list.length; i++) {
    if (typeof list[i] === "number" && list[i] >= 0 && list[i] <= MAX_WEIGHT) continue;
    throw new InputError(`edge ${i} weighs ${list[i]}: expected a number from 0 to ${MAX_WEIGHT}`);
  }
  return list instanceof Float64Array ? list : Float64Array.from(list);
}
