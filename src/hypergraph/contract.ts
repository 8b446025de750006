import { prefixSum, scatter } from "../parallel/arrays.ts";
import { BumpArray } from "../parallel/bump_array.ts";
import { bucketByKey, type Buckets } from "../parallel/buckets.ts";
import { IdMap, LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";
import { type Edges, Level, type Nets, type Vertices } from "./level.ts";

/** Only the graph of the communities has such weights, and it can do with a rough sum. */
const HEAVIEST_EDGE = 2 ** 31 - 1;
/** The memory of this many vertices is fetched at once. Their pages must fit the processor's table of addresses. */
export const FETCHED_VERTICES = 64;

/** Edges that are not stored, but worked out when they are needed. */
export interface Neighbourhoods {
  /** The edges, counted at both ends. */
  readonly arcCount: number;
  degree(vertex: number): number;
  /** Adds the weight of each of the vertex's edges to the label of its head. */
  addNeighbours(vertex: number, labelOf: Int32Array, sums: LabelSums): void;
}

/**
 * Merges each vertex v into `coarseOf[v]`. One without edges or nets may be dropped, by -1. Nets with no weight or
 * under two pins go, those of two become edges, and identical ones merge. The new nets are ordered by their smallest
 * pin, so that neighbours lie close in memory.
 */
export function contract(
  team: Team,
  fine: Vertices & Nets & Edges,
  coarseOf: Int32Array,
  coarseCount: number,
  moreEdges?: Neighbourhoods,
): Level {
  const [vertices, nets, edges] = team.scope(() => {
    const members = bucketByKey(team, team.scratch, coarseOf, coarseCount);
    const vertices = mergeVertices(team, fine, coarseOf, members);
    return [vertices, ...new Contraction(team, fine, coarseOf, members, moreEdges).run()] as const;
  });
  return Level.build(team, vertices, nets, edges);
}

function mergeVertices(team: Team, fine: Vertices, coarseOf: Int32Array, members: Buckets): Vertices {
  const { weightCount } = fine;
  const count = members.start.length - 1;
  const vertexWeights = team.kept.float64(count);
  const weightVectors = weightCount === 1 ? vertexWeights : team.kept.float64(count * weightCount);
  const fixed = team.kept.int32(fine.fixed.length > 0 ? count : 0);
  if (fixed.length > 0) scatter(team, fixed, fine.fixed, coarseOf);
  const totalWeight = team.sumOver(count, (from, to) => {
    if (weightCount > 1) sumMembers(members, fine.weightVectors, weightCount, weightVectors, from, to);
    return sumMembers(members, fine.vertexWeights, 1, vertexWeights, from, to);
  });
  return { weightCount, weightVectors, vertexWeights, totalWeight, fixed, terminalCount: fine.terminalCount };
}

function sumMembers(
  members: Buckets,
  weights: Float64Array,
  width: number,
  sums: Float64Array,
  from: number,
  to: number,
) {
  const { start, items } = members;
  let total = 0;
  for (let group = from; group < to; group++) {
    for (let column = 0; column < width; column++) {
      let sum = 0;
      for (let i = start[group], end = start[group + 1]; i < end; i++) sum += weights[items[i] * width + column];
      sums[group * width + column] = sum;
      total += sum;
    }
  }
  return total;
}

class Contraction {
  private readonly netStart: Int32Array;
  private readonly pins: Int32Array;
  private readonly netWeights: Int32Array;
  private readonly edgeStart: Int32Array;
  private readonly edgeHeads: Int32Array;
  private readonly edgeWeights: Int32Array;
  private readonly coarseCount: number;
  /** The coarse pins of each net, at the place of its fine ones. */
  private readonly mapped: Int32Array;
  /** Per net: the number of its coarse pins, or 0 once it has merged into its twin; its weight; a hash of its pins. */
  private readonly facts: Int32Array;
  /** Per net, the two coarse vertices that deal with it: its smallest pin, and the other end if it becomes an edge. */
  private readonly handlers: Int32Array;
  /** Per coarse vertex, first how many edges, nets and pins it brings, and then where they start. */
  private readonly firstEdge: Int32Array;
  private readonly firstNet: Int32Array;
  private readonly firstPin: Int32Array;
  /** The heads and weights of the coarse edges before their places are known, and where each vertex's lie. */
  private readonly drafts: BumpArray;
  private readonly draftStart: Int32Array;
  private readonly sums: LabelSums;
  private readonly seenPins: IdMap;
  /** The fingerprints of one vertex's nets, and the net that has each. */
  private readonly fingerprints: IdMap;
  private readonly netWith: Int32Array;
  /** Takes what `fetchNets` reads, or the compiler would drop the reads. */
  private fetched = 0;

  constructor(
    private readonly team: Team,
    fine: Nets & Edges,
    private readonly coarseOf: Int32Array,
    private readonly members: Buckets,
    private readonly moreEdges: Neighbourhoods | undefined,
  ) {
    const { scratch, local } = team;
    const netCount = fine.netWeights.length;
    const coarseCount = this.coarseCount = members.start.length - 1;
    ({ netStart: this.netStart, pins: this.pins, netWeights: this.netWeights } = fine);
    ({ edgeStart: this.edgeStart, edgeHeads: this.edgeHeads, edgeWeights: this.edgeWeights } = fine);
    this.mapped = scratch.int32(fine.pins.length);
    this.facts = scratch.int32(3 * netCount);
    this.handlers = scratch.int32(2 * netCount);
    this.firstEdge = team.kept.int32(coarseCount + 1);
    this.firstNet = scratch.int32(coarseCount + 1);
    this.firstPin = scratch.int32(coarseCount + 1);
    this.draftStart = scratch.int32(coarseCount);
    this.drafts = new BumpArray(team, 2 * (fine.edgeHeads.length + (moreEdges?.arcCount ?? 0) + 2 * netCount));
    this.sums = new LabelSums(local, coarseCount);
    this.seenPins = new IdMap(local, coarseCount);
    this.fingerprints = new IdMap(local, netCount);
    this.netWith = local.int32(netCount);
  }

  run(): [Nets, Edges] {
    const { team, coarseCount, firstEdge, firstNet, firstPin } = this;
    const { kept } = team;
    const mergesVertices = this.mergesVertices();
    team.forEach(this.netWeights.length, (from, to) => this.mapPins(from, to, mergesVertices));
    const handled = bucketByKey(team, team.scratch, this.handlers, coarseCount);
    team.forEach(coarseCount, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        if ((vertex - from) % FETCHED_VERTICES === 0) this.fetchNets(handled, vertex, to);
        this.mergeEdges(vertex, handled);
        this.mergeTwins(vertex, handled);
      }
    }, 4);
    const [edgeCount, netCount, pinCount] = [firstEdge, firstNet, firstPin].map((counts) => prefixSum(team, counts));
    const edges = { edgeStart: firstEdge, edgeHeads: kept.int32(edgeCount), edgeWeights: kept.int32(edgeCount) };
    const nets = { netStart: kept.int32(netCount + 1), pins: kept.int32(pinCount), netWeights: kept.int32(netCount) };
    nets.netStart[netCount] = pinCount;
    team.forEach(coarseCount, (from, to) => {
      this.copyEdges(edges, from, to);
      for (let first = from; first < to; first += FETCHED_VERTICES) {
        const end = Math.min(to, first + FETCHED_VERTICES);
        this.fetchNets(handled, first, end);
        this.copyNets(handled.items, handled.start[first], handled.start[end], nets, firstNet[first], firstPin[first]);
      }
    }, 16);
    return [nets, edges];
  }

  /** If it does not, the vertices are only renamed, and no net can lose a pin. */
  private mergesVertices(): boolean {
    const { team, coarseCount, members: { start } } = this;
    if (start[coarseCount] !== coarseCount) return true;
    return team.sumOver(coarseCount, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) if (start[vertex] !== vertex) return 1;
      return 0;
    }) > 0;
  }

  /**
   * Brings the nets of the next few vertices into the cache. With scattered ids each is a miss, and the misses overlap
   * only in a loop that does not branch on what it reads.
   */
  private fetchNets({ start, items }: Buckets, from: number, to: number): void {
    const { facts, handlers, mapped, netStart } = this;
    let fetched = 0;
    for (let i = start[from], end = start[Math.min(to, from + FETCHED_VERTICES)]; i < end; i++) {
      const net = items[i] >> 1;
      fetched ^= facts[3 * net] ^ handlers[2 * net] ^ mapped[netStart[net]];
    }
    this.fetched ^= fetched;
  }

  private mapPins(from: number, to: number, mergesVertices: boolean): void {
    const { netStart, pins, netWeights, mapped, coarseOf, facts, handlers, sums } = this;
    for (let net = from; net < to; net++) {
      const first = netStart[net];
      let size = netStart[net + 1] - first;
      if (size < 2 || netWeights[net] <= 0) size = 0;
      if (mergesVertices) {
        sums.start(size);
        sums.addPins(pins, 1, first, first + size, coarseOf);
        size = sums.count;
      }
      let fingerprint = 0;
      let smallest = 0x7fffffff;
      let largest = 0;
      for (let i = 0; i < size; i++) {
        const pin = mapped[first + i] = mergesVertices ? sums.labelAt(i) : coarseOf[pins[first + i]];
        if (mergesVertices) sums.take(i);
        const scrambled = Math.imul(pin + 1, 0x9e3779b1 | 0);
        fingerprint = fingerprint + Math.imul(scrambled, scrambled >>> 15) | 0;
        smallest = Math.min(smallest, pin);
        largest = Math.max(largest, pin);
      }
      facts[3 * net] = size;
      facts[3 * net + 1] = netWeights[net];
      facts[3 * net + 2] = fingerprint;
      handlers[2 * net] = size > 1 ? smallest : -1;
      handlers[2 * net + 1] = size === 2 ? largest : -1;
    }
  }

  /** Sums the edges of a vertex's members, and its nets that have shrunk to edges. */
  private mergeEdges(vertex: number, handled: Buckets): void {
    const { edgeStart, handlers, sums, moreEdges } = this;
    const { start, items } = this.members;
    const end = this.edgeHeads.length > 0 ? start[vertex + 1] : 0;
    let most = handled.start[vertex + 1] - handled.start[vertex];
    for (let i = start[vertex]; i < end; i++) most += edgeStart[items[i] + 1] - edgeStart[items[i]];
    for (let i = start[vertex]; moreEdges && i < start[vertex + 1]; i++) most += moreEdges.degree(items[i]);
    sums.start(most);
    for (let i = start[vertex]; moreEdges && i < start[vertex + 1]; i++) {
      moreEdges.addNeighbours(items[i], this.coarseOf, sums);
    }
    for (let i = start[vertex]; i < end; i++) {
      sums.addEdges(this.edgeHeads, this.edgeWeights, edgeStart[items[i]], edgeStart[items[i] + 1], this.coarseOf);
    }
    for (let i = handled.start[vertex], last = handled.start[vertex + 1]; i < last; i++) {
      const entry = handled.items[i];
      if (handlers[entry | 1] >= 0) sums.add(handlers[entry ^ 1], this.netWeights[entry >> 1]);
    }
    const { count } = sums;
    const first = this.draftStart[vertex] = this.drafts.allocate(2 * count);
    const drafts = this.drafts.data;
    let next = first;
    for (let i = 0; i < count; i++) {
      const head = drafts[next] = sums.labelAt(i);
      drafts[next + 1] = Math.min(HEAVIEST_EDGE, Math.ceil(sums.take(i)));
      next += +(head !== vertex) << 1;
    }
    this.firstEdge[vertex] = next - first >> 1;
  }

  /** Twins share their smallest pin, so each vertex's nets are searched alone. Counts the nets and pins that remain. */
  private mergeTwins(vertex: number, { start, items }: Buckets): void {
    const { facts, fingerprints, netWith } = this;
    let pinCount = 0;
    for (let i = start[vertex], end = start[vertex + 1]; i < end; i++) {
      const net = items[i] >> 1;
      if (facts[3 * net] <= 2) continue;
      // A fingerprint that a different net has taken leads on to the next one.
      for (let fingerprint = facts[3 * net + 2];; fingerprint = fingerprint + 1 | 0) {
        const known = fingerprints.size;
        const index = fingerprints.add(fingerprint);
        if (index === known) netWith[index] = net;
        if (index === known || this.absorbIfIdentical(netWith[index], net)) break;
      }
      pinCount += facts[3 * net];
    }
    this.firstNet[vertex] = fingerprints.size;
    this.firstPin[vertex] = pinCount;
    fingerprints.clear();
  }

  private absorbIfIdentical(net: number, twin: number): boolean {
    const { netStart, mapped, facts, seenPins } = this;
    const size = facts[3 * net];
    if (facts[3 * twin] !== size) return false;
    seenPins.clear();
    for (let i = netStart[net], end = i + size; i < end; i++) seenPins.add(mapped[i]);
    for (let i = netStart[twin], end = i + size; i < end; i++) if (seenPins.find(mapped[i]) < 0) return false;
    facts[3 * net + 1] += facts[3 * twin + 1];
    facts[3 * twin] = 0;
    return true;
  }

  private copyEdges({ edgeStart, edgeHeads, edgeWeights }: Edges, from: number, to: number): void {
    const drafts = this.drafts.data;
    for (let vertex = from; vertex < to; vertex++) {
      let draft = this.draftStart[vertex];
      for (let edge = edgeStart[vertex], end = edgeStart[vertex + 1]; edge < end; edge++) {
        edgeHeads[edge] = drafts[draft++];
        edgeWeights[edge] = drafts[draft++];
      }
    }
  }

  private copyNets(
    entries: Int32Array,
    from: number,
    to: number,
    coarse: Nets,
    nextNet: number,
    nextPin: number,
  ): void {
    const { netStart, mapped, facts } = this;
    const { netStart: coarseStart, pins, netWeights } = coarse;
    for (let position = from; position < to; position++) {
      const net = entries[position] >> 1;
      if (facts[3 * net] <= 2) continue;
      coarseStart[nextNet] = nextPin;
      netWeights[nextNet++] = facts[3 * net + 1];
      for (let i = netStart[net], end = i + facts[3 * net]; i < end; i++) pins[nextPin++] = mapped[i];
    }
  }
}
