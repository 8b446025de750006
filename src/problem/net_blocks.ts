/** The blocks that each net spans, and which of them owns it. */
import { GrowingArray } from "../formats/growing_array.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { SpannedBlocks } from "./spanned_blocks.ts";
import type { Score } from "./types.ts";

/** Each round evens out neighbouring blocks. Later ones than these change little. */
const MOST_ROUNDS = 32;

/** Net e has `blocks[start[e]]` up to, but without, `blocks[start[e + 1]]`: its owner, then the others in order. */
export interface NetBlocks {
  start: Int32Array;
  /** An empty net has the one entry -1. */
  blocks: Int32Array;
}

/** Gives each net to one of its blocks, so that the blocks own about as many nets each. */
export function netBlocksOf(hypergraph: Hypergraph, blockOf: Int32Array, k: number): NetBlocks {
  const { netCount } = hypergraph, spanned = new SpannedBlocks(hypergraph, blockOf, k);
  const start = new Int32Array(netCount + 1), owned = new Int32Array(k);
  const entries = new GrowingArray(Int32Array), cutNets = new GrowingArray(Int32Array);
  for (let net = 0; net < netCount; net++) {
    const count = spanned.count(net);
    for (let i = 0; i < count; i++) entries.push(spanned.blocks[i]);
    if (count === 0) entries.push(-1);
    else owned[spanned.blocks[0]]++;
    if (count > 1) cutNets.push(net);
    start[net + 1] = entries.length;
  }
  const result = { start, blocks: entries.view() };
  for (let round = 0; round < MOST_ROUNDS && handOver(result, cutNets.view(), owned); round++);
  for (const net of cutNets.view()) {
    if (start[net + 1] - start[net] > 2) result.blocks.subarray(start[net] + 1, start[net + 1]).sort();
  }
  return result;
}

/** Hands each cut net to that of its blocks which owns the fewest others. Tells whether any net changed hands. */
function handOver({ start, blocks }: NetBlocks, cutNets: Int32Array, owned: Int32Array): boolean {
  let hasChanged = false;
  for (const net of cutNets) {
    const first = start[net], owner = blocks[first];
    let poorest = first;
    owned[owner]--;
    for (let i = first + 1; i < start[net + 1]; i++) if (owned[blocks[i]] < owned[blocks[poorest]]) poorest = i;
    blocks[first] = blocks[poorest];
    blocks[poorest] = owner;
    owned[blocks[first]]++;
    hasChanged ||= poorest !== first;
  }
  return hasChanged;
}

/** The score with its `netBlocks`. `input` is the hypergraph as the user gave it. */
export function withNetBlocks<T extends Score>(score: T, input: Hypergraph, blockOf: Int32Array): T {
  const { start, blocks } = netBlocksOf(input, blockOf, score.blockWeights.length);
  const blocksOf = (_: unknown, net: number) =>
    start[net + 1] - start[net] === 1 ? [blocks[start[net]]] : Array.from(blocks.subarray(start[net], start[net + 1]));
  return { ...score, netBlocks: Array.from({ length: input.netCount }, blocksOf) };
}
