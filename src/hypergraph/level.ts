import { NONE, sumIntegers } from "../parallel/arrays.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import type { Team } from "../parallel/team.ts";

/** The pins of a larger net are not each other's neighbours: no step walks from one of them to all the others. */
export const LARGEST_LOCAL_NET = 32;
/**
 * A larger net says little about which vertices belong together. Its pins are not told when their gains change either,
 * because one move could change them all. It still counts in the exact gain, which decides whether a move is kept.
 */
export const LARGEST_TRACKED_NET = 1000;

/** Weighted nets as lists of pins: net e has `pins[netStart[e] .. netStart[e + 1])`. */
export interface Nets {
  readonly netStart: Int32Array;
  readonly pins: Int32Array;
  readonly netWeights: Int32Array;
}

/** Nets of two pins, listed at both ends: vertex v has the edges `edgeStart[v] .. edgeStart[v + 1]`. */
export interface Edges {
  readonly edgeStart: Int32Array;
  readonly edgeHeads: Int32Array;
  readonly edgeWeights: Int32Array;
}

/** The nets of each vertex: vertex v lies in `incidentNets[incidenceStart[v] .. incidenceStart[v + 1])`. */
export interface Incidences {
  readonly incidenceStart: Int32Array;
  readonly incidentNets: Int32Array;
  /** A list ends where the next one starts, except in the n-level scheme, which shortens the lists in place. */
  readonly incidenceEnd: Int32Array;
  readonly netEnd: Int32Array;
}

/** Weighted vertices, some of which may have to stay in a block. */
export interface Vertices {
  readonly weightCount: number;
  /** `weightCount` whole numbers for each vertex, with a sum below 2^53, so that sums are exact in any order. */
  readonly weightVectors: Float64Array;
  /** Per vertex, the sum of its weights. With one weight it is the same array. */
  readonly vertexWeights: Float64Array;
  readonly totalWeight: number;
  /** Per vertex, its block or -1. Empty if no vertex is fixed. */
  readonly fixed: Int32Array;
  /** The last so many vertices are fixed terminals, which only pull. They neither fill a block nor connect it. */
  readonly terminalCount?: number;
}

/** Vertices with one weight each. */
export function plainVertices(vertexWeights: Float64Array, totalWeight: number, fixed = NONE): Vertices {
  return { weightCount: 1, weightVectors: vertexWeights, vertexWeights, totalWeight, fixed };
}

/** In kept memory. */
export function noEdges(team: Team, vertexCount: number): Edges {
  return { edgeStart: team.filled(team.kept.int32(vertexCount + 1), 0), edgeHeads: NONE, edgeWeights: NONE };
}

/**
 * A hypergraph as the algorithms see it, with whole weights. Contraction turns every net of two pins into an edge,
 * which needs no pin counts and names its other end directly. So "nets" are those that remain, but may have any size.
 */
export class Level implements Nets, Edges, Incidences, Vertices {
  readonly vertexCount: number;
  readonly netCount: number;
  /** The pins of the nets and the edges. */
  readonly pinCount: number;
  readonly weightCount: number;
  readonly weightVectors: Float64Array;
  readonly vertexWeights: Float64Array;
  readonly totalWeight: number;
  readonly fixed: Int32Array;
  readonly terminalCount: number;
  readonly netStart: Int32Array;
  readonly netEnd: Int32Array;
  readonly pins: Int32Array;
  readonly netWeights: Int32Array;
  readonly edgeStart: Int32Array;
  readonly edgeHeads: Int32Array;
  readonly edgeWeights: Int32Array;
  readonly incidenceStart: Int32Array;
  readonly incidenceEnd: Int32Array;
  readonly incidentNets: Int32Array;

