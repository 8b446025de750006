import { routeNets } from "../../src/problem/traffic.ts";
import { Hypergraph } from "../../src/hypergraph/hypergraph.ts";
import { assert } from "../support/assert.ts";
import { objectiveFor, randomTarget } from "../support/constraints.ts";
import { randomInstance, range, seededDraw } from "../support/instances.ts";
import { total } from "../support/oracles.ts";

const route = (instance, blocks, target) =>
  routeNets(Hypergraph.from(instance), Int32Array.from(blocks), Hypergraph.from(target));

Deno.test("traffic times distance adds up to the Steiner cost", () => {
  const draw = seededDraw(1);
  for (const k of range(40).map(() => 1 + draw(10))) {
    const { nets } = randomInstance(draw, 30, 25, { largest: 8 }), target = randomTarget(draw, k);
    const instance = { vertexCount: 30, nets, netWeights: nets.map(() => draw(5)) },
      blocks = range(30).map(() => draw(k));
    const cost = total(route(instance, blocks, target).map(({ traffic, length }) => traffic * length));
    assert.equal(cost, objectiveFor(instance, { target })(blocks));
  }
});

Deno.test("the links that carry a net join all its blocks, also where distances are 0 or inexact", () => {
  const draw = seededDraw(2);
  for (let round = 0; round < 300; round++) {
    const target = randomTarget(draw, 12, [0, 0.1, 0.7, 1 / 3]), blocks = range(2 + draw(5)).map(() => draw(12));
    const used = route({ vertexCount: blocks.length, nets: [range(blocks.length)] }, blocks, target)
      .filter(({ traffic }) => traffic > 0);
    const reached = new Set([blocks[0]]);
    for (const node of reached) {
      for (const { from, to } of used) if (node === from || node === to) reached.add(from).add(to);
    }
    assert.ok(blocks.every((block) => reached.has(block)), `round ${round}`);
  }
});
