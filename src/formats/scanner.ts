/** A window of whole lines that slides over a source, and the tokens in it. */
import { InputError } from "../host/errors.ts";
import { option, quoted } from "../host/spelling.ts";
import { allocating, MAX_COUNT, MAX_WEIGHT, MAX_WEIGHT_COUNT } from "../hypergraph/hypergraph.ts";
import { CHUNK_BYTES, type Chunks } from "./chunks.ts";
import { decoderFor, invalidText } from "./encoding.ts";
import type { GrowingArray } from "./growing_array.ts";
import { nameOf, type Source, textChunks } from "./source.ts";
import { scanWholeNumbers } from "./whole_numbers.ts";

const TAB = 9, LF = 10, CR = 13, DOS_END = 26, SPACE = 32, HASH = 35, PERCENT = 37, MINUS = 45, DOT = 46, ZERO = 48;

/** The longest line, and the largest file of a format that is read whole. */
const MAX_WINDOW_BYTES = 2 ** 30;

/** Nearly the longest string of V8. */
const MAX_STRING_BYTES = 2 ** 29 - 2 ** 20;

/** No double needs more digits. */
const MAX_TOKEN_LENGTH = 400;

/** Beyond what a file lists, its header may claim so many vertices or nets. They cost memory, but no text. */
const MAX_UNLISTED = 2 ** 24;

/** The event loop gets a turn so often. Each turn costs a millisecond or two. */
const MILLISECONDS_PER_TURN = 50;

/** Loops over arrays look at the clock after so many steps. */
const SLICE_LENGTH = 2 ** 16;

export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** What every reader takes. */
export interface ScanOptions {
  /** What messages call the source. The default is its path. */
  name?: string;
  /** The encoding of the text, as `TextDecoder` names it. The default is UTF-8. Invalid text is an `InputError`. */
  encoding?: string;
  /** Called once for each kind of repair. */
  onNotice?: (notice: string) => void;
  /** Stops the reading, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const utf8 = decoderFor();

export class Scanner {
  /** From `position` to `end` it holds whole lines, each closed by LF, CRLF or CR. */
  bytes: Uint8Array = new Uint8Array(0);
  position = 0;
  end = 0;
  /** The line of `position`. */
  line = 1;
  /** Whether the source has no more to give than the window. */
  isLastWindow = false;
  /** Whether the text's own last byte closes a line. */
  endsWithNewline = true;
  readonly name: string;
  readonly #options: ScanOptions;
  readonly #chunks: Chunks;
  readonly #notices = new Set<string>();
  #filled = 0;
  #tokenStart = 0;
  #lastTurn = performance.now();

  /** `chunks` stands in for the text of a source that is already open. */
  constructor(source: Source, options: ScanOptions, chunks?: Chunks) {
    this.name = options.name ?? nameOf(source);
    this.#options = options;
    this.#chunks = chunks ?? textChunks(source, this.name, options);
  }

  async close(): Promise<void> {
    await this.#chunks.return();
  }

  /** Whether a line is left. Slides the window on if it is used up. */
  async hasLine(): Promise<boolean> {
    if (this.position === this.end && !this.isLastWindow) await this.#slide(CHUNK_BYTES, "a line");
    return this.position < this.end;
  }

  /** Fills the window from `position` on, so that a reader can look at a whole screen of lines. */
  lookAhead(): Promise<void> {
    return this.#slide(CHUNK_BYTES, "a line");
  }

  /** Widens the window to all the text that is left. */
  loadRest(): Promise<void> {
    return this.#slide(Infinity, "the text");
  }

