import { evaluate, Hypergraph, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { bordersOf, brokenBy } from "../support/constraints.ts";
import { grid, path, randomInstance, range, seededDraw } from "../support/instances.ts";

async function solve(instance, options, workers = 1) {
  await using partitioner = new Partitioner({ workers });
  return await partitioner.partition(Hypergraph.from(instance), { preset: "fast", ...options });
}

Deno.test("the neighbours of each block are those of a recount, with weightless and very wide nets", () => {
  for (const seed of range(40)) {
    const draw = seededDraw(seed), k = 2 + draw(40), size = k + draw(100);
    const instance = randomInstance(draw, size, draw(60), { largest: 2 + draw(6) });
    for (const _ of range(draw(3))) instance.nets.push(range(size).filter(() => draw(4) === 0));
    instance.netWeights = instance.nets.map(() => draw(3));
    const blocks = range(size).map(() => draw(k));
    assert.deepEqual(
      evaluate(Hypergraph.from(instance), blocks, { k }).blockNeighbours,
      bordersOf(instance, blocks, k).map(({ neighbours }) => neighbours),
    );
  }
});

Deno.test("a border over its limit is reported with the worst block's figures", () => {
  const chain = Hypergraph.from({ ...path(4), netWeights: [0.5, 2, 0] }), blocks = [0, 1, 2, 3];
  assert.deepEqual(evaluate(chain, blocks, { k: 4, maxCutNets: [1, 2.25, 1, 0], maxNeighbours: 1 }).violations, [
    "block 2 has cut nets of weight 2, over its limit of 1 (2 blocks are over)",
    "block 1 has 2 neighbours, over its limit of 1 (2 blocks are over)",
  ]);
  assert.ok(evaluate(chain, blocks, { k: 4, maxCutNets: 2.5, maxNeighbours: 2 }).balanced);
  assert.throws(() => evaluate(chain, blocks, { k: 4, maxCutNets: [1, 2] }), /one limit per block, or one for all/);
});

Deno.test("a limit that cannot be met leaves the weights balanced and the cut small", async () => {
  const instance = grid(30, 20), options = { k: 4, maxCutNets: 3 };
  const { blocks, balanced, cause, cut } = await solve(instance, options);
  assert.deepEqual([balanced, brokenBy(instance, options, blocks)], [false, ["cutNets"]]);
  assert.match(cause, /over its limit of 3/);
  assert.ok(cut <= 70, `${cut}`);
});

Deno.test("nets of weight 0 make neighbours, but add nothing to the cut nets", async () => {
  const instance = grid(30, 20);
  instance.netWeights = instance.nets.map(() => 0);
  const options = { k: 6, maxNeighbours: 2, maxCutNets: 0 };
  assert.deepEqual(brokenBy(instance, options, (await solve(instance, options)).blocks), []);
});

Deno.test("the limits hold on a hierarchy", async () => {
  const instance = grid(48, 24), options = { k: 8, hierarchy: [2, 2, 2], maxNeighbours: 2, maxCutNets: 70 };
  assert.deepEqual(brokenBy(instance, options, (await solve(instance, options)).blocks), []);
});

Deno.test("under both limits, a deterministic result is the same for any number of workers", async () => {
  const instance = grid(110, 80), free = await solve(instance, { k: 20 });
  const limits = {
    maxCutNets: Math.floor(0.95 * Math.max(...free.blockCutNets)),
    maxNeighbours: Math.max(...free.blockNeighbours) - 1,
  };
  const options = { k: 20, preset: "quality", deterministic: true, ...limits };
  const [alone, together] = [await solve(instance, options), await solve(instance, options, 5)];
  assert.deepEqual(brokenBy(instance, options, alone.blocks), []);
  assert.deepEqual([together.blocks, together.blockNeighbours], [alone.blocks, alone.blockNeighbours]);
});

Deno.test("a limit on cut nets is met however dear the moves from a scattered start are", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const draw = seededDraw(1), initial = range(900).map(() => draw(5));
  const options = { k: 5, initial, moveCost: 50, maxCutNets: 2 };
  const { blockCutNets, balanced } = await partitioner.partition(Hypergraph.from(path(900)), options);
  assert.ok(balanced && Math.max(...blockCutNets) <= 2, `${blockCutNets}`);
});

Deno.test("stripes win where thin strips would also meet a limit of two neighbours", async () => {
  for (const seed of range(10)) {
    const options = { k: 8, seed, preset: "quality", maxNeighbours: 2, deterministic: true };
    const { km1, balanced } = await solve(grid(24, 96), options);
    assert.ok(balanced && km1 <= 1.04 * 7 * 24, `${km1} with seed ${seed}`);
  }
});
