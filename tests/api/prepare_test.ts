import { evaluate, Hypergraph, partition } from "../../mod.ts";
import { Folder } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";

const INPUT = { vertexCount: 4, nets: [[0, 1], [1, 2], [2, 3], [1, 3]], vertexIds: ["a", "length", "7", "__proto__"] };
const named = Hypergraph.from(INPUT), unnamed = Hypergraph.from({ ...INPUT, vertexIds: undefined });
const HALVES = [0, 0, 1, 1];
const loadsOf = (hypergraph, options) =>
  evaluate(hypergraph, HALVES, { k: 2, ...options }).weights.map(({ blockWeights }) => blockWeights);

Deno.test("vertexWeights replace the hypergraph's, as numbers, lists, one row, or by id", () => {
  const weighted = Hypergraph.from({ ...INPUT, weightCount: 3, vertexWeights: Array(12).fill(9) });
  assert.deepEqual(loadsOf(weighted, { vertexWeights: Float32Array.of(1, 2, 3, 4.5) }), [[3, 7.5]]);
  const rows = [[1, 0], [2, 5], [3, 0], [4, 1]];
  const byId = new Map(rows.map((row, vertex) => [INPUT.vertexIds[vertex], row]).reverse());
  for (const vertexWeights of [rows, rows.flat(), byId, Object.fromEntries(byId)]) {
    assert.deepEqual(loadsOf(weighted, { vertexWeights }), [[3, 7], [5, 1]]);
  }
});

Deno.test("balanceDegree adds the number of nets as the last weight, and the search balances it", async () => {
  assert.deepEqual(loadsOf(named, { balanceDegree: true }), [[2, 2], [4, 4]]);
  assert.deepEqual(loadsOf(named, { balanceDegree: true, vertexWeights: [1, 2, 3, 4] }), [[3, 7], [4, 4]]);
  const clique = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
  const lopsided = Hypergraph.from({ vertexCount: 8, nets: [...clique, [4, 5], [6, 7]] });
  const { weights } = await partition(lopsided, { k: 2, balanceDegree: true, epsilon: [0, 0], backend: "ts" });
  assert.deepEqual(weights.map(({ blockWeights }) => blockWeights), [[4, 4], [8, 8]]);
});

Deno.test("fixed, initial, groups and blocks go by id, and only an initial partition may have unknown ones", async () => {
  const notices = [], options = { k: 2, backend: "ts", onNotice: (notice) => notices.push(notice) };
  const fixed = await partition(named, { ...options, fixed: { length: 0, a: 1 } });
  assert.deepEqual([...fixed.blocks.subarray(0, 2)], [1, 0]);
  for (const name of ["fixed", "groups"]) {
    await assert.rejects(partition(named, { ...options, [name]: { a: 1, gone: 1 } }), /not in the input.*"gone"/);
  }
  await partition(named, { ...options, initial: { a: 1, 7: 0, gone: 1 } });
  assert.deepEqual(notices, ['in `initial`, 1 id is not in the input, such as "gone": ignored']);

  const { blocks } = await partition(named, { ...options, groups: new Map([["a", 0], [7, 0], ["length", "other"]]) });
  assert.ok(blocks[0] === blocks[2] && blocks[0] !== blocks[1]);

  const all = new Map([["__proto__", 1], [7, 1], ["length", 0], ["a", 0]]);
  assert.partialDeepStrictEqual(evaluate(named, all, { k: 2, initial: { 7: 0, a: 0 } }), { km1: 2, moved: 1 });
  assert.equal((await partition(named, { ...options, initial: [all, HALVES] })).km1, 2);
  assert.equal(evaluate(unnamed, { 3: 1, 2: 1, 1: 0, 0: 0 }, { k: 2 }).km1, 2);
});

Deno.test("a number and the text that spells it are two ids, if the hypergraph has both", () => {
  const twins = Hypergraph.from({ vertexCount: 2, nets: [], vertexIds: [1, "1"], vertexWeights: [3, 5] });
  assert.deepEqual(evaluate(twins, new Map([["1", 0], [1, 1]]), { k: 2 }).blockWeights, [5, 3]);
});

Deno.test("options that change the input are refused with their cause", () => {
  for (
    const [options, message] of [
      [{ vertexWeights: [1, 2, 3] }, /has 3 entries, but the hypergraph has 4 vertices/],
      [{ vertexWeights: [] }, /has 0 entries/],
      [{ vertexWeights: [[], [], [], []] }, /0 weights per vertex/],
      [{ vertexWeights: [1, -2, 3, 4] }, /has -2 for the vertex "length": expected a number from 0/],
      [{ vertexWeights: [[1, 1], [1], [1, 1], [1, 1]] }, /expected a list of 2 weights/],
      [{ vertexWeights: { a: 1 } }, /3 vertices are missing, such as "length"/],
      [{ vertexWeights: Array(4 * 256).fill(1), balanceDegree: true }, /256, which is the limit/],
      [{ epsilon: [0, 0, 0], balanceDegree: true }, /the vertices have 2 weights each/],
      [{ commonNodes: 0 }, /`commonNodes` must be a whole number from 1/],
      [{ fixed: { a: 2 } }, /has 2 at index 0, the vertex "a"/],
      [{ fixed: new Map([[7, 0], ["7", 1]]) }, /twice/],
      [{ fixed: { a: 0, 7: 1 }, groups: { a: "g", 7: "g" } }, /keeps the vertices "a" and "7" in one group/],
    ]
  ) assert.throws(() => evaluate(named, HALVES, { k: 2, ...options }), { name: "OptionError", message });
  assert.throws(() => evaluate(named, { a: 0 }, { k: 2 }), /`blocks` .*every vertex needs a block/);
  const repeated = Hypergraph.from({ ...INPUT, vertexIds: [..."abca"] });
  assert.throws(() => evaluate(repeated, { a: 0 }, { k: 2 }), /two vertices have the id "a"/);
});

Deno.test("a batch request takes ids, weights and net blocks", async () => {
  using folder = new Folder();
  const options = { k: 2, fixed: { a: 1 }, vertexWeights: [3, 1, 1, 1], netBlocks: true };
  const { stdout } = await folder.run("--batch", `${JSON.stringify({ hypergraph: INPUT, options })}\n`);
  const { blocks, netBlocks, blockCutNets } = JSON.parse(stdout);
  assert.deepEqual([blocks, netBlocks, blockCutNets], [[1, 0, 0, 0], [[1, 0], [0], [0], [0]], [1, 1]]);
});
