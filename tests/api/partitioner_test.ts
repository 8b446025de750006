import {
  evaluate,
  Hypergraph,
  InputError,
  InterruptedError,
  OptionError,
  partition,
  Partitioner,
  readHypergraph,
} from "../../mod.ts";
import { Folder } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";
import { grid, path, range } from "../support/instances.ts";
import { obeys, objectiveOf } from "../support/oracles.ts";

/** The first runs on workers, the second on the caller's thread. */
const [large, tiny] = [grid(40, 25), path(40)];
const hypergraph = Hypergraph.from(large);

/** Counts the workers that start and that are ended, until it is disposed. */
function watchWorkers() {
  const Original = Worker;
  const counts = { started: 0, ended: 0, [Symbol.dispose]: () => globalThis.Worker = Original };
  globalThis.Worker = class extends Original {
    constructor(...args) {
      super(...args);
      counts.started++;
    }
    terminate() {
      counts.ended++;
      super.terminate();
    }
  };
  return counts;
}

Deno.test("a first argument that is no Hypergraph is an InputError", async () => {
  await using partitioner = new Partitioner();
  for (const wrong of [undefined, null, "a.hgr", tiny, { ...hypergraph }, Promise.resolve(hypergraph)]) {
    await assert.rejects(partition(wrong, { k: 2 }), InputError);
    await assert.rejects(partitioner.partition(wrong, { k: 2 }), /expected a Hypergraph/);
    assert.throws(() => evaluate(wrong, [0, 1], { k: 2 }), InputError);
  }
});

Deno.test("a call changes no argument, and does not see changes made after it began", async () => {
  for (const instance of [large, tiny]) {
    const count = instance.vertexCount;
    const build = () => ({
      input: Hypergraph.from({ ...instance, vertexWeights: range(count).map((vertex) => vertex % 3 / 2) }),
      options: {
        k: 2,
        maxWeights: Float64Array.of(count / 3, count / 3),
        fixed: Int32Array.from(range(count), (vertex) => vertex === 0 ? 1 : -1),
        initial: [Int32Array.from(range(count), (vertex) => vertex % 2)],
        flow: { alpha: 4 },
      },
    });
    const { input, options } = build();
    await partition(input, options);
    assert.deepEqual({ input, options }, build());
    const call = partition(input, options);
    options.fixed.fill(0);
    options.maxWeights.fill(0);
    const { balanced, blocks } = await call;
    assert.ok(balanced && blocks[0] === 1);
  }
});

Deno.test("concurrent calls, on one Partitioner or on several, give what they give alone", async () => {
  await using partitioner = new Partitioner({ threads: 2 });
  const calls = [[large, 2], [tiny, 3], [large, 5], [tiny, 2]].map(([instance, k]) => [
    Hypergraph.from(instance),
    { k, deterministic: true },
  ]);
  const alone = [];
  for (const call of calls) alone.push(await partitioner.partition(...call));
  const together = await Promise.all([
    ...calls.map((call) => partitioner.partition(...call)),
    ...calls.map(([input, options]) => partition(input, { ...options, threads: 1 })),
  ]);
  assert.deepEqual(together.map(({ blocks }) => blocks), [...alone, ...alone].map(({ blocks }) => blocks));
});

Deno.test("an abort rejects with the best partition so far, and the Partitioner goes on working", async () => {
  await using partitioner = new Partitioner({ threads: 2 });
  for (const [instance, runs] of [[large, 1e6], [tiny, 5]]) {
    const stop = new AbortController();
    const options = { k: 2, runs, signal: stop.signal, onProgress: ({ run }) => run === 3 && stop.abort("enough") };
    await assert.rejects(partitioner.partition(Hypergraph.from(instance), options), (error) => {
      assert.ok(error instanceof InterruptedError && error.cause === "enough");
      assert.ok(obeys(instance, error.best.blocks, options));
      assert.equal(error.best.km1, objectiveOf(instance, error.best.blocks));
      return true;
    });
    assert.ok((await partitioner.partition(Hypergraph.from(instance), { k: 2 })).balanced);
  }
});

Deno.test("an abort in the first run's V-cycle keeps the partition that the cycle started from", async () => {
  const stop = new AbortController();
  const onProgress = ({ run }) => run === 2 && stop.abort();
  const options = { k: 2, preset: "highest", signal: stop.signal, onProgress };
  await assert.rejects(partition(hypergraph, options), ({ best }) => obeys(large, best.blocks, options));
});

