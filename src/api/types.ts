/** The results of the library, and all its public types. */
import type { Backend } from "../flow/interface.ts";
import type { PresetName } from "../multilevel/presets.ts";
import type { LevelRecord, Phase, Progress } from "../multilevel/records.ts";
import type { FlowStatistics, Score } from "../problem/types.ts";

export type { LevelRecord, Phase, PresetName, Progress };
export type * from "../problem/options.ts";
export type * from "../problem/types.ts";

/** A partition, its figures, and how it was found. */
export interface PartitionResult extends Score {
  /** The 0-based block of each vertex. */
  blocks: Int32Array;
  /** The tier that solved, or would have solved, the flow problems. */
  backend: Backend;
  /** The number of threads that the call could use. */
  threads: number;
  /** The number of threads that it did use. A small call is quicker on fewer. */
  workers: number;
  /** The seed used. */
  seed: number;
  /** The number of multilevel cycles completed. */
  runs: number;
  /** Whether the search was stopped, or the time limit passed during its first run or the `runs` asked for. */
  cutShort: boolean;
  /** Wall-clock seconds: of the whole call, and of the steps in it that one thread did while the others waited. */
  seconds: Record<"partition" | "serial", number>;
  /** Wall-clock seconds per phase. */
  phases: Record<Phase, number>;
  /** Per phase, the seconds in which one thread worked while the others waited. */
  serialPhases: Record<Phase, number>;
  /** What flow-based refinement did. */
  flows: FlowStatistics;
  /** The levels of the cycle that found this partition, coarsest first. */
  levels: LevelRecord[];
}
