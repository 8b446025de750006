/** Counts the other blocks with which each block shares a net, in memory that grows only with the cut. */
import { prefixSum } from "../parallel/arrays.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import type { Team } from "../parallel/team.ts";
import type { SpannedBlocks } from "./spanned_blocks.ts";

/** Every thread must call it, with a `spanned` of its own. The counts lie in scratch memory. */
export function countNeighbours(team: Team, cutNets: Int32Array, spanned: SpannedBlocks, k: number): Int32Array {
  const { start, blocks } = listSpans(team, cutNets, spanned);
  const netsOf = bucketByKey(team, team.scratch, blocks, k, start), counts = team.scratch.int32(k);
  /** Per block, the last marked net that spans it, and the last block that has counted it. */
  const [markedBy, countedBy] = [0, 1].map(() => team.local.int32(k).fill(-1));
  const spanOf = (net: number) => start[net + 1] - start[net];
  let marked = -1;
  const countOf = (block: number) => {
    const nets = netsOf.items.subarray(netsOf.start[block], netsOf.start[block + 1]);
    if (nets.length === 0) return 0;
    // Blocks in a row often have the same widest net, such as a clock. Reading it for each would take k × k steps.
    const widest = nets.reduce((best, net) => spanOf(net) > spanOf(best) ? net : best);
    if (widest !== marked) { for (let i = start[widest]; i < start[widest + 1]; i++) markedBy[blocks[i]] = widest; }
    marked = widest;
    let count = spanOf(widest) - 1;
    for (let index = 0; index < nets.length && count < k - 1; index++) {
      const net = nets[index];
      for (let i = start[net]; net !== widest && i < start[net + 1]; i++) {
        count += +(markedBy[blocks[i]] !== widest && countedBy[blocks[i]] !== block);
        countedBy[blocks[i]] = block;
      }
    }
    return count;
  };
  team.forEach(k, (from, to) => {
    for (let block = from; block < to; block++) counts[block] = countOf(block);
  }, 1);
  return counts;
}

/** The blocks of each cut net, in compressed rows. */
function listSpans(team: Team, cutNets: Int32Array, spanned: SpannedBlocks): { start: Int32Array; blocks: Int32Array } {
  const start = team.scratch.int32(cutNets.length + 1);
  team.forEach(cutNets.length, (from, to) => {
    for (let row = from; row < to; row++) start[row] = spanned.count(cutNets[row]);
  });
  prefixSum(team, start);
  const blocks = team.scratch.int32(start[cutNets.length]);
  team.forEach(cutNets.length, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let i = spanned.count(cutNets[row]) - 1; i >= 0; i--) blocks[start[row] + i] = spanned.blocks[i];
    }
  });
  return { start, blocks };
}
