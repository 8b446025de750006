/** Balance by trading vertices between blocks, for limits so tight that no single move helps. */
import type { Loads } from "../constraints/loads.ts";
import { sum } from "../parallel/arrays.ts";
import type { Deadline } from "../parallel/deadline.ts";
import type { Random } from "../parallel/random.ts";

/** The trades that may be weighed: this many, and so many more for each vertex. */
const PROBES = { least: 2 ** 20, perVertex: 32 };
/** The dead ends that may be left by a random swap. */
const KICKS = 200;
/** In a trade, stands for giving nothing. */
const NOBODY = -1;
/** Several weights have no one order, so this many partners on either side of the best sum are tried. */
const PARTNERS = 16;

export function usualProbes(vertexCount: number): number {
  return PROBES.least + PROBES.perVertex * vertexCount;
}

/** Vertices in blocks, whose loads follow their moves. */
export interface Placement {
  readonly blocks: Int32Array;
  readonly loads: Loads;
  move(vertex: number, to: number): unknown;
  /** Whether a move keeps all other constraints. */
  allows?(vertex: number, to: number): boolean;
  /** Decides between vertices of equal weight. */
  gain?(vertex: number, to: number): number;
}

/** Lowers the violation of a placement by moves and swaps. Runs on one thread. */
export class Swaps {
  /** Per block, its free vertices, heaviest first. */
  private readonly members: number[][];
  /** The vertices moved since the violation was least, each followed by its old block. */
  private readonly trail: number[] = [];
  /** Moves that a constraint has refused. They are not tried again, since asking can take long. */
  private readonly refused = new Set<number>();
  private probesLeft: number;

  /** `free` lists the vertices that may move, heaviest first. Up to `probes` trades are weighed. */
  constructor(
    private readonly placement: Placement,
    private readonly weights: Float64Array,
    private readonly free: Int32Array,
    private readonly random: Random,
    probes = usualProbes(free.length),
    private readonly deadline?: Deadline,
  ) {
    this.members = Array.from(placement.loads.sizes, () => []);
    for (const vertex of free) this.members[placement.blocks[vertex]].push(vertex);
    this.probesLeft = probes;
  }

  /** Tries to leave dead ends by random swaps. Ends at the least violation met, and returns it. */
  run(): number {
    const { placement, trail } = this;
    let least = this.descend();
    trail.length = 0;
    for (let kicks = KICKS; least > 0 && kicks > 0 && this.probesLeft > 0 && this.free.length > 1; kicks--) {
      const violation = this.kickAndDescend();
      if (violation < least) trail.length = 0;
      // Where there is a cut to keep low, fruitless swaps must not add up.
      else if (placement.gain) this.undo();
      least = Math.min(least, violation);
    }
    this.undo();
    return least;
  }

  private undo(): void {
    const moves = this.trail.splice(0);
    for (let i = moves.length - 2; i >= 0; i -= 2) {
      this.shift(moves[i], moves[i + 1]);
      this.enlist(moves[i]);
    }
    this.trail.length = 0;
  }

  private descend(): number {
    const { loads } = this.placement;
    for (let traded = true; traded;) {
      traded = false;
      for (let block = 0; block < loads.k; block++) {
        while (this.probesLeft > 0 && loads.violation(block) > 0 && this.tradeFor(block)) traded = true;
      }
    }
    return loads.totalViolation();
  }

  /** The swapped vertices stay off the lists at first, or the next trade would only swap them back. */
  private kickAndDescend(): number {
    const { free, random } = this;
    const kicked = [...new Set([free[random.below(free.length)], free[random.below(free.length)]])];
    const homes = kicked.map((vertex) => this.placement.blocks[vertex]);
    for (const vertex of kicked) {
      const to = homes.pop()!;
      this.shift(vertex, this.allows(vertex, to) ? to : this.placement.blocks[vertex]);
    }
    this.descend();
    for (const vertex of kicked) this.enlist(vertex);
    return this.descend();
  }

