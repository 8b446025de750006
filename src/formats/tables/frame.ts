/** Reads the columns of a data frame by the rules of tables. */
import { InputError, OptionError } from "../../host/errors.ts";
import { option, quoted } from "../../host/spelling.ts";
import { Hypergraph } from "../../hypergraph/hypergraph.ts";
import type { Role, SideOptions } from "../id_matcher.ts";
import type { Id } from "../ids.ts";
import { FORMAT_TRAITS, type Reading } from "../names.ts";
import { hypergraphOf } from "../parse.ts";
import { Scanner, type ScanOptions } from "../scanner.ts";
import { chooseColumns, columnName } from "./choose_columns.ts";
import { type Column, SAMPLE_ROWS } from "./columns.ts";
import { indexNames } from "./frame_names.ts";
import { type Arcs, graphOfArcs, hypergraphOfPairs, type Pairs } from "./pairs.ts";
import { SideTable } from "./side_table.ts";
import { WeightCells } from "./weights.ts";

export type FrameOptions = ScanOptions & Pick<Reading, "model" | "columns">;

/** A frame has no text to scan and no lines to blame, but its readers report and yield as those of files do. */
class FrameScanner extends Scanner {
  constructor(options: ScanOptions) {
    super(new Uint8Array(0), { ...options, name: options.name ?? "the frame" });
  }

  override fail(cause: string): never {
    throw new InputError(cause, this.name);
  }
}

const lengthOf = (column: Column): number =>
  column.kind === "text" ? column.codes.length : column.kind === "number" ? column.values.length : 0;

/** A missing cell is empty. */
function cellOf(column: Column, row: number): Id {
  if (column.kind === "text") return column.names[column.codes[row]] ?? "";
  return column.kind === "number" && row < column.values.length && !Number.isNaN(column.values[row])
    ? column.values[row]
    : "";
}

function titlesOf(columns: Column[]): string[] {
  return columns.some(({ title }) => title !== undefined) ? columns.map(({ title }) => title ?? "") : [];
}

/** The two columns of names, and then that of the weights if there is one, from 0. It needs only the first rows. */
export function chooseFrameColumns(columns: Column[], options: FrameOptions = {}): number[] {
  checkModel(options, FORMAT_TRAITS.edges.models);
  const scanner: Scanner = new FrameScanner(options), titles = titlesOf(columns);
  if (columns.length < 2) scanner.fail("expected two columns of names, and perhaps one of weights");
  const length = Math.min(SAMPLE_ROWS, Math.max(...columns.map(lengthOf)));
  const rows = Array.from({ length }, (_, row) => columns.map((column) => String(cellOf(column, row))));
  const used = chooseColumns({ titles, rows }, options, (cause) => scanner.fail(cause));
  for (const column of used) {
    if (column >= columns.length) scanner.fail(`there is no column ${column + 1}`);
    if (columns[column].kind !== "other") continue;
    const cure = `choose others with ${option("columns")}`;
    scanner.fail(`the column ${columnName(titles, column)} holds neither text nor numbers: ${cure}`);
  }
  return used;
}

/** Columns that are not chosen need only their first rows. The arrays of the others may be overwritten. */
export async function readFrame(
  columns: Column[],
  options: FrameOptions = {},
): Promise<Hypergraph> {
  const scanner = new FrameScanner(options), used = chooseFrameColumns(columns, options);
  const [first, second, third] = used.map((column) => columns[column]);
  if (used.some((column) => lengthOf(columns[column]) !== lengthOf(first))) {
    scanner.fail("the columns differ in length");
  }
  const sides = options.model === "incidence" ? [[first], [second]] : [[first, second]], indexed = [];
  for (const side of sides) indexed.push(await indexNames(scanner, side));
  const pairs: Pairs = {
    columns: indexed.flatMap(({ indexes }) => indexes),
    names: [indexed[0].names, indexed.at(-1)!.names],
    weights: third && weightsIn(scanner, third),
    titles: titlesOf(columns),
    used,
  };
  return await hypergraphOf(scanner, await hypergraphOfPairs(scanner, pairs, options));
}

/** The graph of edges whose ends count from 0. */
export async function readArcs(arcs: Arcs & { vertexIds?: Id[] }, options: FrameOptions = {}): Promise<Hypergraph> {
  checkModel(options, ["graph", "volume"]);
  const scanner = new FrameScanner({ name: "the edges", ...options }), { vertexCount, tails, heads, weights } = arcs;
  if (heads.length !== tails.length || (weights && weights.length !== tails.length)) {
    scanner.fail("the ends and the weights differ in number");
  }
  const isStray = (end: number) => end < 0 || end >= vertexCount, stray = tails.find(isStray) ?? heads.find(isStray);
  if (stray !== undefined) scanner.fail(`the end ${stray} is out of range: expected 0 to ${vertexCount - 1}`);
  for (const weight of weights ?? []) checkWeight(scanner, weight);
  return new Hypergraph({ ...await graphOfArcs(scanner, arcs, options), vertexIds: arcs.vertexIds });
}

/** The weights, blocks or groups in a frame. Vertices without names count from 0. */
export function readSideFrame(role: "vertexWeights", columns: Column[], options: SideOptions): Float64Array;
export function readSideFrame(role: "groups", columns: Column[], options: SideOptions): number[][];
export function readSideFrame(
  role: "fixed" | "initial" | "blocks",
  columns: Column[],
  options: SideOptions & { k?: number },
): Int32Array;
export function readSideFrame(role: Role, columns: Column[], options: SideOptions & { k?: number }) {
  const scanner = new FrameScanner(options), rowCount = Math.max(0, ...columns.map(lengthOf));
  if (columns.length === 0) scanner.fail("it has no columns");
  const cell = (row: number, column: number) => cellOf(columns[column], row);
  const cells = { titles: titlesOf(columns), columnCount: columns.length, rowCount, cell, hasTypes: true };
  const table = new SideTable(scanner, cells, options, 0);
  if (role === "vertexWeights") return table.weights();
  return role === "groups" ? table.groups() : table.blocks(role, options.k ?? 2 ** 31);
}

function checkModel({ model }: Reading, models: string[]): void {
  if (model === undefined || models.includes(model)) return;
  const found = `${option("model")} is ${quoted(String(model))}`;
  throw new OptionError(`${found}, but pairs of names take one of ${models.join(", ")}`, "model");
}

function checkWeight(scanner: Scanner, weight: number): void {
  if (!(weight >= 0 && weight <= Number.MAX_SAFE_INTEGER)) scanner.checkedWeight(weight, "a weight", String(weight));
}

function weightsIn(scanner: Scanner, column: Column): Float64Array | undefined {
  if (column.kind === "text") {
    const cells = new WeightCells(scanner, "a weight"), known: (number | undefined)[] = [];
    return Float64Array.from(
      column.codes,
      (code) => code < 0 ? NaN : known[code] ??= cells.read(column.names[code]) ?? NaN,
    );
  }
  if (column.kind !== "number" || column.values.every(Number.isNaN)) return undefined;
  const weights = column.values instanceof Float64Array ? column.values : new Float64Array(column.values);
  for (let row = 0; row < weights.length; row++) if (!Number.isNaN(weights[row])) checkWeight(scanner, weights[row]);
  return weights;
}
