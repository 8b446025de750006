/**
 * A release wrote the files in written/. Never write them again. Those named grid come from `gridFile(8)`, with
 * `--k 4 --epsilon 0.25 --deterministic --backend ts --dump-networks DIR`, and the others from log.csv, with
 * `--k 2 --model incidence`.
 */
import { join } from "node:path";
import { readDump } from "../../bench/flow/read_dump.ts";
import { Hypergraph, partition } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { gridFile, gridNets, lines, Workspace } from "./support.ts";

const written = (name) => join(import.meta.dirname!, "written", name);
const isIndex = (value, bound) => Number.isInteger(value) && value >= 0 && value < bound;

/** Asserts that a text follows version 1 of the network format, and returns its counts. */
function parseNetwork(text) {
  const [version, ...body] = text.split(/\r?\n/);
  assert.deepEqual([version, ...body.splice(-2)], ["flowpart-network 1", "end", ""]);
  const rows = body.map((line) => line.split(" ").map(Number));
  assert.ok(!rows.flat().includes(NaN));
  const [header, ...blocks] = rows.splice(0, 3);
  assert.deepEqual([header, ...blocks].map((row) => row.length), [5, 3, 3]);
  const [vertexCount, netCount, pinCount, beta, seed] = header;
  assert.ok(beta >= 0 && beta <= 1 && Number.isInteger(seed));
  assert.ok(blocks.every(([, least, most]) => least <= most));

  const farthest = [-1, -1], outside = blocks.map(([weight]) => weight);
  for (const [side, distance, weight, ...more] of rows.splice(0, vertexCount - 2)) {
    assert.ok(isIndex(side, 2) && weight >= 0 && more.length === 0);
    assert.ok(distance >= 0 && isIndex(distance - farthest[side], 2), "a side's vertices come in order of distance");
    farthest[side] = distance;
    outside[side] -= weight;
  }
  assert.ok(outside.every((weight) => weight >= 0));
  for (const [capacity, ...pins] of rows) {
    assert.ok(isIndex(capacity - 1, 2 ** 30) && pins.length > 1);
    assert.ok(pins.every((pin, i) => isIndex(pin, pins[i + 1] ?? vertexCount)), "pins rise");
  }
  assert.deepEqual([rows.length, rows.flat().length - rows.length], [netCount, pinCount]);
  return { netCount, pinCount };
}

function assertDimacs(text) {
  const [problem, source, sink, ...arcs] = text.trimEnd().split("\n").filter((line) => !line.startsWith("c"));
  const [, nodeCount, arcCount] = problem.match(/^p max (\d+) (\d+)$/).map(Number);
  assert.deepEqual([source, sink, arcs.length], ["n 1 s", "n 2 t", arcCount]);
  for (const arc of arcs) {
    const [, tail, head] = arc.match(/^a (\d+) (\d+) \d+$/);
    assert.ok(isIndex(tail - 1, nodeCount) && isIndex(head - 1, nodeCount), arc);
  }
}

Deno.test("a partition file of the release is scored as it was, improved, and taken as fixed vertices", async () => {
  using space = new Workspace({ released: Deno.readTextFileSync(written("grid.partition")) });
  const [scored, improved] = await Promise.all(
    ["--evaluate released", "--initial released", "--fixed released --output same"]
      .map((flags) => space.json(`--k 4 --epsilon 0.25 ${flags} grid.hgr`)),
  );
  const { km1, cut, soed, imbalance, blockWeights } = scored;
  assert.deepEqual([km1, cut, soed, imbalance, blockWeights], [16, 15, 31, 0.1875, [19, 13, 18, 14]]);
  assert.ok(improved.km1 <= 16);
  assert.equal(space.read("same"), space.read("released").replaceAll("\r", ""));
});

Deno.test("the files of an input with names open whole, and each gives the others again", async () => {
  const stored = (name) => Deno.readTextFileSync(written(name)).replaceAll("\r", "");
  const names = ["log.csv", "log.partition", "log.blocks.csv", "log.ids.json"];
  using space = new Workspace(Object.fromEntries(names.map((name) => [name, stored(name)])));
  for (const source of ["log.partition --by-position", "log.blocks.csv", "log.ids.json"]) {
    await space.run(`--k 2 --model incidence --evaluate ${source} --table t --id-map m --net-blocks n log.csv`);
    assert.deepEqual(["t", "n"].map(space.read), ["log.blocks.csv", "log.net_blocks"].map(stored), source);
    assert.deepEqual(JSON.parse(space.read("m")), JSON.parse(stored("log.ids.json")), source);
  }
});

Deno.test("a network dump of the release is still read", () => {
  const path = written("grid.network"), counts = { netCount: 40, pinCount: 102 };
  assert.deepEqual(parseNetwork(Deno.readTextFileSync(path)), counts);
  assert.partialDeepStrictEqual(readDump(path), counts);
});

Deno.test("today's dumps follow the released formats", async () => {
  const side = 16, stripes = Array.from({ length: side * side }, (_, vertex) => (vertex >> 5) % 2);
  using space = new Workspace({ "large.hgr": gridFile(side), stripes: lines(stripes) });
  const hypergraph = Hypergraph.from({ vertexCount: side * side, nets: gridNets(side) });
  const options = { k: 2, initial: stripes, backend: "ts", threads: 1 };
  await Promise.all([
    space.run("--k 2 --initial stripes --dump-networks default large.hgr"),
    space.run("--k 2 --initial stripes --dump-networks dimacs --dump-format dimacs --output part large.hgr"),
    partition(hypergraph, { ...options, dumpNetworks: space.path("library"), dumpFormat: "network" }),
  ]);
  for (const folder of ["default", "library", "dimacs"]) {
    const [extension, check] = folder === "dimacs" ? [".max", assertDimacs] : [".network", parseNetwork];
    const dumps = [...Deno.readDirSync(space.path(folder))].filter(({ name }) => name.endsWith(extension));
    assert.ok(dumps.length > 0, `${folder} has no ${extension} file`);
    for (const { name } of dumps) check(space.read(join(folder, name)));
  }
});
