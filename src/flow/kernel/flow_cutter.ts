/**
 * FlowCutter: solves growing flow problems until a minimum cut is balanced (the paper's Algorithm 2).
 *
 * Every choice depends only on the vertices that the two sides reach, which are the same for every maximum flow.
 */
import { roomFor } from "./buffers.ts";
import type { PairRequest } from "../interface.ts";
import { type Deadline, MaxFlow } from "./max_flow.ts";
import type { Network } from "./network.ts";
import { BulkEstimate, Frontier, PiercingQueue } from "./piercing.ts";
import * as preflow from "./preflow.ts";
import { relabelGlobally, search } from "./push_relabel.ts";
import { type Region, SINK, SOURCE } from "./region.ts";

const { UNREACHED, TERMINAL } = preflow;

/** A better balance must be more than rounding. */
const ROUNDING_MARGIN = 1e-12;
/** The most balanced cut takes this many tries, unless one comes within this share of the allowed range. */
const SWEEPS = 4;
const BALANCED_ENOUGH = 1 / 16;
const NO_SIDE = -1;

class Side {
  /** The weight outside the region; and the least, the best and the most that the side may weigh. */
  outside = NaN;
  least = NaN;
  target = NaN;
  most = NaN;
  readonly frontier = new Frontier();
  bulk = new BulkEstimate();
}

/** Finds a balanced minimum cut of a network. */
export class FlowCutter {
  readonly maxFlow: MaxFlow = new MaxFlow();
  flowCount = 0;
  readonly #flow = this.maxFlow.flow;
  readonly #sides = [new Side(), new Side()];
  readonly #unreached = new PiercingQueue();
  #region!: Region;
  #request!: PairRequest;
  #weights = new Float64Array(0);
  #total = NaN;
  #pinCount = 0;
  /** The new cut lies around all that this side reaches. */
  #cutSide = SOURCE;
  #bestError = Infinity;
  #bestNodes = new Int32Array(0);
  #swept: number[] = [];

