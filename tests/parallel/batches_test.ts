import { batchMember, segmentsOf } from "../../src/parallel/batches.ts";
import { assert } from "../support/assert.ts";

Deno.test("the batches of all segments take each item exactly once", () => {
  for (const [items, batches] of [[0, 8], [1, 8], [9, 4], [16_384, 8], [16_385, 8], [100_003, 4]]) {
    const taken = new Int32Array(items + batches);
    for (const { first, end } of segmentsOf(items, batches)) {
      for (let batch = 0; batch < batches; batch++) {
        for (let window = first; window < end; window++) taken[batchMember(items, batches, batch, window)]++;
      }
    }
    assert.ok(taken.subarray(0, items).every((count) => count === 1), `${items} items`);
  }
});
