/** Unpacks gzip as a stream, and refuses a bomb. */
import { FlowpartError, InputError } from "../host/errors.ts";
import { gunzip } from "../host/zlib.ts";
import { CHUNK_BYTES, type Chunks } from "./chunks.ts";

/** Real hypergraphs unpack to under 20 times their size; a bomb reaches 1,000. */
const MAX_RATIO = 100;

/** So much may come out at any ratio, since a column of equal weights packs as well as a bomb. */
const FREE_BYTES = 2 ** 26;

export async function* gunzipped(packed: Chunks, name: string): Chunks {
  let packedBytes = 0, unpackedBytes = 0, readingError: unknown;
  // The unpacker reads ahead, and so needs chunks that stay valid.
  async function* copies(): Chunks {
    try {
      for await (const chunk of packed) {
        packedBytes += chunk.length;
        yield new Uint8Array(chunk);
      }
    } catch (error) {
      throw readingError = error;
    }
  }
  try {
    for await (const chunk of gunzip(copies(), CHUNK_BYTES)) {
      unpackedBytes += chunk.length;
      if (unpackedBytes > FREE_BYTES + MAX_RATIO * packedBytes) {
        const limit = `${FREE_BYTES / 2 ** 20} MiB plus ${MAX_RATIO} times its packed size`;
        throw new InputError(`the file unpacks to more than the limit of ${limit}: if that is right, gunzip it`, name);
      }
      yield chunk;
    }
  } catch (error) {
    if (readingError || error instanceof FlowpartError) throw readingError ?? error;
    const found = `the gzip data is damaged or cut short, or other data follows it (${(error as Error).message})`;
    throw new InputError(`${found}: fetch or pack it again, or pipe it in through zcat`, name);
  }
}
