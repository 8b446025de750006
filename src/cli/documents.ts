/** The files of `--table` and `--net-blocks`. Few commands need them, so they are loaded late. */
import { netBlocksOf } from "../problem/net_blocks.ts";
import { formatPartition } from "../formats/partition_file.ts";
import { formatTable } from "../formats/tables/id_table.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";

const LF = 10, SPACE = 32;

/** The file of `--table`. */
export function idTable(input: Hypergraph, blocks: Int32Array, name: string): Uint8Array {
  const encoder = new TextEncoder(), pieces = formatTable(input, blocks, /\.tsv$/i.test(name) ? "\t" : ",");
  const parts = Array.from(pieces, (piece) => encoder.encode(piece));
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  for (let i = 0, offset = 0; i < parts.length; offset += parts[i++].length) bytes.set(parts[i], offset);
  return bytes;
}

/** The file of `--net-blocks`. */
export function netBlockLines(input: Hypergraph, blockOf: Int32Array, k: number): Uint8Array {
  const { start, blocks } = netBlocksOf(input, blockOf, k), text = formatPartition(blocks);
  // Each block now has a line of its own. Those of one net are joined.
  for (let at = 0, entry = 0, net = 0; at < text.length; at++) {
    if (text[at] !== LF) continue;
    if (++entry === start[net + 1]) net++;
    else text[at] = SPACE;
  }
  return text;
}
