import { Deadline } from "../../src/parallel/deadline.ts";
import { findCommunities } from "../../src/coarsening/communities.ts";
import { Random } from "../../src/parallel/random.ts";
import { assert } from "../support/assert.ts";
import {
  assertConsistent,
  contracted,
  hierarchyOf,
  instanceOf,
  levelOf,
  levelWithEdgesOf,
  partitionOf,
  team,
  uncontractionOf,
} from "../support/engine.ts";
import { grid, path, randomInstance, range, seededDraw, withWeights } from "../support/instances.ts";
import { contentsOf, OBJECTIVE_NAMES, objectiveOf, total } from "../support/oracles.ts";
import { chain } from "../support/pitfalls.ts";

/** The weight of each distinct set of two or more pins, once the pins are renamed. */
function weightsByPins({ nets, netWeights }, rename = (pin) => pin) {
  const weights = {};
  nets.forEach((net, index) => {
    const pins = [...new Set(net.map(rename))].filter((pin) => pin >= 0).sort((a, b) => a - b);
    if (pins.length > 1 && netWeights[index] > 0) weights[pins] = (weights[pins] ?? 0) + netWeights[index];
  });
  return weights;
}

const drawClusters = (draw, vertexCount, count) => range(vertexCount).map((v) => v < count ? v : draw(count));

Deno.test("contraction gives the vertices, merged nets and incidences of a naive one", () => {
  for (const seed of range(40)) {
    const draw = seededDraw(seed);
    const fine = withWeights(draw, randomInstance(draw, 80, draw(400)));
    fine.netWeights = fine.netWeights.map((weight) => weight - 1);
    const count = 1 + draw(seed % 2 === 0 ? 8 : 60);
    const coarseOf = drawClusters(draw, 80, count);
    const coarse = instanceOf(contracted((seed % 4 < 2 ? levelOf : levelWithEdgesOf)(fine), coarseOf, count));
    const expected = weightsByPins(fine, (pin) => coarseOf[pin]);
    assert.deepEqual(weightsByPins(coarse), expected);
    assert.deepEqual(coarse.nets.map(String).sort(), Object.keys(expected).sort());
    assert.deepEqual(coarse.vertexWeights, contentsOf(fine, coarseOf, count).map(total));
    const netsWith = (vertex) => range(coarse.nets.length).filter((net) => coarse.nets[net].includes(vertex));
    assert.deepEqual(coarse.netsOf, range(count).map(netsWith));
  }
});

Deno.test("coarsening keeps communities and fixed vertices apart, clusters light, and every objective", () => {
  const draw = seededDraw(1);
  const fine = withWeights(draw, randomInstance(draw, 3000, 4000, { reach: 30 }));
  const communities = range(3000).map((vertex) => Math.floor(vertex / 500));
  const fixed = communities.map((community) => draw(100) === 0 ? community : -1);
  const { coarsest, coarseOf } = hierarchyOf(levelOf(fine, fixed), 200, 60, communities);
  const clusterOf = range(3000).map((vertex) => coarseOf.reduce((id, next) => next[id], vertex));
  assert.ok(coarsest.vertexCount < 400, `${coarsest.vertexCount} vertices are left`);
  assert.ok(coarsest.vertexWeights.every((weight) => weight <= 60));
  assert.deepEqual(clusterOf.map((cluster) => coarsest.fixed[cluster]), fixed);
  const blocks = [];
  clusterOf.forEach((cluster, vertex) => assert.equal(blocks[cluster] ??= communities[vertex], communities[vertex]));
  for (const name of OBJECTIVE_NAMES) {
    assert.equal(objectiveOf(instanceOf(coarsest), blocks, name), objectiveOf(fine, communities, name));
  }
});

Deno.test("uncontracting one vertex at a time, between moves, keeps the caches right and restores the hypergraph", () => {
  for (const [seed, objective] of [...OBJECTIVE_NAMES, ...OBJECTIVE_NAMES].entries()) {
    const draw = seededDraw(seed);
    const instance = withWeights(draw, randomInstance(draw, 50, 90, { reach: 12 }));
    const fine = levelOf(instance);
    const [k, count] = [2 + draw(4), 6 + draw(20)];
    const coarseOf = drawClusters(draw, 50, count);
    const steps = uncontractionOf(fine, coarseOf, count);
    assert.deepEqual(
      weightsByPins(instanceOf(steps.level), (pin) => coarseOf[pin]),
      weightsByPins(instance, (pin) => coarseOf[pin]),
    );
    const blocks = steps.visibleBlocks(range(count).map(() => draw(k)), coarseOf);
    const partition = partitionOf(instance, blocks, { k, objective }, steps.level);
    for (const vertex of steps.hidden) {
      const before = partition.cost();
      steps.restore(vertex, partition);
      for (const involved of [vertex, steps.representatives[vertex]]) partition.refresh(involved);
      assert.equal(partition.cost(), before);
      assertConsistent(partition, objective);
      const mover = draw(2) === 0 ? vertex : steps.representatives[draw(50)];
      partition.move(mover, (partition.blocks[mover] + 1) % k);
    }
    assert.deepEqual(instanceOf(steps.level), instanceOf(fine));
  }
});

