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
      if (code === "0") assert.match((await noticesOf("a.hgr", text)).join(), /format.*"metis/, how);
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

Deno.test("a faulty graph is never advised to be a hypergraph, and is refused where it could be read as one", async () => {
  const lines = metisLines(rows), oneWay = lines.with(9, lines[9].replace(/^\d+ /, ""));
  const faulty = [oneWay, lines.with(0, "20 99"), lines.toSpliced(3, 1), lines.with(5, "40"), lines.toSorted()];
  for (const changed of faulty) {
    await assert.rejects(read("a.graph", textOf(changed)), ({ message }) => !message.includes("hmetis"));
  }
  await assertRefused("a.txt", textOf(oneWay), 1, /format: "hmetis".*format: "metis"/);
});

Deno.test("a file that is valid only in another format than that of a table or a mesh is read so, and in both is refused", async () => {
  const text = "2 3\n1 2\n2 3\n";
  await assertRefused("a.edges", text, 1, /format: "hmetis".*format: "edges"/);
  for (const name of ["a.csv", "a.tsv", "a.edges", "a.mesh"]) {
    assert.deepEqual(await read(name, "2 3\n1 2 3\n2\n"), { vertexCount: 3, nets: [[1, 2, 3], [2]] });
    assert.match((await noticesOf(name, "2 3\n1 2 3\n2\n")).join(), /read as an hMETIS hypergraph/);
  }
  assert.deepEqual((await read("a.csv", text, { format: "edges" })).netWeights, [1, 2]);
});

Deno.test("an edge list is read from its start after a long try as a hypergraph, and none of that try shows", async () => {
  const text = textOf(["40000 99999", ...Array.from({ length: 40_001 }, (_, i) => `${i + 1} ${i + 2}`)]);
  assert.equal((await read("a.edges", streamOf(utf8(text), 70_001))).nets.length, 40_002);
  const likeWeights = "2 3 10\n1 2 1\n1 3 2\n3 4 1\n4 5 1\n5 6 1\n";
  assert.equal((await read("a.edges", likeWeights)).vertexCount, 6);
  assert.deepEqual(await noticesOf("a.edges", likeWeights), []);
});

Deno.test("rows of one width that fit no other format are a table, but a faulty hypergraph is none", async () => {
  for (const text of ["# pages\n5\t2\n7\t5\n2\t9\n", "oak fir\nfir yew\nyew box\n", "from,to\na,b\nb,c\nc,d\n"]) {
    assert.equal((await read("a.txt", text)).vertexIds.length, 4, text);
  }
  await assertRefused("a.txt", "4 9\n1 2\n2 3\n", 3, /too few lines/);
  await assertRefused("a.txt", "3 3\n1 2\n2 4\n1 5\n", 3, /out of range/);
  await assertRefused("a.txt", "4 3\n1 2\n2 7 3\n5 6\n", 3, /`format` names another format, such as edges/);
});
