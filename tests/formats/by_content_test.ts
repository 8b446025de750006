import { assert } from "../support/assert.ts";
import { metisLines, randomRows, textOf } from "./graphs.ts";
import { assertRefused, noticesOf, read, streamOf, utf8 } from "./support.ts";

const rows = randomRows(3, 20, 60);

Deno.test("a graph with a loop or a repeated neighbour is known by its content", async () => {
  const { nets } = await read("a.graph", textOf(metisLines(rows)));
  const untidy = {
    "a loop": rows.with(4, [...rows[4], [5, 1]]),
    "a loop at every vertex": rows.map((row, vertex) => [[vertex + 1, 1], ...row]),
    "a repeat at one end": rows.with(19, [...rows[19], rows[19][0]]),
    "repeats at both ends": rows.map((row) => [...row, ...row]),
  };
  for (const [how, changed] of Object.entries(untidy)) {
    for (const code of ["0", "1"]) {
      const text = textOf(metisLines(changed, code).with(0, `20 ${nets.length} ${code}`));
      assert.deepEqual((await read("a.txt", text)).nets, nets, how);
      if (code === "0") assert.deepEqual((await read("a.hgr", text)).nets, nets, how);
    }
  }
});

Deno.test("a long stream that starts like an untidy graph is read as what it turns out to be", async () => {
  const count = 30_000, ring = Array.from({ length: count }, (_, v) => `${v || count} ${v + 1} ${(v + 1) % count + 1}`);
  const vertexCountOf = async (lines) => (await read("stdin", streamOf(utf8(textOf(lines)), 50_000))).vertexCount;
  assert.equal(await vertexCountOf([`${count} ${2 * count}`, ...ring]), count);
  assert.equal(await vertexCountOf([`${count} ${2 * count}`, ...ring.with(-1, `${2 * count} 1`)]), 2 * count);
});

Deno.test("the rows of a symmetric matrix, saved as hMETIS, are no graph with loops", async () => {
  const text = "4 4\n4 1 2\n1 2 3\n2 3 4\n3 4 1\n";
  assert.deepEqual((await read("a.txt", text)).nets[0], [4, 1, 2]);
  assert.deepEqual(await noticesOf("a.txt", text), []);
});

Deno.test("a faulty graph is never advised to be a hypergraph, and gets a notice where it is read as one", async () => {
  const lines = metisLines(rows), oneWay = lines.with(9, lines[9].replace(/^\d+ /, ""));
  const faulty = [oneWay, lines.with(0, "20 99"), lines.toSpliced(3, 1), lines.with(5, "40"), lines.toSorted()];
  for (const changed of faulty) {
    await assert.rejects(read("a.graph", textOf(changed)), ({ message }) => !message.includes("hmetis"));
  }
  assert.match((await noticesOf("a.txt", textOf(oneWay))).join(), /format.*"metis/);
});

Deno.test("a file whose content is a known format keeps that, whatever the extensions of tables and meshes say", async () => {
  const text = "2 3\n1 2\n2 3\n";
  for (const [name, format] of [["a.csv", "edges"], ["a.tsv", "edges"], ["a.edges", "edges"], ["a.mesh", "mesh"]]) {
    assert.deepEqual(await read(name, text), { vertexCount: 3, nets: [[1, 2], [2, 3]] });
    assert.match((await noticesOf(name, text)).join(), new RegExp(`--format ${format}$`));
  }
  assert.deepEqual((await read("a.csv", text, { format: "edges" })).netWeights, [1, 2]);
});

Deno.test("an edge list is read from its start after a long try as a hypergraph, and none of that try shows", async () => {
  const text = textOf(["40000 99999", ...Array.from({ length: 40_001 }, (_, i) => `${i + 1} ${i + 2}`)]);
  assert.equal((await read("a.edges", streamOf(utf8(text), 70_001))).nets.length, 40_002);
  const likeWeights = "2 3 10\n1 2 1\n1 3 2\n3 4 1\n4 5 1\n5 6 1\n";
  assert.equal((await read("a.edges", likeWeights)).vertexCount, 6);
  assert.deepEqual(await noticesOf("a.edges", likeWeights), []);
  await assertRefused("a.txt", "0 1\n1 2\n", 2, /--format names another format, such as edges/);
});
