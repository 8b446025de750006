/** Graphs as hypergraphs: a net per edge, or a net per vertex and its neighbours. */
import { allocating, type HypergraphArrays, sharedBytes } from "../hypergraph/hypergraph.ts";
import { sortedByKey } from "./incidences.ts";
import { type Parsed, twoPinNets } from "./net_lines.ts";
import type { Scanner } from "./scanner.ts";

/** Sums of the same weights differ by so much at most, if they are added in another order. */
const ROUNDING = 1e-12;

/** What `mergeArcs` came across. */
export interface Merges {
  loops: number;
  /** Arcs in a direction that was listed before. */
  repeats: number;
  /** Edges whose two directions were added up. */
  added: number;
}

/**
 * Makes one net per pair of vertices that arcs join, in the order of the lower vertex. Its arcs add up, whichever way
 * they lead. But if every edge is listed both ways with equal weights, that is one edge written twice, and counts once.
 */
export async function mergeArcs(
  scanner: Scanner,
  vertexCount: number,
  tails: Int32Array,
  heads: Int32Array,
  arcWeights?: Float64Array,
): Promise<Merges & { graph: Parsed }> {
  const { start, others, weights } = await byLowerEnd(scanner, vertexCount, tails, heads, arcWeights);
  const pins = new Int32Array(sharedBytes(8 * tails.length));
  /** Per vertex, the last net that led up to it. */
  const netOf = allocating(4 * vertexCount, () => new Int32Array(vertexCount).fill(-1));
  /** Per net of the current vertex, the weights of its arcs up and down, or -1 if there is none. */
  let sums = new Float64Array(0);
  let netCount = 0, loops = 0, repeats = 0, twoWay = 0, mirrored = 0;
  const mergeArcsOf = (vertex: number) => {
    const firstNet = netCount, most = 2 * Math.min(start[vertex + 1] - start[vertex], vertexCount);
    if (sums.length < most) sums = allocating(16 * most, () => new Float64Array(2 * most));
    for (let i = start[vertex]; i < start[vertex + 1]; i++) {
      const isUp = others[i] >= 0, other = isUp ? others[i] : ~others[i];
      if (other === vertex) {
        loops++;
        continue;
      }
      let net = netOf[other];
      if (net < firstNet) {
        net = netOf[other] = netCount++;
        pins[2 * net] = vertex;
        pins[2 * net + 1] = other;
        sums[2 * (net - firstNet)] = sums[2 * (net - firstNet) + 1] = -1;
      }
      const slot = 2 * (net - firstNet) + (isUp ? 0 : 1);
      if (sums[slot] >= 0) repeats++;
      sums[slot] = Math.max(sums[slot], 0) + (arcWeights ? weights[i] : 1);
    }
    for (let net = firstNet; net < netCount; net++) {
      const up = sums[2 * (net - firstNet)], down = sums[2 * (net - firstNet) + 1];
      if (up >= 0 && down >= 0) twoWay++;
      if (Math.abs(up - down) <= ROUNDING * up) mirrored++;
      weights[net] = Math.max(up, 0) + Math.max(down, 0);
    }
  };
  await scanner.inSlices(vertexCount, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) mergeArcsOf(vertex);
  });
  const added = mirrored === netCount ? 0 : twoWay;
  if (mirrored === netCount) { for (let net = 0; net < netCount; net++) weights[net] /= 2; }
  const netWeights = arcWeights || repeats + added > 0 ? weights.subarray(0, netCount) : undefined;
  const nets = twoPinNets(pins.subarray(0, 2 * netCount), others.subarray(0, netCount + 1));
  return { graph: { vertexCount, ...nets, netWeights }, loops, repeats, added };
}

/**
 * Sorts the arcs by their lower end. `others` has the higher end, with its bits flipped if the arc leads down from it.
 * To save memory, the nets' starts later take the place of `others`, and their weights that of the arcs' `weights`.
 */
async function byLowerEnd(
  scanner: Scanner,
  vertexCount: number,
  tails: Int32Array,
  heads: Int32Array,
  arcWeights?: Float64Array,
): Promise<{ start: Int32Array; others: Int32Array; weights: Float64Array }> {
  const start = allocating(4 * vertexCount, () => new Int32Array(vertexCount + 2)), count = tails.length;
  const others = new Int32Array(sharedBytes(4 * (count + 1))), weights = new Float64Array(sharedBytes(8 * count));
  await scanner.inSlices(count, (from, to) => {
    for (let arc = from; arc < to; arc++) start[Math.min(tails[arc], heads[arc]) + 2]++;
  });
  for (let vertex = 2; vertex < start.length; vertex++) start[vertex] += start[vertex - 1];
  await scanner.inSlices(count, (from, to) => {
    for (let arc = from; arc < to; arc++) {
      const tail = tails[arc], head = heads[arc], place = start[Math.min(tail, head) + 1]++;
      others[place] = tail <= head ? head : ~tail;
      if (arcWeights) weights[place] = arcWeights[arc];
    }
  });
  return { start, others, weights };
}

/**
 * Net v holds v and its neighbours, and weighs the size of v. It spans one more block than v must send its data to, so
 * km1 is the communication volume.
 */
export async function volumeModel(scanner: Scanner, graph: HypergraphArrays, sizes?: Float64Array): Promise<Parsed> {
  const { vertexCount, pins: ends } = graph;
  if (graph.netWeights?.some((weight) => weight !== 1)) {
    scanner.notice("edge weights are ignored: they play no part in the communication volume");
  }
  const { start, items } = sortedByKey(ends, vertexCount);
  const netStart = new Int32Array(sharedBytes(4 * (vertexCount + 1)));
  const pins = new Int32Array(sharedBytes(4 * (vertexCount + ends.length)));
  /** Per vertex, 1 + the last net that held it. Parallel edges lead to one neighbour. */
  const seenIn = allocating(4 * vertexCount, () => new Int32Array(vertexCount));
  let count = 0;
  await scanner.inSlices(vertexCount, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      pins[count++] = vertex;
      for (let i = start[vertex]; i < start[vertex + 1]; i++) {
        const neighbour = ends[items[i] ^ 1];
        if (seenIn[neighbour] !== vertex + 1) pins[count++] = neighbour;
        seenIn[neighbour] = vertex + 1;
      }
      netStart[vertex + 1] = count;
    }
  });
  return { ...graph, netStart, pins: pins.subarray(0, count), netWeights: sizes, hasDistinctPins: true };
}
