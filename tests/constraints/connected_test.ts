import { evaluate, Hypergraph, Partitioner } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { brokenBy, optimumOf } from "../support/constraints.ts";
import { grid, path, range, seededDraw, shuffled, sideBySide } from "../support/instances.ts";

async function km1Of(instance, given) {
  await using partitioner = new Partitioner({ threads: 1 });
  const options = { ...given, connected: true, deterministic: true };
  const { blocks, km1 } = await partitioner.partition(Hypergraph.from(instance), options);
  assert.deepEqual(brokenBy(instance, options, blocks), []);
  return km1;
}

Deno.test("a tree that splits into equal subtrees is split so, whatever its nets weigh", async () => {
  for (const seed of range(6)) {
    const [draw, k, size] = [seededDraw(seed), 4 + 4 * seed, 40];
    const nets = range(k * size).slice(1).map((
      vertex,
    ) => [vertex, vertex % size > 0 ? vertex - 1 - draw(vertex % size) : draw(vertex)]);
    const tree = shuffled(draw, { vertexCount: k * size, nets });
    assert.equal(await km1Of(tree, { k, seed }), k - 1);
    await km1Of({ ...tree, netWeights: nets.map(() => 1 + draw(50)) }, { k, seed });
  }
});

Deno.test("each path of a forest gets a block of its own, also where blocks are spare", async () => {
  const draw = seededDraw(1);
  const forest = sideBySide(range(12).map(() => path(5 + draw(60))));
  assert.equal(await km1Of(forest, { k: 12, maxWeights: 1000 }), 0);
  assert.equal(await km1Of(forest, { k: 15, maxWeights: 1000, allowEmpty: true }), 0);
});

Deno.test("blocks reach into a mesh's one heavy side like stripes, though islands would cut less", async () => {
  const vertexWeights = range(400).flatMap((vertex) => [1, +(vertex < 100)]);
  assert.ok(await km1Of({ ...grid(20, 20), weightCount: 2, vertexWeights }, { k: 5 }) <= 1.3 * 80);
});

Deno.test("where no connected partition is balanced, the blocks stay connected and as near to balance as can be", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const star = Hypergraph.from({ vertexCount: 200, nets: range(199).map((leaf) => [0, leaf + 1]) });
  const { balanced, blockPieces, blockWeights, cause } = await partitioner.partition(star, { k: 4, connected: true });
  assert.deepEqual([balanced, blockPieces, Math.max(...blockWeights)], [false, [1, 1, 1, 1], 197]);
  assert.match(cause, /^vertex 1 .* hang on it alone weigh 200/);
});

Deno.test("a cut vertex is blamed only where a brute force finds no connected and balanced partition", () => {
  const blamed = range(200).filter((seed) => {
    const draw = seededDraw(seed), options = { k: 2 + draw(2), epsilon: draw(4) / 8, connected: true };
    const nets = range(6).map((i) => [...new Set([i + 1, draw(1 + draw(i + 1)), ...draw(5) === 0 ? [draw(7)] : []])]);
    const instance = { vertexCount: 7, nets, vertexWeights: range(7).map(() => 1 + draw(3)) };
    if (!/hang on it/.test(evaluate(Hypergraph.from(instance), range(7).fill(0), options).cause)) return false;
    assert.equal(optimumOf(instance, options), Infinity, `seed ${seed}`);
    return true;
  });
  assert.ok(blamed.length > 10);
});

Deno.test("a weight that only one half of a mesh has gives connected stripes across both halves", async () => {
  const [width, height, k] = [40, 30, 8];
  const vertexWeights = range(width * height).flatMap((vertex) => [1, +(vertex < width * height / 2)]);
  const mesh = Hypergraph.from({ ...grid(width, height), weightCount: 2, vertexWeights });
  await using partitioner = new Partitioner({ threads: 1 });
  const { balanced, km1 } = await partitioner.partition(mesh, { k, connected: true, deterministic: true });
  assert.ok(balanced && km1 <= 1.3 * (k - 1) * height, `${balanced}, ${km1}`);
});
