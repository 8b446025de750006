/** Which constraints a partition breaks, and why no partition could do better where that is easy to show. */
import { counted } from "../host/spelling.ts";
import { sum } from "../parallel/arrays.ts";
import { greatestCommonDivisor } from "../parallel/random.ts";
import { type Bottleneck, findBottleneck } from "./cut_vertices.ts";
import type { Instance } from "./job.ts";
import { ROUNDING } from "./balance_rules.ts";
import { countComponents } from "./components.ts";
import type { Score } from "./types.ts";
import { ExactSum, inWeight, weightColumn } from "./weights.ts";

/** Up to this total, the rounding of a limit is far less than one unit of weight. */
const MOST_EXACT_WEIGHT = 2 ** 48;
/** The search for a cause looks at up to this many heavy vertices in one block. */
const MOST_CROWDED = 16;

/** What was counted of a partition. */
export interface BlockCounts extends Pick<Score, "blockCutNets" | "blockNeighbours"> {
  readonly blocks: Int32Array;
  /** Per block, its number of vertices. */
  readonly sizes: number[];
  /** Per weight and block. */
  readonly loads: number[][];
  readonly blockPieces: number[] | undefined;
}

/** Drops the noise in the last digits of a limit such as 1.03 · 100. */
export function withoutNoise(limit: number): number {
  return Number.isInteger(limit) ? limit : Number(limit.toPrecision(15));
}

/** Whether a block needs a vertex. One that has no room in any weight does not. */
export function mustBeFilled({ allowEmpty, balances }: Instance, block: number): boolean {
  return !allowEmpty && balances.some(({ max, totalWeight }) => max[block] > 0 || totalWeight === 0);
}

/** Nothing if all constraints hold. Of the faults in balance, a cause that no partition can avoid comes first. */
export function judge(instance: Instance, counts: BlockCounts): Pick<Score, "cause" | "violations"> {
  const misplaced = findStray(instance, counts.blocks), split = findSplitGroup(instance, counts.blocks);
  const empty = counts.sizes.findIndex((size, block) => size === 0 && mustBeFilled(instance, block));
  const violations = [
    misplaced,
    split,
    ...instance.balances.map((_, weight) => findBadLoad(instance, counts, weight)),
    empty < 0 ? undefined : `block ${empty} is empty`,
    findBrokenBlock(counts.blockPieces ?? []),
    findWideBorder(
      counts.blockCutNets,
      (block) => instance.maxCutNets[block] ?? Infinity,
      (weight) => `cut nets of weight ${withoutNoise(weight)}`,
    ),
    findWideBorder(counts.blockNeighbours, () => instance.maxNeighbours, (count) => counted(count, "neighbour")),
  ].filter((violation) => violation !== undefined);
  if (violations.length === 0) return {};
  return { cause: misplaced ?? split ?? findObstacle(instance) ?? violations[0], violations };
}

export function exceeds(weight: number, limit: number): boolean {
  return weight > limit * (1 + ROUNDING);
}

function nameOf(vertex: number): string {
  return `vertex ${vertex + 1} (counted from 1)`;
}

function findStray({ fixed }: Instance, blocks: Int32Array): string | undefined {
  const stray = fixed.findIndex((block, vertex) => block >= 0 && block !== blocks[vertex]);
  if (stray >= 0) return `${nameOf(stray)} is fixed to block ${fixed[stray]} but lies in block ${blocks[stray]}`;
}

function findSplitGroup({ groupOf }: Instance, blocks: Int32Array): string | undefined {
  const stray = groupOf.findIndex((first, vertex) => blocks[first] !== blocks[vertex]);
  if (stray < 0) return;
  const first = groupOf[stray];
  return `the group of the vertices ${first + 1} and ${stray + 1} (counted from 1) ` +
    `is split between the blocks ${blocks[first]} and ${blocks[stray]}`;
}

function findBadLoad(instance: Instance, { loads, sizes }: BlockCounts, weight: number): string | undefined {
  const { min, max } = instance.balances[weight];
  for (const [block, load] of loads[weight].entries()) {
    const isOver = exceeds(load, max[block]);
    if (!isOver && (!exceeds(min[block], load) || (instance.allowEmpty && sizes[block] === 0))) continue;
    const limit = isOver
      ? `over its limit of ${withoutNoise(max[block])}`
      : `under its minimum of ${withoutNoise(min[block])}`;
    return `block ${block} weighs ${load}${inWeight(weight, instance.hypergraph)}, ${limit}`;
  }
}

