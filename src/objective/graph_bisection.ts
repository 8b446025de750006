/** Divides the nodes of a target graph into two compact halves, knowing only their distances. */

/** At most this many links of a longest shortest path are tried, around its middle. */
const MOST_LINKS = 32;
/** The smaller half gets at least this share of the nodes. */
const LEAST_SHARE = 1 / 4;

/** The distance between two nodes. */
type Metric = (first: number, second: number) => number;

/**
 * Reorders `nodes`, and returns how many of them form the first half. Two poles order the nodes by which they are
 * nearer to. In grids, tori, trees and hypercubes, the ends of one link give a straight cut through that link.
 */
export function bisectGraph(nodes: Int32Array, distance: Metric): number {
  if (nodes.length <= 2) return 1;
  const chain = nearestNeighbourChain(nodes, distance);
  const farthestFrom = (node: number) =>
    chain.reduce((far, other) => distance(node, other) > distance(node, far) ? other : far);
  const first = farthestFrom(chain[0]);
  const path = shortestPath(chain, first, farthestFrom(first), distance);
  const skipped = Math.max(0, path.length - MOST_LINKS >> 1);
  const poles = path.slice(1).map((node, i) => [path[i], node]).slice(skipped, skipped + MOST_LINKS);
  const unit = Math.max(1, distance(path[0], path[1] ?? path[0]));
  const closeness = (a: number, b: number) => {
    const ratio = unit / Math.max(0.5, distance(a, b));
    return ratio * ratio * ratio * ratio;
  };
  let best = { sparsity: Infinity, split: 1 };
  for (const [near, far] of [...poles, [first, path.at(-1)!]]) {
    const lead = (node: number) => distance(node, near) - distance(node, far);
    const order = chain.toSorted((a, b) => lead(a) - lead(b));
    const found = sparsestCut(order, closeness);
    if (found.sparsity >= best.sparsity) continue;
    best = found;
    nodes.set(order);
  }
  return best.split;
}

/** The cores of one machine stand together in this order, so ties between poles do not tear machines apart. */
function nearestNeighbourChain(nodes: Int32Array, distance: Metric): number[] {
  const chain = Array.from(nodes);
  for (let i = 1; i < chain.length; i++) {
    let next = i;
    for (let j = i + 1; j < chain.length; j++) {
      if (distance(chain[i - 1], chain[j]) < distance(chain[i - 1], chain[next])) next = j;
    }
    [chain[i], chain[next]] = [chain[next], chain[i]];
  }
  return chain;
}

function shortestPath(nodes: number[], from: number, to: number, distance: Metric): number[] {
  const path = [from];
  for (let here = from; distance(here, to) > 0; path.push(here)) {
    const last = here;
    const isOnTheWay = (node: number) =>
      distance(last, node) > 0 && distance(last, node) + distance(node, to) <= distance(last, to);
    here = nodes.reduce(
      (next, node) => distance(last, node) < distance(last, next) && isOnTheWay(node) ? node : next,
      to,
    );
  }
  return path;
}

/** The prefix of `order` with the least closeness to the rest, per pair of nodes that it separates. */
function sparsestCut(order: number[], closeness: Metric): { sparsity: number; split: number } {
  const count = order.length;
  let best = { sparsity: Infinity, split: 1 };
  for (let split = 1, cut = 0; split <= count * (1 - LEAST_SHARE); split++) {
    for (let i = 0; i < count; i++) {
      if (i !== split - 1) cut += (i < split ? -1 : 1) * closeness(order[split - 1], order[i]);
    }
    const sparsity = cut / (split * (count - split));
    if (split >= LEAST_SHARE * count && sparsity < best.sparsity) best = { sparsity, split };
  }
  return best;
}
