/** The immutable hypergraph that users hand to the partitioner. */
import { InputError, ResourceError } from "../host/errors.ts";

/** The most vertices, nets or pins: every index fits an int32. */
export const MAX_COUNT = 2 ** 31 - 1;

/** The largest weight. A sum over all pins then stays finite. */
export const MAX_WEIGHT = 1e290;

/** The most weights per vertex. */
export const MAX_WEIGHT_COUNT = 256;

/** The keys of `HypergraphInput`, each with the names that other libraries have for it. */
const INPUT_KEYS = {
  vertexCount: ["nodeCount", "numNodes", "numVertices", "nodes", "vertices", "n"],
  nets: ["edges", "hyperedges"],
  netStart: ["eptr", "xpins", "indptr", "offsets", "edgeStart", "netStarts"],
  pins: ["eind", "indices"],
  weightCount: ["ncon", "nconst", "constraints", "numWeights", "numConstraints"],
  vertexWeights: ["nodeWeights", "nodeWeight", "vertexWeight", "verticesWeights", "cellWeights", "vwgt", "vwgts"],
  netWeights: ["edgeWeights", "edgeWeight", "netWeight", "hyperedgeWeights", "hewgts", "ewgt", "adjwgt"],
  vertexIds: ["ids", "names", "labels", "nodeIds", "vertexNames"],
};

/** A `Hypergraph` has these as well, and may be given to `Hypergraph.from`, whole or spread. */
const DERIVED_KEYS = ["netCount", "pinCount", "howRead"];

/** What `Hypergraph.from` takes. Give either `nets`, or `netStart` and `pins`. Vertices count from 0. */
export interface HypergraphInput {
  /** The number of vertices. */
  vertexCount: number;
  /** The vertices of each net. */
  nets?: readonly ArrayLike<number>[];
  /** Net e holds `pins[netStart[e]]` up to, but without, `pins[netStart[e + 1]]`. */
  netStart?: ArrayLike<number>;
  /** The vertices of all nets, one net after the other. */
  pins?: ArrayLike<number>;
  /** The number of weights per vertex, each of which is balanced by itself. The default is 1. */
  weightCount?: number;
  /** `weightCount` weights for vertex 0, then those of vertex 1, and so on. The default is 1 for each vertex. */
  vertexWeights?: ArrayLike<number>;
  /** One weight per net. The default is 1. */
  netWeights?: ArrayLike<number>;
  /** A distinct name for each vertex, so that options can go by id. */
  vertexIds?: readonly (string | number)[];
}

/** The fields of a `Hypergraph`, as exact-length views on shared memory. */
export interface HypergraphArrays {
  /** The number of vertices. */
  vertexCount: number;
  /** Where each net starts in `pins`, and where the last one ends. */
  netStart: Int32Array;
  /** The vertices of all nets. */
  pins: Int32Array;
  /** The number of weights per vertex, if it is not 1. */
  weightCount?: number;
  /** The weights, vertex by vertex. */
  vertexWeights?: Float64Array;
  /** One weight per net. */
  netWeights?: Float64Array;
  /** The name of each vertex. */
  vertexIds?: readonly (string | number)[];
  /** How a table was read. */
  howRead?: string;
  /** Gives the name of each net. It is called on first need, since millions of strings cost more than the pins. */
  nameNets?: () => readonly (string | number)[];
}

/** Kept apart from the fields, so that a hypergraph can still be spread or cloned. */
const netNames = new WeakMap<Hypergraph, NonNullable<HypergraphArrays["nameNets"]>>();

/**
 * A hypergraph in compressed rows, on memory that workers share. Do not write to its arrays.
 *
 * @example
 * ```ts
 * const hypergraph = Hypergraph.from({ vertexCount: 4, nets: [[0, 1], [1, 2, 3]], netWeights: [2, 0.5] });
 * console.log(hypergraph.pinCount); // 5
 * ```
 */
