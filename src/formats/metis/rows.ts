/** The lines of a METIS graph as they were written. */
import { allocating } from "../../hypergraph/hypergraph.ts";
import { CHUNK_BYTES } from "../chunks.ts";
import { GrowingArray } from "../growing_array.ts";
import { withEmptyRows } from "../net_lines.ts";
import type { Scanner } from "../scanner.ts";

/** What the first line of a METIS graph says. */
export interface Header {
  vertexCount: number;
  edgeCount: number;
  hasSizes: boolean;
  /** The number of weights that start a vertex's line. It may be 0. */
  weightCount: number;
  hasEdgeWeights: boolean;
  line: number;
}

/** An arc is one end's mention of an edge. */
export interface Adjacency {
  arcStart: Int32Array;
  heads: Int32Array;
  arcWeights?: Float64Array;
  vertexWeights?: Float64Array;
  sizes?: Float64Array;
  /** Whether it follows DIMACS10, whose code 100 announces loops and parallel edges, and whose header counts arcs. */
  isMultigraph: boolean;
  /** The line of a vertex that has one with data. */
  lineOf(vertex: number): number;
}

const MOST_RESERVED = 2 ** 24;

/** A row is a line with data. */
export class Rows {
  readonly rowStart = new GrowingArray(Int32Array);
  readonly lines = new GrowingArray(Float64Array);
  readonly heads = new GrowingArray(Int32Array);
  readonly arcWeights = new GrowingArray(Float64Array);
  readonly vertexWeights = new GrowingArray(Float64Array);
  readonly sizes = new GrowingArray(Float64Array);
  /** Per blank line, the number of rows before it. */
  readonly blanks = new GrowingArray(Int32Array);

  constructor({ vertexCount, edgeCount, hasEdgeWeights }: Header) {
    // Room from the start saves copying. Pages that no line reaches cost nothing, so the header may be false.
    // The scanner wants room for a whole window of numbers beyond the last arc.
    const arcCount = Math.min(2 * edgeCount, MOST_RESERVED) + CHUNK_BYTES;
    for (const list of [this.rowStart, this.lines]) list.reserve(Math.min(vertexCount + 1, MOST_RESERVED));
    for (const list of hasEdgeWeights ? [this.heads, this.arcWeights] : [this.heads]) list.reserve(arcCount);
    this.rowStart.push(0);
  }

  /** Reads the line of a vertex, however it is written, and says what is wrong with it. */
  readLine(scanner: Scanner, header: Header): void {
    if (this.#readPlainLine(scanner, header)) return;
    const { vertexCount, hasSizes, weightCount, hasEdgeWeights } = header;
    const weight = weightCount > 1 ? `one of ${weightCount} vertex weights` : "a vertex weight";
    if (hasSizes) this.sizes.push(scanner.weight("a vertex size"));
    for (let i = 0; i < weightCount; i++) this.vertexWeights.push(scanner.weight(weight));
    while (scanner.hasToken()) {
      this.heads.push(scanner.index("neighbour", vertexCount, "vertices"));
      if (hasEdgeWeights) this.arcWeights.push(scanner.weight("an edge weight"));
    }
  }

  /** The fast path: takes a line of short whole numbers that has no fault, and leaves any other unread. */
  #readPlainLine(scanner: Scanner, { vertexCount, hasSizes, weightCount, hasEdgeWeights }: Header): boolean {
    const { position } = scanner, first = +hasSizes + weightCount, step = hasEdgeWeights ? 2 : 1;
    const start = this.heads.length;
    if (!scanner.wholeNumbers(this.heads)) return false;
    const { data: numbers, length: end } = this.heads;
    let i = start + first;
    while (i < end && numbers[i] >= 1 && numbers[i] <= vertexCount) i += step;
    this.heads.length = start;
    if (i !== end) {
      scanner.position = position;
      return false;
    }
    if (hasSizes) this.sizes.push(numbers[start]);
    for (i = start + +hasSizes; i < start + first; i++) this.vertexWeights.push(numbers[i]);
    // The neighbours move up, over the other numbers of the line.
    for (; i < end; i += step) {
      numbers[this.heads.length++] = numbers[i] - 1;
      if (hasEdgeWeights) this.arcWeights.push(numbers[i + 1]);
    }
    return true;
  }

