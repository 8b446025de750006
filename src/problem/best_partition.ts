import type { Job, Solution } from "./job.ts";
import type { Score } from "./types.ts";

/**
 * The best partition of a job, over all its searches. They compare rounded weights, so the user's own have the last
 * word here. Only the leader's has a solution.
 */
export class BestPartition {
  solution: Solution | undefined;
  /** The search's measure of how far the solution is from feasible. */
  private violation = Infinity;

  constructor(private readonly job: Job) {}

  /** Keeps a copy unless it is worse than the best so far, and returns that copy. */
  offer(found: Solution, violation: number): Solution | undefined {
    const { job, solution: best } = this;
    const faults = found.balanced ? 0 : violation - this.violation;
    if (best && (+best.balanced - +found.balanced || faults || totalCost(job, found) - totalCost(job, best)) > 0) {
      return;
    }
    this.violation = violation;
    return this.solution = { ...found, blocks: found.blocks.slice() };
  }
}

/** The objective, with what the moves cost. */
export function totalCost({ objective, moveCost }: Job, found: Score): number {
  return found[objective]! + moveCost * (found.movedWeight ?? 0);
}
