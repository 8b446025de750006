/** How strongly a vertex is tied to each cluster around it, in work that is linear in the pins. */
import { LARGEST_LOCAL_NET, LARGEST_TRACKED_NET, type Level } from "../hypergraph/level.ts";
import { NONE } from "../parallel/arrays.ts";
import { hash } from "../parallel/random.ts";
import { LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";

/** A vertex rates so many pins of a net. */
const WINDOW = LARGEST_LOCAL_NET;
/** A net of more pins than these, and with this share of all vertices, says nothing about which belong together. */
const GLOBAL_NET = { pins: 8, share: 0.9 };

/**
 * A vertex rates only a window of a large net's pins. Those are sorted by a min-hash of their large nets (Akhremtsev et
 * al., 2017), so two vertices that share several such nets lie in each other's window in all of them.
 */
export class Ratings {
  /** After `rate`: the rating of each cluster. */
  readonly sums: LabelSums;
  /** The pins of each large net, by their signatures and then by their ids. */
  private readonly sortedPins: Int32Array = NONE;
  private readonly signatures: Int32Array = NONE;

  /** Every thread must call it. Vertices of one community come to lie side by side. */
  constructor(team: Team, private readonly level: Level, labelCount: number, communities = NONE, seed = 0) {
    this.sums = new LabelSums(team.local, labelCount);
    if (level.netCount === 0 || level.vertexCount <= WINDOW) return;
    if (team.sumOver(level.netCount, (from, to) => this.countLarge(from, to), 4096) === 0) return;
    this.signatures = team.scratch.int32(level.vertexCount);
    this.sortedPins = team.scratch.int32(level.pins.length);
    team.forEach(level.vertexCount, (from, to) => this.sign(communities, seed, from, to));
    team.forEach(level.netCount, (from, to) => {
      for (let net = from; net < to; net++) if (this.isSampled(net)) this.sortPins(team, net);
    }, 4);
  }

  /** Adds ω(e)/(|e| − 1) to the sum of a cluster for each pin that it has in a net of the vertex. */
  rate(vertex: number, clusterOf: Int32Array): void {
    const { sums, level, sortedPins } = this;
    const { incidenceStart, incidentNets, netStart, pins, netWeights, edgeStart, edgeWeights } = level;
    const last = incidenceStart[vertex + 1];
    const edgeEnd = edgeStart[vertex + 1];
    sums.start(Math.min(2 ** 29, edgeEnd - edgeStart[vertex] + WINDOW * (last - incidenceStart[vertex])));
    sums.addEdges(level.edgeHeads, edgeWeights, edgeStart[vertex], edgeEnd, clusterOf);
    let usualWeight = edgeEnd > edgeStart[vertex] ? edgeWeights[edgeEnd - 1] : 0;
    for (let i = incidenceStart[vertex]; i < last; i++) {
      const net = incidentNets[i];
      const first = netStart[net];
      const end = netStart[net + 1];
      const size = end - first;
      // A huge net counts only if it is heavy beside the vertex's other nets.
      if (size > LARGEST_TRACKED_NET && size * usualWeight > LARGEST_TRACKED_NET * netWeights[net]) continue;
      usualWeight = netWeights[net];
      const score = usualWeight / (size - 1);
      if (size > GLOBAL_NET.pins && size > GLOBAL_NET.share * level.vertexCount) continue;
      if (size <= WINDOW) sums.addPins(pins, score, first, end, clusterOf);
      else {
        const from = Math.max(first, Math.min(end - WINDOW, this.placeOf(vertex, first, end) - (WINDOW >> 1)));
        sums.addPins(sortedPins, score, from, from + WINDOW, clusterOf);
      }
    }
  }

  private isSampled(net: number): boolean {
    const { netStart, vertexCount } = this.level;
    const size = netStart[net + 1] - netStart[net];
    return size > WINDOW && size <= GLOBAL_NET.share * vertexCount;
  }

  private countLarge(from: number, to: number): number {
    let count = 0;
    for (let net = from; net < to; net++) count += +this.isSampled(net);
    return count;
  }

  /** A signature has a byte for the community, and one for each of the three large nets with the lowest hashes. */
  private sign(communities: Int32Array, seed: number, from: number, to: number): void {
    const { incidenceStart, incidentNets } = this.level;
    for (let vertex = from; vertex < to; vertex++) {
      let first = 0x7fffffff, second = first, third = first;
      for (let i = incidenceStart[vertex], end = incidenceStart[vertex + 1]; i < end; i++) {
        if (!this.isSampled(incidentNets[i])) continue;
        const lot = hash(seed, incidentNets[i]);
        third = Math.min(third, Math.max(second, lot));
        second = Math.min(second, Math.max(first, lot));
        first = Math.min(first, lot);
      }
      const community = communities.length > 0 ? hash(seed, communities[vertex]) : 0;
      this.signatures[vertex] = (community & 127) << 24 | (first & 255) << 16 | (second & 255) << 8 | third & 255;
    }
  }

  /** Sorts pairs of a pin and its signature as 64-bit numbers, which needs no comparing function. */
  private sortPins({ local }: Team, net: number): void {
    const { signatures, sortedPins, level: { netStart, pins } } = this;
    const first = netStart[net];
    const size = netStart[net + 1] - first;
    const { top } = local;
    const pairs = local.int32(2 * size);
    for (let i = 0; i < size; i++) pairs[2 * i + 1] = signatures[pairs[2 * i] = pins[first + i]];
    new BigInt64Array(pairs.buffer, pairs.byteOffset, size).sort();
    for (let i = 0; i < size; i++) sortedPins[first + i] = pairs[2 * i];
    local.top = top;
  }

  private placeOf(vertex: number, low: number, high: number): number {
    const { signatures, sortedPins } = this;
    const signature = signatures[vertex];
    while (low < high) {
      const middle = low + (high - low >> 1);
      const pin = sortedPins[middle];
      if ((signatures[pin] - signature || pin - vertex) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
