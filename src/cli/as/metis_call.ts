/** A call of METIS's library, as a request of `--batch` holds it: the arguments and the options, by METIS's names. */
import { InterruptedError } from "../../api/partitioner.ts";
import { didYouMean } from "../../api/suggest.ts";
import type { PartitionResult } from "../../api/types.ts";
import { InputError } from "../../host/errors.ts";
import { MAX_COUNT, MAX_WEIGHT_COUNT, sharedBytes } from "../../hypergraph/hypergraph.ts";
import type { Runner } from "../runner.ts";
import { cutModel, volumeOfLists } from "./metis_graph.ts";
import { partitionMesh } from "./metis_mesh.ts";
import { type MetisRules, searchAsMetis, type Searcher } from "./metis_search.ts";
import { oneOf } from "./values.ts";

const CALLS = oneOf("PartGraphKway", "PartGraphRecursive", "PartMeshDual", "PartMeshNodal");
const KEYS = [
  ...["call", "nparts", "ncon", "xadj", "adjncy", "nn", "eptr", "eind", "ncommon"],
  ...["vwgt", "vsize", "adjwgt", "tpwgts", "ubvec"],
  ...["ptype", "objtype", "ufactor", "contig", "minconn", "ncuts", "seed", "numbering"],
];
/** How far METIS lets the sum of the shares stray from 1. */
const SHARES_TOLERANCE = 0.01;
/** A float of C holds this many digits. Its 1.03 would otherwise be a little less, and allow one vertex fewer. */
const FLOAT_DIGITS = 7;

export interface MetisReply {
  /** For a mesh, those of the elements and then those of the nodes. */
  blocks: Int32Array;
  objval: number;
  seconds?: PartitionResult["seconds"];
}

export async function answerMetis(
  fields: Record<string, unknown>,
  runner: Runner,
  listeners: { onNotice(notice: string): void; signal?: AbortSignal },
): Promise<MetisReply> {
  const unknown = Object.keys(fields).find((key) => !KEYS.includes(key));
  if (unknown) {
    throw new InputError(`a call of METIS has no key ${JSON.stringify(unknown)}${didYouMean(unknown, KEYS)}`);
  }
  const args = new Arguments(fields), call = CALLS(String(fields.call), "call");
  const base = args.option("numbering", 0, 1) ?? 0, rules = rulesOf(args, call);
  let seconds: MetisReply["seconds"];
  const searcher: Searcher = {
    notice: listeners.onNotice,
    async partition(input, options) {
      const answer = await runner.run({ input, options: { ...options, ...listeners } });
      if (answer.interrupted) throw new InterruptedError();
      const result = answer.result as PartitionResult;
      // METIS counts that as a success. A partition that misses a limit on neighbours is dropped.
      if (!result.balanced && options.maxNeighbours === undefined) {
        listeners.onNotice(`the partition breaks a constraint: ${result.cause}`);
      }
      seconds = result.seconds;
      return result;
    },
  };
  const { blocks, objval } = call.startsWith("PartGraph")
    ? await answerGraph(searcher, rules, args, base)
    : await answerMesh(searcher, { ...rules, gtype: call === "PartMeshDual" ? "dual" : "nodal" }, args, base);
  return { blocks: base === 0 ? blocks : blocks.map((block) => block + base), objval, seconds };
}

function answerGraph(searcher: Searcher, rules: MetisRules, args: Arguments, base: number) {
  const [xadj, adjncy] = args.rows("xadj", "adjncy", base), vertexCount = xadj.length - 1;
  const ncon = args.option("ncon", 1, MAX_WEIGHT_COUNT) ?? 1, vwgt = args.weights("vwgt", vertexCount * ncon);
  const graph = { xadj, adjncy, ncon, vwgt: vwgt ?? (ncon > 1 ? sharedDoubles(vertexCount * ncon).fill(1) : vwgt) };
  const minimized = rules.objtype === "vol"
    ? volumeOfLists({ ...graph, vsize: args.weights("vsize", vertexCount) })
    : cutModel({ ...graph, adjwgt: args.weights("adjwgt", adjncy.length) });
  return searchAsMetis(searcher, { ...rules, ubvec: args.reals("ubvec", ncon, 1) }, minimized);
}

async function answerMesh(
  searcher: Searcher,
  rules: MetisRules & { gtype: "dual" | "nodal" },
  args: Arguments,
  base: number,
) {
  const nn = args.whole("nn", 0), [eptr, eind] = args.rows("eptr", "eind", base, nn), ne = eptr.length - 1;
  const count = rules.gtype === "dual" ? ne : nn, ncommon = args.option("ncommon", -MAX_COUNT);
  const mesh = { nn, eptr, eind, ncon: 1, vwgt: args.weights("vwgt", count), vsize: args.weights("vsize", count) };
  const { epart, npart, objval } = await partitionMesh(searcher, { ...rules, ncommon }, mesh);
  const blocks = new Int32Array(ne + nn);
  blocks.set(epart);
  blocks.set(npart, ne);
  return { blocks, objval };
}

