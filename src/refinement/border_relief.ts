/** Lowers the excess on the constraints' meters, at a price in the objective. */
import { type Cooling, PenaltyAnnealing } from "../balance/penalty_annealing.ts";
import { collect } from "../parallel/arrays.ts";
import type { Partition } from "../partition/partition.ts";
import { LocalSearch, type Patience } from "./fm/local_search.ts";
import { removeLinks } from "./link_removal.ts";
import type { Refinement } from "./refiner.ts";
import type { RevertibleRound } from "./revertible_round.ts";

/** Annealing gets this many stages on a level. Its prices rise from each to the next. */
const STAGES = 2;
const COOLING: Cooling = { sweeps: 12, temperature: 0.3, overloadPrice: 1 };
/** A piece grows for about this many moves, far past where FM would give up, unless its vertices have many nets. */
const PATIENCE: Patience = { steps: 24, work: 1500 };
/** Links are removed in up to so many passes, with the balance restored after each. */
const LINK_PASSES = 8;
/** So many pieces are tried on a level. */
const MOST_PIECES = 256;
/** What a unit of excess is worth, in cut edges. */
const PRICE = 1;

/** Every thread must call it. */
export function relieveBorders({ partition, round, penalty, random, deadline }: Refinement): void {
  const { team, guards, blocks } = partition;
  if (round.excess() === 0) return;
  const annealing = new PenaltyAnnealing(partition, COOLING, random.next(), round);
  for (let stage = 0; stage < STAGES && round.excess() > 0; stage++) round.attempt(() => annealing.runStage(deadline));
  for (let pass = 0, before = Infinity; pass < LINK_PASSES && round.excess() > 0 && round.excess() < before; pass++) {
    before = round.excess();
    round.attempt(() => removeLinks(partition, round));
  }
  if (round.excess() === 0) return;
  penalty.mostOverload = -1;
  round.attempt(() => {
    const boundary = partition.boundary();
    const seeds = collect(team, boundary.length, (found, from, to) => {
      let next = from;
      for (let i = from; i < to; i++) if (guards.exceeds(blocks[boundary[i]])) found[next++] = boundary[i];
      return next;
    });
    const search = new LocalSearch(partition, penalty), step = Math.ceil(seeds.length / MOST_PIECES);
    team.serially(() => {
      for (let i = 0; i < seeds.length; i += step) {
        if (guards.exceeds(blocks[seeds[i]])) movePiece(search, seeds[i], partition, round);
      }
    });
  });
}

/** A dense piece leaves a block only by a long run of losing moves. FM finds the run, and the meters say where it ends. */
function movePiece(search: LocalSearch, seed: number, partition: Partition, round: RevertibleRound): void {
  const { affinities, guards, blocks, loads, objective } = partition;
  const { movedVertices, movedTo, gains } = search;
  const targetCount = affinities.load(seed);
  if (targetCount === 0) return;
  // All other blocks seem full to the search, so that the piece stays together.
  const row = affinities.targets[seed % targetCount] * loads.weightCount;
  search.delta.loads.copyFrom(loads);
  search.delta.loads.weights.fill(2 ** 53).set(loads.weights.subarray(row, row + loads.weightCount), row);
  search.addSeed(seed);
  search.run(PATIENCE);
  const worthOf = (gain: number) => gain - PRICE * objective.unit * objective.edgeCost * guards.excess();
  let [bestWorth, count] = [worthOf(0), 0];
  for (let i = 0, gain = 0; i < search.moveCount; i++) {
    guards.follow(movedVertices[i], movedTo[i]);
    const worth = worthOf(gain += gains[i]);
    if (worth > bestWorth) [bestWorth, count] = [worth, i + 1];
  }
  for (const vertex of movedVertices.subarray(0, search.moveCount)) guards.follow(vertex, blocks[vertex]);
  round.moveIfAllowed(movedVertices.subarray(0, count), movedTo);
}
