/** Tables that give the vertices their weights, blocks or groups, whether they are files or data frames. */
import { counted, quoted } from "../../host/spelling.ts";
import { MAX_WEIGHT, MAX_WEIGHT_COUNT, sharedBytes } from "../../hypergraph/hypergraph.ts";
import { blockRange, checkByPosition, IdMatcher, type Role, shownId, type SideOptions } from "../id_matcher.ts";
import { type Id, wholeNumber } from "../ids.ts";
import type { Scanner } from "../scanner.ts";
import { columnName } from "./choose_columns.ts";
import { areUnixTimes, contentOf, countsUp, SAMPLE_ROWS } from "./columns.ts";
import { plainSpelling } from "./numbering.ts";
import { isIdTitle, isIndexTitle, isNoWeightTitle, isWeightTitle, titleIndex } from "./titles.ts";
import { WeightCells } from "./weights.ts";

/** So many distinct numbers that nearly all name vertices are more likely faulty ids, such as 0-based ones, than weights. */
const FEWEST_TELLING_IDS = 5, LEAST_TELLING_SHARE = 0.9;

export interface SideCells {
  /** Empty if there is no header. */
  titles: string[];
  columnCount: number;
  rowCount: number;
  /** A missing cell is empty. */
  cell(row: number, column: number): Id;
  /** Whether the number 1 and the text "1" are different cells. */
  hasTypes?: boolean;
  /** The line of a row, in a file. It may be slow, so it is asked only about a fault. */
  lineOf?(row: number): number;
}

export class SideTable {
  readonly #scanner: Scanner;
  readonly #cells: SideCells;
  readonly #options: SideOptions;
  readonly #matcher: IdMatcher;
  /** Per column, its first cells that are not missing. */
  readonly #samples: string[][];
  /** The row that a fault is blamed on. */
  #row: number | undefined;

