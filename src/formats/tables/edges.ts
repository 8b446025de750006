/** Reads a file of edges or incidences, and tells the user what was decided about it. */
import { counted } from "../../host/spelling.ts";
import type { Reading } from "../names.ts";
import type { Parsed } from "../net_lines.ts";
import type { Scanner } from "../scanner.ts";
import { SEPARATOR_NAMES } from "./cells.ts";
import { chooseColumns, columnName, widthOf } from "./choose_columns.ts";
import { countsIn, judgeFirstRow, settleFirstRow } from "./first_row.ts";
import { findStart, noteTitleRows, type TableStart } from "./header.ts";
import { markedData } from "./marked_rows.ts";
import { describeColumns, hypergraphOfPairs, type Pairs } from "./pairs.ts";
import { rowContent, RowReader } from "./rows.ts";

export async function parseEdges(scanner: Scanner, reading: Reading): Promise<Parsed> {
  const failAsEmpty = () => scanner.failAtEnd(`the file has no edges: expected rows of ${rowContent(reading)}`);
  const judge = (cells: string[], below: string[][]) => judgeFirstRow(cells, below, reading);
  const found = await findStart(scanner, { ...reading, judge, markedData });
  if (!found) {
    await scanner.eachLine(() => {});
    return failAsEmpty();
  }
  const start = withoutOddCounts(found, reading);
  const used = chooseColumns(start, reading, (cause) => scanner.fail(cause, start.first.line));
  const rows = new RowReader(scanner, start, used, reading);
  await rows.read();
  if (rows.count === 0) failAsEmpty();

  const pairs: Pairs = {
    columns: [rows.first.view(), rows.second.view()],
    names: [rows.first.names, rows.second.names],
    weights: rows.weights(),
    titles: start.titles,
    used,
    isBipartite: /^%\s*bip\b/.test(start.firstComment),
  };
  const hasCounts = settleFirstRow(scanner, start, pairs, reading);
  if (hasCounts && !start.skipsFirst) {
    pairs.columns = pairs.columns.map((column) => column.subarray(1));
    pairs.weights = pairs.weights?.subarray(1);
  }
  const parsed = await hypergraphOfPairs(scanner, pairs, reading);
  noteChoices(scanner, start, pairs, reading);
  const above = hasCounts ? "a line of counts" : start.isHeader ? "a header" : "no header";
  const size = `${counted(pairs.columns[0].length, "row")} parted by ${SEPARATOR_NAMES[start.separator]}`;
  return { ...parsed, howRead: `${size}, ${above}; ${describeColumns(pairs, reading, parsed)}` };
}

/** Leaves out a first row of numbers that has more or fewer cells than all the others. It must prove to be counts. */
function withoutOddCounts(start: TableStart, reading: Reading): TableStart {
  const [first, ...rows] = start.rows;
  const isOdd = countsIn(start, reading) && rows.length > 1 &&
    rows.every(({ length }) => length === rows[0].length && length !== first.length);
  return isOdd ? { ...start, rows, skipsFirst: true } : start;
}

function noteChoices(scanner: Scanner, start: TableStart, { used, weights }: Pairs, reading: Reading): void {
  noteTitleRows(scanner, start);
  const [a, b, weight] = used.map((column) => columnName(start.titles, column));
  if (reading.columns || widthOf(start) <= used.length) return;
  const roles = reading.model === "incidence" ? "the nets and their vertices" : "the vertices";
  const weighing = weights ? `, ${weight} holds the weights` : "";
  scanner.notice(`the columns ${a} and ${b} are ${roles}${weighing}, and other columns are ignored`);
}
