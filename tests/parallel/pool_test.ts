import { ResourceError } from "../../mod.ts";
import { WorkerPool } from "../../src/parallel/pool.ts";
import { assert } from "../support/assert.ts";

const FAILURES = {
  throws: /thrown on purpose/,
  "runs out of memory": ResourceError,
  dies: /a worker died/,
  exits: /closed itself/,
  "closes itself": /closed itself/,
};

for (const [fault, expected] of Object.entries(FAILURES)) {
  Deno.test(`a worker that ${fault} while the others wait for it fails the job and closes the pool`, async () => {
    const pool = new WorkerPool(new URL("./faulty_worker.ts", import.meta.url));
    pool.grow(3);
    const sums = [];
    await pool.run("none", (sum) => sums.push(sum));
    await assert.rejects(pool.run(fault, (sum) => sums.push(sum)), expected);
    assert.deepEqual(sums, [3, 3, 3]);
    assert.ok(pool.isClosed);
    await assert.rejects(pool.run("none", () => {}), expected);
  });
}

Deno.test("workers that helpers have started form one team with the others, and their deaths are heard of", async () => {
  const pool = new WorkerPool(new URL("./faulty_worker.ts", import.meta.url));
  pool.grow(11);
  const sums = [];
  await pool.run("none", (sum) => sums.push(sum));
  assert.deepEqual(sums, Array(11).fill(55));
  await assert.rejects(pool.run("dies", () => {}), /a worker died/);
});

Deno.test("reports that are on their way when the pool closes still arrive", async () => {
  const pool = new WorkerPool(new URL("./faulty_worker.ts", import.meta.url));
  pool.grow(1);
  const reports = [];
  const closeAtOnce = (report) => (reports.push(report), pool.close(new Error("closed on purpose")));
  await assert.rejects(pool.run("reports twice", closeAtOnce), /closed on purpose/);
  assert.deepEqual(reports, [0, "again"]);
});

Deno.test("a worker that cannot be loaded fails the job", async () => {
  const pool = new WorkerPool(new URL("data:text/javascript,throw new Error('broken on purpose')"));
  pool.grow(2);
  await assert.rejects(pool.run("none", () => {}), /a worker died.*broken on purpose/);
});
