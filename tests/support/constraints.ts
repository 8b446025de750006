/** Random mixes of all constraints, and a plain recount of them that shares no code with the product. */
import { randomInstance, range } from "./instances.ts";
import { objectiveOf, total } from "./oracles.ts";

export const pick = (draw, choices) => choices[draw(choices.length)];

/** A random tree and some more links. */
export function randomTarget(draw, vertexCount, lengths = pick(draw, [[1], [1, 2, 3, 9], [0, 1, 2], [0.5, 1.25, 4]])) {
  const nets = range(vertexCount - 1).map((node) => [node + 1, draw(node + 1)]);
  for (const _ of range(draw(nets.length * pick(draw, [1, 4]) + 1))) {
    const node = draw(vertexCount);
    nets.push([node, (node + 1 + draw(vertexCount - 1)) % vertexCount]);
  }
  return { vertexCount, nets, netWeights: nets.map(() => pick(draw, lengths)) };
}

/** The options for a hierarchy of k blocks. Some tiers have one branch, or the distance of the one below. */
export function randomHierarchy(draw, k, steps = pick(draw, [[1, 9], [0, 1, 2], [0.5, 1.25, 4]])) {
  const hierarchy = [], distances = [];
  for (let left = k; left > 1 || hierarchy.length === 0; left /= hierarchy.at(-1)) {
    hierarchy.push(pick(draw, range(left).map((i) => i + 1).filter((arity) => left % arity === 0)));
    distances.push((distances.at(-1) ?? 0) + pick(draw, steps));
  }
  return { hierarchy, distances };
}

/** The target of the options as a graph. That of a hierarchy is complete. */
export function graphOf({ target, hierarchy, distances }) {
  if (!hierarchy) return target;
  const vertexCount = hierarchy.reduce((product, arity) => product * arity);
  const nets = range(vertexCount).flatMap((a) => range(a).map((b) => [a, b]));
  const lengthOf = (ends) => {
    const tier = hierarchy.findIndex((arity) => new Set(ends = ends.map((end) => Math.floor(end / arity))).size === 1);
    return distances?.[tier] ?? 10 ** tier;
  };
  return { vertexCount, nets, netWeights: nets.map(lengthOf) };
}

/** By Floyd and Warshall. */
export function distanceTable({ vertexCount, nets, netWeights }) {
  const nodes = range(vertexCount), far = nodes.map((a) => nodes.map((b) => a === b ? 0 : Infinity));
  nets.forEach(([a, b], link) => far[a][b] = far[b][a] = Math.min(far[a][b], netWeights?.[link] ?? 1));
  for (const via of nodes) {
    for (const a of nodes) for (const b of nodes) far[a][b] = Math.min(far[a][b], far[a][via] + far[via][b]);
  }
  return far;
}

/** By Kruskal. */
export function spanningTreeOf(far, nodes) {
  let parts = nodes.map((node) => [node]), weight = 0;
  const pairs = nodes.flatMap((a) => nodes.filter((b) => a < b).map((b) => [a, b]));
  for (const [a, b] of pairs.sort(([a, b], [c, d]) => far[a][b] - far[c][d])) {
    const joined = parts.filter((part) => part.includes(a) || part.includes(b));
    if (joined.length === 2) weight += far[a][b];
    parts = [...parts.filter((part) => !joined.includes(part)), joined.flat()];
  }
  return weight;
}

/** The lightest tree on up to four ends has at most two more forks, so all pairs of nodes are tried. */
export function treeCostOf(far, ends) {
  if (ends.length < 3 || ends.length > 4) return spanningTreeOf(far, ends);
  const forks = range(far.length).flatMap((a) => range(a + 1).map((b) => [a, b]));
  return Math.min(...forks.map((pair) => spanningTreeOf(far, [...new Set([...ends, ...pair])])));
}

/** Gives a function from blocks to the objective that the options ask for. */
export function objectiveFor(instance, options) {
  const target = graphOf(options);
  if (!target) return (blocks) => objectiveOf(instance, blocks, options.objective);
  const far = distanceTable(target), known = {};
  const cost = (ends) => known[ends] ??= treeCostOf(far, ends);
  return (blocks) =>
    total(instance.nets.map((net, index) => {
      return (instance.netWeights?.[index] ?? 1) * cost([...new Set(net.map((pin) => blocks[pin]))].sort());
    }));
}

/** The first weight of the vertices that have left their old blocks. One without any counts as the lightest other. */
export function movedWeightOf({ vertexWeights, weightCount = 1 }, initial, blocks) {
  const weights = initial.map((_, vertex) => vertexWeights?.[vertex * weightCount] ?? 1);
  const [lightest = 1] = weights.filter(Boolean).sort((a, b) => a - b);
  return total(initial.map((old, vertex) => old >= 0 && old !== blocks[vertex] ? weights[vertex] || lightest : 0));
}

