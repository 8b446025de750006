import { Hypergraph, Partitioner } from "../../mod.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { partitionByRivals } from "../../src/search/rivals.ts";
import { assert } from "../support/assert.ts";
import { contextOf, levelWithEdgesOf } from "../support/engine.ts";
import { randomInstance, seededDraw } from "../support/instances.ts";
import { obeys, objectiveOf } from "../support/oracles.ts";
import { PITFALLS } from "../support/pitfalls.ts";

Deno.test("where the communities of one way mislead, another way wins", () => {
  // Those of the input follow the hubs, and tear the periphery's path apart.
  const [instance, { k }] = PITFALLS["a dense core with a sparse periphery"](seededDraw(0));
  const [alone, together] = [1, 2].map((rivals) => {
    const context = contextOf(instance, { k }, { ...PRESETS.fast, rivals, allStarts: false });
    const { blocks } = partitionByRivals(levelWithEdgesOf(instance), context);
    assert.ok(obeys(instance, blocks, { k }));
    return objectiveOf(instance, blocks);
  });
  assert.ok(together < 0.9 * alone, `${together} against ${alone}`);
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
