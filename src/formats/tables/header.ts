/** Finds the header of a table or a side file among title rows, comments and data. */
import { counted, quoted } from "../../host/spelling.ts";
import type { Reading } from "../names.ts";
import type { Scanner } from "../scanner.ts";
import { firstRows, presentCells, type Row, type Separator, splitRow, withoutPadding } from "./cells.ts";
import { cellsIn, contentOf, isAttributes, isText, NUMBER_LIKE, type Sample } from "./columns.ts";
import { countsColumns, isNoWeightTitle, isWeightTitle, titledPair, titleIndex, usualPair } from "./titles.ts";

/** How far down a header is looked for. */
const MOST_TITLE_ROWS = 20;

/** What the rows of the sample show a first row to be. */
export interface Verdict {
  isHeader: boolean;
  /** If set, the whole table must bear the verdict out: these are titles if no other row has one, and else names. */
  unproven?: string[];
}

/** What differs between the kinds of tables. */
export interface HeaderRules extends Pick<Reading, "header" | "columns"> {
  judge(cells: string[], below: string[][]): Verdict;
  /** Whether a row that starts with `#` or `%` is data, wherever it stands. `rows` is the whole sample. */
  markedData(rows: Row[]): (row: Row) => boolean;
}

export interface TableStart extends Sample, Verdict {
  separator: Separator;
  /** The header, or else the first row of data. A header behind a `#` does not count here. */
  first: Row;
  /** Whether `first` is the header. */
  skipsFirst: boolean;
  /** The rows above the header. */
  titleRows: Row[];
  firstComment: string;
  isMarkedData(row: Row): boolean;
}

/** Leaves the scanner at or above the first row. There is no start if the file has no rows. */
export async function findStart(scanner: Scanner, rules: HeaderRules): Promise<TableStart | undefined> {
  const { separator, rows: all, firstComment, lastComment } = await firstRows(scanner);
  const isMarkedData = rules.markedData(all), isRow = (row: Row) => !row.mark || isMarkedData(row);
  const top = all.find(isRow), rows = all.filter((row) => isRow(row) && !row.fault);
  if (!top) return undefined;
  if (top.fault) scanner.fail(top.fault, top.line);
  const wanted = rules.columns?.filter((column) => typeof column === "string") ?? [];
  const at = rules.header === false ? 0 : headerIndex(rows, wanted, rules), first = rows[at];
  const below = rowsBelow(first, at + 1 < rows.length ? rows : all.filter((row) => row.mark === "joined"));
  const start = { separator, first, titleRows: rows.slice(0, at), firstComment, isMarkedData };
  const cells = presentCells(first), judged = rules.judge(cells.with(0, first.cells[0]), below);
  if (rules.header !== false && at === 0 && !judged.isHeader) {
    const titles = titlesBehindMark(all[all.indexOf(first) - 1]?.text ?? lastComment, separator, first, wanted);
    if (titles) return { ...start, isHeader: true, skipsFirst: false, titles, rows: [cells, ...below] };
  }
  const isTold = rules.header ?? (at > 0 || wanted.length > 0 || undefined);
  const verdict = isTold === undefined ? judged : { isHeader: isTold };
  if (!verdict.isHeader) return { ...start, ...verdict, skipsFirst: false, titles: [], rows: [cells, ...below] };
  const titles = leavesRowNames(first.cells, below) ? ["", ...first.cells] : first.cells;
  return { ...start, ...verdict, skipsFirst: true, titles, rows: below };
}

/** The cells of the rows after `first`. Files that were joined repeat their header, which is left out. */
function rowsBelow(first: Row, rows: Row[]): string[][] {
  const header = first.cells.join("\n");
  return rows.filter((row) => row.line > first.line && row.cells.join("\n") !== header).map(presentCells);
}

