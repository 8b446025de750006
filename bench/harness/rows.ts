/** The raw result of a run, and the CSV file that keeps it. */
import { fail } from "./settings.ts";

/** The phases that `--json` times. */
export const PHASES = ["communities", "coarsening", "initial", "labelPropagation", "fm", "flows"] as const;

/** The columns that a run can be judged by. */
const OBJECTIVES = ["km1", "cut", "volume", "steiner"] as const;
const TEXTS = [
  ...["side", "name", "preset", "instance", "kind", "family", "target"] as const,
  ...["objective", "backend", "failure", "experiment"] as const,
];
const NUMBERS = [
  ...["k", "seed", "threads", "epsilon", "timeLimit", "pins", ...OBJECTIVES, "pieces"] as const,
  ...["seconds", "cpuSeconds", "megabytes", "read", "partition"] as const,
  ...PHASES,
];
const COLUMNS = [...TEXTS, ...NUMBERS];

/** A column that holds numbers. */
export type Figure = typeof NUMBERS[number];

/**
 * `side` is "ours" or "baseline" in a comparison. `failure` is empty, "imbalanced", or what went wrong. Rows of the same
 * `experiment` were timed side by side. `seconds`, `cpuSeconds` and `megabytes` are of the whole command; the columns
 * after them are seconds by our own account. What is not known is NaN.
 */
export type Row = Record<typeof TEXTS[number], string> & Record<Figure, number>;

/** A row of which nothing is known. */
export function blankRow(): Row {
  const blanks = [...TEXTS.map((text) => [text, ""]), ...NUMBERS.map((figure) => [figure, NaN])];
  return { ...Object.fromEntries(blanks), kind: "hypergraph", objective: "km1" };
}

/** The value of the run's objective. */
export function costOf(row: Row): number {
  return row[row.objective as typeof OBJECTIVES[number]];
}

/** The first line of the file. */
export const CSV_HEADER: string = COLUMNS.join(",") + "\n";

/** One line of the file. An apostrophe keeps a spreadsheet from running a text as a formula. */
export function formatRow(row: Row): string {
  const texts = TEXTS.map((column) => `"${row[column].replace(/^[-=+@'\t\r]/, "'$&").replaceAll('"', '""')}"`);
  const numbers = NUMBERS.map((column) => Number.isNaN(row[column]) ? "" : asWritten(row[column]));
  return [...texts, ...numbers].join(",") + "\n";
}

/** A number as the file keeps it. */
export function asWritten(value: number): number {
  return Number(value.toFixed(6));
}

/** The rows of a file that `formatRow` wrote. A column that it lacks is blank. */
export function readRows(path: string): Row[] {
  let text: string;
  try {
    text = Deno.readTextFileSync(path);
  } catch (error) {
    fail(`${path} cannot be read: ${(error as Error).message}`);
  }
  const headerEnd = text.indexOf("\n") + 1, header = text.slice(0, headerEnd).trim().split(",");
  if (!header.includes("side")) fail(`${path}:1: expected a header such as ${CSV_HEADER.trim()}`);
  const rows: Row[] = [];
  let cells: string[] = [];
  for (const [, quoted, plain, end] of text.slice(headerEnd).matchAll(/(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n)/g)) {
    cells.push(quoted?.replaceAll('""', '"').replace(/^'/, "") ?? plain);
    if (end === ",") continue;
    if (cells.length !== header.length) {
      fail(`${path}:${rows.length + 2}: expected ${header.length} cells, found ${cells.length}`);
    }
    const given = header.map((name, i) => [name, NUMBERS.includes(name as Figure) ? parseFloat(cells[i]) : cells[i]]);
    rows.push({ ...blankRow(), ...Object.fromEntries(given) });
    cells = [];
  }
  return rows;
}
