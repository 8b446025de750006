/** The steps that improve a complete partition. They are the mutations of a long search too. */
import type { Level } from "../hypergraph/level.ts";
import type { Candidate, Context } from "../multilevel/context.ts";
import { combine, combineWithFresh } from "../multilevel/cycle.ts";
import { refineCopy } from "../multilevel/level_refiner.ts";
import { GROUP_PRESET } from "../multilevel/presets.ts";
import { allowsGroups, MOST_GROUP_PINS, repartitionGroup } from "../multilevel/repartitioning.ts";
import { siblingCount } from "../objective/target.ts";
import { compareQuality } from "../partition/quality.ts";
import { Annealing } from "../refinement/annealing.ts";
import { type BlockGroup, refineGroups } from "../refinement/block_groups.ts";
import type { Refiner, RefinerName } from "../refinement/refiner.ts";
import type { Estimate } from "./step_chooser.ts";
import { partitionBy, WayChooser } from "./ways.ts";

export interface Step extends Estimate {
  readonly name: RefinerName;
  /** Returns another partition in kept memory, which may be worse. */
  apply(current: Candidate, tries: number): Candidate;
}

/** Most steps take about this share of a cycle's work. */
const STEP_WORK = 0.55;
/** Each try meets better groups than the one before, so more of their own levels are partitioned afresh. */
const REPARTITIONED_PINS_PER_TRY = 20_000;
/** Annealing pays in small blocks. Each try cools twice as slowly as the one before, up to a bound. */
const ANNEALING = { mostPinsPerBlock: 10_000, groupSize: 16, visitsPerPin: 200, mostDoublings: 4 };

/** The steps that apply to this problem. Their usual gains and their work were measured on circuits, matrices and formulas. */
export function stepsFor(input: Level, context: Context): Step[] {
  const { limits: { k }, objective } = context;
  const pinsPerBlock = input.pinCount / k;
  const steps = [vCycle(input, context)];
  if (input.pinCount <= 2 * MOST_GROUP_PINS) steps.push(freshCycle(input, context));
  for (
    const size of new Set([16, 8, 4].map((size) => Math.min(size, Math.ceil(k / 2), siblingCount(objective.target))))
  ) {
    if (allowsGroups(size, input, context)) steps.push(repartitioning(size, input, context));
  }
  if (k > 2 && pinsPerBlock <= ANNEALING.mostPinsPerBlock && siblingCount(objective.target) > 1) {
    steps.push(annealing(input, context));
  }
  return steps;
}

function vCycle(input: Level, context: Context): Step {
  return {
    name: "cycles",
    usualGain: 0.004,
    work: () => STEP_WORK,
    apply: (current) => combine(input, context, [current]),
  };
}

/** The fewer blocks there are, the more depends on the luck of the first bisection. */
function freshCycle(input: Level, context: Context): Step {
  const ways = new WayChooser(context.random);
  const apply = (current: Candidate) => {
    // It gets no flows, since the V-cycle makes up for them.
    const way = ways.next(), fresh = partitionBy(way, input, { ...context, flowTools: undefined });
    ways.note(way, fresh);
    return combine(input, context, [current, fresh].sort(compareQuality));
  };
  return { name: "cycles", usualGain: 0.01 + 0.04 / context.limits.k, work: () => 1, apply };
}

function repartitioning(size: number, input: Level, context: Context): Step {
  const flowTools = context.preset.flowsInSteps ? context.flowTools : undefined;
  const apply = (current: Candidate, tries: number) => {
    const preset = { ...GROUP_PRESET, repartitionedPins: tries * REPARTITIONED_PINS_PER_TRY };
    const improve = (group: BlockGroup) => repartitionGroup(group, { ...context, preset, flowTools }, combineWithFresh);
    return refineInGroups("repartitioning", size, improve, input, context, current);
  };
  return { name: "repartitioning", usualGain: 0.009 + 0.001 * Math.min(size, 8), work: () => STEP_WORK, apply };
}

function annealing(input: Level, context: Context): Step {
  const { objective, constraints, netWeight, deadline } = context;
  const slowness = (tries: number) => 1 << Math.min(tries, ANNEALING.mostDoublings);
  const apply = (current: Candidate, tries: number) => {
    const visits = ANNEALING.visitsPerPin * slowness(tries);
    const improve = (group: BlockGroup) =>
      new Annealing(group, objective.withoutDistances, constraints).run(
        visits,
        objective.edgeCost * netWeight,
        deadline,
      );
    return refineInGroups("annealing", ANNEALING.groupSize, improve, input, context, current);
  };
  return { name: "annealing", usualGain: 0.007, work: (tries) => STEP_WORK * slowness(tries), apply };
}

function refineInGroups(
  name: RefinerName,
  size: number,
  improve: (group: BlockGroup) => boolean,
  input: Level,
  context: Context,
  { blocks }: Candidate,
): Candidate {
  const refiner: Refiner = { name, prepare: (refinement) => () => refineGroups(refinement, size, improve) };
  context.recorder.levels = [];
  return refineCopy(input, context, refiner, blocks);
}

/** Takes a step, and books its gain on the last level of the cycle that `current` came from. */
export function take(step: Step, tries: number, current: Candidate, { recorder }: Context): Candidate {
  const found = step.apply(current, tries);
  return { ...found, levels: recorder.amended(current.levels, step.name, found.cost) };
}
