/**
 * Where a few vertices have most of the pins, the best partitions often pack those into a few blocks and fill the others
 * with the rest. Coarsening would hide that choice, since it merges each sparse vertex into a dense one next to it.
 */
import type { Level } from "../hypergraph/level.ts";
import type { Team } from "../parallel/team.ts";

function isDense(level: Level, vertex: number): boolean {
  return level.degree(vertex) * level.totalWeight > level.pinCount * level.vertexWeights[vertex];
}

/** Per vertex, 1 if it has more pins for its weight than the mean, and otherwise 0. It lies in kept memory. */
export function classesByDensity(team: Team, level: Level): Int32Array {
  const classes = team.kept.int32(level.vertexCount);
  team.forEach(level.vertexCount, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) classes[vertex] = +isDense(level, vertex);
  }, 4096);
  return classes;
}

/** The dense vertices' share of the pins less their share of the weight: 0 if all are alike, and near 1 for a few hubs. */
export function densitySkew(team: Team, level: Level): number {
  const sumOverDense = (valueOf: (vertex: number) => number) =>
    team.sumOver(level.vertexCount, (from, to) => {
      let total = 0;
      for (let vertex = from; vertex < to; vertex++) if (isDense(level, vertex)) total += valueOf(vertex);
      return total;
    }, 4096);
  return sumOverDense((vertex) => level.degree(vertex)) / (level.pinCount + 1) -
    sumOverDense((vertex) => level.vertexWeights[vertex]) / (level.totalWeight + 1);
}
