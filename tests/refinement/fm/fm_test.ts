import { LocalSearch } from "../../../src/refinement/fm/local_search.ts";
import { MoveBatch } from "../../../src/refinement/move_batch.ts";
import { OverloadPenalty } from "../../../src/refinement/overload_penalty.ts";
import { RevertibleRound } from "../../../src/refinement/revertible_round.ts";
import { assert } from "../../support/assert.ts";
import { assertConsistent, partitionOf, REFINERS } from "../../support/engine.ts";
import { path, range } from "../../support/instances.ts";

Deno.test("a search climbs out of a local minimum, and keeps its moves only up to the best point", () => {
  const instance = { ...path(12), netWeights: [9, 9, 9, 5, 6, 7, 2, 3, 4, 9, 9] };
  const partition = partitionOf(instance, range(12).map((vertex) => +(vertex > 3)), { k: 2, epsilon: 0.9 });
  const search = new LocalSearch(partition, new OverloadPenalty(partition));
  search.delta.loads.copyFrom(partition.loads);
  search.addSeed(4);
  const kept = search.run({ steps: 5, work: 1000 });
  assert.ok(search.moveCount > kept, "it looked past the best point");
  assert.deepEqual([...search.movedVertices.slice(0, kept)], [4, 5, 6]);
});

Deno.test("of two sequences that each gain alone and lose together, the second is taken back", () => {
  const instance = { ...path(4), netWeights: [1, 5, 1] };
  const partition = partitionOf(instance, [0, 0, 1, 1], { k: 2, epsilon: 0.9 });
  const batch = new MoveBatch(new RevertibleRound(partition), new OverloadPenalty(partition), 2, 2);
  for (const [task, [vertex, to]] of [[1, 1], [2, 0]].entries()) {
    batch.open(task, 1);
    batch.propose(task, vertex, to, 4, true);
  }
  batch.commit();
  assert.deepEqual([...partition.blocks], [0, 1, 1, 1]);
  assertConsistent(partition, "km1");
});

for (const name of ["FM", "label propagation"]) {
  Deno.test(`${name} overloads a full block for a large gain, and pushes a cheap vertex out`, () => {
    // Vertex 0 is tied to the other block, from which the loosely tied vertex 39 can be spared.
    const ring = (first, size) => range(size).map((i) => [first + i, first + (i + 1) % size]);
    const nets = [...ring(1, 19), ...ring(20, 19), [0, 25], [38, 39]];
    const instance = { vertexCount: 40, nets, netWeights: [...range(38).fill(100), 50, 1] };
    const partition = partitionOf(instance, range(40).map((vertex) => +(vertex >= 20)), { k: 2, epsilon: 0 });
    REFINERS[name](partition);
    assert.deepEqual([partition.cost(), partition.violation()], [1, 0]);
  });
}
