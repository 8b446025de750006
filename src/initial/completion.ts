import { Ratings } from "../coarsening/ratings.ts";
import type { Level } from "../hypergraph/level.ts";
import { collect } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";
import type { Limits } from "../constraints/limits.ts";
import { Loads } from "../constraints/loads.ts";
import { fillEmptiest } from "../balance/packing.ts";

/** Places the vertices whose block is -1, breadth first from the others, each where it is tied most and still fits. */
export function placeNewVertices(team: Team, level: Level, blocks: Int32Array, limits: Limits): void {
  team.scope(() => {
    const unplaced = collect(team, blocks.length, (found, from, to) => {
      let next = from;
      for (let vertex = from; vertex < to; vertex++) if (blocks[vertex] < 0) found[next++] = vertex;
      return next;
    });
    if (unplaced.length === 0) return;
    const loads = Loads.count(team, level, blocks, limits);
    const ratings = new Ratings(team, level, limits.k + blocks.length);
    team.serially(() => new Completion(team, ratings, blocks, loads).run(unplaced));
  });
}

class Completion {
  /** Per vertex, its block, or while it has none k plus its own id. */
  private readonly labels: Int32Array;
  private readonly queue = new Set<number>();

  constructor(
    private readonly team: Team,
    private readonly ratings: Ratings,
    private readonly blocks: Int32Array,
    private readonly loads: Loads,
  ) {
    this.labels = blocks.map((block, vertex) => block < 0 ? loads.k + vertex : block);
  }

  run(unplaced: Int32Array): void {
    const { team, blocks, loads } = this;
    for (const vertex of unplaced) this.queue.add(vertex);
    this.spread();
    // What is left touches no placed vertex.
    for (let i = 0; i < unplaced.length; i++) {
      if (blocks[unplaced[i]] >= 0) continue;
      team.alone.scope(() => fillEmptiest(team.local, loads, unplaced.subarray(i, i + 1), blocks));
      this.labels[unplaced[i]] = blocks[unplaced[i]];
      this.queue.add(unplaced[i]);
      this.spread();
    }
  }

  private spread(): void {
    const { queue, ratings: { sums: ratings }, labels, blocks, loads } = this;
    for (const vertex of queue) {
      queue.delete(vertex);
      this.ratings.rate(vertex, labels);
      const waiting = [];
      let [best, bestRank] = [-1, -Infinity];
      for (let i = 0; i < ratings.count; i++) {
        const [label, rating] = [ratings.labelAt(i), ratings.take(i)];
        const rank = label >= loads.k ? -Infinity : loads.fits(vertex, label) ? rating : -1 / rating;
        if (label >= loads.k && label !== labels[vertex]) waiting.push(label - loads.k);
        if (rank > bestRank) [best, bestRank] = [label, rank];
      }
      if (blocks[vertex] < 0 && best >= 0) loads.add(vertex, labels[vertex] = blocks[vertex] = best, 1);
      if (blocks[vertex] >= 0) { for (const neighbour of waiting) queue.add(neighbour); }
    }
  }
}
