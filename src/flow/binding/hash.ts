/**
 * The hashes in the cache's names. The cache is the user's own, so they need not withstand a forger. Every run with
 * flows computes them, and loading `createHash` would make a command on a tiny input take 1.1 times as long on Deno.
 */
import { files } from "../../host/host.ts";

export function hashOfValue(value: unknown): string {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  return hashOf([bytes], bytes.length);
}

export function hashOfFile(path: string): string {
  const { size } = files.stat(path);
  return hashOf(files.readThrough(path, new Uint8Array(2 ** 16)), size);
}

/** 64 bits, as hexadecimal digits. */
function hashOf(pieces: Iterable<Uint8Array>, size: number): string {
  // Whole words make a quarter of the steps, in a loop that runs before the engine has compiled it.
  const words = new Int32Array(Math.ceil(size / 4)), bytes = new Uint8Array(words.buffer);
  let filled = 0;
  for (const piece of pieces) {
    bytes.set(piece, filled);
    filled += piece.length;
  }
  let low = 0x811c9dc5, high = size;
  for (let i = 0; i < words.length; i++) {
    low = Math.imul(low ^ words[i], 0x01000193);
    high = Math.imul(high ^ low, 0x9e3779b1);
    high ^= high >>> 15;
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
