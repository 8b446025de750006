/** What the caller's thread hands to the workers, and what they report back. Large arrays are shared, not copied. */
import type { KernelChoice } from "../flow/binding/backend.ts";
import { InputError } from "../host/errors.ts";
import { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { Preset } from "../multilevel/presets.ts";
import { initialPartitions } from "./check_options.ts";
import { blockCount } from "./balance_rules.ts";
import { mergeGroups } from "./components.ts";
import { distancesOf } from "./target.ts";
import type { Objective, PartitionOptions, PartitionResult, Progress } from "./types.ts";
import { type Balance, balancesOf, type NetScale, type Scale } from "./weights.ts";

/** All that is needed to score a partition. */
export interface Instance {
  readonly hypergraph: Pick<
    Hypergraph,
    "vertexCount" | "netCount" | "netStart" | "pins" | "weightCount" | "vertexWeights" | "netWeights"
  >;
  readonly k: number;
  /** One per weight. */
  readonly balances: readonly Balance[];
  readonly allowEmpty: boolean;
  readonly connected: boolean;
  /** Empty if no vertex is fixed. */
  readonly fixed: Int32Array;
  /** Per vertex, the lowest vertex of its group, or itself. Empty if there are no groups. */
  readonly groupOf: Int32Array;
  /** The k × k distances in the target. Empty without one. */
  readonly distances: Float64Array;
  /** -1 marks a new vertex. */
  readonly initial: readonly Int32Array[];
}

export interface Job extends Instance {
  /** One per weight. */
  readonly vertexScales: readonly Scale[];
  /** What moving a unit of the first weight costs, and the blocks that it would move from. */
  readonly moveCost: number;
  readonly previous: Int32Array;
  /** Per vertex, the weight of an edge whose cut costs as much as its move. Empty if moves are free. */
  readonly moveWeights: Float64Array;
  readonly netScale: NetScale;
  readonly distanceScale: Scale;
  readonly objective: Objective | "steiner";
  readonly preset: Preset;
  readonly seed: number;
  readonly runs: number | undefined;
  /** In milliseconds since 1970, or Infinity. */
  readonly deadline: number;
  /** The most threads that may be busy, native ones included. */
  readonly threads: number;
  readonly kernel: KernelChoice;
  readonly dump: { readonly folder: string; readonly format: "network" | "dimacs" } | undefined;
  readonly wantsProgress: boolean;
  readonly checksCosts: boolean;
}

export type Statistics =
  & Pick<PartitionResult, "workers" | "runs" | "cutShort" | "phases" | "serialPhases" | "flows">
  & {
    serialSeconds: number;
  };

export type Solution = Omit<PartitionResult, keyof Statistics | "backend" | "threads" | "seed" | "seconds">;

export type Report = { progress: Omit<Progress, "seconds"> } | { solution?: Solution; statistics: Statistics };

export function sharedCopy(values: ArrayLike<number>): Int32Array {
  const copy = new Int32Array(new SharedArrayBuffer(4 * values.length));
  copy.set(values);
  return copy;
}

/** Only a `Hypergraph` is known to be valid and to lie in shared memory. */
export function checkHypergraph(value: unknown): void {
  if (value instanceof Hypergraph) return;
  const type = value === null ? "null" : typeof value;
  const found = value instanceof Promise ? "a promise, which lacks an await" : `of type ${type}`;
  throw new InputError(`expected a Hypergraph, from Hypergraph.from or readHypergraph: the first argument is ${found}`);
}

export function instanceOf(hypergraph: Hypergraph, options: PartitionOptions): Instance {
  const { vertexCount, netCount, netStart, pins, weightCount, vertexWeights, netWeights } = hypergraph;
  const fixed = sharedCopy(options.fixed ?? []);
  return {
    hypergraph: { vertexCount, netCount, netStart, pins, weightCount, vertexWeights, netWeights },
    k: blockCount(options),
    balances: balancesOf(hypergraph, options),
    allowEmpty: options.allowEmpty ?? false,
    connected: options.connected ?? false,
    fixed: fixed.some((block) => block >= 0) ? fixed : sharedCopy([]),
    groupOf: mergeGroups(options.groups ?? [], vertexCount),
    distances: options.target ? distancesOf(options.target) : new Float64Array(new SharedArrayBuffer(0)),
    initial: initialPartitions(options.initial).map(sharedCopy),
  };
}
