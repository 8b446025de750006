/** The columns of a data frame, and what the first rows of any table show about a column. */

/** A column of a data frame. In a table without titles, no column has one. */
export type Column =
  & { title?: string }
  & (
    /** Each code is an index into `names`, or -1 for a missing cell. */
    | { kind: "text"; codes: Int32Array; names: readonly string[] }
    /** NaN is a missing cell. */
    | { kind: "number"; values: Int32Array | Float64Array }
    /** Times, truth values and the like, which are neither names nor weights. */
    | { kind: "other" }
  );

/** The header and the columns are chosen by so many rows. */
export const SAMPLE_ROWS = 1000;

/** The start of a table, whether it is a file or a frame. */
export interface Sample {
  /** Empty if there is no header. */
  titles: string[];
  /** A missing cell is empty. */
  rows: string[][];
}

/** What was meant as a number, however its digits are grouped. It is a weight or an error, never a column's title. */
export const NUMBER_LIKE = /^[+-]?[.,]?\d[\d.,' \u00a0]*(e[+-]?\d+)?$/i;

const DATE = /^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?\/\d\d?\/\d\d|\d\d?:\d\d(:\d\d)?)([T ]|$)/;

/** The Unix times of 1989 and 2039, in seconds. */
const EARLIEST_TIME = 6e8, LATEST_TIME = 2.2e9;

/** NetworkX ends a row with the attributes of its edge. */
export const isAttributes = (cell: string): boolean => cell.startsWith("{") && cell.endsWith("}");

/** Whether a cell holds something that no weight could be. */
export const isText = (cell = ""): boolean => cell !== "" && !NUMBER_LIKE.test(cell) && !isAttributes(cell);

export type Content = "nothing" | "numbers" | "dates" | "attributes" | "text";

/** The cells of a column that are not missing. */
export function cellsIn(rows: string[][], column: number): string[] {
  return rows.map((row) => row[column]).filter(Boolean);
}

/** What most of these cells are. The others are faults, which are reported if the column is read. */
export function contentOf(cells: string[]): Content {
  const mostAre = (test: (cell: string) => boolean) => 2 * cells.filter(test).length > cells.length;
  if (cells.length === 0) return "nothing";
  if (mostAre((cell) => DATE.test(cell))) return "dates";
  return mostAre(isText) ? "text" : mostAre(isAttributes) ? "attributes" : "numbers";
}

/** Whether these are Unix times, in seconds or a thousandth part of them down to nanoseconds. Logs have a few bad ones. */
export function areUnixTimes(cells: string[]): boolean {
  return cells.length > 0 && [1, 1e3, 1e6, 1e9].some((unit) => {
    const times = cells.filter((cell) => Number(cell) >= EARLIEST_TIME * unit && Number(cell) <= LATEST_TIME * unit);
    return times.length >= 0.9 * cells.length;
  });
}

/** Whether each cell is one more than the cell above it. */
export function countsUp(cells: string[]): boolean {
  return cells.every((cell, row) => Number(cell) === Number(cells[0]) + row);
}