  async #slide(leastBytes: number, subject: string): Promise<void> {
    this.bytes.copyWithin(0, this.position, this.#filled);
    this.#filled -= this.position;
    this.end -= this.position;
    this.position = 0;
    while (!this.isLastWindow && (this.end === 0 || this.#filled < leastBytes)) {
      await this.takeTurn();
      const { done, value } = await this.#chunks.next();
      if (!done) this.#append(value, subject);
      else {
        this.isLastWindow = true;
        this.endsWithNewline = this.end === this.#filled || this.bytes[this.#filled - 1] === CR;
        if (this.end < this.#filled) this.#append(Uint8Array.of(LF), subject);
      }
    }
  }

  #append(chunk: Uint8Array, subject: string): void {
    const start = this.#filled, filled = start + chunk.length;
    if (filled > MAX_WINDOW_BYTES) this.fail(`${subject} is longer than the limit of 1 GiB`);
    if (start === 0 && this.line === 1 && chunk.subarray(0, 512).includes(0)) {
      const cure = `unpack an archive first, and for UTF-16 use ${option("encoding", "utf-16le")}`;
      this.fail(`found binary data, expected text: ${cure}`);
    }
    if (filled > this.bytes.length) {
      const size = Math.min(2 * filled, MAX_WINDOW_BYTES), old = this.bytes;
      this.bytes = allocating(size, () => new Uint8Array(size));
      this.bytes.set(old.subarray(0, start));
    }
    this.bytes.set(chunk, start);
    this.#filled = filled;
    // A CR at the very end may be the first half of a CRLF.
    const lineEnd = 1 + chunk.lastIndexOf(LF) || 1 + chunk.subarray(0, -1).lastIndexOf(CR);
    if (lineEnd > 0) this.end = start + lineEnd;
  }

  /** Heeds the signal, and gives the event loop a turn if one is due. */
  async takeTurn(): Promise<void> {
    if (performance.now() - this.#lastTurn > MILLISECONDS_PER_TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      this.#lastTurn = performance.now();
    }
    this.#options.signal?.throwIfAborted();
  }

  /** Does `count` steps of work in slices, between which the event loop and the signal are heeded. */
  async inSlices(count: number, work: (start: number, end: number) => void): Promise<void> {
    for (let start = 0; start < count; start += SLICE_LENGTH) {
      await this.takeTurn();
      work(start, Math.min(count, start + SLICE_LENGTH));
    }
  }

  /** Calls `onData` at the first token of each line left, `onComment` at a line's comment mark, or else `onBlank`. */
  async eachLine(onData: () => void, onBlank?: () => void, onComment?: () => void): Promise<void> {
    while (await this.hasLine()) this.#eachLineOfWindow(onData, onBlank, onComment);
  }

  #eachLineOfWindow(onData: () => void, onBlank?: () => void, onComment?: () => void): void {
    while (this.position < this.end) {
      if (this.hasToken()) onData();
      else if (this.isAtLineEnd()) onBlank?.();
      else onComment?.();
      this.nextLine();
    }
  }

  /** Moves to the first token of the header, past lines that start with `%`, `#` or the byte `commentMark`. */
  async seekHeader(expected: string, commentMark?: number): Promise<void> {
    while (await this.hasLine()) {
      for (; this.position < this.end; this.nextLine()) {
        if (this.hasToken() && this.bytes[this.position] !== commentMark) return;
      }
    }
    this.failAtEnd(
      `the file is empty${this.line > 1 ? " but for comments and blank lines" : ""}: expected ${expected}`,
    );
  }

  /** Skips spaces, and tells whether the line has another token before its end or a comment. */
  hasToken(): boolean {
    const { bytes } = this;
    let { position } = this, byte = bytes[position];
    while (byte <= SPACE && isSpace(byte)) byte = bytes[++position];
    this.position = position;
    return byte > PERCENT || !endsToken(byte);
  }

  isAtLineEnd(): boolean {
    return this.bytes[this.position] === LF || this.bytes[this.position] === CR;
  }

  nextLine(): void {
    while (!this.isAtLineEnd()) this.position++;
    if (this.bytes[this.position++] === CR && this.bytes[this.position] === LF) this.position++;
    this.line++;
  }

  /** Refuses anything but a comment in the rest of the line. */
  expectLineEnd(after: string): void {
    if (this.hasToken()) this.fail(`found ${quoted(this.word())}, expected the end of the line after ${after}`);
  }

  /** The next token, or "" at the end of the line. */
  word(): string {
    this.hasToken();
    this.#tokenStart = this.position;
    while (!endsToken(this.bytes[this.position])) this.position++;
    return this.lastToken();
  }