export class Hypergraph {
  /** The number of vertices. */
  readonly vertexCount: number;
  /** The number of nets. */
  readonly netCount: number;
  /** The number of pins. */
  readonly pinCount: number;
  /** Net e holds `pins[netStart[e]]` up to, but without, `pins[netStart[e + 1]]`. It may hold one pin or none. */
  readonly netStart: Int32Array;
  /** The 0-based vertices of all nets, distinct within a net. */
  readonly pins: Int32Array;
  /** The number of weights per vertex. */
  readonly weightCount: number;
  /** Weight i of vertex v is at `v * weightCount + i`. Undefined if each vertex has the one weight 1. */
  readonly vertexWeights: Float64Array | undefined;
  /** One weight per net, or undefined if all are 1. */
  readonly netWeights: Float64Array | undefined;
  /** The id that a HIF file, a table or `Hypergraph.from` gives each vertex. */
  readonly vertexIds: readonly (string | number)[] | undefined;
  /** For a table, a line for people that says which rows and columns were read, and as what. */
  readonly howRead: string | undefined;

  /** Adopts arrays that are known to be valid, with no check and no copy. Users call `Hypergraph.from`. */
  constructor(arrays: HypergraphArrays) {
    this.vertexCount = arrays.vertexCount;
    this.netCount = arrays.netStart.length - 1;
    this.pinCount = arrays.pins.length;
    this.netStart = arrays.netStart;
    this.pins = arrays.pins;
    this.weightCount = arrays.weightCount ?? 1;
    this.vertexWeights = arrays.vertexWeights;
    this.netWeights = arrays.netWeights;
    this.vertexIds = arrays.vertexIds;
    this.howRead = arrays.howRead;
    if (arrays.nameNets) netNames.set(this, arrays.nameNets);
  }

  /** The id of each net in a HIF file or a table of incidences, or the number of each node in a mesh that skips some. */
  get netIds(): readonly (string | number)[] | undefined {
    const ids = netNames.get(this)?.();
    if (ids) netNames.set(this, () => ids);
    return ids;
  }

  /**
   * Checks and copies the input. A repeated pin counts once. Throws an `InputError` that names the bad entry. With
   * `copy: false` it takes over those arrays that already have their type and lie on a `SharedArrayBuffer`.
   */
  static from(input: HypergraphInput, { copy = true }: { copy?: boolean } = {}): Hypergraph {
    if (typeof input !== "object" || input === null) refuse("the argument", input, "{ vertexCount, nets }");
    refuseUnknownKeys(input);
    const { vertexCount, nets, weightCount = 1 } = input;
    if (!isWithin(vertexCount, 0, MAX_COUNT)) refuse("vertexCount", vertexCount, `a whole number, 0 to ${MAX_COUNT}`);
    if ((nets === undefined) === (input.netStart === undefined && input.pins === undefined)) {
      throw new InputError("give either nets, or netStart and pins");
    }
    if (!isWithin(weightCount, 1, MAX_WEIGHT_COUNT)) {
      refuse("weightCount", weightCount, `a whole number, 1 to ${MAX_WEIGHT_COUNT}`);
    }
    if (weightCount > 1 && input.vertexWeights === undefined) {
      refuse("vertexWeights", undefined, `${weightCount} weights per vertex, as weightCount says`);
    }
    const rows = nets === undefined ? copyRows(input, copy) : copyNets(nets, vertexCount);
    const { netStart } = rows, netCount = netStart.length - 1;
    const vertexWeights = copyWeights("vertexWeights", input.vertexWeights, copy, vertexCount, weightCount);
    const netWeights = copyWeights("netWeights", input.netWeights, copy, netCount);
    const distinct = new DistinctPins({ vertexCount, ...rows });
    distinct.compactUpTo(netCount);
    const pins = rows.pins.subarray(0, distinct.count);
    const vertexIds = copyIds(input);
    return new Hypergraph({ vertexCount, netStart, pins, weightCount, vertexWeights, netWeights, vertexIds });
  }
}

