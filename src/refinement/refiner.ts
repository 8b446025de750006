import type { Deadline } from "../parallel/deadline.ts";
import type { Random } from "../parallel/random.ts";
import type { Partition } from "../partition/partition.ts";
import type { OverloadPenalty } from "./overload_penalty.ts";
import type { RevertibleRound } from "./revertible_round.ts";

/** The steps that change the objective on a level, in their order: how each is shown, and the phase that it is timed in. */
export const REFINER_NAMES = {
  rebalancing: { title: "rebalancing", phase: "labelPropagation" },
  placement: { title: "placement", phase: "initial" },
  smoothing: { title: "smoothing", phase: "labelPropagation" },
  labelPropagation: { title: "label propagation", phase: "labelPropagation" },
  fm: { title: "FM", phase: "fm" },
  flows: { title: "flows", phase: "flows" },
  repartitioning: { title: "repartitioning", phase: "initial" },
  annealing: { title: "annealing", phase: "fm" },
  cycles: { title: "further cycles", phase: "initial" },
} as const;

/** @internal */
export type RefinerName = keyof typeof REFINER_NAMES;

/** What the refiners of one level share. It lies in scratch memory. */
export interface Refinement {
  readonly partition: Partition;
  readonly round: RevertibleRound;
  readonly penalty: OverloadPenalty;
  readonly isFinest: boolean;
  /** The pins of the finest level. */
  readonly inputPins: number;
  /** What a typical net of the input weighs. */
  readonly netWeight: number;
  readonly random: Random;
  readonly deadline: Deadline;
}

/** One way to lower the objective. It lives for one cycle, and may keep what it learns from level to level. */
export interface Refiner {
  readonly name: RefinerName;
  /** Whether it sits out the next few levels after one on which it gained next to nothing. */
  readonly rests?: boolean;
  /** Whether it also runs after each of the later refiners, around their moves. */
  readonly followsUp?: boolean;
  /** If given, it runs again while it and its follow-ups gain this share of the objective. */
  readonly repeatsAbove?: number;
  /** Sets up for a level, and returns the function that refines. Every thread must call both. */
  prepare(refinement: Refinement): (isFollowUp: boolean) => void;
}
