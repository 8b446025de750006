/**
 * Groups of adjacent blocks as problems of their own. The objective splits over disjoint groups, so each is a task. On a
 * target a group holds only siblings, among which distances play no part.
 */
import { type Limits, selectLimits } from "../constraints/limits.ts";
import { Extractor } from "../hypergraph/extract.ts";
import type { Level } from "../hypergraph/level.ts";
import { siblingCount } from "../objective/target.ts";
import { gather } from "../parallel/arrays.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import { hash, Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { QuotientGraph } from "./flow/quotient_graph.ts";
import type { Refinement } from "./refiner.ts";

/** Some blocks with their vertices, numbered from 0, for one thread. */
export interface BlockGroup {
  /** A team of this thread alone. */
  readonly team: Team;
  readonly level: Level;
  readonly limits: Limits;
  readonly blocks: Int32Array;
  readonly random: Random;
}

/**
 * Gathers the blocks into groups of up to `size`, and lets `improve` write better blocks into each, side by side. It
 * tells whether it did. The changes are then made, and taken back if the objective rises after all. Groups grow only from
 * the blocks that pass `isCentre`.
 */
export function refineGroups(
  refinement: Refinement,
  size: number,
  improve: (group: BlockGroup) => boolean,
  isCentre: (block: number) => boolean = () => true,
): void {
  const { partition, round, random, deadline } = refinement;
  const { team, level, blocks, k, objective: { connectivityCost, edgeCost, target } } = partition;
  const seed = random.next(), siblings = siblingCount(target);
  round.attempt(() => {
    const groupOf = team.filled(team.scratch.int32(k), 0);
    const graph = Math.min(size, siblings) < k ? new QuotientGraph(partition) : undefined;
    const count = graph
      ? team.serially(() => chooseGroups(graph, size, siblings, new Random(seed), isCentre, groupOf))
      : 1;
    const members = bucketByKey(team, team.scratch, groupOf, count);
    const changed = gather(team, team.scratch.int32(blocks.length), groupOf, blocks);
    const extractor = new Extractor(team, level, changed, count, edgeCost, connectivityCost);
    team.copied(changed, blocks);
    team.forEachTask(count, (index) => {
      const { alone } = team;
      const own = members.items.subarray(members.start[index], members.start[index + 1]);
      const vertices = extractor.verticesOf(index);
      if (own.length < 2 || vertices.length < 2 || deadline.secondsLeft() <= 0) return;
      alone.keeping(() => {
        const [local, fixed] = [blocks, level.fixed].map((labels) => renumbered(alone, labels, vertices, own));
        const part = extractor.extract(alone, index);
        const limits = selectLimits(alone.local, partition.loads, own);
        const group = {
          level: part.withVertices({ ...part, fixed, terminalCount: level.terminalCount && own.length }),
          limits,
          blocks: local,
        };
        if (!improve({ ...group, team: alone, random: new Random(hash(seed, index)) })) return;
        for (let i = 0; i < vertices.length; i++) changed[vertices[i]] = own[local[i]];
      });
    });
    round.adopt(changed, groupOf);
  });
}

/** The labels of some vertices as places in `own`. */
function renumbered({ kept }: Team, labels: Int32Array, vertices: Int32Array, own: Int32Array): Int32Array {
  const local = kept.int32(labels.length > 0 ? vertices.length : 0);
  for (let i = 0; i < local.length; i++) local[i] = own.indexOf(labels[vertices[i]]);
  return local;
}

/** Each group grows from a random block, by the free sibling that is tied to it most, give or take. Counts the groups. */
function chooseGroups(
  graph: QuotientGraph,
  size: number,
  siblings: number,
  random: Random,
  isCentre: (block: number) => boolean,
  groupOf: Int32Array,
): number {
  const { ends, cutSizes, pairsOf: { start, items } } = graph;
  const order = random.shuffle(groupOf.map((_, block) => block));
  let count = 0;
  groupOf.fill(-1);
  for (const first of order) {
    if (groupOf[first] >= 0 || !isCentre(first)) continue;
    const ties = new Map([[first, 1]]);
    for (let taken = 0; taken < size && ties.size > 0; taken++) {
      let [block, most] = [first, 0];
      for (const [other, tie] of ties) {
        const rating = tie * (256 + random.below(512));
        if (rating > most) [block, most] = [other, rating];
      }
      ties.delete(block);
      groupOf[block] = count;
      for (const pair of items.subarray(start[block], start[block + 1])) {
        const other = ends[2 * pair] + ends[2 * pair + 1] - block;
        const isSibling = Math.floor(other / siblings) === Math.floor(first / siblings);
        if (groupOf[other] < 0 && isSibling) ties.set(other, (ties.get(other) ?? 0) + cutSizes[pair]);
      }
    }
    count++;
  }
  for (const block of order) if (groupOf[block] < 0) groupOf[block] = count++;
  return count;
}
