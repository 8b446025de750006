import { cutPairs } from "../../../src/cli/report/heat_map.ts";
import { brief, Plot } from "../../../src/cli/report/plot.ts";
import { distinctColours } from "../../../src/cli/report/style.ts";
import { Hypergraph } from "../../../src/hypergraph/hypergraph.ts";
import { assert } from "../../support/assert.ts";
import { Folder, gridFile, lines } from "../harness.ts";

Deno.test("the heat map agrees with a plain count, also when blocks share a row", () => {
  let state = 5;
  const random = (below) => (state = state * 48271 % 2147483647) % below;
  const nets = Array.from({ length: 400 }, () => Array.from({ length: random(30) }, () => random(900)));
  const netWeights = nets.map(() => 1 + random(5));
  for (const [k, groupSize] of [[7, 1], [600, 3]]) {
    const blocks = Int32Array.from({ length: 900 }, () => random(k));
    const expected = {};
    nets.forEach((pins, net) => {
      const spanned = pins.map((pin) => blocks[pin]);
      const key = (a, b) => `${Math.floor(a / groupSize)} ${Math.floor(b / groupSize)}`;
      const keys = new Set(spanned.flatMap((a) => spanned.filter((b) => a < b).map((b) => key(a, b))));
      for (const pair of keys) expected[pair] = (expected[pair] ?? 0) + netWeights[net];
    });
    const pairs = cutPairs(Hypergraph.from({ vertexCount: 900, nets, netWeights }), blocks, k);
    assert.deepEqual(
      Object.fromEntries(pairs.map(({ row, column, weight }) => [`${row} ${column}`, weight])),
      expected,
    );
  }
});

Deno.test("the report stays small when every block touches every other at a large k", async () => {
  const vertices = Array.from({ length: 20_000 }, (_, vertex) => vertex);
  using folder = new Folder({
    "star.hgr": `1 20000\n${vertices.map((v) => v + 1).join(" ")}\n`,
    part: lines(vertices),
  });
  const { code, stdout } = await folder.run("--k 20000 --evaluate part --report - star.hgr");
  assert.equal(code, 0);
  assert.match(stdout, /stands for 79 blocks/);
  assert.ok(stdout.length < 1.5e6);
});

Deno.test("the report has no broken figures when all weights are zero, or at k = 1", async () => {
  using folder = new Folder({ "zero.hgr": "1 2 11\n0 1 2\n0\n0\n", "one.hgr": gridFile(2) });
  for (
    const { code, stdout } of await Promise.all(
      ["2 zero", "1 one"].map((end) => folder.run(`--report - --k ${end}.hgr`)),
    )
  ) {
    assert.equal(code, 0);
    assert.match(stdout, /The cut has no weight/);
    assert.doesNotMatch(stdout, /NaN|Infinity|undefined/);
  }
});

Deno.test("the target's drawing has no broken figures with one node, or with distances and weights of 0", async () => {
  using folder = new Folder({
    "zero.hgr": "1 2 10\n1 2\n0\n0\n",
    "1.graph": "1 0\n\n",
    "2.graph": "2 1 1\n2 0\n1 0\n",
    "1.part": lines([0, 0]),
    "2.part": lines([0, 1]),
  });
  await Promise.all([1, 2].map(async (k) => {
    const { code, stdout } = await folder.run(`--report - --target ${k}.graph --evaluate ${k}.part zero.hgr`);
    const nodeCounts = stdout.split('class="target').slice(1).map((drawing) => drawing.match(/<circle/g).length);
    assert.deepEqual([code, nodeCounts], [0, [k, k]]);
    assert.doesNotMatch(stdout, /NaN|Infinity|undefined/);
  }));
});

Deno.test("the report says that a time limit cut the search short, and only then", async () => {
  using folder = new Folder({ "large.hgr": gridFile(64) });
  for (const [limit, expected] of [["0.001", true], ["3600 --runs 1", false]]) {
    const { stdout } = await folder.run(`--k 8 --preset fast --time-limit ${limit} --json --report page large.hgr`);
    const isSaid = Deno.readTextFileSync(folder.at("page")).includes("The time limit cut the search short");
    assert.deepEqual([JSON.parse(stdout).cutShort, isSaid], [expected, expected]);
  }
});

Deno.test("no two steps share a colour, however many there are", () => {
  for (let count = 1; count <= 40; count++) assert.equal(new Set(distinctColours(count)).size, count);
});

Deno.test("an axis writes its figures in full, and takes exponents only for very long ones", () => {
  const ticks = (low, high) => {
    const { source } = new Plot(1, low, high).draw("", "", () => "", []);
    return Array.from(source.matchAll(/text-anchor="end">([^<]*)/g), ([, text]) => text).join(" ");
  };
  assert.equal(ticks(1420, 1430), "1420 1422 1424 1426 1428 1430");
  assert.equal(ticks(12345670, 12345675), "12345670 12345671 12345672 12345673 12345674 12345675");
  assert.equal(ticks(0, 0.5), "0 0.1 0.2 0.3 0.4 0.5");
  assert.equal(ticks(0, 2e15), "0 5e+14 1e+15 1.5e+15 2e+15");
  assert.equal(ticks(0, 4.5e23), "0 1e+23 2e+23 3e+23 4e+23 5e+23");
});

Deno.test("a figure in a cell is rounded only where that makes it shorter", () => {
  const figures = [999, 1424, 12345, 123456, 1 / 3, 1.234e-9, 1.234e300];
  assert.equal(figures.map((value) => brief(value, 3)).join(" "), "999 1424 12345 123K 0.333 1.23E-9 1.23E300");
  assert.equal(figures.map((value) => brief(value, 2)).join(" "), "999 1424 12K 120K 0.33 1.2E-9 1.2E300");
});
