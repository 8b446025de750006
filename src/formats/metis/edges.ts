/**
 * Makes the nets of a METIS graph from its lists of neighbours: those of a file, on one thread or on many, or those of a
 * call of METIS's library. Each edge becomes a net at its lower end, once a tally shows that the other lists it alike.
 */
import { hash } from "../../parallel/random.ts";

/** A vertex's neighbours are every `step`-th of a span of `ids`, counted from `base`. Weights have the same indices. */
export interface NeighbourLists {
  ids: Int32Array;
  weights?: Int32Array | Float64Array;
  step: number;
  base: number;
}

const double = new Float64Array(1), halves = new Int32Array(double.buffer);

function bitsOf(weight: number): number {
  if (weight === (weight | 0)) return weight | 0;
  double[0] = weight;
  return hash(halves[0], halves[1]);
}

/**
 * Adds an edge's fingerprint at its lower end and subtracts it at the other, since looking each edge up would miss the
 * cache twice. A wrong neighbour or weight goes unnoticed once in 2^31 files.
 */
export class EdgeTally {
  edgeCount = 0;
  /** It is 0 after the last line if both ends of each edge agree. */
  checksum = 0;
  loopCount = 0;

  add({ ids, weights, step, base }: NeighbourLists, vertex: number, from: number, to: number): void {
    let { edgeCount, checksum } = this;
    for (let i = from; i < to; i += step) {
      const other = ids[i] - base;
      if (other === vertex) {
        this.loopCount++;
        continue;
      }
      const ends = hash(Math.min(vertex, other), Math.max(vertex, other));
      const fingerprint = weights ? hash(ends, bitsOf(weights[i])) : ends;
      checksum = (other > vertex ? checksum + fingerprint : checksum - fingerprint) | 0;
      edgeCount += +(other > vertex);
    }
    this.edgeCount = edgeCount;
    this.checksum = checksum;
  }
}

/**
 * Writes the edges from `vertex` to higher ones as the nets before `net`, and returns the first of those. Called from the
 * last vertex down, it may write over the lists: an edge's other mention has been passed by then, and makes room.
 */
export function prependEdges(
  { ids, weights, step, base }: NeighbourLists,
  vertex: number,
  from: number,
  to: number,
  { pins, netWeights }: { pins: Int32Array; netWeights?: Float64Array },
  net: number,
): number {
  for (let i = to - step; i >= from; i -= step) {
    const other = ids[i] - base;
    if (other <= vertex) continue;
    net--;
    if (weights) netWeights![net] = weights[i];
    pins[2 * net] = vertex;
    pins[2 * net + 1] = other;
  }
  return net;
}
