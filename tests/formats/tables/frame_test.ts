import { readArcs, readFrame, readSideFrame } from "../../../src/formats/tables/frame.ts";
import { assert } from "../../support/assert.ts";
import { plain, randomBelow, read } from "../support.ts";

const numbers = (title, cells) => ({ title, kind: "number", values: Float64Array.from(cells, (cell) => cell ?? NaN) });

function texts(title, cells) {
  const names = ["unused", ...new Set(cells.filter((cell) => cell !== undefined))].toSorted();
  return { title, kind: "text", names, codes: Int32Array.from(cells, (cell) => names.indexOf(cell)) };
}

/** Each net as its sorted names, with its weight. */
function byName({ nets, netWeights, vertexIds }) {
  return nets.map((pins, net) => `${pins.map((pin) => String(vertexIds[pin - 1])).sort()} ${netWeights[net]}`).sort();
}

Deno.test("a frame and a file of the same rows give one hypergraph, which a recount confirms", async () => {
  const namings = [(i) => i + 3, (i) => (i * 7919 % 1009 - 500) * 2 ** 33, (i) => `n${i}`];
  for (let seed = 0; seed < 18; seed++) {
    const below = randomBelow(seed), nameOf = namings[seed % 3], model = seed % 2 ? "incidence" : "graph";
    const rows = Array.from({ length: 1500 }, () => {
      const first = below(700), weight = model === "graph" ? 1 + below(9) : 1 + first % 5;
      return [nameOf(first), below(20) ? nameOf(below(90)) : undefined, weight];
    });
    const sums = new Map(), members = new Map();
    for (const [first, second, weight] of rows.filter(([a, b]) => b !== undefined && (a !== b || model !== "graph"))) {
      const key = model === "graph" ? `${[first, second].map(String).sort()}` : first;
      sums.set(key, weight + (model === "graph" ? sums.get(key) ?? 0 : 0));
      members.set(key, new Set([...members.get(key) ?? [], ...(model === "graph" ? [first, second] : [second])]));
    }
    const expected = [...sums].map(([key, weight]) => `${[...members.get(key)].map(String).sort()} ${weight}`).sort();
    const [a, b, weights] = [0, 1, 2].map((column) => rows.map((row) => row[column])),
      kind = seed % 3 < 2 ? numbers : texts;
    const columns = [{ title: "seen", kind: "other" }, numbers("weight", weights), kind("from", a), kind("to", b)];
    const frame = plain(await readFrame(columns, { model }));
    assert.deepEqual(byName(frame), expected);
    const text = `from,to,weight\n${rows.map(([a, b, weight]) => `${a},${b ?? "NaN"},${weight}\n`).join("")}`;
    assert.deepEqual(await read("a.csv", text, { model }), { ...frame, vertexIds: frame.vertexIds.map(String) });
  }
});

Deno.test("a frame is refused where a file would be, and without a line", async () => {
  const pair = (first, second) => [numbers(first, [1, 2]), numbers(second, [2, 3])];
  for (
    const [columns, message] of [
      [[...pair("src", "dst"), numbers("port", [80, 22])], /^the frame: the column "port" may or may not/],
      [pair("query", "item"), /two kinds of things/],
      [[...pair("src", "dst"), numbers("weight", [1, -1])], /negative/],
      [[numbers("src", [0.5]), numbers("dst", [1])], /0.5 as a name/],
      [[numbers("src", [1]), { title: "dst", kind: "other" }], /neither text nor numbers/],
    ]
  ) await assert.rejects(readFrame(columns), { name: "InputError", message });
});

Deno.test("arcs keep their isolated vertices, and follow the rule of both directions", async () => {
  const arcs = (weights) => ({
    vertexCount: 4,
    tails: Int32Array.of(2, 0),
    heads: Int32Array.of(0, 2),
    weights: Float64Array.from(weights),
  });
  assert.deepEqual(plain(await readArcs(arcs([10, 9]))), { vertexCount: 4, nets: [[1, 3]], netWeights: [19] });
  assert.deepEqual(plain(await readArcs(arcs([10, 10]))).netWeights, [10]);
  await assert.rejects(readArcs({ ...arcs([1, 1]), vertexCount: 2 }), /2 is out of range/);
});

Deno.test("a side frame goes by the names in its index or its column, and an index of row numbers is no name", () => {
  const named = { vertexCount: 3, vertexIds: ["a", "b", "c"], k: 2 }, counting = numbers("", [0, 1, 2]);
  const loads = [numbers("cpu", [30, 10, 20]), numbers("ram", [7, 5, 6])], names = ["c", "a", "b"];
  for (const columns of [[texts("", names), ...loads], [counting, ...loads, texts("host", names)]]) {
    assert.deepEqual([...readSideFrame("vertexWeights", columns, named)], [10, 5, 20, 6, 30, 7]);
  }
  assert.throws(() => readSideFrame("vertexWeights", [counting, ...loads], named), /byPosition/);
  const shuffled = [numbers("", [2, 0, 1]), loads[0]];
  assert.deepEqual([...readSideFrame("vertexWeights", shuffled, { vertexCount: 3 })], [10, 20, 30]);
  const values = [texts("", names), numbers("", [1, undefined, 1])];
  assert.deepEqual(readSideFrame("groups", values, named), [[2, 1]]);
  assert.deepEqual([...readSideFrame("fixed", values, named)], [-1, 1, 1]);
  assert.throws(() => readSideFrame("fixed", [texts("", ["z"]), numbers("", [1])], named), /not in the input/);
});