  /** Vertices without names count from `firstNumber`. */
  constructor(scanner: Scanner, cells: SideCells, options: SideOptions, firstNumber: 0 | 1) {
    this.#scanner = scanner;
    this.#cells = cells;
    this.#options = options;
    this.#matcher = new IdMatcher(options, firstNumber);
    const length = Math.min(cells.rowCount, SAMPLE_ROWS);
    this.#samples = Array.from(
      { length: cells.columnCount },
      (_, column) => Array.from({ length }, (_, row) => String(cells.cell(row, column))).filter(Boolean),
    );
  }

  /** The block of each vertex, or -1. */
  blocks(role: Role, k: number): Int32Array {
    const { cell } = this.#cells, blocks = new Int32Array(sharedBytes(4 * this.#options.vertexCount)).fill(-1);
    const idColumn = this.#idColumn(role), column = this.#valueColumn(idColumn, "block");
    const least = role === "blocks" ? 0 : -1;
    this.#eachRow(role, idColumn, (row, vertex, id, isRepeat) => {
      const text = String(cell(row, column)), block = text === "" ? -1 : Number(wholeNumber(text));
      if (!(block >= least && block < k)) {
        this.fail(`found ${quoted(text)} as the block of ${shownId(id)}: ${blockRange(k, role)}`);
      }
      if (isRepeat && blocks[vertex] !== block) {
        this.fail(`${shownId(id)} is in the blocks ${blocks[vertex]} and ${block}`);
      }
      blocks[vertex] = block;
    });
    return blocks;
  }

  /** The vertices that share each label. */
  groups(): number[][] {
    const idColumn = this.#idColumn("groups"), column = this.#valueColumn(idColumn, "group");
    const groups = new Map<string, Set<number>>();
    this.#eachRow("groups", idColumn, (row, vertex) => {
      const text = String(this.#cells.cell(row, column)), label = text.replace(/^(-?\d+)\.0+$/, "$1").normalize();
      if (label !== "") groups.set(label, (groups.get(label) ?? new Set<number>()).add(vertex));
    });
    if (groups.has("-1")) {
      this.#scanner.failAtEnd("the label -1 may be a group or stand for none: rename it, or leave those cells empty");
    }
    const twins = new Map<string, string>();
    for (const label of groups.keys()) {
      const twin = twins.get(plainSpelling(label));
      if (twin === undefined) twins.set(plainSpelling(label), label);
      else {this.#scanner.failAtEnd(
          `${quoted(twin)} and ${quoted(label)} may be one group or two: spell them alike or apart`,
        );}
    }
    return Array.from(groups.values(), (group) => [...group]);
  }

  /** The same number of weights for each vertex, vertex by vertex. */
  weights(): Float64Array {
    const what = "a vertex weight", numbers = new WeightCells(this, what);
    const idColumn = this.#idColumn("vertexWeights"), columns = this.#weightColumns(idColumn), count = columns.length;
    const weights = new Float64Array(count * this.#options.vertexCount);
    this.#eachRow("vertexWeights", idColumn, (row, vertex, id, isRepeat) => {
      if (isRepeat) this.fail(`${shownId(id)} has weights in two rows`);
      columns.forEach((column, at) => {
        const cell = this.#cells.cell(row, column);
        if (cell === "") this.fail(`${shownId(id)} has no weight in the column ${this.#name(column)}`);
        weights[vertex * count + at] = typeof cell === "number"
          ? this.checkedWeight(cell, what, String(cell))
          : numbers.number(cell);
      });
    });
    return weights;
  }

  fail(cause: string): never {
    if (this.#row === undefined) this.#scanner.failAtEnd(cause);
    return this.#scanner.fail(cause, this.#cells.lineOf?.(this.#row));
  }

  notice(text: string): void {
    this.#scanner.notice(text);
  }

  checkedWeight(value: number, what: string, text?: string): number {
    // The scanner words the fault, and blames its own line.
    if (!(value >= 0 && value <= MAX_WEIGHT)) this.#scanner.line = this.#cells.lineOf?.(this.#row!) ?? 0;
    return this.#scanner.checkedWeight(value, what, text);
  }

  #name(column: number): string {
    return columnName(this.#cells.titles, column);
  }

  /** Calls `onRow` for each row that stands for a vertex. */
  #eachRow(
    role: Role,
    idColumn: number | undefined,
    onRow: (row: number, vertex: number, id: Id, isRepeat: boolean) => void,
  ): void {
    const matcher = this.#matcher, { rowCount, cell } = this.#cells;
    if (idColumn === undefined) this.#checkPositions();
    let unknownRow: number | undefined;
    for (let row = 0; row < rowCount; row++) {
      this.#row = row;
      if (idColumn === undefined) {
        onRow(row, row, matcher.idOf(row), false);
        continue;
      }
      const id = cell(row, idColumn);
      if (typeof id === "string" && !this.#cells.hasTypes && matcher.isAmbiguous(id)) {
        this.fail(`the input has both ${id} and ${quoted(id)} as ids, which a table cannot tell apart`);
      }
      let isRepeat = false;
      const vertex = matcher.match(id, () => isRepeat = true);
      if (vertex >= 0) onRow(row, vertex, id, isRepeat);
      else unknownRow ??= row;
    }
    this.#row = unknownRow;
    if (idColumn === undefined) return;
    const fault = matcher.fault(role), ignored = matcher.unknownIds();
    if (fault) this.fail(fault);
    if (ignored) this.notice(`${ignored}: ignored`);
  }

  #checkPositions(): void {
    const { rowCount, titles } = this.#cells, { vertexCount } = this.#options;
    if (rowCount !== vertexCount) {
      const header = titles.length === 0 ? "" : ` under the header ${quoted(titles.join())}`;
      const need = `the hypergraph has ${counted(vertexCount, "vertex", "vertices")}, and without ids each needs one`;
      this.#scanner.failAtEnd(`found ${counted(rowCount, "row")}${header}, but ${need}`);
    }
    checkByPosition(this.#scanner, this.#options);
  }

  /** The column that names most vertices, among those that may hold ids. There is none if the rows go by position. */
  #idColumn(role: Role): number | undefined {
    const { titles, columnCount, rowCount, cell } = this.#cells, { vertexCount } = this.#options;
    if (columnCount === 1) return undefined;
    const columns = [...this.#samples.keys()], isIndex = (column: number) => isIndexTitle(titles[column] ?? "-");
    const isValue = (column: number) => /^(block|group)$/i.test(titles[column] ?? "");
    const isLikely = (column: number) =>
      !isValue(column) && (isIdTitle(titles[column] ?? "") || contentOf(this.#samples[column]) === "text");
    // Of two columns, the second holds the values, whatever they look like.
    const likely = columnCount === 2 && role !== "vertexWeights"
      ? [+isValue(0)].filter((column) => !isIndex(column))
      : columns.filter((column) => !isIndex(column) && isLikely(column));
    const knownIn = (column: number) => {
      const isKnown = new Uint8Array(vertexCount);
      for (let row = 0; row < rowCount; row++) isKnown[this.#matcher.find(cell(row, column))] = 1;
      return isKnown.reduce((count, bit) => count + bit, 0);
    };
    if (likely.length === 1 && !columns.some(isIndex)) return likely[0];
    const known = likely.map(knownIn),
      most = Math.max(0, ...known),
      best = likely.filter((_, at) => known[at] === most);
    const rival = best.find((column) => this.#samples[column].join() !== this.#samples[best[0]].join());
    if (most > 0 && rival !== undefined && !isValue(columnCount - 1)) {
      const both = `the columns ${this.#name(best[0])} and ${this.#name(rival)}`;
      this.#scanner.failAtEnd(`${both} both name vertices: leave out the one that does not hold the ids`);
    }
    if (most > 0) return best.find((column) => titles[column]?.toLowerCase() === "id") ?? best[0];

    const countsRows = (column: number) => isIndex(column) && countsUp(this.#samples[column]);
    // An index that only counts the rows yields to the next column.
    const plain = columns.filter((column) => !isValue(column)).slice(0, isIndex(0) && columnCount > 2 ? 2 : 1);
    const complete = plain.findLast((column) => knownIn(column) === vertexCount);
    if (complete !== undefined) return complete;
    if (likely.length > 0 && !(role === "vertexWeights" && this.#options.byPosition)) return likely[0];
    const column = countsRows(plain[0]) ? plain[1] : plain[0];
    if (column === undefined) return rowCount === vertexCount ? undefined : plain[0];
    if (role !== "vertexWeights" || isIndex(column) || rowCount !== vertexCount) return column;
    return knownIn(column) >= Math.max(FEWEST_TELLING_IDS, LEAST_TELLING_SHARE * vertexCount) ? column : undefined;
  }

  /** The columns that are neither the ids nor the numbers of the rows. */
  #otherColumns(idColumn: number | undefined): number[] {
    const { titles } = this.#cells;
    return [...this.#samples.keys()].filter((column) => column !== idColumn && !isIndexTitle(titles[column] ?? "-"));
  }

  #valueColumn(idColumn: number | undefined, title: string): number {
    const { titles, columnCount } = this.#cells, titled = titleIndex(title, titles);
    if (titled >= 0) return titled;
    const others = columnCount <= 2 ? [columnCount - 1] : this.#otherColumns(idColumn);
    if (others.length === 1) return others[0];
    const cure = `title them id and ${title}, and put quotes around an id that holds the separator`;
    return this.#scanner.fail(
      `found ${columnCount} columns, expected an id and its ${title}: ${cure}`,
      this.#cells.lineOf?.(0),
    );
  }

  #weightColumns(idColumn: number | undefined): number[] {
    const scanner = this.#scanner, { titles, columnCount } = this.#cells, others = this.#otherColumns(idColumn);
    const columns = others.filter((column) => {
      const title = titles[column] ?? "";
      return isWeightTitle(title) ||
        (contentOf(this.#samples[column]) === "numbers" && !isNoWeightTitle(title) && !isIdTitle(title));
    });
    // With no column of numbers left, the last one is read, and its first cell of text gets its error.
    if (columns.length === 0) {
      if (others.length > 0 && isNoWeightTitle(titles[others.at(-1)!] ?? "")) {
        scanner.failAtEnd("no column holds weights");
      }
      return [others.at(-1) ?? columnCount - 1];
    }
    if (columns.length > MAX_WEIGHT_COUNT) {
      scanner.failAtEnd(`found ${columns.length} weights in a row: the limit is ${MAX_WEIGHT_COUNT}`);
    }
    for (const column of columns.length > 1 ? columns : []) {
      const sample = this.#samples[column], numbersRows = sample.length >= FEWEST_TELLING_IDS && countsUp(sample);
      if (isWeightTitle(titles[column] ?? "") || !(numbersRows || areUnixTimes(sample))) continue;
      const [what, title] = numbersRows ? ["the numbers of the rows", "index"] : ["times", "time"];
      const doubt = `the column ${this.#name(column)} may hold ${what} or weights`;
      scanner.failAtEnd(`${doubt}: give it the title ${title} or weight in the header`);
    }
    const ignored = others.filter((column) => !columns.includes(column) && this.#samples[column].length > 0);
    if (ignored.length > 0) {
      scanner.notice(`${counted(ignored.length, "column")} without weights ignored, such as ${this.#name(ignored[0])}`);
    }
    return columns;
  }
}
