import { evaluate, Hypergraph, partition, readHypergraph, ResourceError } from "../../mod.ts";
import { dualGraph } from "../../src/problem/dual_graph.ts";
import { finish, Folder, hasProgram } from "../cli/harness.ts";
import { plain } from "../formats/support.ts";
import { assert } from "../support/assert.ts";
import { range, seededDraw } from "../support/instances.ts";
import { meshFile, meshHypergraph, tetrahedra } from "../support/meshes.ts";

const edgesOf = (graph) => plain(graph).nets.map((ends) => ends.sort((a, b) => a - b).join("-")).sort();
const draw = seededDraw(4);
/** Elements of two to eight nodes, which overlap in every way. */
const MIXED = range(150).map(() => [...new Set([draw(15), 15 + draw(15), ...range(draw(7)).map(() => draw(30))])]);

Deno.test("two elements are joined if they share enough nodes, or all but one of the smaller element's", () => {
  for (const commonNodes of [1, 2, 3, 4, 9]) {
    const expected = MIXED.flatMap((first, a) =>
      MIXED.flatMap((second, b) => {
        const shared = first.filter((node) => second.includes(node)).length;
        return a < b && shared >= Math.min(commonNodes, first.length - 1, second.length - 1) ? `${a + 1}-${b + 1}` : [];
      })
    );
    assert.deepEqual(edgesOf(dualGraph(meshHypergraph(MIXED), commonNodes)), expected.sort());
  }
});

Deno.test({
  name: "the dual graph is the one that m2gmetis writes",
  ignore: !hasProgram("m2gmetis", "the dual graph against METIS"),
  async fn() {
    for (const [elements, choices] of [[tetrahedra(5), [1, 2, 3, 4]], [MIXED, [2, 3, 5]]]) {
      using folder = new Folder({ "a.mesh": meshFile(elements) });
      const mesh = await readHypergraph(folder.at("a.mesh"));
      for (const commonNodes of choices) {
        const { code } = await finish(folder.spawn(["m2gmetis", `-ncommon=${commonNodes}`, "a.mesh", "a.graph"]));
        assert.equal(code, 0);
        assert.deepEqual(edgesOf(dualGraph(mesh, commonNodes)), edgesOf(await readHypergraph(folder.at("a.graph"))));
      }
    }
  },
});

Deno.test("a fan around one node is a ring of sides, and is refused at once as a complete graph", () => {
  const count = 200_000, fan = meshHypergraph(range(count).map((i) => [count, i, (i + 1) % count]));
  assert.equal(dualGraph(fan, 2).netCount, count);
  assert.throws(() => dualGraph(fan, 1), ResourceError);
});

Deno.test("commonNodes refuses a graph, and net weights that it would lose", () => {
  const score = (input, commonNodes) =>
    evaluate(Hypergraph.from({ vertexCount: 2, ...input }), [0, 1], { k: 2, commonNodes });
  assert.throws(() => score({ nets: [[0, 1]] }, 2), { option: "commonNodes", message: /a graph already/ });
  assert.throws(() => score({ nets: [[0, 1], [0]], netWeights: [3, 1] }, 1), /weights would be lost/);
  assert.equal(score({ nets: [[0, 1]], netWeights: [1] }, 1).km1, 1);
});

Deno.test("under commonNodes, elements that share only a corner do not touch", async () => {
  const bowTie = meshHypergraph([[0, 1, 2], [2, 3, 4]]), options = { k: 1, connected: true };
  assert.deepEqual(evaluate(bowTie, [0, 0], options).blockPieces, [1]);
  assert.deepEqual(evaluate(bowTie, [0, 0], { ...options, commonNodes: 2 }).blockPieces, [2]);

  const cube = meshHypergraph(tetrahedra(4)), faces = Hypergraph.from(dualGraph(cube, 3));
  const { blocks, km1 } = await partition(cube, { k: 4, connected: true, commonNodes: 3, backend: "ts" });
  assert.partialDeepStrictEqual(evaluate(faces, blocks, { k: 4, connected: true }), { km1, balanced: true });
});
