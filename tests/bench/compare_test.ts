import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { stencil, writeHmetis } from "../../bench/generators.ts";
import { outputOf, python } from "../../bench/harness/commands.ts";
import { formatMetis, grid } from "../../bench/harness/graphs.ts";
import { faces } from "../../bench/harness/lineup.ts";
import { PEERS } from "../../bench/harness/peers.ts";
import { performanceProfile, qualityAgainstTime, seriesOf } from "../../bench/harness/plots.ts";
import { blankRow, CSV_HEADER, formatRow, readRows } from "../../bench/harness/rows.ts";
import { ratiosOf } from "../../bench/harness/statistics.ts";
import { IS_WINDOWS, ROOT, Sandbox } from "../distribution/support.ts";
import { assert } from "../support/assert.ts";

function row(side, instance, km1, seconds, more = {}) {
  const labels = { side, name: side, instance, preset: "quality", k: 2, threads: 2 };
  return { ...blankRow(), ...labels, km1, seconds, megabytes: 1, ...more };
}

Deno.test("km1 is a geometric mean of ratios of means, time a ratio of sums, and a failure no sample", () => {
  const rows = [
    ...[row("ours", "a", 2, 1), row("ours", "a", 4, 3), row("baseline", "a", 0, 1), row("baseline", "a", 0, 1)],
    ...[row("ours", "b", 9, 4), row("ours", "b", 0, 1, { failure: "imbalanced" }), row("baseline", "b", 9, 11)],
  ];
  const { cases, cost, time, typicalTime, memory } = ratiosOf(rows);
  assert.deepEqual({ cases, cost, time, memory }, { cases: 2, cost: 2, time: 0.5, memory: 1 });
  assert.ok(Math.abs(typicalTime - Math.sqrt(2 / 1 * 4 / 11)) < 1e-12);
  assert.deepEqual(seriesOf(rows).map(({ ratios }) => ratios), [[4, 1], [1, 1]]);
});

Deno.test("the median, the worst case and the count of lost cases are over instances and k", () => {
  const cases = [["a", 2, 89], ["a", 8, 129], ["b", 2, 105], ["b", 8, 103], ["c", 2, 49]];
  const rows = cases.flatMap((
    [name, k, km1],
  ) => [row("ours", name, km1, 1, { k }), row("baseline", name, 99, 1, { k })]);
  // A run that was cut short leaves a case with one side.
  const { median, worst, worstCase, clearlyWorse } = ratiosOf([...rows, row("ours", "d", 999, 1)]);
  assert.deepEqual([median, worst, worstCase.instance, worstCase.k, clearlyWorse], [1.04, 1.3, "a", 8, 2]);
});

Deno.test("the standard error is that of the mean over seeds", () => {
  // 1 is added to each value. The mean of 90 and 110 is 100 ± 10.
  const rows = [row("ours", "a", 89, 1), row("ours", "a", 109, 1), row("baseline", "a", 99, 1)];
  assert.ok(Number.isNaN(ratiosOf(rows).error));
  assert.ok(Math.abs(ratiosOf([...rows, rows[2]]).error - 0.1) < 1e-12);
});

Deno.test("the standard error over instances takes all cases of an instance as one sample", () => {
  const pair = (
    instance,
    ratio,
    k,
  ) => [row("ours", instance, 100 * ratio - 1, 1, { k }), row("baseline", instance, 99, 1, { k })];
  // The logarithms are ± log 2, so their mean is 0 ± log 2.
  const rows = [...pair("a", 2, 2), ...pair("b", 0.5, 2)];
  assert.ok(Math.abs(ratiosOf(rows).instanceError - Math.LN2) < 1e-12);
  assert.ok(Math.abs(ratiosOf([...rows, ...pair("a", 2, 4), ...pair("b", 0.5, 4)]).instanceError - Math.LN2) < 1e-12);
  assert.ok(Number.isNaN(ratiosOf([...pair("a", 2, 2), ...pair("a", 3, 4)]).instanceError));
});

Deno.test("CPU time is a ratio of sums, apart from wall-clock time", () => {
  const runs = [["ours", "a", 1], ["ours", "b", 2], ["baseline", "a", 10], ["baseline", "b", 2]];
  const { time, cpuTime } = ratiosOf(runs.map(([side, name, cpuSeconds]) => row(side, name, 1, 1, { cpuSeconds })));
  assert.deepEqual([time, cpuTime], [1, 0.25]);
});

Deno.test("a preset faces its counterpart, and every baseline that has none", () => {
  const ours = ["fast", "quality"].map((preset) => ({ name: "flowpart", preset }));
  const theirs = ["default", "quality", "large_k"].map((preset) => ({ name: PEERS.mtkahypar.title, preset }));
  theirs.push({ name: "METIS", preset: "" });
  assert.deepEqual(ours.map((one) => theirs.map((other) => faces(one, other, ours, theirs))), [
    [true, false, true, true],
    [false, true, true, true],
  ]);
});

