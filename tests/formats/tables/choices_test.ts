import { readHypergraph } from "../../../mod.ts";
import { assert } from "../../support/assert.ts";
import { assertRefused, noticesOf, read, utf8 } from "../support.ts";

/** A triangle with a tail. Each kind of table below holds this graph, with names or with numbers. */
const EDGES = [[0, 1], [0, 2], [1, 2], [2, 3]], NETS = EDGES.map((ends) => ends.map((end) => end + 1));
const NAMES = ["oak", "fir", "yew", "box"], NUMBERS = ["1", "2", "3", "4"], WEIGHTS = [5, 6, 7, 8];

/** `row` is a pattern in which A and B stand for the names, W for the weight, and N for the row's number. */
function table(above, row, ids) {
  const fill = ([a, b], i) =>
    row.replace(/\b[ABWN]\b|(?<=\d)N/g, (key) => ({ A: ids[a], B: ids[b], W: WEIGHTS[i], N: 71 + i })[key]);
  return above + EDGES.map((ends, i) => `${fill(ends, i)}\n`).join("");
}

const KINDS = {
  "worded headers": [
    ...["Source,Destination", "u,v", "head,tail", "Parent,Child", "node_1,node_2", "FromNodeId,ToNodeId", "0,1", "a,b"]
      .map((header) => [`${header}\n`, "A,B", NAMES]),
    ["0,1,2\n", "A,B,W", NAMES],
  ],
  "titles above the header": [
    ["Week 12,\n,\nsource,target\n", "A,B", NAMES],
    ["Export\nmade on,2031-01-05\n\nleft,right,cost\n", "A,B,W", NUMBERS],
    ["Links of the last week\nfrom to\n", "A B", NUMBERS],
  ],
  "row names": [
    ['"from" "to"\n', '"N" A B', NUMBERS],
    ['"V1" "V2" "count"\n', '"N" "A" "B" W', NAMES],
    [",0,1,2\n", "N,A,B,W", NAMES],
    [",u,v,w\n", "N,A,B,W", NAMES],
  ],
  "a line of counts": [["4 4 4\n", "A B", NUMBERS], ["4 4\n", "A B", NUMBERS], [
    "4 4\n",
    "A B W",
    NAMES,
  ]],
  "columns that their titles choose": [
    ["link_id,from_node_id,to_node_id\n", "N,A,B", NUMBERS],
    ["id,road,origin,destination,weight\n", "N,Road N,A,B,W", NAMES],
    ["origin,,destination\n", "A,,B", NAMES],
    ["bond_id,gene,partner\n", "N,A,B", NUMBERS],
    ["subject\tpredicate\tobject\n", "A\tknows\tB", NAMES],
  ],
  "columns that their content chooses": [
    ["", "A\tknows\tB", NAMES],
    ["when,person,friend\n", "2031-01-05,A,B", NUMBERS],
    ["id,user_id,friend_id\n", "N,A,B", NUMBERS],
    ["gene,edge_count,partner\n", "A,W,B", NUMBERS],
  ],
  "a header behind a mark": [
    ["# weight,source,target\n", "W,A,B", NUMBERS],
    ["#cost,gene,partner\n", "W,A,B", NAMES],
    ["# Nodes: 4\n# FromNodeId\tToNodeId\tlabel\n", "A\tB\tN", NUMBERS],
    ["# links between pages\n", "A B W", NUMBERS],
  ],
  "third columns that are no weight": [
    ...["label", "edge_id", "Time", "timestamp", "key"].map((
      title,
    ) => [`src,dst,${title}\n`, "A,B,N", NUMBERS]),
    ["Source,Target,Kind of link\n", "A,B,Undirected", NUMBERS],
    ["gene,partner,type\n", "A,B,binds", NAMES],
    ["", "A,B,friend", NAMES],
    ["", "A B 17000000N", NUMBERS],
    ["u,v,seen\n", "A,B,17000000N000", NUMBERS],
    ["", "A,B,2031-01-05 10:00", NUMBERS],
    ["from,to,via\n", "A,B,A", NAMES],
  ],
  "the output of NetworkX and KONECT": [
    ["", "A B {}", NUMBERS],
    ["", "A,B,{'colour': 'a, b', 'weight': np.float64(W)}", NAMES],
    ["", "A B W\t1300000000", NUMBERS],
    ["% sym positive\n", "A B W 1300000000", NUMBERS],
  ],
};

