import { Heap } from "../parallel/heap.ts";
import type { Moves, Partition } from "../partition/partition.ts";
import { Candidates } from "./candidates.ts";
import { MoveFinder } from "./move_finder.ts";

/** A batch of candidates is unaware of its own moves. So it has at most this share of the moves that a round needs. */
const BATCH_SHARE = 1 / 16;
/** A smaller batch is not worth its barriers, and is left to the leader. */
const SHARED_BATCH = { least: 32, most: 512 };
/**
 * After its best move, a batch makes none that costs more than `factor` times the mean of the last `moves`. In a mesh
 * most moves are free because they follow a dear one, so several dear ones at once would leave a ragged cut.
 */
const USUAL_COST = { factor: 1.5, moves: 32 };
const MAX_ROUNDS = 32;
/** After a strict round that leaves more than this share of the violation, the next would find hardly any room. */
const STALLED_SHARE = 0.8;

/** Hears of each move before it is made. */
export interface Journal {
  note(vertex: number, from: number): void;
}

/**
 * Brings the blocks within their limits by the moves that cost least per weight, and returns the violation left. Once
 * the objective is above `ceiling`, it gives up at the next move that loses.
 */
export function rebalance(partition: Partition, journal?: Journal, ceiling = Infinity): number {
  const { team } = partition;
  let violation = partition.violation();
  for (let round = 0, strict = true; violation > 0 && round < MAX_ROUNDS; round++) {
    const gaveUp = team.scope(() => new Rebalancing(partition, journal, strict).run(ceiling));
    const before = violation;
    violation = partition.violation();
    if (gaveUp || (violation === before && !strict)) break;
    strict = violation < (strict ? STALLED_SHARE : 1) * before;
  }
  return violation;
}

/** One round. All threads evaluate a batch of the best candidates, the leader admits their moves, and all make them. */
class Rebalancing {
  private readonly finder: MoveFinder;
  private readonly candidates: Candidates;
  /** The running batch, and the best target of each of its vertices. */
  private readonly batch: Int32Array;
  private readonly targets: Int32Array;
  private readonly moves: Moves;
  // The rest is the leader's.
  /** The places in the batch, by their true worth. */
  private readonly order: Heap;
  private batchSize = 1;
  private largestBatch = 1;
  /** A running mean of what moves have cost per weight. */
  private usualCost = 0;
  private violation = 0;
  /** What the moves may still lose. */
  private allowance = 0;
  private hasGivenUp = false;

  constructor(private readonly partition: Partition, private readonly journal: Journal | undefined, strict: boolean) {
    const { team } = partition;
    const perPlace = () => team.scratch.int32(SHARED_BATCH.most);
    this.finder = new MoveFinder(partition, strict);
    this.candidates = new Candidates(partition, this.finder);
    this.batch = perPlace();
    this.targets = perPlace();
    this.moves = { vertices: perPlace(), from: perPlace(), to: perPlace(), gains: perPlace() };
    this.order = new Heap(team.local, SHARED_BATCH.most);
  }

  /** Returns whether it gave up. */
  run(ceiling: number): boolean {
    const { partition } = this;
    const { team, level } = partition;
    this.allowance = ceiling - partition.cost();
    this.violation = partition.violation();
    const moveCount = this.violation * level.vertexCount / (level.totalWeight + 1);
    this.largestBatch = Math.min(SHARED_BATCH.most, Math.floor(BATCH_SHARE * moveCount));
    for (let count, admitted = 0; (count = team.serially(() => this.workAlone(admitted))) > 0;) {
      team.forEach(count, (from, to) => this.evaluate(from, to), 4);
      admitted = team.serially(() => this.admit(count));
      if (admitted > 0) partition.makeMoves(this.moves, admitted);
    }
    return team.any(this.hasGivenUp);
  }

