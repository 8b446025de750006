import { join } from "node:path";
import { stencil, writeHmetis } from "../../bench/generators.ts";
import { python } from "../../bench/harness/commands.ts";
import { blankRow, readRows } from "../../bench/harness/rows.ts";
import { costAgainstTime, curvesOf, SEEDS_PER_TRIAL } from "../../bench/harness/time_curve.ts";
import { IS_WINDOWS, ROOT, Sandbox } from "../distribution/support.ts";
import { assert } from "../support/assert.ts";

/** 1 is added to each value, so `cost` is what the ratios are of. */
function row(side, instance, cost, seconds, more) {
  return { ...blankRow(), side, name: side, instance, k: 2, threads: 2, km1: cost - 1, seconds, ...more };
}
const ours = (instance, cost, timeLimit, seconds = timeLimit) =>
  row("ours", instance, cost, seconds, { timeLimit, seed: 1 });
const restarts = (instance, runs) =>
  runs.map(([cost, seconds, failure = ""], i) =>
    row("baseline", instance, cost, seconds, { seed: SEEDS_PER_TRIAL + i, failure })
  );
const pointsOf = (rows) =>
  curvesOf(rows).map(({ points }) => points.map(({ seconds, ratio }) => [+seconds.toFixed(6), +ratio.toFixed(6)]));

Deno.test("a restart counts once it has ended, a failed one only costs time, and our overshoot shows", () => {
  const runs = [[150, 2], [160, 1], [50, 2, "imbalanced"], [120, 2], [110, 4]];
  const rows = [ours("a", 130, 1, 1.5), ours("a", 100, 10), ...restarts("a", runs)];
  assert.deepEqual(pointsOf(rows), [[[1.5, 1.3], [10, 1]], [[2, 1.5], [7, 1.2], [10, 1.2]]]);
  assert.doesNotMatch(costAgainstTime(rows), /NaN|Infinity|undefined/);
});

Deno.test("a curve over several instances begins when each has a result", () => {
  const rows = [ours("a", 10, 5), ours("b", 10, 5), ...restarts("a", [[40, 1]])];
  assert.deepEqual(pointsOf([...rows, ...restarts("b", [[10, 3]])])[1], [[3, 2], [5, 2]]);
  assert.match(costAgainstTime([...rows, ...restarts("b", [[10, 6]])]), /no result in time/);
});

const canMeasure = !IS_WINDOWS && await python().then(() => true, () => false);

Deno.test(
  "the task runs each limit, and draws the same plot again from its rows",
  { ignore: !canMeasure },
  async () => {
    using sandbox = new Sandbox();
    await writeHmetis(sandbox.path("mesh.hgr"), stencil(2000));
    const draw = (...args) =>
      sandbox.deno("run", "-A", join(ROOT, "bench/figures.ts"), "time", "--results", "out", ...args);
    await draw("mesh.hgr", "--k", "2", "--presets", "instant", "--against-default", "--limits", "0.3,0.6");
    const limits = readRows(sandbox.path("out/time.csv")).map((row) => row.timeLimit);
    assert.deepEqual([limits[0], ...limits.slice(-2)], [NaN, 0.3, 0.6]);
    const plot = sandbox.path("out/cut_time.svg"), first = Deno.readTextFileSync(plot);
    assert.match(first, /with --time-limit.*best of its restarts/s);
    Deno.removeSync(plot);
    await draw();
    assert.equal(Deno.readTextFileSync(plot), first);
  },
);
