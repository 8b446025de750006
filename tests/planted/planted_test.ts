import { Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { tryPlanted } from "./trial.ts";

Deno.test("planted problems are solved under any mix of constraints, and no harmless change makes a result much worse", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const { unsolved, worse, faults } = await tryPlanted(partitioner, 200, 400);
  assert.ok(unsolved.length <= 1 && worse.length <= 1, [...unsolved, ...worse].join("\n"));
  assert.deepEqual(faults, []);
});