/** Drops repeated pins in place, a range of nets at a time. */
export class DistinctPins {
  /** The number of pins kept so far. */
  count = 0;
  /** The first net that had a repeated pin, or -1. */
  firstRepairedNet = -1;
  #net = 0;
  #read = 0;
  readonly #arrays: HypergraphArrays;
  /** Per vertex, 1 + the last net that held it. */
  readonly #seenIn: Int32Array;

  constructor(arrays: HypergraphArrays) {
    this.#arrays = arrays;
    this.#seenIn = allocating(4 * arrays.vertexCount, () => new Int32Array(arrays.vertexCount));
  }

  /** Goes on to, but without, `endNet`. */
  compactUpTo(endNet: number): void {
    while (this.#net < endNet) this.#compact(++this.#net);
  }

  /** One call per net, so that the optimizer sees all of it early. `next` is 1 + the net. */
  #compact(next: number): void {
    const { netStart, pins } = this.#arrays;
    const seenIn = this.#seenIn, end = netStart[next];
    let { count } = this;
    for (let read = this.#read; read < end; read++) {
      const vertex = pins[read];
      if (seenIn[vertex] !== next) {
        seenIn[vertex] = next;
        pins[count++] = vertex;
      } else if (this.firstRepairedNet < 0) this.firstRepairedNet = next - 1;
    }
    this.count = netStart[next] = count;
    this.#read = end;
  }
}

function refuseUnknownKeys(input: object): void {
  const folded = (key: string) => key.toLowerCase().replace(/[_-]/g, "");
  for (const [key, value] of Symbol.iterator in input ? [] : Object.entries(input)) {
    if (Object.hasOwn(INPUT_KEYS, key) || DERIVED_KEYS.includes(key) || value === undefined) continue;
    // Edit distance would take `nodeWeights` for `netWeights`.
    const meant = Object.entries(INPUT_KEYS).find((names) => names.flat().map(folded).includes(folded(key)));
    const cure = meant ? `did you mean "${meant[0]}"?` : `it takes ${Object.keys(INPUT_KEYS).join(", ")}`;
    throw new InputError(`a hypergraph has no key ${JSON.stringify(key.slice(0, 40))}: ${cure}`);
  }
}

/** Runs an allocation of `bytes` bytes, and turns its failure into a `ResourceError`. */
export function allocating<T>(bytes: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ResourceError(`out of memory: the hypergraph needs an array of ${Math.ceil(bytes / 2 ** 20)} MiB`);
  }
}

/** A zeroed buffer that workers can share. */
export function sharedBytes(bytes: number): SharedArrayBuffer {
  return allocating(bytes, () => new SharedArrayBuffer(bytes));
}

function placeFor<T extends Int32Array | Float64Array>(
  source: ArrayLike<number>,
  copy: boolean,
  Type: { new (bytes: SharedArrayBuffer): T; BYTES_PER_ELEMENT: number },
) {
  const isOurs = !copy && source instanceof Type && source.buffer instanceof SharedArrayBuffer;
  return isOurs ? source as T : new Type(sharedBytes(Type.BYTES_PER_ELEMENT * source.length));
}

function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

function refuse(what: string, found: unknown, expected: string): never {
  const isPlain = typeof found === "number" || found === undefined || found === null;
  throw new InputError(`${what} is ${isPlain ? found : `of type ${typeof found}`}: expected ${expected}`);
}

function checkArray<T>(what: string, array: ArrayLike<T> | undefined): asserts array is ArrayLike<T> {
  if (typeof array !== "object" || array === null || !isWithin(array.length, 0, MAX_COUNT)) {
    refuse(what, array, `an array of at most ${MAX_COUNT} entries`);
  }
}

function refusePin(what: string, pin: unknown, vertexCount: number): never {
  refuse(what, pin, `one of the ${vertexCount} vertices (ids 0 to ${vertexCount - 1})`);
}

