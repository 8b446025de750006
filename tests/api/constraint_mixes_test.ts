/** FLOWPART_PROPERTY_INPUTS sets the number of inputs of each test. */
import { Hypergraph, OptionError, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { brokenBy, drawProblem, isContradictory, objectiveFor, optimumOf, pick } from "../support/constraints.ts";
import { PRESET_NAMES } from "../support/engine.ts";
import { range, seededDraw } from "../support/instances.ts";
import { OBJECTIVE_NAMES } from "../support/oracles.ts";

const SEEDS = range(Number(Deno.env.get("FLOWPART_PROPERTY_INPUTS") ?? 60));

/** Partitions a drawn problem, and recounts the result. There is none if the limits were rightly refused. */
async function solveAndRecount(partitioner, draw, { instance, options, hidden }) {
  if (!options.target && !options.hierarchy) options.objective = pick(draw, OBJECTIVE_NAMES);
  const result = await partitioner.partition(Hypergraph.from(instance), {
    ...options,
    target: options.target && Hypergraph.from(options.target),
    preset: pick(draw, PRESET_NAMES),
    deterministic: draw(2) === 0,
    initial: draw(6) === 0 ? hidden.map((block) => draw(3) === 0 ? -1 : block) : undefined,
  }).catch((error) => {
    if (!(error instanceof OptionError && isContradictory(instance, options))) throw error;
  });
  if (!result) return;
  const broken = brokenBy(instance, options, result.blocks);
  assert.equal(result.balanced, broken.length === 0, `${result.cause}, but a recount breaks: ${broken}`);
  assert.ok(!broken.includes("fixed") && !broken.includes("groups"), `broke ${broken}`);
  const objective = result[options.objective ?? "steiner"];
  assert.equal(objective, objectiveFor(instance, options)(result.blocks));
  return result.balanced ? objective : Infinity;
}

async function failuresOf(check) {
  const failures = [];
  for (const seed of SEEDS) {
    await check(seededDraw(seed), seed).catch(({ message }) => failures.push(`${seed}: ${message}`));
  }
  return failures;
}

Deno.test("under any mix of constraints, a tiny input gets a feasible partition if a brute force finds one", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const failures = await failuresOf(async (draw) => {
    const k = 2 + draw(3);
    const problem = drawProblem(draw, 3 + draw([7, 4, 3][k - 2]), k);
    const found = await solveAndRecount(partitioner, draw, problem);
    if (found === undefined) return;
    const optimum = optimumOf(problem.instance, problem.options);
    assert.equal(found < Infinity, optimum < Infinity, "feasibility");
    // A group counts as one piece during the search, so the two together are not solved exactly.
    if (!(problem.options.groups && problem.options.connected)) assert.equal(found, optimum);
  });
  assert.deepEqual(failures, []);
});

Deno.test("under any mix of constraints, results match a recount, and are feasible if a known partition is", async () => {
  await using several = new Partitioner({ workers: 3 });
  await using twin = new Partitioner({ threads: 1, backend: "ts" });
  let [known, missed] = [0, 0];
  const failures = await failuresOf(async (draw, seed) => {
    const problem = drawProblem(draw, 20 + draw(pick(draw, [30, 100, 500])), 2 + draw(7));
    const found = await solveAndRecount(seed % 4 === 0 ? several : twin, draw, problem);
    if (found === undefined || brokenBy(problem.instance, problem.options, problem.hidden).length > 0) return;
    known++;
    missed += +!(found < Infinity);
  });
  assert.deepEqual(failures, []);
  // Some of these are exact packings in five weights, with connected blocks on top.
  assert.ok(known > SEEDS.length / 3 && missed <= known / 20, `missed ${missed} of ${known}`);
});
