/** What the caller's thread hands to the workers, and what they report back. Large arrays are shared, not copied. */
import type { KernelChoice } from "../flow/binding/backend.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { Preset } from "../multilevel/presets.ts";
import type { LevelRecord, Phase, Progress } from "../multilevel/records.ts";
import type { TargetDescription } from "./target.ts";
import type { Objective } from "./options.ts";
import type { FlowStatistics, Score } from "./types.ts";
import type { Balance, NetScale, Scale } from "./weights.ts";

/** All that is needed to score a partition. */
export interface Instance extends TargetDescription {
  readonly hypergraph: Pick<
    Hypergraph,
    "vertexCount" | "netCount" | "netStart" | "pins" | "weightCount" | "vertexWeights" | "netWeights"
  >;
  readonly k: number;
  /** One per weight. */
  readonly balances: readonly Balance[];
  readonly allowEmpty: boolean;
  readonly connected: boolean;
  /** Per block. Empty if there is no limit. */
  readonly maxCutNets: Float64Array;
  /** Infinity if there is no limit. */
  readonly maxNeighbours: number;
  /** Empty if no vertex is fixed. */
  readonly fixed: Int32Array;
  /** Per vertex, the lowest vertex of its group, or itself. Empty if there are no groups. */
  readonly groupOf: Int32Array;
  /** -1 marks a new vertex. */
  readonly initial: readonly Int32Array[];
  /** With one initial partition, the weight that each vertex counts for if it moves. Undefined if all are 1. */
  readonly chargedWeights: Float64Array | undefined;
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

/** How the search has gone so far. */
export interface Statistics {
  workers: number;
  runs: number;
  cutShort: boolean;
  phases: Record<Phase, number>;
  serialPhases: Record<Phase, number>;
  serialSeconds: number;
  flows: FlowStatistics;
}

export interface Solution extends Score {
  blocks: Int32Array;
  levels: LevelRecord[];
}

/** Whether a cycle has got so far that each vertex of some level has a block. */
export function isRefinement({ phase }: Pick<Progress, "phase">): boolean {
  return phase === "labelPropagation" || phase === "fm" || phase === "flows";
}

export type Report = { progress: Omit<Progress, "seconds"> } | { solution?: Solution; statistics: Statistics };
