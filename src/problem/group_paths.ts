/** A group is one vertex in the search. Under `connected` that is true to the input only if its members are joined. */
import { DisjointSets } from "../hypergraph/components.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import type { Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import type { Job } from "./job.ts";

/** All searches for paths together visit the pins at most this many times. */
const MOST_PASSES = 50;

/**
 * Returns `job.groupOf` with shortest paths between the members added to each group, the groups taken in random order.
 * Paths avoid other groups if they can, and never join vertices that are fixed to different blocks. For one thread.
 */
export function joinMembers(
  alone: Team,
  { hypergraph: { netStart, pins, vertexCount }, groupOf, fixed }: Job,
  random: Random,
): Int32Array {
  const netsOf = bucketByKey(alone, alone.scratch, pins, vertexCount, netStart);
  const members = bucketByKey(alone, alone.scratch, groupOf, vertexCount);
  const sets = new DisjointSets(groupOf.slice());
  const homes = groupOf.map(() => -1);
  fixed.forEach((block, vertex) => block >= 0 && (homes[groupOf[vertex]] = block));
  const isTaken = groupOf.map((first) => +(members.start[first + 1] - members.start[first] > 1));
  let visitsLeft = MOST_PASSES * pins.length;

  /** Breadth first from `first`, until all that are `missing` are found. */
  const search = (first: number, missing: Set<number>, mayCross: boolean) => {
    const [parents, seenNets] = [new Map([[first, first]]), new Set<number>()];
    const isOpen = (vertex: number) =>
      sets.root(vertex) === sets.root(first) || mayCross || (!isTaken[vertex] && homes[vertex] < 0);
    for (const vertex of parents.keys()) {
      if (missing.delete(vertex)) {
        for (let step = vertex; step !== first; step = parents.get(step)!) {
          const [own, theirs] = [homes[sets.root(first)], homes[sets.root(step)]];
          if (own !== theirs && Math.min(own, theirs) >= 0) break;
          homes[sets.link(sets.root(first), sets.root(step))] = Math.max(own, theirs);
          isTaken[step] = 1;
        }
      }
      if (missing.size === 0 || visitsLeft < 0) return;
      for (const net of netsOf.items.subarray(netsOf.start[vertex], netsOf.start[vertex + 1])) {
        if (seenNets.has(net)) continue;
        seenNets.add(net);
        visitsLeft -= netStart[net + 1] - netStart[net];
        for (const pin of pins.subarray(netStart[net], netStart[net + 1])) {
          const [own, theirs] = [homes[sets.root(first)], homes[sets.root(pin)]];
          if (
            !parents.has(pin) && (own === theirs ? own >= 0 || isOpen(pin) : Math.min(own, theirs) < 0 && isOpen(pin))
          ) parents.set(pin, vertex);
        }
      }
    }
  };
  for (const first of random.shuffle(groupOf.filter((first, vertex) => first === vertex && isTaken[vertex] === 1))) {
    const missing = new Set(members.items.subarray(members.start[first], members.start[first + 1]));
    for (const mayCross of [false, true]) if (missing.size > 0) search(first, missing, mayCross);
  }
  return sets.flatten();
}
