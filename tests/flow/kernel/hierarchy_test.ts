import { toInput, toRequest } from "../../../bench/flow/problem.ts";
import { chooseKernel } from "../../../src/flow/binding/backend.ts";
import { openKernel } from "../../../src/flow/binding/open.ts";
import { TsKernel } from "../../../src/flow/kernel/flowpart.ts";
import { assert } from "../../support/assert.ts";
import { objectiveFor } from "../../support/constraints.ts";
import { range, seededDraw } from "../../support/instances.ts";
import { outcome } from "../support.ts";

Deno.test("on a hierarchy with a move cost, both kernels find the same moves, which gain what they promise", async () => {
  using best = await openKernel(await chooseKernel("auto"));
  const [twin, k, count] = [new TsKernel(), 12, 70], target = { hierarchy: [2, 3, 2], distances: [2, 7, 30] };
  let improved = 0;
  for (const seed of range(60)) {
    const draw = seededDraw(seed), first = draw(k), pair = [first, (first + 1 + draw(k - 1)) % k];
    const anyBlock = () => draw(3) === 0 ? draw(k) : pair[draw(2)];
    const nets = range(90).map(() => [...new Set(range(2 + draw(5)).map(() => draw(count)))])
      .filter((pins) => pins.length > 1);
    const netWeights = nets.map(() => 1 + draw(4)), blocks = [...range(count).map(anyBlock), ...range(k)];
    const homes = range(count).map(anyBlock), charges = homes.map(() => 1 + draw(9));
    const input = toInput({
      k,
      blocks,
      nets: [...nets, ...homes.map((home, vertex) => [vertex, count + home])],
      netWeights: [...netWeights, ...charges],
      fixed: blocks.map((block, vertex) => vertex < count ? -1 : block),
      hasEdges: true,
      distances: target.distances,
      branchSizes: [2, 6, 12],
      terminalCount: k,
      terminalDistance: 2,
    });
    const problem = { input, request: toRequest(input, pair.map((block) => ({ block, regionWeight: 15 }))) };
    const found = outcome(best, problem), objective = objectiveFor({ nets, netWeights }, target);
    assert.deepEqual(outcome(twin, problem), found, `seed ${seed}`);
    const costOf = (blocks) =>
      homes.reduce((cost, home, vertex) => cost + 2 * charges[vertex] * +(blocks[vertex] !== home), objective(blocks));
    const after = blocks.map((block, vertex) =>
      found.toSink.includes(vertex) ? pair[1] : found.toSource.includes(vertex) ? pair[0] : block
    );
    assert.equal(costOf(blocks) - costOf(after), found.gain, `seed ${seed}`);
    improved += +(found.gain > 0);
  }
  assert.ok(improved > 40, `${improved}`);
});