Deno.test("an abort while the first cycle refines carries its partition to the input", async () => {
  for (const [instance, settings] of [[grid(90, 70), { workers: 1 }], [grid(90, 70), { workers: 2 }], [tiny, {}]]) {
    await using partitioner = new Partitioner({ ...settings, backend: "ts" });
    const stop = new AbortController();
    const onProgress = ({ phase }) => phase === "labelPropagation" && stop.abort();
    const options = { k: 5, signal: stop.signal, onProgress };
    const { best } = await partitioner.partition(Hypergraph.from(instance), options).catch((error) => error);
    assert.ok(obeys(instance, best.blocks, options));
    assert.deepEqual([best.km1, best.cutShort], [objectiveOf(instance, best.blocks), true]);
    assert.ok(
      best.runs <= (settings.workers ?? 1),
      "each worker ends the cycle that it has begun, and starts no other",
    );
    assert.equal((await partitioner.partition(hypergraph, { k: 2, preset: "instant" })).cutShort, false);
  }
});

Deno.test("a time limit that leaves out runs, or ends a trial search, is reported", async () => {
  await using partitioner = new Partitioner({ threads: 1, backend: "ts" });
  const isCutShort = async (options) =>
    (await partitioner.partition(hypergraph, { k: 3, preset: "instant", ...options })).cutShort;
  assert.equal(await isCutShort({ runs: 2, timeLimit: 600 }), false);
  assert.equal(await isCutShort({ runs: 1e6, timeLimit: 0.3 }), true);
  assert.equal(await isCutShort({ connected: true, groups: [[0, 500], [7, 900]], timeLimit: 0.001 }), true);
});

Deno.test("one block takes no cycle, and is still judged by its limits", async () => {
  const { blocks, km1, runs, balanced } = await partition(hypergraph, { k: 1 });
  assert.deepEqual([new Set(blocks), blocks.length, km1, runs, balanced], [new Set([0]), 1000, 0, 0, true]);
  const pair = Hypergraph.from({ vertexCount: 2, nets: [] });
  assert.equal((await partition(pair, { k: 1, connected: true })).balanced, false);
});

Deno.test("a model that the format lacks is named as the option at fault", async () => {
  const reading = readHypergraph(new TextEncoder().encode("1 2\n1 2\n"), { format: "hmetis", model: "dual" });
  await assert.rejects(reading, { option: "model", message: /^`model` is "dual"/ });
});

Deno.test("an option that would have no effect on a call is refused", async () => {
  await using partitioner = new Partitioner();
  for (const [option, value] of Object.entries({ threads: 1, workers: 1, backend: "ts", mayBlock: true })) {
    await assert.rejects(partitioner.partition(hypergraph, { k: 2, [option]: value }), { option });
    await assert.rejects(partitioner.read("absent.hgr", {}, { k: 2, [option]: value }), { option });
  }
  for (const [option, value] of Object.entries({ preset: "fast", seed: 1, runs: 2, timeLimit: 1, noFlows: true })) {
    assert.throws(() => evaluate(hypergraph, Array(1000).fill(0), { k: 1, [option]: value }), { option });
  }
  for (const [option, value] of Object.entries({ usecols: [1, 2], format: "xml", header: "yes", columns: [0, 1] })) {
    await assert.rejects(readHypergraph("absent.csv", { [option]: value }), { option });
  }
});

Deno.test("aborting a call that waits its turn leaves the running one alone", async () => {
  await using partitioner = new Partitioner({ threads: 2 });
  const stop = new AbortController();
  const running = partitioner.partition(hypergraph, { k: 2, onProgress: () => stop.abort() });
  await assert.rejects(partitioner.partition(hypergraph, { k: 2, signal: stop.signal }), InterruptedError);
  assert.ok((await running).balanced);
});

Deno.test("a call that waits its turn has all of its time limit left", async () => {
  await using partitioner = new Partitioner({ threads: 1, backend: "ts" });
  const start = performance.now();
  const calls = range(2).map(() => partitioner.partition(hypergraph, { k: 2, timeLimit: 0.5 }));
  const ends = await Promise.all(calls.map((call) => call.then(() => performance.now() - start)));
  // A search ends only when little of its limit is left. A slow machine can only widen the gap.
  assert.ok(ends[1] - ends[0] > 250, `${ends}`);
});

Deno.test("closing interrupts running and waiting calls, and refuses new ones", async () => {
  const partitioner = new Partitioner({ threads: 2 });
  const endless = { k: 2, runs: 1e6, onProgress: () => partitioner.close() };
  await Promise.all(range(2).map(() => assert.rejects(partitioner.partition(hypergraph, endless), InterruptedError)));
  await assert.rejects(partitioner.partition(hypergraph, { k: 2 }), OptionError);
});

