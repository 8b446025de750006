/**
 * Places the blocks one by one, each next to its partners. Where their traffic has the shape of the target, this finds
 * the embedding. Annealing does not, since its patches freeze turned against each other.
 */
import type { Target } from "../objective/target.ts";
import type { Arena } from "../parallel/arena.ts";
import type { Random } from "../parallel/random.ts";

/** What each block sends to the others. A net in λ blocks counts as links of weight ω/(λ − 1) among them all. */
export interface Traffic {
  readonly start: Int32Array;
  readonly heads: Int32Array;
  readonly amounts: Float64Array;
}

/** What a placement has to know. */
export interface PlacementProblem {
  readonly k: number;
  readonly traffic: Traffic;
  readonly target: Target;
  /** Per block, 1 if it must keep its place. */
  readonly isPinned: Int32Array;
  fits(block: number, node: number): boolean;
}

/** A growth takes about k² steps. Its first few choices decide whether it succeeds, so it needs several tries. */
export class PlacementGrowth {
  /** Per block, its node or -1. */
  private readonly placeOf: Int32Array;
  /** Per block, its traffic with the blocks placed so far. */
  private readonly ties: Float64Array;
  /** The blocks that have been reached and wait for a place, in the order in which they were reached. */
  private readonly waiting = new Set<number>();
  private freeNodes: number[] = [];

  constructor(arena: Arena, private readonly problem: PlacementProblem, private readonly random: Random) {
    this.placeOf = arena.int32(problem.k);
    this.ties = arena.float64(problem.k);
  }

  /** Writes the best of several tries to `best`, unless in each some block was left with no node that it fits. */
  run(tries: number, best: Int32Array): void {
    for (let least = Infinity; tries > 0; tries--) {
      const cost = this.grow(least);
      if (cost < least) best.set(this.placeOf);
      least = Math.min(least, cost);
    }
  }

  /** Returns the cost, or gives up once that reaches `bound`. */
  private grow(bound: number): number {
    const { placeOf, waiting, random, problem: { isPinned } } = this;
    const shuffled = () => Array.from(random.shuffle(placeOf.map((_, block) => block)));
    placeOf.fill(-1);
    this.ties.fill(0);
    waiting.clear();
    this.freeNodes = shuffled().filter((node) => !isPinned[node]);
    isPinned.forEach((pinned, block) => pinned && this.place(block, block));
    let cost = 0;
    for (const seed of shuffled()) {
      if (waiting.size === 0 && placeOf[seed] < 0) waiting.add(seed);
      while (waiting.size > 0 && cost < bound) cost += this.placeNear(this.mostTied());
    }
    return cost;
  }

  private mostTied(): number {
    const { ties } = this;
    let best = -1;
    for (const block of this.waiting) if (best < 0 || ties[block] > ties[best]) best = block;
    return best;
  }

  /** Gives the block the free node on which its traffic so far costs least, and returns that cost. */
  private placeNear(block: number): number {
    const { placeOf, freeNodes, problem: { target, fits, traffic: { start, heads, amounts } } } = this;
    let [best, least] = [-1, Infinity];
    for (let index = 0; index < freeNodes.length; index++) {
      let cost = 0;
      for (let i = start[block], end = start[block + 1]; i < end && cost < least; i++) {
        if (placeOf[heads[i]] >= 0) cost += amounts[i] * target.distance(placeOf[heads[i]], freeNodes[index]);
      }
      if (cost < least && fits(block, freeNodes[index])) [best, least] = [index, cost];
    }
    if (best >= 0) this.place(block, freeNodes.splice(best, 1)[0]);
    return least;
  }

  private place(block: number, node: number): void {
    const { placeOf, ties, waiting, problem: { traffic: { start, heads, amounts } } } = this;
    placeOf[block] = node;
    waiting.delete(block);
    for (let i = start[block]; i < start[block + 1]; i++) {
      ties[heads[i]] += amounts[i];
      if (placeOf[heads[i]] < 0) waiting.add(heads[i]);
    }
  }
}
