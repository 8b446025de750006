/** Decides which multilevel cycles to run: independent runs, V-cycles and recombination. */
import type { Level } from "../hypergraph/level.ts";
import { hash } from "../parallel/random.ts";
import { withSlack } from "../partition/limits.ts";
import { improveMultilevel, partitionMultilevel, retryWithWholeNets, sharedTotals } from "./cycle.ts";
import { searchExhaustively } from "./exhaustive.ts";
import { type Candidate, candidateOf, compareCandidates, isFeasible, Population } from "./population.ts";
import { mendByTrading, packHeaviest } from "./repair.ts";
import { type Restart, Restarts } from "./restarts.ts";
import { hasTimeForCycle, type Run } from "./run.ts";

export interface Plan {
  /** Independent runs, or undefined to leave their number to the time limit. */
  readonly runs: number | undefined;
  /** Partitions to start from. */
  readonly initial: readonly Int32Array[];
}

/** Given partitions get V-cycles until this many in a row gain under `MIN_CYCLE_GAIN`. */
const FRUITLESS_CYCLES = 3;
const MIN_CYCLE_GAIN = 0.002;
/** With a time limit: the share of it that goes to independent runs before any are recombined, and how many are kept. */
const EXPLORING_SHARE = 0.4;
const POPULATION = 10;
/** After that, one cycle in this many is still an independent run. */
const FRESH_RUN_PERIOD = 3;
/** On inputs this small, runs cost next to nothing and one alone often misses the optimum. */
const TINY_INPUT = { vertices: 64, runs: 8 };
/** A run that lost this share of its objective to meeting the constraints gets its V-cycles at any size. */
const COSTLY_REPAIRS = 0.02;

/** `onNewBest` sees each partition that may be the best so far. */
export function search(input: Level, run: Run, plan: Plan, onNewBest: (best: Candidate) => void): void {
  const untilDeadline = plan.runs === undefined && run.secondsLeft() < Infinity;
  const capacity = Math.max(1, plan.initial.length) + (untilDeadline ? POPULATION : 0);
  const population = new Population(run.team, input.vertexCount, capacity, onNewBest);
  const start = run.secondsLeft();
  const isFinished = () => population.members.length > 0 && (isPerfect(population.best) || !hasTimeForCycle(run));

  for (const blocks of plan.initial) {
    const given = population.offer(() => candidateOf(input, run, blocks))!;
    // Its rank rests on rounded weights. In the user's own it may be the best.
    if (given !== population.best) onNewBest(given);
  }
  if (plan.initial.length > 0) improveGiven(input, run, population);
  const runs = plan.runs ?? +(plan.initial.length === 0);
  const runUpTo = (count: number) => {
    for (let done = 0; done < count && !isFinished(); done++) population.offer(() => runOnce(input, run, onNewBest));
  };
  runUpTo(runs);
  if (!isPerfect(population.best) && !searchExhaustively(input, run, population)) {
    if (input.vertexCount <= TINY_INPUT.vertices) runUpTo(runs * (TINY_INPUT.runs - 1));
  }
  if (population.best.violation > 0) packHeaviest(input, run, population);

  const restarts = new Restarts(run.random);
  for (let cycle = 0, longest = start - run.secondsLeft(); untilDeadline && !isFinished(); cycle++) {
    const left = run.secondsLeft();
    // A run that is cut short is worthless, while a V-cycle keeps what it has gained.
    const exploring = cycle % FRESH_RUN_PERIOD === 0 || left > (1 - EXPLORING_SHARE) * start;
    if (run.team.serially(() => +(exploring && left > 2 * longest))) {
      population.offer(() => restarts.next((restart) => runAs(restart, input, run)));
    } else recombine(input, run, population);
    longest = Math.max(left - run.secondsLeft(), longest / 2);
  }
}

function runAs({ changes, slack }: Restart, input: Level, strict: Run): Candidate {
  const run = { ...strict, preset: { ...strict.preset, ...changes } };
  if (!slack) return runOnce(input, run);
  const loose = runOnce(input, { ...run, limits: withSlack(run.limits, sharedTotals(input, run), slack) });
  return combine(input, strict, [loose]);
}

function isPerfect(candidate: Candidate): boolean {
  return isFeasible(candidate) && candidate.objective === 0;
}

/** `onCycle` sees the partition before each V-cycle, so that an interrupt does not lose it. */
function runOnce(input: Level, run: Run, onCycle?: (found: Candidate) => void): Candidate {
  const { team, preset } = run;
  const blocks = team.kept.int32(input.vertexCount);
  // Only the blocks outlive a cycle, so that a V-cycle reuses the memory of the hierarchy before it.
  const runCycle = (cycle: () => Candidate, rival?: Candidate) =>
    team.keeping(() => {
      const found = cycle();
      return rival && compareCandidates(rival, found) < 0
        ? rival
        : { ...found, blocks: team.copied(blocks, found.blocks) };
    });
  let result = runCycle(() => mendByTrading(input, run, partitionMultilevel(input, run)));
  result = runCycle(() => retryWithWholeNets(input, result, run));
  const repairs = -result.levels.reduce((total, { gains }) => total + gains.rebalancing, 0) / run.recorder.unit;
  const vCycles = input.pinCount >= preset.vCyclePins || repairs > COSTLY_REPAIRS * result.objective
    ? preset.vCycles
    : 0;
  for (let cycle = 0; cycle < vCycles && !isPerfect(result) && hasTimeForCycle(run); cycle++) {
    onCycle?.(result);
    result = runCycle(() => combine(input, run, [result]), result);
  }
  return result;
}

/** Contracts only where all parents agree, and refines the first. */
function combine(input: Level, run: Run, parents: readonly Pick<Candidate, "blocks">[]): Candidate {
  const { team } = run;
  const k = run.limits.k;
  const [first, ...others] = parents.map(({ blocks }) => blocks);
  const groups = team.kept.int32(input.vertexCount);
  team.forEach(input.vertexCount, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      let mixed = 0;
      for (const blocks of others) mixed = hash(mixed, blocks[vertex]) >> 1;
      // The first parent's block is kept exactly. A clash of the others' hashes only allows one more contraction.
      groups[vertex] = mixed - mixed % k + first[vertex];
    }
  });
  return improveMultilevel(input, first, groups, run);
}

/** The child of two members replaces the better one, whose blocks it starts from. */
function recombine(input: Level, run: Run, population: Population): void {
  const { members } = population;
  const pick = () => Math.min(run.random.below(members.length), run.random.below(members.length));
  const parents = [pick(), run.random.below(members.length)].sort((a, b) => a - b).map((index) => members[index]);
  population.offer(() => combine(input, run, parents), parents[0]);
}

function improveGiven(input: Level, run: Run, population: Population): void {
  for (let fruitless = 0, cycle = 0; fruitless < FRUITLESS_CYCLES && !isPerfect(population.best); cycle++) {
    const before = population.best;
    if (!hasTimeForCycle(run) && (cycle > 0 || isFeasible(before))) break;
    // Once plain V-cycles stall, a fresh run shows where else cuts could lie. The blocks still start from the given ones.
    const parents = () => cycle === 0 ? population.members : fruitless > 0 ? [before, runOnce(input, run)] : [before];
    population.offer(() => mendByTrading(input, run, combine(input, run, parents())), before);
    const hasPaid =
      compareCandidates(population.best, { ...before, objective: (1 - MIN_CYCLE_GAIN) * before.objective }) < 0;
    fruitless = hasPaid ? 0 : fruitless + 1;
  }
}
