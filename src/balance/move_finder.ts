import { Heap } from "../parallel/heap.ts";
import type { Partition } from "../partition/partition.ts";

// Entries of `state`.
/** The block to try besides a vertex's neighbours: the one that most lacks weight, or else has most room. */
const NEEDIEST = 0;
const IS_ANY_UNDERLOADED = 1;

/** Finds the best move of a vertex among those that lower the violation. All threads may ask while nothing moves. */
export class MoveFinder {
  /** Set by `evaluate`. */
  target = 0;
  /** The leader's: the blocks by their need for weight. */
  private readonly needs: Heap;
  private readonly state: Int32Array;

  /** If it is `strict`, no move pushes a block out of its limits. Every thread must call it. */
  constructor(private readonly partition: Partition, readonly strict: boolean) {
    const { team, k } = partition;
    this.needs = new Heap(team.local, k);
    this.state = team.scratch.int32(IS_ANY_UNDERLOADED + 1);
    team.serially(() => {
      for (let block = 0; block < k; block++) this.weighNeed(block);
    });
  }

  get isAnyUnderloaded(): boolean {
    return this.state[IS_ANY_UNDERLOADED] === 1;
  }

  /** Whether it may help if the vertex leaves its block. */
  mayLeave(vertex: number, home: number): boolean {
    const { loads } = this.partition;
    return (this.isAnyUnderloaded || loads.burdens(vertex, home)) && (!this.strict || loads.canSpare(vertex, home));
  }

  /** Whether a block can take a vertex whose leaving lowers the violation of its home by `relief`. */
  mayEnter(vertex: number, block: number, relief: number): boolean {
    const { loads } = this.partition;
    if (this.strict && !loads.fits(vertex, block)) return false;
    return (this.strict && relief > 0) || loads.violationChange(block, vertex, 1) < relief;
  }

  /** The gain of the vertex's best move, or -Infinity. */
  evaluate(vertex: number): number {
    const { affinities, loads, level, blocks } = this.partition;
    const home = blocks[vertex];
    if (!this.mayLeave(vertex, home) || level.isFixed(vertex)) return -Infinity;
    const relief = -loads.violationChange(home, vertex, -1);
    const { targets, values } = affinities;
    const count = affinities.load(vertex, this.state[NEEDIEST]);
    let best = -Infinity;
    for (let i = 0; i < count; i++) {
      if (values[i] <= best || targets[i] === home || !this.mayEnter(vertex, targets[i], relief)) continue;
      best = values[i];
      this.target = targets[i];
    }
    return best - affinities.own;
  }

  /** The leader must call it when a block's load has changed. */
  weighNeed(block: number): void {
    const { needs, state, partition: { loads, level } } = this;
    const room = Math.min(loads.room(block), level.totalWeight);
    const lack = room < 0 ? 0 : loads.underload(block);
    needs.set(block, lack > 0 ? level.totalWeight + lack : room);
    state[NEEDIEST] = needs.top;
    state[IS_ANY_UNDERLOADED] = +(needs.topKey > level.totalWeight);
  }
}
