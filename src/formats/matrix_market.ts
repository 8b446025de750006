/** Matrix Market: a banner, the size, and then entries by coordinate or as a dense array by columns. */
import { option } from "../host/spelling.ts";
import { Incidences } from "./incidences.ts";
import type { Model } from "./names.ts";
import type { Parsed } from "./net_lines.ts";
import { quoted, type Scanner } from "./scanner.ts";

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

export async function parseMatrixMarket(scanner: Scanner, model?: Model): Promise<Parsed> {
  const { isDense, field, symmetry, rowCount, columnCount, entryCount, line } = await readHeader(scanner);
  const valueCount = VALUES_PER_FIELD[field] ?? 0, isMirrored = symmetry !== "general";
  const asksForGraph = model === "graph" || model === "volume", byRow = model !== "column-net";
  if (asksForGraph && rowCount !== columnCount) {
    const cure = `a graph needs a square one; use ${option("model", "row-net")} or ${option("model", "column-net")}`;
    scanner.fail(`the matrix is ${rowCount} by ${columnCount}, but ${cure}`, line);
  }
  const firstRowOf = (column: number) => !isMirrored ? 0 : symmetry === "skew-symmetric" ? column + 1 : column;
  const entry = `an entry of a ${field} matrix`, value = `the value of ${entry}`;
  const incidences = new Incidences();
  let entries = 0, diagonalEntries = 0, hasValues = false, column = 0, row = firstRowOf(0);
  const readEntry = () => {
    if (entries++ === entryCount) scanner.failTooMany(entryCount, "entries");
    if (!isDense) {
      row = scanner.index("row", rowCount, "rows");
      column = scanner.index("column", columnCount, "columns");
    }
    // A zero that is listed by coordinate is stored, and so is part of the structure.
    let isStored = !isDense;
    for (let i = 0; i < valueCount; i++) {
      const number = readValue(scanner, value);
      isStored ||= number !== 0;
      hasValues ||= number !== 0 && number !== 1 && row !== column;
    }
    if (isStored) {
      const net = byRow ? row : column, vertex = byRow ? column : row;
      incidences.add(net, vertex);
      if (row === column) diagonalEntries++;
      else if (isMirrored && !asksForGraph) incidences.add(vertex, net);
    }
    if (isDense && ++row === rowCount) row = firstRowOf(++column);
  };
  await scanner.eachLine(() => {
    do readEntry(); while (isDense && scanner.hasToken());
    scanner.expectLineEnd(entry);
  });
  if (entries < entryCount) scanner.failTooFew(entries, entryCount, "entries");
  // A row without its diagonal entry joins a vertex's neighbours but not the vertex, so as nets the rows would let
  // every edge be cut for nothing. A graph may have a few loops.
  const lacksDiagonal = diagonalEntries === 0 || (isMirrored && 10 * diagonalEntries < rowCount);
  const isAdjacencyMatrix = model === undefined && rowCount === columnCount && lacksDiagonal &&
    incidences.nets.length > diagonalEntries;
  const isGraph = asksForGraph || isAdjacencyMatrix;
  if (isAdjacencyMatrix) {
    const found = `the matrix is square with ${diagonalEntries > 0 ? "a nearly" : "an"} empty diagonal`;
    scanner.notice(`${found}, so it is read as a graph; ${option("model", "row-net")} makes its rows the nets`);
  }
  const listed = Math.max(entries, (isGraph ? 2 : 1) * incidences.nets.length);
  scanner.checkPromise(rowCount, "rows", listed, line);
  scanner.checkPromise(columnCount, "columns", listed, line);
  if (isGraph) {
    if (hasValues && model !== "volume") scanner.notice("the values of the matrix are ignored: every edge weighs 1");
    const { mergeArcs, volumeModel } = await import("./graph.ts");
    const { graph } = await mergeArcs(scanner, rowCount, incidences.nets.view(), incidences.vertices.view());
    const unweighted = { ...graph, netWeights: undefined };
    return model === "volume" ? volumeModel(scanner, unweighted) : unweighted;
  }
  return incidences.toArrays(scanner, byRow ? rowCount : columnCount, byRow ? columnCount : rowCount);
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
