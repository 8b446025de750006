/** Gives the names of a table their final numbers. */
import { quoted } from "../../host/spelling.ts";
import { type Id, wholeNumber } from "../ids.ts";
import type { Scanner } from "../scanner.ts";
import { decodeNames, NameTable } from "./name_table.ts";

/** What the indexes in a column stand for: texts, or the whole numbers of a data frame. */
export type Names = NameTable | { size: number; values: Float64Array };

export interface Numbering {
  count: number;
  /** Makes the names, in the order of their numbers. */
  ids: () => Id[];
  areNumbers: boolean;
  /** Per number, a bit for each column that holds it. */
  columnsOf: Uint8Array;
}

/** The least first byte of a character that has two spellings in UTF-8, composed and not. */
const FIRST_COMBINING_BYTE = 0xcc;

/**
 * Numbers the names that one or two columns hold, and the `lone` ones: ascending if all are whole numbers, and else as
 * they first appear. The columns' indexes are replaced by those numbers.
 */
export async function numberNames(
  scanner: Scanner,
  names: Names,
  columns: Int32Array[],
  lone: Iterable<number> = [],
): Promise<Numbering> {
  const [first, second] = columns, seenIn = new Uint8Array(names.size), appeared = new Int32Array(names.size);
  let seenCount = 0;
  const see = (index: number, bit: number) => {
    if (seenIn[index] === 0) appeared[seenCount++] = index;
    seenIn[index] |= bit;
  };
  await scanner.inSlices(first.length, (from, to) => {
    for (let row = from; row < to; row++) {
      if ((seenIn[first[row]] & 1) === 0) see(first[row], 1);
      if (second && (seenIn[second[row]] & 2) === 0) see(second[row], 2);
    }
  });
  for (const index of lone) see(index, 4);

  const numberOf = new Int32Array(names.size).fill(-1), order = appeared.subarray(0, seenCount);
  const numbers = await wholeNumbersOf(scanner, names, seenIn);
  const count = numbers
    ? numberAscending(numbers, seenIn, numberOf)
    : numberAsTheyAppear(names as NameTable, order, numberOf);
  await scanner.inSlices(first.length, (from, to) => {
    for (const column of columns) for (let row = from; row < to; row++) column[row] = numberOf[column[row]];
  });
  const columnsOf = new Uint8Array(count);
  seenIn.forEach((bits, index) => bits > 0 && (columnsOf[numberOf[index]] |= bits));
  const spellings = names instanceof NameTable ? names.bytes() : names.values;
  return { count, ids: inOrder.bind(null, spellings, numberOf, count, !!numbers), areNumbers: !!numbers, columnsOf };
}

interface WholeNumbers {
  values: Float64Array;
  /** The exact values of those past 2^53. */
  long: Map<number, bigint>;
  /** The lengths of those that are written with zeros in front. */
  padded: Map<number, number>;
}

async function wholeNumbersOf(scanner: Scanner, names: Names, seenIn: Uint8Array): Promise<WholeNumbers | undefined> {
  const long = new Map<number, bigint>(), padded = new Map<number, number>();
  if (!(names instanceof NameTable)) return { values: names.values, long, padded };
  const values = new Float64Array(names.size);
  let index = -1;
  for (const texts of decodeNames(names.bytes())) {
    await scanner.takeTurn();
    for (const text of texts) {
      if (seenIn[++index] === 0) continue;
      const digits = plainNumber(text);
      if (digits === undefined) return;
      values[index] = Number(digits);
      if (!Number.isSafeInteger(values[index])) long.set(index, BigInt(digits));
      if (isPadded(text)) padded.set(index, text.length);
    }
  }
  return { values, long, padded };
}

const isPadded = (text: string) => /^0\d/.test(text);

/** Programs write an exponent with its sign, as in R's 1e+05. Without one, as in 12e4, it is more likely a code. */
const plainNumber = (text: string) => /e\d/i.test(text) ? undefined : wholeNumber(text);

