import { readGroups } from "../../src/formats/groups_file.ts";
import { readPartition } from "../../src/formats/partition_file.ts";
import { formatTable, unfitForTable } from "../../src/formats/tables/id_table.ts";
import { readVertexWeights } from "../../src/formats/vertex_weights_file.ts";
import { assert } from "../support/assert.ts";
import { randomBelow, SAVINGS, utf8 } from "./support.ts";

const NAMED = { name: "f", vertexCount: 3, vertexIds: ["oak", "7", "#fir"], k: 3 },
  UNNAMED = { name: "f", vertexCount: 3, k: 3 };

/** What a reader gives, and its notices. */
async function reading(reader, text, options) {
  const notices = [], source = typeof text === "string" ? utf8(text) : text;
  return [[...await reader(source, { ...options, onNotice: (notice) => notices.push(notice) })], notices.join()];
}

Deno.test("a table gives back every id that was written to it, and no cell is a formula", async () => {
  const vertexIds = [
    ...["=1+1", "'=1+1", "''@x", "+x", "-x", "-5", "\tx", "'plain", "", " pad ", 'say "x"', "a,b", "a;b;c", "a\tb"],
    ...["#tag", "% x", "1 2 # x", "id", "block", "007", "é", "a {'b'}", "[x", 12, "NA", "None"],
  ];
  const vertices = { vertexCount: vertexIds.length, vertexIds }, blocks = Int32Array.from(vertexIds.keys());
  for (const separator of [",", "\t"]) {
    const [header, ...rows] = [...formatTable(vertices, blocks, separator)].join("").trimEnd().split("\n");
    assert.deepEqual(rows.filter((row) => /^"?[=+@\t-]/.test(row)), [`-5${separator}5`]);
    const text = [header, ...rows.reverse()].join("\n");
    assert.deepEqual(await reading(readPartition, text, { ...vertices, k: 99 }), [[...blocks], ""]);
  }
  assert.match(unfitForTable({ vertexCount: 1, vertexIds: ["a\rb"] }), /carriage return/);
  assert.match(unfitForTable({ vertexCount: 2, vertexIds: [1, "1"] }), /1 and "1" are two ids/);
});

Deno.test("blocks go by id from a table or an id map, however it was saved", async () => {
  const texts = [
    "id,block\n#fir,2\noak,0\n7,1\n",
    'Block;note;ID\n2;x;"#fir"\n0;;oak\n1.0;y;7\n',
    'oak 0\n"#fir" 2\n7 1\n',
    '[\n{"id":"#fir","block":2},\n{"block":1,"id":7},\n{"id":"oak","block":0}\n]\n',
  ];
  for (const text of texts) {
    for (const how of ["with a byte-order mark", "with CR", "with blank lines", "gzipped"]) {
      assert.deepEqual(await reading(readPartition, SAVINGS[how](text), NAMED), [[0, 1, 2], ""], `${how}: ${text}`);
    }
  }
  assert.deepEqual(await reading(readPartition, "3,0\n1,2\n2,1\n", UNNAMED), [[2, 1, 0], ""]);
  const twins = { vertexCount: 2, vertexIds: [1, "1"], k: 2 };
  assert.deepEqual(await reading(readPartition, '[{"id":"1","block":0},{"id":1,"block":1}]', twins), [[1, 0], ""]);
});

Deno.test("an id that misses is refused, unless a few are gone from an initial partition", async () => {
  const text = "id,block\noak,1\nelm,1\n7,2\n", initial = { ...NAMED, role: "initial" };
  assert.deepEqual(await reading(readPartition, text, initial), [
    [1, 2, -1],
    'f: 1 id is not in the input, such as "elm": ignored',
  ]);
  const fromZero = { ...UNNAMED, vertexIds: ["0", "1", "2"], role: "initial" };
  for (
    const [reader, content, options, message] of [
      [readPartition, text, { ...NAMED, role: "fixed" }, /^f:3: .*"elm"/],
      [readPartition, "id,block\noak,1\n#elm,1\n", { ...NAMED, role: "fixed" }, /^f:3: .*"#elm"/],
      [readGroups, "id,group\noak,x\nOAK,x\n", NAMED, /^f:3: .*"OAK"/],
      [readPartition, "id,block\noak,1\nelm,1\nash,0\n", initial, /most ids miss/],
      [readPartition, "id,block\n0,1\n1,1\n2,0\n", { ...UNNAMED, role: "initial" }, /count from 0.*add 1/],
      [readPartition, "id,block\n1,1\n2,1\n3,0\n", fromZero, /count from 1.*take 1 off/],
    ]
  ) await assert.rejects(reading(reader, content, options), { name: "InputError", message });
  assert.deepEqual((await reading(readPartition, "id,block\n0,1\n1,1\n2,0\n3,0\n", fromZero))[0], [1, 1, 0]);
});

Deno.test("a file without ids needs byPosition, unless the names only count the vertices in order", async () => {
  for (
    const [reader, text, values] of [
      [readPartition, "2\n0\n1\n", [2, 0, 1]],
      [readPartition, "block\n2\n0\n1\n", [2, 0, 1]],
      [readGroups, "1 3\n", [[0, 2]]],
      [readVertexWeights, "4 9\n5 9\n6 8\n", [4, 9, 5, 9, 6, 8]],
      [readVertexWeights, "index,bytes\n0,4\n1,5\n2,6\n", [4, 5, 6]],
    ]
  ) {
    for (const vertexIds of [NAMED.vertexIds, [2, 1, 3], ["1", "2", "40"]]) {
      await assert.rejects(reading(reader, text, { ...NAMED, vertexIds }), /no ids.*byPosition/, text);
      assert.deepEqual(await reading(reader, text, { ...NAMED, vertexIds, byPosition: true }), [values, ""], text);
    }
    for (const vertexIds of [undefined, ["0", "1", "2"], [1, 2, 3]]) {
      assert.deepEqual(await reading(reader, text, { ...NAMED, vertexIds }), [values, ""], text);
    }
  }
});

Deno.test("groups go by name under a header, and a missing label is no group", async () => {
  for (const missing of ["", "NA", "NaN", "None"]) {
    for (const header of ["id,group", "name,team", "# id,group"]) {
      const text = `${header}\n#fir,trees\n7,${missing}\noak,trees\n`;
      assert.deepEqual(await reading(readGroups, text, NAMED), [[[2, 0]], ""], text);
    }
  }
  assert.deepEqual((await reading(readGroups, "id,group\n1,5\n2,5.0\n", UNNAMED))[0], [[0, 1]]);
  await assert.rejects(reading(readGroups, "id,group\n1,EU\n2,NA\n", UNNAMED), /f:3: NA may be a name/);
  await assert.rejects(reading(readGroups, "id,group\n1,-1\n2,-1\n", UNNAMED), /-1 may be a group/);
  await assert.rejects(reading(readGroups, "id,group\n1,red\n2,Red\n", UNNAMED), /one group or two/);
  await assert.rejects(reading(readGroups, "oak,7\n", NAMED), /no header/);
});

Deno.test("a column that is an index, an id, a time or text is no weight", async () => {
  for (
    const [text, options, weights] of [
      ["item;bytes;reads\n7;2;0\n#fir;0,5;1\noak;1;3\nelm;9;9\n", NAMED, [1, 3, 2, 0, 0.5, 1]],
      ["Sizes\nid,,kind,bytes\n7,,x,2\n#fir,,y,3\noak,,x,1\n", NAMED, [1, 2, 3]],
      [",bytes,name\n0,2,7\n1,3,#fir\n2,1,oak\n", NAMED, [1, 2, 3]],
      ["Unnamed: 0,id,name,owner_id,created_at,bytes\n0,1,7,5,9,2\n1,2,#fir,5,9,3\n2,3,oak,6,9,1\n", NAMED, [1, 2, 3]],
      [",0\n7,2\n#fir,3\noak,1\n", NAMED, [1, 2, 3]],
      [",host,bytes\n0,3,30\n1,1,10\n2,2,20\n", UNNAMED, [10, 20, 30]],
      ["3.0 30\n1.0 10\n2.0 20\n", UNNAMED, [10, 20, 30]],
      ["3 30\n3 10\n2 20\n", UNNAMED, [3, 30, 3, 10, 2, 20]],
    ]
  ) assert.deepEqual((await reading(readVertexWeights, text, options))[0], weights, text);
  const seen = "id,seen,bytes\n1,1700000000,1\n2,1700000009,1\n3,1700000100,1\n";
  await assert.rejects(reading(readVertexWeights, seen, UNNAMED), /"seen" may hold times or weights/);
  await assert.rejects(reading(readVertexWeights, "id,node,w\n1,2,1\n2,3,1\n3,1,1\n", UNNAMED), /both name vertices/);
});

Deno.test("each of several weights reaches its vertex, by id in any order and by position", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const below = randomBelow(seed), vertexCount = 5 + below(9), count = 1 + seed % 4;
    const rows = Array.from({ length: vertexCount }, () => Array.from({ length: count }, () => 100 + below(9000) / 4));
    const vertexIds = rows.map((_, vertex) => `v${vertex}`), order = [...rows.keys()].sort(() => below(3) - 1);
    const byId = order.map((vertex) => `${vertexIds[vertex]},${rows[vertex]}\n`).join("");
    assert.deepEqual((await reading(readVertexWeights, byId, { vertexCount, vertexIds }))[0], rows.flat());
    const byPosition = rows.map((row) => `${row.join(" ")}\n`).join("");
    assert.deepEqual((await reading(readVertexWeights, byPosition, { vertexCount }))[0], rows.flat());
  }
});

