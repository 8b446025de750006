/** Reads two names and perhaps a weight from each row of a file. */
import { quoted } from "../../host/spelling.ts";
import { GrowingArray } from "../growing_array.ts";
import type { Reading } from "../names.ts";
import type { Scanner } from "../scanner.ts";
import {
  checkMissing,
  checkRow,
  eachRow,
  type FastPath,
  MISSING,
  presentCells,
  type Row,
  SEPARATOR_NAMES,
  splitRow,
} from "./cells.ts";
import { choosing, widthOf } from "./choose_columns.ts";
import { cellsIn } from "./columns.ts";
import type { TableStart } from "./header.ts";
import { MarkedRows } from "./marked_rows.ts";
import { NameColumn, NameTable } from "./name_table.ts";
import { PlainRow } from "./plain_row.ts";
import { WeightCells } from "./weights.ts";

const ZERO = 48;

/** The first two bytes of each word for a missing value, none of which has more than four. */
const MISSING_STARTS = new Set(Array.from(MISSING, (word) => word.charCodeAt(0) << 8 | word.charCodeAt(1)));

/** What a row must hold, for messages. */
export function rowContent({ model }: Reading): string {
  return `${model === "incidence" ? "a net, one of its vertices" : "two vertex names"} and an optional weight`;
}

export class RowReader implements FastPath {
  readonly first: NameColumn;
  readonly second: NameColumn;
  count = 0;
  /** As far as the last row that has one. A row without has NaN. */
  readonly #weights = new GrowingArray(Float64Array);
  readonly #scanner: Scanner;
  readonly #start: TableStart;
  readonly #used: number[];
  readonly #width: number;
  readonly #reading: Reading;
  readonly #plainRow: PlainRow;
  readonly #weightCells: WeightCells;
  readonly #marked: MarkedRows;
  /** The header's cell in the first column that is read. A row that has it there may be the header again. */
  readonly #title: Uint8Array | undefined;
  /** The names beside an empty cell, with their lines. */
  readonly #unpaired = new Map<string, number>();
  /** The words for a missing value that the first rows show to be no names. */
  readonly #surelyMissing = new Set<string>();

  constructor(scanner: Scanner, start: TableStart, used: number[], reading: Reading) {
    const names = new NameTable(scanner), isIncidence = reading.model === "incidence";
    this.first = new NameColumn(scanner, names);
    this.second = new NameColumn(scanner, isIncidence ? new NameTable(scanner) : names);
    this.#scanner = scanner;
    this.#start = start;
    this.#used = used;
    this.#width = Math.max(widthOf(start), ...used.map((column) => column + 1));
    this.#reading = reading;
    this.#plainRow = new PlainRow(scanner, start.separator);
    const cure = `; to leave the column out, use ${choosing(used.slice(0, 2))}`;
    this.#weightCells = new WeightCells(scanner, isIncidence ? "a net weight" : "an edge weight", cure);
    this.#marked = new MarkedRows(start, used, this.#width, reading);
    this.#title = start.skipsFirst ? new TextEncoder().encode(start.first.cells[used[0]] ?? "") : undefined;
  }

