/** Clustering that merges the strongest ties first, so that what remains are natural clusters and their weak links. */
import { DisjointSets } from "../hypergraph/components.ts";
import type { Level } from "../hypergraph/level.ts";
import { identity } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";
import { Ratings } from "./ratings.ts";

/** One step merges along ties with at least this share of the strongest one's rating. */
const STRONG_SHARE = 0.25;

/** Writes each vertex's cluster, named by one of its vertices, to `clusterOf`. Fixed vertices stay alone. */
export function mergeStrongestTies(team: Team, level: Level, maxClusterWeight: number, clusterOf: Int32Array): void {
  const { vertexCount, vertexWeights } = level;
  identity(team, clusterOf);
  team.scope(() => {
    const partners = team.scratch.int32(vertexCount);
    const ratings = team.scratch.float64(vertexCount);
    const rater = new Ratings(team, level, vertexCount), { sums } = rater;
    const choosePartner = (vertex: number) => {
      ratings[vertex] = 0;
      if (level.isFixed(vertex)) return;
      rater.rate(vertex, clusterOf);
      for (let i = 0; i < sums.count; i++) {
        const [other, rating] = [sums.labelAt(i), sums.take(i)];
        if (rating <= ratings[vertex] || other === vertex || level.isFixed(other)) continue;
        if (vertexWeights[vertex] + vertexWeights[other] > maxClusterWeight) continue;
        partners[vertex] = other;
        ratings[vertex] = rating;
      }
    };
    team.forEach(vertexCount, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) choosePartner(vertex);
    }, 32);
    team.serially(() => unite(vertexWeights.slice(), partners, ratings, maxClusterWeight, clusterOf));
  });
}

function unite(weights: Float64Array, partners: Int32Array, ratings: Float64Array, most: number, parents: Int32Array) {
  const sets = new DisjointSets(parents);
  const least = STRONG_SHARE * ratings.reduce((highest, rating) => Math.max(highest, rating));
  const strong = parents.filter((vertex) => ratings[vertex] > least);
  for (const vertex of strong.sort((first, second) => ratings[second] - ratings[first])) {
    const [own, theirs] = [sets.root(vertex), sets.root(partners[vertex])];
    if (own === theirs || weights[own] + weights[theirs] > most) continue;
    weights[sets.link(own, theirs)] = weights[own] + weights[theirs];
  }
  sets.flatten();
}
