import { assert } from "../support/assert.ts";
import { assertConsistent, partitionOf, REFINERS, runSmoothing } from "../support/engine.ts";
import { range, seededDraw } from "../support/instances.ts";
import { obeys, OBJECTIVE_NAMES, objectiveOf } from "../support/oracles.ts";

/** Each topic has nets of 40 of its own vertices. In the blocks, a quarter of each topic's vertices have strayed. */
function strayedTopics(draw, k, size) {
  const netOf = (topic) => [...new Set(range(40).map(() => topic + k * draw(size)))];
  const instance = { vertexCount: k * size, nets: range(k * size / 10).map((net) => netOf(net % k)) };
  instance.netWeights = instance.nets.map(() => 1 + draw(3));
  const blocks = range(k * size).map((vertex) => (vertex + +(Math.floor(vertex / k) % 4 === 0)) % k);
  return { instance, blocks };
}

Deno.test("smoothing gathers large nets, on which label propagation and FM are blind", () => {
  const { instance, blocks } = strayedTopics(seededDraw(1), 3, 200), options = { k: 3, epsilon: 0.05 };
  const [local, smoothed] = [0, 1].map(() => partitionOf(instance, blocks, options));
  REFINERS["label propagation"](local);
  REFINERS.FM(local);
  runSmoothing(smoothed);
  assert.ok(local.cost() > 0.8 * objectiveOf(instance, blocks), `${local.cost()}`);
  assert.ok(objectiveOf(instance, smoothed.blocks) < 0.1 * objectiveOf(instance, blocks), `${smoothed.cost()}`);
});

Deno.test("smoothing keeps limits, fixed vertices and the cached gains, and never loses", () => {
  for (const seed of range(6)) {
    const draw = seededDraw(seed), k = 2 + draw(3), { instance, blocks } = strayedTopics(draw, k, 60);
    instance.vertexWeights = blocks.map((_, vertex) => 1 + Math.floor(vertex / k) % 3);
    const fixed = blocks.map((block) => draw(15) === 0 ? block : -1);
    const options = { k, epsilon: [0, 0.02, 0.2][draw(3)], fixed, objective: OBJECTIVE_NAMES[seed % 3] };
    const partition = partitionOf(instance, blocks, options);
    runSmoothing(partition);
    assertConsistent(partition, options.objective);
    assert.ok(obeys(instance, partition.blocks, options));
    assert.ok(partition.cost() <= objectiveOf(instance, blocks, options.objective));
  }
});
