import { assert } from "../support/assert.ts";
import { assertRefused, noticesOf, read } from "./support.ts";

const banner = "%%MatrixMarket matrix coordinate real general\n";

const FAULTS = {
  "a.hgr": [
    ["", 1, /empty/],
    ["2 4\n1 2\n0 3\n", 3, /pin 0 .*0-based/],
    ["2 4\n% note\n1 2\n3 91\n", 4, /pin 91 .*ids 1 to 4/],
    ["1 4\n4294967297\n", 2, /pin 4294967297/],
    ["1 4\n1 2.5\n", 2, /"2.5".*whole number/],
    ["1 4\n1,2\n", 2, /spaces between numbers/],
    ["1 4\n1 \x1b[2J\n", 2, /"\\u001b\[2J"/],
    ["53 8\n1 2\n3 4\n", 3, /too few lines.* 2 of the 53/],
    ["1 2\n1 2\n5\n5\n", 3, /too many lines.*code 10/],
    ["1 2 7\n1 2\n", 1, /weight code/],
    ["1 2 1\n-6 1 2\n", 2, /-6.*negative/],
    ["1 2 1\nNaN 1 2\n", 2, /"NaN"/],
    ["1 2 1\n0x10 1 2\n", 2, /"0x10"/],
    ["1 2 10\n1 2\n1\n1e999\n", 4, /finite/],
    ["1 2 10\n1 2\n\n1\n", 4, /1 of the 2 vertex weights/],
    ["2 2 10\n1 2\n\n1\n", 4, /1 of the 2 vertex weights/],
    ["1 2 10\n1 2\n1\n1\n1\n", 5, /too many lines/],
    ["2 2 10\n1 2\n\n9\n1\n1\n", 4, /pin 9/],
    ["2 2 1\n1 1 2\n\n", 3, /1 of the 2 nets/],
    ["1 2 10 2\n1 2\n1 1\n1\n", 4, /1 vertex weight, but the header declares 2/],
    ["1 3 10\n1 2\n1 1\n1 1\n1 1 1\n", 5, /3 vertex weights, but line 3 has 2/],
    ["2 2 10 2\n\n1 2\n1\n1 1\n", 4, /1 vertex weight, but the header declares 2/],
    ["1 3 10\n1 2\n2 3\n1\n1\n1\n", 4, /header's count of 1 is too low/],
    ["1 2 1 2\n1 1 2\n", 1, /needs the weight code 10 or 11/],
    ["1 2 10 2000000000\n1 2\n", 1, /limit is 256/],
    ["2000000000 2000000000\n1 2\n", 2, /too few lines/],
    ["1 2000000000\n1 2\n", 1, /limit is 16777216/],
    ["1 9000000000\n1 2\n", 1, /past the limit/],
  ],
  "a.graph": [
    ["3 1\n2\n3\n\n", 2, /one-way/],
    ["3 2\n2\n% note\n1\n1\n", 5, /vertex 3 lists 1/],
    ["2 1 1\n2 5\n1 6\n", 3, /weight 6.* 5/],
    ["2 1 1\n2\n1 6\n", 2, /edge weight/],
    ["2 1 1\n2 -5\n1 -5\n", 2, /found -5 as an edge weight: weights cannot be negative$/],
    ["3 2 1\n2 1\n1 1 3 -0.5\n2 1\n", 3, /-0.5 as an edge weight.*negative$/],
    ["2 2 1\n2 3 2 5\n1 3 1 6\n", 3, /weights 3, 6, but the way back has 3, 5/],
    ["2 1 1 2\n2 1\n1 1\n", 1, /2 weights per vertex, which needs a weight code/],
    ["2 1 10 2\n1 1 2\n1\n", 3, /one of 2 vertex weights/],
    ["3 2 10 2\n5 5 2\n5 1 3\n5 5 2\n", 3, /a weight is missing/],
    ["2 1 10 2\n1 1 0 2\n1 1 1\n", 2, /declares 2 weights before the neighbours/],
    ["3 5 100\n2\n1 3\n2\n", 3, /DIMACS10 multigraph if the lines hold 5 numbers/],
    ["3 4 100\n2 3\n1\n2\n", 4, /vertex 3 lists 2/],
    ["3 1\n2\n1 3\n2\n", 1, /declares 1 edges, but the file has 2/],
    ["2 2\n2\n1\n", 1, /count each edge once/],
    ["2 1\n1\n0\n", 3, /0-based/],
    ["2 1\n2\n1\n1\n", 4, /too many lines/],
    ["3 2\n2\n1 3\n", 3, /2 of the 3 vertices/],
    ["2000000000 1\n2\n1\n", 3, /too few lines/],
  ],
  "a.u": [
    ["2 2 1 2\n1 2\n", 1, /index base/],
    ["0 2 1 2\n1 2\n", 2, /ids 0 to 1/],
    ["1 2 1 3\n1 2\n", 1, /3 pins, but the nets hold 2/],
    ["1 2 1 2 2 2\n1 1 2\n", 1, /needs the weight scheme 1 or 3/],
    ["1 3 1 2 1 2\n1 2\n1 1\n1\n1 1\n", 4, /1 cell weight on this line.* 2 for each/],
    ["1 3 1 2 1 2\n1 2\n1 1 1\n1 1\n1 1\n", 3, /3 cell weights on this line/],
    ["1 2 1 2 1\n1 2\n1\n", 3, /1 of the 2 cell weights/],
    ["1 2000000000 1 2\n1 2\n", 1, /limit/],
  ],
  "a.cnf": [
    ["1 2 0\n", 1, /p cnf/],
    ["p wcnf 2 1\n", 1, /"wcnf"/],
    ["p cnf 2 1\n1 -3 0\n", 2, /literal -3/],
    ["p cnf 2 2\n1 2 0\n", 2, /1 of the 2 clauses/],
    ["p cnf 2 3\n1 2 0\n%\n0\n", 4, /1 of the 3 clauses/],
    ["p cnf 2 1\n1 0\n2 0\n", 3, /too many lines/],
    ["p cnf 25 2\n1 0\n3 2", 3, /not closed by 0.*cut short/],
    ["p cnf 2000000000 1\n1 0\n", 1, /limit/],
  ],
  "a.mtx": [
    ["2 2 1\n1 1 1\n", 1, /banner/],
    ["%%MatrixMarket vector coordinate real general\n", 1, /"vector"/],
    ["%%MatrixMarket matrix coordinate real symmetric\n2 3 0\n", 2, /square/],
    ["%%MatrixMarket matrix array real general\n2000000000 2000000000\n1\n", 3, /too few lines/],
    [banner + "2 2 1\n0 1 1\n", 3, /row 0 .*0-based/],
    [banner + "2 2 1\n1 1\n", 3, /expected the value/],
    [banner + "2 2 1\n1 1 one\n", 3, /"one"/],
    [banner + "2 2 1\n1 1 1\n2 2 1\n", 4, /too many lines/],
    [banner + "2000000000 2 1\n1 1 1\n", 2, /limit/],
  ],
  "a.mesh": [
    ["elements 1\n", 1, /number of elements/],
    ["2\n1 2 3\n", 2, /1 of the 2 elements/],
    ["1\n1 2 3\n2 3 4\n", 3, /too many lines/],
    ["2\n1 2 3\n2 3 0\n", 3, /node 0 .*0-based/],
    ["2 2\n1 1 3 4\n1 1\n", 3, /no nodes/],
    ["1 1\n-2 1 2 3\n", 2, /negative/],
  ],
  "a.csv": [
    ["source,target\n", 1, /no edges/],
    ["query,item\n", 1, /no edges/],
    ["a,b\nb,c\nc\n", 3, /only "c".*commas/],
    ["a,b,1\nc,,1\n", 2, /"c" beside an empty cell/],
    ["a,b,1\nb,c,heavy\n", 2, /"heavy" as an edge weight/],
    ["a,b,-1\n", 1, /negative/],
    ["a,b,1e999\n", 1, /finite/],
    ["a;b;1,234\n", 1, /between thousands/],
    ["a,b,1,2\n", 1, /4 columns/],
    ['a,b\n"b\nc,d\n', 2, /not closed/],
    ['a,b\n"b"c,d\n', 2, /after a closing quote/],
    ["k,l,m,n\n0,1,2,3\n", 1, /4 columns.*`columns`/],
    ["id,source,target\n0,1\n", 2, /ends before column 3/],
    ["1\t2\t3\n2\t3\t#N/A\n", 2, /without a weight/],
    ["a b {'weight': None, 'x': 2}\n", 1, /"None" as an edge weight/],
  ],
  "a.json": [
    ["{}", 1, /"incidences" is missing/],
    ['{"incidences": [],\n"other": 1}', 2, /unknown field "other"/],
    ['{"incidences": [\n{"edge": 1}]}', 2, /required field "node" is missing/],
    ['{"incidences": [\n{"edge": 1.5, "node": 1}]}', 2, /1.5 as "edge"/],
    ['{"incidences": [{"edge": 1, "node": 1, "direction": "up"}]}', 1, /"up"/],
    ['{"incidences": [], "nodes": [{"node": 1, "weight": -2}]}', 1, /negative/],
    ['{"incidences": [], "edges": [{"edge": 1, "weight": NaN}]}', 1, /NaN/],
    ['{"incidences": [], "metadata": []}', 1, /found a list/],
    ['{"incidences": [\n', 1, /cut short/],
    ['{"incidences": []} {}', 1, /invalid JSON/],
    ['{"metadata": {"a": ' + "[".repeat(100_000), 1, /cut short/],
    ['\n{"incidences": [{"edge": 1, "node": 1},\n{"edge": 1, "node": 2},\n]\n}', 4, /unexpected "\]"/],
    ['{"incidences": [],\n"nodes": []\n"edges": []}', 3, /invalid JSON/],
    [
      '{"metadata": {"nodes": "[,"},\n"incidences": [],\n"nodes": [{"node": 1, "attrs": {"a": [1, 2]}},\n{}]}',
      4,
      /"node"/,
    ],
    ['{"incidences": [], "nodes": [{"node": 1, "weight": 2},\n{"node": 1, "weight": 3}]}', 2, /twice.*2 and 3/],
  ],
};

for (const [name, faults] of Object.entries(FAULTS)) {
  Deno.test(`a fault in ${name} is reported with its line and cause`, async () => {
    for (const [text, line, pattern] of faults) await assertRefused(name, text, line, pattern);
  });
}

Deno.test("a blank line is an empty net only when the header's count needs it", async () => {
  assert.deepEqual((await read("a.hgr", "2 3\n1 2\n\n2 3\n\n")).nets, [[1, 2], [2, 3]]);
  assert.deepEqual((await read("a.hgr", "3 3\n1 2\n\n2 3\n\n")).nets, [[1, 2], [], [2, 3]]);
  const means = { vertexCount: 2, nets: [[], [2], [1, 2], [1]], vertexWeights: [1, 2] };
  assert.deepEqual(await read("a.hgr", "4 2 10\n\n2\n1 2\n1\n1\n2\n"), means);
  assert.deepEqual(await read("a.hgr", "4 2 10\n\n\n\n2\n1 2\n1\n\n1\n2\n"), means);
  const twice = { ...means, weightCount: 2, vertexWeights: [1, 2, 2, 1] };
  assert.deepEqual(await read("a.hgr", "4 2 10\n\n\n\n2\n1 2\n1\n\n1 2\n2 1\n"), twice);
  assert.deepEqual(await read("a.u", "1 2 4 4 1\n\n\n\n2\n1 2\n1\n\n1\n2\n"), means);
});

Deno.test("repairs get one notice, however many lines need them", async () => {
  const text = "3 3\n1 2\n2 3 2 2\n3 1 3\n";
  assert.deepEqual((await read("a.hgr", text)).nets, [[1, 2], [2, 3], [3, 1]]);
  assert.deepEqual(await noticesOf("a.hgr", text), ["a.hgr: 3 repeated pins dropped, the first in net 2"]);
  assert.deepEqual((await read("a.graph", "2 1\n1 2 2\n1\n")).nets, [[1, 2]]);
  assert.deepEqual(await noticesOf("a.graph", "2 1\n1 2 2\n1\n"), [
    "a.graph: 1 self-loop and 1 repeated neighbour dropped",
  ]);
  assert.equal((await noticesOf("a.hgr", "2 2 1\n18446744073709551615 1 2\n1e19 1\n")).length, 1);
});

Deno.test("pins that agree in their low bits are no repeats", async () => {
  assert.deepEqual((await read("a.hgr", `1 2000000\n1 ${2 ** 20 + 1}\n`)).nets, [[1, 2 ** 20 + 1]]);
});

Deno.test("a weight is the nearest double to its decimal", async () => {
  const texts = ["0.1", "123456.789", "0.3000000000000", "0.30000000000000004", "9007199254740991", "+7", "1.", "2E-7"];
  const { vertexWeights } = await read("a.hgr", `0 ${texts.length} 10\n${texts.join("\n")}`);
  assert.deepEqual(vertexWeights, texts.map(Number));
});

Deno.test("HIF keeps 64-bit ids apart, and leaves the text of strings alone", async () => {
  const hif = (...ids) => `{"incidences": [${ids.map((id) => `{"edge": 1, "node": ${id}}`)}]}`;
  const ids = ["9007199254740992", "9007199254740993"];
  assert.deepEqual((await read("a.json", hif(...ids))).vertexIds, ids);
  assert.deepEqual((await read("a.json", hif('"né"', '"__proto__"'))).vertexIds, ["né", "__proto__"]);
  const texts = ["NaN", '"node": 1e2 Infinity', "\\"];
  assert.deepEqual((await read("a.json", hif(...texts.map((text) => JSON.stringify(text))))).vertexIds, texts);
});

Deno.test("a HIF id is its integer however it is spelled, at any size", async () => {
  const ids = "1e2 100 10000e-2 -0 0.0 9007199254740993 9007199254740993.0 9.007199254740993E15 1e22".split(" ");
  const text = `{"incidences": [${ids.map((id) => `{"edge": 1, "node": ${id}}`)}]}`;
  assert.deepEqual((await read("a.json", text)).vertexIds, [100, 0, "9007199254740993", "1" + "0".repeat(22)]);
  for (const id of ["15e-1", "1e-30", "9007199254740993.5", "1e999999999"]) {
    await assertRefused("a.json", `{"incidences": [{"edge": 1, "node": ${id}}]}`, 1, /a string or an integer/);
  }
});

Deno.test("HIF's attrs weigh the edges, and the nodes if all have a weight; other cases need a model", async () => {
  const hif = (kind, last, second = "{}") =>
    `{"incidences": [], "${kind}s": [{"${kind}": 1, "attrs": {"weight": "x"}, "weight": 5}, {"${kind}": 2, "attrs": ${second}},
      {"${kind}": 3, "attrs": {"weight": 0}}, {"${kind}": 4, "attrs": {"weight": ${last}}}]}`;
  assert.deepEqual((await read("a.json", hif("edge", 2.5))).netWeights, [5, 1, 0, 2.5]);
  assert.deepEqual((await read("a.json", hif("node", 2.5, '{"weight": 7}'))).vertexWeights, [5, 7, 0, 2.5]);
  await assertRefused("a.json", hif("node", 2.5), 1, /only some nodes.*model.*attrs.*model.*plain/);
  assert.deepEqual((await read("a.json", hif("node", 2.5), { model: "attrs" })).vertexWeights, [5, 1, 0, 2.5]);
  assert.deepEqual((await read("a.json", hif("node", 2.5), { model: "plain" })).vertexWeights, [5, 1, 1, 1]);
  for (const unfit of ["-1", '"2"', "null", "NaN", "-Infinity", "1e300", "[1]", "true"]) {
    await assertRefused("a.json", hif("edge", unfit), 2, /"attrs" of edges.*model.*plain/);
    await assertRefused("a.json", hif("node", unfit), 2, /"attrs" of nodes/, { model: "attrs" });
    assert.deepEqual((await read("a.json", hif("edge", unfit), { model: "plain" })).netWeights, [5, 1, 1, 1], unfit);
  }
});

Deno.test("nets that seem to have several weights are refused unless the format is named", async () => {
  const nets = ["3 1 4 5", "2 2 5 6 7", "7 1 3 8", "1 2 4 9", "4 1 6 9"],
    text = (nets) => `5 9 1\n${nets.join("\n")}\n`;
  for (const name of ["a.hgr", "stdin"]) await assertRefused(name, text(nets), 1, /TritonPart.*format.*hmetis/);
  assert.deepEqual((await read("a.hgr", text(nets), { format: "hmetis" })).nets[1], [2, 5, 6, 7]);
  for (const other of ["4 1 6", "4 3 6 9"]) {
    assert.equal((await read("a.hgr", text(nets.with(4, other)))).nets.length, 5);
  }
});

Deno.test("the 0 after a closing % is no clause, though the header counts one more", async () => {
  const short = "p cnf 2 2\n1 2 0\n%\n0\n";
  assert.deepEqual((await read("a.cnf", short)).nets, [[1, 2]]);
  assert.match((await noticesOf("a.cnf", short)).join(), /declares 2 clauses, but only 1/);
  assert.deepEqual((await read("a.cnf", "p cnf 2 2\n1 2 0\n% empty\n0\n")).nets, [[1, 2], []]);
  assert.deepEqual(await noticesOf("a.cnf", "p cnf 2 1\n1 2 0\n%\n0\n"), []);
});

Deno.test("a square matrix with an empty diagonal is a graph, unless a model says otherwise", async () => {
  const path = `${banner}4 4 4\n1 2 1\n3 2 1\n2 3 1\n2 4 1\n`;
  assert.deepEqual((await read("a.mtx", path)).nets, [[1, 2], [2, 3], [2, 4]]);
  assert.deepEqual((await read("a.mtx", path, { model: "row-net" })).nets, [[2], [3, 4], [2], []]);
  assert.match((await noticesOf("a.mtx", path)).join(), /read as a graph.*row-net/);
  const withLoop = "%%MatrixMarket matrix coordinate pattern symmetric\n11 11 3\n5 2\n7 7\n9 5\n";
  assert.deepEqual(await read("a.mtx", withLoop), { vertexCount: 11, nets: [[2, 5], [5, 9]] });
  for (const model of ["row-net", "graph"]) assert.deepEqual(await noticesOf("a.mtx", path, { model }), []);
  for (const other of ["2 2 2\n1 2 1\n2 2 1\n", "2 3 1\n1 2 1\n"]) {
    assert.deepEqual(await noticesOf("a.mtx", banner + other), []);
  }
  await assertRefused("a.mtx", `${banner}2 3 0\n`, 2, /2 by 3.*square/, { model: "graph" });
});

Deno.test("a matrix that is a graph has its values as weights, however its triangles are stored", async () => {
  const symmetric = (entries) => `%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n${entries}`;
  const means = { vertexCount: 4, nets: [[1, 3], [2, 3]], netWeights: [2.5, 7] };
  for (
    const text of [
      symmetric("3 1 2.5\n4 2 0\n3 2 7\n"),
      `${banner}4 4 4\n3 1 2.5\n3 2 7\n1 3 2.5\n2 3 7\n`,
      `${banner}4 4 3\n3 1 2\n3 2 7\n1 3 .5\n`,
      "%%MatrixMarket matrix array real symmetric\n4 4\n0 0 2.5 0\n0 7 0\n0 0\n0\n",
    ]
  ) for (const model of [undefined, "graph"]) assert.deepEqual(await read("a.mtx", text, { model }), means, text);
  for (const unfit of ["-1", "nan", "inf"]) {
    const text = symmetric(`3 1 2.5\n4 2 ${unfit}\n3 2 0\n`);
    await assertRefused("a.mtx", text, 4, /negative.*model.*plain.*row-net/);
    assert.deepEqual(await read("a.mtx", text, { model: "plain" }), { vertexCount: 4, nets: [[1, 3], [2, 4], [2, 3]] });
  }
});

Deno.test("a mesh's second number counts weights, unless its lines are those of a METIS 4 element type", async () => {
  const quadrilaterals = "2 4\n1 2 5 4\n2 3 6 5\n", bars = "3 1\n1 1 2\n2 2 3\n1 3 4\n";
  const nets = [[1], [1, 2], [2], [1], [1, 2], [2]];
  assert.deepEqual(await read("a.mesh", quadrilaterals), { vertexCount: 2, nets });
  assert.match((await noticesOf("a.mesh", quadrilaterals)).join(), /read as quadrilaterals/);
  assert.deepEqual((await read("a.mesh", bars)).vertexWeights, [1, 2, 1]);
  assert.match((await noticesOf("a.mesh", bars)).join(), /read as 1 weight per element/);
  const heavyBars = "3 1\n4 1 2\n1 2 3\n2 3 4\n";
  assert.deepEqual((await read("a.mesh", heavyBars, { model: "weighted" })).vertexWeights, [4, 1, 2]);
});