  async read(): Promise<void> {
    const scanner = this.#scanner, names = [this.first.names, this.second.names];
    await eachRow(scanner, this.#start.separator, (row) => this.#readRow(row), this);
    this.#marked.settle(scanner, names);
    for (const [name, line] of this.#unpaired) {
      if (names[1].find(name) >= 0) continue;
      const cures = "if it is a vertex without edges, write NA in that cell, and else remove the row";
      scanner.fail(`found ${quoted(name)} beside an empty cell, and in no other row: ${cures}`, line);
    }
  }

  /** The weight of each row, and NaN where it has none. There are none if no row has one. */
  weights(): Float64Array | undefined {
    if (this.#weights.length === 0) return undefined;
    while (this.#weights.length < this.count) this.#weights.push(NaN);
    const weights = this.#weights.view();
    // Attributes without a weight mean 1, as in NetworkX.
    return this.#weightCells.hasAttributes ? weights.map((weight) => Number.isNaN(weight) ? 1 : weight) : weights;
  }

  startWindow(): void {
    this.#plainRow.startWindow();
  }

  endWindow(): void {
    this.first.flush();
    this.second.flush();
  }

  takesRow(): boolean {
    if (this.#scanner.line <= this.#start.first.line) return false;
    const row = this.#plainRow, { starts, ends } = row, used = this.#used, count = row.split();
    const a = used[0], b = used[1];
    if (a >= count || b >= count || count > this.#width) return false;
    if (this.#mayBeMissing(starts[a], ends[a]) || this.#mayBeMissing(starts[b], ends[b])) return false;
    if (this.#isTitle(starts[a], ends[a])) return false;
    if (used.length > 2 && used[2] < count) {
      if (this.#mayBeMissing(starts[used[2]], ends[used[2]])) return false;
      this.#addWeight(this.#plainWeight(starts[used[2]], ends[used[2]]));
    }
    this.first.queue(starts[a], ends[a]);
    this.second.queue(starts[b], ends[b]);
    this.count++;
    this.#scanner.position = row.lineEnd;
    return true;
  }

  #mayBeMissing(start: number, end: number): boolean {
    const { bytes } = this.#scanner;
    if (end - start > 4 || (bytes[start] - ZERO) >>> 0 <= 9) return false;
    return start === end || MISSING_STARTS.has(bytes[start] << 8 | bytes[start + 1]);
  }

  #isTitle(start: number, end: number): boolean {
    const title = this.#title, { bytes } = this.#scanner;
    if (title?.length !== end - start) return false;
    for (let i = start; i < end; i++) if (bytes[i] !== title[i - start]) return false;
    return true;
  }

  /** Making a string of each weight for `Number` takes 2.7 times as long for the whole table. */
  #plainWeight(start: number, end: number): number | undefined {
    const scanner = this.#scanner, { bytes } = scanner;
    let value = 0, i = start;
    for (let digit; i < end && (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++) value = value * 10 + digit;
    return i === end && end - start < 16 ? value : this.#weightCells.read(scanner.text(start, end));
  }

  #readRow(row: Row): void {
    const { first, skipsFirst, isHeader } = this.#start;
    if (row.line !== first.line && (row.mark ? !this.#marked.isData(row) : row.line < first.line)) return;
    checkRow(this.#scanner, row);
    // Files that were joined repeat their header.
    if (skipsFirst && (isHeader ? row.cells.join("\n") === first.cells.join("\n") : row.line === first.line)) return;
    this.#checkShape(row);
    const cells = presentCells(row), [a = "", b = "", weight] = this.#used.map((column) => cells[column]);
    const isUnpaired = !(a && b) && this.#checkIncomplete(row, a, b);
    if (a && b) this.#addWeight(this.#weightCells.read(weight));
    this.first.add(isUnpaired ? "" : a);
    this.second.add(isUnpaired ? "" : b);
    this.count++;
  }

  /** Returns whether a cell is empty. The name beside it may be a remark or a total, so it makes no vertex by itself. */
  #checkIncomplete({ text, cells, line }: Row, a: string, b: string): boolean {
    const column = this.#used[a ? 1 : 0], word = cells[column], { rows, first, separator } = this.#start;
    const last = Math.max(this.#used[0], this.#used[1]), { length } = splitRow(text, separator);
    if (length <= last) this.#scanner.fail(`the row ends before column ${last + 1}: expected a name there`);
    const vertex = this.#reading.model === "incidence" ? b : a || b;
    if (!word && vertex && !this.#unpaired.has(vertex)) this.#unpaired.set(vertex, line);
    if (!word || this.#surelyMissing.has(word)) return !word;
    checkMissing(this.#scanner, word, cellsIn(rows, column), first);
    this.#surelyMissing.add(word);
    return false;
  }

  #checkShape({ cells, text }: Row): void {
    const scanner = this.#scanner, { separator } = this.#start, width = this.#width;
    const isPadded = separator !== " " && text.includes(separator);
    if ((cells.length > 1 || isPadded) && cells.length <= width) return;
    const parted = `parted by ${SEPARATOR_NAMES[separator]}`;
    if (cells.length === 1) {
      scanner.fail(`found only ${quoted(cells[0])}, expected ${rowContent(this.#reading)}, ${parted}`);
    }
    const cure = "put quotes around a name that holds the separator, and give every row the same columns";
    scanner.fail(`found ${cells.length} columns ${parted}, expected ${width}: ${cure}`);
  }

  #addWeight(weight: number | undefined): void {
    if (weight === undefined) return;
    while (this.#weights.length < this.count) this.#weights.push(NaN);
    this.#weights.push(weight);
  }
}
