import { NONE } from "../parallel/arrays.ts";
import { bucketByKey, type Buckets } from "../parallel/buckets.ts";
import type { Team } from "../parallel/team.ts";
import { type Edges, Level, type Nets, type Vertices } from "./level.ts";

/** Cuts the parts of a partitioned level out, each on one thread and in time that depends on its size alone. */
export class Extractor {
  private readonly members: Buckets;
  /** Per vertex, its place in `members`. */
  private readonly positions: Int32Array;

  /** A net keeps its weight times `wholeFactor` if all its pins are in the part, and times `splitFactor` if not. */
  constructor(
    team: Team,
    private readonly level: Level,
    partOf: Int32Array,
    partCount: number,
    private readonly wholeFactor: number,
    private readonly splitFactor: number,
  ) {
    const { items } = this.members = bucketByKey(team, team.scratch, partOf, partCount);
    const positions = this.positions = team.scratch.int32(level.vertexCount);
    team.forEach(items.length, (from, to) => {
      for (let i = from; i < to; i++) positions[items[i]] = i;
    }, 4096);
  }

  /** Where the part's vertices start, if all parts are laid end to end. */
  offsetOf(part: number): number {
    return this.members.start[part];
  }

  verticesOf(part: number): Int32Array {
    return this.members.items.subarray(this.offsetOf(part), this.offsetOf(part + 1));
  }

  /** The part, with its vertices in order and none of them fixed, in the kept memory of a team of one. */
  extract(alone: Team, part: number): Level {
    const { level } = this;
    const vertices = this.verticesOf(part);
    // A factor on all nets changes no cut.
    if (vertices.length === level.vertexCount) return level.withVertices({ ...level, fixed: NONE, terminalCount: 0 });
    const nets = alone.scope(() => this.copyNets(alone, vertices));
    return Level.build(alone, this.copyWeights(alone, vertices), nets, this.copyEdges(alone, vertices, part));
  }

  private copyWeights({ kept }: Team, vertices: Int32Array): Vertices {
    const { level } = this;
    const { weightCount } = level;
    const vertexWeights = kept.float64(vertices.length);
    const weightVectors = weightCount === 1 ? vertexWeights : kept.float64(vertices.length * weightCount);
    if (weightCount > 1) gatherWeights(level.weightVectors, weightCount, vertices, weightVectors);
    const totalWeight = gatherWeights(level.vertexWeights, 1, vertices, vertexWeights);
    return { weightCount, weightVectors, vertexWeights, totalWeight, fixed: NONE };
  }

  private copyEdges({ kept }: Team, vertices: Int32Array, part: number): Edges {
    const most = sumDegrees(this.level.edgeStart, vertices);
    const [edgeStart, heads, weights] = [kept.int32(vertices.length + 1), kept.int32(most), kept.int32(most)];
    const count = this.listEdges(vertices, this.offsetOf(part), edgeStart, heads, weights);
    return { edgeStart, edgeHeads: heads.subarray(0, count), edgeWeights: weights.subarray(0, count) };
  }

  // Each loop has a function to itself: code after a loop that is compiled while it runs has to be compiled again.
  private listEdges(
    vertices: Int32Array,
    offset: number,
    start: Int32Array,
    heads: Int32Array,
    weights: Int32Array,
  ): number {
    const { positions, wholeFactor, level: { edgeStart, edgeHeads, edgeWeights } } = this;
    let count = start[0] = 0;
    for (let local = 0; local < vertices.length; local++) {
      for (let i = edgeStart[vertices[local]], end = edgeStart[vertices[local] + 1]; i < end; i++) {
        const head = heads[count] = positions[edgeHeads[i]] - offset;
        weights[count] = wholeFactor * edgeWeights[i];
        count += +(head >= 0) & +(head < vertices.length);
      }
      start[local + 1] = count;
    }
    return count;
  }

  private copyNets({ kept, local }: Team, vertices: Int32Array): Nets {
    const { level } = this;
    const touched = local.int32(Math.min(level.netCount, sumDegrees(level.incidenceStart, vertices)) + 1);
    // Per net of the part, its pins there; later, where its next pin goes, or -1 if it is dropped.
    const tally = local.int32(level.netCount);
    clearTally(level, vertices, tally);
    const touchedCount = countPins(level, vertices, tally, touched);
    const netStart = kept.int32(touchedCount + 1);
    const netWeights = kept.int32(touchedCount);
    const netCount = this.placeNets(touched.subarray(0, touchedCount), tally, netStart, netWeights);
    const pins = kept.int32(netStart[netCount]);
    placePins(level, vertices, tally, pins);
    return { netStart: netStart.subarray(0, netCount + 1), pins, netWeights: netWeights.subarray(0, netCount) };
  }

  /** Counts the nets that are kept. */
  private placeNets(touched: Int32Array, tally: Int32Array, start: Int32Array, weights: Int32Array): number {
    const { wholeFactor, splitFactor, level: { netStart, netWeights } } = this;
    let count = start[0] = 0;
    for (let index = 0; index < touched.length; index++) {
      const net = touched[index];
      const size = tally[net];
      const factor = size === netStart[net + 1] - netStart[net] ? wholeFactor : splitFactor;
      tally[net] = -1;
      if (size < 2 || factor === 0) continue;
      start[count + 1] = size + (tally[net] = start[count]);
      weights[count++] = factor * netWeights[net];
    }
    return count;
  }
}

/** Copies `width` weights of each vertex, and returns their sum. */
function gatherWeights(weights: Float64Array, width: number, vertices: Int32Array, copies: Float64Array): number {
  let total = 0;
  for (let local = 0; local < vertices.length; local++) {
    for (let i = 0; i < width; i++) total += copies[local * width + i] = weights[vertices[local] * width + i];
  }
  return total;
}

/** Only the part's own nets are cleared, so that a small part of a large level costs little. */
function clearTally({ incidenceStart, incidentNets }: Level, vertices: Int32Array, tally: Int32Array): void {
  for (let index = 0; index < vertices.length; index++) {
    for (let i = incidenceStart[vertices[index]], end = incidenceStart[vertices[index] + 1]; i < end; i++) {
      tally[incidentNets[i]] = 0;
    }
  }
}

/** Lists the nets of the vertices in `touched`, and returns their number. */
function countPins(level: Level, vertices: Int32Array, tally: Int32Array, touched: Int32Array): number {
  const { incidenceStart, incidentNets } = level;
  let count = 0;
  for (let index = 0; index < vertices.length; index++) {
    for (let i = incidenceStart[vertices[index]], end = incidenceStart[vertices[index] + 1]; i < end; i++) {
      const net = touched[count] = incidentNets[i];
      count += +(tally[net]++ === 0);
    }
  }
  return count;
}

function placePins(level: Level, vertices: Int32Array, tally: Int32Array, pins: Int32Array): void {
  const { incidenceStart, incidentNets } = level;
  for (let index = 0; index < vertices.length; index++) {
    for (let i = incidenceStart[vertices[index]], end = incidenceStart[vertices[index] + 1]; i < end; i++) {
      if (tally[incidentNets[i]] >= 0) pins[tally[incidentNets[i]]++] = index;
    }
  }
}

function sumDegrees(start: Int32Array, vertices: Int32Array): number {
  let total = 0;
  for (let i = 0; i < vertices.length; i++) total += start[vertices[i] + 1] - start[vertices[i]];
  return total;
}
