/** Partitions a graph under METIS's rules, for its programs and for the calls of its library alike. */
import { countComponents } from "../../problem/components.ts";
import type { PartitionOptions, PartitionResult } from "../../api/types.ts";
import { OptionError } from "../../host/errors.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { bisectionDepth, totalWeights, upperLimit } from "./balance.ts";
import { withFewNeighbours } from "./few_neighbours.ts";

/** Each block has a line of limits here, so a slip of the finger must not ask for billions of empty ones. */
const MOST_SPARE_BLOCKS = 2 ** 20;

/** What runs the search: the command of `--as`, or the server of `--batch`. */
export interface Searcher {
  readonly isInterrupted?: boolean;
  notice(text: string): void;
  partition(hypergraph: Hypergraph, options: PartitionOptions): Promise<PartitionResult>;
}

/** Those options of METIS that state the problem. One that is left out has METIS's default. */
export interface MetisRules {
  nparts: number;
  ptype?: "kway" | "rb";
  objtype?: "cut" | "vol";
  ufactor?: number;
  ubvec?: number[];
  contig?: boolean;
  minconn?: boolean;
  ncuts?: number;
  seed?: number;
  /** For each weight, the share of each block. */
  sharesOf(weightCount: number): Float64Array[];
}

/** In thousandths. */
export function ufactorOf({ ufactor, ptype }: MetisRules, weightCount: number): number {
  return ufactor ?? (ptype !== "rb" ? 30 : weightCount > 1 ? 10 : 1);
}

/** `minimized` is a graph, or its model of the communication volume. `objval` is METIS's name for what it costs. */
export async function searchAsMetis(
  searcher: Searcher,
  rules: MetisRules,
  minimized: Hypergraph,
): Promise<{ blocks: Int32Array; objval: number; shares: Float64Array[] }> {
  const { nparts: k, seed } = rules, { weightCount, vertexCount } = minimized;
  if (k > vertexCount + MOST_SPARE_BLOCKS) {
    throw new OptionError(`nparts is ${k}, but there are ${vertexCount} vertices`);
  }
  if (rules.ptype === "rb" && rules.objtype === "vol") throw new OptionError("objtype=vol cannot go with ptype=rb");
  const { ubvec = new Array<number>(weightCount).fill(1 + ufactorOf(rules, weightCount) / 1000) } = rules;
  if (ubvec.length < weightCount) {
    throw new OptionError(`ubvec needs a number for each of the ${weightCount} weights, but has ${ubvec.length}`);
  }
  const shares = rules.sharesOf(weightCount), totals = totalWeights(minimized);
  // A rank of an MPI job may be left with nothing.
  if (vertexCount === 0) return { blocks: new Int32Array(0), objval: 0, shares };
  const depth = rules.ptype === "rb" ? bisectionDepth(k) : 1;
  const maxWeights = Array.from(
    { length: k },
    (_, block) => totals.map((total, weight) => upperLimit(shares[weight][block] * total, ubvec[weight] ** depth)),
  );
  const options = {
    k,
    maxWeights,
    allowEmpty: k > vertexCount,
    connected: rules.contig && heedsContig(searcher, rules, minimized),
    runs: rules.ncuts,
    // METIS gives the same partition each time.
    seed: (seed ?? 0) >>> 0,
    deterministic: true,
  };
  const free = await searcher.partition(minimized, options);
  const limited = async (initial: Int32Array, maxNeighbours: number) =>
    searcher.isInterrupted
      ? undefined
      : await searcher.partition(minimized, { ...options, preset: "fast", runs: undefined, initial, maxNeighbours });
  const { blocks, km1 } = rules.minconn ? await withFewNeighbours(free, limited) : free;
  return { blocks, objval: Math.floor(km1), shares };
}

function heedsContig(searcher: Searcher, { ptype }: MetisRules, graph: Hypergraph): boolean {
  const obstacle = ptype === "rb"
    ? "under ptype=rb"
    : countComponents(graph)[0] > 1 && "since the graph is not connected";
  if (obstacle) searcher.notice(`contig is ignored ${obstacle}`);
  return !obstacle;
}
