/** Debian's `metis` is the oracle where it is installed. */
import { evaluate, readHypergraph } from "../../../mod.ts";
import { graphFigures } from "../../../src/cli/as/metis_report.ts";
import { readShares } from "../../../src/cli/as/metis_shares.ts";
import { assert } from "../../support/assert.ts";
import { bordersOf } from "../../support/constraints.ts";
import { range, seededDraw } from "../../support/instances.ts";
import { objectiveOf } from "../../support/oracles.ts";
import { finish, FLOWPART, Folder, hasProgram, km1Of, lines, NO_POSIX, ROOT } from "../harness.ts";
import { graphFile, gridEdges, runAs, sizesOf } from "./support.ts";

const oracle = { ignore: !hasProgram("gpmetis", "--as against METIS") };
const EDGES = gridEdges(20), GRID = graphFile(400, EDGES);
/** A strip of 16 triangles on the nodes 1 to 9 and 12 to 20. */
const TRIANGLES = Array.from({ length: 8 }, (_, i) => [[i + 1, i + 2, i + 12], [i + 2, i + 12, i + 13]]).flat();
const STRIP = `16\n${lines(TRIANGLES.map((nodes) => nodes.join(" ")))}`;

const SCRIPT = `set -e
cut=$(gpmetis -ufactor=30 "a grid.graph" 4 | grep Edgecut | awk '{print $3}' | tr -d ,)
echo "$cut" $(sort -n "a grid.graph.part.4" | uniq -c | awk '{print $1}')`;

