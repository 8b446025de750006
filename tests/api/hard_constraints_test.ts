import { Hypergraph, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { brokenBy, totalCostFor } from "../support/constraints.ts";
import { grid, range, seededDraw } from "../support/instances.ts";

async function solve(instance, options) {
  await using partitioner = new Partitioner({ threads: 1 });
  return await partitioner.partition(Hypergraph.from(instance), { preset: "fast", ...options });
}

Deno.test("several tight weights are balanced without scattering the blocks", async () => {
  // Every row weighs the same, so bands of rows are in exact balance.
  const [width, height, k] = [36, 40, 5], instance = { ...grid(width, height), weightCount: 3 };
  instance.vertexWeights = range(width * height).flatMap((vertex) => {
    const x = vertex % width;
    return [1, 3 + x, 1 + Math.floor(x * x / 20)];
  });
  const options = { k, epsilon: 0.001 }, { blocks, cut } = await solve(instance, options);
  assert.deepEqual(brokenBy(instance, options, blocks), []);
  assert.ok(cut <= 2 * (k - 1) * width, `${cut}`);
});

Deno.test("a connected start that keeps its groups together never gets worse", async () => {
  for (const seed of range(4)) {
    // The blocks are nested frames, so the shortest path between two members leads through other blocks.
    const draw = seededDraw(seed), [width, height] = [14, 12], instance = grid(width, height);
    const initial = range(width * height).map((vertex) => {
      const [x, y] = [vertex % width, Math.floor(vertex / width)];
      return Math.min(2, x, y, width - 1 - x, height - 1 - y);
    });
    const groups = range(2).map(() => 1 + draw(height - 2)).map((y) => [y * width, y * width + width - 1]);
    const options = { k: 3, maxWeights: 90, connected: true, groups, initial, moveCost: 1000, seed };
    const { blocks } = await solve(instance, options), cost = totalCostFor(instance, options);
    assert.deepEqual([brokenBy(instance, options, initial), brokenBy(instance, options, blocks)], [[], []]);
    assert.ok(cost(blocks) <= cost(initial), `seed ${seed}: ${cost(blocks)}`);
  }
});

Deno.test("a proof that no connected partition is balanced ends the search after one cycle", async () => {
  const star = { vertexCount: 30_000, nets: range(29_999).map((leaf) => [0, leaf + 1]) };
  const options = { k: 4, connected: true, timeLimit: 60 },
    { blocks, cause, runs, cutShort } = await solve(star, options);
  assert.match(cause, /vertex 1 .* hang on it/);
  assert.deepEqual([runs, cutShort, brokenBy(star, options, blocks)], [1, false, ["weight 1"]]);
});
