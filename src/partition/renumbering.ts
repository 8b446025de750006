import type { Limits } from "../constraints/limits.ts";
import type { Level } from "../hypergraph/level.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import { LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";

/**
 * Renumbers `blocks` in place, and returns it, so that much weight stays where `model` has it: the largest overlaps are
 * matched first. Blocks keep their numbers if they hold a fixed vertex, and trade them only if their limits are equal.
 * On a target with these `branchSizes`, whole branches trade places with their siblings, from the highest tier down.
 */
export function renumberLike(
  team: Team,
  blocks: Int32Array,
  model: Int32Array,
  level: Level,
  limits: Limits,
  branchSizes: ArrayLike<number> = [limits.k],
): Int32Array {
  for (let tier = branchSizes.length - 1; tier >= 0; tier--) {
    const size = tier > 0 ? branchSizes[tier - 1] : 1;
    tradeRuns(team, blocks, model, level, size, kindsOf(limits, size, branchSizes[tier]));
  }
  return blocks;
}

/** Runs of `size` blocks trade places if they are of one kind. */
function tradeRuns(
  team: Team,
  blocks: Int32Array,
  model: Int32Array,
  level: Level,
  size: number,
  kinds: string[],
): void {
  const count = kinds.length;
  team.scope(() => {
    const runOf = team.scratch.int32(blocks.length);
    team.forEach(blocks.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) runOf[vertex] = blocks[vertex] / size;
    });
    const { start, items } = bucketByKey(team, team.scratch, runOf, count);
    // A run has at most as many overlaps as vertices, so they are listed in the places of these.
    const overlaps = team.filled(team.scratch.float64(blocks.length), 0);
    const [partners, isPinned, numbers] = [blocks.length, count, count].map((length) =>
      team.filled(team.scratch.int32(length), 0)
    );
    const sums = new LabelSums(team.local, count);
    team.forEachTask(count, (run) => {
      sums.start(count);
      for (const vertex of items.subarray(start[run], start[run + 1])) {
        sums.add(model[vertex] / size | 0, 1 + level.vertexWeights[vertex]);
        if (level.isFixed(vertex)) isPinned[run] = 1;
      }
      for (let i = 0; i < sums.count; i++) {
        partners[start[run] + i] = sums.labelAt(i);
        overlaps[start[run] + i] = sums.take(i);
      }
    });
    team.serially(() => {
      const pairs = [];
      for (let run = 0; run < count; run++) {
        for (let i = start[run]; i < start[run + 1] && overlaps[i] > 0; i++) {
          pairs.push({ block: run, partner: partners[i], overlap: overlaps[i] });
        }
      }
      pairs.sort((first, second) => second.overlap - first.overlap);
      match(pairs, kinds.map((kind, run) => isPinned[run] ? `${run}` : kind), numbers);
    });
    team.forEach(blocks.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) blocks[vertex] += (numbers[runOf[vertex]] - runOf[vertex]) * size;
    });
  });
}

/** Per run of `size` blocks, its limits and the branch that it lies in. */
function kindsOf({ k, min, max, mustFill }: Limits, size: number, branchSize: number): string[] {
  return Array.from({ length: k / size }, (_, run) => {
    const rowsOf = (table: Float64Array | Int32Array) =>
      table.subarray(run * size * table.length / k, (run + 1) * size * table.length / k);
    return [Math.floor(run * size / branchSize), ...[min, max, mustFill].map(rowsOf)].join();
  });
}

function match(pairs: { block: number; partner: number }[], kinds: string[], numbers: Int32Array): void {
  const isTaken = new Uint8Array(kinds.length);
  numbers.fill(-1);
  for (const { block, partner } of pairs) {
    if (numbers[block] < 0 && !isTaken[partner] && kinds[block] === kinds[partner]) {
      isTaken[numbers[block] = partner] = 1;
    }
  }
  const spare = Map.groupBy([...kinds.keys()].filter((number) => !isTaken[number]), (number) => kinds[number]);
  kinds.forEach((kind, block) => {
    if (numbers[block] < 0) numbers[block] = spare.get(kind)!.pop()!;
  });
}
