import { evaluate, Hypergraph, OptionError, partition } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import * as plain from "../support/constraints.ts";
import { grid, path, range, seededDraw } from "../support/instances.ts";

const weighing = (...rows) =>
  Hypergraph.from({ ...path(rows.length), weightCount: rows[0].length, vertexWeights: rows.flat() });
const line = (count, more = {}) => Hypergraph.from({ ...path(count), ...more });
const rounded = (values) => values.map((value) => value.toFixed(9));

Deno.test("under random mixes of all constraints, a score agrees with a plain recount, and its proofs are true", () => {
  const seen = new Set();
  for (let seed = 0; seed < 600; seed++) {
    const draw = seededDraw(seed), isTiny = seed % 2 === 0, k = 1 + draw(isTiny ? 3 : 7);
    const { instance, options, hidden } = plain.drawProblem(draw, 2 + draw(isTiny ? 4 : 40), k);
    const blocks = hidden.map((block) => seed % 3 === 0 && draw(4) === 0 ? draw(k) : block);
    const target = options.target && Hypergraph.from(options.target);
    const run = () => evaluate(Hypergraph.from(instance), blocks, { ...options, target });
    if (plain.isContradictory(instance, options)) {
      assert.throws(run, OptionError, `seed ${seed}`);
      continue;
    }
    const score = run(), broken = plain.brokenBy(instance, options, blocks), loads = plain.loadsOf(instance, blocks, k);
    assert.deepEqual([score.balanced, score.violations?.length ?? 0], [broken.length === 0, broken.length], `${seed}`);
    assert.equal(score.steiner ?? score.km1, plain.objectiveFor(instance, options)(blocks));
    const routed = score.links?.reduce((cost, { length, traffic }) => cost + length * traffic, 0);
    assert.equal(routed, target && score.steiner);
    assert.deepEqual(score.blockPieces, options.connected ? plain.piecesOf(instance, blocks, k) : undefined);
    plain.allLimitsOf(instance, options).forEach(({ min, max }, weight) => {
      const { blockWeights, minWeights, maxWeights } = score.weights[weight];
      assert.deepEqual([blockWeights, minWeights, maxWeights].map(rounded), [loads[weight], min, max].map(rounded));
    });
    for (const name of broken) seen.add(name);
    if (isTiny && !score.balanced && !score.violations.includes(score.cause)) {
      assert.equal(plain.optimumOf(instance, options), Infinity, `seed ${seed}: ${score.cause}`);
      seen.add("proof");
    }
  }
  for (const name of ["fixed", "groups", "weight 3", "empty", "connected", "proof"]) assert.ok(seen.has(name), name);
});

Deno.test("weights are summed over several chunks of vertices without loss", () => {
  const count = 30_000, vertexWeights = range(count).flatMap((vertex) => [0.1, vertex]);
  const hypergraph = Hypergraph.from({ vertexCount: count, nets: [], weightCount: 2, vertexWeights });
  const { weights } = evaluate(hypergraph, range(count).map((vertex) => vertex % 2), { k: 2 });
  assert.deepEqual(weights.map(({ blockWeights }) => blockWeights), [[1500, 1500], [15_000 * 14_999, 15_000 ** 2]]);
});

Deno.test("each block has the weight of the cut nets that touch it, over several chunks and on any threads", async () => {
  const draw = seededDraw(1), k = 5, vertexCount = 200;
  const nets = range(20_000).map(() => range(draw(4)).map(() => draw(vertexCount)));
  const netWeights = nets.map(() => draw(9) / 4), hypergraph = Hypergraph.from({ vertexCount, nets, netWeights });
  const { blocks, blockCutNets } = await partition(hypergraph, { k, preset: "instant", workers: 2 });
  const expected = Array(k).fill(0);
  nets.forEach((pins, net) => {
    const spanned = new Set(pins.map((pin) => blocks[pin]));
    if (spanned.size > 1) { for (const block of spanned) expected[block] += netWeights[net]; }
  });
  assert.deepEqual([blockCutNets, evaluate(hypergraph, blocks, { k }).blockCutNets], [expected, expected]);
});

Deno.test("shares are rounded up like 1/k, but not for the noise of floating point", () => {
  const limits = (count, shares) =>
    evaluate(line(count), Array(count).fill(0), { k: shares.length, shares, epsilon: 0 }).maxWeights;
  assert.deepEqual(limits(400, [0.5, 0.3, 0.2]), [200, 120, 80]);
  assert.deepEqual(limits(100, [0.07, 0.14, 0.28, 0.51]), [7, 14, 28, 51]);
  assert.deepEqual(limits(10, [1e308, 1e308, 1e308, 0]), [4, 4, 4, 0]);
});