  /** Goes on after so many moves, until the round ends or a batch is worth sharing. Returns that batch's size. */
  private workAlone(admitted: number): number {
    while (true) {
      const count = this.nextBatch(admitted);
      if (count === 0 || count >= SHARED_BATCH.least) return count;
      this.evaluate(0, count);
      this.partition.makeMovesAlone(this.moves, admitted = this.admit(count));
    }
  }

  /** Follows up the moves of the last batch, and takes the next from the heap. Returns its size. */
  private nextBatch(admitted: number): number {
    const { candidates, batch, moves: { vertices, from, gains } } = this;
    if (this.violation <= 0 || this.hasGivenUp) return 0;
    for (let i = 0; i < admitted; i++) {
      this.allowance += gains[i];
      candidates.followNeighbours(vertices[i], from[i]);
    }
    let count = 0;
    while (count < this.batchSize && candidates.heap.size > 0) batch[count++] = candidates.heap.pop();
    return count;
  }

  private evaluate(from: number, to: number): void {
    const { finder, batch, targets, candidates: { gains } } = this;
    for (let place = from; place < to; place++) {
      gains[batch[place]] = finder.evaluate(batch[place]);
      targets[place] = finder.target;
    }
  }

  /** Enlists the best moves of the batch, and counts them. The others go back to the heap. */
  private admit(count: number): number {
    const { candidates, finder, batch, targets, order, partition: { blocks, loads } } = this;
    const { heap, gains } = candidates;
    this.orderBatch(count);
    const leastWorth = -USUAL_COST.factor * this.usualCost;
    this.hasGivenUp = order.size > 0 && order.topKey < 0 && this.allowance < 0;
    let admitted = 0;
    let putOff = 0;
    while (order.size > 0 && this.violation > 0 && !this.hasGivenUp) {
      const worth = order.topKey;
      const place = order.pop();
      const vertex = batch[place];
      const home = blocks[vertex];
      if (!finder.mayLeave(vertex, home)) gains[vertex] = -Infinity;
      else if (
        (admitted > 0 && worth < leastWorth) ||
        !finder.mayEnter(vertex, targets[place], -loads.violationChange(home, vertex, -1))
      ) {
        heap.set(vertex, worth);
        putOff++;
      } else admitted += +this.enlist(admitted, vertex, targets[place]);
    }
    // Much more than this batch had use for would be evaluated in vain.
    this.batchSize = Math.max(1, Math.min(this.largestBatch, 2 * (count - putOff)));
    return admitted;
  }

  /** Orders the vertices that are worth as much as any in the heap may be. The others go back there. */
  private orderBatch(count: number): void {
    const { candidates, batch, order } = this;
    const { heap } = candidates;
    const bound = heap.size > 0 ? heap.topKey : -Infinity;
    order.clear();
    for (let place = count - 1; place >= 0; place--) {
      const worth = candidates.worthOf(batch[place]);
      if (worth === -Infinity) continue;
      if (worth < bound) heap.set(batch[place], worth);
      else order.set(place, worth);
    }
  }

  /** Tells whether the constraints allow the move. */
  private enlist(index: number, vertex: number, target: number): boolean {
    const { partition, finder, moves } = this;
    const { loads, blocks } = partition;
    const home = blocks[vertex];
    const before = loads.violation(home) + loads.violation(target);
    loads.move(vertex, home, target);
    partition.enlist(moves, index, vertex, target);
    if (!partition.guards.allows(moves.vertices, moves.from, index, index + 1)) {
      partition.strikeOut(moves, index, index + 1);
      return false;
    }
    this.journal?.note(vertex, home);
    this.usualCost += (Math.max(0, -this.candidates.worthOf(vertex)) - this.usualCost) / USUAL_COST.moves;
    this.candidates.gains[vertex] = -Infinity;
    this.violation += loads.violation(home) + loads.violation(target) - before;
    finder.weighNeed(home);
    finder.weighNeed(target);
    return true;
  }
}
