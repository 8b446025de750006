/** Matrix Market: a banner, the size, and then entries by coordinate or as a dense array by columns. */
import { option, quoted } from "../host/spelling.ts";
import { MAX_WEIGHT } from "../hypergraph/hypergraph.ts";
import { GrowingArray } from "./growing_array.ts";
import { Incidences, netsOfPairs } from "./incidences.ts";
import type { Model } from "./names.ts";
import type { Parsed } from "./net_lines.ts";
import type { Scanner } from "./scanner.ts";

const BANNER = 'the banner "%%MatrixMarket matrix coordinate real general", or one like it';
const VALUES_PER_FIELD: Record<string, number> = { real: 1, double: 1, integer: 1, "unsigned-integer": 1, complex: 2 };

/** What C and Fortran print beside decimals. */
const FORTRAN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(d[+-]?|[+-])\d+$/i, NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;

interface Header {
  isDense: boolean;
  field: string;
  symmetry: string;
  rowCount: number;
  columnCount: number;
  entryCount: number;
  line: number;
}

/** What a matrix stores, with both triangles of a symmetric one. Its rows are the nets of `incidences`. */
class Entries {
  readonly incidences = new Incidences();
  /** Per entry, as long as the matrix may be read as a graph. NaN stands for a complex value. */
  readonly values = new GrowingArray(Float64Array);
  diagonalCount = 0;
  /** The first line off the diagonal whose value cannot be a weight. */
  unfitLine: number | undefined;

  constructor(readonly header: Header, readonly model?: Model) {}

  /**
   * A row without its diagonal entry joins a vertex's neighbours but not the vertex, so as nets the rows would let
   * every edge be cut for nothing. A graph may have a few loops.
   */
  get mayBeGraph(): boolean {
    const { model, diagonalCount, header: { rowCount, columnCount, symmetry } } = this;
    if (model !== undefined) return model !== "row-net" && model !== "column-net";
    return rowCount === columnCount && (symmetry === "general" ? diagonalCount === 0 : 10 * diagonalCount < rowCount);
  }

  add(row: number, column: number, value: number, line: number): void {
    const { symmetry } = this.header, isMirrored = symmetry !== "general" && row !== column;
    this.incidences.add(row, column);
    if (isMirrored) this.incidences.add(column, row);
    if (row === column) this.diagonalCount++;
    if (!this.mayBeGraph) return;
    const isFit = value >= 0 && value <= MAX_WEIGHT && (symmetry !== "skew-symmetric" || value === 0);
    if (!isFit && row !== column) this.unfitLine ??= line;
    this.values.push(value);
    if (isMirrored) this.values.push(value);
  }
}

export async function parseMatrixMarket(scanner: Scanner, model?: Model): Promise<Parsed> {
  const header = await readHeader(scanner), { rowCount, columnCount, line } = header;
  const entries = new Entries(header, model), { incidences } = entries;
  if (entries.mayBeGraph && rowCount !== columnCount) {
    const cure = `a graph needs a square one; use ${option("model", "row-net")} or ${option("model", "column-net")}`;
    scanner.fail(`the matrix is ${rowCount} by ${columnCount}, but ${cure}`, line);
  }
  await readEntries(scanner, entries);
  const isGraph = entries.mayBeGraph && (model !== undefined || incidences.nets.length > entries.diagonalCount);
  const listed = Math.max(header.entryCount, (isGraph ? 2 : 1) * incidences.nets.length);
  scanner.checkPromise(rowCount, "rows", listed, line);
  scanner.checkPromise(columnCount, "columns", listed, line);
  if (isGraph) return await graphOf(scanner, entries);
  if (model !== "column-net") return incidences.toArrays(rowCount, columnCount);
  return { vertexCount: rowCount, ...netsOfPairs(incidences.vertices.view(), incidences.nets.view(), columnCount) };
}

async function readEntries(scanner: Scanner, entries: Entries): Promise<void> {
  const { isDense, field, symmetry, rowCount, columnCount, entryCount } = entries.header;
  const firstRowOf = (column: number) =>
    symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? column + 1 : column;
  const entry = `an entry of a ${field} matrix`,
    what = `the value of ${entry}`,
    valueCount = VALUES_PER_FIELD[field] ?? 0;
  let count = 0, column = 0, row = firstRowOf(0);
  const readEntry = () => {
    if (count++ === entryCount) scanner.failTooMany(entryCount, "entries");
    if (!isDense) {
      row = scanner.index("row", rowCount, "rows");
      column = scanner.index("column", columnCount, "columns");
    }
    let value = valueCount > 0 ? readValue(scanner, what) : 1;
    if (valueCount > 1 && readValue(scanner, what) !== 0) value = NaN;
    // A zero that is listed by coordinate is stored, and so is part of the structure.
    if (!isDense || value !== 0) entries.add(row, column, value, scanner.line);
    if (isDense && ++row === rowCount) row = firstRowOf(++column);
  };
  await scanner.eachLine(() => {
    do readEntry(); while (isDense && scanner.hasToken());
    scanner.expectLineEnd(entry);
  });
  if (count < entryCount) scanner.failTooFew(count, entryCount, "entries");
}

