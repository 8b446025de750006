import { Hypergraph, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { grid, path, randomInstance, range, seededDraw } from "../support/instances.ts";

Deno.test("multiplying all net weights by a whole number gives the same partition", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const draw = seededDraw(1);
  for (const instance of [randomInstance(draw, 2000, 2500, { reach: 60 }), grid(50, 50)]) {
    const weights = instance.nets.map(() => 1 + draw(3));
    const blocksWith = async (factor) => {
      const hypergraph = Hypergraph.from({ ...instance, netWeights: weights.map((weight) => factor * weight) });
      return (await partitioner.partition(hypergraph, { k: 5, deterministic: true })).blocks;
    };
    const plain = await blocksWith(1);
    for (const factor of [8, 7, 1e9]) assert.deepEqual(await blocksWith(factor), plain, `times ${factor}`);
  }
});

Deno.test("net weights far beyond 32 bits never wrap around and pass for light ones", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  for (const huge of [2 ** 31, 2 ** 32, 2 ** 40 + 1, 1e15, 1e280]) {
    const netWeights = range(399).map((net) => net === 202 ? 1 : net === 197 ? 100 : huge);
    assert.equal(
      (await partitioner.partition(Hypergraph.from({ ...path(400), netWeights }), { k: 2 })).km1,
      1,
      `${huge}`,
    );
  }
});
