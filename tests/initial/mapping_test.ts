import { evaluate, Hypergraph, Partitioner } from "../../mod.ts";
import { LevelRefiner } from "../../src/multilevel/level_refiner.ts";
import { renumberLike } from "../../src/partition/renumbering.ts";
import { graphOf } from "../support/constraints.ts";
import { contextOf, levelWithEdgesOf, shared } from "../support/engine.ts";
import { assert } from "../support/assert.ts";
import { cube, grid, path, randomInstance, range, ring, seededDraw, shuffled } from "../support/instances.ts";
import { chain } from "../support/pitfalls.ts";

async function steinerOf(instance, target, options = {}) {
  await using partitioner = new Partitioner({ threads: 1 });
  const all = { ...options, target: Hypergraph.from(target), deterministic: true };
  const { steiner, balanced } = await partitioner.partition(Hypergraph.from(instance), all);
  assert.ok(balanced);
  return steiner;
}

Deno.test("a chain of clusters is laid along a path in its order, and a mesh onto a grid", async () => {
  const draw = seededDraw(2);
  assert.equal(await steinerOf(chain(draw, range(40).fill(30), 2).instance, shuffled(draw, grid(40, 1))), 2 * 39);
  // Squares of 10 × 10 cost 240.
  assert.ok(await steinerOf(grid(40, 40), shuffled(draw, grid(4, 4))) <= 270);
});

Deno.test("rings, paths, grids and cubes are mapped onto themselves without a detour, however they are numbered", async () => {
  const draw = seededDraw(1);
  for (const shape of [ring(150), path(200), grid(12, 16), cube(4)]) {
    assert.equal(await steinerOf(shuffled(draw, shape), shuffled(draw, shape), { preset: "fast" }), shape.nets.length);
  }
});

Deno.test("a torus, which has no corner to start from, is mapped onto itself without a detour", async () => {
  const draw = seededDraw(3), [width, height] = [14, 9], vertexCount = width * height;
  const right = (node) => node - node % width + (node + 1) % width;
  const nets = range(vertexCount).flatMap((node) => [[node, right(node)], [node, (node + width) % vertexCount]]);
  const [ranks, machine] = [0, 1].map(() => shuffled(draw, { vertexCount, nets }));
  assert.equal(await steinerOf(ranks, machine, { preset: "fast" }), nets.length);
});

Deno.test("limits that are unequal but looser cost no more than equal ones", async () => {
  const [mesh, board] = [grid(40, 40), grid(4, 4)];
  const equal = await steinerOf(mesh, board, { maxWeights: 103 });
  assert.ok(await steinerOf(mesh, board, { maxWeights: range(16).map((node) => 103 + node * 7 % 16) }) <= 1.15 * equal);
});

Deno.test("the blocks of a given start are placed, even on nodes with other limits", async () => {
  const { instance, clusterOf } = chain(seededDraw(1), range(8).fill(30));
  const level = levelWithEdgesOf(instance);
  const blocks = shared(clusterOf.map((cluster) => cluster * 3 % 8));
  const context = contextOf(instance, { k: 8, target: path(8), maxWeights: range(8).map((node) => 30 + node) });
  assert.equal(new LevelRefiner(level, context).refine(level, blocks, 0).cost, 7);
  assert.equal(await steinerOf(instance, path(8), { initial: clusterOf.map((cluster) => cluster * 3 % 8) }), 7);
});

Deno.test("a hierarchy costs what its complete graph does, and its highest tier gets the lightest cut", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const mesh = Hypergraph.from(shuffled(seededDraw(4), grid(48, 24))), machine = { hierarchy: [3, 2, 2] };
  for (const preset of ["instant", "quality"]) {
    const { steiner, blocks, balanced } = await partitioner.partition(mesh, {
      ...machine,
      preset,
      deterministic: true,
    });
    assert.equal(evaluate(mesh, blocks, { target: Hypergraph.from(graphOf(machine)) }).steiner, steiner);
    // Two squares, each of two halves, each of three rectangles.
    assert.ok(balanced && steiner <= (preset === "quality" ? 1.02 : 1.25) * (100 * 24 + 10 * 48 + 96), `${steiner}`);
  }
});

Deno.test("a hierarchy may have far more blocks than a table of their distances could", () => {
  const [machine, k] = [{ hierarchy: [16, 256, 256], allowEmpty: true }, 2 ** 20];
  assert.equal(evaluate(Hypergraph.from(path(4)), [0, 15, 4095, k - 1], machine).steiner, 111);
});

Deno.test("a fresh result takes the numbers of a start by trading whole branches", () => {
  const level = levelWithEdgesOf(path(24)), model = shared(range(24).map((vertex) => vertex >> 1));
  const { limits, team } = contextOf(path(24), { k: 12 });
  const renumbered = (
    nodes,
  ) => [...renumberLike(team, shared([...model].map((block) => nodes[block])), model, level, limits, [3, 6, 12])];
  assert.deepEqual(renumbered([10, 9, 11, 8, 7, 6, 1, 2, 0, 5, 3, 4]), [...model]);
  // Blocks 0 and 11 lie in each other's branches, and cannot trade places without a change of the cost.
  assert.deepEqual(renumbered([11, ...range(11).slice(1), 0]), [11, 11, ...model.slice(2, 22), 0, 0]);
});

Deno.test("on a hierarchy with fixed vertices, a deterministic run is the same on any workers and backend", async () => {
  const draw = seededDraw(5), input = Hypergraph.from(randomInstance(draw, 900, 1200, { reach: 25 }));
  const fixed = range(900).map((vertex) => vertex % 97 === 0 ? draw(18) : -1), results = [];
  for (const settings of [{ threads: 1, backend: "ts" }, { workers: 3 }]) {
    await using partitioner = new Partitioner(settings);
    results.push(await partitioner.partition(input, { hierarchy: [3, 2, 3], fixed, deterministic: true }));
  }
  assert.ok(results[0].balanced);
  assert.deepEqual(results[0].blocks, results[1].blocks);
});
