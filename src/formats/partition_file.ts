/** Partition files and fix files: 0-based block ids in vertex order, written one per line. */
import { counted } from "../host/spelling.ts";
import { sharedBytes } from "../hypergraph/hypergraph.ts";
import { blockRange, checkByPosition, type SideOptions } from "./id_matcher.ts";
import { Scanner } from "./scanner.ts";
import type { Source } from "./source.ts";

/** So much of a file's start shows whether it is a table. */
const LOOK_BYTES = 2 ** 14;

/** What a partition file is checked against. */
export interface ReadPartitionOptions extends SideOptions {
  /** The number of blocks. */
  k: number;
  /** In `fixed` and `initial`, -1 stands for a vertex without a block. The default is `blocks`. */
  role?: "fixed" | "initial" | "blocks";
}

/**
 * Reads a partition file or a fix file, by position or by id. A wrong length or a block out of range is an `InputError`
 * with its line.
 *
 * @example
 * ```ts
 * const blocks = await readPartition(new TextEncoder().encode("0\n1\n1\n"), { vertexCount: 3, k: 2 });
 * ```
 */
export async function readPartition(source: Source, options: ReadPartitionOptions): Promise<Int32Array> {
  const { vertexCount, k, role = "blocks" } = options;
  const blocks = new Int32Array(sharedBytes(4 * vertexCount));
  const scanner = new Scanner(source, options);
  let count = 0, lineCount = 0, highest = -1, hasZero = false;
  /** The first id out of range. What is likely to have caused it shows only in the whole file. */
  let stray: { token: string; line: number } | undefined;
  const failAtStray = (cure: string) => {
    if (stray) scanner.fail(`block id ${stray.token} is out of range: ${blockRange(k, role)}${cure}`, stray.line);
  };
  const wrongLength = (amount: string, found: string) => {
    const [things, need] = count > lineCount ? ["block ids", "one, and nothing else"] : ["lines", "one line"];
    const vertices = counted(vertexCount, "vertex", "vertices");
    return `too ${amount} ${things}: ${found}, but the hypergraph has ${vertices}, and each needs ${need}`;
  };
  try {
    if (await mayHaveIds(scanner)) {
      const table = await (await import("./tables/side_file.ts")).readSideFile(scanner, role, options);
      if (table) return table.blocks(role, k);
    }
    await scanner.eachLine(() => {
      lineCount++;
      do {
        if (count++ === vertexCount) scanner.fail(wrongLength("many", `found block id number ${count}`));
        const block = blocks[count - 1] = scanner.integer("a block id");
        if (block < (role === "blocks" ? 0 : -1) || block >= k) {
          stray ??= { token: scanner.lastToken(), line: scanner.line };
        }
        highest = Math.max(highest, block);
        hasZero ||= block === 0;
      } while (scanner.hasToken());
    });
  } finally {
    await scanner.close();
  }
  if (highest === k && !hasZero) failAtStray("; if the file counts blocks from 1, take 1 off every id");
  failAtStray(highest >= k ? `; its ids go up to ${highest}, as for k = ${highest + 1}` : "");
  if (count < vertexCount) {
    const found = count === 0 ? "is empty" : `ends after ${counted(count, "block id")}`;
    scanner.failAtEnd(wrongLength("few", `the file ${found}`));
  }
  checkByPosition(scanner, options);
  return blocks;
}

/** Whether a line near the start holds more than numbers and comments. */
export async function mayHaveIds(scanner: Scanner): Promise<boolean> {
  await scanner.lookAhead();
  const start = new TextDecoder().decode(scanner.bytes.subarray(scanner.position, scanner.end).subarray(0, LOOK_BYTES));
  return /^[\d \t+.-]*[^\d\s+.%#-]|^[#%]\S*[,;\t]/m.test(start);
}

/** The text of a partition file, or of a fix file if some ids are -1. */
export function formatPartition(blocks: Int32Array): Uint8Array {
  let size = 0;
  for (let vertex = 0; vertex < blocks.length; vertex++) {
    size += blocks[vertex] < 0 ? 3 : 2;
    for (let rest = Math.abs(blocks[vertex]); rest > 9; rest = (rest / 10) | 0) size++;
  }
  // Written from the end, since division gives the last digit first.
  const text = new Uint8Array(size);
  for (let vertex = blocks.length - 1; vertex >= 0; vertex--) {
    text[--size] = 10;
    let rest = Math.abs(blocks[vertex]);
    do text[--size] = 48 + rest % 10; while ((rest = (rest / 10) | 0) > 0);
    if (blocks[vertex] < 0) text[--size] = 45;
  }
  return text;
}
