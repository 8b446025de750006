/**
 * Dual recursive bipartitioning (Pellegrini and Roman): the target is bisected together with the input, and a net that
 * leaves a part pulls its pins towards the half that lies nearer to its other end.
 */
import { LARGEST_LOCAL_NET, type Level, totalNetWeight } from "../hypergraph/level.ts";
import { withTerminals } from "../hypergraph/terminals.ts";
import type { Objective } from "../objective/objective.ts";
import { isHierarchy } from "../objective/target.ts";
import type { Team } from "../parallel/team.ts";
import type { Parts } from "./parts.ts";

/** Nets weigh up to this many times as much in a bisection, so that pulls can be fractions of a net. */
const RESOLUTION = 16;
const MOST_WEIGHT = 2 ** 28;

/** What one round of bisections knows of the target. It lies in scratch memory. */
export class TerminalPropagation {
  /** By this the nets' weights must be multiplied, to be comparable with the pulls. */
  readonly factor: number;
  /** Per vertex, where the blocks that it may still end in start and end in the parts' order. */
  private readonly domains: Int32Array;
  /** Per vertex, how strongly it is drawn to the first half, or if negative to the second. */
  private readonly pulls: Int32Array;

  /** `splits` tells how many blocks the first half of each part gets. Every thread must call it. */
  constructor(
    team: Team,
    private readonly level: Level,
    partOf: Int32Array,
    private readonly parts: Parts,
    private readonly splits: Int32Array,
    private readonly objective: Objective,
  ) {
    // The first part is the level itself, with its weights as they are.
    const most = parts.count > 1 ? RESOLUTION : 1;
    this.factor = Math.max(1, Math.min(most, Math.floor(MOST_WEIGHT / totalNetWeight(team, level))));
    const domains = this.domains = team.scratch.int32(2 * level.vertexCount);
    this.pulls = team.filled(team.scratch.int32(level.vertexCount), 0);
    team.forEach(level.vertexCount, (from, to) => {
      for (let i = 2 * from; i < 2 * to; i++) domains[i] = parts.offsetOf(partOf[i >> 1] + (i & 1));
    });
  }

  /** Finds the pulls on the vertices of a part, from where the vertices of the others are known to lie so far. */
  findPulls(part: number, vertices: Int32Array): void {
    const { parts, objective } = this, blocks = parts.blocksOf(part);
    if (blocks.length === 1) return;
    // In a hierarchy both halves are equally far from every block outside.
    const apart = isHierarchy(objective.target)
      ? objective.distance(blocks[0], blocks[this.splits[part]])
      : this.pullByNets(part, vertices);
    if (apart > objective.unit) this.discountMoves(part, vertices, 1 - objective.unit / apart);
  }

  /**
   * A move costs the same however far it goes, but a bisection takes each cut edge to be as long as its halves are apart.
   * So a pull to the other half cancels a share of each terminal's edge.
   */
  private discountMoves(part: number, vertices: Int32Array, share: number): void {
    const { level } = this, { edgeStart, edgeHeads, edgeWeights } = level;
    if (!level.isTerminal(vertices[vertices.length - 1])) return;
    const [members, secondHalf] = [new Set(vertices), this.secondHalfOf(part)];
    for (const terminal of vertices.filter((vertex) => level.isTerminal(vertex))) {
      const factor = (secondHalf.has(level.fixed[terminal]) ? 1 : -1) * share * this.factor;
      for (let i = edgeStart[terminal]; i < edgeStart[terminal + 1]; i++) {
        if (members.has(edgeHeads[i])) this.pulls[edgeHeads[i]] += Math.round(factor * edgeWeights[i]);
      }
    }
  }

  /** Sets the pulls of the nets that leave a part, and returns the mean distance between its halves. */
  private pullByNets(part: number, vertices: Int32Array): number {
    const { domains, parts, level } = this;
    const { edgeStart, edgeHeads, edgeWeights, incidenceStart, incidentNets, netStart, pins, netWeights } = level;
    const [first, end] = [parts.offsetOf(part), parts.offsetOf(part + 1)], middle = first + this.splits[part];
    const [toFirst, toSecond] = [this.distanceSums(first, middle), this.distanceSums(middle, end)];
    const apart = (toFirst[end] - toFirst[middle]) / (end - middle);
    const mean = (sums: Float64Array, vertex: number) =>
      (sums[domains[2 * vertex + 1]] - sums[domains[2 * vertex]]) / (domains[2 * vertex + 1] - domains[2 * vertex]);
    // A net is drawn by its nearest pin outside, and its pins inside share the pull.
    const pullOf = (ends: Int32Array, from: number, to: number, inside: number) => {
      let nearFirst = Infinity, nearSecond = Infinity;
      for (let i = from; i < to; i++) {
        if (domains[2 * ends[i]] === first) inside++;
        else {
          nearFirst = Math.min(nearFirst, mean(toFirst, ends[i]));
          nearSecond = Math.min(nearSecond, mean(toSecond, ends[i]));
        }
      }
      return nearFirst < Infinity ? (nearSecond - nearFirst) / inside : 0;
    };
    for (const vertex of vertices) {
      if (level.isFixed(vertex)) continue;
      let pull = 0;
      for (let i = edgeStart[vertex]; i < edgeStart[vertex + 1]; i++) {
        if (!level.isTerminal(edgeHeads[i])) pull += edgeWeights[i] * pullOf(edgeHeads, i, i + 1, 1);
      }
      for (let i = incidenceStart[vertex]; i < incidenceStart[vertex + 1]; i++) {
        const net = incidentNets[i];
        if (netStart[net + 1] - netStart[net] <= LARGEST_LOCAL_NET) {
          pull += netWeights[net] * pullOf(pins, netStart[net], netStart[net + 1], 0);
        }
      }
      this.pulls[vertex] = apart > 0 ? Math.round(this.factor * pull / apart) : 0;
    }
    return apart;
  }

  /** An extracted part with a terminal for each half, and with its fixed vertices on their sides. */
  attach(alone: Team, part: number, vertices: Int32Array, extracted: Level): Level {
    const { level, pulls } = this;
    const secondHalf = this.secondHalfOf(part);
    const [fixed, sides, strengths] = [0, 1, 2].map(() => alone.kept.int32(vertices.length));
    vertices.forEach((vertex, i) => {
      fixed[i] = level.isFixed(vertex) ? +secondHalf.has(level.fixed[vertex]) : -1;
      sides[i] = +(pulls[vertex] < 0);
      strengths[i] = Math.abs(pulls[vertex]);
    });
    return withTerminals(alone, extracted.withVertices({ ...extracted, fixed }), 2, sides, strengths);
  }

  /** Notes on which side each vertex of a part has ended, for the parts that come later. */
  settle(part: number, vertices: Int32Array, sides: Int32Array): void {
    const middle = this.parts.offsetOf(part) + this.splits[part];
    vertices.forEach((vertex, i) => this.domains[2 * vertex + 1 - sides[i]] = middle);
  }

  private secondHalfOf(part: number): Set<number> {
    return new Set(this.parts.blocksOf(part).subarray(this.splits[part]));
  }

  /** Prefix sums, over the blocks in the parts' order, of each one's mean distance to the blocks `from .. to`. */
  private distanceSums(from: number, to: number): Float64Array {
    const { objective, parts: { order } } = this;
    const sums = new Float64Array(order.length + 1);
    for (let place = 0; place < order.length; place++) {
      let total = 0;
      for (let i = from; i < to; i++) total += objective.distance(order[place], order[i]);
      sums[place + 1] = sums[place] + total / (to - from);
    }
    return sums;
  }
}