/** The values are the weights of the arcs, and a zero is no arc. Under the model `plain` every stored pair weighs 1. */
async function graphOf(scanner: Scanner, entries: Entries): Promise<Parsed> {
  const { header, model, incidences, diagonalCount, unfitLine } = entries;
  const isWeighted = model === undefined || model === "graph";
  const asNets = `${option("model", "row-net")} makes its rows the nets`;
  if (isWeighted && unfitLine) {
    const found = "as a graph, the matrix has an edge whose value is negative, complex or not finite";
    scanner.fail(`${found}: ${option("model", "plain")} gives every edge the weight 1, and ${asNets}`, unfitLine);
  }
  if (model === undefined) {
    const found = `the matrix is square with ${diagonalCount > 0 ? "a nearly" : "an"} empty diagonal`;
    scanner.notice(`${found}, so it is read as a graph; ${asNets}`);
  }
  const tails = incidences.nets.view(), heads = incidences.vertices.view(), values = entries.values.view();
  // Loops are dropped.
  for (let arc = 0; arc < values.length && model !== "plain"; arc++) if (values[arc] === 0) heads[arc] = tails[arc];
  const hasWeights = isWeighted && values.some((value, arc) => value !== 1 && heads[arc] !== tails[arc]);
  const { mergeArcs, volumeModel } = await import("./graph.ts");
  const { graph } = await mergeArcs(scanner, header.rowCount, tails, heads, hasWeights ? values : undefined);
  if (isWeighted) return graph;
  const unweighted = { ...graph, netWeights: undefined };
  return model === "volume" ? volumeModel(scanner, unweighted) : unweighted;
}

function readValue(scanner: Scanner, what: string): number {
  const value = scanner.number(what);
  if (!Number.isNaN(value)) return value;
  const token = scanner.lastToken();
  if (!FORTRAN_NUMBER.test(token) && !NOT_FINITE.test(token)) scanner.failAtToken(`${what}, a number`);
  return parseFloat(token);
}

async function readHeader(scanner: Scanner): Promise<Header> {
  await seekBanner(scanner);
  const oneOf = (what: string, choices: string[]) => {
    const word = scanner.word().toLowerCase();
    if (!choices.includes(word)) scanner.failAtToken(`the banner's ${what}: ${choices.join(", ")}`);
    return word;
  };
  oneOf("object", ["matrix"]);
  const isDense = oneOf("format", ["coordinate", "array"]) === "array";
  const field = oneOf("field", [...Object.keys(VALUES_PER_FIELD), ...isDense ? [] : ["pattern"]]);
  const symmetry = oneOf("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"]);
  scanner.nextLine();

  const size = isDense ? 'the size "rows columns"' : 'the size "rows columns entries"';
  await scanner.seekHeader(size);
  const { line } = scanner, rowCount = scanner.count("rows"), columnCount = scanner.count("columns");
  if (symmetry !== "general" && rowCount !== columnCount) {
    scanner.fail(`the size is ${rowCount} by ${columnCount}, but a ${symmetry} matrix is square: call it general`);
  }
  const triangle = rowCount * (rowCount + (symmetry === "skew-symmetric" ? -1 : 1)) / 2;
  const entryCount = !isDense ? scanner.count("entries") : symmetry === "general" ? rowCount * columnCount : triangle;
  scanner.expectLineEnd(size);
  scanner.nextLine();
  return { isDense, field, symmetry, rowCount, columnCount, entryCount, line };
}

/** Moves past "%%MatrixMarket". Some collections write one % only, or put comments above it. */
async function seekBanner(scanner: Scanner): Promise<void> {
  while (await scanner.hasLine()) {
    for (; scanner.position < scanner.end; scanner.nextLine()) {
      if (scanner.hasToken()) scanner.fail(`found ${quoted(scanner.word())}, expected ${BANNER}`);
      while (scanner.bytes[scanner.position] === "%".charCodeAt(0)) scanner.position++;
      const word = scanner.word().toLowerCase();
      if (word === "matrixmarket") return;
      if (word.startsWith("matrixmarket")) scanner.failAtToken(BANNER);
    }
  }
  scanner.failAtEnd(`the file is empty: expected ${BANNER}`);
}
