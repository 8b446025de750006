/** The one balancer. Each step is tried only if those before it leave a violation, and none breaks a constraint. */
import type { Deadline } from "../parallel/deadline.ts";
import { Random } from "../parallel/random.ts";
import type { Partition } from "../partition/partition.ts";
import { shiftAlongPaths } from "./block_paths.ts";
import { heaviestFirst, HURRIED_EFFORT, pack } from "./packing.ts";
import { PenaltyAnnealing } from "./penalty_annealing.ts";
import { rebalance } from "./single_moves.ts";
import { type Placement, Swaps, usualProbes } from "./swaps.ts";

/** Each new attempt places this many times as many of the heaviest vertices as a packing has them. */
const PACKING_GROWTH = 4;

/** Annealing visits about `visits` boundary vertices in a stage, in up to `sweeps` sweeps. */
const ANNEALING = { stages: 8, visits: 1 << 17, sweeps: 100, temperature: 0.7, overloadPrice: 64 };

/** Meets the constraints, and then the limits by moves along paths of blocks and by single moves. */
export function balance(partition: Partition, deadline: Deadline): void {
  for (const constraint of partition.constraints) constraint.repair?.(partition);
  shiftAlongPaths(partition, deadline);
  rebalance(partition);
}

/** Goes on to annealing, swaps and the last resorts. These cost much more time and cut, so they are for the input alone. */
export function balanceAtAnyCost(partition: Partition, random: Random, deadline: Deadline): void {
  const { constraints } = partition;
  const own = new Random(random.next());
  balance(partition, deadline);
  // With one weight, swaps find the vertices that fit exactly. With several they would trade far too many.
  if (partition.level.weightCount === 1) swap(partition, own, deadline);
  anneal(partition, random.next(), deadline);
  swap(partition, own, deadline);
  if (partition.violation() > 0 && !constraints.some(({ forbidsPacking }) => forbidsPacking)) {
    packHeaviest(partition, own, deadline);
  }
  for (const { lastResort } of constraints) {
    if (lastResort && partition.quality().violation > 0) lastResort(partition, own, deadline);
  }
}

function anneal(partition: Partition, seed: number, deadline: Deadline): void {
  let violation = partition.violation();
  if (violation === 0) return;
  partition.team.scope(() => {
    const sweeps = Math.min(ANNEALING.sweeps, Math.ceil(ANNEALING.visits / (partition.boundary().length + 1)));
    const annealing = new PenaltyAnnealing(partition, { ...ANNEALING, sweeps }, seed);
    for (let stage = 0, fruitless = 0; stage < ANNEALING.stages && violation > 0 && fruitless < 2; stage++) {
      annealing.runStage(deadline);
      const before = violation;
      violation = partition.violation();
      fruitless = violation < before ? 0 : fruitless + 1;
    }
  });
}

function swap(partition: Partition, random: Random, deadline: Deadline): void {
  if (partition.violation() === 0 || deadline.hasPassed()) return;
  const { team, level, blocks, affinities, loads } = partition;
  const placement: Placement = {
    blocks,
    loads,
    move: (vertex, to) => partition.move(vertex, to),
    allows: (vertex, to) => partition.guards.allowsMove(vertex, to),
    gain(vertex, to) {
      const count = affinities.load(vertex, to);
      return affinities.values[affinities.targets.subarray(0, count).indexOf(to)] - affinities.own;
    },
  };
  team.scope(() =>
    team.serially(() => {
      const free = heaviestFirst(level, team.local.int32(level.vertexCount));
      return new Swaps(placement, level.vertexWeights, free, random, usualProbes(free.length), deadline).run();
    })
  );
}

/** Puts ever more of the heaviest vertices where a feasible packing has them, until the others can be balanced. */
function packHeaviest(partition: Partition, random: Random, deadline: Deadline): void {
  const { team, level, blocks, loads, k } = partition;
  team.scope(() => {
    const [order, packed, start] = [0, 1, 2].map(() => team.scratch.int32(level.vertexCount));
    const free = order.subarray(0, team.serially(() => heaviestFirst(level, order).length));
    const effortLeft = () => deadline.secondsLeft() > 0 ? 1 : HURRIED_EFFORT;
    team.copied(start, blocks);
    if (!team.serially(() => +pack(team.local, level, loads, free, packed, blocks, effortLeft))) return;
    for (let count = k; partition.violation() > 0; count *= PACKING_GROWTH) {
      team.serially(() =>
        free.forEach((vertex, rank) => {
          const block = (rank < count ? packed : start)[vertex];
          if (block !== blocks[vertex]) partition.move(vertex, block);
        })
      );
      if (count >= free.length) break;
      balance(partition, deadline);
      swap(partition, random, deadline);
    }
  });
}