Deno.test("no worker is left after a result, a refusal, an abort or a callback that throws", async () => {
  using workers = watchWorkers();
  let failures = 0;
  const failing = () => assert.fail(`the callback's own error ${++failures}`);
  // The time limit makes the call worth both workers.
  const options = { k: 2, threads: 2, runs: 1, timeLimit: 60 };
  await partition(hypergraph, options);
  assert.deepEqual([workers.started, workers.ended], [2, 2]);
  await assert.rejects(partition(hypergraph, { ...options, k: 5000 }), OptionError);
  await assert.rejects(partition(hypergraph, { ...options, signal: AbortSignal.abort() }), InterruptedError);
  await assert.rejects(partition(hypergraph, { ...options, onProgress: failing }), /the callback's own error/);
  await assert.rejects(partition(Hypergraph.from(tiny), { ...options, onProgress: failing }), /own error/);
  assert.deepEqual([workers.ended, failures], [workers.started, 2]);
});

Deno.test("a Partitioner starts workers as its calls become worth them, and keeps them", async () => {
  using workers = watchWorkers();
  await using partitioner = new Partitioner({ threads: 2 });
  await partitioner.partition(Hypergraph.from(tiny), { k: 2 });
  assert.equal(workers.started, 0);
  for (const k of [2, 3]) await partitioner.partition(hypergraph, { k });
  assert.deepEqual([workers.started, workers.ended], [1, 0]);
  const result = await partitioner.partition(hypergraph, { k: 2, runs: 1, timeLimit: 60 });
  assert.deepEqual([workers.started, workers.ended, result.workers], [2, 0, 2]);
  assert.equal(result.km1, objectiveOf(large, result.blocks));
});

Deno.test("`workers` starts exactly that many, even for a tiny call, and may not exceed `threads`", async () => {
  using workers = watchWorkers();
  const count = navigator.hardwareConcurrency === 3 ? 4 : 3;
  const result = await partition(Hypergraph.from(tiny), { k: 2, workers: count });
  assert.deepEqual([workers.started, result.workers, result.threads, result.km1], [count, count, count, 1]);
  await using partitioner = new Partitioner({ threads: 2, workers: 1 });
  partitioner.warmUp();
  const { workers: used, threads } = await partitioner.partition(hypergraph, { k: 2, runs: 1, timeLimit: 60 });
  assert.deepEqual([workers.started, used, threads], [count + 1, 1, 2]);
  assert.throws(() => new Partitioner({ threads: 2, workers: 3 }), /`workers` is 3, but may not exceed `threads`/);
  await assert.rejects(partition(hypergraph, { k: 2, threads: 2, workers: 3 }), OptionError);
});

Deno.test("a large file is read by workers for any caller, and a small one is not", async () => {
  using workers = watchWorkers(), folder = new Folder({ "small.hgr": "2 3\n1 2\n2 3\n" });
  folder.write("large.hgr", `2 3\n1 2\n${`%${"x".repeat(1022)}\n`.repeat(2 ** 15)}2 3\n`);
  const expected = await readHypergraph(folder.at("small.hgr"));
  assert.equal(workers.started, 0);
  assert.deepEqual(await readHypergraph(folder.at("large.hgr")), expected);
  assert.equal(workers.started > 1, navigator.hardwareConcurrency > 1);
  assert.equal(workers.ended, workers.started);
});

Deno.test("the library prints nothing, and a program that never closes its Partitioner still exits", async () => {
  const program = `
    import { Hypergraph, Partitioner } from "${import.meta.resolve("../../mod.ts")}";
    const later = setTimeout;
    globalThis.setTimeout = (callback, milliseconds) => later(callback, milliseconds / 100);
    const partitioner = new Partitioner({ threads: 2 });
    for (const k of [2, 3]) {
      const { balanced } = await partitioner.partition(Hypergraph.from(${JSON.stringify(large)}), { k });
      if (!balanced) Deno.exit(9);
      await new Promise((resolve) => later(resolve, 200));
    }`;
  const signal = AbortSignal.timeout(60_000);
  const command = new Deno.Command(Deno.execPath(), { args: ["eval", "--quiet", program], signal });
  const { code, stdout, stderr } = await command.output();
  assert.deepEqual([code, ...[stdout, stderr].map((bytes) => new TextDecoder().decode(bytes))], [0, "", ""]);
});