  constructor(vertices: Vertices, nets: Nets, edges: Edges, incidences: Incidences) {
    this.vertexCount = vertices.vertexWeights.length;
    this.netCount = nets.netWeights.length;
    this.pinCount = nets.pins.length + edges.edgeHeads.length;
    this.weightCount = vertices.weightCount;
    this.weightVectors = vertices.weightVectors;
    this.vertexWeights = vertices.vertexWeights;
    this.totalWeight = vertices.totalWeight;
    this.fixed = vertices.fixed;
    this.terminalCount = vertices.terminalCount ?? 0;
    this.netStart = nets.netStart;
    this.netEnd = incidences.netEnd;
    this.pins = nets.pins;
    this.netWeights = nets.netWeights;
    this.edgeStart = edges.edgeStart;
    this.edgeHeads = edges.edgeHeads;
    this.edgeWeights = edges.edgeWeights;
    this.incidenceStart = incidences.incidenceStart;
    this.incidenceEnd = incidences.incidenceEnd;
    this.incidentNets = incidences.incidentNets;
  }

  /** Finds the nets of each vertex, in the team's kept memory. */
  static build(team: Team, vertices: Vertices, nets: Nets, edges: Edges): Level {
    const count = vertices.vertexWeights.length;
    const { start, items } = nets.pins.length > 0
      ? bucketByKey(team, team.kept, nets.pins, count, nets.netStart)
      : { start: team.filled(team.kept.int32(count + 1), 0), items: NONE };
    return new Level(vertices, nets, edges, {
      incidenceStart: start,
      incidentNets: items,
      incidenceEnd: start.subarray(1),
      netEnd: nets.netStart.subarray(1),
    });
  }

  /** The same nets and edges on other vertices. */
  withVertices(vertices: Vertices): Level {
    return new Level(vertices, this, this, this);
  }

  isTerminal(vertex: number): boolean {
    return vertex >= this.vertexCount - this.terminalCount;
  }

  isFixed(vertex: number): boolean {
    return this.fixed.length > 0 && this.fixed[vertex] >= 0;
  }

  /** The number of a vertex's nets and edges. */
  degree(vertex: number): number {
    return this.incidenceEnd[vertex] - this.incidenceStart[vertex] + this.edgeStart[vertex + 1] -
      this.edgeStart[vertex];
  }
}

/** The total of each weight. Runs on one thread. */
export function weightTotals({ weightCount, weightVectors, totalWeight }: Vertices): number[] {
  if (weightCount === 1) return [totalWeight];
  const totals = new Array<number>(weightCount).fill(0);
  for (let i = 0; i < weightVectors.length; i++) totals[i % weightCount] += weightVectors[i];
  return totals;
}

/** Each weight of all vertices, in scratch memory if there are several. */
export function weightColumns(team: Team, { weightCount, weightVectors, vertexWeights }: Vertices): Float64Array[] {
  if (weightCount === 1) return [vertexWeights];
  const columns = Array.from({ length: weightCount }, () => team.scratch.float64(vertexWeights.length));
  team.forEach(vertexWeights.length, (from, to) =>
    columns.forEach((weights, column) => {
      for (let vertex = from; vertex < to; vertex++) weights[vertex] = weightVectors[vertex * weightCount + column];
    }), 4096);
  return columns;
}

/** The total weight of the nets and edges. */
export function totalNetWeight(team: Team, { netWeights, edgeWeights }: Level): number {
  const totalOf = (weights: Int32Array) =>
    team.sumOver(weights.length, (from, to) => sumIntegers(weights, from, to), 4096);
  return totalOf(netWeights) + totalOf(edgeWeights) / 2;
}

/** The edges of terminals do not count. */
export function meanNetWeight(team: Team, level: Level): number {
  const { edgeStart, edgeWeights, vertexCount, terminalCount } = level;
  const pulls = edgeWeights.subarray(edgeStart[vertexCount - terminalCount]);
  const pulled = team.sumOver(pulls.length, (from, to) => sumIntegers(pulls, from, to), 4096);
  return (totalNetWeight(team, level) - pulled) / Math.max(1, level.netCount + edgeWeights.length / 2 - pulls.length);
}
