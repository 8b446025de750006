/** Several weights, shares, groups, connected blocks, targets and `--batch`. */
import { evaluate, Hypergraph, partition } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { assertShape, gridFile, gridNets, km1Of, lines, RESULT, Workspace } from "./support.ts";

const VERTICES = Array.from({ length: 64 }, (_, vertex) => vertex), NETS = gridNets(8);
const WEIGHTS = {
  weights: [{ imbalance: "number", blockWeights: ["number"], minWeights: ["number"], maxWeights: ["number"] }],
};
const ROW = { vertexCount: 3, nets: [[0, 1], [1, 2]], netWeights: [1, 5] };

Deno.test("a colon parts the weights in a flag, and the JSON has each weight", async () => {
  const design = gridFile(8).replace("\n", " 10 2\n") + lines(VERTICES.map((vertex) => `1 ${vertex % 2 * 3}`));
  using space = new Workspace({ "design.hgr": design });
  const [loose, listed] = await Promise.all([
    space.json("--k 2 --epsilon 0.25:0.5 --preset instant --output a design.hgr"),
    space.json("--k 2 --max-weights 40:60 --min-weights 8:3,9:0 --workers 2 --output b design.hgr"),
  ]);
  assertShape(loose, WEIGHTS);
  assert.deepEqual([loose.preset, loose.weights.map(({ maxWeights }) => maxWeights)], ["instant", [[40, 40], [
    72,
    72,
  ]]]);
  const limits = [{ minWeights: [8, 9], maxWeights: [40, 40] }, { minWeights: [3, 0], maxWeights: [60, 60] }];
  assert.partialDeepStrictEqual(listed, { balanced: true, threads: 2, workers: 2, weights: limits });
});

Deno.test("shares, empty blocks, groups, connected blocks and new vertices keep their flags and keys", async () => {
  const grown = VERTICES.map((vertex) => vertex % 8 === 0 ? -1 : vertex >> 5);
  using space = new Workspace({
    groups: "1 64\n64 8\n",
    grown: lines(grown),
    stripes: lines(VERTICES.map((v) => (v >> 4) % 2)),
  });
  const [shared, sparse, grouped, extended, broken] = await Promise.all([
    space.json("--k 2 --shares 3,1 --epsilon 0 --connected --output a grid.hgr"),
    space.json("--k 70 --max-weights 64 --allow-empty --flow budget=Infinity,stop=0.01 --output b grid.hgr"),
    space.json("--k 2 --groups groups --output - grid.hgr"),
    space.json("--k 2 --initial grown --output - grid.hgr"),
    space.json("--k 2 --connected --evaluate stripes grid.hgr", { code: 3 }),
  ]);
  assert.deepEqual([shared.blockWeights, shared.blockPieces], [[48, 16], [1, 1]]);
  assert.ok(sparse.balanced && sparse.blockWeights.includes(0));
  assert.equal(new Set([0, 7, 63].map((vertex) => grouped.blocks[vertex])).size, 1);
  assert.equal(extended.moved, grown.filter((block, vertex) => block >= 0 && block !== extended.blocks[vertex]).length);
  assert.deepEqual(broken.blockPieces, [2, 2]);
  assertShape(broken, { violations: ["string"], cause: "string" });
});

Deno.test("a target gives k and the objective steiner", async () => {
  using space = new Workspace({ row: "3 2 1\n2 1\n1 1 3 5\n2 5\n", "pair.hgr": "1 3\n1 3\n", placed: "0\n1\n2\n" });
  const [mapped, scored] = await Promise.all(
    ["", "--evaluate placed "].map((flag) => space.json(`--target row ${flag}pair.hgr`)),
  );
  assert.partialDeepStrictEqual(mapped, { k: 3, objective: "steiner", steiner: 1 });
  assert.partialDeepStrictEqual(scored, { k: 3, objective: "steiner", steiner: 6, km1: 1 });
});

Deno.test("the library takes these constraints as options", async () => {
  const vertexWeights = VERTICES.flatMap((vertex) => [1, vertex % 2]);
  const grid = Hypergraph.from({ vertexCount: 64, nets: NETS, weightCount: 2, vertexWeights });
  const options = {
    target: Hypergraph.from(ROW),
    shares: [2, 1, 1],
    epsilon: [0.25, 0.5],
    groups: [[0, 1]],
    connected: true,
  };
  const result = await partition(grid, {
    ...options,
    flow: { budget: 2, stop: 0.1 },
    workers: 1,
    backend: "ts",
  });
  assertShape(result, { ...RESULT, ...WEIGHTS, steiner: "number" });
  assert.partialDeepStrictEqual(result, { balanced: true, maxWeights: [40, 20, 20], blockPieces: [1, 1, 1] });
  const initial = result.blocks.with(0, -1).with(9, (result.blocks[9] + 1) % 3);
  const score = evaluate(grid, result.blocks, {
    k: 4,
    maxWeights: [[64, 32]],
    minWeights: 1,
    allowEmpty: true,
    initial,
  });
  assert.deepEqual([grid.weightCount, score.balanced, score.moved], [2, true, 1]);
});

Deno.test("--batch answers each line with one line, and goes on after a bad request", async () => {
  const hypergraph = { vertexCount: 64, nets: NETS }, rows = { vertexCount: 3, netStart: [0, 2], pins: [0, 2] };
  const requests = [
    JSON.stringify({ id: ["any"], hypergraph, options: { k: 2, maxWeights: [20, 50], flow: { budget: "Infinity" } } }),
    "",
    "no JSON",
    JSON.stringify({ id: 4, hypergraph, options: { k: 0 } }),
    JSON.stringify({ hypergraph: rows, options: { target: ROW, threads: 2 } }),
    JSON.stringify({ id: 6, hypergraph: { ...rows, vertexWeights: [9, 1, 1] }, options: { k: 2 } }),
  ];
  using space = new Workspace();
  const { stdout } = await space.run("--batch --threads 1 --backend ts --quiet", { stdin: lines(requests) });
  const replies = stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(replies.map(({ id }) => id), [["any"], null, 4, null, 6]);
  const [plain, garbled, refused, mapped, heavy] = replies;
  assertShape(plain, RESULT);
  assert.partialDeepStrictEqual(plain, { km1: km1Of(NETS, plain.blocks), maxWeights: [20, 50], threads: 1 });
  assert.deepEqual([garbled, refused].map(({ error }) => error.slice(0, 8)), ["line 3: ", "line 4: "]);
  assert.partialDeepStrictEqual(mapped, { steiner: 1, threads: 2 });
  assert.deepEqual([heavy.balanced, typeof heavy.cause], [false, "string"]);
  await space.run("--batch --k 2", { code: 2 });
});
