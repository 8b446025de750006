/** The distinct names of a table. They are kept as UTF-8, since a string for every cell costs more than all else. */
import { allocating } from "../../hypergraph/hypergraph.ts";
import { GrowingArray } from "../growing_array.ts";
import { MAX_IDS } from "../ids.ts";
import type { Scanner } from "../scanner.ts";

/** It follows each name. No name holds it, while a quoted one may hold a line break. */
const NUL = 0;

/** As strings they take up to twice as much, and a full heap would end the process. */
const MAX_NAME_BYTES = 2 ** 29;

/** So many names are looked up together, so that their cache misses overlap. */
const BATCH = 128;
const NAMES_PER_DECODING = 2 ** 12;

/** A slot holds a name's hash, its index + 1, where its bytes start, and how many they are. */
const SLOT = 4;

const encoder = new TextEncoder();
let encoded = new Uint8Array(256);

/** Puts the text into `encoded`, and returns its length there. */
function encode(text: string): number {
  if (encoded.length < 3 * text.length) encoded = new Uint8Array(3 * text.length);
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) > 127) return encoder.encodeInto(text, encoded).written;
    encoded[i] = text.charCodeAt(i);
  }
  return text.length;
}

/** FNV-1a, with its high bits folded into the low ones that choose the slot. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  hash = Math.imul(hash ^ hash >>> 16, 0x85ebca6b);
  return hash ^ hash >>> 13;
}

export class NameTable {
  size = 0;
  /** What `prefetch` read. It is stored so that the optimizer keeps the reads. */
  touched = 0;
  #slots = new Int32Array(SLOT * 64);
  /** The names in the order of their indexes, each followed by a NUL. */
  #pool = new Uint8Array(1024);
  #poolLength = 0;
  readonly #likelySlots = new Int32Array(BATCH);
  readonly #scanner: Scanner;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** The index of a name, which is added if it is new. */
  add(name: string): number {
    const length = encode(name);
    return this.addBytes(encoded, 0, length, hashOf(encoded, 0, length));
  }

  /** The index of a name, or -1. */
  find(name: string): number {
    const length = encode(name);
    return this.#slots[this.#slotOf(encoded, 0, length, hashOf(encoded, 0, length)) + 1] - 1;
  }

  addBytes(bytes: Uint8Array, start: number, end: number, hash: number): number {
    const slots = this.#slots, slot = this.#slotOf(bytes, start, end, hash);
    if (slots[slot + 1] > 0) return slots[slot + 1] - 1;
    const offset = this.#store(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    slots[slot + 2] = offset;
    slots[slot + 3] = end - start;
    if (3 * SLOT * this.size > 2 * slots.length) this.#grow();
    return this.size - 1;
  }

  /** Loads the slots and names that these hashes lead to. No read waits for another here, as it would in a search. */
  prefetch(hashes: Int32Array, count: number): void {
    const slots = this.#slots, pool = this.#pool, mask = slots.length - 1, likely = this.#likelySlots;
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= slots[(hashes[i] << 2) & mask];
    for (let i = 0; i < count; i++) {
      let slot = (hashes[i] << 2) & mask;
      while (slots[slot] !== hashes[i] && slots[slot + 1] !== 0) slot = (slot + SLOT) & mask;
      likely[i] = slot;
    }
    for (let i = 0; i < count; i++) sum ^= pool[slots[likely[i] + 2]];
    this.touched = sum & 1;
  }

  /** All names, each followed by a NUL. `decodeNames` makes strings of them. */
  bytes(): Uint8Array {
    return this.#pool.subarray(0, this.#poolLength);
  }

  /** The slot that holds the name, or the empty one where it belongs. */
  #slotOf(bytes: Uint8Array, start: number, end: number, hash: number): number {
    const slots = this.#slots, pool = this.#pool, mask = slots.length - 1;
    for (let slot = (hash << 2) & mask;; slot = (slot + SLOT) & mask) {
      if (slots[slot + 1] === 0) return slot;
      if (slots[slot] !== hash || slots[slot + 3] !== end - start) continue;
      let i = start;
      for (let j = slots[slot + 2]; i < end && pool[j] === bytes[i]; j++) i++;
      if (i === end) return slot;
    }
  }

  #store(bytes: Uint8Array, start: number, end: number): number {
    const offset = this.#poolLength, needed = offset + end - start + 1;
    if (this.size === MAX_IDS || needed > MAX_NAME_BYTES) {
      const limit = this.size === MAX_IDS ? `${MAX_IDS} distinct names` : "512 MiB of distinct names";
      this.#scanner.fail(`the limit for tables is ${limit}: number the vertices, and write a METIS or hMETIS file`);
    }
    if (needed > this.#pool.length) {
      const old = this.bytes(), size = Math.min(2 * needed, MAX_NAME_BYTES);
      this.#pool = allocating(size, () => new Uint8Array(size));
      this.#pool.set(old);
    }
    const pool = this.#pool;
    for (let i = start, j = offset; i < end; i++) pool[j++] = bytes[i];
    pool[needed - 1] = NUL;
    this.#poolLength = needed;
    return offset;
  }

  #grow(): void {
    const old = this.#slots, slots = allocating(8 * old.length, () => new Int32Array(2 * old.length));
    for (let from = 0, mask = slots.length - 1; from < old.length; from += SLOT) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 2) & mask;
      while (slots[slot + 1] > 0) slot = (slot + SLOT) & mask;
      for (let i = 0; i < SLOT; i++) slots[slot + i] = old[from + i];
    }
    this.#slots = slots;
  }
}

/** The names of `NameTable.bytes` as strings, a few thousand at a time. */
export function* decodeNames(bytes: Uint8Array): Generator<string[]> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    for (let count = 0; count < NAMES_PER_DECODING && end < bytes.length; end++) count += +(bytes[end] === NUL);
    yield decoder.decode(bytes.subarray(start, end - 1)).split("\0");
  }
}

/** One column of a table, as indexes into a `NameTable`. */
export class NameColumn {
  readonly names: NameTable;
  readonly #indexes = new GrowingArray(Int32Array);
  readonly #scanner: Scanner;
  readonly #starts = new Int32Array(BATCH);
  readonly #ends = new Int32Array(BATCH);
  readonly #hashes = new Int32Array(BATCH);
  #queued = 0;

  constructor(scanner: Scanner, names: NameTable) {
    this.#scanner = scanner;
    this.names = names;
  }

  /** An empty name is a missing one, with the index -1. */
  add(name: string): void {
    this.flush();
    this.#indexes.push(name === "" ? -1 : this.names.add(name));
  }

  /** Adds the name that lies in the scanner's window. `flush` must follow before the window slides. */
  queue(start: number, end: number): void {
    this.#starts[this.#queued] = start;
    this.#ends[this.#queued] = end;
    this.#hashes[this.#queued] = hashOf(this.#scanner.bytes, start, end);
    if (++this.#queued === BATCH) this.flush();
  }

  flush(): void {
    const { names } = this, { bytes } = this.#scanner, count = this.#queued;
    const starts = this.#starts, ends = this.#ends, hashes = this.#hashes;
    names.prefetch(hashes, count);
    this.#indexes.reserve(count);
    const { data, length } = this.#indexes;
    for (let i = 0; i < count; i++) data[length + i] = names.addBytes(bytes, starts[i], ends[i], hashes[i]);
    this.#indexes.length += count;
    this.#queued = 0;
  }

  view(): Int32Array {
    return this.#indexes.view();
  }
}
