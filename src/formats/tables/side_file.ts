/** The one reader of side files that are tables: of weights, blocks or groups. */
import { counted, quoted } from "../../host/spelling.ts";
import { GrowingArray } from "../growing_array.ts";
import { IdMatcher, type Role, type SideOptions } from "../id_matcher.ts";
import type { Scanner } from "../scanner.ts";
import { checkMissing, checkRow, eachRow, presentCells, type Row } from "./cells.ts";
import { cellsIn, isText } from "./columns.ts";
import { findStart, noteTitleRows, standsOverRowNumbers, type TableStart } from "./header.ts";
import { FORMULA } from "./id_table.ts";
import { type SideCells, SideTable } from "./side_table.ts";
import { isIdTitle } from "./titles.ts";

/** If the file is empty, or only lists blocks or groups as numbers, there is no table, and no row has been read. */
export async function readSideFile(scanner: Scanner, role: Role, options: SideOptions): Promise<SideTable | undefined> {
  if (role !== "groups" && role !== "vertexWeights" && await startsJsonList(scanner)) {
    return new SideTable(scanner, await (await import("../id_map.ts")).readIdMap(scanner), options, 1);
  }
  const matcher = new IdMatcher(options, 1), isVertex = (cell: string) => matcher.find(cell) >= 0;
  const isMarkedData = ({ cells }: Row) => cells.length > 1 && isVertex(cells[0]);
  const start = await findStart(scanner, {
    judge: (cells) => ({ isHeader: isHeader(cells, role, isVertex) }),
    markedData: () => isMarkedData,
  });
  if (!start || (role !== "vertexWeights" && !hasIds(start, role))) return undefined;
  if (role === "groups" && !start.isHeader) {
    const cures =
      "write the header id,group above rows of an id and its group, or list each group's vertices as numbers";
    scanner.fail(`found ${quoted(start.first.text.trim())}, with no header above it: ${cures}`, start.first.line);
  }
  noteTitleRows(scanner, start);
  return new SideTable(scanner, await readCells(scanner, start, role, isVertex), options, 1);
}

async function startsJsonList(scanner: Scanner): Promise<boolean> {
  await scanner.lookAhead();
  return /^\s*\[\s*[{\]]/.test(new TextDecoder().decode(scanner.bytes.subarray(0, Math.min(scanner.end, 256))));
}

/** Blocks and weights are numbers, so text in their place is a title. A group's label may be any text. */
function isHeader(cells: string[], role: Role, isVertex: (cell: string) => boolean): boolean {
  if (standsOverRowNumbers(cells)) return true;
  if (cells.some((cell) => isIdTitle(cell) && !/\d/.test(cell) && !isVertex(cell))) return true;
  if (role === "groups") return cells.length > 1 && cells.some((cell) => cell.toLowerCase() === "group");
  return cells.every((cell) => cell === "" || isText(cell)) && (cells.length > 1 || !isVertex(cells[0]));
}

/** Numbers that only white space parts go by position, however many share a line. */
function hasIds({ isHeader, separator, rows: [first] }: TableStart, role: Role): boolean {
  if (isHeader || (first.length > 1 && first.some(isText))) return true;
  return role !== "groups" && first.length === 2 && /[,;]/.test(separator);
}

async function readCells(
  scanner: Scanner,
  { separator, titles, rows, first, skipsFirst, isMarkedData }: TableStart,
  role: Role,
  isVertex: (cell: string) => boolean,
): Promise<SideCells> {
  const columnCount = titles.length || Math.max(first.cells.length, role === "vertexWeights" ? 1 : 2);
  const columns = Array.from({ length: columnCount }, (): string[] => []), lines = new GrowingArray(Int32Array);
  const header = skipsFirst ? first.cells.join("\n") : undefined, checked = new Set<string>();
  // A marked row with the table's cells has an id that misses, unless it is a row of a vertex that was put out of use.
  const isComment = (row: Row) =>
    !isMarkedData(row) &&
    (row.mark === "spaced" || separator === " " || row.cells.length !== columnCount || columnCount === 1 ||
      isVertex(row.cells[0].replace(/^[#%]+/, "")) || (role !== "fixed" && role !== "groups"));
  await eachRow(scanner, separator, (row) => {
    if (row.line < first.line || (row.mark && isComment(row))) return;
    checkRow(scanner, row);
    if (row.cells[0] === first.cells[0] && row.cells.join("\n") === header) return;
    if (row.cells.length > columnCount) {
      const cure = "put quotes around an id that holds the separator, and give every row the same columns";
      scanner.fail(`found ${counted(row.cells.length, "column")}, but line ${first.line} has ${columnCount}: ${cure}`);
    }
    const present = presentCells(row);
    columns.forEach((cells, column) => {
      const cell = row.cells[column] ?? "", isMissing = cell !== present[column] && !isVertex(cell);
      if (isMissing && role === "groups" && !checked.has(cell)) {
        checkMissing(scanner, cell, cellsIn(rows, column), first);
        checked.add(cell);
      }
      const isGuarded = cell[0] === "'" && FORMULA.test(cell) && isVertex(cell.slice(1));
      cells.push(isMissing ? "" : isGuarded ? cell.slice(1) : cell);
    });
    lines.push(scanner.line);
  });
  return {
    titles,
    columnCount,
    rowCount: lines.length,
    cell: (row, column) => columns[column][row],
    lineOf: (row) => lines.data[row],
  };
}
