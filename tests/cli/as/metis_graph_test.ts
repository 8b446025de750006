import { cutModel, volumeOfLists } from "../../../src/cli/as/metis_graph.ts";
import { assert } from "../../support/assert.ts";
import { km1Of } from "../harness.ts";

function generator(seed) {
  return (bound) => (seed = (seed * 48271) % 2147483647) % bound;
}

/** Lists of [neighbour, weight] in no order, with loops and parallel edges. `flaw` spoils one arc. */
function randomLists(random, vertexCount, flaw) {
  const lists = Array.from({ length: vertexCount }, () => []);
  const add = (from, arc) => lists[from].splice(random(lists[from].length + 1), 0, arc);
  for (let edge = random(3 * vertexCount); edge >= 0; edge--) {
    const [u, v, weight] = [random(vertexCount), random(vertexCount), 1 + random(9)];
    add(u, [v, weight]);
    if (u === v || edge === 0 && flaw === "one way") continue;
    add(v, [u, edge === 0 && flaw === "unequal" ? weight + 1 : weight]);
  }
  return lists;
}

function arraysOf(lists) {
  const xadj = new Int32Array(lists.length + 1), arcs = lists.flat();
  lists.forEach((list, vertex) => xadj[vertex + 1] = xadj[vertex] + list.length);
  const adjncy = Int32Array.from(arcs, ([head]) => head), adjwgt = Float64Array.from(arcs, ([, weight]) => weight);
  return { xadj, adjncy, adjwgt, ncon: 1, vsize: Float64Array.from(lists, (_, vertex) => 1 + vertex % 3) };
}

function costOf({ netCount, netStart, pins, netWeights }, blocks) {
  let cost = 0;
  for (let net = 0; net < netCount; net++) {
    cost += netWeights[net] * km1Of([[...pins.subarray(netStart[net], netStart[net + 1])]], blocks);
  }
  return cost;
}

Deno.test("the models of any lists cost what METIS counts on their arcs, and a true graph has each edge once", () => {
  const random = generator(7);
  for (let round = 0; round < 150; round++) {
    const flaw = [undefined, "one way", "unequal"][round % 3];
    const lists = randomLists(random, round < 3 ? 9001 : 1 + random(12), flaw), blocks = lists.map(() => random(4));
    let cut = 0, volume = 0;
    lists.forEach((list, vertex) => {
      const crossing = list.filter(([head]) => blocks[head] !== blocks[vertex]);
      cut += crossing.reduce((sum, [, weight]) => sum + weight / 2, 0);
      volume += (1 + vertex % 3) * new Set(crossing.map(([head]) => blocks[head])).size;
    });
    const graph = cutModel(arraysOf(lists));
    assert.deepEqual([costOf(graph, blocks), costOf(volumeOfLists(arraysOf(lists)), blocks)], [cut, volume]);
    if (!flaw) assert.equal(graph.netCount, lists.flatMap((list, v) => list.filter(([head]) => head > v)).length);
  }
});
