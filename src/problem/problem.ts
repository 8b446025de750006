import { fillEmptiest, heaviestFirst, pack } from "../balance/packing.ts";
import type { Limits } from "../constraints/limits.ts";
import { Loads } from "../constraints/loads.ts";
import { contract } from "../hypergraph/contract.ts";
import { type Edges, type Level, meanNetWeight, type Nets, noEdges, type Vertices } from "../hypergraph/level.ts";
import { numberForLocality } from "../hypergraph/locality.ts";
import { asSimpleGraph, renumberGraph } from "../hypergraph/plain_graph.ts";
import { attachTerminals } from "../hypergraph/terminals.ts";
import { placeNewVertices } from "../initial/completion.ts";
import type { Arena } from "../parallel/arena.ts";
import { compactLabels, gather, NONE, selectMarked, sum } from "../parallel/arrays.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import { LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";
import { mustBeFilled } from "./causes.ts";
import type { Job } from "./job.ts";
import { ROUNDING } from "./balance_rules.ts";
import { WholeWeights } from "./whole_weights.ts";

/**
 * The user's problem as the search sees it, in kept memory: weights are whole, a group is one vertex, and so are the
 * vertices fixed to a block. Vertices without nets are left out until the end, when they fill the blocks up.
 */
export class Problem {
  readonly level: Level;
  readonly limits: Limits;
  readonly meanNetWeight: number;
  private readonly vertices: Vertices;
  /** Per vertex of the user's, its vertex in `level`, or -1. */
  private readonly levelVertexOf: Int32Array;
  private readonly isolated: Int32Array;

  constructor(private readonly team: Team, private readonly job: Job) {
    const weights = new WholeWeights(team, job);
    this.limits = weights.limits;
    this.vertices = weights.vertices(this.fixGroups());
    this.levelVertexOf = team.kept.int32(job.hypergraph.vertexCount);
    [this.isolated, this.level] = team.scope(() => this.buildLevel(weights));
    this.meanNetWeight = meanNetWeight(team, this.level);
  }

  /** Returns the isolated vertices, and the level of the other vertices. */
  private buildLevel(weights: WholeWeights): [Int32Array, Level] {
    const { team, vertices, levelVertexOf, job: { fixed, groupOf, moveWeights } } = this;
    const nets = weights.nets(), keepsVertices = fixed.length + groupOf.length + moveWeights.length === 0;
    const graph = keepsVertices ? asSimpleGraph(team, nets, levelVertexOf.length) : undefined;
    const isolated = this.findIsolated(graph), count = this.numberVertices(isolated, graph);
    if (moveWeights.length > 0) return [isolated, this.contractWithMoveCosts(weights, nets, count)];
    const level = graph
      ? renumberGraph(team, vertices, graph, levelVertexOf, count)
      : contract(team, { ...vertices, ...nets }, levelVertexOf, count);
    return [isolated, level];
  }