  /** The token just read, until the scanner moves on. One too long to be a number is cut, and marked so. */
  lastToken(): string {
    const token = this.text(this.#tokenStart, this.position);
    return token.length > MAX_TOKEN_LENGTH ? `${token.slice(0, MAX_TOKEN_LENGTH)}…` : token;
  }

  /** A span of the window as a string, or an error at the line where it is not valid. `line` is that of `start`. */
  text(start: number, end: number, line: number = this.line): string {
    if (end - start > MAX_STRING_BYTES) this.fail("the text is longer than the limit of 511 MiB", line);
    const bytes = this.bytes.subarray(start, end);
    try {
      return utf8.decode(bytes);
    } catch {
      throw invalidText(utf8, bytes, this.name, line);
    }
  }

  /** Appends the rest of the line and moves to its end, if it holds only short whole numbers. Tells whether it did. */
  wholeNumbers(list: GrowingArray<Int32Array>): boolean {
    const most = (this.end - this.position) >> 1;
    if (list.length + most > MAX_COUNT) return false;
    list.reserve(most);
    const lineEnd = scanWholeNumbers(this.bytes, this.position, list);
    if (lineEnd >= 0) this.position = lineEnd;
    return lineEnd >= 0;
  }

  /** The next token as a decimal number, or NaN if it is none. `what` names it, should it be missing. */
  number(what: string): number {
    if (!this.hasToken()) this.fail(`the line ends too early: expected ${what}`);
    const { bytes } = this;
    const isNegative = bytes[this.position] === MINUS, start = this.position + (isNegative ? 1 : 0);
    let position = start, digits = 0, scale = 1, digit;
    for (; (digit = bytes[position] - ZERO) >= 0 && digit <= 9; position++) digits = digits * 10 + digit;
    if (position > start && bytes[position] === DOT) {
      for (position++; (digit = bytes[position] - ZERO) >= 0 && digit <= 9; position++, scale *= 10) {
        digits = digits * 10 + digit;
      }
    }
    // Up to 15 digits, both terms are exact, so their quotient is rounded correctly.
    if (position > start && position - start <= 15 && endsToken(bytes[position])) {
      this.#tokenStart = this.position;
      this.position = position;
      return (isNegative ? 0 - digits : digits) / scale;
    }
    const word = this.word();
    return DECIMAL.test(word) ? Number(word) + 0 : NaN;
  }

  integer(what: string): number {
    const value = this.number(what);
    if (!Number.isInteger(value)) this.failAtToken(`${what}, a whole number`);
    return value;
  }

  /** A number of things, as a header states it. */
  count(things: string): number {
    const value = this.integer(`the number of ${things}`);
    if (value < 0) this.failAtToken(`the number of ${things}, which cannot be negative`);
    if (value >= MAX_COUNT) this.fail(`${this.lastToken()} ${things} are past the limit of ${MAX_COUNT - 1}`);
    return value;
  }

  /** One of `count` things that the file numbers from `base`, as an index from 0. */
  index(what: string, count: number, things: string, base = 1): number {
    const id = this.integer(what);
    if (id < base || id >= base + count) this.failOutOfRange(`${what} ${this.lastToken()}`, id, count, things, base);
    return id - base;
  }

  weight(what: string): number {
    return this.checkedWeight(this.number(what), what);
  }

  /** `text` is how the value was written, if it is not the token just read. */
  checkedWeight(value: number, what: string, text?: string): number {
    if (value < 0) this.fail(`found ${text ?? this.lastToken()} as ${what}: weights cannot be negative`);
    if (!(value <= MAX_WEIGHT)) this.failAtToken(`${what}, a finite number from 0 to ${MAX_WEIGHT}`, text);
    if (value > Number.MAX_SAFE_INTEGER) this.notice("weights above 2^53 keep only about 16 digits");
    return value;
  }

  /** The number of weights per vertex that may end a header, or 0. `codes` are those that announce such weights. */
  weightCount(hasWeights: boolean, codes: string): number {
    const count = this.hasToken() ? this.count("weights per vertex") : 0;
    const found = `the header declares ${count} weights per vertex`;
    if (count > MAX_WEIGHT_COUNT) this.fail(`${found}, but the limit is ${MAX_WEIGHT_COUNT}`);
    if (count > 1 && !hasWeights) this.fail(`${found}, which needs ${codes} before that number`);
    return count;
  }

  /** Refuses a header that claims far more `things` than the file could name in its `listed` entries. */
  checkPromise(count: number, things: string, listed: number, headerLine: number): void {
    if (count <= Math.min(listed + MAX_UNLISTED, MAX_COUNT - 1)) return;
    const found = `the header declares ${count} ${things}, but the file lists at most ${listed}`;
    this.fail(`${found}, and the limit is ${MAX_UNLISTED} unlisted ones: correct the header`, headerLine);
  }

  /** Tells the user, once however often it is called. */
  notice(text: string): void {
    if (this.#notices.has(text)) return;
    this.#notices.add(text);
    this.#options.onNotice?.(`${this.name}: ${text}`);
  }

  fail(cause: string, line: number = this.line): never {
    throw new InputError(cause, this.name, line);
  }

  /** Blames the last line, once all are read. */
  failAtEnd(cause: string): never {
    this.fail(cause, Math.max(1, this.line - 1));
  }

  /** Blames the token just read. */
  failAtToken(expected: string, token: string = this.lastToken()): never {
    const cure = /\d[,;]/.test(token) ? ": put spaces between numbers, and a point before decimals" : "";
    this.fail(`found ${quoted(token)}, expected ${expected}${cure}`);
  }

  failOutOfRange(found: string, id: number, count: number, things: string, base: number, line?: number): never {
    const ids = count > 0 ? ` (ids ${base} to ${base + count - 1})` : "";
    const cure = id === 0 && base === 1 ? "; if the file is 0-based, add 1 to every id" : "";
    this.fail(`${found} is out of range: the header declares ${count} ${things}${ids}${cure}`, line);
  }

  /** Reports that the file ended after `found` of the `declared` things. */
  failTooFew(found: number, declared: number, things: string): never {
    const cure = "it is cut short, or the header's count is too high";
    this.failAtEnd(`too few lines: the file ends after ${found} of the ${declared} ${things} declared; ${cure}`);
  }

  /** Reports data after the `declared` things. */
  failTooMany(declared: number, things: string, cure = "correct the header's count", line?: number): never {
    this.fail(`too many lines: the file goes on after the ${declared} ${things} declared; ${cure}`, line);
  }
}

function isSpace(byte: number): boolean {
  return byte === SPACE || byte === TAB || (byte > LF && byte < CR) || byte === DOS_END;
}

function endsToken(byte: number): boolean {
  return byte <= PERCENT && (byte === LF || byte === CR || isSpace(byte) || byte === PERCENT || byte === HASH);
}
