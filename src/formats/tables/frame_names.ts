/** Turns the columns of names in a data frame into indexes into one list of names. */
import { quoted } from "../../host/spelling.ts";
import { allocating } from "../../hypergraph/hypergraph.ts";
import { GrowingArray } from "../growing_array.ts";
import type { Scanner } from "../scanner.ts";
import type { Column } from "./columns.ts";
import { NameTable } from "./name_table.ts";
import type { Names } from "./numbering.ts";

/** Numbers are their own indexes if they span no more than so many values per cell. */
const MOST_SPAN_PER_CELL = 2;

type Numbers = Int32Array | Float64Array;

interface Indexed {
  names: Names;
  /** One array per column, with -1 for a missing name. */
  indexes: Int32Array[];
}

export async function indexNames(scanner: Scanner, columns: Column[]): Promise<Indexed> {
  if (columns.every((column) => column.kind === "number")) {
    const { values, indexes } = await indexNumbers(scanner, columns.map(({ values }) => values));
    return { names: { size: values.length, values }, indexes };
  }
  const names = new NameTable(scanner), indexes: Int32Array[] = [];
  for (const column of columns) {
    if (column.kind === "text") indexes.push(await indexTexts(scanner, column.codes, column.names, names));
    else if (column.kind === "number") {
      const { values, indexes: [codes] } = await indexNumbers(scanner, [column.values]);
      indexes.push(await indexTexts(scanner, codes, Array.from(values, String), names));
    }
  }
  return { names, indexes };
}

async function indexTexts(scanner: Scanner, codes: Int32Array, texts: readonly string[], names: NameTable) {
  const indexOf = new Int32Array(texts.length);
  await scanner.inSlices(texts.length, (from, to) => {
    for (let code = from; code < to; code++) {
      const text = texts[code];
      if (text.includes("\0")) scanner.fail(`the name ${quoted(text)} holds a NUL`);
      indexOf[code] = text === "" ? -1 : names.add(text);
    }
  });
  await scanner.inSlices(codes.length, (from, to) => {
    for (let row = from; row < to; row++) {
      if (codes[row] >= texts.length) scanner.fail(`the code ${codes[row]} is past the ${texts.length} names`);
      codes[row] = codes[row] < 0 ? -1 : indexOf[codes[row]];
    }
  });
  return codes;
}

async function indexNumbers(
  scanner: Scanner,
  columns: Numbers[],
): Promise<{ values: Float64Array; indexes: Int32Array[] }> {
  const ranges = columns.map((column) => rangeOf(scanner, column));
  const least = Math.min(...ranges.map(([low]) => low)), span = Math.max(...ranges.map(([, high]) => high)) - least + 1;
  const distinct = span <= MOST_SPAN_PER_CELL * columns[0].length ? undefined : new DistinctNumbers(), indexes = [];
  for (const column of columns) {
    const target = column instanceof Int32Array
      ? column
      : allocating(4 * column.length, () => new Int32Array(column.length));
    await scanner.inSlices(column.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const value = column[row];
        target[row] = Number.isNaN(value) ? -1 : distinct ? distinct.indexOf(value) : value - least;
      }
    });
    indexes.push(target);
  }
  return { values: distinct?.values.view() ?? new Float64Array(Math.max(0, span)).map((_, at) => least + at), indexes };
}

function rangeOf(scanner: Scanner, column: Numbers): number[] {
  let least = Infinity, most = -Infinity;
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (value < least) least = value;
    if (value > most) most = value;
    if (Number.isSafeInteger(value) || Number.isNaN(value)) continue;
    scanner.fail(`found ${value} as a name, expected text or a whole number below 2^53`);
  }
  return [least, most];
}

/** A hash table of whole numbers. A `Map` would box the large ones, and holds no more than 2^24. */
class DistinctNumbers {
  readonly values = new GrowingArray(Float64Array);
  /** Each slot is a number and its index + 1, side by side so that a look-up misses the cache once. */
  #slots = new Float64Array(2 * 1024);

  indexOf(value: number): number {
    const slots = this.#slots, slot = slotOf(slots, value);
    if (slots[slot + 1] > 0) return slots[slot + 1] - 1;
    this.values.push(value);
    slots[slot] = value;
    slots[slot + 1] = this.values.length;
    if (3 * this.values.length > slots.length) this.#grow();
    return this.values.length - 1;
  }

  #grow(): void {
    const length = 2 * this.#slots.length, slots = this.#slots = allocating(8 * length, () => new Float64Array(length));
    this.values.view().forEach((value, index) => {
      const slot = slotOf(slots, value);
      slots[slot] = value;
      slots[slot + 1] = index + 1;
    });
  }
}

function slotOf(slots: Float64Array, value: number): number {
  const mask = slots.length - 1, mixed = Math.imul(value ^ Math.imul(value / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
  let slot = (Math.imul(mixed ^ mixed >>> 15, 0xc2b2ae35) >>> Math.clz32(mask)) & ~1;
  while (slots[slot + 1] !== 0 && slots[slot] !== value) slot = (slot + 2) & mask;
  return slot;
}
