import { pathToFileURL } from "node:url";
import {
  evaluate,
  FlowpartError,
  Hypergraph,
  InputError,
  InterruptedError,
  OptionError,
  partition,
  Partitioner,
  readHypergraph,
  ResourceError,
} from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { assertShape, gridNets, km1Of, RESULT, SAMPLES, SCORE, Workspace } from "./support.ts";

const NETS = gridNets(8);
const grid = Hypergraph.from({ vertexCount: 64, nets: NETS });
const sizesOf = ({ vertexCount, netCount, pinCount }) => [vertexCount, netCount, pinCount];
const bytesOf = (text) => new TextEncoder().encode(text);

Deno.test("a hypergraph is built from nets or from rows, and shows its arrays", () => {
  const weights = { vertexWeights: [1, 2, 3, 0.5], netWeights: [2, 0.25] };
  const fromNets = Hypergraph.from({ vertexCount: 4, nets: [[0, 1], Int32Array.of(1, 2, 3)], ...weights });
  const fromRows = Hypergraph.from({ vertexCount: 4, netStart: [0, 2, 5], pins: [0, 1, 1, 2, 3], ...weights });
  for (const hypergraph of [fromNets, fromRows]) {
    assert.deepEqual(sizesOf(hypergraph), [4, 2, 5]);
    assert.deepEqual([hypergraph.netStart, hypergraph.pins], [Int32Array.of(0, 2, 5), Int32Array.of(0, 1, 1, 2, 3)]);
    assert.deepEqual(hypergraph.vertexWeights, Float64Array.from(weights.vertexWeights));
    assert.deepEqual(hypergraph.netWeights, Float64Array.from(weights.netWeights));
    const score = evaluate(hypergraph, [0, 0, 1, 2], { k: 3, maxWeights: [3, 3, 1] });
    assertShape(score, SCORE);
    assert.partialDeepStrictEqual(score, { km1: 0.5, cut: 0.25, soed: 0.75, blockWeights: [3, 3, 0.5] });
  }
  assert.deepEqual([grid.vertexWeights, grid.netWeights, grid.vertexIds], [undefined, undefined, undefined]);
});

Deno.test("every released format and model is read by its name", async () => {
  for (const [format, { text, sizes, models = {} }] of Object.entries(SAMPLES)) {
    for (const [model, expected] of [[undefined, sizes], ...Object.entries(models)]) {
      assert.deepEqual(sizesOf(await readHypergraph(bytesOf(text), { format, model })), expected, `${format} ${model}`);
    }
  }
});

Deno.test("a source is a path, a URL, bytes or a stream, and reading takes a name, a listener and a signal", async () => {
  const { text, sizes } = SAMPLES.hmetis;
  using space = new Workspace({ "small.hgr": text });
  const path = space.path("small.hgr");
  for (const source of [path, pathToFileURL(path), bytesOf(text), new Blob([text]).stream()]) {
    assert.deepEqual(sizesOf(await readHypergraph(source)), sizes);
  }
  const notices = [];
  await readHypergraph(bytesOf("1 2\n1 2 2\n"), { format: "hmetis", onNotice: (notice) => notices.push(notice) });
  assertShape(notices, ["string"]);
  const bad = readHypergraph(bytesOf("1 2\n1 9\n"), { format: "hmetis", name: "mine" });
  await assert.rejects(bad, { name: "InputError", file: "mine", line: 2, message: /^mine:2: / });
  await assert.rejects(readHypergraph(path, { signal: AbortSignal.abort(new RangeError()) }), RangeError);
});

Deno.test("a result and its progress have the released keys, under every preset and objective", async () => {
  for (const [preset, objective] of [["fast", "cut"], ["quality", "km1"], ["highest", "soed"]]) {
    const steps = [], onProgress = (step) => steps.push(step);
    const result = await partition(grid, { k: 3, preset, objective, threads: 2, backend: "ts", seed: 5, onProgress });
    assertShape(result, RESULT);
    assert.ok(result.blocks instanceof Int32Array);
    assert.partialDeepStrictEqual(result, { km1: km1Of(NETS, result.blocks), threads: 2, backend: "ts", seed: 5 });
    assert.equal(result.levels.at(-1).objective, result[objective]);
    assertShape(steps, [{ phase: "string", run: "number", level: "number", seconds: "number" }]);
    assert.ok(steps.some((step) => typeof step.objective === "number"));
  }
});

Deno.test("a Partitioner takes every released option", async () => {
  await using partitioner = new Partitioner({ threads: 1, backend: "ts" });
  partitioner.warmUp(1);
  const bisect = (options) => partitioner.partition(grid, { k: 2, ...options });
  const fixed = [1, ...Array(62).fill(-1), 0];
  const listed = await bisect({ maxWeights: Float64Array.of(24, 50), minWeights: [20, 0], fixed });
  assert.deepEqual([listed.minWeights, listed.maxWeights, listed.balanced], [[20, 0], [24, 50], true]);
  assert.deepEqual([listed.blocks[0], listed.blocks[63]], [1, 0]);
  assert.deepEqual((await bisect({ epsilon: 0.25 })).maxWeights, [40, 40]);
  assert.deepEqual((await bisect({ ubFactor: 12.5 })).minWeights, [24, 24]);
  const repeated = await bisect({ noFlows: true, runs: 12 });
  assert.ok(repeated.runs >= 12 && repeated.flows.searches === 0);

  const flow = { alpha: 8, delta: 3, beta: 0.5, tau: 2, bulkPiercing: false };
  const first = await bisect({ deterministic: true, flow });
  assert.deepEqual((await bisect({ deterministic: true, flow })).blocks, first.blocks);
  for (const initial of [first.blocks, [first.blocks, fixed.map((_, vertex) => vertex % 2)]]) {
    assert.ok((await bisect({ initial })).km1 <= first.km1);
  }
  assert.ok((await bisect({ timeLimit: 0.05 })).balanced);
  await partitioner.close();
});

Deno.test("a broken constraint is returned with its cause, not thrown", async () => {
  const heavy = Hypergraph.from({ vertexCount: 3, nets: [[0, 1, 2]], vertexWeights: [9, 1, 1] });
  const answers = [
    await partition(heavy, { k: 2, backend: "ts" }),
    evaluate(heavy, [0, 1, 1], { k: 2, epsilon: 0.1 }),
    evaluate(heavy, [0, 1, 1], { k: 2, ubFactor: 10 }),
    evaluate(heavy, [0, 1, 1], { k: 2, epsilon: 0.9, minWeights: [0, 3] }),
    evaluate(heavy, [0, 1, 1], { k: 2, epsilon: 0.9, fixed: [1, -1, -1] }),
  ];
  for (const { balanced, cause } of answers) assert.deepEqual([balanced, typeof cause], [false, "string"]);
});

Deno.test("the errors keep their classes, names and fields", async () => {
  for (const Kind of [InputError, OptionError, ResourceError, InterruptedError]) {
    assert.ok(Kind.prototype instanceof FlowpartError);
  }
  assert.throws(() => Hypergraph.from({ vertexCount: 2, nets: [[0, 2]] }), InputError);
  await assert.rejects(partition(grid, { k: 2, epsilon: -1 }), OptionError);

  const controller = new AbortController();
  const onProgress = ({ run }) => run > 2 && controller.abort("enough");
  const options = { k: 2, backend: "ts", threads: 1, runs: 1e6, signal: controller.signal, onProgress };
  const error = await partition(grid, options).catch((error) => error);
  assert.ok(error instanceof InterruptedError);
  assert.equal(error.cause, "enough");
  assertShape(error.best, RESULT);
});
