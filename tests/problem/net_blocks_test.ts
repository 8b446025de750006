import { evaluate, Hypergraph, partition, readHypergraph } from "../../mod.ts";
import { utf8 } from "../formats/support.ts";
import { assert } from "../support/assert.ts";
import { range } from "../support/instances.ts";
import { meshHypergraph, tetrahedra } from "../support/meshes.ts";

const ownedBy = (netBlocks, k) => range(k).map((block) => netBlocks.filter(([owner]) => owner === block).length);

Deno.test("a net lists its owner and then its other blocks in order, and an empty net has -1", () => {
  const hypergraph = Hypergraph.from({ vertexCount: 4, nets: [[3, 1, 2, 0], [], [0], [3], [2]] });
  const { netBlocks } = evaluate(hypergraph, [0, 1, 2, 3], { k: 4, netBlocks: true });
  assert.deepEqual(netBlocks, [[1, 0, 2, 3], [-1], [0], [3], [2]]);
  assert.equal(evaluate(hypergraph, [0, 1, 2, 3], { k: 4 }).netBlocks, undefined);
});

Deno.test("owners are spread evenly, also where nets must be passed on along a chain", () => {
  const times = (count, net) => Array(count).fill(net);
  const nets = [...times(90, [0, 1]), ...times(60, [1, 2]), ...times(50, [0]), ...times(40, [2, 3]), ...times(40, [3])];
  const { netBlocks } = evaluate(Hypergraph.from({ vertexCount: 4, nets }), range(4), { k: 4, netBlocks: true });
  for (const count of ownedBy(netBlocks, 4)) assert.ok(Math.abs(count - 70) <= 1, `${ownedBy(netBlocks, 4)}`);
});

Deno.test("under commonNodes the nets are still the mesh's nodes, also in an interrupted result", async () => {
  const elements = tetrahedra(4), stop = new AbortController();
  const options = { k: 5, commonNodes: 3, netBlocks: true, backend: "ts", threads: 1 };
  const endless = { ...options, runs: 1e6, signal: stop.signal, onProgress: ({ run }) => run > 2 && stop.abort() };
  for (const given of [options, endless]) {
    const { blocks, netBlocks } = await partition(meshHypergraph(elements), given).catch(({ best }) => best);
    const around = (node) => new Set(elements.flatMap((nodes, element) => nodes.includes(node) ? blocks[element] : []));
    assert.deepEqual(netBlocks.map((list) => list.toSorted()), range(125).map((node) => [...around(node)].sort()));
    assert.ok(Math.max(...ownedBy(netBlocks, 5)) <= 26);
  }
});

Deno.test("the nets of a HIF file, and of a mesh that skips some nodes, have ids", async () => {
  const netIdsOf = async (text, format) => (await readHypergraph(utf8(text), { format })).netIds;
  assert.deepEqual(await netIdsOf("2\n1 2 9\n2 9 4\n", "mesh"), [1, 2, 4, 9]);
  assert.equal(await netIdsOf("1\n1 2 3\n", "mesh"), undefined);
  assert.deepEqual(await netIdsOf('{"incidences":[{"edge":"e","node":1},{"edge":7,"node":1}]}', "hif"), ["e", 7]);
});
