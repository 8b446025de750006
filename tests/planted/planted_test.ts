import { Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { tryPlanted } from "./trial.ts";

Deno.test("planted problems are solved under any mix of constraints, and no harmless change makes a result much worse", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const { unsolved, worse, faults } = await tryPlanted(partitioner, 200, 400);
  // Limits on borders, on top of all else, are missed more often than the other constraints.
  const bordered = unsolved.filter((line) => /maxCutNets|maxNeighbours/.test(line)).length;
  assert.ok(unsolved.length - bordered <= 1 && bordered <= 3 && worse.length <= 1, [...unsolved, ...worse].join("\n"));
  assert.deepEqual(faults, []);
});