function copyNets(nets: readonly ArrayLike<number>[], vertexCount: number) {
  checkArray("nets", nets);
  const netStart = new Int32Array(sharedBytes(4 * (nets.length + 1)));
  for (let net = 0; net < nets.length; net++) {
    if (!Array.isArray(nets[net])) checkArray(`nets[${net}]`, nets[net]);
    const end = netStart[net] + nets[net].length;
    if (end > MAX_COUNT) throw new InputError(`the nets hold more than ${MAX_COUNT} pins, which is the limit`);
    netStart[net + 1] = end;
  }
  const pins = new Int32Array(sharedBytes(4 * netStart[nets.length]));
  for (let net = 0; net < nets.length; net++) {
    const members = nets[net];
    for (let i = 0; i < members.length; i++) {
      if (!isWithin(members[i], 0, vertexCount - 1)) refusePin(`nets[${net}][${i}]`, members[i], vertexCount);
      pins[netStart[net] + i] = members[i];
    }
  }
  return { netStart, pins };
}

function copyRows({ vertexCount, netStart: starts, pins: members }: HypergraphInput, copy: boolean) {
  checkArray("netStart", starts);
  checkArray("pins", members);
  const netCount = starts.length - 1;
  if (starts[0] !== 0) refuse("netStart[0]", starts[0], "0");
  if (starts[netCount] !== members.length) {
    refuse("the last entry of netStart", starts[netCount], `the number of pins, ${members.length}`);
  }
  return { netStart: copyStarts(starts, copy, members.length), pins: copyPins(members, copy, vertexCount) };
}

function copyStarts(starts: ArrayLike<number>, copy: boolean, pinCount: number): Int32Array {
  const netStart = placeFor(starts, copy, Int32Array), netCount = starts.length - 1;
  for (let net = 1; net <= netCount; net++) {
    if (!isWithin(starts[net], starts[net - 1], pinCount)) {
      refuse(`netStart[${net}]`, starts[net], `a whole number, ${starts[net - 1]} to ${pinCount}`);
    }
    netStart[net] = starts[net];
  }
  return netStart;
}

function copyPins(members: ArrayLike<number>, copy: boolean, vertexCount: number): Int32Array {
  const pins = placeFor(members, copy, Int32Array);
  for (let i = 0; i < pins.length; i++) {
    if (!isWithin(members[i], 0, vertexCount - 1)) refusePin(`pins[${i}]`, members[i], vertexCount);
    pins[i] = members[i];
  }
  return pins;
}

function copyIds({ vertexCount, vertexIds }: HypergraphInput): (string | number)[] | undefined {
  if (vertexIds === undefined || vertexIds === null) return undefined;
  checkArray("vertexIds", vertexIds);
  if (vertexIds.length !== vertexCount) refuse("the length of vertexIds", vertexIds.length, `${vertexCount}`);
  const ids = Array.from(vertexIds), bad = ids.findIndex((id) => typeof id !== "string" && typeof id !== "number");
  if (bad >= 0) refuse(`vertexIds[${bad}]`, ids[bad], "a string or a number");
  return ids;
}

function copyWeights(what: string, weights: ArrayLike<number> | undefined, copy: boolean, owners: number, each = 1) {
  if (weights === undefined) return undefined;
  checkArray(what, weights);
  const count = owners * each;
  if (weights.length !== count) {
    refuse(`the length of ${what}`, weights.length, `${count}${each > 1 ? `, which is ${each} per vertex` : ""}`);
  }
  const checked = placeFor(weights, copy, Float64Array);
  for (let i = 0; i < count; i++) {
    const weight = weights[i];
    if (!(typeof weight === "number" && weight >= 0 && weight <= MAX_WEIGHT)) {
      refuse(`${what}[${i}]`, weight, `a number, 0 to ${MAX_WEIGHT}`);
    }
    checked[i] = Math.abs(weight); // no -0
  }
  return checked;
}
