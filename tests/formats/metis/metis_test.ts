import { assert } from "../../support/assert.ts";
import { edgesOf, metisLines, randomRows, textOf } from "../graphs.ts";
import { assertRefused, noticesOf, read } from "../support.ts";

Deno.test("a graph gives the same nets in the same order wherever a line takes the slow path", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const rows = randomRows(seed, 12, 14), edges = edgesOf(rows), weightCount = [0, 1, 16][seed % 3];
    const lead = (vertex) => Array.from({ length: weightCount }, (_, i) => vertex + i);
    const lines = metisLines(rows, `${Math.sign(weightCount)}${seed % 2} ${weightCount}`, lead);
    const means = {
      vertexCount: 12,
      nets: edges.map(([lower, upper]) => [lower, upper]),
      ...weightCount > 1 && { weightCount },
      ...weightCount > 0 && { vertexWeights: rows.flatMap((_, vertex) => lead(vertex)) },
      ...seed % 2 && { netWeights: edges.map((edge) => edge[2]) },
    };
    for (let at = 1; at <= lines.length; at++) {
      assert.deepEqual(await read("a.graph", textOf(lines.toSpliced(at, 0, "% comment"))), means, `${seed}, ${at}`);
      const commented = lines.map((line, i) => i === at && line ? `${line} % comment` : line);
      assert.deepEqual(await read("a.graph", textOf(commented)), means, `${seed}, ${at}`);
    }
  }
});

Deno.test("every missing arc and every changed weight of a graph is refused at the line of an end", async () => {
  const rows = randomRows(1, 10, 25), [header] = metisLines(rows, "1");
  const fileWith = (vertex, row) =>
    textOf(metisLines(rows.with(vertex, row), "1").with(0, `% first\n${header}\n% next`));
  for (const [vertex, row] of rows.entries()) {
    for (const [i, [head, weight]] of row.entries()) {
      await assertRefused("a.graph", fileWith(vertex, row.toSpliced(i, 1)), head + 3, /one-way/);
      const changed = fileWith(vertex, row.with(i, [head, weight + 1]));
      await assertRefused("a.graph", changed, Math.max(head, vertex + 1) + 3, /make them equal/);
    }
  }
});

Deno.test("weights that differ only after the point or past 32 bits are unequal", async () => {
  for (const [there, back] of [[0.25, 0.5], [1, 2 ** 32 + 1], [3, 3.5]]) {
    await assertRefused("a.graph", `2 1 1\n2 ${there}\n1 ${back}\n`, 3, /make them equal/);
  }
});

Deno.test("parallel edges of one weight stay if the header counts them, and those of several weights always", async () => {
  const weightsOf = async (text) => (await read("a.graph", text)).netWeights;
  assert.deepEqual(await weightsOf("2 2 1\n2 3 2 3\n1 3 1 3\n"), [3, 3]);
  assert.deepEqual(await weightsOf("2 1 1\n2 3 2 3\n1 3 1 3\n"), [3]);
  assert.deepEqual(await weightsOf("2 1 1\n2 3 2 3\n1 3\n"), [3]);
  assert.deepEqual(await weightsOf("2 1 1\n2 3 2 5\n1 5 1 3\n"), [3, 5]);
  assert.deepEqual(await noticesOf("a.graph", "2 2 1\n2 3 2 5\n1 5 1 3\n"), [
    "a.graph: 1 parallel edge kept: each adds to the cut",
  ]);
});

Deno.test("the code 100 is a DIMACS10 multigraph if the header counts all numbers, and else vertex sizes", async () => {
  assert.deepEqual((await read("a.graph", "3 4 100\n2\n1 3\n2\n")).nets, [[1, 2], [2, 3]]);
  assert.match((await noticesOf("a.graph", "3 4 100\n2\n1 3\n2\n")).join(), /DIMACS10 multigraph/);
  assert.match((await noticesOf("a.graph", "3 2 100\n1 2\n1 1 3\n1 2\n")).join(), /vertex sizes are ignored/);
});

Deno.test("an early blank line may turn out to be spacing", async () => {
  assert.deepEqual(await read("a.graph", "4 1\n2\n1\n\n\n\n4\n"), { vertexCount: 4, nets: [[1, 2]] });
});

Deno.test("wrong neighbours are refused even if their number and their sum are right", async () => {
  // The vertices 1 to 4 list 5 or 6, which answer with other pairs of them.
  const rowsWith = (fifth, sixth) => `6 4\n5\n6\n6\n5\n${fifth}\n${sixth}\n`;
  assert.equal((await read("a.graph", rowsWith("1 4", "2 3"))).nets.length, 4);
  for (const [fifth, sixth] of [["2 3", "1 4"], ["1 4", "1 4"], ["2 3", "2 3"]]) {
    await assert.rejects(read("a.graph", rowsWith(fifth, sixth)), /one-way/);
  }
});
