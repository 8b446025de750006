import { toInput, toRequest } from "../../../bench/flow/problem.ts";
import { chooseKernel } from "../../../src/flow/binding/backend.ts";
import { NativeKernel } from "../../../src/flow/binding/native_kernel.ts";
import { NATIVE_SOURCES } from "../../../src/flow/binding/native_sources.ts";
import { openKernel } from "../../../src/flow/binding/open.ts";
import { TsKernel } from "../../../src/flow/kernel/flowpart.ts";
import { assert } from "../../support/assert.ts";
import { objective, outcome, randomProblem } from "../support.ts";

const best = await chooseKernel("auto");

function testBothKernels(name, check) {
  for (const choice of best.backend === "ts" ? [best] : [best, { backend: "ts" }]) {
    Deno.test(`${name} (${choice.backend})`, async () => {
      using kernel = await openKernel(choice);
      check(kernel);
    });
  }
}

function afterMoves(blocks, { toSink, toSource }) {
  return blocks.map((block, vertex) => toSink.includes(vertex) ? 1 : toSource.includes(vertex) ? 0 : block);
}

/** A path of equal vertices, cut after `firstOfSink` of them. */
function path(netWeights, firstOfSink, limit) {
  const blocks = [0, ...netWeights].map((_, vertex) => +(vertex >= firstOfSink));
  const input = toInput({ nets: netWeights.map((_, i) => [i, i + 1]), netWeights, blocks });
  return { input, request: toRequest(input, [{ maxWeight: limit }, { maxWeight: limit }]) };
}

testBothKernels("moves gain what they promise, keep the limits and leave fixed vertices", (kernel) => {
  let improved = 0;
  for (let seed = 0; seed < 400; seed++) {
    const problem = randomProblem(seed), { instance, request } = problem, found = outcome(kernel, problem);
    const blocks = afterMoves(instance.blocks, found);
    assert.equal(objective(instance, instance.blocks) - objective(instance, blocks), found.gain, `seed ${seed}`);
    assert.ok(found.toSink.every((vertex) => instance.blocks[vertex] === 0 && !(instance.fixed[vertex] >= 0)));
    assert.ok(found.toSource.every((vertex) => instance.blocks[vertex] === 1 && !(instance.fixed[vertex] >= 0)));
    for (const { block, minWeight, maxWeight } of [request.source, request.sink]) {
      const weight = instance.vertexWeights.reduce((sum, own, vertex) => blocks[vertex] === block ? sum + own : sum, 0);
      assert.ok(weight >= minWeight - 1e-9 && weight <= maxWeight + 1e-9, `seed ${seed}`);
      assert.equal(blocks.includes(block), instance.blocks.includes(block));
    }
    improved += found.gain > 0;
  }
  assert.ok(improved > 200);
});

testBothKernels("piercing passes over smaller cuts that are not balanced", (kernel) => {
  const found = outcome(kernel, path([1, 9, 9, 4, 9, 9, 9, 9, 2], 5, 6));
  assert.deepEqual([found.gain, found.toSink, found.toSource], [5, [4], []]);
  assert.ok(found.work > found.networkPins);
});

testBothKernels("of equal cuts the most balanced is taken, and only if it is better balanced", (kernel) => {
  const ones = Array(9).fill(1);
  const found = outcome(kernel, path(ones, 7, 8));
  assert.deepEqual([found.gain, found.toSink.sort(), found.toSource], [0, [5, 6], []]);
  const { toSink, toSource } = outcome(kernel, path(ones, 5, 8));
  assert.deepEqual([toSink, toSource], [[], []]);
});

testBothKernels("capacities may add up to 2^30", (kernel) => {
  assert.equal(outcome(kernel, path([1, 2 ** 30 - 2, 1], 2, 3)).gain, 2 ** 30 - 3);
  const input = toInput({ nets: [[0, 1]], netWeights: [2 ** 30], blocks: [0, 1, 1], fixed: [0, -1, -1] });
  assert.equal(outcome(kernel, { input, request: toRequest(input) }).gain, 2 ** 30);
});