for (const [kind, tables] of Object.entries(KINDS)) {
  Deno.test(`a table with ${kind} is read rightly`, async () => {
    for (const [above, row, vertexIds] of tables) {
      const text = table(above, row, vertexIds), weights = /\bW\b/.test(row) && { netWeights: WEIGHTS };
      assert.deepEqual(await read("a.csv", text, { format: "edges" }), {
        vertexCount: 4,
        nets: NETS,
        vertexIds,
        ...weights,
      }, text);
    }
  });
}

Deno.test("the extensions .edgelist and .konect are tables", async () => {
  for (const name of ["a.edgelist", "a.konect"]) {
    assert.deepEqual((await read(name, table("", "A B", NAMES))).nets, NETS);
  }
});

Deno.test("a row behind a mark is data or a comment as the other rows show, or else refused", async () => {
  const vertexIds = ["#oak", "fir", "%yew", "#box"], means = { vertexCount: 4, nets: NETS, vertexIds };
  for (const header of ["source,target\n# a remark\n", "u,v\n", ""]) {
    assert.deepEqual(await read("a.csv", table(header, "A,B", vertexIds)), means, header);
  }
  assert.equal((await read("a.csv", "query,item\n#a,x\n#b,x\n", { model: "incidence" })).nets.length, 2);
  const plain = table("from,to\n", "A,B", NAMES);
  for (const comment of ["#oak,box\n", "# oak,box\n", "# checked, twice\n"]) {
    assert.deepEqual((await read("a.csv", plain + comment)).nets, NETS, comment);
  }
  await assertRefused("a.csv", `${plain}#elm,oak\n`, 6, /may be a comment or data.*header: true/);
  assert.equal((await read("a.csv", `${plain}#elm,oak\n`, { header: true })).vertexCount, 5);
});

Deno.test("a first row is refused if the other rows do not show whether it is data", async () => {
  const path = (count) => Array.from({ length: count }, (_, i) => `${i + 1},${i + 2}\n`).join("");
  const doubtful = {
    "foo,bar": table("", "A,B", NAMES),
    "person,friend": `${table("", "A,B", NAMES)}person,friend\n`,
    "head,tail": "tail,leg\nleg,foot\n",
    "node1,node2": "node2,node3\nnode3,node4\n",
    "u,v": `${path(2000)}7,u\n`,
    "0,1": "5,6\n6,7\n",
    "12,8": path(8),
  };
  for (const [first, rest] of Object.entries(doubtful)) {
    const text = `${first}\n${rest}`;
    await assertRefused("a.csv", text, 1, new RegExp(`"${first}", may be.*header: true.*header: false`));
    const [all, others] = [await read("a.csv", text, { header: false }), await read("a.csv", text, { header: true })];
    assert.equal(all.nets.length, others.nets.length + 1, first);
  }
  for (
    const text of ["node_1,node_2\nnode_3,node_4\nnode_4,node_5\n", `oak,fir\n${"yew,box\n".repeat(2000)}box,oak\n`]
  ) {
    assert.equal((await read("a.csv", text)).nets.length, 3);
  }
  assert.deepEqual((await read("a.csv", "person,friend\nu1,u2\nu2,u3\n")).vertexIds, ["u1", "u2", "u3"]);
});

Deno.test("a column that may or may not be a weight, a name or a row's number is refused", async () => {
  for (
    const [above, row, ids, message] of [
      ["src,dst,port\n", "A,B,W", NUMBERS, /"port" may or may not.*\[1, 2, 3\].*\[1, 2\]/],
      ["from,to,cost_centre\n", "A,B,W", NAMES, /may or may not/],
      ["from,to,cost,count\n", "A,B,W,N", NAMES, /"cost" may or may not/],
      ["# gene,partner,p\n", "A,B,W", NUMBERS, /"p" may or may not/],
      ["", "A B 19N", NUMBERS, /column 3 may or may not/],
      ["", "N,A,B", NAMES, /column 1 may or may not/],
      ["", "A,B,W,N", NUMBERS, /nothing tells which two/],
      ["", "A,B,A", NAMES, /further name/],
      ["", "A binds B", NUMBERS, /different things.*\[1, 3\]/],
      ["oak,fir,elm\n", "A,B", NAMES, /further name/],
      ["no,gene_id,partner_id\n", "N,A,B", NUMBERS, /"no" may number the rows.*\[2, 3\]/],
    ]
  ) await assert.rejects(read("a.csv", table(above, row, ids)), { name: "InputError", message }, above + row);
});

