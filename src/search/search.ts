/** The one search. It decides what is tried in which order, and publishes each partition that may be the best. */
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, candidateOf, type Context } from "../multilevel/context.ts";
import { isFeasible, isPerfect } from "../partition/quality.ts";
import { Evolution, POPULATION } from "./evolution.ts";
import { searchExhaustively } from "./exhaustive.ts";
import { improveGiven, numberedLike } from "./given.ts";
import { Population } from "./population.ts";
import { runOnce } from "./run.ts";

/** A problem in the search's own terms. */
export interface SearchTask {
  readonly input: Level;
  readonly context: Context;
  /** Independent runs, or undefined to leave their number to the time limit. */
  readonly runs: number | undefined;
  /** Partitions to start from. */
  readonly initial: readonly Int32Array[];
  /** Sees each partition that may be the best so far. */
  publish(found: Candidate): void;
}

/** On inputs this small, runs cost next to nothing and one alone often misses the optimum. */
const TINY_INPUT = { vertices: 64, runs: 8 };
/** While no partition is feasible, runs are repeated up to this often, for about this many pins in all. */
const RETRIES = { most: 4, pins: 40_000 };

export function search({ input, context, runs: wantedRuns, initial, publish }: SearchTask): void {
  const { team, deadline, recorder } = context;
  const evolves = wantedRuns === undefined && deadline.isSet;
  const capacity = Math.max(1, initial.length) + (evolves ? POPULATION - 1 : 0);
  const population = new Population(team, input.vertexCount, capacity, publish);
  const isFinished = () => population.members.length > 0 && (isPerfect(population.best) || !deadline.allowsCycle());
  const run = () =>
    population.offer(() => {
      if (initial.length === 0) return runOnce(input, context, publish);
      return numberedLike({ blocks: initial[0] }, runOnce(input, context), input, context);
    });
  const offerAsItIs = (blocks: Int32Array) =>
    population.offer(() => {
      const scored = candidateOf(input, context, blocks);
      return { ...scored, levels: recorder.unrefined(input, scored.cost) };
    })!;

  // A solver on one rank asks for one block, and there is nothing to search.
  if (context.limits.k === 1) return void offerAsItIs(team.filled(team.kept.int32(input.vertexCount), 0));
  for (const blocks of initial) {
    const given = offerAsItIs(blocks);
    // Its rank rests on rounded weights. In the user's own it may be the best.
    if (given !== population.best) publish(given);
  }
  if (initial.length > 0) improveGiven(input, context, population);
  const runs = wantedRuns ?? +(initial.length === 0);
  for (let done = 0; done < runs && !isFinished(); done++) run();
  recorder.cutShort ||= deadline.hasPassed() || deadline.hasStruck;
  if (isPerfect(population.best) || searchExhaustively(input, context, population)) return;

  const extraRuns = input.vertexCount <= TINY_INPUT.vertices ? runs * (TINY_INPUT.runs - 1) : 0;
  const retries = Math.min(RETRIES.most, Math.floor(RETRIES.pins / input.pinCount));
  for (let done = 0; done < (isFeasible(population.best) ? extraRuns : retries) && !isFinished(); done++) run();
  // Once the cheap gains are made, flows pay in groups of blocks too.
  if (evolves) {
    new Evolution(input, { ...context, preset: { ...context.preset, flowsInSteps: true } }, population).run();
  }
}
