/** What the search asks of a constraint other than limits on weights and fixed vertices, which every step knows. */
import type { Level } from "../hypergraph/level.ts";
import type { Deadline } from "../parallel/deadline.ts";
import type { Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import type { Loads } from "./loads.ts";

/** The blocks of a level's vertices. */
export interface Assignment {
  readonly team: Team;
  readonly level: Level;
  readonly k: number;
  readonly blocks: Int32Array;
}

/** A partition, as far as constraints see it. */
export interface PartitionView extends Assignment {
  readonly loads: Loads;
  /** It also knows of moves that are planned but not yet made. */
  blockOfVertex(vertex: number): number;
}

export interface MovableView extends PartitionView {
  /** One thread at a time may call it. */
  move(vertex: number, to: number): number;
}

/** One thread's means of checking moves on one partition. One thread at a time may use its own. */
export interface Guard {
  /** Whether the moves `first .. end` of these vertices out of these blocks do no harm. The view shows them already. */
  allows(vertices: Int32Array, from: Int32Array, first: number, end: number): boolean;
}

/**
 * A running count of how far a partition is beyond a constraint, in units of net weight. Moves may not raise it, and the
 * balancer lowers it. The threads' meters of one partition share their state, so one thread at a time may use its own.
 */
export interface Meter {
  /** Hears of each move that is planned, made or taken back. */
  follow(vertex: number, to: number): void;
  /** It is 0 exactly if the constraint is met. */
  excess(): number;
  exceeds(block: number): boolean;
}

/** A constraint has a guard or a meter. Every thread must call its methods. */
export interface Constraint {
  /** Whether coarsening may merge only vertices that share a net. */
  readonly needsAdjacentClusters?: boolean;
  /** Whether a packing by weight alone would break it beyond repair. */
  readonly forbidsPacking?: boolean;
  /** Whether it applies unchanged to a part of the input, whose blocks are numbered anew. */
  readonly appliesToParts?: boolean;
  /** Whether it asks more of some blocks than of others, so that they cannot trade their numbers. */
  readonly tellsBlocksApart?: boolean;
  guard?(partition: PartitionView): Guard;
  meter?(assignment: Assignment): Meter;
  /**
   * It is 0 exactly if the constraint is met. A constraint that ranks with balance gives about how much vertex weight
   * would have to move. One that ranks behind it stays below 1, the least by which a block can miss a limit.
   */
  violation(assignment: Assignment): number;
  /** Meets the constraint if it can, at any cost in balance. */
  repair?(partition: MovableView): void;
  /** What the balancer tries last, at any cost in the objective. */
  lastResort?(partition: MovableView, random: Random, deadline: Deadline): void;
}

/** The constraints that bisections and groups of blocks can heed. The whole partition is held to the others. */
export function constraintsOfParts(constraints: readonly Constraint[]): Constraint[] {
  return constraints.filter(({ appliesToParts }) => appliesToParts);
}
