/** Edge lists, meshes, several weights and the graph models. */
import { readHypergraph } from "../../mod.ts";
import { assert } from "../support/assert.ts";

const PATH = { netStart: [0, 2, 4], pins: [0, 1, 1, 2] },
  NEIGHBOURS = { netStart: [0, 2, 5, 7], pins: [0, 1, 1, 0, 2, 2, 1] };
const MATRIX = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n";
const named = (ids, netWeights) => ({ ...PATH, vertexIds: ids.split("|"), netWeights });

/** A file's name, its text, its model, and the fields that it gives. */
const FILES = [
  ["a.edges", "% remark\nz y\ny x\nx y\ny z\n", undefined, named("z|y|x")],
  ["a.edges", "30 4 2\n4 1 .5\n", undefined, named("1|4|30", [0.5, 2])],
  ["a.csv", 'source,target,weight\nz,"y, Y",2\nx,"y, Y",3\n', "graph", named("z|y, Y|x", [2, 3])],
  [
    "a.csv",
    "Id,Source,Target,Type,Weight\n7,z,y,Undirected,2\n8,y,x,Undirected,3\n",
    undefined,
    named("z|y|x", [2, 3]),
  ],
  ["a.csv", "sep=;\nleft;right;cost\nz;y;0,5\ny;x;1\ny;x;2\n", undefined, named("z|y|x", [0.5, 3])],
  ["a.csv", "v,u,count\nz,y,2\ny,x,3\n", undefined, named("z|y|x", [2, 3])],
  ["a.csv", ",p,q\n0,1,2\n1,2,3\n", "graph", named("1|2|3")],
  ["a.tsv", "# FromNodeId\tToNodeId\n0\t1\n1\t2\n", undefined, named("0|1|2")],
  ["a.tsv", "z\ty\ny\tx\n", "volume", NEIGHBOURS],
  ["a.mesh", "3\n1 2\n2 3\n3 4\n", undefined, { netStart: [0, 1, 3, 5, 6], pins: [0, 0, 1, 1, 2, 2] }],
  ["a.mtx", MATRIX, "graph", PATH],
  ["a.mtx", MATRIX, "volume", NEIGHBOURS],
  ["a.graph", "3 2 100\n7 2\n8 1 3\n9 2\n", "volume", { ...NEIGHBOURS, netWeights: [7, 8, 9] }],
  ["a.graph", "3 2 10 2\n1 2 2\n3 4 1 3\n5 6 2\n", undefined, { weightCount: 2, vertexWeights: [1, 2, 3, 4, 5, 6] }],
  ["a.hgr", "1 2 10\n1 2\n1 2\n3 4\n", undefined, { weightCount: 2, vertexWeights: [1, 2, 3, 4] }],
  ["a.u", "1 2 1 2 1 2\n1 2\n1 2 3 4\n", undefined, { weightCount: 2, vertexWeights: [1, 2, 3, 4] }],
  ["a.hif", '{"incidences":[],"nodes":[{"node":1,"attrs":{"weight":4}}]}', "attrs", { vertexWeights: [4] }],
];

Deno.test("these files give the vertices, nets and weights that they gave, in the same order", async () => {
  for (const [name, text, model, fields] of FILES) {
    const hypergraph = await readHypergraph(new TextEncoder().encode(text), { name, model });
    for (const [key, expected] of Object.entries(fields)) {
      assert.deepEqual(
        typeof hypergraph[key] === "object" ? [...hypergraph[key]] : hypergraph[key],
        expected,
        `${key}: ${text}`,
      );
    }
  }
});
