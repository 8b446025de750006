import { LARGEST_LOCAL_NET } from "../hypergraph/level.ts";
import { collect } from "../parallel/arrays.ts";
import { bucketByKey, type Buckets } from "../parallel/buckets.ts";
import { classCeiling, COST_CLASSES, costClass } from "../parallel/cost_classes.ts";
import { Heap } from "../parallel/heap.ts";
import type { Partition } from "../partition/partition.ts";
import type { MoveFinder } from "./move_finder.ts";

/** A round looks at the cheapest vertices of a block, up to this many times the weight that it must lose. */
const CANDIDATE_SURPLUS = 2;

/** The vertices that a round of rebalancing may move, in scratch memory. */
export class Candidates {
  /** Per vertex, a bound on the gain of its best move. It is -Infinity for one that stays. */
  readonly gains: Float64Array;
  /** The leader's: the candidates by their worth. */
  readonly heap: Heap;
  /** Per block, 1 if it may give vertices away. */
  private readonly gives: Int32Array;
  /** Per block, the least worth of a candidate. */
  private readonly leastWorths: Float64Array;

  /** Every thread must call it. */
  constructor(private readonly partition: Partition, private readonly finder: MoveFinder) {
    const { k, loads, team, level } = partition;
    this.gains = team.scratch.float64(level.vertexCount);
    this.leastWorths = team.scratch.float64(k);
    this.heap = new Heap(team.local, level.vertexCount);
    this.gives = team.local.int32(k);
    for (let block = 0; block < k; block++) this.gives[block] = +(finder.isAnyUnderloaded || loads.room(block) < 0);
    const cheap = this.findCheap();
    team.serially(() => this.enqueue(cheap));
  }

  /** The gain per weight, except that heavy vertices are best to move whether they gain or lose. */
  worthOf(vertex: number): number {
    const gain = this.gains[vertex];
    const weight = this.partition.level.vertexWeights[vertex];
    return gain > 0 ? gain * weight : gain / Math.max(1, weight);
  }

  /** Raises the neighbours that a vertex has left behind. Only the leader may call it. */
  followNeighbours(vertex: number, home: number): void {
    const { level, blocks, loads } = this.partition;
    if (this.gives[home] === 0 || (loads.room(home) >= 0 && !this.finder.isAnyUnderloaded)) return;
    const { incidentNets, netStart, netEnd, pins, netWeights, edgeHeads, edgeWeights } = level;
    const least = this.leastWorths[home];
    for (let i = level.edgeStart[vertex], end = level.edgeStart[vertex + 1]; i < end; i++) {
      if (blocks[edgeHeads[i]] === home) this.raise(edgeHeads[i], edgeWeights[i], least);
    }
    for (let i = level.incidenceStart[vertex], end = level.incidenceEnd[vertex]; i < end; i++) {
      const net = incidentNets[i];
      if (netStart[net + 1] - netStart[net] > LARGEST_LOCAL_NET) continue;
      for (let pin = netStart[net]; pin < netEnd[net]; pin++) {
        if (blocks[pins[pin]] === home) this.raise(pins[pin], netWeights[net], least);
      }
    }
  }

  /** A bound is enough, since a vertex is evaluated again when it reaches the top of the heap. */
  private raise(vertex: number, netWeight: number, leastWorth: number): void {
    const { level, objective } = this.partition;
    const gain = this.gains[vertex] += 2 * objective.edgeCost * objective.unit * netWeight;
    if (gain > -Infinity && gain >= leastWorth * Math.max(1, level.vertexWeights[vertex])) {
      this.heap.set(vertex, this.worthOf(vertex));
    }
  }

  private enqueue(vertices: Int32Array): void {
    for (let i = 0; i < vertices.length; i++) this.heap.set(vertices[i], this.worthOf(vertices[i]));
  }

  private findCheap(): Int32Array {
    const { leastWorths, partition } = this;
    const { team, level, k } = partition;
    const unit = (partition.cost() + 1) / (level.totalWeight + 1);
    const homes = team.scratch.int32(level.vertexCount);
    team.forEach(homes.length, (from, to) => this.survey(homes, from, to), 64);
    const members = bucketByKey(team, team.scratch, homes, k);
    const weights = team.local.float64(COST_CLASSES);
    team.forEach(k, (from, to) => {
      for (let block = from; block < to; block++) leastWorths[block] = this.leastWorth(block, members, unit, weights);
    }, 1);
    return collect(team, members.start[k], (found, from, to) => this.takeCheap(members, found, from, to));
  }

  /** Writes the gain of each vertex that could help, and its block. The others get block -1. */
  private survey(homes: Int32Array, from: number, to: number): void {
    const { blocks, level, status, loads, objective } = this.partition;
    const { isAnyUnderloaded, strict } = this.finder;
    for (let vertex = from; vertex < to; vertex++) {
      homes[vertex] = -1;
      this.gains[vertex] = -Infinity;
      if (blocks[vertex] < 0 || this.gives[blocks[vertex]] === 0) continue;
      if (!isAnyUnderloaded && !loads.burdens(vertex, blocks[vertex])) continue;
      // An interior vertex is taken to fit somewhere, unless an earlier round found no use for such vertices.
      const isPlain = status[vertex] >= 0 && strict && level.vertexWeights[vertex] > 0;
      const gain = this.gains[vertex] = isPlain ? 0 - status[vertex] * objective.unit : this.finder.evaluate(vertex);
      if (gain > -Infinity) homes[vertex] = blocks[vertex];
    }
  }

  private leastWorth(block: number, { start, items }: Buckets, unit: number, weights: Float64Array): number {
    const { loads, level: { vertexWeights } } = this.partition;
    if (this.finder.isAnyUnderloaded || !this.finder.strict || start[block] === start[block + 1]) return -Infinity;
    // A sample will do for a large block.
    const step = 1 + (start[block + 1] - start[block] >> 12);
    weights.fill(0);
    for (let i = start[block]; i < start[block + 1]; i += step) {
      weights[costClass(-this.worthOf(items[i]), unit)] += step * vertexWeights[items[i]];
    }
    let last = 0;
    for (
      let wanted = CANDIDATE_SURPLUS * loads.violation(block);
      last < COST_CLASSES && (wanted -= weights[last]) > 0;
    ) last++;
    return -classCeiling(last, unit);
  }

  private takeCheap({ items }: Buckets, found: Int32Array, from: number, to: number): number {
    const { leastWorths, partition: { blocks } } = this;
    let next = from;
    for (let i = from; i < to; i++) {
      if (this.worthOf(items[i]) >= leastWorths[blocks[items[i]]]) found[next++] = items[i];
    }
    return next;
  }
}