/** 7 and 7.0 get one number. So do 7 and 007, unless a column tells such names apart by holding both. */
function numberAscending({ values, long, padded }: WholeNumbers, seenIn: Uint8Array, numberOf: Int32Array): number {
  const byValue = (a: number, b: number) =>
    values[a] - values[b] || (long.has(a) ? Number(long.get(a)! - long.get(b)!) : 0);
  const byPadding = (a: number, b: number) => (padded.get(a) ?? 0) - (padded.get(b) ?? 0);
  const order: number[] = [];
  for (let index = 0; index < seenIn.length; index++) if (seenIn[index] > 0) order.push(index);
  order.sort((a, b) => byValue(a, b) || byPadding(a, b));
  const isTwin = (at: number) => at > 0 && byValue(order[at - 1], order[at]) === 0;
  const differs = (at: number) => byPadding(order[at - 1], order[at]) !== 0;
  const zerosCount = padded.size > 0 &&
    order.some((index, at) => isTwin(at) && differs(at) && (seenIn[index] & seenIn[order[at - 1]]) !== 0);
  let count = 0;
  order.forEach((index, at) => numberOf[index] = isTwin(at) && !(zerosCount && differs(at)) ? count - 1 : count++);
  return count;
}

/** An é as one character and as two get one number. */
function numberAsTheyAppear(names: NameTable, order: Int32Array, numberOf: Int32Array): number {
  const composedOf = new Map<number, number>(), bytes = names.bytes();
  if (mayHoldAccents(bytes)) {
    let index = 0;
    for (const texts of decodeNames(bytes)) {
      for (const text of texts) {
        const composed = text.normalize(), twin = composed === text ? -1 : names.find(composed);
        if (twin >= 0) composedOf.set(index, twin);
        index++;
      }
    }
  }
  let count = 0;
  for (const index of order) {
    const twin = composedOf.get(index) ?? index;
    if (numberOf[twin] < 0) numberOf[twin] = count++;
    numberOf[index] = numberOf[twin];
  }
  return count;
}

function mayHoldAccents(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] >= FIRST_COMBINING_BYTE) return true;
  return false;
}

function inOrder(spellings: Uint8Array | Float64Array, numberOf: Int32Array, count: number, areNumbers: boolean): Id[] {
  const ids = new Array<Id>(count).fill("");
  let index = 0;
  for (const batch of spellings instanceof Uint8Array ? decodeNames(spellings) : [spellings]) {
    for (const name of batch) {
      const number = numberOf[index++];
      if (number < 0 || ids[number] !== "") continue;
      ids[number] = areNumbers && typeof name === "string" && !isPadded(name) ? wholeNumber(name)! : name;
    }
  }
  return ids;
}

/** Points out two names that only look alike. `names` must hold all the `ids`. */
export async function noteLookalikes(scanner: Scanner, names: NameTable, ids: string[]): Promise<void> {
  // Most names are their own plain spelling, and those are in `names` already.
  const spellings = new NameTable(scanner);
  for (let vertex = 0; vertex < ids.length; vertex++) {
    if (vertex % 4096 === 0) await scanner.takeTurn();
    const name = ids[vertex], plain = plainSpelling(name), known = spellings.size;
    if (plain === name || (spellings.add(plain) === known && names.find(plain) < 0)) continue;
    const twins = ids.filter((id) => plainSpelling(id) === plain).slice(0, 2).map(quoted);
    if (twins.length === 2) return scanner.notice(`${twins.join(" and ")} are two vertices, since their bytes differ`);
  }
}

/** What is left of a name without its letter case, its width and its way of writing a number. */
export function plainSpelling(name: string): string {
  return (name.charCodeAt(0) <= 57 && wholeNumber(name)) ||
    (/[^ -~]/.test(name) ? name.normalize("NFKC") : name).toLowerCase();
}
