/** Chooses the columns of names and weights, for files and data frames alike. Where it is in doubt, it refuses. */
import { counted, option, quoted } from "../../host/spelling.ts";
import type { Reading } from "../names.ts";
import { areUnixTimes, cellsIn, type Content, contentOf, countsUp, type Sample } from "./columns.ts";
import {
  countsColumns,
  isIndexTitle,
  isNoWeightTitle,
  isTimeTitle,
  isWeightTitle,
  titledPair,
  titleIndex,
  usualPair,
} from "./titles.ts";

/** In fewer rows, a first column may count up by chance. */
const FEWEST_NUMBERED_ROWS = 10;

/** 2019 or 20190704. */
const YEAR_OR_DAY = /^(19|20)\d\d([01]\d[0-3]\d)?$/;

const MATRIX_WAY = "write it as Matrix Market, or give it to the Python package as an array";

type Fail = (cause: string) => never;

/** What the sample shows of a column. */
interface Profile {
  index: number;
  title?: string;
  cells: string[];
  content: Content;
}

/** The two columns of names, and then that of the weights if there is one, counted from 0. */
export function chooseColumns(sample: Sample, reading: Reading, fail: Fail): number[] {
  if (reading.columns) return namedColumns(sample, reading.columns, fail);
  if (isMatrix(sample)) fail(`this is a dense matrix, which flowpart does not read as a table: ${MATRIX_WAY}`);
  if (/^\([^)]*$/.test(sample.rows[0]?.[0] ?? "")) fail("a name in brackets holds the separator: put quotes around it");
  const columns = profilesOf(sample);
  const names = namesByTitle(columns, reading) ?? namesByContent(columns, sample, reading, fail);
  const others = columns.filter((column) => !names.includes(column));
  checkIgnoredText(others, names, sample, fail);
  const weight = weightAmong(others, names, fail);
  return [...names, ...weight ? [weight] : []].map(({ index }) => index);
}

/** A column as messages name it. */
export function columnName(titles: string[], column: number): string {
  return titles[column] ? quoted(titles[column]) : String(column + 1);
}

/** The option that chooses these columns. */
export function choosing(columns: number[]): string {
  return option("columns", columns.map((column) => column + 1));
}

/** The most cells that a row may have. Two titles may stand above a third column. */
export function widthOf({ titles, rows }: Sample): number {
  const widest = Math.max(2, ...rows.map((row) => row.length));
  return titles.length > 0 ? Math.max(titles.length, Math.min(widest, 3)) : widest;
}

const shown = ({ title, index }: Profile) => title ? quoted(title) : String(index + 1);
const choice = (...columns: Profile[]) => choosing(columns.map(({ index }) => index));

function namedColumns({ titles }: Sample, columns: NonNullable<Reading["columns"]>, fail: Fail): number[] {
  const used = columns.map((column) => {
    const at = typeof column === "number" ? column - 1 : titleIndex(column, titles);
    if (at >= 0) return at;
    const list = titles.slice(0, 12).map(quoted).join(", ") + (titles.length > 12 ? ", …" : "");
    const found = titles.length > 0 ? `the titles are ${list}` : "the table has no titles";
    return fail(`${option("columns")} names ${quoted(String(column))}, but no column has that title; ${found}`);
  });
  return new Set(used).size < used.length ? fail(`${option("columns")} names one column twice`) : used;
}

function profilesOf(sample: Sample): Profile[] {
  const { titles, rows } = sample, areNumbered = countsColumns(titles[0] === "" ? titles.slice(1) : titles);
  return Array.from({ length: widthOf(sample) }, (_, index) => {
    const cells = cellsIn(rows, index), isIndex = index === 0 && titles[0] === "";
    const title = isIndex ? "" : areNumbered ? undefined : titles[index] || undefined;
    return { index, title, cells, content: contentOf(cells) };
  });
}

/** A matrix has the same names above its columns and before its rows, or else it is square and symmetric. */
function isMatrix({ titles, rows }: Sample): boolean {
  const labels = titles.slice(1);
  if (labels.length > 2 && rows.length > 2 && rows.every((row, at) => row[0] === labels[at])) return true;
  return rows.length > 2 &&
    rows.every((row, at) => row.length === rows.length && row.every((cell, column) => cell === rows[column][at]));
}

function namesByTitle(columns: Profile[], { model }: Reading): Profile[] | undefined {
  const titles = columns.map(({ title, content }) => content === "dates" ? "" : title ?? "");
  const pair = titledPair(titles)?.columns;
  return (usualPair(titles) ?? (model === "incidence" ? pair : pair?.toSorted((a, b) => a - b)))
    ?.map((index) => columns[index]);
}