Deno.test("names stay text in the CSV and in the plots", () => {
  using sandbox = new Sandbox();
  const name = `=<b>"a",\n&`;
  const rows = [row("ours", name, 5, 1.25, { name }), row("baseline", name, 4, 2, { name: "'quoted" })];
  const csv = CSV_HEADER + rows.map(formatRow).join("");
  assert.doesNotMatch(csv, /(^|,)"?=/m);
  assert.deepEqual(readRows(sandbox.write("rows.csv", csv)), rows);
  for (const draw of [performanceProfile, qualityAgainstTime]) {
    assert.match(draw(rows), /=&#60;b&#62;/);
    assert.doesNotMatch(draw(rows), /NaN|Infinity|undefined/);
  }
});

const canMeasure = !IS_WINDOWS && await python().then(() => true, () => false);

Deno.test(
  "two flag sets are compared on a gzipped input, and again from the CSV",
  { ignore: !canMeasure },
  async () => {
    using sandbox = new Sandbox();
    await writeHmetis(sandbox.path("plain"), stencil(2000));
    Deno.writeFileSync(sandbox.path("mesh.hgr.gz"), gzipSync(Deno.readFileSync(sandbox.path("plain"))));
    // With a fixed date, each run of this test finds the same unpacked file and leaves no new one.
    Deno.utimeSync(sandbox.path("mesh.hgr.gz"), 1, 1);
    const compare = (...args) => sandbox.deno("run", "-A", join(ROOT, "bench/compare.ts"), ...args);
    const { stdout } = await compare(
      ...[".", "--k", "3", "--seeds", "1", "--presets", "fast", "--fixed", "0.05", "--initial", "--csv", "rows.csv"],
      ...["--flags", "--backend ts", "--against-flags", "--backend ts --deterministic"],
    );
    const [baseline, ours] = readRows(sandbox.path("rows.csv"));
    assert.ok(ours.km1 > 0 && ours.km1 <= baseline.km1);
    assert.ok(ours.megabytes > 10 && ours.seconds > ours.partition);
    const headline = `km1 ${((ours.km1 + 1) / (baseline.km1 + 1)).toFixed(3)}, time `;
    assert.ok(stdout.includes(headline), stdout);
    assert.ok((await compare("rows.csv", "--plots", "plots")).stdout.includes(headline));
    assert.match(Deno.readTextFileSync(sandbox.path("plots/profile.svg")), /^<svg.*--deterministic/s);
  },
);

Deno.test("equal time gives us the baseline's time, also from a reused row, but not from one with another ε", {
  ignore: !canMeasure,
}, async () => {
  using sandbox = new Sandbox();
  await writeHmetis(sandbox.path("mesh.hgr"), stencil(2000));
  async function compare(csv, ...args) {
    const { stderr } = await sandbox.deno(
      ...["run", "-A", join(ROOT, "bench/compare.ts"), "mesh.hgr", "--k", "2", "--seeds", "1", "--presets", "instant"],
      ...["--against-default", "--equal-time", "--csv", csv, ...args],
    );
    const [baseline, ours] = readRows(sandbox.path(csv));
    assert.deepEqual([baseline.side, baseline.timeLimit, ours.timeLimit], ["baseline", NaN, baseline.seconds]);
    assert.ok(ours.cpuSeconds > 0 && baseline.cpuSeconds > 0);
    return { baseline, stderr };
  }
  const first = await compare("first.csv");
  assert.deepEqual((await compare("same.csv", "--reuse", "first.csv")).baseline, first.baseline);
  const looser = await compare("looser.csv", "--reuse", "first.csv", "--epsilon", "0.1");
  assert.equal(looser.baseline.epsilon, 0.1);
  assert.match(looser.stderr, /1 of 1 baseline rows are not reused: expected ε = 0.1, found 0.03/);
  await assert.rejects(compare("two.csv", "--presets", "instant,fast"), /exactly one baseline/);
});

Deno.test("a baseline is stored alone, and a later run against it has a row for each kind", {
  ignore: !canMeasure,
}, async () => {
  using sandbox = new Sandbox();
  await writeHmetis(sandbox.path("small.hgr"), stencil(500));
  await writeHmetis(sandbox.path("larger.hgr"), stencil(900));
  sandbox.write("SOURCES.tsv", "kind\tfile\r\nmesh\tsmall.hgr.gz\r\n");
  const compare = (...args) =>
    sandbox.deno(
      ...["run", "-A", join(ROOT, "bench/compare.ts"), ".", "--k", "3", "--seeds", "1", "--presets", "instant"],
      ...["--against-default", ...args],
    );
  await compare("--baselines-only", "--csv", "stored.csv");
  const stored = readRows(sandbox.path("stored.csv"));
  assert.deepEqual(stored.map(({ side, family }) => [side, family]), [["baseline", "unlisted"], ["baseline", "mesh"]]);
  const { stdout } = await compare("--reuse", "stored.csv", "--csv", "rows.csv");
  assert.deepEqual(readRows(sandbox.path("rows.csv")).filter(({ side }) => side === "baseline"), stored);
  assert.match(stdout, /^\| mesh +\| +1 \|.* small k=3 \|/m);
  assert.match(stdout, /^\| unlisted +\| +1 \|.* larger k=3 \|/m);
});

const hasMetis = canMeasure && await outputOf("sh", "-c", "command -v gpmetis").then(() => true, () => false);

Deno.test("METIS is a baseline on graphs, and is refused a problem that it cannot solve", {
  ignore: !hasMetis,
}, async () => {
  using sandbox = new Sandbox();
  sandbox.write("strip.graph", formatMetis(grid(4, 40)));
  const compare = (...args) =>
    sandbox.deno("run", "-A", join(ROOT, "bench/compare.ts"), "strip.graph", "--against", "metis", ...args);
  const { stdout } = await compare(
    ...["--k", "2", "--seeds", "1", "--presets", "fast", "--flags", "--backend ts", "--csv", "rows.csv"],
  );
  const [metis, ours] = readRows(sandbox.path("rows.csv"));
  assert.deepEqual([metis.name, metis.failure, ours.objective, ours.cut], ["METIS", "", "cut", 4]);
  assert.ok(metis.cut >= 4 && metis.cut <= 8);
  assert.match(stdout, /typical time \d/);
  assert.match(Deno.readTextFileSync(sandbox.path("rows.quality_time_graphs.svg")), /on graphs.*METIS/s);
  await assert.rejects(compare("--target", "2x2"), /METIS is not run with --target/);
});
