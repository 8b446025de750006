import { sparsify } from "../../src/initial/sparsify.ts";
import { Random } from "../../src/parallel/random.ts";
import { assert } from "../support/assert.ts";
import { instanceOf, levelWithEdgesOf, team } from "../support/engine.ts";
import { grid, randomInstance, range, seededDraw, withWeights } from "../support/instances.ts";
import { objectiveOf, total } from "../support/oracles.ts";

const draw = seededDraw(1);
const dense = withWeights(draw, randomInstance(draw, 300, 8000, { reach: 100 }));
const sampleOf = (instance, seed) => sparsify(team, levelWithEdgesOf(instance), new Random(seed));

Deno.test("a sample of a dense level has far fewer pins, and a sparse level stays as it is", () => {
  assert.ok(sampleOf(dense, 1).pinCount < dense.nets.flat().length / 4);
  const level = levelWithEdgesOf(grid(60, 60));
  assert.equal(sparsify(team, level, new Random(1)), level);
});

Deno.test("on average, a cut weighs in the samples what it weighs in the level", () => {
  const samples = range(40).map((seed) => instanceOf(sampleOf(dense, seed)));
  for (const stripe of [1, 30, 150]) {
    const blocks = range(300).map((vertex) => Math.floor(vertex / stripe) % 2);
    const mean = total(samples.map((sample) => objectiveOf(sample, blocks))) / samples.length;
    assert.ok(Math.abs(mean / objectiveOf(dense, blocks) - 1) < 0.04, `stripes of ${stripe}: ${mean}`);
  }
});

Deno.test("a heavy net is in every sample, with its own weight", () => {
  const instance = { ...dense, nets: [...dense.nets, [0, 110, 220]], netWeights: [...dense.netWeights, 777] };
  for (const seed of range(10)) assert.ok(sampleOf(instance, seed).netWeights.includes(777));
});