  /**
   * A terminal in each block holds its old vertices by edges, which are cut if they move (Çatalyürek and others). The
   * vertices are merged after that, so a group is drawn to each block in which it had members.
   */
  private contractWithMoveCosts(weights: WholeWeights, nets: Nets, count: number): Level {
    const { team, vertices, levelVertexOf, job: { k, previous, moveWeights } } = this;
    const pulls = team.scratch.int32(previous.length);
    team.forEach(pulls.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) pulls[vertex] = weights.ofNet(moveWeights[vertex]);
    });
    const attached = attachTerminals(team, { ...vertices, ...noEdges(team, pulls.length) }, k, previous, pulls);
    const coarseOf = team.copied(team.scratch.int32(pulls.length + k), levelVertexOf);
    team.forEach(k, (from, to) => {
      for (let block = from; block < to; block++) coarseOf[pulls.length + block] = count + block;
    });
    return contract(team, { ...nets, ...attached }, coarseOf, count + k);
  }

  /** A user's partition on `level`, in kept memory, with fixed vertices in their blocks and new ones placed. */
  adopt(blocks: Int32Array): Int32Array {
    const adopted = this.team.scope(() => this.restrict(blocks));
    placeNewVertices(this.team, this.level, adopted, this.limits);
    return adopted;
  }

  /** A group goes where most of its weight lies. */
  private restrict(blocks: Int32Array): Int32Array {
    const { team, level, levelVertexOf, vertices: { vertexWeights } } = this;
    const adopted = team.copied(team.filled(team.kept.int32(level.vertexCount), -1), level.fixed);
    const { start, items } = bucketByKey(team, team.scratch, levelVertexOf, level.vertexCount);
    const votes = new LabelSums(team.local, this.job.k);
    team.forEach(level.vertexCount, (from, to) => {
      for (let merged = from; merged < to; merged++) {
        if (level.isFixed(merged)) continue;
        votes.start(start[merged + 1] - start[merged]);
        for (let i = start[merged]; i < start[merged + 1]; i++) {
          if (blocks[items[i]] >= 0) votes.add(blocks[items[i]], 1 + vertexWeights[items[i]]);
        }
        for (let i = 0, most = 0; i < votes.count; i++) {
          const [block, weight] = [votes.labelAt(i), votes.take(i)];
          if (weight > most) [adopted[merged], most] = [block, weight];
        }
      }
    });
    return adopted;
  }

  /** The blocks of the user's vertices, in scratch memory. */
  expand(levelBlocks: Int32Array): Int32Array {
    const { team, isolated, levelVertexOf } = this;
    const blocks = team.scratch.int32(levelVertexOf.length);
    if (isolated.length === 0) return gather(team, blocks, levelBlocks, levelVertexOf);
    team.forEach(blocks.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        blocks[vertex] = levelVertexOf[vertex] < 0 ? -1 : levelBlocks[levelVertexOf[vertex]];
      }
    });
    const loads = Loads.count(team, this.vertices, blocks, this.limits);
    team.serially(() => fillEmptiest(team.local, loads, isolated, blocks));
    return blocks;
  }

  /** A group with a fixed vertex is fixed. */
  private fixGroups(): Int32Array {
    const { team, job: { fixed, groupOf } } = this;
    if (fixed.length === 0 || groupOf.length === 0) return fixed;
    const blockOfGroup = team.filled(team.kept.int32(fixed.length), -1);
    team.forEach(fixed.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        if (fixed[vertex] >= 0) blockOfGroup[groupOf[vertex]] = fixed[vertex];
      }
    });
    return gather(team, team.kept.int32(fixed.length), blockOfGroup, groupOf);
  }

  /** Free vertices without nets that are light enough to be sure of a place. k stay in, to keep blocks from being empty. */
  private findIsolated(graph?: Edges): Int32Array {
    const { team, job, limits, levelVertexOf: marks, vertices: { vertexWeights, totalWeight, fixed } } = this;
    const { netStart, pins, netCount } = job.hypergraph;
    const isPlain = limits.weightCount === 1 && !job.connected && job.groupOf.length === 0 && sum(limits.min) === 0;
    if (job.initial.length > 0 || !isPlain) return NONE;
    const slack = sum(limits.max.map(Math.floor)) - totalWeight;
    const lightest = limits.max.reduce(
      (least, limit) => limit > 0 ? Math.min(least, limit) : least,
      (slack + job.k - 1) / Math.max(1, job.k - 1),
    );
    team.forEach(marks.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        marks[vertex] = vertexWeights[vertex] <= lightest && !(fixed.length > 0 && fixed[vertex] >= 0) ? 0 : -1;
      }
    });
    if (graph) team.forEach(marks.length, (from, to) => unmarkEnds(graph.edgeStart, marks, from, to));
    else team.forEach(netCount, (from, to) => unmarkPins(netStart, pins, marks, from, to));
    return team.scope(() => {
      const isolated = selectMarked(team, marks).subarray(job.k);
      return team.copied(team.kept.int32(isolated.length), isolated);
    });
  }

  /** Fills `levelVertexOf`, and returns the number of vertices in the level. */
  private numberVertices(isolated: Int32Array, graph?: Edges): number {
    const { team, levelVertexOf, job: { k, groupOf } } = this;
    // Merged vertices would pass for one piece.
    const fixed = this.job.connected ? NONE : this.vertices.fixed;
    const vertexCount = levelVertexOf.length;
    if (groupOf.length > 0) team.copied(levelVertexOf, groupOf);
    else numberForLocality(team, this.job.hypergraph, levelVertexOf, graph);
    if (fixed.length + isolated.length + groupOf.length === 0) return vertexCount;
    team.forEach(fixed.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        if (fixed[vertex] >= 0) levelVertexOf[vertex] = vertexCount + fixed[vertex];
      }
    });
    const labelIsolated = (label: number) =>
      team.forEach(isolated.length, (from, to) => {
        for (let i = from; i < to; i++) levelVertexOf[isolated[i]] = label;
      });
    labelIsolated(vertexCount + k);
    const count = compactLabels(team, levelVertexOf, vertexCount + k + 1);
    labelIsolated(-1);
    return count - +(isolated.length > 0);
  }
}

/** Mends the partition `found` in the user's own weights, into `blocks`, and tells whether that worked. For one thread. */
export function packInExactWeights(arena: Arena, job: Job, found: Int32Array, blocks: Int32Array): boolean {
  const { k, balances, hypergraph: { weightCount, vertexWeights: weightVectors } } = job;
  const vertexWeights = Float64Array.from(
    found,
    (_, vertex) => sum(weightVectors!, vertex * weightCount, (vertex + 1) * weightCount),
  );
  const fixed = fixMembers(job.groupOf, job.fixed, found);
  const vertices = {
    weightCount,
    weightVectors: weightVectors!,
    vertexWeights,
    totalWeight: sum(vertexWeights),
    fixed,
  };
  const table = (side: "min" | "max", factor: number) =>
    Float64Array.from(
      { length: k * weightCount },
      (_, i) => factor * balances[i % weightCount][side][Math.floor(i / weightCount)],
    );
  const limits = {
    k,
    weightCount,
    min: table("min", 1 - ROUNDING),
    max: table("max", 1 + ROUNDING),
    mustFill: Int32Array.from({ length: k }, (_, block) => +mustBeFilled(job, block)),
  };
  return pack(arena, vertices, limits, heaviestFirst(vertices, arena.int32(blocks.length)), blocks, found);
}

/** Per vertex, the block that it is fixed to once the members of groups must stay where `blocks` has them. */
export function fixMembers(groupOf: Int32Array, fixed: Int32Array, blocks: Int32Array): Int32Array {
  const pinned = blocks.map((_, vertex) => fixed[vertex] ?? -1);
  groupOf.forEach((first, vertex) => {
    if (first !== vertex) pinned[first] = pinned[vertex] = blocks[vertex];
  });
  return pinned;
}

function unmarkEnds(edgeStart: Int32Array, marks: Int32Array, from: number, to: number): void {
  for (let vertex = from; vertex < to; vertex++) if (edgeStart[vertex] < edgeStart[vertex + 1]) marks[vertex] = -1;
}

function unmarkPins(netStart: Int32Array, pins: Int32Array, marks: Int32Array, from: number, to: number): void {
  for (let net = from; net < to; net++) {
    const end = netStart[net + 1];
    // Reading first keeps threads from fighting over cache lines.
    if (end - netStart[net] > 1) {
      for (let i = netStart[net]; i < end; i++) if (marks[pins[i]] === 0) marks[pins[i]] = -1;
    }
  }
}