function shareNames(first: Profile, second: Profile): boolean {
  const names = new Set(first.cells);
  return second.cells.some((cell) => names.has(cell));
}

function namesByContent(columns: Profile[], { rows }: Sample, { model }: Reading, fail: Fail): Profile[] {
  const filled = columns.filter(({ content, title }) => content !== "nothing" && title !== "");
  const candidates = filled.filter(({ title, content, cells }, at) =>
    content !== "dates" && content !== "attributes" && !(at > 1 && areUnixTimes(cells)) &&
    (title === undefined || !(isIndexTitle(title) || isTimeTitle(title) || isWeightTitle(title)))
  );
  if (candidates.length === 2) return candidates;
  if (candidates.length < 2) return (filled.length < 2 ? columns : filled).slice(0, 2);
  // Numbers of different things overlap by chance, but texts do not.
  const texts = model === "incidence" ? [] : candidates.filter(({ content }) => content === "text").slice(0, 64);
  const linked = texts.flatMap((left, at) =>
    texts.slice(at + 1).filter((right) => shareNames(left, right)).map((right) => [left, right])
  );
  if (linked.length === 1) return linked[0];
  if (candidates.length > 3) {
    const mayBeMatrix = candidates.slice(1).every(({ content }) => content === "numbers");
    const found = `found ${counted(columns.length, "column")}, and nothing tells which two hold the names`;
    fail(`${found}: choose them with ${option("columns")}${mayBeMatrix ? `; if it is a matrix, ${MATRIX_WAY}` : ""}`);
  }
  const [first, second, third] = candidates, areDistinct = ({ cells }: Profile) => new Set(cells).size === rows.length;
  if (model !== "incidence" && first.content !== second.content) {
    const like = first.content === third.content ? first : second;
    const doubt = `the columns ${shown(first)} and ${shown(second)} hold different things`;
    const cures = `use ${choice(like, third)} for edges between like things, or ${
      option("model", "incidence")
    } for a log`;
    fail(`${doubt}: ${cures}`);
  }
  const mayNumberRows = first.title === undefined
    ? rows.length >= FEWEST_NUMBERED_ROWS && countsUp(first.cells)
    : areDistinct(first);
  if (!mayNumberRows || areDistinct(second) || (model !== "incidence" && second.content !== third.content)) {
    return [first, second];
  }
  if (isNoWeightTitle(first.title ?? "") && !shareNames(first, second) && shareNames(second, third)) {
    return [second, third];
  }
  const doubt = `the column ${shown(first)} may number the rows or hold names`;
  return fail(`${doubt}: use ${choice(second, third)} to leave it out, or ${choice(first, second)} to read it`);
}

/** A further column of text is ignored, unless the rows may be lists of names. */
function checkIgnoredText(others: Profile[], names: Profile[], { titles, rows }: Sample, fail: Fail): void {
  for (const column of others.filter(({ content, title }) => content === "text" && title !== "")) {
    const isUntitled = column.title === undefined, mayGoOn = isUntitled || titledPair(titles)?.kind === "stem";
    const isRagged = isUntitled && rows.some((row) => row.length <= column.index);
    if (!isRagged && !(mayGoOn && names.some((name) => shareNames(name, column)))) continue;
    fail(
      `some rows have a further name in the column ${shown(column)}, such as ${quoted(column.cells[0])}: if each row ` +
        `lists a net or a vertex's neighbours, write one pair to a row; if a name holds the separator, put quotes ` +
        `around it; to leave the column out, use ${choice(...names)}`,
    );
  }
}

function weightAmong(others: Profile[], names: Profile[], fail: Fail): Profile | undefined {
  const titled = others.filter(({ title }) => isWeightTitle(title ?? ""));
  const plain = titled.find(({ title }) => title!.toLowerCase() === "weight");
  if (plain || titled.length === 1) return plain ?? titled[0];
  const numbers = titled.length > 0 ? titled : others.filter(({ title, content, cells }) =>
    content === "attributes" ||
    (content === "numbers" && !areUnixTimes(cells) &&
      (title === undefined || !(isIndexTitle(title) || isNoWeightTitle(title))))
  );
  if (numbers.length === 0) return undefined;
  const [column] = numbers, followsNames = names.every(({ index }) => index < column.index);
  const mayBeDates = column.cells.length > 1 && column.cells.every((cell) => YEAR_OR_DAY.test(cell));
  if (numbers.length === 1 && column.title === undefined && followsNames && !mayBeDates) return column;
  const cures = `use ${choice(...names, column)} if it does, or ${choice(...names)} for no weights`;
  return fail(`the column ${shown(column)} may or may not hold the weights: ${cures}`);
}
