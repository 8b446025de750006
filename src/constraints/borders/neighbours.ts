/** A limit on the number of other blocks with which each block shares a net. */
import type { Team } from "../../parallel/team.ts";
import type { Constraint } from "../constraint.ts";
import { borderConstraint, type BorderFigure } from "./border_meter.ts";
import { cutIntoLayers } from "./layers.ts";

/** A block's list has room for so many neighbours beyond the limit, and so memory does not grow with the square of k. */
const SPARE_PLACES = 64;

export function neighbourLimit(most: number): Constraint {
  const constraint = borderConstraint(({ team, k }) => new Neighbours(team, k, most));
  return { ...constraint, lastResort: (partition) => cutIntoLayers(partition, constraint) };
}

/** The excess of a block is the weight of its lightest links, as many as it has too many. So it falls as they thin out. */
class Neighbours implements BorderFigure {
  readonly widestNet: number;
  /** Per block, its number of neighbours, and a row of `widestNet` places for them and for the weights of the links. */
  private readonly counts: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly weights: Float64Array;
  /** Per block, the weight of the links for which its row had no place. */
  private readonly unlisted: Float64Array;
  private readonly sorted: Float64Array;

  constructor(team: Team, k: number, private readonly most: number) {
    const width = this.widestNet = Math.min(k, most + SPARE_PLACES);
    this.counts = team.filled(team.scratch.int32(k), 0);
    this.neighbours = team.scratch.int32(k * width);
    this.weights = team.scratch.float64(k * width);
    this.unlisted = team.filled(team.scratch.float64(k), 0);
    this.sorted = new Float64Array(width);
  }

  link(block: number, others: Int32Array, count: number, weight: number): void {
    for (let i = 0; i < count; i++) {
      this.add(block, others[i], weight);
      this.add(others[i], block, weight);
    }
  }

  excessOf(block: number): number {
    const { sorted, weights, most } = this;
    const count = this.counts[block];
    let excess = this.unlisted[block];
    if (count <= most) return excess;
    // Only the lightest few are kept in order, by insertion.
    const surplus = count - most;
    sorted.fill(Infinity, 0, surplus);
    for (let i = block * this.widestNet, end = i + count; i < end; i++) {
      let place = surplus - 1;
      if (weights[i] >= sorted[place]) continue;
      for (; place > 0 && sorted[place - 1] > weights[i]; place--) sorted[place] = sorted[place - 1];
      sorted[place] = weights[i];
    }
    for (let i = 0; i < surplus; i++) excess += sorted[i];
    return excess;
  }

  private add(block: number, other: number, weight: number): void {
    const { counts, neighbours, weights, widestNet } = this;
    const first = block * widestNet;
    const end = first + counts[block];
    let place = first;
    while (place < end && neighbours[place] !== other) place++;
    if (place === end) {
      if (weight < 0 || counts[block] === widestNet) return void (this.unlisted[block] += weight);
      counts[block]++;
      neighbours[place] = other;
      weights[place] = 0;
    }
    if ((weights[place] += weight) > 0) return;
    // What a link loses beyond its listed weight had found no place.
    this.unlisted[block] += weights[place];
    neighbours[place] = neighbours[end - 1];
    weights[place] = weights[end - 1];
    counts[block]--;
  }
}
