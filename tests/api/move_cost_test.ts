import { Hypergraph, OptionError, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import {
  brokenBy,
  drawProblem,
  isContradictory,
  movedWeightOf,
  objectiveFor,
  optimumOf,
  pick,
  totalCostFor,
} from "../support/constraints.ts";
import { PRESET_NAMES } from "../support/engine.ts";
import { grid, path, range, seededDraw } from "../support/instances.ts";
import { OBJECTIVE_NAMES } from "../support/oracles.ts";

Deno.test("a higher move cost moves less, down to nothing, and the reported km1 leaves the moves out", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const [mesh, draw] = [grid(40, 40), seededDraw(1)];
  const initial = range(1600).map((vertex) => Math.floor((vertex + draw(400)) % 1600 / 400));
  const moved = [];
  for (const moveCost of [0, 0.4, 1.5, 1e12]) {
    const result = await partitioner.partition(Hypergraph.from(mesh), { k: 4, epsilon: 0.2, initial, moveCost });
    assert.equal(result.km1, objectiveFor(mesh, {})(result.blocks));
    assert.equal(result.movedWeight, movedWeightOf(mesh, initial, result.blocks));
    moved.push(result.movedWeight);
  }
  assert.ok(moved[0] > moved[1] && moved[1] > moved[2] && moved[2] > 0 && moved[3] === 0, `${moved}`);
});

Deno.test("under any constraints, a tiny input gets the least sum of objective and move costs", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  for (const seed of range(160)) {
    const draw = seededDraw(seed), k = 2 + draw(2), size = 4 + draw(4);
    const { instance, options } = drawProblem(draw, size, k);
    // A group counts as one piece during the search, so the two together are not solved exactly.
    if (options.groups) options.connected = false;
    if (isContradictory(instance, options)) continue;
    Object.assign(options, { initial: range(size).map(() => draw(k + 1) - 1), moveCost: pick(draw, [0.25, 1, 3]) });
    if (!options.target && !options.hierarchy) options.objective = pick(draw, OBJECTIVE_NAMES);
    const target = options.target && Hypergraph.from(options.target);
    const { blocks, balanced } = await partitioner.partition(Hypergraph.from(instance), { ...options, target });
    const cost = balanced ? totalCostFor(instance, options)(blocks) : Infinity;
    assert.equal(cost, optimumOf(instance, options), `seed ${seed}`);
  }
});

Deno.test("a far move costs no more than a near one, under every preset", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  // Each stray vertex lies in the block that is furthest from its own, and its four edges cost 4 · 30 there.
  const mesh = Hypergraph.from(grid(24, 24)), stripes = range(576).map((vertex) => Math.floor(vertex / 144));
  const strays = [50, 55, 60, 65, 482, 490, 499], initial = stripes.map((own, v) => strays.includes(v) ? 3 - own : own);
  const line = Hypergraph.from({ ...path(4), netWeights: [1, 28, 1] });
  for (const target of [{ target: line }, { hierarchy: [2, 2], distances: [1, 30] }]) {
    for (const preset of PRESET_NAMES) {
      const options = { ...target, preset, initial, epsilon: 0.1 };
      const movedAt = async (moveCost) => (await partitioner.partition(mesh, { ...options, moveCost })).moved;
      assert.deepEqual([await movedAt(100), await movedAt(121)], [strays.length, 0], preset);
    }
  }
});

Deno.test("a vertex without weight costs as much to move as the lightest other", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  // Vertex 22 lies among those of the other block, where its four edges are cut.
  const initial = range(200).map((vertex) => +(vertex >= 100 || vertex === 22));
  const mesh = Hypergraph.from({ ...grid(10, 20), vertexWeights: range(200).map((v) => v === 22 ? 0 : 2 + v % 2) });
  for (const [moveCost, charged] of [[1.9, 2], [2.1, 0]]) {
    assert.equal((await partitioner.partition(mesh, { k: 2, initial, moveCost })).movedWeight, charged);
  }
});

Deno.test("a group that lies in two blocks goes where most of its weight lies", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const halves = range(200).map((vertex) => +(vertex >= 100)), groups = [[...range(9).map((i) => 90 + i), 105]];
  for (const [last, block] of [[1, 0], [12, 1]]) {
    const mesh = Hypergraph.from({ ...grid(10, 20), vertexWeights: range(200).map((v) => v === 105 ? last : 1) });
    const options = { k: 2, epsilon: 0.2, groups, initial: halves, moveCost: 100 };
    const { blocks, movedWeight } = await partitioner.partition(mesh, options);
    assert.deepEqual([blocks[105], movedWeight], [block, Math.min(9, last)]);
  }
});

Deno.test("on larger inputs every constraint holds under a move cost, and a feasible start is never beaten by a worse sum", async () => {
  await using partitioner = new Partitioner({ workers: 3 });
  for (const seed of range(25)) {
    const draw = seededDraw(seed);
    const { instance, options, hidden } = drawProblem(draw, 100 + draw(500), 2 + draw(7));
    if (brokenBy(instance, options, hidden).length > 0) continue;
    const target = options.target && Hypergraph.from(options.target);
    const { blocks, movedWeight } = await partitioner.partition(Hypergraph.from(instance), {
      ...options,
      target,
      initial: hidden,
      moveCost: 0.5,
    });
    const objective = objectiveFor(instance, options);
    assert.deepEqual(brokenBy(instance, options, blocks), [], `seed ${seed}`);
    assert.ok(objective(blocks) + 0.5 * movedWeight <= objective(hidden), `seed ${seed}`);
  }
});

Deno.test("a move cost needs exactly one start", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  for (const initial of [undefined, [[0, 0, 1, 1], [0, 1, 0, 1]]]) {
    await assert.rejects(
      partitioner.partition(Hypergraph.from(grid(2, 2)), { k: 2, initial, moveCost: 1 }),
      OptionError,
    );
  }
});
