/** FLOWPART_PROPERTY_INPUTS sets the number of inputs, and FLOWPART_PROPERTY_SEED the first. */
import { evaluate, Hypergraph, OptionError, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { randomInstance, range, seededDraw } from "../support/instances.ts";
import {
  contentsOf,
  exactTotal,
  limitsOf,
  obeys,
  OBJECTIVE_NAMES,
  objectiveOf,
  packLongestFirst,
} from "../support/oracles.ts";

const INPUTS = Number(Deno.env.get("FLOWPART_PROPERTY_INPUTS") ?? 100);
const FIRST_SEED = Number(Deno.env.get("FLOWPART_PROPERTY_SEED") ?? 0);

const pick = (draw, choices) => choices[draw(choices.length)];

const WEIGHT_KINDS = [
  undefined,
  undefined,
  (draw) => 1 + draw(5),
  (draw) => 1 + draw(1000),
  (draw) => draw(3),
  (draw) => draw(8) === 0 ? 1 : 0,
  (draw) => draw(40) / 10,
  (draw) => (1 + draw(6)) / 3,
  (draw) => (1 + draw(1000)) * 1e-12,
  (draw) => (1 + draw(9)) * 2 ** 33 + draw(1000),
  (draw) => (1 + draw(9)) * 2 ** 60,
  (draw) => draw(10) === 0 ? 2 ** 56 : 1 + draw(9),
  (draw) => Math.floor(1000 / (1 + draw(1000))),
  (draw) => 2 ** draw(12),
  () => 0,
];

function drawInstance(draw) {
  const vertexCount = 2 + draw(pick(draw, [8, 30, 60, 60, 120, 120, 200, draw(4) === 0 ? 1500 : 80]));
  const netCount = draw(1 + pick(draw, [0.3, 1, 2, 3]) * vertexCount | 0);
  const shape = { largest: pick(draw, [2, 4, 12]), reach: pick(draw, [vertexCount, Math.min(vertexCount, 8)]) };
  const { nets } = randomInstance(draw, vertexCount, netCount, shape);
  if (draw(5) === 0) nets.push([], [draw(vertexCount)], [0, 1, 0], range(vertexCount), ...nets.slice(0, 3));
  const weights = (count) => {
    const kind = pick(draw, WEIGHT_KINDS);
    return kind && range(count).map(() => kind(draw));
  };
  return { vertexCount, nets, vertexWeights: weights(vertexCount), netWeights: weights(nets.length) };
}

/** Limits and fixed vertices mostly come from a hidden partition, so that they are tight and yet can be met. */
function drawConstraints(draw, instance) {
  const { vertexCount } = instance;
  const nearAll = Math.max(1, Math.min(vertexCount, 100) + 1 - draw(4));
  const k = pick(draw, [1, 2, 2, 2, 3, 3, 4, 5, 8, 13, 1 + draw(Math.min(vertexCount, 40)), nearAll]);
  const closed = draw(3) === 0 ? draw(k) : -1;
  const hidden = range(vertexCount).map((vertex) => vertex < k ? vertex : Math.min(draw(k), draw(2 * k)))
    .map((block) => block === closed ? (block + 1) % k : block);
  const loads = contentsOf(instance, hidden, k).map(exactTotal);
  const slack = pick(draw, [0, 0, 0.02, 0.2, 1, -0.05]);
  const constraints = pick(draw, [
    { k },
    { k, epsilon: 0 },
    { k, epsilon: pick(draw, [0.001, 0.01, 0.1, 0.8, 50]) },
    { k, ubFactor: pick(draw, [0, 0.5, 2, 10, 100]) },
    { k, maxWeights: loads.map((load) => load * (1 + slack)) },
    { k, maxWeights: loads.map((load) => load * (1 + slack) + pick(draw, [0, 0.5, 3])) },
  ]);
  if (draw(4) === 0) {
    const even = exactTotal(loads) / k;
    constraints.minWeights = loads.map((load) => (constraints.maxWeights ? load : even) * (1 - slack) * +(draw(4) > 0));
  }
  const fixedOneIn = pick(draw, [0, 0, 0, 0, 20, 20, 3, 1]);
  if (fixedOneIn > 0) constraints.fixed = hidden.map((block) => draw(fixedOneIn) === 0 ? block : -1);
  return { constraints, hidden };
}

function drawOptions(draw, { k }, hidden) {
  const starts = [hidden, hidden.map(() => draw(k)), hidden.map(() => 0)];
  const options = {
    objective: pick(draw, OBJECTIVE_NAMES),
    preset: pick(draw, ["instant", "fast", "quality", "highest"]),
    seed: draw(1000),
    deterministic: draw(2) === 0,
    noFlows: draw(10) === 0,
    runs: draw(15) === 0 ? 2 : undefined,
    timeLimit: draw(30) === 0 ? pick(draw, [0.001, 0.03]) : undefined,
    initial: draw(6) === 0 ? range(1 + draw(2)).map(() => pick(draw, starts)) : undefined,
  };
  return { ...options, deterministic: options.deterministic && !options.timeLimit };
}

function isRightlyRefused(instance, constraints) {
  const weight = instance.vertexWeights ? exactTotal(instance.vertexWeights) : instance.vertexCount;
  const { min, max } = limitsOf(instance, constraints);
  return constraints.k > instance.vertexCount || exactTotal(min) > weight || exactTotal(max) < weight ||
    min.some((least, block) => least > max[block]);
}

function assertClose(actual, expected, what) {
  assert.ok(Math.abs(actual - expected) <= 1e-15 * expected, `${what} is ${actual}, and a recount gives ${expected}`);
}

function assertCauseIsTrue(instance, constraints, { cause, blocks }) {
  const { k, fixed = [] } = constraints;
  const { min, max } = limitsOf(instance, constraints);
  const [contents, fixedContents] = [blocks, fixed].map((assignment) => contentsOf(instance, assignment, k));
  const unfilled = fixedContents.filter((weights, block) => weights.length === 0 && max[block] > 0).length;
  const weights = contents.flat().sort((first, second) => second - first);
  const isTooCoarse = (unit) => {
    const [least, most] = [min.map((limit) => Math.ceil(limit / unit)), max.map((limit) => Math.floor(limit / unit))];
    const units = exactTotal(weights) / unit;
    return weights.every((weight) => weight % unit === 0) && (exactTotal(most) < units || exactTotal(least) > units);
  };
  const isCrowded = (count) => exactTotal(weights.slice((count - 1) * (k - 1), (count - 1) * k + 1)) > Math.max(...max);
  const claims = [
    [/^all weights are (whole) numbers/, () => isTooCoarse(1)],
    [/^all weights are multiples of (\d+)/, isTooCoarse],
    [/^(\d+) of the \d+ heaviest vertices must share/, isCrowded],
    [/^vertex (\d+) .* fits no block/, (vertex) => instance.vertexWeights[vertex - 1] > Math.max(...max)],
    [/^the vertices fixed to block (\d+)/, (block) => exactTotal(fixedContents[block]) > max[block]],
    [/^only (\d+) vertices are free/, (free) => free === fixed.filter((block) => block < 0).length && free < unfilled],
    [/^block (\d+) .* over its limit/, (block) => exactTotal(contents[block]) > max[block]],
    [/^block (\d+) .* under its minimum/, (block) => exactTotal(contents[block]) < min[block]],
    [/^block (\d+) is empty/, (block) => contents[block].length === 0 && max[block] > 0],
  ];
  assert.ok(claims.some(([words, holds]) => words.test(cause) && holds(+cause.match(words)[1])), `untrue: ${cause}`);
}

async function check(partitioner, seed) {
  const draw = seededDraw(seed);
  const instance = drawInstance(draw);
  const { constraints, hidden } = drawConstraints(draw, instance);
  const options = { ...constraints, ...drawOptions(draw, constraints, hidden) };
  const hypergraph = Hypergraph.from(instance);
  const result = await partitioner.partition(hypergraph, options).catch((error) => {
    if (!(error instanceof OptionError && isRightlyRefused(instance, constraints))) throw error;
  });
  if (!result) return "refused";

  const { blocks } = result;
  assert.ok(blocks.length === instance.vertexCount && blocks.every((block) => block >= 0 && block < options.k));
  assert.ok(blocks.every((block, vertex) => [block, -1, undefined].includes(options.fixed?.[vertex])), "moved");
  for (const name of OBJECTIVE_NAMES) assertClose(result[name], objectiveOf(instance, blocks, name, exactTotal), name);
  contentsOf(instance, blocks, options.k).forEach((weights, block) =>
    assertClose(result.blockWeights[block], exactTotal(weights), `the weight of block ${block}`)
  );
  const score = evaluate(hypergraph, blocks, constraints);
  assert.deepEqual({ ...result, ...score }, result);

  // The oracle rounds its limits otherwise than the product, so only whole weights can be held to an exact tie.
  const isWhole = (instance.vertexWeights ?? []).every((weight) => Number.isInteger(weight) && weight < 2 ** 40);
  const isFeasible = (witness) => obeys(instance, witness, constraints, isWhole ? 0 : -1e-15);
  for (const start of options.initial?.filter(isFeasible) ?? []) {
    const before = objectiveOf(instance, start, options.objective, exactTotal);
    assert.ok(result.balanced && result[options.objective] <= before * (1 + 1e-15), "worse than its start");
  }
  if (result.balanced) {
    assert.ok(obeys(instance, blocks, constraints) && result.cause === undefined, "wrongly called balanced");
    return "balanced";
  }
  assertCauseIsTrue(instance, constraints, result);
  for (const byRoom of [false, true]) {
    assert.ok(!isFeasible(packLongestFirst(instance, constraints, byRoom)), `longest first fits, but ${result.cause}`);
  }
  return "imbalanced";
}

Deno.test("on random inputs and options, a result obeys its constraints and a recount, or gives a true reason", async () => {
  await using first = new Partitioner({ threads: 2 });
  first.warmUp();
  await using second = new Partitioner({ threads: 1, backend: "ts" });
  const outcomes = { balanced: 0, imbalanced: 0, refused: 0 };
  const failures = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + INPUTS; seed++) {
    await check(seed % 2 === 0 ? first : second, seed).then(
      (outcome) => outcomes[outcome]++,
      (error) => failures.push(`seed ${seed}: ${error.message.slice(0, 300)}`),
    );
  }
  assert.ok(failures.length === 0, `${failures.length} failures:\n${failures.slice(0, 40).join("\n")}`);
  assert.ok(
    outcomes.balanced >= Math.floor(INPUTS / 2),
    `the inputs are too hard to tell much: ${Deno.inspect(outcomes)}`,
  );
});