Deno.test("a cause names the weight, the group or the block", () => {
  const apart = Hypergraph.from({ vertexCount: 4, nets: [[0, 1]] });
  for (
    const [hypergraph, options, pattern] of [
      [weighing([1, 0], [1, 9], [1, 1], [1, 1]), {}, /^vertex 2 .* weighs 9 in weight 2 and fits no block/],
      [weighing([1, 2], [1, 2], [1, 0], [1, 0]), {}, /^block 0 weighs 4 in weight 2, over its limit of 2.06/],
      [line(4), { groups: [[3, 2], [2, 1]] }, /^the group of the vertices 2 and 3 .* blocks 0 and 1/],
      [
        line(4, { vertexWeights: [2, 2, 1, 1] }),
        { groups: [[0, 1]] },
        /^the group of vertex 1 .* weighs 4 and fits no/,
      ],
      [line(4, { nets: [[0, 1, 2], [0, 3]] }), { connected: true }, /^block 1 is not connected: it has 2 pieces/],
      [apart, { connected: true }, /^the input has 3 pieces/],
    ]
  ) assert.match(evaluate(hypergraph, [0, 0, 1, 1], { k: 2, ...options }).cause, pattern);
});

Deno.test("only vertices that had a block can have moved", () => {
  assert.equal(evaluate(line(4), [0, 0, 1, 1], { k: 2, initial: [1, -1, 1, 0] }).moved, 2);
});

Deno.test("constraints that do not fit the hypergraph or each other are refused", () => {
  const two = weighing([1, 5], [1, 5], [1, 5], [1, 5]), target = line(2);
  const capacities = (...rows) => ({ target: weighing(...rows) });
  for (
    const [options, pattern] of [
      [{ k: 2, epsilon: [0, 0, 0] }, /`epsilon` has values for 3 weights, but the vertices have 2 weights each/],
      [{ k: 2, maxWeights: [[2, 9]] }, /add up to 18, less than the total vertex weight of 20 in weight 2/],
      [{ k: 2, maxWeights: 10, minWeights: [[0, 11], 0] }, /at least 11 .* at most 10 \(`maxWeights`\) in weight 2/],
      [{ k: 2, maxWeights: 30, minWeights: 5, allowEmpty: true }, /all exceed the total vertex weight of 4/],
      [{ k: 5 }, /only 4 vertices, and no block may be empty without `allowEmpty`/],
      [{ k: 2 ** 30, allowEmpty: true }, /only up to 1048576/],
      [{ k: 2, groups: [0, 1] }, /`groups` has 0 at index 0: expected a list/],
      [{ k: 2, groups: [[0], [1, 4]] }, /has 4 in the group at index 1/],
      [{ k: 2, groups: [[0, 1], [3, 1]], fixed: [0, -1, -1, 1] }, /vertices 1 and 4 .* blocks 0 and 1/],
      [{ target: path(2) }, /`target` must be a Hypergraph/],
      [{ target, k: 3 }, /has 2 nodes, one for each block, but `k` is 3/],
      [{ target, hierarchy: [2] }, /`hierarchy` cannot go with `target`/],
      [{ hierarchy: [2], objective: "cut" }, /`objective` cannot go with `hierarchy`/],
      [{ hierarchy: [2, 2], k: 3 }, /`hierarchy` has 4 blocks, but `k` is 3/],
      [{ hierarchy: [2, 3] }, /`hierarchy` has 6 blocks, but the hypergraph has only 4 vertices/],
      [{ hierarchy: [2 ** 16, 2 ** 16] }, /the limit is 2147483647/],
      [{ hierarchy: [] }, /`hierarchy` must be a list with a number for each level/],
      [{ hierarchy: [2, 0] }, /must hold whole numbers of 1 or more, but has 0/],
      [{ hierarchy: [2, 2], distances: [1] }, /`hierarchy` has 2 levels, but it has 1/],
      [{ hierarchy: [2, 2], distances: [10, 1] }, /must not fall, but 1 follows 10/],
      [{ k: 2, distances: [1] }, /`distances` needs `hierarchy`/],
      [{ target, objective: "km1" }, /`objective` cannot go with `target`/],
      [{ target: line(3, { nets: [[0, 1]] }) }, /not connected: no path leads from node 1 to node 3/],
      [{ target: line(3, { nets: [[0, 1, 2]] }) }, /must be a graph/],
      [{ target: Hypergraph.from(grid(25, 41)) }, /has 1025 nodes: expected 1 to 1024/],
      [capacities([1, 0], [1, 0]), /all are 0 in weight 2/],
      [capacities([1, 1, 1], [1, 1, 1]), /nodes of `target` have 3 weights/],
    ]
  ) assert.throws(() => evaluate(two, [0, 0, 1, 1], options), { name: "OptionError", message: pattern });
  const { weights } = evaluate(two, [0, 0, 1, 1], { ...capacities([1, 4], [3, 1]), epsilon: 0 });
  assert.deepEqual(weights.map(({ maxWeights }) => maxWeights), [[1, 3], [16, 4]]);
});
