/** Reads lines, and the runs of raw bytes between them, from one stream. */
import type { Program } from "../../host/interface.ts";

const LINE_FEED = 10;
/** No pipe holds more than this. */
const MOST_DIRECT_BYTES = 2 ** 20;

export class Input {
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #readInto: Program["readInput"];
  /** What has been read from the stream and not yet taken. */
  #rest: Uint8Array = new Uint8Array(0);
  #reading: Promise<boolean> | undefined;

  /** `readInto` reads on from the same stream. It spares a large array the garbage of a thousand chunks. */
  constructor(chunks: AsyncIterable<Uint8Array>, readInto?: Program["readInput"]) {
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.#readInto = readInto;
  }

  /** Waits for the next byte or the end of the stream, and takes nothing. Several callers may wait at once. */
  hasMore(): Promise<boolean> {
    if (this.#rest.length > 0) return Promise.resolve(true);
    return this.#reading ??= this.#chunks.next().then(({ done, value }) => {
      if (done) return false;
      [this.#rest, this.#reading] = [value, undefined];
      return this.hasMore();
    });
  }

  /** The next line. One above `mostBytes` is passed over, and given as undefined. */
  async line(mostBytes: number): Promise<string | undefined> {
    const decoder = new TextDecoder();
    let text = "", size = 0;
    for (let end = -1; end < 0 && await this.hasMore();) {
      end = this.#rest.indexOf(LINE_FEED);
      const piece = end < 0 ? this.#take(Infinity) : this.#take(end + 1).subarray(0, end);
      size += piece.length;
      text = size > mostBytes ? "" : text + decoder.decode(piece, { stream: true });
    }
    return size > mostBytes ? undefined : text + decoder.decode();
  }

  /** Reads `count` bytes into `target`, or passes over them if there is none. False if the stream ends first. */
  async bytes(count: number, target?: Uint8Array): Promise<boolean> {
    for (let done = 0; done < count;) {
      if (target && this.#readInto && this.#rest.length === 0 && !this.#reading) {
        const read = await this.#readInto(target.subarray(done, Math.min(count, done + MOST_DIRECT_BYTES)));
        if (!read) return false;
        done += read;
        continue;
      }
      if (!await this.hasMore()) return false;
      const piece = this.#take(count - done);
      target?.set(piece, done);
      done += piece.length;
    }
    return true;
  }

  #take(mostBytes: number): Uint8Array {
    const piece = this.#rest.subarray(0, mostBytes);
    this.#rest = this.#rest.subarray(piece.length);
    return piece;
  }
}
