import { readGroups } from "../../src/formats/groups_file.ts";
import { readPartition } from "../../src/formats/partition_file.ts";
import { formatTable, unfitForTable } from "../../src/formats/tables/id_table.ts";
import { readVertexWeights } from "../../src/formats/vertex_weights_file.ts";
import { assert } from "../support/assert.ts";
import { SAVINGS, utf8 } from "./support.ts";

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
    ...["#tag", "% x", "1 2 # x", "id", "block", "007", "é", "a {'b'}", "[x", 12],
  ];
  const vertices = { vertexCount: vertexIds.length, vertexIds }, blocks = Int32Array.from(vertexIds.keys());
  for (const separator of [",", "\t"]) {
    const [header, ...rows] = [...formatTable(vertices, blocks, separator)].join("").trimEnd().split("\n");
    assert.deepEqual(rows.filter((row) => /^"?[=+@\t-]/.test(row)), [`-5${separator}5`]);
    const text = [header, ...rows.reverse()].join("\n");
    assert.deepEqual(await reading(readPartition, text, { ...vertices, k: 99 }), [[...blocks], ""]);
  }
  assert.match(unfitForTable({ vertexCount: 1, vertexIds: ["a\nb"] }), /line break/);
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

Deno.test("a missing id is free, unknown ids get one notice, and so does a file without ids", async () => {
  const [blocks, notice] = await reading(readPartition, "id,block\nelm,1\n7,2\nash,0\n", { ...NAMED, allowFree: true });
  assert.deepEqual([blocks, notice], [[-1, 2, -1], 'f: 2 ids are not in the input and ignored, such as "elm"']);
  assert.match((await reading(readPartition, "0\n1\n2\n", NAMED))[1], /goes by position/);
  assert.match((await reading(readGroups, "1 2\n", NAMED))[1], /goes by position/);
});

Deno.test("groups go by name under the header id,group", async () => {
  const text = "id,group\n#fir,trees\n7,\noak,trees\n";
  assert.deepEqual(await reading(readGroups, text, NAMED), [[[2, 0]], ""]);
});

Deno.test("vertex weights go by id, or by position where the first column names no vertices", async () => {
  for (
    const [text, options, weights, notice] of [
      [
        "item;bytes;reads\n7;2;0\n#fir;0,5;1\noak;1;3\nelm;9;9\n",
        NAMED,
        [1, 3, 2, 0, 0.5, 1],
        /1 id is not in the input/,
      ],
      [
        "Sizes\nid,,kind,bytes\n7,,x,2\n#fir,,y,3\noak,,x,1\n",
        NAMED,
        [1, 2, 3],
        /titles.*text ignored, such as "kind"/,
      ],
      [",bytes,name\n0,2,7\n1,3,#fir\n2,1,oak\n", NAMED, [1, 2, 3], /^$/],
      ["3 30\n1 10\n2 20\n", UNNAMED, [10, 20, 30], /first column is read as ids/],
      ["3 30\n3 10\n2 20\n", UNNAMED, [3, 30, 3, 10, 2, 20], /first column is read as a weight/],
      ["size\n4\n5\n6\n", UNNAMED, [4, 5, 6], /^$/],
      ["4\n5\n6\n", NAMED, [4, 5, 6], /goes by position/],
    ]
  ) {
    const [found, notices] = await reading(readVertexWeights, text, options);
    assert.deepEqual(found, weights, text);
    assert.match(notices, notice, text);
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
      [readPartition, "id,block\noak,x,0\n", /^f:2: found 3 columns/],
      [readPartition, '[\n{"id":"oak"}]', /^f:2: "block" is missing/],
      [readGroups, "id,group\noak,a,b\n", /^f:2: found 3 columns/],
      [readVertexWeights, "id,w\noak,1\n7,-1\n", /^f:3: .*negative/],
      [readVertexWeights, "id,w\noak,1\n7\n", /^f:3: found 1 cell, but line 1 has 2/],
      [readVertexWeights, "id,w\noak,1\noak,2\n", /^f:3: "oak" has weights in two rows/],
      [readVertexWeights, "id,w\noak,1\n", /^f:2: every vertex needs a weight, but 2 vertices are missing/],
      [readVertexWeights, "1\n2\n", /^f:2: found 2 lines of weights, but the hypergraph has 3 vertices/],
    ]
  ) await assert.rejects(reading(reader, text, NAMED), { name: "InputError", message });
});
