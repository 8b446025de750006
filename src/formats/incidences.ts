/** Collects pins that a file lists in any order, and sorts them into nets. */
import { type HypergraphArrays, sharedBytes } from "../hypergraph/hypergraph.ts";
import { ALIGNMENT, Arena } from "../parallel/arena.ts";
import { bucketByKey, type Buckets } from "../parallel/buckets.ts";
import { soloTeam } from "../parallel/team.ts";
import { GrowingArray } from "./growing_array.ts";

export class Incidences {
  readonly nets: GrowingArray<Int32Array> = new GrowingArray(Int32Array);
  readonly vertices: GrowingArray<Int32Array> = new GrowingArray(Int32Array);

  add(net: number, vertex: number): void {
    this.nets.push(net);
    this.vertices.push(vertex);
  }

  toArrays(netCount: number, vertexCount: number): HypergraphArrays {
    return { vertexCount, ...netsOfPairs(this.nets.view(), this.vertices.view(), netCount) };
  }
}

/** Net `nets[i]` holds the pin `vertices[i]`, and keeps the order of its pins. */
export function netsOfPairs(
  nets: Int32Array,
  vertices: Int32Array,
  netCount: number,
): Pick<HypergraphArrays, "netStart" | "pins"> {
  const { start, items } = sortedByKey(nets, netCount);
  for (let i = 0; i < items.length; i++) items[i] = vertices[items[i]];
  return { netStart: start, pins: items };
}

/** `bucketByKey` outside a search. The arrays have their memory to themselves. */
export function sortedByKey(keys: Int32Array, keyCount: number, rowStart?: Int32Array): Buckets {
  const memory = new Arena([sharedBytes(4 * (keyCount + 1 + keys.length) + 2 * ALIGNMENT)]);
  return bucketByKey(soloTeam(), memory, keys, keyCount, rowStart);
}
