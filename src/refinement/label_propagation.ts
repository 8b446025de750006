import { BATCHES } from "../parallel/batches.ts";
import type { Partition } from "../partition/partition.ts";
import { NEGLIGIBLE_GAIN } from "../partition/quality.ts";
import { MoveBatch } from "./move_batch.ts";
import { MOST_OVERLOAD, type OverloadPenalty } from "./overload_penalty.ts";
import type { RevertibleRound } from "./revertible_round.ts";

/** FM finds what further rounds would. */
const ROUNDS = 2;

/**
 * Moves boundary vertices to their best block, even if that overloads it, and rebalances after each round. Later
 * rounds look only around the moves.
 */
export function propagateLabels(round: RevertibleRound, penalty: OverloadPenalty): void {
  const { partition } = round;
  const { team } = partition;
  penalty.factor = 0;
  penalty.mostOverload = MOST_OVERLOAD;
  for (let done = 0; done < ROUNDS; done++) {
    const gain = round.attempt(() => {
      const vertices = done === 0 ? partition.boundary() : partition.takeChanged();
      for (let first = 0; first < Math.min(BATCHES, vertices.length); first++) {
        team.scope(() => runBatch(round, penalty, vertices, first));
      }
    });
    if (gain <= NEGLIGIBLE_GAIN * partition.cost()) break;
  }
}

/** A batch takes every `BATCHES`-th vertex, so that neighbours seldom share one. */
function runBatch(round: RevertibleRound, penalty: OverloadPenalty, vertices: Int32Array, first: number): void {
  const { partition } = round;
  const count = Math.ceil((vertices.length - first) / BATCHES);
  const chunk = partition.team.chunkSize(count, 32);
  const taskCount = Math.ceil(count / chunk);
  const batch = new MoveBatch(round, penalty, taskCount, taskCount * chunk);
  partition.team.forEachTask(taskCount, (task) => {
    batch.open(task, chunk);
    const end = Math.min(vertices.length, first + (task + 1) * chunk * BATCHES);
    for (let i = first + task * chunk * BATCHES; i < end; i += BATCHES) {
      propose(partition, penalty, batch, task, vertices[i]);
    }
  });
  batch.commit();
}

/** Proposes the move with the highest positive gain, if there is one. */
function propose(partition: Partition, penalty: OverloadPenalty, batch: MoveBatch, task: number, vertex: number): void {
  const { affinities, loads, level } = partition;
  const { targets, values } = affinities;
  if (level.isFixed(vertex)) return;
  const count = affinities.load(vertex);
  let best = -1;
  let bestAffinity = affinities.own;
  for (let i = 0; i < count; i++) {
    if (values[i] <= bestAffinity) continue;
    if (!loads.fits(vertex, targets[i]) && penalty.charge(loads, vertex, targets[i]) > 0) continue;
    best = targets[i];
    bestAffinity = values[i];
  }
  if (best >= 0) batch.propose(task, vertex, best, bestAffinity - affinities.own, true);
}
