import { Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { tryPlanted } from "./trial.ts";

Deno.test("planted problems are solved under any mix of constraints, and no harmless change makes a result much worse", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const { unsolved, worse, faults } = await tryPlanted(partitioner, 200, 400);
  assert.ok(unsolved.length <= 1 && worse.length <= 1, [...unsolved, ...worse].join("\n"));
  assert.deepEqual(faults, []);
});

Deno.test("a placement of groups that had to be mended does not end the search for a good one", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  // Connected blocks with 125 groups. Mending the first placement cuts three times the planted weight.
  assert.deepEqual(await tryPlanted(partitioner, 1, 3000, 51), { unsolved: [], worse: [], faults: [] });
});
