/** Sparse inputs with a planted partition into connected blocks, under random mixes of all constraints that it meets. */
import { brokenBy, constrainAround, pick, TOLERANCES } from "../support/constraints.ts";
import { grid, path, randomInstance, range, sideBySide } from "../support/instances.ts";

const tree = (draw, size) => {
  const reach = pick(draw, [3, 20, size]);
  return { vertexCount: size, nets: range(size - 1).map((i) => [i + 1, i - draw(Math.min(i + 1, reach))]) };
};

/** One part for each block, of which `links` join each to an earlier one. */
function assembled(draw, size, k, partOf, links) {
  const each = Math.ceil(size / k);
  const { nets } = sideBySide(range(k).map(() => partOf(draw, each)));
  for (const block of range(k).slice(1)) {
    for (const _ of range(links(block))) nets.push([block * each + draw(each), draw(block * each)]);
  }
  return { nets, hidden: range(k * each).map((vertex) => Math.floor(vertex / each)) };
}

/** The blocks grow from random vertices in turns. */
function grown(draw, { vertexCount, nets }, k) {
  const neighbours = range(vertexCount).map(() => []);
  for (const net of nets) for (const pin of net) neighbours[pin].push(...net);
  const seeds = new Set();
  while (seeds.size < k) seeds.add(draw(vertexCount));
  const [hidden, queues] = [range(vertexCount).fill(-1), [...seeds].map((seed) => [seed])];
  while (queues.some((queue) => queue.length > 0)) {
    queues.forEach((queue, block) => {
      let vertex;
      while ((vertex = queue.shift()) !== undefined && hidden[vertex] >= 0);
      if (vertex === undefined) return;
      hidden[vertex] = block;
      queue.push(...neighbours[vertex]);
    });
  }
  return { nets, hidden };
}

function hypergraph(draw, size) {
  return {
    vertexCount: size,
    nets: [...tree(draw, size).nets, ...randomInstance(draw, size, size >> 1, { reach: 30 }).nets],
  };
}

const SHAPES = {
  path: (draw, size, k) => grown(draw, path(size), k),
  tree: (draw, size, k) => draw(2) === 0 ? grown(draw, tree(draw, size), k) : assembled(draw, size, k, tree, () => 1),
  grid: (draw, size, k) => grown(draw, grid(Math.ceil(Math.sqrt(size)), Math.ceil(Math.sqrt(size))), k),
  forest: (draw, size, k) => assembled(draw, size, k, tree, () => draw(2)),
  hypergraph: (draw, size, k) =>
    draw(2) === 0 ? grown(draw, hypergraph(draw, size), k) : assembled(draw, size, k, hypergraph, () => 3),
};

/** Every limit leaves the planted partition some slack. A move cost counts from that partition with some strays. */
export function plantedProblem(draw, mostVertices) {
  while (true) {
    const [shape, k] = [pick(draw, Object.keys(SHAPES)), 2 + draw(pick(draw, [3, 7, 15]))];
    const size = 4 * k + draw(pick(draw, [mostVertices >> 5, mostVertices >> 2, mostVertices]));
    const { nets, hidden } = SHAPES[shape](draw, size, k);
    const options = { k, allowEmpty: draw(4) === 0, connected: draw(3) === 0 };
    const slack = Math.ceil(pick(draw, [0.001, 0.03, 0.1, 0.3]) * size / k);
    const problem = constrainAround(draw, nets, hidden, options, slack, [0.001, ...TOLERANCES]);
    if (draw(5) === 0) {
      options.initial = hidden.map((block) => draw(10) === 0 ? draw(k + 1) - 1 : block);
      options.moveCost = pick(draw, [0.25, 1, 20]);
    }
    if (brokenBy(problem.instance, options, hidden).length === 0) return { ...problem, shape };
  }
}
