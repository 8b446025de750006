/** Grows the region around the cut of a block pair ("Region Growing"). */
import { Marks, roomFor } from "./buffers.ts";
import type { KernelInput, PairRequest, PairSide } from "../interface.ts";

/** Sides index arrays; sets of sides are bit masks. */
export const SOURCE = 0;
export const SINK = 1;
export const BOTH_SIDES = 3;

/** A larger net says little about which vertices are near each other. */
const LARGE_NET = 1000;
/** Scanning a large net for a few of its pins would cost every block pair the whole net. */
const MAX_PINS_SCANNED_PER_HIT = 32;
/** Some weight stays outside, so that no block is emptied. The margin covers rounding in the block's weight. */
const LARGEST_SHARE = 1 - 1e-9;
/** One heavy vertex must not end the search, but many that do not fit mean that the side is full. */
const MAX_MISSES = 16;
/** The reach of a net without distances. */
export const FAR = 2 ** 29;

/** The region's vertices, numbered from 0: first the source's side, then the sink's, each nearest to the cut first. */
export class Region {
  input!: KernelInput;
  sourceBlock = 0;
  sinkBlock = 0;
  vertices: Int32Array = new Int32Array(0);
  distances: Int32Array = new Int32Array(0);
  /** Per vertex of the hypergraph, its number plus 1, or 0 if it lies outside. */
  indexPlusOne: Int32Array = new Int32Array(0);
  size = 0;
  firstOfSink = 0;
  degreeSum = 0;
  /** The pin counts of the net that was last looked up. */
  sourcePins = 0;
  sinkPins = 0;
  /** The distance from the source's and the sink's block to the nearest other block of that net. */
  sourceReach = 0;
  sinkReach = 0;
  /** The distance between the two blocks. */
  distance = 1;

  readonly #seenVertices = new Marks();
  readonly #seenNets = new Marks();
  #weightLeft = 0.5;
  #degreeLimit = 0.5;
  #missesLeft = 0;

  grow(input: KernelInput, request: PairRequest): void {
    for (let i = 0; i < this.size; i++) this.indexPlusOne[this.vertices[i]] = 0;
    this.size = this.degreeSum = 0;
    this.input = input;
    this.sourceBlock = request.source.block;
    this.sinkBlock = request.sink.block;
    this.distance = this.#between(this.sourceBlock, this.sinkBlock);
    this.indexPlusOne = roomFor(this.indexPlusOne, input.vertexCount);
    this.vertices = roomFor(this.vertices, input.vertexCount);
    this.distances = roomFor(this.distances, input.vertexCount);
    // Shared by both searches, which would both find a vertex that another thread moves in between.
    this.#seenVertices.clear(input.vertexCount);
    this.#search(request.source, request);
    this.firstOfSink = this.size;
    this.#search(request.sink, request);
  }

  sideOf(index: number): number {
    return index < this.firstOfSink ? SOURCE : SINK;
  }

  /** What cutting a net between the two blocks costs. */
  capacity(weight: number, leavesPair: boolean): number {
    const { connectivityCost, cutCost } = this.input;
    return weight * this.distance * (leavesPair ? connectivityCost : connectivityCost + cutCost);
  }

  /** Sets the pin counts and reaches of a net that has an entry, and tells whether it has pins in other blocks. */
  lookUp(net: number): boolean {
    const { netStart, entryOf, entries, k } = this.input;
    const entry = entryOf[net];
    const spanned = entry === 0 ? 0 : Math.min(entries[entry], netStart[net + 1] - netStart[net], k);
    let leavesPair = false;
    this.sourcePins = this.sinkPins = 0;
    this.forgetReach();
    for (let slot = entry + 1, end = slot + 2 * spanned; slot < end; slot += 2) {
      const block = entries[slot];
      if (block === this.sourceBlock) this.sourcePins = entries[slot + 1];
      else if (block === this.sinkBlock) this.sinkPins = entries[slot + 1];
      else {
        leavesPair = true;
        this.reach(block);
      }
    }
    return leavesPair;
  }

  forgetReach(): void {
    this.sourceReach = this.sinkReach = FAR;
  }