  endRow(line: number): void {
    this.lines.push(line);
    this.rowStart.push(this.heads.length);
  }

  addBlank(): void {
    this.blanks.push(this.lines.length);
  }
}

export async function readAdjacency(scanner: Scanner, header: Header): Promise<Adjacency> {
  const { vertexCount, edgeCount, hasSizes, weightCount, hasEdgeWeights } = header, rows = new Rows(header);
  await scanner.eachLine(() => {
    if (rows.lines.length === vertexCount) scanner.failTooMany(vertexCount, "vertices");
    rows.readLine(scanner, header);
    rows.endRow(scanner.line);
  }, () => rows.addBlank());

  // With sizes, a file has more numbers than twice its edges, so the two meanings of 100 never both fit.
  const isMultigraph = hasSizes && weightCount === 0 && !hasEdgeWeights && edgeCount > 0 &&
    rows.sizes.length + rows.heads.length === edgeCount &&
    rows.sizes.view().every((id) => Number.isInteger(id) && id >= 1 && id <= vertexCount);
  if (isMultigraph) turnSizesIntoHeads(rows);
  // Saved without its last newline, a file loses the empty line of an isolated last vertex.
  if (scanner.endsWithNewline && rows.heads.length === (isMultigraph ? 1 : 2) * edgeCount) rows.addBlank();
  const isSized = hasSizes && !isMultigraph;
  if (isSized || weightCount > 0) rows.blanks.length = 0;
  const isolated = isolatedVertices(scanner, vertexCount, rows);
  return {
    arcStart: isolated.length > 0 ? withEmptyRows(rows.rowStart.view(), isolated) : rows.rowStart.view(),
    heads: rows.heads.view(),
    arcWeights: hasEdgeWeights ? rows.arcWeights.view() : undefined,
    vertexWeights: weightCount > 0 ? rows.vertexWeights.view() : undefined,
    sizes: isSized ? rows.sizes.view() : undefined,
    isMultigraph,
    lineOf: (vertex) => rows.lines.data[vertex - isolated.filter((rowsBefore, i) => rowsBefore + i < vertex).length],
  };
}

function turnSizesIntoHeads({ rowStart, heads, sizes }: Rows): void {
  heads.reserve(sizes.length);
  heads.length += sizes.length;
  for (let row = sizes.length - 1; row >= 0; row--) {
    const start = rowStart.data[row];
    heads.data.copyWithin(start + row + 1, start, rowStart.data[row + 1]);
    heads.data[start + row] = sizes.data[row] - 1;
    rowStart.data[row + 1] += row + 1;
  }
}

/**
 * The blank lines that are vertices. Where there are more than the header's count needs, they are those of the
 * vertices that nobody has as a neighbour. If that does not fit, the file is wrong, and the first ones show where.
 */
function isolatedVertices(scanner: Scanner, vertexCount: number, rows: Rows): Int32Array {
  const heads = rows.heads.view(), blanks = rows.blanks.view(), needed = vertexCount - rows.lines.length;
  if (blanks.length < needed) scanner.failTooFew(rows.lines.length + blanks.length, vertexCount, "vertices");
  if (needed === 0 || needed === blanks.length) return blanks.subarray(0, needed);
  const isNeighbour = allocating(vertexCount, () => new Uint8Array(vertexCount));
  for (let arc = 0; arc < heads.length; arc++) isNeighbour[heads[arc]] = 1;
  const chosen = new GrowingArray(Int32Array);
  for (let vertex = 0, blank = 0; vertex < vertexCount; vertex++) {
    if (isNeighbour[vertex]) continue;
    const rowsBefore = vertex - chosen.length;
    while (blanks[blank] < rowsBefore) blank++;
    if (blanks[blank++] !== rowsBefore) return blanks.subarray(0, needed);
    chosen.push(rowsBefore);
  }
  return chosen.length === needed ? chosen.view() : blanks.subarray(0, needed);
}
