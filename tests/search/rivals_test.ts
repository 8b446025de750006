import { Hypergraph, Partitioner } from "../../mod.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { partitionByRivals } from "../../src/search/rivals.ts";
import { assert } from "../support/assert.ts";
import { contextOf, levelWithEdgesOf } from "../support/engine.ts";
import { randomInstance, range, seededDraw } from "../support/instances.ts";
import { obeys, objectiveOf, total } from "../support/oracles.ts";

Deno.test("more ways to coarsen beat fewer", () => {
  const instance = randomInstance(seededDraw(4), 4000, 5000, { reach: 150 }), level = levelWithEdgesOf(instance);
  const costWith = (count, seed) => {
    const preset = { ...PRESETS.fast, rivals: count };
    const { blocks } = partitionByRivals(level, contextOf(instance, { k: 7, seed }, preset));
    assert.ok(obeys(instance, blocks, { k: 7 }));
    return objectiveOf(instance, blocks);
  };
  const [few, several] = [2, 6].map((count) => total(range(5).map((seed) => costWith(count, seed))));
  assert.ok(several < 0.995 * few, `${several} against ${few}`);
});

Deno.test("rivals give the same partition as tasks and one after the other", async () => {
  const hypergraph = Hypergraph.from(randomInstance(seededDraw(5), 1600, 500, { reach: 300, largest: 40 }));
  const results = [];
  for (const workers of [1, 3]) {
    await using partitioner = new Partitioner({ threads: workers, workers });
    const options = { k: 3, preset: "highest", noFlows: true, deterministic: true };
    results.push([...(await partitioner.partition(hypergraph, options)).blocks]);
  }
  assert.deepEqual(results[1], results[0]);
});