function findBrokenBlock(blockPieces: number[]): string | undefined {
  const block = blockPieces.findIndex((pieces) => pieces > 1);
  if (block < 0) return;
  const broken = blockPieces.filter((pieces) => pieces > 1).length;
  const all = broken > 1 ? ` (${broken} blocks are in pieces)` : "";
  return `block ${block} is not connected: it has ${blockPieces[block]} pieces${all}`;
}

/** Names the block that is furthest over its limit. */
function findWideBorder(
  figures: number[],
  limitOf: (block: number) => number,
  describe: (figure: number) => string,
): string | undefined {
  const over = [...figures.keys()].filter((block) => exceeds(figures[block], limitOf(block)));
  if (over.length === 0) return;
  const excess = (block: number) => figures[block] - limitOf(block);
  const worst = over.reduce((worst, block) => excess(block) > excess(worst) ? block : worst);
  const all = over.length > 1 ? ` (${over.length} blocks are over)` : "";
  return `block ${worst} has ${describe(figures[worst])}, over its limit of ${limitOf(worst)}${all}`;
}

/** The vertices as the search can move them: a group is merged into its lowest vertex. */
interface MergedVertices {
  /** Per vertex, the number of vertices that it stands for, which is 0 for the other members of a group. */
  readonly sizes: Int32Array;
  /** Per vertex, the block that it or its group is fixed to, or -1. */
  readonly homes: Int32Array;
}

function mergeVertices({ hypergraph: { vertexCount }, groupOf, fixed }: Instance): MergedVertices {
  const leaderOf = (vertex: number) => groupOf.length > 0 ? groupOf[vertex] : vertex;
  const sizes = new Int32Array(vertexCount), homes = new Int32Array(vertexCount).fill(-1);
  for (let vertex = 0; vertex < vertexCount; vertex++) sizes[leaderOf(vertex)]++;
  fixed.forEach((block, vertex) => block >= 0 && (homes[leaderOf(vertex)] = block));
  return { sizes, homes };
}

/** A proof that no partition meets the constraints. */
function findObstacle(instance: Instance): string | undefined {
  const { balances, connected } = instance, merged = mergeVertices(instance);
  const inAnyWeight = (find: (weights: MergedWeights) => string | undefined) => {
    for (let weight = 0; weight < balances.length; weight++) {
      const obstacle = find(weighMerged(instance, merged, weight));
      if (obstacle) return obstacle;
    }
  };
  const obstacle = inAnyWeight((weights) => findHeavyVertex(merged, weights) ?? findFullHome(merged, weights)) ??
    findShortage(instance, merged) ??
    inAnyWeight((weights) => findCoarseness(instance, weights) ?? findCrowding(instance, weights));
  if (obstacle || !connected) return obstacle;
  return findSurplusPieces(instance) ?? findOverloadedCutVertex(instance);
}

export function findSurplusPieces({ hypergraph, k }: Instance): string | undefined {
  const [pieces] = countComponents(hypergraph);
  if (pieces > k) return `the input has ${pieces} pieces, more than there are blocks, so some block is not connected`;
}

/** The proof takes a pass over the input, and each partition that is scored asks for it again. */
const bottlenecks = new WeakMap<Instance, (Bottleneck | undefined)[]>();

/** Per weight, a cut vertex which proves that connected blocks cannot be balanced, if there is one. */
export function bottlenecksOf(instance: Instance): (Bottleneck | undefined)[] {
  const { hypergraph, balances, k } = instance;
  const found = bottlenecks.get(instance) ?? balances.map(({ max, totalWeight }, weight) => {
    const weights = weightColumn(hypergraph, weight);
    const most = max.reduce((most, limit) => Math.max(most, limit)) * (1 + ROUNDING);
    return findBottleneck(hypergraph, (vertex) => weights?.[vertex] ?? 1, most, k * most - totalWeight);
  });
  bottlenecks.set(instance, found);
  return found;
}

function findOverloadedCutVertex(instance: Instance): string | undefined {
  const { hypergraph } = instance, weight = bottlenecksOf(instance).findIndex((bottleneck) => bottleneck);
  const found = bottlenecksOf(instance)[weight];
  if (!found) return;
  return `${nameOf(found.vertex)} and the small pieces that hang on it alone weigh ${withoutNoise(found.weight)}` +
    `${inWeight(weight, hypergraph)}, so at least ${found.captiveBlocks} of those pieces would have to be blocks of ` +
    "their own, and the other blocks cannot hold the rest";
}

/** One weight of each merged vertex, and its limits. */
type MergedWeights = Instance["balances"][number] & { weights: Float64Array; largest: number; where: string };

