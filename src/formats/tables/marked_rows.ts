/** Whether a row of edges or incidences that starts with `#` or `%` is a comment or data. */
import { counted, option, quoted } from "../../host/spelling.ts";
import type { Reading } from "../names.ts";
import type { Scanner } from "../scanner.ts";
import { MISSING, type Row } from "./cells.ts";
import { cellsIn, contentOf } from "./columns.ts";
import type { TableStart } from "./header.ts";
import type { NameTable } from "./name_table.ts";

/** So many skipped rows are kept, to be checked against all the names. */
const MOST_KEPT_ROWS = 1000;

const mayBeData = ({ mark, cells }: Row) => mark === "joined" && cells.length > 1;

/** Such rows are data if names like theirs stand where no comment can start, or if all rows under the first are such. */
export function markedData(rows: Row[]): (row: Row) => boolean {
  const isMarkedName = (cell = "") => /^[#%]\S/.test(cell) && !MISSING.has(cell);
  const hasMarkedNames = rows.some(({ mark, cells }) =>
    mark !== "spaced" && (isMarkedName(cells[1]) || (!mark && isMarkedName(cells[0])))
  );
  const [top, ...rest] = rows.filter(({ mark }) => mark !== "spaced");
  const areAllMarked = rest.length > 0 && rest.every((row) => row.mark && row.cells.length === top.cells.length);
  return (row) => mayBeData(row) && (hasMarkedNames || areAllMarked || MISSING.has(row.cells[0]));
}

export class MarkedRows {
  readonly #start: TableStart;
  readonly #used: number[];
  readonly #width: number;
  readonly #isHeaderGiven: boolean;
  /** Whether the first column holds numbers or dates, none of which starts with a mark. */
  readonly #areAllComments: boolean;
  /** Those that were skipped, although they have the cells of a row. */
  readonly #skipped: Row[] = [];
  #skippedCount = 0;

  constructor(start: TableStart, used: number[], width: number, { header }: Reading) {
    this.#start = start;
    this.#used = used;
    this.#width = width;
    this.#isHeaderGiven = header === true && start.separator !== " ";
    this.#areAllComments = ["numbers", "dates"].includes(contentOf(cellsIn(start.rows, 0)));
  }

  isData(row: Row): boolean {
    const { first, isHeader, separator, isMarkedData } = this.#start, { length } = row.cells;
    if (row.line < first.line && isHeader) return false;
    if (row.line > first.line && isMarkedData(row)) return true;
    const fits = length > Math.max(this.#used[0], this.#used[1]) && length <= this.#width;
    if (!fits || this.#areAllComments || (row.mark === "spaced" && separator === " ")) return false;
    if (this.#isHeaderGiven && row.mark === "joined") return true;
    if (this.#skippedCount++ < MOST_KEPT_ROWS) this.#skipped.push(row);
    return false;
  }

  /** A skipped row was put out of use if it starts with a name of the table, and is a remark if it holds none. */
  settle(scanner: Scanner, names: NameTable[]): void {
    const isName = (cell: string) => names.some((table) => table.find(cell) >= 0);
    for (const { cells, mark, text, line } of this.#skipped) {
      if (!isName(cells[0]) && isName(cells[0].replace(/^[#%]+\s*/, ""))) continue;
      if (mark === "spaced" && !cells.some(isName)) continue;
      const mayTell = mark === "joined" && this.#start.skipsFirst && this.#start.separator !== " ";
      const asData = `put quotes around its first cell${mayTell ? ` or use ${option("header", true)}` : ""}`;
      scanner.fail(
        `${quoted(text.trim())} may be a comment or data: remove it if it is a comment, else ${asData}`,
        line,
      );
    }
    const example = this.#skipped.find(({ mark }) => mark === "joined");
    if (!example) return;
    const rows = `${counted(this.#skippedCount, "row")} with # or % in front`;
    scanner.notice(`${rows}, such as ${quoted(example.text.trim())} on line ${example.line}: skipped as comments`);
  }
}
