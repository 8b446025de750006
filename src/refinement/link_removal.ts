/**
 * Two blocks stop being neighbours only once all vertices of one that touch the other have gone to a third block. No
 * single move of such a strip lowers a meter, unless the link is the block's lightest.
 */
import type { Partition } from "../partition/partition.ts";
import type { RevertibleRound } from "./revertible_round.ts";

/** So many strips are tried in one go, the shortest first, and none of more vertices than this. */
const MOST_STRIPS = 128;

/** The vertices of block `home` that touch block `other`. */
interface Strip {
  readonly home: number;
  readonly other: number;
  readonly vertices: number[];
}

/** Moves the strips that lower the excess. It may overload blocks, so it belongs in an attempt. Every thread must call it. */
export function removeLinks(partition: Partition, round: RevertibleRound): void {
  const { team, guards } = partition;
  const boundary = partition.boundary();
  team.serially(() => {
    const strips = stripsOf(partition, boundary), byHome = Map.groupBy(strips, ({ home }) => home);
    const offends = ({ home, other }: Strip) => guards.exceeds(home) || guards.exceeds(other);
    const shortest = strips.filter((strip) => offends(strip) && strip.vertices.length <= MOST_STRIPS)
      .sort((a, b) => a.vertices.length - b.vertices.length).slice(0, MOST_STRIPS);
    for (const strip of shortest) {
      // A block that touches the other one already gains no neighbour by it.
      if (offends(strip)) moveStrip(strip, byHome.get(strip.other)?.map(({ other }) => other) ?? [], partition, round);
    }
  });
}

function stripsOf({ affinities, blocks, k }: Partition, boundary: Int32Array): Strip[] {
  const strips = new Map<number, Strip>();
  for (const vertex of boundary) {
    const home = blocks[vertex];
    for (let i = affinities.load(vertex) - 1; i >= 0; i--) {
      const other = affinities.targets[i], key = home * k + other;
      if (!strips.has(key)) strips.set(key, { home, other, vertices: [] });
      strips.get(key)!.vertices.push(vertex);
    }
  }
  return [...strips.keys()].sort((a, b) => a - b).map((key) => strips.get(key)!);
}

/** Takes the target that leaves the least excess, and among those the one to which the strip is tied most. */
function moveStrip({ home, vertices }: Strip, targets: number[], partition: Partition, round: RevertibleRound): void {
  const { affinities, blocks, guards, level, loads } = partition;
  const movers = Int32Array.from(vertices.filter((vertex) => blocks[vertex] === home && !level.isFixed(vertex)));
  const ties = new Map<number, number>();
  for (const vertex of movers) {
    for (let i = affinities.load(vertex) - 1; i >= 0; i--) {
      ties.set(affinities.targets[i], (ties.get(affinities.targets[i]) ?? 0) + affinities.values[i]);
    }
  }
  let [best, least] = [home, guards.excess()];
  for (const target of targets.sort((a, b) => (ties.get(b) ?? 0) - (ties.get(a) ?? 0))) {
    if (target === home || loads.violation(target) > 0) continue;
    for (const vertex of movers) guards.follow(vertex, target);
    if (guards.excess() < least) [best, least] = [target, guards.excess()];
  }
  for (const vertex of movers) guards.follow(vertex, home);
  if (best !== home) round.moveIfAllowed(movers, movers.map(() => best));
}
