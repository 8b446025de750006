import { Heap } from "../../parallel/heap.ts";
import { DeltaPartition } from "../../partition/delta_partition.ts";
import type { Partition } from "../../partition/partition.ts";
import type { OverloadPenalty } from "../overload_penalty.ts";

/** The most moves in one search. */
export const MAX_MOVES = 512;
/** Updating a neighbour in the heap takes about as long as this many visits to pins. */
const VISITS_PER_UPDATE = 3;
/** The value of a move that may not be made. */
const BARRED = -Infinity;

/** When a search gives up. */
export interface Patience {
  /** It always tries this many moves past its best, and then while their losses may be chance. */
  readonly steps: number;
  /** It gives up once it has visited this many nets and neighbours past its best, unless the next move gains. */
  readonly work: number;
}

/** One thread's FM search. It reads a partition that stands still, and makes its moves in a delta partition. */
export class LocalSearch {
  readonly delta: DeltaPartition;
  /** The moves tried, in order. */
  readonly movedVertices: Int32Array;
  readonly movedTo: Int32Array;
  readonly gains: Int32Array;
  moveCount = 0;
  /** Per touched vertex, the block that its key in the heap is for. */
  private readonly targetOf: Int32Array;
  private readonly heap: Heap;

  constructor(private readonly partition: Partition, private readonly penalty: OverloadPenalty) {
    const { local } = partition.team;
    this.delta = new DeltaPartition(partition);
    this.movedVertices = local.int32(MAX_MOVES);
    this.movedTo = local.int32(MAX_MOVES);
    this.gains = local.int32(MAX_MOVES);
    this.targetOf = local.int32(this.delta.affected.length);
    this.heap = new Heap(local, this.targetOf.length);
  }

  addSeed(vertex: number): void {
    const slot = this.delta.touch(vertex);
    if (this.delta.isLocked(slot)) return;
    const value = this.chooseTarget(slot);
    if (value > BARRED) this.heap.set(slot, value);
  }

  /** Searches from the seeds, for up to `mostVisits`, and returns how many of the moves tried are worth making. */
  run(patience: Patience, mostVisits = Infinity): number {
    const { heap, delta } = this;
    const lastVisit = delta.visits + mostVisits;
    const { level } = this.partition;
    let total = 0;
    let bestTotal = 0;
    let bestCount = 0;
    let squares = 0;
    let work = 0;
    for (this.moveCount = 0; heap.size > 0 && this.moveCount < MAX_MOVES && delta.visits < lastVisit;) {
      const slot = heap.top;
      const vertex = delta.touched.ids[slot];
      // Hubs are left to label propagation: every search next to one would price it, and move it.
      if (delta.visits + (1 + VISITS_PER_UPDATE) * level.degree(vertex) > lastVisit) {
        heap.pop();
        continue;
      }
      const value = this.chooseTarget(slot);
      if (value > BARRED && value < heap.topKey) {
        heap.set(slot, value);
        if (heap.top !== slot) continue;
      }
      heap.pop();
      if (value <= BARRED || (total + value <= bestTotal && work + level.degree(vertex) > patience.work)) continue;
      const to = this.movedTo[this.moveCount] = this.targetOf[slot];
      const charge = this.charge(vertex, to);
      const gain = (this.gains[this.moveCount] = delta.move(slot, to)) - charge;
      this.movedVertices[this.moveCount++] = vertex;
      if (delta.isFull) break;
      total += gain;
      squares += gain * gain;
      work += level.degree(vertex) + delta.affectedCount;
      if (total > bestTotal) {
        bestTotal = total;
        bestCount = this.moveCount;
        squares = work = 0;
      } else if (work > patience.work || isHopeless(patience, this.moveCount - bestCount, bestTotal - total, squares)) {
        break;
      }
      delta.visits += VISITS_PER_UPDATE * delta.affectedCount;
      if (delta.visits < lastVisit) this.updateAffected(to);
    }
    this.reset();
    return bestCount;
  }

  private charge(vertex: number, block: number): number {
    const { loads } = this.delta;
    return loads.fits(vertex, block) ? 0 : this.penalty.charge(loads, vertex, block);
  }

  /** Sets the vertex's best target, and returns the value of moving there, or `BARRED`. */
  private chooseTarget(slot: number): number {
    const { delta } = this;
    const { loads, affinities } = delta;
    const { targets, values } = affinities;
    const vertex = delta.touched.ids[slot];
    if (!loads.canSpare(vertex, delta.blockOf(slot))) return BARRED;
    let best = BARRED;
    let target = 0;
    for (let i = delta.load(slot) - 1; i >= 0; i--) {
      if (values[i] < best) continue;
      const worth = values[i] - this.charge(vertex, targets[i]);
      if (worth > best || (worth === best && loads.room(targets[i]) > loads.room(target))) {
        best = worth;
        target = targets[i];
      }
    }
    this.targetOf[slot] = target;
    return best - affinities.own;
  }

  /** Weighs only the old target against `to`. The other blocks are looked at once a vertex reaches the top. */
  private updateAffected(to: number): void {
    const { heap, targetOf, delta } = this;
    for (let i = 0; i < delta.affectedCount; i++) {
      const slot = delta.affected[i];
      const isThere = delta.blockOf(slot) === to;
      const isQueued = heap.has(slot);
      if (isThere && !isQueued) continue;
      const toNew = isThere ? BARRED : delta.gain(slot, to) - this.charge(delta.touched.ids[slot], to);
      const toOld = isQueued && targetOf[slot] !== to ? delta.gain(slot, targetOf[slot]) : BARRED;
      if (toNew >= toOld) targetOf[slot] = to;
      if (toNew > BARRED || toOld > BARRED) heap.set(slot, Math.max(toNew, toOld));
    }
  }

  private reset(): void {
    const { delta, movedVertices, movedTo, partition: { blocks } } = this;
    for (let i = 0; i < this.moveCount; i++) delta.loads.move(movedVertices[i], movedTo[i], blocks[movedVertices[i]]);
    delta.clear();
    this.heap.clear();
  }
}

/**
 * Takes the gains since the best point for a random walk, and tells whether it is unlikely to climb back. A walk that
 * has lost nothing goes on: the cut of a mesh is straightened by long runs of moves that gain nothing.
 */
function isHopeless(patience: Patience, steps: number, loss: number, squares: number): boolean {
  if (steps < patience.steps) return false;
  const mean = loss / steps;
  return (steps - patience.steps) * mean * mean > squares / steps - mean * mean;
}
