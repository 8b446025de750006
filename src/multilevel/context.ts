import type { Constraint } from "../constraints/constraint.ts";
import type { Limits } from "../constraints/limits.ts";
import type { Level } from "../hypergraph/level.ts";
import type { Objective } from "../objective/objective.ts";
import type { Deadline } from "../parallel/deadline.ts";
import type { Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { Partition } from "../partition/partition.ts";
import type { Quality } from "../partition/quality.ts";
import type { FlowTools } from "../refinement/flow/pair_search.ts";
import type { Preset } from "./presets.ts";
import { Recorder } from "./recorder.ts";
import type { LevelRecord } from "./records.ts";

/** What one thread needs throughout a search. */
export interface Context {
  readonly team: Team;
  readonly limits: Limits;
  /** Whether the limits only guide a later step, so that they are not worth meeting at any cost. */
  readonly isProvisional?: boolean;
  readonly constraints: readonly Constraint[];
  readonly objective: Objective;
  /** What a typical net of the input weighs. */
  readonly netWeight: number;
  readonly preset: Preset;
  /** All threads draw the same numbers from it, in the same order. */
  readonly random: Random;
  readonly deadline: Deadline;
  /** Absent if the search has no flows. */
  readonly flowTools: FlowTools | undefined;
  readonly recorder: Recorder;
}

/** The context of a task that one thread does while the others do theirs. Its phases are not recorded. */
export function contextForTask(context: Context, random: Random): Context {
  const { team: { alone }, deadline, flowTools } = context;
  const own = { team: alone, random, deadline: deadline.alone, recorder: new Recorder(alone) };
  return { ...context, ...own, flowTools: flowTools && { ...flowTools, spareThreads: 0 } };
}

/** A partition of the input, in kept memory. */
export interface Candidate extends Quality {
  readonly blocks: Int32Array;
  readonly levels: LevelRecord[];
}

/** Takes over `blocks`. The rest lies in scratch memory. */
export function partitionOf(level: Level, blocks: Int32Array, context: Context): Partition {
  return new Partition(context.team, level, blocks, context.limits, context.objective, context.constraints);
}

/** Scores a partition that no cycle found. */
export function candidateOf(level: Level, context: Context, blocks: Int32Array): Candidate {
  return context.team.scope(() => ({ ...partitionOf(level, blocks, context).quality(), blocks, levels: [] }));
}
