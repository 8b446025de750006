/** Flat bisection of a coarsest hypergraph by many simple algorithms. */
import type { Arena } from "../parallel/arena.ts";
import { Heap } from "../parallel/heap.ts";
import type { Random } from "../parallel/random.ts";
import { isBetter, type Quality } from "../partition/quality.ts";
import type { Bisection } from "./bisection.ts";

const MAX_PASSES = 8;
const UNASSIGNED = 2;

/** What draws an unassigned vertex to a side. */
type Pull = "order" | "nets" | "pins";

/** Leaves the best of `runs` bisections in `bisection`. */
export function bisectFlat(arena: Arena, bisection: Bisection, runs: number, patience: number, random: Random): void {
  const portfolio = new Portfolio(arena, bisection, random);
  const bestSides = arena.int32(bisection.sides.length);
  let best: Quality = { violation: Infinity, cost: Infinity };
  // The first algorithm grows a side from its fixed vertices.
  const hasFixed = bisection.level.fixed.length > 0;
  const first = hasFixed ? 0 : random.below(portfolio.algorithms.length);
  for (let run = 0; run < runs && (best.cost > 0 || best.violation > 0); run++) {
    portfolio.run((first + run) % portfolio.algorithms.length);
    bisection.polish(1, patience, random);
    if (hasFixed) bisection.turnIfBetter(patience, random);
    bisection.polish(MAX_PASSES, patience, random);
    if (!isBetter(bisection, best)) continue;
    best = { violation: bisection.violation, cost: bisection.cost };
    bestSides.set(bisection.sides);
  }
  bisection.sides.set(bestSides);
  bisection.recount();
}

class Portfolio {
  readonly algorithms: ((side: number) => void)[] = [
    (side) => this.bisection.growByGain(side, this.order, this.random),
    (side) => this.grow("nets", side, false),
    (side) => this.grow("order", side, true),
    (side) => this.grow("pins", side, false),
    (side) => this.bisection.growByGain(side, this.order, this.random),
    (side) => this.assignRandomly(side),
    (side) => this.grow("pins", side, true),
  ];
  /** The vertices in a fresh random order. */
  private readonly order: Int32Array;
  private readonly heaps: [Heap, Heap];
  /** Per vertex and side. */
  private readonly pulls: Float64Array;
  /** Per net and side, the pins assigned. */
  private readonly assigned: Int32Array;

  constructor(arena: Arena, private readonly bisection: Bisection, private readonly random: Random) {
    const { vertexCount, netCount } = bisection.level;
    this.order = arena.int32(vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++) this.order[vertex] = vertex;
    this.heaps = [new Heap(arena, vertexCount), new Heap(arena, vertexCount)];
    this.pulls = arena.float64(2 * vertexCount);
    this.assigned = arena.int32(2 * netCount);
  }

  run(algorithm: number): void {
    this.random.shuffle(this.order);
    this.algorithms[algorithm](this.random.below(2));
  }

  private assignRandomly(side: number): void {
    const { sides, level, target } = this.bisection;
    let weight = 0;
    for (let i = 0; i < sides.length; i++) {
      const vertex = this.order[i];
      const fits = weight + level.vertexWeights[vertex] <= target[side];
      sides[vertex] = fits ? side : 1 - side;
      if (fits) weight += level.vertexWeights[vertex];
    }
    this.bisection.recount();
  }

  /** Grows `side` until it is full, or with `inTurns` both sides, from random vertices. */
  private grow(pull: Pull, side: number, inTurns: boolean): void {
    const { order, heaps } = this;
    const { sides, weights, loads, target } = this.bisection;
    this.start();
    for (let next = 0, step = 0; weights[side] < target[side];) {
      const heap = heaps[side];
      if (heap.size === 0 && next === order.length) break;
      const vertex = heap.size > 0 ? heap.pop() : order[next++];
      if (sides[vertex] !== UNASSIGNED || !loads.fits(vertex, side)) continue;
      this.assign(vertex, side);
      this.attractNeighbours(vertex, side, pull, step++);
      if (inTurns && weights[side] < target[side] && weights[1 - side] < weights[side]) side = 1 - side;
    }
    for (let vertex = 0; vertex < sides.length; vertex++) if (sides[vertex] === UNASSIGNED) sides[vertex] = 1 - side;
    this.bisection.recount();
  }

  private start(): void {
    this.bisection.sides.fill(UNASSIGNED);
    this.bisection.weights.fill(0);
    this.bisection.loads.clear();
    this.pulls.fill(0);
    this.assigned.fill(0);
    for (const heap of this.heaps) heap.clear();
  }

  private assign(vertex: number, side: number): void {
    this.bisection.sides[vertex] = side;
    this.bisection.loads.add(vertex, side, 1);
    this.bisection.weights[side] += this.bisection.level.vertexWeights[vertex];
  }

  private attractNeighbours(vertex: number, side: number, pull: Pull, step: number): void {
    const { level } = this.bisection;
    const { incidenceStart, incidentNets, netStart, pins, netWeights, edgeStart, edgeHeads, edgeWeights } = level;
    const turn = pull === "order" ? step : -1;
    for (let i = edgeStart[vertex]; i < edgeStart[vertex + 1]; i++) {
      this.attract(edgeHeads[i], side, edgeWeights[i], turn);
    }
    for (let i = incidenceStart[vertex]; i < incidenceStart[vertex + 1]; i++) {
      const net = incidentNets[i];
      if (this.assigned[2 * net + side]++ > 0) continue;
      const strength = pull === "pins" ? netWeights[net] / (netStart[net + 1] - netStart[net] - 1) : netWeights[net];
      for (let pin = netStart[net], end = netStart[net + 1]; pin < end; pin++) {
        this.attract(pins[pin], side, strength, turn);
      }
    }
  }

  /** With a `turn` that is not negative, the vertex that was reached first is best. */
  private attract(vertex: number, side: number, strength: number, turn: number): void {
    if (this.bisection.sides[vertex] !== UNASSIGNED) return;
    const heap = this.heaps[side];
    if (turn < 0) heap.set(vertex, this.pulls[2 * vertex + side] += strength);
    else if (!heap.has(vertex)) heap.set(vertex, -turn - 0.5);
  }
}