  reach(block: number): void {
    const { distances, k } = this.input;
    if (distances.length === 0 || block < 0 || block >= k) return;
    this.sourceReach = Math.min(this.sourceReach, this.#between(this.sourceBlock, block));
    this.sinkReach = Math.min(this.sinkReach, this.#between(this.sinkBlock, block));
  }

  /**
   * What a net that leaves the pair pays for reaching both blocks. In a hierarchy it is exact. In a graph the tree is
   * taken to branch midway, or to reach each on its own.
   */
  reachOfBoth(): number {
    const { sourceReach, sinkReach, distance } = this, apart = sourceReach + sinkReach;
    const isHierarchy = this.input.branchSizes.length > 0;
    return Math.min(apart, isHierarchy ? Math.min(sourceReach, sinkReach) + distance : apart + distance + 1 >> 1);
  }

  /** The same as `capacity` for an edge that charges for a move, which costs the same however far it goes. */
  moveCapacity(weight: number): number {
    const { connectivityCost, cutCost, terminalDistance } = this.input;
    return weight * terminalDistance * (connectivityCost + cutCost);
  }

  /** The distance between two different blocks. */
  #between(first: number, second: number): number {
    const { distances, branchSizes, k } = this.input;
    if (distances.length === 0) return 1;
    if (branchSizes.length === 0) return distances[first * k + second] | 0;
    let tier = 0;
    while (tier + 1 < branchSizes.length && (first / branchSizes[tier] | 0) !== (second / branchSizes[tier] | 0)) {
      tier++;
    }
    return distances[tier] | 0;
  }

  #search({ block, weight, regionWeight }: PairSide, { seeds, delta, regionPins }: PairRequest): void {
    const { netStart, incidenceStart, incidentNets, netCount } = this.input;
    this.#weightLeft = Math.min(regionWeight, weight * LARGEST_SHARE);
    this.#degreeLimit = this.degreeSum + regionPins;
    this.#missesLeft = weight > 0 && regionPins > 0 ? MAX_MISSES : 0;
    this.#seenNets.clear(netCount);
    const { stamps, now } = this.#seenNets;
    const { vertices, distances, size: first } = this;
    for (let i = 0; i < seeds.length && this.#missesLeft > 0; i++) {
      if (seeds[i] >= 0) {
        if (stamps[seeds[i]] !== now) this.#seed(seeds[i], block);
      } else if (this.input.blocks[~seeds[i]] === block) this.#take(~seeds[i], 0);
      else this.#takeHeads(~seeds[i], block, 0);
    }
    for (let next = first; next < this.size && distances[next] < delta && this.#missesLeft > 0; next++) {
      const vertex = vertices[next];
      this.#takeHeads(vertex, block, distances[next] + 1);
      for (let i = incidenceStart[vertex], end = incidenceStart[vertex + 1]; i < end && this.#missesLeft > 0; i++) {
        const net = incidentNets[i];
        if (stamps[net] === now) continue;
        const size = netStart[net + 1] - netStart[net];
        if (size <= LARGE_NET) this.#takePins(net, block, size, distances[next] + 1);
      }
    }
  }

  #seed(net: number, block: number): void {
    if (this.capacity(1, this.lookUp(net)) === 0 || this.sourcePins <= 0 || this.sinkPins <= 0) return;
    const size = this.input.netStart[net + 1] - this.input.netStart[net];
    if (size > LARGE_NET && size > MAX_PINS_SCANNED_PER_HIT * Math.max(this.sourcePins, this.sinkPins)) return;
    this.#takePins(net, block, block === this.sourceBlock ? this.sourcePins : this.sinkPins, 0);
  }

  /** Takes the net's pins in the block, of which there are at most `count`. */
  #takePins(net: number, block: number, count: number, distance: number): void {
    this.#seenNets.stamps[net] = this.#seenNets.now;
    const { netStart, pins, blocks } = this.input;
    for (let i = netStart[net], end = netStart[net + 1]; i < end; i++) {
      if (blocks[pins[i]] !== block) continue;
      this.#take(pins[i], distance);
      if (--count === 0 || this.#missesLeft === 0) return;
    }
  }

  #takeHeads(vertex: number, block: number, distance: number): void {
    const { edgeStart, edgeHeads, blocks } = this.input;
    for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end && this.#missesLeft > 0; i++) {
      if (blocks[edgeHeads[i]] === block) this.#take(edgeHeads[i], distance);
    }
  }

  #take(vertex: number, distance: number): void {
    const { stamps, now } = this.#seenVertices;
    if (stamps[vertex] === now) return;
    stamps[vertex] = now;
    const { fixed, vertexWeights, incidenceStart, edgeStart } = this.input;
    if (fixed.length > 0 && fixed[vertex] >= 0) return;
    if (vertexWeights[vertex] > this.#weightLeft) {
      this.#missesLeft--;
      return;
    }
    this.#weightLeft -= vertexWeights[vertex];
    this.degreeSum += incidenceStart[vertex + 1] - incidenceStart[vertex] + edgeStart[vertex + 1] - edgeStart[vertex];
    if (this.degreeSum >= this.#degreeLimit) this.#missesLeft = 0;
    this.vertices[this.size] = vertex;
    this.distances[this.size] = distance;
    this.indexPlusOne[vertex] = ++this.size;
  }
}
