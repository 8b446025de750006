import { Hypergraph, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { objectiveFor } from "../support/constraints.ts";
import { grid, randomInstance, range, seededDraw, sideBySide } from "../support/instances.ts";

Deno.test("the highest tier may use most of the slack", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  // The larger of two meshes is 2.5% over half the weight. A fifth of the slack for each bisection would cut it.
  const { vertexCount, nets } = sideBySide([grid(41, 40), grid(39, 40)]);
  const input = Hypergraph.from({ vertexCount, nets: [...nets, [0, vertexCount - 1]] });
  const options = { hierarchy: [16, 2], distances: [1, 1000], preset: "instant" };
  const { blocks, balanced } = await partitioner.partition(input, options);
  assert.ok(balanced);
  assert.equal(objectiveFor({ nets }, {})(blocks.map((block) => block >> 4)), 0);
});

Deno.test("blocks are partitioned afresh within the lowest branches", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const input = Hypergraph.from(randomInstance(seededDraw(2), 1500, 1800, { reach: 60 }));
  const gains = [];
  for (const seed of range(2)) {
    const { levels } = await partitioner.partition(input, { hierarchy: [8, 2], seed, noFlows: true });
    gains.push(...levels.map(({ gains }) => gains.repartitioning));
  }
  assert.ok(gains.some((gain) => gain > 0) && gains.every((gain) => gain >= 0), `${gains}`);
});