/** Like `objectiveFor`, with what the moves cost. */
export function totalCostFor(instance, options) {
  const objective = objectiveFor(instance, options), { moveCost, initial } = options;
  return (blocks) => objective(blocks) + (moveCost ? moveCost * movedWeightOf(instance, initial, blocks) : 0);
}

/** Per weight and block. */
export function loadsOf({ vertexWeights, weightCount = 1 }, blocks, k) {
  return range(weightCount).map((weight) => {
    const loads = Array(k).fill(0);
    blocks.forEach((block, vertex) => loads[block] += vertexWeights?.[vertex * weightCount + weight] ?? 1);
    return loads;
  });
}

const entry = (values, index) => Array.isArray(values) ? values[values.length === 1 ? 0 : index] : values;

/** Per weight, the limits that the manual promises. Weights and shares must be whole. */
export function allLimitsOf(instance, { k, epsilon = 0.03, ubFactor, shares, maxWeights, minWeights = 0, target }) {
  const parts = shares ?? target?.vertexWeights ?? Array(k).fill(1);
  return loadsOf(instance, Array(instance.vertexCount).fill(0), 1).map(([all], weight) => {
    const most = (block) => {
      if (maxWeights !== undefined) return entry(entry(maxWeights, block), weight);
      if (ubFactor !== undefined) return all / k + all * ubFactor / 100;
      return (1 + entry(epsilon, weight)) * Math.ceil(all * parts[block] / total(parts));
    };
    const least = ubFactor === undefined ? 0 : all / k - all * ubFactor / 100;
    const min = range(k).map((block) => Math.max(least, entry(entry(minWeights, block), weight)));
    return { all, min, max: range(k).map(most) };
  });
}

/** Per block, by flooding. */
export function piecesOf({ nets }, blocks, k) {
  const counts = Array(k).fill(0), seen = new Set(), netsOf = Array.from(blocks, () => []);
  for (const net of nets) for (const pin of net) netsOf[pin].push(net);
  blocks.forEach((block, start) => {
    if (seen.has(start)) return;
    counts[block]++;
    const piece = new Set([start]);
    for (const vertex of piece) {
      seen.add(vertex);
      for (const pin of netsOf[vertex].flat()) if (blocks[pin] === block) piece.add(pin);
    }
  });
  return counts;
}

/** Per block, the weight of its cut nets and the number of its neighbours. */
export function bordersOf({ nets, netWeights }, blocks, k) {
  const borders = range(k).map(() => ({ cutNets: 0, others: new Set() }));
  nets.forEach((net, index) => {
    const spanned = [...new Set(net.map((pin) => blocks[pin]))];
    for (const block of spanned.length > 1 ? spanned : []) {
      borders[block].cutNets += netWeights?.[index] ?? 1;
      for (const other of spanned) if (other !== block) borders[block].others.add(other);
    }
  });
  return borders.map(({ cutNets, others }) => ({ cutNets, neighbours: others.size }));
}

/** The names of the constraints that the blocks break. */
export function brokenBy(instance, options, blocks, limits = allLimitsOf(instance, options)) {
  const { k, fixed = [], groups = [], allowEmpty, connected, maxCutNets, maxNeighbours } = options;
  const borders = (maxCutNets ?? maxNeighbours) === undefined ? [] : bordersOf(instance, blocks, k);
  const used = new Set(blocks), loads = loadsOf(instance, blocks, k);
  const isOutside = ({ min, max }, weight) =>
    loads[weight].some((load, block) =>
      load > max[block] + 1e-9 || (load < min[block] - 1e-9 && (used.has(block) || !allowEmpty))
    );
  return Object.entries({
    fixed: fixed.some((block, vertex) => block >= 0 && blocks[vertex] !== block),
    groups: groups.some((group) => group.some((vertex) => blocks[vertex] !== blocks[group[0]])),
    ...Object.fromEntries(limits.map((own, weight) => [`weight ${weight + 1}`, isOutside(own, weight)])),
    empty: !allowEmpty &&
      range(k).some((block) => !used.has(block) && limits.some(({ max, all }) => max[block] > 0 || all === 0)),
    connected: connected && piecesOf(instance, blocks, k).some((pieces) => pieces > 1),
    cutNets: borders.some(({ cutNets }, block) => cutNets > entry(maxCutNets, block)),
    neighbours: borders.some(({ neighbours }) => neighbours > maxNeighbours),
  }).filter(([, isBroken]) => isBroken).map(([name]) => name);
}

/** The least cost of all partitions that break nothing, or Infinity. */
export function optimumOf(instance, options) {
  const { k } = options, limits = allLimitsOf(instance, options), objective = totalCostFor(instance, options);
  let best = Infinity;
  for (let code = 0; code < k ** instance.vertexCount; code++) {
    const blocks = range(instance.vertexCount).map((vertex) => Math.floor(code / k ** vertex) % k);
    if (brokenBy(instance, options, blocks, limits).length === 0) best = Math.min(best, objective(blocks));
  }
  return best;
}