/** NumPy and SNAP write their header as the last comment. Among spaces, any remark may have the right number of words. */
function titlesBehindMark(comment: string, separator: Separator, first: Row, wanted: string[]): string[] | undefined {
  const cells = splitRow(comment.replace(/^\s*[#%]+/, ""), separator);
  const titles = typeof cells === "string" ? [] : withoutPadding(cells);
  if (titles.length < 2 || titles.length !== first.cells.length || !titles.every(isText)) return undefined;
  if (wanted.length > 0) return wanted.every((title) => titleIndex(title, titles) >= 0) ? titles : undefined;
  const standsOverNumbers = separator !== " " && !first.cells.every(isText);
  const isKnown = titledPair(titles) || titles.some((title) => isWeightTitle(title) || isNoWeightTitle(title));
  return standsOverNumbers || isKnown ? titles : undefined;
}

/** The index of the header if title rows stand above it, or else 0. */
function headerIndex(rows: Row[], wanted: string[], rules: HeaderRules): number {
  const candidates = rows.slice(0, MOST_TITLE_ROWS + 1);
  const named = candidates.findIndex(({ cells }) => wanted.every((title) => titleIndex(title, cells) >= 0));
  if (wanted.length > 0 && named >= 0) return named;
  if (usualPair(rows[0].cells)) return 0;
  return Math.max(0, candidates.findIndex((_, index) => index > 0 && followsTitleRows(rows, index, rules)));
}

function followsTitleRows(rows: Row[], index: number, rules: HeaderRules): boolean {
  const { cells } = rows[index], above = rows.slice(0, index).map((row) => row.cells);
  if (cells.length < 2 || index + 1 === rows.length) return false;
  const below = rowsBelow(rows[index], rows), isHeader = () => rules.judge(cells, below).isHeader;
  if (above.every((title) => title.length === 1)) return rules.header || isHeader();
  // Rows of two cells or more may be edges, so they are titles only above a plain header, and if nothing repeats them.
  const isPlain = above.every((title) => title.length < cells.length) || titledPair(cells)?.kind === "ends";
  const names = [...above.flatMap((title) => title.slice(0, 2)), ...cells].filter(isText);
  return isPlain && !cells.some((cell) => NUMBER_LIKE.test(cell)) && above.every((title) => title.some(isText)) &&
    isHeader() && !below.some((row) => row.some((cell) => names.includes(cell)));
}

/** R writes no title above its row names. Those are distinct, and are no names of the next column followed by a weight. */
function leavesRowNames(header: string[], rows: string[][]): boolean {
  if (rows.length === 0 || rows.some((row) => row.length !== header.length + 1)) return false;
  if (header.every((title) => NUMBER_LIKE.test(title))) return false;
  if (new Set(cellsIn(rows, 0)).size < rows.length || isAttributes(rows[0].at(-1)!)) return false;
  const isWeighted = header.length === 2 && rows.every((row) => NUMBER_LIKE.test(row[2]));
  return !isWeighted || rows.every((row) => /^\d+$/.test(row[2]) && !isText(row[1]));
}

/** pandas and R put the numbers of the rows first, without a title. */
export function standsOverRowNumbers([first, ...titles]: string[]): boolean {
  return first === "" && titles.length > 0 && (titles.every(isText) || countsColumns(titles));
}

/** The columns in which `cells` has text, and the rows below have numbers or dates. */
export function textOverNumbers(cells: string[], below: string[][]): number[] {
  return [...cells.keys()].filter((column) =>
    contentOf([cells[column]]) === "text" && cells[column] !== "" &&
    ["numbers", "dates"].includes(contentOf(cellsIn(below, column)))
  );
}

export function noteTitleRows(scanner: Scanner, { titleRows }: TableStart): void {
  if (titleRows.length === 0) return;
  const rows = `${counted(titleRows.length, "row")} above the header, such as ${quoted(titleRows[0].text.trim())}`;
  scanner.notice(`${rows}: skipped as titles`);
}