Deno.test("a dense matrix is refused as one, with or without its labels", async () => {
  const matrices = [
    "0,1,2\n1,0,1\n2,1,0\n",
    ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n",
    "a b c d\n0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n",
    "1,0,0,1,0\n0,1,1,0,0\n",
  ];
  for (const text of matrices) await assert.rejects(read("a.csv", text), /matrix.*Matrix Market/, text);
});

Deno.test("header and columns overrule every guess, and make a table of a file with no known extension", async () => {
  assert.equal((await read("a.txt", table("oak,bar\n", "A,B", NAMES), { header: true })).vertexCount, 4);
  assert.equal((await read("a.txt", table("source,target\n", "A,B", NAMES), { header: false })).vertexCount, 6);
  assert.equal((await read("a.txt", table("4 4\n", "A B", ["0", "1", "2", "3"]), { header: false })).vertexCount, 5);
  const counted = await read("a.txt", "9 2\n1 2 5\n2 3 6\n", { header: true });
  assert.deepEqual([counted.vertexIds, counted.netWeights], [["1", "2", "3"], [5, 6]]);
  const wide = table("Title\nk,l,m,n,from,to\n", "W,A,N,B,x,y", NAMES),
    means = { vertexCount: 4, nets: NETS, vertexIds: NAMES };
  assert.deepEqual(await read("a.txt", wide, { columns: ["l", "N"] }), means);
  assert.deepEqual(await read("a.txt", wide, { columns: [2, 4, 1] }), { ...means, netWeights: WEIGHTS });
  assert.deepEqual(await read("a.txt", table("", "N A W B", NAMES), { columns: [2, 4] }), means);
  await assertRefused("a.txt", wide, 2, /names "z", but no column has that title.*"k", "l"/, { columns: ["k", "z"] });
  await assertRefused("a.txt", wide, 2, /one column twice/, { columns: ["k", 1] });
  await assertRefused("a.txt", "a,b\nb,c\n", 1, /ends before column 5/, { columns: [1, 5] });
  await assert.rejects(read("a.hgr", "1 2\n1 2\n", { header: true }), /`header` is for tables, but a.hgr is an hMETIS/);
});

Deno.test("incidences keep nets and vertices apart, and a net has one weight", async () => {
  const incidence = { model: "incidence" }, means = { vertexCount: 2, nets: [[1], [2, 1]], vertexIds: ["1", "2"] };
  assert.deepEqual(await read("a.txt", "2 2\n1 1\n2 1\n2 2\n", incidence), means);
  assert.deepEqual(await read("a.csv", "item_id,query_id\n2,b\n1,a\n1,b\n", incidence), {
    ...means,
    nets: [[2, 1], [1]],
  });
  const log = await readHypergraph(utf8("search,hit\nq7,x\nq3,x\n"), incidence);
  assert.deepEqual([log.netIds, log.vertexIds], [["q7", "q3"], ["x"]]);

  const counted = "user,item,count\na,x,5\na,y,3\n";
  assert.equal((await read("a.csv", counted, incidence)).netWeights, undefined);
  assert.match((await noticesOf("a.csv", counted, incidence)).join(), /weights 5 and 3.*is ignored/);
  await assertRefused("a.csv", counted, 3, /net "a" have the weights 5 and 3/, { ...incidence, columns: [1, 2, 3] });
});

Deno.test("two columns that may hold two kinds of things are refused without a model", async () => {
  const logs = [
    "q1,a\nq1,b\nq2,a\n",
    "query,item\n1,2\n2,1\n",
    "% bip unweighted\n1,2\n2,1\n2,3\n",
    "student,course\n0,1\n1,1\n1,0\n",
    "student,course\n0,1\n2,1\n3,0\n4,0\n5,1\n",
  ];
  for (const text of logs) {
    await assert.rejects(read("a.csv", text), /two kinds of things.*model: "incidence".*model: "graph"/, text);
    assert.ok((await read("a.csv", text, { model: "graph" })).nets.every((pins) => pins.length === 2));
  }
});
