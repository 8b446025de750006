/** Kinds of input on which partitioners give valid but poor answers. Each comes with the objective of a planted partition. */
import { path, randomInstance, range, sideBySide } from "./instances.ts";
import { objectiveOf, total } from "./oracles.ts";

/** Dense and connected. */
function cluster(draw, size) {
  return {
    vertexCount: size,
    nets: [...path(size).nets, ...randomInstance(draw, size, 3 * size, { largest: 3 }).nets],
  };
}

/** Clusters of these sizes, each tied to the next by `links` edges. `clusterOf` has the cluster of each vertex. */
export function chain(draw, sizes, links = 1) {
  const instance = sideBySide(sizes.map((size) => cluster(draw, size)));
  const member = (index) => total(sizes.slice(0, index)) + draw(sizes[index]);
  for (const index of range(sizes.length - 1)) {
    for (const _ of range(links)) instance.nets.push([member(index), member(index + 1)]);
  }
  return { instance, member, clusterOf: sizes.flatMap((size, index) => range(size).fill(index)) };
}

/** `count` sizes that add up to `sum`, none under half the mean. */
function split(draw, sum, count) {
  const sizes = range(count).fill(Math.floor(sum / count / 2));
  while (total(sizes) < sum) sizes[draw(count)] += Math.min(sum - total(sizes), 1 + draw(sum >> 2));
  return sizes;
}

function inRandomOrder(draw, items) {
  return items.map((item) => [draw(1e9), item]).sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** Clusters in random order, of which `perBlock` fill each block exactly. */
function packable(draw, k, blockSize, perBlock, links) {
  const parts = range(k).flatMap((block) => split(draw, blockSize, perBlock).map((size) => ({ block, size })));
  const ordered = inRandomOrder(draw, parts);
  const { instance, clusterOf } = chain(draw, ordered.map(({ size }) => size), links);
  return { instance, blocks: clusterOf.map((index) => ordered[index].block) };
}

/** By name, functions from a draw to an instance, its options, and the objective that must be reached. */
export const PITFALLS = {
  "unequal limits in any order"(draw) {
    const sizes = inRandomOrder(draw, [60, 120, 180, 240]);
    const maxWeights = inRandomOrder(draw, sizes.map((size) => size * 1.03));
    return [chain(draw, sizes).instance, { k: 4, maxWeights }, 3];
  },
  "one fixed vertex in each cluster"(draw) {
    const { instance, member } = chain(draw, range(7).fill(100));
    const fixed = range(700).fill(-1);
    inRandomOrder(draw, range(7)).forEach((block, index) => fixed[member(index)] = block);
    return [instance, { k: 7, fixed }, 6];
  },
  "a few huge net weights"(draw) {
    const { instance, clusterOf } = chain(draw, [300, 300], 400);
    const isCut = ([first, second]) => clusterOf[first] !== clusterOf[second];
    // By count the cheapest cut lies elsewhere.
    instance.netWeights = instance.nets.map((net, index) => isCut(net) ? 1 : index % 500 === 0 ? 1e15 : 100);
    return [instance, { k: 2 }, 400];
  },
  "a loose epsilon"(draw) {
    return [chain(draw, range(3).fill(250)).instance, { k: 3, epsilon: 0.4 + draw(6) / 10 }, 2];
  },
  "heavy nets of more than 1,000 pins"(draw) {
    const size = 1050 + draw(200);
    const light = range(600).map(() => [draw(size), size + draw(size)]).map((
      [a, b],
      i,
    ) => [i % 2 ? a : 2 * size - 1 - a, b]);
    const nets = [range(size), range(size).map((pin) => size + pin), ...light];
    const instance = { vertexCount: 2 * size, nets, netWeights: nets.map((_, index) => index < 2 ? 1000 : 1) };
    return [instance, { k: 2 }, objectiveOf(instance, range(2 * size).map((vertex) => +(vertex >= size)))];
  },
  "islands, of which one is too large for a block"(draw) {
    const islands = packable(draw, 6, 150, 3, 0).instance;
    return [sideBySide([islands, chain(draw, [150, 150]).instance]), { k: 8 }, 1];
  },
  "islands under one net"(draw) {
    const { instance } = packable(draw, 5, 240, 3, 0);
    instance.nets.push(range(instance.vertexCount));
    return [instance, { k: 5 }, 4];
  },
  "many islands under two nets"(draw) {
    const { instance } = packable(draw, 10, 180, 2, 0);
    instance.nets.push(range(instance.vertexCount), range(instance.vertexCount));
    return [instance, { k: 10 }, 18];
  },
  "rows and columns under the cut objective"(draw) {
    const side = 24 + 4 * draw(3);
    const lines = range(side).flatMap((
      i,
    ) => [range(side).map((j) => i * side + j), range(side).map((j) => j * side + i)]);
    return [{ vertexCount: side * side, nets: inRandomOrder(draw, lines) }, { k: 4, objective: "cut" }, side];
  },
  "a hub whose leaves have mixed weights"(draw) {
    const netWeights = range(1199).map(() => [1, 2, 5, 50][draw(4)]);
    const instance = { vertexCount: 1200, nets: netWeights.map((_, leaf) => [0, leaf + 1]), netWeights };
    // The hub's block takes the 308 leaves that are tied most.
    return [instance, { k: 4 }, total(netWeights.toSorted((a, b) => b - a).slice(308))];
  },
  "a dense core with a sparse periphery"(draw) {
    // The rows of a symmetric matrix, in which the periphery is a path and each of its vertices meets two hubs.
    const [k, perBlock] = [32, 120 + draw(40)];
    const nets = range(k * perBlock).map((vertex) => [vertex]);
    for (let vertex = perBlock + 1; vertex < nets.length; vertex++) {
      for (const other of new Set([vertex - 1, draw(perBlock), draw(perBlock)])) {
        nets[vertex].push(other);
        nets[other].push(vertex);
      }
    }
    const instance = { vertexCount: nets.length, nets };
    const planted = objectiveOf(instance, nets.map((_, vertex) => Math.floor(vertex / perBlock)));
    // With the core spread out, the objective is 4% to 9% higher.
    return [instance, { k, preset: "fast" }, 1.025 * planted];
  },
  "clusters that must be paired to fill a block"(draw) {
    const { instance, blocks } = packable(draw, 5, 240, 2, 1);
    return [instance, { k: 5 }, objectiveOf(instance, blocks)];
  },
  "weights that pack exactly, three to a block"(draw) {
    const vertexWeights = inRandomOrder(draw, range(9).flatMap(() => split(draw, 1000, 3)));
    return [{ ...path(27), vertexWeights }, { k: 9, epsilon: 0 }, 26];
  },
  "a path under exact balance"(draw) {
    const k = 8 + draw(16);
    return [path(1000 * k), { k, epsilon: 0 }, k - 1];
  },
  "lower limits with k near the number of vertices"(draw) {
    const k = 20 + draw(20);
    return [path(4 * k + 3), { k, minWeights: 4 }, k - 1];
  },
  "more blocks than needed"(draw) {
    return [chain(draw, [40, 40, 40]).instance, { k: 4 + draw(5), maxWeights: 41, allowEmpty: true }, 2];
  },
};