Deno.test("a script for gpmetis runs unchanged through the manual's wrapper", { ignore: NO_POSIX }, async () => {
  const [wrapper] = Deno.readTextFileSync(`${ROOT}docs/other-tools.md`).match(/^#!\/bin\/sh\n.*\n/m);
  using folder = new Folder({ "a grid.graph": GRID, gpmetis: wrapper, flowpart: `#!/bin/sh\nexec ${FLOWPART} "$@"\n` });
  for (const name of ["gpmetis", "flowpart"]) Deno.chmodSync(folder.at(name), 0o755);
  const ours = await finish(folder.spawn(["sh", "-c", SCRIPT], { PATH: `${folder.path}:${Deno.env.get("PATH")}` }));
  assert.equal(ours.code, 0, ours.stderr);
  const [cut, ...sizes] = ours.stdout.split(" ").map(Number), blocks = folder.blocks("a grid.graph.part.4");
  assert.deepEqual([cut, sizes], [km1Of(EDGES, blocks), sizesOf(blocks, 4)]);
  assert.ok(cut <= 44 && Math.max(...sizes) <= 103, ours.stdout);
  if (!oracle.ignore) assert.match((await finish(folder.spawn(["sh", "-c", SCRIPT]))).stdout, /^\d+( \d+){4}\n$/);
});

Deno.test("METIS's own partitions get the figures that METIS reports for them", oracle, async () => {
  using folder = new Folder({
    "grid": GRID,
    "sizes": graphFile(400, EDGES, "110", (v) => [1 + v % 3, 1 + v % 5]),
    "two-weights": graphFile(400, EDGES, "010 2", (v) => [v === 0 ? 2 : 1, +(v < 40 || v > 360)]),
    "apart": graphFile(403, EDGES),
    "shares": "0-1 = .1\n3=.5\n",
    "second-shares": "0 : 1 = 0.4\n",
  });
  const cases = [["grid", 5, "shares"], ["sizes", 7], ["apart", 2], ["two-weights", 3, "second-shares"], [
    "two-weights",
    6,
  ]];
  for (const [file, k, path] of cases) {
    const { stdout } = await finish(folder.spawn(["gpmetis", ...path ? [`-tpwgts=${path}`] : [], file, `${k}`]));
    const blocks = Int32Array.from(folder.blocks(`${file}.part.${k}`));
    const [graph, volume] = await Promise.all(
      ["graph", "volume"].map((model) => readHypergraph(folder.at(file), { format: "metis", model })),
    );
    const shares = readShares(path && folder.at(path), k, graph.weightCount);
    const ours = graphFigures(
      graph,
      blocks,
      evaluate(graph, blocks, { k }),
      evaluate(volume, blocks, { k }).km1,
      shares,
    );
    assert.equal(ours.join("\n"), stdout.match(/^ - Edgecut[^]*?(?=\n+Timing)/m)[0]);
  }
});

Deno.test("the files and the lines that scripts read have the shape of METIS's", oracle, async () => {
  const shapeOf = (report) =>
    report.match(/^( Name:| - (Edgecut|Volume|Balance|Subdomain)| +(I\/O|Partitioning):|.* --+$).*/gm)
      .filter((line) => !line.startsWith("Memory")).map((line) =>
        line.includes("Name") ? line : line.replace(/ *\d+/g, "0")
      );
  const commands = [
    "gpmetis --se 3 g 4 -ctype=rm -no2hop",
    "gpmetis -ptype=rb -nooutput g 3",
    "mpmetis -ncommon=2 m 2",
    "mpmetis -gtype=nodal -objtype=vol m 2",
  ];
  for (const command of commands) {
    using ours = new Folder({ g: GRID, m: STRIP }), theirs = new Folder({ g: GRID, m: STRIP });
    const [our, their] = [await runAs(ours, command), await finish(theirs.spawn(command.split(" ")))];
    assert.deepEqual([our.code, our.stderr, shapeOf(our.stdout)], [their.code, "", shapeOf(their.stdout)]);
    const filesOf = (folder) => folder.list().map((name) => [name, folder.read(name).split("\n").length]);
    assert.deepEqual(filesOf(ours), filesOf(theirs));
  }
});

Deno.test("gpmetis keeps METIS's balance, which does not round the average up", async () => {
  // The cheap edge would leave 18 of 33 vertices on one side: within 6% of 17, but not of 16.5.
  const edges = Array.from(
    { length: 32 },
    (_, v) => [[v, v + 1], ...v < 31 && v !== 16 && v !== 17 ? [[v, v + 2]] : []],
  );
  using folder = new Folder({ path: graphFile(33, edges.flat()), g: GRID, shares: "0 = 0.25\n" });
  const largest = async (flags, file, k) => {
    assert.equal((await runAs(folder, `gpmetis ${flags} ${file} ${k}`)).code, 0);
    return Math.max(...sizesOf(folder.blocks(`${file}.part.${k}`), k));
  };
  assert.deepEqual([await largest("-ufactor=60", "path", 2), await largest("-ubvec=1.1", "path", 2)], [17, 18]);
  assert.equal(await largest("-ptype=rb", "path", 2), 17);
  assert.equal(await largest("-tpwgts=shares -ufactor=1", "g", 2), 300);
});

Deno.test("-contig is kept on a connected graph, and an imbalance that it forces is still a success", async () => {
  const star = [1, 2, 3, 4, 5].map((leaf) => [0, leaf]);
  using folder = new Folder({ star: graphFile(6, star), apart: graphFile(8, star) });
  const connected = await runAs(folder, "gpmetis -contig star 2"),
    apart = await runAs(folder, "gpmetis -contig apart 2");
  assert.deepEqual([connected.code, apart.code, sizesOf(folder.blocks("apart.part.2"), 2)], [0, 0, [4, 4]]);
  assert.match(connected.stderr, /breaks a constraint/);
  assert.match(apart.stderr, /contig is ignored since the graph is not connected/);
});

Deno.test("mpmetis cuts a strip once, and gives each node and element a block that touches it", async () => {
  using folder = new Folder({ m: STRIP });
  for (const [flags, cut] of [["-ncommon=2", 1], ["-gtype=nodal", 3]]) {
    assert.match((await runAs(folder, `mpmetis ${flags} m 2`)).stdout, new RegExp(`Edgecut: ${cut}\\.`));
    const elements = folder.blocks("m.epart.2"), nodes = folder.blocks("m.npart.2");
    assert.ok(TRIANGLES.every((own, element) => own.some((node) => nodes[node - 1] === elements[element])));
    if (cut === 1) assert.deepEqual([sizesOf(elements, 2), sizesOf(nodes, 2), nodes[9]], [[8, 8], [9, 9], -2]);
  }
});

Deno.test("what METIS's command line cannot mean here is refused by name, and nothing is written", async () => {
  using folder = new Folder({
    g: GRID,
    shares: "0 = 0.5\n2 = 0.1\n",
    full: "0 = 1\n",
    short: "3 1\n2 3\n1\n\n",
    zero: "2\n1 2\n0 1\n",
  });
  const before = folder.list(),
    cases = {
      "gpmetis -ufactor=-2 g 2": /-ufactor must be a whole number from 0/,
      "gpmetis short 2": /short:2: .* list this one-way edge at both of its ends\n$/,
      "mpmetis zero 2": /zero:3: found "0", expected a node/,
      "gpmetis -ufacter=3 g 2": /no flag -ufacter; did you mean -ufactor/,
      "gpmetis -ncommon=2 g 2": /no flag -ncommon/,
      "gpmetis -n=1 g 2": /-n may be any of/,
      "gpmetis g 2 -ufactor": /-ufactor must be a whole number/,
      "gpmetis g": /takes a file and nparts/,
      "gpmetis -tpwgts=shares g 2": /shares:2: the blocks must lie/,
      "gpmetis -tpwgts=full g 2": /leaves nothing/,
      "gpmetis missing 2": /missing: cannot be read/,
      "gpmets g 2": /did you mean "gpmetis"/,
    };
  for (const [command, cause] of Object.entries(cases)) {
    const { code, stdout, stderr } = await runAs(folder, command);
    assert.deepEqual([code, stdout, folder.list()], [2, "", before], command);
    assert.match(stderr, cause);
  }
});

Deno.test("numbers and short flags mean what they mean to gpmetis", oracle, async () => {
  using folder = new Folder({ g: graphFile(16, gridEdges(4)) });
  const settingsOf = ({ code, stdout }) => [code, ...stdout.match(/ufactor=[\d.]+|seed=-?\d+|#Parts: \d+/g)];
  for (const flags of ["-ufactor=1.01 -seed=4294967299 -ni=5 g 2.0", "-ufactor=-1 -ncuts=-1 -seed=2147483648 g 2"]) {
    const theirs = await finish(folder.spawn(["gpmetis", ...flags.split(" ")]));
    assert.deepEqual(settingsOf(await runAs(folder, `gpmetis ${flags}`)), settingsOf(theirs));
  }
  assert.match((await runAs(folder, "gpmetis -h g")).stdout, /^Usage/);
});

Deno.test("-minconn gives no more neighbours than METIS does, in balance and with no greater cut", oracle, async () => {
  // A grid with some long edges, each of which can make two far blocks neighbours.
  const draw = seededDraw(5), [size, k] = [900, 16];
  const edges = [...gridEdges(30), ...range(24).map((i) => [18 * i, size / 2 + 18 * i + draw(18)])];
  using folder = new Folder({ g: graphFile(size, edges) });
  const figures = () => {
    const blocks = folder.blocks(`g.part.${k}`), instance = { nets: edges };
    const most = Math.max(...bordersOf(instance, blocks, k).map(({ neighbours }) => neighbours));
    return { most, cut: objectiveOf(instance, blocks), heaviest: Math.max(...sizesOf(blocks, k)) };
  };
  await finish(folder.spawn(["gpmetis", "-minconn", "g", `${k}`]));
  const theirs = figures();
  await runAs(folder, `gpmetis g ${k}`);
  const free = figures(), { code, stderr } = await runAs(folder, `gpmetis -minconn g ${k}`), ours = figures();
  const all = JSON.stringify({ theirs, free, ours });
  assert.deepEqual([code, stderr], [0, ""]);
  assert.ok(ours.most < free.most && ours.most <= theirs.most, all);
  assert.ok(ours.cut <= theirs.cut && ours.heaviest <= 1.03 * size / k, all);
});

Deno.test("files that only METIS's programs take get the figures that they give", oracle, async () => {
  // Each graph is two cliques of five, which METIS cuts apart too. `bridge` ends the lines of some of their vertices.
  const cliques = (header, bridge, weight = "", rest = "") => {
    const others = (v) => [1, 2, 3, 4, 5].map((u) => u + (v > 5 ? 5 : 0)).filter((u) => u !== v);
    const row = (v) => `${others(v).map((u) => u + weight).join(" ")} ${bridge[v] ?? ""}`;
    return `${header}\n${lines(Array.from({ length: 10 }, (_, i) => row(i + 1)))}${rest}`;
  };
  using folder = new Folder({
    trailing: cliques("10 21", { 5: 6, 6: 5 }, "", "0 0\nthe end\n"),
    oneWay: cliques("10 22", { 4: "7 8", 5: 6, 6: 5 }),
    unequal: cliques("10 21 1", { 5: "6 2", 6: "5 7" }, " 9"),
    bars: `40 1\n${lines(Array.from({ length: 40 }, (_, i) => `${1 + (i + 20) % 40} ${i + 1} ${i + 2}`))}`,
  });
  const figuresOf = ({ code, stdout }, pattern) => [code, stdout.match(pattern)];
  for (const command of ["gpmetis trailing 2", "gpmetis oneWay 2", "gpmetis unequal 2", "mpmetis bars 2"]) {
    const [ours, theirs] = [await runAs(folder, command), await finish(folder.spawn(command.split(" ")))];
    assert.deepEqual(figuresOf(ours, /(Name|Edgecut).*/g), figuresOf(theirs, /(Name|Edgecut).*/g), command);
  }
});
