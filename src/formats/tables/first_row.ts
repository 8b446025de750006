/** Whether the first row of a table of edges or incidences is a header, a line of counts or data. */
import { counted, option, quoted } from "../../host/spelling.ts";
import type { Reading } from "../names.ts";
import type { Scanner } from "../scanner.ts";
import { cellsIn, contentOf, isText } from "./columns.ts";
import { standsOverRowNumbers, type TableStart, textOverNumbers, type Verdict } from "./header.ts";
import type { NameTable } from "./name_table.ts";
import type { Pairs } from "./pairs.ts";
import { countsColumns, isNoWeightTitle, isWeightTitle, titledPair, usualPair } from "./titles.ts";

/** In a shorter table, a first row that looks like counts but is not quite is most likely chance. */
const FEWEST_COUNTED_ROWS = 6;

/** What node_3 and node_41 have in common. */
const shapeOf = (name: string) => name.replace(/\d+/g, "0");

/** What the rows below it show the first row to be. */
export function judgeFirstRow(cells: string[], below: string[][], { model }: Reading): Verdict {
  if (usualPair(cells) || (cells.length > 2 && standsOverRowNumbers(cells))) return { isHeader: true };
  const pair = titledPair(cells), hasWords = pair !== undefined && pair.kind !== "stem";
  if (below.length === 0) return { isHeader: hasWords && !/\d/.test(cells.join()) };
  const columns = cells.map((_, column) => cellsIn(below, column)), unproven = cells.filter(Boolean);
  const peersOf = (column: number) =>
    column < 2 && model !== "incidence" ? columns.slice(0, 2).flat() : columns[column];
  const recurs = (cell: string, column: number) => peersOf(column).includes(cell);

  const odd = textOverNumbers(cells, below).filter((column) => !recurs(cells[column], column));
  if (odd.some((column) => column > 1) && !cells.slice(0, 2).every(recurs)) return { isHeader: true };
  if (countsColumns(cells)) {
    const isHeader = columns.some((column) => contentOf(column) === "text");
    return { isHeader, unproven: isHeader && cells.length > 2 ? undefined : cells.slice(0, 2) };
  }
  if (!unproven.every((cell) => contentOf([cell]) === "text")) {
    return odd.length > 0 ? { isHeader: hasWords, unproven: odd.map((column) => cells[column]) } : { isHeader: false };
  }
  // These two are as usual as titles as they are as names.
  if (/^node1,node2\b/i.test(cells.join())) return { isHeader: true, unproven };
  const isLikeOthers = (cell: string, column: number) =>
    /\d/.test(cell) && isText(cell) && peersOf(column).some((other) => shapeOf(other) === shapeOf(cell));
  if (cells.some(isLikeOthers)) return { isHeader: false };
  if (cells.some(recurs)) return hasWords ? { isHeader: true, unproven } : { isHeader: false };
  const lacksDigits = (cell: string, column: number) =>
    !/\d/.test(cell) && columns[column].length > 1 && columns[column].every((other) => /\d/.test(other));
  const hasStem = pair !== undefined && !peersOf(0).some((name) => /^\p{L}$/u.test(name));
  const isHeader = hasWords || hasStem || odd.length > 0 || cells.some(lacksDigits) ||
    cells.slice(2).some((cell) => isNoWeightTitle(cell) || isWeightTitle(cell));
  return { isHeader, unproven };
}

/** The numbers of a first row that might count the vertices and the rows. */
export function countsIn({ isHeader, first }: TableStart, { header }: Reading): number[] | undefined {
  const mayCount = !isHeader && header === undefined && [2, 3].includes(first.cells.length);
  return mayCount && first.cells.every((cell) => /^\d+$/.test(cell)) ? first.cells.map(Number) : undefined;
}

/**
 * Checks the verdict on the first row against all the others, and returns whether that row is a line of counts.
 * Unless `start.skipsFirst`, it is the first of the `pairs`.
 */
export function settleFirstRow(scanner: Scanner, start: TableStart, pairs: Pairs, reading: Reading): boolean {
  const { first, isHeader, skipsFirst, unproven } = start, counts = countsIn(start, reading);
  const shown = `the first row, ${quoted(first.text.trim())},`;
  const refuse = (other: string) => {
    const cures = `use ${option("header", true)} to skip it, or ${option("header", false)} to read it`;
    return scanner.fail(`${shown} may be ${other} or data, and the other rows do not show which: ${cures}`, first.line);
  };
  const rowCount = pairs.columns[0].length - (skipsFirst ? 0 : 1);
  if (isHeader) {
    const titles = pairs.used.slice(0, 2).map((column) => start.titles[column]);
    if (titles.some((title, role) => unproven?.includes(title) && (pairs.names[role] as NameTable).find(title) >= 0)) {
      refuse("a header");
    }
    return false;
  }
  if (rowCount === 0 || (!unproven && !counts)) return false;
  const lonely = skipsFirst ? [] : lonelyRoles(pairs);
  if (counts && reading.model !== "incidence") {
    const vertexCount = pairs.names[1].size - new Set(lonely.map((role) => pairs.columns[role][0])).size,
      edgeCounts = [rowCount, rowCount / 2];
    if (counts.slice(0, -1).every((count) => count === vertexCount) && counts.at(-1) === rowCount) {
      const what = `${counted(vertexCount, "vertex", "vertices")} and ${counted(rowCount, "row")}`;
      scanner.notice(`${shown} is skipped, since it counts the ${what}`);
      return true;
    }
    const mayCount = rowCount >= FEWEST_COUNTED_ROWS && counts.some((count) => edgeCounts.includes(count)) &&
      Math.min(...counts.slice(0, 2)) >= Math.min(vertexCount, rowCount / 2);
    if (mayCount) refuse("a line of counts");
  }
  if (skipsFirst) refuse("a line of counts");
  const isProven = [0, 1].some((role) => unproven?.includes(first.cells[pairs.used[role]]) && !lonely.includes(role));
  if (unproven && !isProven) refuse("a header");
  return false;
}

/** Which of the first row's two names no other row has, repeats of that row aside. */
function lonelyRoles({ columns, names }: Pairs): number[] {
  const [tails, heads] = columns, differs = (row: number) => tails[row] !== tails[0] || heads[row] !== heads[0];
  return [0, 1].filter((role) => {
    const name = columns[role][0], peers = names[0] === names[1] ? columns : [columns[role]];
    return !peers.some((column) => column.some((other, row) => other === name && differs(row)));
  });
}