testBothKernels("a net of three pins keeps its exact weight, whether or not twice that fits", (kernel) => {
  for (const weight of [7, 2 ** 29 - 3, 2 ** 29 + 1, 2 ** 30 - 3]) {
    const nets = [[0, 1], [1, 2, 3], [3, 4]];
    const input = toInput({ nets, netWeights: [1, weight, 2], blocks: [0, 0, 1, 1, 1], fixed: [0, -1, -1, -1, 1] });
    const { gain, toSink, networkPins } = outcome(kernel, { input, request: toRequest(input) });
    assert.deepEqual([gain, toSink, networkPins], [weight - 1, [1], 7]);
  }
});

testBothKernels("a call gives up without moves on its work, its time or the stop word", (kernel) => {
  const problem = path([1, 9, 9, 4, 9, 9, 9, 9, 2], 5, 6), { work } = outcome(kernel, problem);
  assert.equal(outcome(kernel, problem, { maxWork: work }).gain, 5);
  const results = [outcome(kernel, problem, { maxWork: work - 1 }), outcome(kernel, problem, { maxSeconds: -1 })];
  problem.input.stop[0] = 1;
  for (const { timedOut, gain, toSink } of [...results, outcome(kernel, problem)]) {
    assert.deepEqual([timedOut, gain, toSink], [true, 0, []]);
  }
});

testBothKernels("bad arguments are refused, and an empty cut is not", (kernel) => {
  const problem = path([1, 2, 1], 2, 3), { source } = problem.request;
  assert.throws(() => kernel.refinePair(problem.request), RangeError);
  const badChanges = [{ seeds: Int32Array.of(3) }, { sink: source }, { source: { ...source, weight: NaN } }];
  for (const changes of [...badChanges, { threads: 0 }, { delta: -1 }]) {
    assert.throws(() => outcome(kernel, problem, changes), RangeError);
  }
  assert.equal(outcome(kernel, problem, { seeds: new Int32Array(0) }).networkPins, 0);
});

testBothKernels("pin counts that contradict the blocks give distinct moves or none", (kernel) => {
  for (let seed = 0; seed < 200; seed++) {
    const problem = randomProblem(seed), { blocks, entries } = problem.input;
    for (const array of [blocks, entries]) {
      for (let i = seed % 5; i < array.length; i += 5) array[i] = [0, 1, 2, -1, 2 ** 30][(i + seed) % 7 % 5];
    }
    const { toSink, toSource, gain } = outcome(kernel, problem);
    assert.equal(new Set([...toSink, ...toSource]).size, toSink.length + toSource.length);
    assert.ok(gain >= 0);
  }
});

Deno.test(
  "every kernel, construction, solver and thread count gives the same result",
  { ignore: !best.kernelPath },
  () => {
    using kernels = new DisposableStack();
    const reference = new TsKernel(), others = [new TsKernel("nets")];
    for (const construction of ["nets", "vertices"]) {
      for (const solver of [undefined, "SeqPR", "ParPR-RL", "ParPR-Block"]) {
        others.push(kernels.use(new NativeKernel(best.kernelPath, { construction, solver })));
      }
    }
    for (let seed = 0; seed < 300; seed++) {
      const problem = randomProblem(seed, seed % 50 === 0 ? 8000 : 150), expected = outcome(reference, problem);
      const threads = [2, 1, 4, 16][seed % 4];
      for (const kernel of others) assert.deepEqual(outcome(kernel, problem, { threads }), expected, `seed ${seed}`);
    }
  },
);

Deno.test("every source of the library is embedded", () => {
  const names = [...Deno.readDirSync(new URL("../../../native", import.meta.url))].map(({ name }) => name);
  assert.deepEqual(Object.keys(NATIVE_SOURCES).sort(), names.filter((name) => /\.(h|cpp)$/.test(name)).sort());
});
