import { join } from "node:path";
import { stencil, writeHmetis } from "../../bench/generators.ts";
import { outputOf, python } from "../../bench/harness/commands.ts";
import { commandSeconds, compilingOf, workersOn } from "../../bench/span/model.ts";
import { sampleOf } from "../../bench/span/sample.ts";
import { Hypergraph } from "../../mod.ts";
import { machine } from "../../src/host/host.ts";
import { IS_WINDOWS, ROOT, Sandbox } from "../distribution/support.ts";
import { assert } from "../support/assert.ts";
import { range } from "../support/instances.ts";

const FREE = { outside: 0, reading: 0, loading: 0, spawning: 0, compiling: 0, background: 0, faults: 0 };

Deno.test("each worker compiles in full, workers share the page faults, and the time to start them grows with the logarithm of their count", () => {
  const extraOn = (workers, costs) => commandSeconds({ ...FREE, ...costs }, { call: 10 }, workers, 64) - 10;
  const extras = (costs) => [1, 8].map((workers) => extraOn(workers, costs));
  assert.deepEqual(extras({ outside: 2, compiling: 1 }), [3, 3]);
  assert.deepEqual(extras({ faults: 8 }), [8, 1]);
  assert.deepEqual([1, 4, 8, 64].map((workers) => extraOn(workers, { spawning: 1 })), [0, 3, 4, 7]);
});

Deno.test("workers that read together must have loaded first", () => {
  const costs = { ...FREE, reading: 8, loading: 2 };
  assert.deepEqual([undefined, 1].map((reading) => commandSeconds(costs, { call: 0, reading }, 8, 8)), [8, 3]);
});

Deno.test("compilers delay the workers only by what the spare cores cannot take", () => {
  const secondsOn = (cores) => commandSeconds({ ...FREE, background: 2 }, { call: 3 }, 4, cores);
  assert.deepEqual([4, 5, 8].map(secondsOn), [5, 4, 3]);
});

Deno.test("a first call's system time is not taken for compiling", () => {
  const warm = { seconds: 2, user: 2, system: 0 };
  assert.deepEqual(compilingOf({ seconds: 7, user: 6, system: 4 }, warm), { compiling: 1, background: 3 });
  assert.deepEqual(compilingOf({ seconds: 7, user: 2, system: 5 }, warm), { compiling: 0, background: 0 });
});

Deno.test("a small input gets fewer workers than a large machine has cores, and a huge one all its threads", () => {
  const { cores } = machine, options = { k: 16 };
  assert.ok(workersOn(64, 64, 50_000, options) < 8);
  assert.deepEqual([workersOn(64, 64, 1e9, options), workersOn(64, 2, 1e9, options)], [64, 2]);
  assert.equal(machine.cores, cores);
});

Deno.test("a sample is a neighbourhood, and goes on in the next component", () => {
  // A path through the even vertices, and one through the odd ones.
  const paths = Hypergraph.from({ vertexCount: 10, nets: range(8).map((vertex) => [vertex, vertex + 2]) });
  const netsOf = ({ netCount, pinsOf }) => range(netCount).map((net) => pinsOf(net));
  assert.deepEqual(netsOf(sampleOf(paths, 5)), [[0, 1], [1, 2], [2]]);
  assert.deepEqual(netsOf(sampleOf(paths, 100)), range(8).map((vertex) => [vertex, vertex + 2]));
});

const canReplay = !IS_WINDOWS &&
  await Promise.all([python(), outputOf("sh", "-c", "command -v c++")]).then(() => true, () => false);

Deno.test(
  "the engine is replayed, and each input gets its row beside real commands",
  { ignore: !canReplay },
  async () => {
    using sandbox = new Sandbox();
    await writeHmetis(sandbox.path("a.hgr"), stencil(135));
    await writeHmetis(sandbox.path("b.hgr"), stencil(3000));
    const { stdout } = await sandbox.deno(
      "run",
      "-A",
      join(ROOT, "bench/span.ts"),
      ".",
      ..."--k 4 --seeds 1 --threads 4 --phases".split(" "),
    );
    assert.equal(stdout.match(/^\| [ab], k=4, quality +\|( +-?[\d.]+%? \|)+$/gm).length, 6, stdout);
    assert.match(stdout, /^\| small inputs, geometric mean /m);
    assert.match(stdout, /^\| coarsening /m);
    assert.match(stdout, /^\| 1 of 4 threads as workers/m);
  },
);