const WEIGHT_KINDS = [() => 1, (draw) => 1 + draw(5), (draw) => draw(3), (draw) => draw(6) === 0 ? 1 + draw(4) : 0];

/**
 * An instance and constraints on it, with the target as a plain object. Most constraints are drawn around the partition
 * `hidden`, so that they are tight and yet can be met.
 */
export function drawProblem(draw, vertexCount, k) {
  const oneIn = (count) => draw(count) === 0, vertices = range(vertexCount);
  const options = { k, allowEmpty: k > vertexCount || oneIn(4), connected: oneIn(3) };
  const usedBlocks = options.allowEmpty ? 1 + draw(Math.min(k, vertexCount)) : k;
  const hidden = vertices.map((vertex) => vertex < usedBlocks || oneIn(2) ? vertex % usedBlocks : draw(usedBlocks));
  const members = range(usedBlocks).map((block) => vertices.filter((vertex) => hidden[vertex] === block));
  const { nets } = randomInstance(draw, vertexCount, draw(2 * vertexCount), { largest: pick(draw, [2, 3, 7]) });
  for (const own of options.connected && !oneIn(6) ? members : []) {
    own.slice(1).forEach((vertex, index) => nets.push([vertex, own[draw(index + 1)]]));
  }
  return constrainAround(draw, nets, hidden, options, pick(draw, [0, 1, 1 + Math.ceil(vertexCount / k / 4)]));
}

export const TOLERANCES = [0.03, 0.25, 0.5, 1.5];

/** Adds weights and constraints that `hidden` meets, or nearly so. Limits drawn from its loads leave it `slack`. */
export function constrainAround(draw, nets, hidden, options, slack, tolerances = TOLERANCES) {
  const oneIn = (count) => draw(count) === 0,
    vertexCount = hidden.length,
    vertices = range(vertexCount),
    { k } = options;
  const usedBlocks = Math.max(...hidden) + 1;
  const members = range(usedBlocks).map((block) => vertices.filter((vertex) => hidden[vertex] === block));
  const weightCount = pick(draw, [1, 1, 2, 3, 5]), kinds = range(weightCount).map(() => pick(draw, WEIGHT_KINDS));
  const instance = { vertexCount, nets, weightCount, netWeights: oneIn(2) ? nets.map(() => draw(6)) : undefined };
  if (weightCount > 1 || oneIn(2)) instance.vertexWeights = vertices.flatMap(() => kinds.map((kind) => kind(draw)));

  const loads = loadsOf(instance, hidden, k);
  const perBlock = (limit) => range(k).map((block) => loads.map((row) => limit(row[block])));
  const epsilon = () => pick(draw, tolerances);
  Object.assign(
    options,
    pick(draw, [
      { epsilon: epsilon() },
      { epsilon: kinds.map(epsilon) },
      { epsilon: epsilon(), shares: range(k).map((block) => members[block]?.length ?? 0) },
      { ubFactor: pick(draw, [5, 25]) },
      { maxWeights: perBlock((load) => load + slack) },
      { maxWeights: [loads.map((row) => Math.max(...row) + slack)] },
      { maxWeights: Math.max(...loads.flat()) + slack },
    ]),
  );
  if (oneIn(4)) {
    const lightest = loads.map((row) => Math.max(0, Math.min(...row.slice(0, usedBlocks)) - slack));
    options.minWeights = oneIn(2) ? [lightest] : perBlock((load) => Math.max(0, load - slack));
  }
  if (oneIn(3)) options.fixed = hidden.map((block) => oneIn(5) ? block : -1);
  if (oneIn(3)) {
    const group = (own) => range(2 + draw(2)).map(() => pick(draw, own));
    options.groups = range(1 + draw(Math.ceil(vertexCount / 6))).map(() => group(pick(draw, members)));
  }
  if (oneIn(6)) Object.assign(options, randomHierarchy(draw, k));
  else if (oneIn(4)) {
    options.target = randomTarget(draw, k);
    if (oneIn(3)) options.target.vertexWeights = range(k).map(() => 2 + draw(2));
  }
  const borders = bordersOf(instance, hidden, k);
  if (oneIn(4)) {
    const limits = borders.map(({ cutNets }) => Math.floor(1.1 * cutNets) + Math.min(slack, 1));
    options.maxCutNets = oneIn(3) ? limits : Math.max(...limits);
  }
  if (oneIn(5)) options.maxNeighbours = Math.max(...borders.map(({ neighbours }) => neighbours));
  return { instance, options, hidden };
}

/** Whether the limits of `drawProblem` contradict each other. */
export function isContradictory(instance, options) {
  return allLimitsOf(instance, options).some(({ all, min, max }) =>
    total(max) < all || (total(min) > all && !options.allowEmpty) || min.every((least) => least > all) ||
    min.some((least, block) => least > max[block])
  );
}
