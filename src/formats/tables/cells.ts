/**
 * Splits the text of a table into rows and cells, by CSV's rules for quotes.
 *
 * No CSV library does this, since uDSV misreads ordinary files: it joins rows whose line ends differ or
 * that lack a cell, and it cannot part cells by runs of white space. Nor does it tell a quoted NA from a bare one.
 */
import type { Scanner } from "../scanner.ts";
import { SAMPLE_ROWS } from "./columns.ts";

/** A space stands for any run of white space. */
export type Separator = "\t" | ";" | "," | " ";

/** In order of precedence. A comma comes last, since names and decimals often hold one. */
const MARKS = ["\t", ";", ","] as const;

export const SEPARATOR_NAMES = { "\t": "tabs", ";": "semicolons", ",": "commas", " ": "white space" };

const LF = 10, CR = 13, QUOTE = 34;
export const MAX_ROW_BYTES = 2 ** 16;

const UNCLOSED = "a quote is not closed within the limit of 64 KiB for a row";

/** What R, Python, databases and spreadsheets write for a missing value. In quotes, each is a name. */
export const MISSING: ReadonlySet<string> = new Set("NA NaN nan None NULL null \\N <NA> N/A #N/A".split(" "));

/** Those that may be names, each with the names among which it would be one. NA is Namibia, or North America. */
const LIKE_MISSING: Record<string, RegExp> = { NA: /^[A-Z]{2}$/, null: /^[a-z]{4}$/ };

