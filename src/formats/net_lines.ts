/** The lines that hMETIS and PaToH have in common: one per net, with an optional weight and then the pins. */
import { counted } from "../host/spelling.ts";
import { type HypergraphArrays, sharedBytes } from "../hypergraph/hypergraph.ts";
import { GrowingArray } from "./growing_array.ts";
import type { Scanner } from "./scanner.ts";

/** The table that spots repeated pins stays in the cache, whatever the header claims. */
const MOST_SEEN_BITS = 18;

/** What a parser returns. Unless it vouches for them, the pins may have repeats. */
export type Parsed = HypergraphArrays & { hasDistinctPins?: boolean };

/** What a header says about the nets. */
export interface NetHeader {
  vertexCount: number;
  netCount: number;
  hasNetWeights: boolean;
  /** The id of the first vertex. */
  base: number;
}

export class NetLines {
  readonly pins: GrowingArray<Int32Array> = new GrowingArray(Int32Array);
  readonly #netStart = new GrowingArray(Int32Array);
  readonly #weights = new GrowingArray(Float64Array);
  /** Per blank line that might be an empty net, the number of nets before it. */
  readonly #blanks = new GrowingArray(Int32Array);
  /** Per vertex, by its low bits, the last net that held it. A clash only costs a closer look for repeats. */
  readonly #seenIn: Int32Array;
  #hasDistinctPins = true;
  readonly #scanner: Scanner;
  readonly #header: NetHeader;

  constructor(scanner: Scanner, header: NetHeader) {
    this.#scanner = scanner;
    this.#header = header;
    this.#seenIn = new Int32Array(1 << Math.min(MOST_SEEN_BITS, 32 - Math.clz32(header.vertexCount)));
    this.#netStart.push(0);
  }

  /** The number of nets still to come, if no blank line is one. */
  get missing(): number {
    return this.#header.netCount - (this.#netStart.length - 1);
  }

  get blankCount(): number {
    return this.#blanks.length;
  }

  /** Reads on while `due`, the number of lines with data that are sure to be nets, is above 0. */
  async read(due: () => number): Promise<void> {
    const scanner = this.#scanner;
    while (due() > 0 && await scanner.hasLine()) {
      while (due() > 0 && scanner.position < scanner.end) {
        if (scanner.hasToken()) this.#readLine();
        else if (scanner.isAtLineEnd()) this.addBlank(0);
        scanner.nextLine();
      }
    }
  }

  /** Reads one net, however it is written, and says what is wrong with it. */
  #readLine(): void {
    if (this.#readPlainLine()) return;
    const scanner = this.#scanner, { vertexCount, hasNetWeights, base } = this.#header;
    this.#hasDistinctPins = false;
    if (hasNetWeights) this.#weights.push(scanner.weight("a net weight"));
    while (scanner.hasToken()) this.pins.push(scanner.index("pin", vertexCount, "vertices", base));
    this.#netStart.push(this.pins.length);
  }

  /** Adds a net whose line was read as plain numbers. */
  addLine(values: Float64Array, line: number): void {
    const scanner = this.#scanner, { vertexCount, base } = this.#header;
    this.#hasDistinctPins = false;
    for (const value of values) {
      if (!Number.isInteger(value)) scanner.fail(`found ${value}, expected a pin, a whole number`, line);
      if (value < base || value >= base + vertexCount) {
        scanner.failOutOfRange(`pin ${value}`, value, vertexCount, "vertices", base, line);
      }
      this.pins.push(value - base);
    }
    this.#netStart.push(this.pins.length);
  }

  /** Notes a blank line, `ahead` lines after the last net. With net weights it is no net, since it has no weight. */
  addBlank(ahead: number): void {
    if (this.#header.hasNetWeights || this.blankCount >= this.missing) return;
    this.#blanks.push(this.#netStart.length - 1 + ahead);
  }

  /** The nets, with blank lines as empty ones where the header's count needs them. */
  finish(): Parsed {
    const { vertexCount, netCount, hasNetWeights } = this.#header, { missing } = this;
    let netStart: Int32Array = this.#netStart.view();
    if (missing > 0) {
      const blanks = this.#blanks.view().subarray(0, missing);
      if (!(blanks[missing - 1] < netStart.length)) this.#scanner.failTooFew(netCount - missing, netCount, "nets");
      netStart = withEmptyRows(netStart, blanks);
      this.#scanner.notice(`${counted(missing, "blank line")} read as empty nets, since the header's count needs it`);
    }
    const netWeights = hasNetWeights ? this.#weights.view() : undefined;
    return { vertexCount, netStart, pins: this.pins.view(), netWeights, hasDistinctPins: this.#hasDistinctPins };
  }

  /** The fast path: takes a line of short whole numbers whose pins are in range, and leaves any other unread. */
  #readPlainLine(): boolean {
    const scanner = this.#scanner, { position } = scanner, first = this.pins.length;
    if (!scanner.wholeNumbers(this.pins)) return false;
    const { vertexCount, hasNetWeights, base } = this.#header, { data: pins, length } = this.pins;
    const net = this.#netStart.length, seenIn = this.#seenIn, mask = seenIn.length - 1;
    const weight = pins[first], shift = hasNetWeights ? 1 : 0;
    for (let i = first + shift; i < length; i++) {
      const vertex = pins[i - shift] = pins[i] - base;
      if (vertex < 0 || vertex >= vertexCount) {
        scanner.position = position;
        this.pins.length = first;
        return false;
      }
      if (seenIn[vertex & mask] === net) this.#hasDistinctPins = false;
      seenIn[vertex & mask] = net;
    }
    this.pins.length -= shift;
    this.#netStart.push(this.pins.length);
    if (hasNetWeights) this.#weights.push(weight);
    return true;
  }
}

/** Compressed rows with an empty one put in for each entry of `gaps`, the rising numbers of rows before them. */
export function withEmptyRows(rowStart: Int32Array, gaps: Int32Array): Int32Array {
  const widened = new Int32Array(sharedBytes(4 * (rowStart.length + gaps.length)));
  for (let row = 0, gap = 0; row < rowStart.length; row++) {
    while (gap < gaps.length && gaps[gap] === row) widened[row + gap++] = rowStart[row];
    widened[row + gap] = rowStart[row];
  }
  return widened;
}

/** The nets of a graph, from the two distinct ends of each edge. `netStart` is filled, whatever it held. */
export function twoPinNets(
  pins: Int32Array,
  netStart: Int32Array = new Int32Array(sharedBytes(2 * pins.length + 4)),
): Pick<Parsed, "netStart" | "pins" | "hasDistinctPins"> {
  for (let net = 0; net < netStart.length; net++) netStart[net] = 2 * net;
  return { netStart, pins, hasDistinctPins: true };
}
