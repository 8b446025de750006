import { candidateOf } from "../../src/multilevel/context.ts";
import { partitionMultilevel } from "../../src/multilevel/cycle.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { runOnce } from "../../src/search/run.ts";
import { stepsFor } from "../../src/search/steps.ts";
import { StepChooser } from "../../src/search/step_chooser.ts";
import { assert } from "../support/assert.ts";
import { contextOf, levelWithEdgesOf, shared } from "../support/engine.ts";
import { grid, randomInstance, range, seededDraw } from "../support/instances.ts";
import { obeys, OBJECTIVE_NAMES, objectiveOf, total } from "../support/oracles.ts";

/** The objective before and after some tries of one step, which are recounted. */
function costsAround(name, instance, options, tries, given = undefined) {
  const [level, context] = [levelWithEdgesOf(instance, options.fixed), contextOf(instance, options)];
  const first = given ? candidateOf(level, context, shared(given)) : partitionMultilevel(level, context);
  const step = stepsFor(level, context).find((step) => step.name === name);
  const last = range(tries).reduce((current, tried) => step.apply(current, tried), first);
  assert.ok(obeys(instance, last.blocks, options));
  assert.equal(last.cost, objectiveOf(instance, last.blocks, options.objective));
  return [first.cost, last.cost];
}

Deno.test("partitioning groups of blocks afresh turns stripes into squares, under every objective", () => {
  const stripes = range(1024).map((vertex) => vertex >> 6);
  const fixed = stripes.map((block, vertex) => vertex % 500 === 0 ? block : -1);
  for (const objective of OBJECTIVE_NAMES) {
    const [before, after] = costsAround("repartitioning", grid(32, 32), { k: 16, objective, fixed }, 4, stripes);
    assert.ok(after < 0.55 * before, `${before} became ${after}`);
  }
});

Deno.test("annealing improves small blocks that FM is done with", () => {
  const instance = randomInstance(seededDraw(1), 1500, 2500, { reach: 400 });
  const gains = OBJECTIVE_NAMES.map((objective) => {
    const [before, after] = costsAround("annealing", instance, { k: 16, objective }, 3);
    return 1 - after / before;
  });
  assert.ok(Math.min(...gains) > 0.005 && total(gains) > 0.02 * gains.length, `${gains}`);
});

Deno.test("a run on a small input spends its allowance on steps, which lower the cost of its first cycle", () => {
  const instance = randomInstance(seededDraw(2), 1200, 1900, { reach: 300 });
  const [without, withSteps] = [undefined, PRESETS.quality.stepWork].map((stepWork) => {
    const context = contextOf(instance, { k: 12 });
    const { blocks } = runOnce(levelWithEdgesOf(instance), { ...context, preset: { ...PRESETS.fast, stepWork } });
    return objectiveOf(instance, blocks);
  });
  assert.ok(withSteps < 0.99 * without, `${without} became ${withSteps}`);
});

Deno.test("the step that gains most for its work gets most turns, and the others still get some", () => {
  const steps = [[0, 1], [0.01, 1], [0.01, 5]].map(([gain, work]) => ({
    gain,
    usualGain: 0.5,
    work: () => work,
    turns: 0,
  }));
  const chooser = new StepChooser(steps);
  for (const _ of range(200)) chooser.spend(Infinity, (step) => (step.turns++, step.gain));
  const [idle, cheap, dear] = steps.map(({ turns }) => turns);
  assert.ok(cheap > 5 * Math.max(idle, dear) && Math.min(idle, dear) > 0, `${[idle, cheap, dear]}`);
  assert.equal(chooser.spend(0.5, () => 1), 0);
});