  /** Returns whether it found a cut that is smaller than the old one, or as small and better balanced. */
  run(region: Region, network: Network, request: PairRequest, deadline: Deadline): boolean {
    const sides = this.#sides;
    this.#region = region;
    this.#request = request;
    this.#pinCount = network.pinCount;
    this.flowCount = 0;
    this.maxFlow.timedOut = false;
    if (!this.#weigh() || network.oldCut === 0) return false;
    for (const side of [SOURCE, SINK]) {
      sides[side].frontier.start(region, network, side, request.seed);
      sides[side].bulk = new BulkEstimate();
    }
    const oldWeight = request.source.weight;
    const lighter = oldWeight <= sides[SOURCE].target ? SOURCE : SINK;
    if (!this.#countFlow() || !this.maxFlow.start(network, lighter, deadline)) return false;
    if (!this.#findBalancedCut(lighter)) return false;
    const newError = Math.abs(this.#reachedWeight(this.#cutSide) - sides[this.#cutSide].target);
    return this.gain > 0 || newError < Math.abs(oldWeight - sides[SOURCE].target) - this.#total * ROUNDING_MARGIN;
  }

  get gain(): number {
    const { network, value } = this.#flow;
    return (network.oldCut - value) / network.scale;
  }

  newSide(vertex: number): number {
    return this.#isReached(this.#cutSide, vertex) ? this.#cutSide : 1 - this.#cutSide;
  }

  /**
   * Rounds the weights to a grid on which all sums are exact, and so do not depend on their order.
   * Returns false if no cut can meet the limits.
   */
  #weigh(): boolean {
    const { source, sink } = this.#request;
    const { size, firstOfSink, vertices, input: { vertexWeights } } = this.#region;
    const [own, other] = this.#sides;
    let grid = 1;
    while (grid < source.weight + sink.weight) grid *= 2;
    while (grid > 2 * (source.weight + sink.weight) && grid > 0) grid /= 2;
    const rounded = (weight: number) => weight + grid - grid;
    own.outside = rounded(source.weight);
    other.outside = rounded(sink.weight);
    const total = this.#total = own.outside + other.outside;
    const weights = this.#weights = roomFor(this.#weights, size);
    for (let vertex = 0; vertex < size; vertex++) {
      weights[vertex] = rounded(vertexWeights[vertices[vertex]]);
      (vertex < firstOfSink ? own : other).outside -= weights[vertex];
    }
    own.least = rounded(Math.max(0, source.minWeight, total - sink.maxWeight));
    own.most = rounded(Math.min(total, source.maxWeight, total - sink.minWeight));
    own.target = rounded((own.least + own.most) / 2);
    other.least = total - own.most;
    other.most = total - own.least;
    other.target = total - own.target;
    return own.least <= own.most;
  }

  /** Algorithm 2. On entry to each round the flow is maximal, and the heavier side has labeled all that it reaches. */
  #findBalancedCut(lighter: number): boolean {
    while (lighter !== NO_SIDE) {
      const weight = this.#deriveCut(lighter);
      if (weight >= this.#sides[lighter].least) {
        if (this.#takeBalancedCut(lighter, weight)) return true;
        lighter = this.#nextLighterSide(lighter);
      } else if (!this.#pierceFrontier(lighter, weight) || !this.#augment(lighter)) break;
    }
    return false;
  }

  /** Takes the minimum cut that gives the side most, and returns the side's weight. */
  #deriveCut(side: number): number {
    this.#cutSide = 1 - side;
    return this.#total - this.#reachedWeight(1 - side);
  }

  /** Tells whether the derived cut is balanced, or else one of the other minimum cuts, which it then takes. */
  #takeBalancedCut(side: number, weight: number): boolean {
    const { target } = this.#sides[side];
    if (weight <= target) return true;
    relabelGlobally(this.#flow, side);
    return this.#reachedWeight(side) < target && this.#findMostBalancedCut();
  }

  #nextLighterSide(side: number): number {
    if (this.#reachedWeight(side) >= this.#sides[side].target) return 1 - side;
    // Every try jumped over the allowed range. Keep the last one, which the other side must then cut into.
    if (this.#swept.length === 0) return NO_SIDE;
    const sweptSide = (SWEEPS - 1) % 2;
    for (const vertex of this.#swept) this.#flow.pierce(sweptSide, vertex);
    relabelGlobally(this.#flow, sweptSide);
    return 1 - sweptSide;
  }

  #augment(side: number): boolean {
    return this.#countFlow() && this.maxFlow.augment(side);
  }

  /**
   * Gives the side all that the other does not reach, which is where piercing without augmenting paths would end
   * step by step. Then pierces the best of its neighbours. Returns false if no vertex fits.
   */
  #pierceFrontier(side: number, weight: number): boolean {
    // Any piercing now adds flow, and a cut above the old one is of no use.
    if (this.gain === 0) return false;
    const flow = this.#flow, label = flow.labels[side], otherLabel = flow.labels[1 - side];
    for (let node = 0, end = flow.nodeCount; node < end; node++) {
      label[node] = UNREACHED + +(otherLabel[node] === UNREACHED) * (TERMINAL - UNREACHED);
    }
    const { frontier, frontier: { queue }, bulk, least, most } = this.#sides[side];
    frontier.update(label);
    const wanted = this.#request.bulkPiercing ? bulk.nextCount(weight, this.#request.beta * (least - weight)) : 1;
    let count = 0, lowestRank = 0;
    flow.activeCount = 0;
    while (count < wanted && weight < least && (queue.size > 0 || (count === 0 && frontier.jump()))) {
      if (queue.rank(queue.top()) < lowestRank) break;
      const vertex = queue.pop();
      if (label[vertex] === TERMINAL || otherLabel[vertex] === TERMINAL) continue;
      if (weight + this.#weights[vertex] > most) continue;
      flow.pierce(side, vertex);
      weight += this.#weights[vertex];
      lowestRank = queue.rank(vertex);
      count++;
    }
    bulk.pierced += count;
    return count > 0;
  }

  /**
   * The vertices that neither side reaches can join either at no cost. Tries several orders of handing them out,
   * and returns whether the best is balanced ("Most Balanced Cut").
   */
  #findMostBalancedCut(): boolean {
    const enough = BALANCED_ENOUGH * (this.#sides[SOURCE].most - this.#sides[SOURCE].least);
    this.#bestError = Infinity;
    for (let attempt = 0; attempt < SWEEPS && this.#bestError > enough; attempt++) this.#sweep(attempt);
    if (this.#bestError === Infinity) return false;
    const label = this.#flow.labels[this.#cutSide], nodes = this.#bestNodes;
    for (let i = 0; i < nodes.length; i++) label[nodes[i]] = 0;
    return true;
  }

  /** Grows one side until it passes its target, notes the best cut on the way, and takes the growth back. */
  #sweep(attempt: number): void {
    const side = attempt % 2, flow = this.#flow, unreached = this.#unreached, weights = this.#weights;
    const { least, target, most } = this.#sides[side];
    const label = flow.labels[side], { reached } = flow, { size } = this.#region;
    unreached.clear(this.#region, side, this.#request.seed + Math.imul(0x632be5ab, attempt + 1));
    for (let vertex = 0; vertex < size; vertex++) {
      if (!this.#isReached(SOURCE, vertex) && !this.#isReached(SINK, vertex)) unreached.add(vertex);
    }
    this.#swept = [];
    flow.reachedCount = flow.activeCount = 0;
    let bestCount = -1;
    for (let weight = this.#reachedWeight(side);;) {
      if (weight >= least && weight <= most && Math.abs(weight - target) < this.#bestError) {
        this.#bestError = Math.abs(weight - target);
        bestCount = flow.reachedCount;
      }
      if (weight >= target || unreached.size === 0) break;
      const vertex = unreached.pop();
      if (label[vertex] !== UNREACHED || weight + weights[vertex] > most) continue;
      this.#swept.push(vertex);
      const first = flow.reachedCount++;
      reached[first] = vertex;
      label[vertex] = 0;
      search(flow, side, first);
      for (let i = first; i < flow.reachedCount; i++) if (reached[i] < size) weight += weights[reached[i]];
    }
    if (bestCount >= 0) {
      this.#cutSide = side;
      this.#bestNodes = reached.slice(0, bestCount);
    }
    for (let i = 0; i < flow.reachedCount; i++) label[reached[i]] = UNREACHED;
  }

  #isReached(side: number, vertex: number): boolean {
    return this.#flow.labels[side][vertex] !== UNREACHED;
  }

  #reachedWeight(side: number): number {
    const label = this.#flow.labels[side], weights = this.#weights;
    let weight = this.#sides[side].outside;
    for (let vertex = 0, end = this.#region.size; vertex < end; vertex++) {
      weight += weights[vertex] * +(label[vertex] !== UNREACHED);
    }
    return weight;
  }

  /** Returns false once the work is used up. */
  #countFlow(): boolean {
    this.maxFlow.timedOut = ++this.flowCount * this.#pinCount > this.#request.maxWork;
    return !this.maxFlow.timedOut;
  }
}