/** In a name, `#` and `%` are text. After a weight or a row of numbers they start a comment, but #N/A is a cell. */
const COMMENTED_WEIGHT = /^([\d.,e+-]+)\s+[#%]/i, COMMENTED_NUMBERS = /^([\d\s.,;+-]*\d)[ \t]+(%|#(?![A-Z])).*/;

/** NetworkX ends a row with the edge's attributes. They are one cell, whatever commas and spaces they hold. */
const ATTRIBUTES = /[\s,;](\{\}|\{['"].*\})\s*$/;

/** Two ids, and perhaps a weight and a time, with a space among what parts them. No tab or decimal comma is a separator here. */
const SPACED_NUMBERS = /^(?=.* )\d+\s+\d+(\s+[\d.,]+(\s+[\d.]+)?)?$/;

/** It lets any bytes pass, as a comment may hold them. `checkRow` refuses them in a cell. */
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export interface Row {
  text: string;
  /** The line on which it starts. */
  line: number;
  /** Where its last line ends, in the scanner's window. */
  end: number;
  /** Without padding or quotes, and without empty ones at the end. */
  cells: string[];
  /** A row that starts with `#` or `%` may be a comment. It most likely is if a space follows. */
  mark?: "spaced" | "joined";
  /** Why it has no cells, if it breaks the rules. */
  fault?: string;
}

function lineEnd(bytes: Uint8Array, position: number): number {
  while (bytes[position] !== LF && bytes[position] !== CR) position++;
  return position;
}

function textOf(bytes: Uint8Array, start: number, end: number): string {
  // DOS ends a file with the byte 26, which the scanner takes for a space.
  return decoder.decode(bytes.subarray(start, Math.min(end, start + MAX_ROW_BYTES))).replaceAll("\x1a", " ");
}

function markOf(text: string): Row["mark"] {
  return /^\s*[#%]/.test(text) ? /^\s*[#%]+[^\s#%]/.test(text) ? "joined" : "spaced" : undefined;
}

/** The row that starts at `start`. It goes on over as many lines as its quoted cells do. */
export function rowAt(scanner: Scanner, start: number, line: number, separator: Separator): Row {
  const { bytes } = scanner;
  let end = lineEnd(bytes, start), text = textOf(bytes, start, end), cells = splitRow(text, separator);
  const mark = markOf(text), limit = Math.min(scanner.end, start + MAX_ROW_BYTES);
  while (cells === UNCLOSED && mark !== "spaced") {
    let quote = end;
    while (quote < limit && (bytes[quote] !== QUOTE || bytes[++quote] === QUOTE)) quote++;
    if (quote >= limit) break;
    end = lineEnd(bytes, quote);
    text = textOf(bytes, start, end).replace(/\r\n?/g, "\n");
    cells = splitRow(text, separator);
  }
  if (end - start > MAX_ROW_BYTES) cells = "the row is longer than the limit of 64 KiB: write one edge per line";
  if (typeof cells === "string") return { text, line, end, mark, cells: [], fault: cells };
  return { text, line, end, mark, cells: withoutPadding(cells) };
}

const lineCountOf = ({ text }: Row): number => text.includes("\n") ? text.split("\n").length : 1;

/** Refuses the row at the scanner's position if its quotes or its encoding are faulty. */
export function checkRow(scanner: Scanner, { text, end, cells, fault }: Row): void {
  if (fault) scanner.fail(fault);
  if (text.includes("\ufffd") && cells.join().includes("\ufffd")) scanner.text(scanner.position, end);
  if (text.includes("\0")) scanner.fail("found binary data, expected text");
}

/** The cells of a row, with every missing value as an empty one. */
export function presentCells({ text, cells }: Row): string[] {
  return cells.map((cell) => MISSING.has(cell) && !text.includes(`"${cell}"`) ? "" : cell);
}

/** Refuses a word for a missing value that looks like its `peers`. R settles that by quoting all text, as in `first`. */
export function checkMissing(scanner: Scanner, word: string, peers: string[], first: Row): void {
  if (first.text.includes('"') || !peers.some((peer) => LIKE_MISSING[word]?.test(peer))) return;
  scanner.fail(`${word} may be a name or a missing value: put quotes around it if it is a name, and else write NaN`);
}

/** Reads simple rows without making strings of them. */
export interface FastPath {
  startWindow(): void;
  /** If it takes the row at the scanner's position, it moves to the row's end. */
  takesRow(): boolean;
  endWindow(): void;
}

/** Calls `onRow` with the scanner at the start of each row that is left, blank ones aside. */
export async function eachRow(
  scanner: Scanner,
  separator: Separator,
  onRow: (row: Row) => void,
  fastPath?: FastPath,
): Promise<void> {
  /** The last row whose quote was still open at the end of the window. It gets a second try in a full one. */
  let cutLine = 0;
  const readWindow = () => {
    for (; scanner.position < scanner.end; scanner.nextLine()) {
      if (fastPath?.takesRow()) continue;
      const row = rowAt(scanner, scanner.position, scanner.line, separator);
      if (row.fault === UNCLOSED && cutLine !== row.line) return void (cutLine = row.line);
      if (row.cells.length > 0 || row.fault) onRow(row);
      scanner.position = row.end;
      scanner.line += lineCountOf(row) - 1;
    }
  };
  while (await scanner.hasLine()) {
    fastPath?.startWindow();
    readWindow();
    fastPath?.endWindow();
    if (scanner.position < scanner.end) await scanner.lookAhead();
  }
}

/** The first rows of a file, marked ones too, and the comments that stand above them. */
export interface FirstRows {
  separator: Separator;
  rows: Row[];
  firstComment: string;
  lastComment: string;
}

/** Moves past the plain comments at the top, and looks at one window of rows from there on. */
export async function firstRows(scanner: Scanner): Promise<FirstRows> {
  let declared: Separator | undefined, firstComment = "", lastComment = "";
  for (; await scanner.hasLine(); scanner.nextLine()) {
    const text = textOf(scanner.bytes, scanner.position, lineEnd(scanner.bytes, scanner.position));
    // Spreadsheets write and heed a first line such as "sep=;".
    const mark = declared ? undefined : /^"?sep=([\t;,])/i.exec(text)?.[1];
    if (mark) declared = mark as Separator;
    else if (markOf(text) === "spaced") [firstComment, lastComment] = [firstComment || text, text];
    else if (text.trim() !== "") break;
  }
  await scanner.lookAhead();
  const { bytes, position, end } = scanner, rows: Row[] = [];
  const separator = declared ?? separatorOf(decoder.decode(bytes.subarray(position, end)));
  for (let start = position, line = scanner.line, count = 0; start < end && count <= SAMPLE_ROWS;) {
    const row = rowAt(scanner, start, line, separator);
    start = row.end + (bytes[row.end] === CR && bytes[row.end + 1] === LF ? 2 : 1);
    line += lineCountOf(row);
    if (row.cells.length === 0 && !row.fault) continue;
    rows.push(row);
    if (!row.mark) count++;
    // What follows an open quote is no row. If that is a fault, it is reported when its turn comes.
    if (row.fault === UNCLOSED && !row.mark) break;
  }
  return { separator, rows, firstComment, lastComment };
}

/** The separator that most of the rows hold. */
function separatorOf(text: string): Separator {
  const lines = text.split(/[\r\n]+/, 4 * SAMPLE_ROWS).filter((line) => /[^\s,;]/.test(line));
  const unmarked = lines.filter((line) => !markOf(line)).map((line) => withoutComment(line).replace(ATTRIBUTES, ""));
  // Ids may hold any mark, so the header of a table of ids knows the separator best.
  const titled = /^"?id"?([\t;,])"?(block|group)"?\s*$/i.exec(unmarked[0] ?? "")?.[1];
  if (titled) return titled as Separator;
  const unquoted = unmarked.join("\n").replace(/(?<=^|[\s,;])"[^"]*(""[^"]*)*("|$)/g, (_, __, end) => end && "x");
  const rows = unquoted.split("\n").filter(Boolean).map((row) =>
    // A tab beside a comma or semicolon only pads it.
    SPACED_NUMBERS.test(row.trim()) ? "" : row.split(/([,;])/).map((piece) => piece.trim()).join("")
  );
  const counts = MARKS.map((mark) => rows.filter((row) => row.includes(mark)).length), most = Math.max(...counts);
  return 2 * most > rows.length ? MARKS[counts.indexOf(most)] : " ";
}

/** The cells of a row, without padding or quotes. If its quotes break the rules, a string that says how. */
export function splitRow(text: string, separator: Separator): string[] | string {
  const attributes = text.includes("{") && ATTRIBUTES.exec(text);
  const row = attributes ? text.slice(0, attributes.index) : text;
  const cells = /["#%]/.test(row) ? splitWithCare(withoutComment(row), separator) : split(row, separator);
  return attributes && typeof cells !== "string" ? [...withoutPadding(cells), attributes[1]] : cells;
}

/** Spreadsheets pad short rows with empty cells, which say nothing. */
export function withoutPadding(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

function split(row: string, separator: Separator): string[] {
  return separator === " " ? row.trim().split(/\s+/) : row.split(separator).map((cell) => cell.trim());
}

/** Heeds quotes and comments. */
function splitWithCare(row: string, separator: Separator): string[] | string {
  const cells = [];
  const isSeparator = (character: string) => separator === " " ? /\s/.test(character) : character === separator;
  const isPadding = (character = "") => /\s/.test(character) && (separator === " " || character !== separator);
  for (let i = 0; i <= row.length; i++) {
    while (isPadding(row[i])) i++;
    if (separator === " " && (i === row.length || (cells.length >= 2 && (row[i] === "#" || row[i] === "%")))) break;
    const first = i, commented = cells.length === 2 && COMMENTED_WEIGHT.exec(row.slice(i));
    if (commented) return [...cells, commented[1]];
    if (row[i] === '"') {
      while ((i = row.indexOf('"', i + 1)) > 0 && row[i + 1] === '"') i++;
      if (i < 0) return UNCLOSED;
      cells.push(row.slice(first + 1, i++).replaceAll('""', '"'));
      while (separator !== " " && isPadding(row[i])) i++;
      if (i < row.length && !isSeparator(row[i])) {
        const cure = `columns are parted by ${SEPARATOR_NAMES[separator]}, and a quote inside quotes is written twice`;
        return `found text after a closing quote: ${cure}`;
      }
    } else {
      while (i < row.length && !isSeparator(row[i])) i++;
      cells.push(row.slice(first, i).trim());
    }
  }
  return cells;
}

function withoutComment(row: string): string {
  const numbers = COMMENTED_NUMBERS.exec(row)?.[1];
  return numbers && /\d[\s,;]/.test(numbers) ? numbers : row;
}