function rulesOf(args: Arguments, call: string): MetisRules {
  const nparts = args.whole("nparts", 1);
  const bisects = call.startsWith("PartMesh") ? args.option("ptype", 0, 1) === 0 : call === "PartGraphRecursive";
  return {
    nparts,
    ptype: bisects ? "rb" : "kway",
    objtype: args.option("objtype", 0, 1) === 1 ? "vol" : "cut",
    ufactor: args.option("ufactor", 1),
    contig: args.option("contig", 0, 1) === 1,
    minconn: args.option("minconn", 0, 1) === 1,
    ncuts: args.option("ncuts", 1),
    seed: args.option("seed", -Infinity, Infinity),
    sharesOf(ncon) {
      const tpwgts = args.reals("tpwgts", nparts * ncon, Number.MIN_VALUE);
      return Array.from({ length: ncon }, (_, weight) => {
        const shares = new Float64Array(nparts).map((_, block) => tpwgts?.[block * ncon + weight] ?? 1 / nparts);
        const sum = shares.reduce((total, share) => total + share);
        if (Math.abs(sum - 1) > SHARES_TOLERANCE) refuse(`the sum of tpwgts for weight ${weight}`, sum, "1");
        return shares.map((share) => share / sum);
      });
    },
  };
}

/** Checks each argument as it is taken, and names a bad one as METIS's manual does. */
class Arguments {
  constructor(readonly fields: Record<string, unknown>) {}

  whole(name: string, least: number, most = MAX_COUNT): number {
    const value = this.fields[name] as number;
    if (!Number.isInteger(value) || value < least || value > most) refuseWhole(name, value, least, most);
    return value;
  }

  /** -1 asks for the default. */
  option(name: string, least: number, most = MAX_COUNT): number | undefined {
    return (this.fields[name] ?? -1) === -1 ? undefined : this.whole(name, least, most);
  }

  /** Compressed rows, counted from 0. Unless `entryBound` says otherwise, an entry is the number of a row. */
  rows(startsName: string, entriesName: string, base: number, entryBound?: number): [Int32Array, Int32Array] {
    const { length } = this.#array(entriesName), starts = this.#indices(startsName, base, length + 1);
    if (starts[0] !== 0) refuse(`${startsName}[0]`, starts[0] + base, `${base}, where the numbering starts`);
    for (let row = 1; row < starts.length; row++) {
      if (starts[row] >= starts[row - 1]) continue;
      refuse(`${startsName}[${row}]`, starts[row] + base, "no less than the entry before it");
    }
    if (starts.at(-1) !== length) refuse(`the length of ${entriesName}`, length, `${starts.at(-1)}`);
    return [starts, this.#indices(entriesName, base, entryBound ?? starts.length - 1)];
  }

  weights(name: string, length: number): Float64Array | undefined {
    if (this.fields[name] === undefined) return undefined;
    const given = this.#array(name, length), weights = sharedDoubles(length);
    for (let i = 0; i < length; i++) {
      if (!Number.isSafeInteger(given[i]) || given[i] < 0) refuseWhole(`${name}[${i}]`, given[i], 0, 2 ** 53 - 1);
      weights[i] = given[i];
    }
    return weights;
  }

  reals(name: string, length: number, least: number): number[] | undefined {
    if (this.fields[name] === undefined) return undefined;
    return Array.from(this.#array(name, length), (value, i) => {
      if (Number.isFinite(value) && value >= least) return Number(value.toPrecision(FLOAT_DIGITS));
      return refuse(`${name}[${i}]`, value, least < 1 ? "a number above 0" : `a number of ${least} or more`);
    });
  }

  #indices(name: string, base: number, bound: number): Int32Array {
    const given = this.#array(name), { length } = given;
    const indices = given instanceof Int32Array ? given : new Int32Array(sharedBytes(4 * length));
    const bad = copyIndices(given, indices, base, bound);
    if (bad >= 0) refuseWhole(`${name}[${bad}]`, given[bad], base, bound + base - 1);
    return indices;
  }

  #array(name: string, length?: number): ArrayLike<number> {
    const array = this.fields[name] as ArrayLike<number>;
    if (!Array.isArray(array) && !ArrayBuffer.isView(array)) refuse(name, array, "an array");
    if (length !== undefined && array.length !== length) refuse(`the length of ${name}`, array.length, `${length}`);
    return array;
  }
}

/** Returns the place of the first entry that is out of range, or -1. */
function copyIndices(given: ArrayLike<number>, indices: Int32Array, base: number, bound: number): number {
  for (let i = 0; i < indices.length; i++) {
    const value = given[i];
    if ((value | 0) !== value || value < base || value - base >= bound) return i;
    indices[i] = value - base;
  }
  return -1;
}

function sharedDoubles(length: number): Float64Array {
  return new Float64Array(sharedBytes(8 * length));
}

function refuseWhole(name: string, found: unknown, least: number, most: number): never {
  refuse(name, found, `a whole number from ${least} to ${most}`);
}

function refuse(name: string, found: unknown, expected: string): never {
  throw new InputError(`${name} is ${found ?? "missing"}: expected ${expected}`);
}
