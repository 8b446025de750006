import { HierarchyTarget } from "../../src/objective/hierarchy_target.ts";
import { assert } from "../support/assert.ts";
import { distanceTable, graphOf, pick, randomHierarchy, spanningTreeOf } from "../support/constraints.ts";
import { assertConsistent, partitionOf, REFINERS } from "../support/engine.ts";
import { randomInstance, range, seededDraw } from "../support/instances.ts";

/** The lightest of the spanning trees over every set of nodes that holds the ends. */
function steinerTreeOf(far, ends) {
  const others = range(far.length).filter((node) => !ends.includes(node));
  const withForks = (set) => [...ends, ...others.filter((_, i) => set >> i & 1)];
  return Math.min(...range(2 ** others.length).map((set) => spanningTreeOf(far, withForks(set))));
}

Deno.test("distances and trees are those of the complete graph, for any number of ends", () => {
  for (const seed of range(150)) {
    const draw = seededDraw(seed), k = pick(draw, [1, 2, 6, 8, 9, 12]), options = randomHierarchy(draw, k);
    const target = new HierarchyTarget(options.hierarchy, options.distances), far = distanceTable(graphOf(options));
    assert.deepEqual(range(k).map((a) => range(k).map((b) => target.distance(a, b))), far, `seed ${seed}`);
    const ends = [...new Set(range(3 + draw(k)).map(() => draw(k)))];
    assert.equal(target.treeCost(Int32Array.from(ends), ends.length), steinerTreeOf(far, ends), `seed ${seed}`);
  }
});

Deno.test("a bisection cuts no branch in two unless it holds all the nodes", () => {
  const target = new HierarchyTarget([4, 2, 3], [1, 10, 100]);
  const halvesOf = (list) => {
    const nodes = Int32Array.from(list), split = target.bisect(nodes);
    return [[...nodes.subarray(0, split)], [...nodes.subarray(split)]];
  };
  assert.deepEqual(halvesOf(range(24).reverse()), [range(16), range(24).slice(16)]);
  assert.deepEqual(halvesOf([9, 0, 5, 1, 4]), [[0, 1, 4, 5], [9]]);
  assert.deepEqual(halvesOf([12, 8, 14, 13]), [[8], [12, 13, 14]]);
  assert.deepEqual(halvesOf([7, 5, 6, 4]), [[4, 5], [6, 7]]);
});

Deno.test("gains are exact for nets of any width, before and after each refiner", async () => {
  for (const [seed, refine] of Object.values(REFINERS).entries()) {
    const draw = seededDraw(seed), instance = randomInstance(draw, 50, 60, { largest: 14, reach: 20 });
    const options = { k: 12, epsilon: 0.5, hierarchy: [3, 2, 2], distances: [2, 5, 31] };
    const partition = partitionOf(instance, range(50).map((vertex) => vertex * 5 % 12), options);
    const before = partition.cost();
    if (seed === 0) assertConsistent(partition, graphOf(options));
    await refine(partition);
    assertConsistent(partition, graphOf(options));
    assert.ok(partition.cost() < before);
  }
});
