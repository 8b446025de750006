import { distancesOf } from "../../src/problem/target.ts";
import { Hypergraph } from "../../src/hypergraph/hypergraph.ts";
import { SteinerTrees } from "../../src/objective/steiner_tree.ts";
import { assert } from "../support/assert.ts";
import { distanceTable, randomTarget, spanningTreeOf, treeCostOf } from "../support/constraints.ts";
import { grid, range, seededDraw } from "../support/instances.ts";

const treesOf = (target) => new SteinerTrees(target.vertexCount, distancesOf(Hypergraph.from(target)));
const costOf = (trees, ends) => trees.cost(Int32Array.from([...ends, 0, 0]), ends.length);
const drawEnds = (draw, k, count) => [...new Set(range(count).map(() => draw(k)))];

Deno.test("up to four blocks cost the lightest set of links that joins them", () => {
  const draw = seededDraw(1);
  for (let round = 0; round < 40; round++) {
    const target = randomTarget(draw, 4 + draw(4)), { vertexCount: k, nets } = target;
    nets.length = target.netWeights.length = Math.min(nets.length, 10);
    const lightest = Array(1 << k).fill(Infinity), ends = nets.map(([a, b]) => 1 << a | 1 << b);
    for (let subset = 1; subset < 1 << nets.length; subset++) {
      const links = range(nets.length).filter((link) => subset >> link & 1);
      let reached = ends[links[0]];
      for (const _ of links) for (const link of links) if (reached & ends[link]) reached |= ends[link];
      lightest[reached] = Math.min(lightest[reached], links.reduce((sum, link) => sum + target.netWeights[link], 0));
    }
    const trees = treesOf(target);
    for (let set = 1; set < 1 << k; set++) {
      const blocks = range(k).filter((node) => set >> node & 1);
      if (blocks.length < 2 || blocks.length > 4) continue;
      assert.equal(costOf(trees, blocks), Math.min(...lightest.filter((_, reached) => (reached & set) === set)));
    }
  }
});

Deno.test("on larger targets, the bounds and the cache change no cost, in any order of the blocks", () => {
  const draw = seededDraw(2);
  const pairs = range(18).flatMap((a) => range(a).map((b) => [a, b]));
  const netWeights = pairs.map(([a, b]) => a % 6 === b % 6 ? 1 : a % 2 === b % 2 ? 4 : 10);
  const targets = [{ vertexCount: 18, nets: pairs, netWeights }, ...range(12).map(() => randomTarget(draw, 16))];
  for (const target of targets) {
    const trees = treesOf(target), far = distanceTable(target);
    assert.deepEqual([...distancesOf(Hypergraph.from(target))], far.flat());
    for (const ends of range(25).map(() => drawEnds(draw, target.vertexCount, 3 + draw(3)))) {
      const expected = treeCostOf(far, ends);
      assert.deepEqual([costOf(trees, ends), costOf(trees, ends.toReversed())], [expected, expected]);
    }
    const many = drawEnds(draw, target.vertexCount, 30);
    assert.equal(costOf(trees, many), spanningTreeOf(far, many));
  }
});

Deno.test("on a line of 1,024 nodes a set costs its extent, and on a grid three blocks cost half their box", () => {
  const draw = seededDraw(3), line = treesOf(grid(1024, 1)), square = treesOf(grid(32, 32));
  const extent = (values) => Math.max(...values) - Math.min(...values);
  for (let round = 0; round < 3000; round++) {
    const ends = drawEnds(draw, 1024, 1 + draw(6)), three = ends.slice(0, 3);
    assert.equal(costOf(line, ends), extent(ends));
    assert.equal(
      costOf(square, three),
      extent(three.map((node) => node % 32)) + extent(three.map((node) => node >> 5)),
    );
  }
});