Deno.test("communities follow planted clusters", () => {
  const { instance, clusterOf } = chain(seededDraw(1), range(6).fill(150), 10);
  const communities = findCommunities(team, levelWithEdgesOf(instance), new Random(1), new Deadline(team));
  const astray = contentsOf({ vertexWeights: clusterOf }, communities, 900).flatMap((members) =>
    members.filter((cluster) => cluster !== members.toSorted()[members.length >> 1])
  );
  assert.ok(new Set(communities).size <= 12 && astray.length < 10, `${new Set(communities).size}, ${astray.length}`);
});

Deno.test("no vertex strays from the community of a loosely linked cluster", () => {
  const { instance, clusterOf } = chain(seededDraw(2), range(30).map((index) => 60 + 7 * index), 1);
  for (const seed of range(4)) {
    const communities = findCommunities(team, levelWithEdgesOf(instance), new Random(seed), new Deadline(team));
    assert.equal(new Set(clusterOf.map((cluster, vertex) => `${cluster} ${communities[vertex]}`)).size, 30);
  }
});

Deno.test("the heaviest ties are contracted first", () => {
  const instance = { ...path(1000), netWeights: range(999).map((net) => net % 2 === 0 ? 10 : 1) };
  const { coarseOf: [clusterOf] } = hierarchyOf(levelWithEdgesOf(instance), 500, 2, []);
  assert.ok(range(500).every((pair) => clusterOf[2 * pair] === clusterOf[2 * pair + 1]));
});

Deno.test("a small net ties its pins more strongly than a heavier net of many pins", () => {
  const pairs = range(500).map((pair) => [2 * pair, 2 * pair + 1]);
  // Each of these has ten pins, and no pair's two.
  const wide = range(100).map((net) => range(10).map((i) => net + 100 * i));
  const instance = {
    vertexCount: 1000,
    nets: [...pairs, ...wide],
    netWeights: [...pairs.map(() => 1), ...wide.map(() => 3)],
  };
  const { coarseOf: [clusterOf] } = hierarchyOf(levelWithEdgesOf(instance), 500, 2, []);
  assert.ok(pairs.every(([first, second]) => clusterOf[first] === clusterOf[second]));
});

Deno.test("the leaves of a full star are clustered with each other, by how strongly they are tied", () => {
  const netWeights = range(1999).map((leaf) => leaf % 2 === 0 ? 1 : 50);
  const star = { vertexCount: 2000, nets: netWeights.map((_, leaf) => [0, leaf + 1]), netWeights };
  const { coarsest } = hierarchyOf(levelWithEdgesOf(star), 200, 20, []);
  assert.ok(coarsest.vertexCount <= 300, `${coarsest.vertexCount} vertices are left`);
  const isMixed = (vertex) =>
    ![1, 50].includes(coarsest.edgeWeights[coarsest.edgeStart[vertex]] / coarsest.vertexWeights[vertex]);
  assert.ok(range(coarsest.vertexCount).filter(isMixed).length <= 6);
});

Deno.test("clusters grow evenly, though one hub draws all vertices most", () => {
  const nets = [...grid(30, 30).nets, ...range(900).map((vertex) => [900, vertex])];
  const { levels } = hierarchyOf(levelWithEdgesOf({ vertexCount: 901, nets }), 400, 1000, []);
  assert.ok(Math.max(...levels[1].vertexWeights) <= 40);
});

Deno.test("vertices that share several large nets are merged, wherever they stand among the pins", () => {
  // Each of 500 kinds of vertex lies in its own 5 of 40 nets, which so have about 250 pins.
  const draw = seededDraw(2), nets = range(40).map(() => []), kindOf = range(2000).map((vertex) => vertex % 500);
  const netsOf = range(500).map(() => range(5).map((band) => 8 * band + draw(8)));
  kindOf.forEach((kind, vertex) => netsOf[kind].forEach((net) => nets[net].push(vertex)));
  const { coarseOf: [clusterOf] } = hierarchyOf(levelWithEdgesOf({ vertexCount: 2000, nets }), 1000, 2, []);
  const pairs = contentsOf({ vertexWeights: kindOf }, clusterOf, 2000).filter(({ length }) => length === 2);
  const alike = pairs.filter(([first, second]) => first === second).length;
  assert.ok(pairs.length > 700 && alike > 0.85 * pairs.length, `${alike} of ${pairs.length}`);
});
