/** Turns a path, URL, buffer or stream into chunks of UTF-8, unpacked and without a byte-order mark. */
import { FlowpartError, InputError, OptionError } from "../host/errors.ts";
import { pulledStream } from "../host/pulled_stream.ts";
import { fs, open } from "../host/system.ts";
import { causeOf, codeOf } from "../host/system_errors.ts";
import { CHUNK_BYTES, type Chunks } from "./chunks.ts";
import { asUtf8, decoderFor } from "./encoding.ts";

/** Where text comes from: a path, a URL, the bytes themselves, or a stream of them. It may be gzipped. */
export type Source = string | URL | Uint8Array | ReadableStream<Uint8Array>;

/** Enough to tell every container. */
const SIGNATURE_BYTES = 8;

/** How nearly every plain file starts. Others get a closer look. */
const PLAIN_START = /^[\s\d%#{cp-][\s!-~]/;

const UTF8_MARK = "\xef\xbb\xbf";

/** What messages call a source. */
export function nameOf(source: Source): string {
  if (typeof source === "string") return source;
  if (!(source instanceof URL)) return "<input>";
  // The query and the user's part of a URL may hold secrets.
  return source.protocol === "file:" ? source.pathname : source.origin + source.pathname;
}

/** The source, if it names a file of this machine. */
export function localPathOf(source: Source): string | URL | undefined {
  return typeof source === "string" || (source instanceof URL && source.protocol === "file:") ? source : undefined;
}

/** The text of a source. Text that is UTF-8 already is not yet checked, so that a comment may hold any bytes. */
export async function* textChunks(
  source: Source,
  name: string,
  { signal, encoding }: { signal?: AbortSignal; encoding?: string },
): Chunks {
  const decoder = decoderFor(encoding), isUtf8 = decoder.encoding === "utf-8";
  // Unpacking reads ahead, and a read of a stalled stream ends only when that is cancelled.
  const closing = new AbortController(), close = () => closing.abort();
  signal?.addEventListener("abort", close);
  try {
    signal?.throwIfAborted();
    const chunks = unpacked(await rawChunks(source, closing.signal), name, isUtf8);
    yield* isUtf8 ? chunks : asUtf8(chunks, decoder, name);
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof FlowpartError ? error : new InputError(`cannot be read: ${reasonOf(error)}`, name);
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}

function reasonOf(error: unknown): string {
  return codeOf(error) === "ENOENT" ? "no such file" : causeOf(error);
}

async function rawChunks(source: Source, signal?: AbortSignal): Promise<Chunks> {
  const path = localPathOf(source);
  if (path !== undefined) {
    const stats = fs.statSync(path);
    if (stats.isDirectory()) throw new Error("it is a folder, not a file");
    if (stats.isFile()) return fileChunks(path);
    const pipe = await fs.promises.open(path);
    const read = async (buffer: Uint8Array) => (await pipe.read(buffer, 0, buffer.length, null)).bytesRead;
    return streamChunks(pulledStream(read, () => pipe.close()), signal);
  }
  if (source instanceof Uint8Array) return slices(source);
  if (source instanceof ReadableStream) return streamChunks(source, signal);
  if (!(source instanceof URL)) throw new OptionError("the source must be a path, a URL, a Uint8Array or a stream");
  const response = await fetch(source, { signal });
  if (response.ok && response.body) return streamChunks(response.body, signal);
  await response.body?.cancel();
  throw new Error(`the server answered with status ${response.status}`);
}

/** A regular file never stalls, and reading it on this thread saves a hand-over per chunk. */
async function* fileChunks(path: string | URL): Chunks {
  using file = open(path);
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (let count; (count = fs.readSync(file.fd, buffer)) > 0;) yield buffer.subarray(0, count);
}

async function* slices(bytes: Uint8Array): Chunks {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
}

async function* streamChunks(stream: ReadableStream<Uint8Array>, signal?: AbortSignal): Chunks {
  const reader = stream.getReader();
  const cancel = () => void reader.cancel().catch(() => {});
  signal?.addEventListener("abort", cancel);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await reader.read();
      if (done) return signal?.throwIfAborted();
      if (!(value instanceof Uint8Array)) throw new OptionError("the stream must give bytes, as Uint8Array chunks");
      yield* slices(value);
    }
  } finally {
    signal?.removeEventListener("abort", cancel);
    cancel();
  }
}

async function* unpacked(chunks: Chunks, name: string, isUtf8: boolean, wasGzipped = false): Chunks {
  try {
    let head: Uint8Array = new Uint8Array(0);
    while (head.length < SIGNATURE_BYTES) {
      const kept = [...head];
      const { done, value } = await chunks.next();
      head = kept.length === 0 && !done ? value : joined(kept, value ?? []);
      if (done) break;
    }
    const start = String.fromCharCode(...head.subarray(0, 3));
    if (start.startsWith("\x1f\x8b") && !wasGzipped) {
      const { gunzipped } = await import("./gzip.ts");
      return yield* unpacked(gunzipped(prepended(head, chunks), name), name, isUtf8, true);
    }
    const refusal = !PLAIN_START.test(start) && (await import("./signatures.ts")).refusalOf(head, isUtf8);
    if (refusal) throw new InputError(refusal, name);
    yield* prepended(start === UTF8_MARK ? head.subarray(3) : head, chunks);
  } finally {
    // Waiting for this would mean waiting for a read ahead.
    chunks.return().catch(() => {});
  }
}

function joined(first: ArrayLike<number>, second: ArrayLike<number>): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

async function* prepended(head: Uint8Array, rest: Chunks): Chunks {
  yield head;
  yield* rest;
}
