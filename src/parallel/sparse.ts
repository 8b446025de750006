/** One thread's hash tables. They stay in the cache, and their memory follows what is touched, not the input's size. */
import type { Arena } from "./arena.ts";

const EMPTY = -1;
/** 2³² over the golden ratio. Multiplying by it spreads even a regular grid's ids over the high bits. */
const SPREAD = 0x9e3779b1 | 0;
const FEWEST_BITS = 4;
/** A table of sums this large fits the first-level cache, and seldom has a collision. */
const USUAL_SUM_BITS = 10;

/** Up to this many labels each has a slot of its own, which is quicker than hashing and takes at most 8 MiB. */
const MOST_UNHASHED_LABELS = 1 << 20;

/** The bits of a table that `entries` leave at most half full. */
function bitsFor(entries: number): number {
  return 33 - Math.clz32(entries);
}

/** Numbers ids from 0, in the order in which they are added. */
export class IdMap {
  size = 0;
  /** Per number, its id. */
  readonly ids: Int32Array;
  private readonly slotOf: Int32Array;
  private readonly table: Int32Array;
  private bits = FEWEST_BITS;

  constructor(arena: Arena, capacity: number) {
    this.ids = arena.int32(capacity + 1);
    this.slotOf = arena.int32(capacity + 1);
    this.table = arena.int32(1 << Math.max(FEWEST_BITS, bitsFor(capacity) + 1)).fill(EMPTY, 0, 1 << FEWEST_BITS);
  }

  /** The id's number, or -1. */
  find(id: number): number {
    return this.table[this.locate(id)];
  }

  /** The id's number, which is the old `size` if it is new. */
  add(id: number): number {
    const slot = this.locate(id);
    const known = this.table[slot];
    if (known !== EMPTY) return known;
    const number = this.table[slot] = this.size++;
    this.ids[number] = id;
    this.slotOf[number] = slot;
    if (4 * number > 1 << this.bits) this.grow();
    return number;
  }

  clear(): void {
    const { table, slotOf } = this;
    for (let number = this.size - 1; number >= 0; number--) table[slotOf[number]] = EMPTY;
    this.size = 0;
  }

  /** Whether an id comes twice among every `step`-th of `ids[from .. to]`. It may clear the map. */
  findsRepeat(ids: Int32Array, from: number, to: number, step = 1): boolean {
    // Most files list ids in rising order, which rules out repeats.
    let i = from + step;
    while (i < to && ids[i - step] < ids[i]) i += step;
    if (i >= to) return false;
    this.clear();
    for (i = from; i < to; i += step) this.add(ids[i]);
    return this.size * step < to - from;
  }

  private locate(id: number): number {
    const { table, ids, bits } = this;
    const mask = (1 << bits) - 1;
    let slot = Math.imul(id, SPREAD) >> 32 - bits & mask;
    while (table[slot] !== EMPTY && ids[table[slot]] !== id) slot = slot + 1 & mask;
    return slot;
  }

  private grow(): void {
    const { table, ids, slotOf } = this;
    table.fill(EMPTY, 0, 1 << ++this.bits);
    for (let number = 0; number < this.size; number++) table[slotOf[number] = this.locate(ids[number])] = number;
  }
}

/**
 * Sums positive amounts by label. For `i` below `count`, the sums are read with `labelAt(i)` and then `take(i)`, in the
 * order in which their labels were first met. All must be taken before the next `start`.
 */
export class LabelSums {
  count = 0;
  private readonly isHashed: boolean;
  /** Per slot. A slot whose sum is 0 is free. */
  private readonly labels: Int32Array;
  private readonly sums: Float64Array;
  private readonly slots: Int32Array;
  private bits = 0;
  private clearedSlots = 0;

  constructor(arena: Arena, private readonly labelCount: number) {
    this.isHashed = labelCount > MOST_UNHASHED_LABELS;
    const slotCount = this.isHashed ? 1 << bitsFor(labelCount) + 1 : labelCount;
    this.labels = arena.int32(this.isHashed ? slotCount : 0);
    this.sums = arena.float64(slotCount);
    this.slots = arena.int32(labelCount + 1);
    if (!this.isHashed) this.sums.fill(0);
  }

  /** Makes room for this many labels. */
  start(most: number): void {
    this.count = 0;
    if (this.isHashed) this.resize(Math.min(Math.max(USUAL_SUM_BITS, bitsFor(most)), bitsFor(this.labelCount) + 1));
  }

  /** Adds each edge's weight to the label of its head. */
  addEdges(heads: Int32Array, weights: Int32Array, from: number, to: number, labelOf: Int32Array): void {
    const { sums, slots, isHashed } = this;
    let { count } = this;
    for (let i = from; i < to; i++) {
      const slot = slots[count] = isHashed ? this.claim(labelOf[heads[i]]) : labelOf[heads[i]];
      const sum = sums[slot];
      // Without a branch: whether a label is new cannot be predicted.
      count += +(sum === 0);
      sums[slot] = sum + weights[i];
    }
    this.count = count;
  }

  /** Adds the same amount to the label of each pin. */
  addPins(pins: Int32Array, amount: number, from: number, to: number, labelOf: Int32Array): void {
    const { sums, slots, isHashed } = this;
    let { count } = this;
    for (let i = from; i < to; i++) {
      const slot = slots[count] = isHashed ? this.claim(labelOf[pins[i]]) : labelOf[pins[i]];
      const sum = sums[slot];
      count += +(sum === 0);
      sums[slot] = sum + amount;
    }
    this.count = count;
  }

  add(label: number, amount: number): void {
    const slot = this.slots[this.count] = this.isHashed ? this.claim(label) : label;
    this.count += +(this.sums[slot] === 0);
    this.sums[slot] += amount;
  }

  labelAt(index: number): number {
    return this.isHashed ? this.labels[this.slots[index]] : this.slots[index];
  }

  take(index: number): number {
    const slot = this.slots[index];
    const sum = this.sums[slot];
    this.sums[slot] = 0;
    return sum;
  }

  private claim(label: number): number {
    const { labels, sums, bits } = this;
    const mask = (1 << bits) - 1;
    let slot = Math.imul(label, SPREAD) >> 32 - bits & mask;
    while ((+(labels[slot] !== label) & +(sums[slot] !== 0)) !== 0) slot = slot + 1 & mask;
    labels[slot] = label;
    return slot;
  }

  private resize(bits: number): void {
    this.bits = bits;
    if (1 << bits <= this.clearedSlots) return;
    this.sums.fill(0, this.clearedSlots, 1 << bits);
    this.clearedSlots = 1 << bits;
  }
}