  /** Makes the trade with another block that lowers the violation most, and tells whether there was one. */
  private tradeFor(block: number): boolean {
    const { loads } = this.placement;
    const k = loads.k;
    const violation = loads.violation(block);
    const own = this.members[block];
    const excess = loads.overload(block) || Math.min(0, this.surplusOf(block));
    const reach = loads.weightCount > 1 ? PARTNERS : 1;
    let best = { relief: 0, other: block, given: NOBODY, taken: NOBODY };
    for (let turn = 0, first = this.random.below(k); turn < k && best.relief < violation; turn++) {
      const other = (first + turn) % k;
      if (other === block) continue;
      if (this.deadline && this.deadline.secondsLeft() <= 0) this.probesLeft = 0;
      const theirs = this.members[other];
      const wanted = excess > 0 ? Math.min(excess, loads.room(other)) : Math.max(excess, -this.surplusOf(other));
      for (
        let i = NOBODY;
        i < own.length && this.probesLeft > 0;
        i = i < 0 || reach > 1 ? i + 1 : this.countAtLeast(own, this.weights[own[i]])
      ) {
        const given = own[i] ?? NOBODY;
        const nearest = this.countAtLeast(theirs, this.weightOf(given) - wanted);
        this.probesLeft -= reach * Math.max(1, loads.weightCount >> 2);
        for (
          let first = Math.max(0, nearest - reach), j = first - 1;
          j < Math.min(theirs.length, nearest + reach);
          j++
        ) {
          const taken = j < first ? NOBODY : theirs[j];
          const relief = this.reliefOf(block, other, given, taken);
          if (relief > best.relief && this.allows(given, other) && this.allows(taken, block)) {
            best = { relief, other, given, taken };
          }
        }
      }
    }
    const given = this.moveOneLike(best.given, best.other);
    // Two moves that are each allowed may not be so together.
    if (this.allows(best.taken, block)) {
      this.moveOneLike(best.taken, block);
      return best.relief > 0;
    }
    this.shift(given, block);
    this.enlist(given);
    return false;
  }

  private allows(vertex: number, to: number): boolean {
    const { placement, refused } = this;
    if (vertex === NOBODY || !placement.allows) return true;
    const move = vertex * placement.loads.k + to;
    if (refused.has(move) || !placement.allows(vertex, to)) refused.add(move);
    return !refused.has(move);
  }

  private reliefOf(block: number, other: number, given: number, taken: number): number {
    const { loads } = this.placement;
    const before = loads.violation(block) + loads.violation(other);
    if (taken !== NOBODY) loads.move(taken, other, block);
    const [vertex, sign] = given === NOBODY ? [0, 0] : [given, 1];
    const after = loads.violation(block, vertex, -sign) + loads.violation(other, vertex, sign);
    if (taken !== NOBODY) loads.move(taken, block, other);
    return before - after;
  }

  /** How far the sum of a block's weights is above that of its lower limits. */
  private surplusOf(block: number): number {
    const { weights, min, weightCount } = this.placement.loads;
    const [first, end] = [block * weightCount, (block + 1) * weightCount];
    return sum(weights, first, end) - sum(min, first, end);
  }

  /** Moves the vertex of that block and weight whose gain is highest, and returns it. */
  private moveOneLike(vertex: number, to: number): number {
    if (vertex === NOBODY) return vertex;
    const { placement, weights } = this;
    const list = this.members[placement.blocks[vertex]];
    let bestGain = -Infinity;
    for (
      let i = this.countAtLeast(list, weights[vertex]) - 1;
      placement.gain && placement.loads.weightCount === 1 && i >= 0;
      i--
    ) {
      if (weights[list[i]] !== weights[vertex]) break;
      const gain = placement.gain(list[i], to);
      this.probesLeft--;
      if (gain > bestGain && this.allows(list[i], to)) [vertex, bestGain] = [list[i], gain];
    }
    this.shift(vertex, to);
    this.enlist(vertex);
    return vertex;
  }

  /** Moves a vertex, and leaves it on no list. */
  private shift(vertex: number, to: number): void {
    const home = this.placement.blocks[vertex];
    const list = this.members[home];
    list.splice(list.lastIndexOf(vertex, this.countAtLeast(list, this.weights[vertex])), 1);
    if (to === home) return;
    this.trail.push(vertex, home);
    this.placement.move(vertex, to);
  }

  private enlist(vertex: number): void {
    const list = this.members[this.placement.blocks[vertex]];
    list.splice(this.countAtLeast(list, this.weights[vertex]), 0, vertex);
  }

  private weightOf(vertex: number): number {
    return vertex === NOBODY ? 0 : this.weights[vertex];
  }

  private countAtLeast(list: number[], weight: number): number {
    let [low, high] = [0, list.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.weights[list[middle]] >= weight) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
