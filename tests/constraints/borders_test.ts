import { cutNetLimits } from "../../src/constraints/borders/cut_nets.ts";
import { neighbourLimit } from "../../src/constraints/borders/neighbours.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { runOnce } from "../../src/search/run.ts";
import { assert } from "../support/assert.ts";
import { bordersOf } from "../support/constraints.ts";
import { contextOf, levelWithEdgesOf, shared, team } from "../support/engine.ts";
import { grid, path, randomInstance, range, seededDraw, sideBySide } from "../support/instances.ts";
import { objectiveOf } from "../support/oracles.ts";

function solve(instance, options, constraint) {
  const context = { ...contextOf(instance, options, PRESETS.fast), constraints: constraint ? [constraint] : [] };
  const { blocks } = runOnce(levelWithEdgesOf(instance), context);
  return { cost: objectiveOf(instance, blocks), borders: bordersOf(instance, blocks, options.k) };
}

Deno.test("after any moves, a meter names the blocks that a recount finds over their limits", () => {
  const verdicts = new Set();
  for (const seed of range(30)) {
    const draw = seededDraw(seed), k = 3 + draw(9), size = 20 + draw(30);
    const instance = randomInstance(draw, size, 10 + draw(30), { largest: 5 });
    instance.netWeights = instance.nets.map(() => 1 + draw(7));
    const blocks = shared(range(size).map(() => draw(k)));
    const [mostCut, mostNeighbours] = [Float64Array.from(range(k), () => draw(80)), 1 + draw(k)];
    const assignment = { team, level: levelWithEdgesOf(instance), k, blocks };
    const meters = [cutNetLimits(mostCut), neighbourLimit(mostNeighbours)].map(({ meter }) => meter(assignment));
    for (const _ of range(60)) {
      const [vertex, to] = [draw(size), draw(k)];
      for (const meter of meters) meter.follow(vertex, blocks[vertex] = to);
      const borders = bordersOf(instance, blocks, k);
      const over = [
        borders.map(({ cutNets }, block) => cutNets > mostCut[block]),
        borders.map(({ neighbours }) => neighbours > mostNeighbours),
      ];
      assert.deepEqual(meters.map((meter) => range(k).map((block) => meter.exceeds(block))), over);
      assert.deepEqual(meters.map((meter) => meter.excess() > 0), over.map((flags) => flags.includes(true)));
      verdicts.add(`${over.map((flags) => flags.includes(true))}`);
    }
  }
  assert.equal(verdicts.size, 4);
});

Deno.test("a block with more neighbours than its list holds never passes for being within the limit", () => {
  const k = 150, star = { vertexCount: k, nets: range(k - 1).map((leaf) => [0, leaf + 1]) };
  const assignment = { team, level: levelWithEdgesOf(star), k, blocks: shared(range(k)) };
  const meter = neighbourLimit(3).meter(assignment);
  for (const leaf of range(k - 4)) {
    assert.ok(meter.exceeds(0));
    meter.follow(leaf + 1, assignment.blocks[leaf + 1] = 0);
  }
  assert.equal(neighbourLimit(3).violation(assignment), 0);
});

Deno.test("a limit of two neighbours turns a tiling into stripes", () => {
  const instance = grid(36, 24);
  assert.ok(solve(instance, { k: 6 }).borders.some(({ neighbours }) => neighbours > 2));
  const { cost, borders } = solve(instance, { k: 6 }, neighbourLimit(2));
  assert.ok(borders.every(({ neighbours }) => neighbours <= 2) && cost <= 2 * 5 * 24, `${cost}`);
});

Deno.test("a limit on neighbours that thin links break costs next to nothing", () => {
  const instance = grid(60, 50), free = solve(instance, { k: 36 });
  const most = Math.max(...free.borders.map(({ neighbours }) => neighbours)) - 1;
  const { cost, borders } = solve(instance, { k: 36 }, neighbourLimit(most));
  assert.ok(borders.every(({ neighbours }) => neighbours <= most) && cost <= 1.1 * free.cost, `${cost}`);
});

Deno.test("hubs lose whole links, until they have far fewer neighbours than in a free run", () => {
  // A tree in which the early vertices have most children, and some edges across.
  const draw = seededDraw(2), vertexCount = 3000, k = 32;
  const early = (below) => draw(1 + draw(below));
  const nets = range(vertexCount - 1).map((vertex) => [vertex + 1, early(vertex + 1)]);
  for (const _ of range(200)) nets.push([early(100), 100 + draw(2900)]);
  const instance = { vertexCount, nets }, free = solve(instance, { k });
  const most = Math.floor(0.7 * Math.max(...free.borders.map(({ neighbours }) => neighbours)));
  const { cost, borders } = solve(instance, { k }, neighbourLimit(most));
  assert.ok(borders.every(({ neighbours }) => neighbours <= most) && cost <= 1.6 * free.cost, `${cost}`);
});

Deno.test("blocks are drawn anew where no local move meets a limit on cut nets", () => {
  const k = 6;
  const met = range(6).flatMap((seed) => {
    const instance = randomInstance(seededDraw(seed), 1200, 1500, { reach: 40, largest: 5 }), draw = seededDraw(seed);
    for (const _ of range(150)) instance.nets.push([draw(300), 300 + draw(900)]);
    const worst = Math.max(...solve(instance, { k }).borders.map(({ cutNets }) => cutNets));
    return [0.9, 0.8].map((share) => Math.floor(share * worst)).filter((limit) => {
      const { borders } = solve(instance, { k }, cutNetLimits(new Float64Array(k).fill(limit)));
      return borders.every(({ cutNets }) => cutNets <= limit);
    });
  });
  assert.ok(met.length >= 7, `${met.length} of 12`);
});

Deno.test("a limit on cut nets sends dense ports back from the blocks that have gathered them", () => {
  const draw = seededDraw(3), [k, size, ports, links] = [6, 100, 12, 30];
  const cluster = () => ({
    vertexCount: size,
    nets: [
      ...range(ports).flatMap((port) => [...range(port).map((other) => [port, other]), [port, ports + draw(80)]]),
      ...[...path(size - ports).nets, ...randomInstance(draw, size - ports, 500, { largest: 2 }).nets]
        .map((net) => net.map((pin) => pin + ports)),
    ],
  });
  const instance = sideBySide(range(k).map(cluster));
  for (const index of range(k * links)) {
    instance.nets.push([index % k * size + draw(ports), (index + 1) % k * size + draw(ports)]);
  }
  const options = { k, epsilon: 0.15 }, limit = 2 * links;
  assert.ok(solve(instance, options).borders.some(({ cutNets }) => cutNets > limit));
  const { cost, borders } = solve(instance, options, cutNetLimits(new Float64Array(k).fill(limit)));
  assert.ok(borders.every(({ cutNets }) => cutNets <= limit) && cost <= k * links, `${cost}`);
});
