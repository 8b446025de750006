/** METIS's `minconn`: as few neighbours for the worst block as can be had in balance and at a small price in the cut. */
import type { PartitionResult } from "../../api/types.ts";

/** No limit is worth more than this factor in the objective. */
const MOST_LOSS = 1.2;
const MOST_SEARCHES = 4;
/** Limits below this share of the mean number of neighbours are not worth a try. */
const LOWEST_SHARE = 0.8;

/** Bisects on the limit. `search` improves a partition under a limit on neighbours, unless it may not start. */
export async function withFewNeighbours(
  free: PartitionResult,
  search: (start: Int32Array, maxNeighbours: number) => Promise<PartitionResult | undefined>,
): Promise<PartitionResult> {
  const worstOf = ({ blockNeighbours }: PartitionResult) => blockNeighbours.reduce((a, b) => Math.max(a, b));
  const mean = free.blockNeighbours.reduce((a, b) => a + b) / free.blockNeighbours.length;
  let best = free, missed = Math.max(1, Math.floor(LOWEST_SHARE * mean));
  for (let done = 0; done < MOST_SEARCHES && free.balanced && missed + 1 < worstOf(best); done++) {
    const limit = Math.ceil((missed + worstOf(best)) / 2), found = await search(best.blocks, limit);
    if (found?.balanced && found.km1 <= MOST_LOSS * free.km1) best = found;
    else missed = limit;
  }
  return best;
}