Deno.test("a fault in a file with ids is reported with its line and cause", async () => {
  for (
    const [reader, text, message] of [
      [
        readPartition,
        "id,block\noak,0\n7,1\n",
        /^f:3: every vertex needs a block, but 1 vertex is missing, such as "#fir"/,
      ],
      [readPartition, "id,block\noak,3\n", /^f:2: found "3" as the block of "oak": k = 3 allows 0 to 2$/],
      [readPartition, "id,block\noak,0\noak,1\n", /^f:3: "oak" is in the blocks 0 and 1/],
      [readPartition, "id,block\n7,1\noak,x,0\n", /^f:3: found 3 columns/],
      [readPartition, '[\n{"id":"oak"}]', /^f:2: "block" is missing/],
      [readGroups, "id,group\n7,a\noak,a,b\n", /^f:3: found 3 columns/],
      [readVertexWeights, "id,w\noak,1\n7,-1\n", /^f:3: .*negative/],
      [readVertexWeights, "id,w\noak,1\n7\n", /^f:3: "7" has no weight in the column "w"/],
      [readVertexWeights, "id,w\noak,1\noak,2\n", /^f:3: "oak" has weights in two rows/],
      [readVertexWeights, "id,w\noak,1\n", /^f:2: every vertex needs a weight, but 2 vertices are missing/],
      [readVertexWeights, "1\n2\n", /^f:2: found 2 rows, but the hypergraph has 3 vertices/],
    ]
  ) await assert.rejects(reading(reader, text, NAMED), { name: "InputError", message });
});