function weighMerged(
  { hypergraph, balances, groupOf }: Instance,
  merged: MergedVertices,
  weight: number,
): MergedWeights {
  let weights = weightColumn(hypergraph, weight) ?? Float64Array.from(merged.sizes);
  if (hypergraph.vertexWeights && groupOf.length > 0) {
    const sums = new Map<number, ExactSum>();
    weights.forEach((value, vertex) => {
      const leader = groupOf[vertex];
      if (merged.sizes[leader] > 1) sums.set(leader, (sums.get(leader) ?? new ExactSum()).add(value));
    });
    weights = weights.map((value, vertex) => sums.get(vertex)?.value ?? value * merged.sizes[vertex]);
  }
  const largest = balances[weight].max.reduce((most, limit) => Math.max(most, limit));
  return { ...balances[weight], weights, largest, where: inWeight(weight, hypergraph) };
}

function findHeavyVertex({ sizes }: MergedVertices, { weights, largest, where }: MergedWeights): string | undefined {
  const heavy = weights.findIndex((weight) => exceeds(weight, largest));
  if (heavy < 0) return;
  return `${sizes[heavy] > 1 ? "the group of " : ""}${nameOf(heavy)} weighs ${weights[heavy]}${where} ` +
    `and fits no block: the largest limit is ${withoutNoise(largest)}`;
}

function findFullHome({ homes, sizes }: MergedVertices, { weights, max, where }: MergedWeights): string | undefined {
  const loads = Array.from(max, () => new ExactSum());
  homes.forEach((block, leader) => block >= 0 && loads[block].add(weights[leader]));
  const full = loads.findIndex(({ value }, block) => exceeds(value, max[block]));
  if (full < 0) return;
  const groups = homes.some((block, leader) => block === full && sizes[leader] > 1) ? " and their groups" : "";
  return `the vertices fixed to block ${full}${groups} weigh ${loads[full].value}${where}, ` +
    `over its limit of ${withoutNoise(max[full])}`;
}

function findShortage(instance: Instance, { homes, sizes }: MergedVertices): string | undefined {
  const free = sizes.filter((size, leader) => size > 0 && homes[leader] < 0).length, filled = new Set(homes);
  const unfilled = instance.balances[0].max.filter((_, block) => !filled.has(block) && mustBeFilled(instance, block));
  if (free >= unfilled.length) return;
  const blocks = `${unfilled.length} blocks${instance.fixed.length > 0 ? " that have no fixed one" : ""}`;
  return `only ${free} ${movablesName(instance)} are free to fill the ${blocks}`;
}

function movablesName({ groupOf }: Instance): string {
  return groupOf.length > 0 ? "vertices or groups" : "vertices";
}

/** Block weights are multiples of the weights' common divisor, which can leave too little of the limits. */
function findCoarseness(
  instance: Instance,
  { weights, min, max, totalWeight, where }: MergedWeights,
): string | undefined {
  if (totalWeight === 0 || totalWeight > MOST_EXACT_WEIGHT || !weights.every(Number.isInteger)) return;
  const step = weights.reduce(greatestCommonDivisor);
  const most = step * sum(max.map((limit) => Math.floor(limit * (1 + ROUNDING) / step)));
  const least = instance.allowEmpty ? 0 : step * sum(min.map((limit) => Math.ceil(limit * (1 - ROUNDING) / step)));
  if (least <= totalWeight && totalWeight <= most) return;
  const all = `all weights${instance.groupOf.length > 0 ? " of groups and other vertices" : ""}`;
  const bound = most < totalWeight ? `hold at most ${most}` : `need at least ${least}`;
  return `${all} are ${step === 1 ? "whole numbers" : `multiples of ${step}`}${where}, so the blocks ${bound}, ` +
    `but the total weight is ${totalWeight}`;
}

/** Of any c·k + 1 vertices, some block gets c + 1. */
function findCrowding(instance: Instance, { weights, largest, where }: MergedWeights): string | undefined {
  const sorted = weights.toSorted().reverse(), { k } = instance;
  for (let shared = 2, count = k + 1; shared <= MOST_CROWDED && count <= sorted.length; shared++, count += k) {
    const weight = sum(sorted, count - shared, count);
    if (!exceeds(weight, largest * (1 + shared * ROUNDING))) continue;
    return `${shared} of the ${count} heaviest ${movablesName(instance)} must share a block, ` +
      `and weigh at least ${weight}${where}: the largest limit is ${withoutNoise(largest)}`;
  }
}
