/** Names a file that is no UTF-8 text by its first bytes, so that its refusal gives the way in. */
import { option } from "../host/spelling.ts";

const PACKERS = [
  ["\xfd7zXZ", "xz", "xzcat"],
  ["]\0\0", "lzma", "lzcat"],
  ["LZIP\x01", "lzip", "lzip -dc"],
  ["\x04\x22\x4d\x18", "lz4", "lz4cat"],
  ["\x1f\x9d", "compress", "zcat"],
  ["BZh", "bzip2", "bzcat"],
  ["\x28\xb5\x2f\xfd", "zstd", "zstdcat"],
];

/** Why a file that starts with these bytes cannot be read, if they tell. */
export function refusalOf(head: Uint8Array, isUtf8: boolean): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, 8)), has = (signature: string) => start.startsWith(signature);
  const [, packer, unpacker] = PACKERS.find(([signature]) => has(signature)) ?? [];
  if (packer) return `the file is packed with ${packer}: unpack it, or pipe it in through ${unpacker}`;
  if (has("\x1f\x8b")) return "the file is gzipped twice: unpack it once with gunzip";
  if (has("PK\x03\x04")) return "the file is a zip archive: unpack it, or if it is a spreadsheet, save it as CSV";
  if (has("PAR1\x15")) {
    return "this is a Parquet file, which flowpart does not read: " +
      "load it as a data frame and give that to the Python package, or save it as CSV";
  }
  if (has("\xff\xfe\0\0") || has("\0\0\xfe\xff")) return "the file is in UTF-32: save it as UTF-8";
  const order = has("\xff\xfe") ? "le" : has("\xfe\xff") ? "be" : "";
  if (order && isUtf8) return `the file is in UTF-16, not UTF-8: use ${option("encoding", `utf-16${order}`)}`;
}
