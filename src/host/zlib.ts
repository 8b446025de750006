/** Unpacks gzip on Deno and Node. Unlike `DecompressionStream`, zlib reads the several members that bgzip writes. */
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";

export function gunzip(packed: AsyncIterable<Uint8Array>, chunkSize: number): AsyncIterable<Uint8Array> {
  // Whoever reads the result hears of every error.
  return pipeline(packed, createGunzip({ chunkSize }), () => {});
}
