/** Branch and bound for tiny inputs, on which tight limits leave local search hardly a move to make. */
import { Loads } from "../constraints/loads.ts";
import { type Level, weightTotals } from "../hypergraph/level.ts";
import { candidateOf, type Context } from "../multilevel/context.ts";
import { edgePrices } from "../objective/objective.ts";
import { siblingCount } from "../objective/target.ts";
import { isFeasible } from "../partition/quality.ts";
import type { Population } from "./population.ts";

/** Sets of vertices and of blocks are the bits of one word. */
export const MOST_VERTICES = 32;
/** The search gives up after looking at this many pins and blocks, which takes a few milliseconds. */
const MOST_STEPS = 2 ** 19;

/** Offers the best partition that it finds, and tells whether that proved that there is no better one. */
export function searchExhaustively(input: Level, context: Context, population: Population): boolean {
  const { team, limits } = context;
  if (input.vertexCount > MOST_VERTICES || limits.k > MOST_VERTICES) return false;
  const bound = isFeasible(population.best) ? population.best.cost : Infinity;
  return team.keeping(() => {
    const best = team.copied(team.kept.int32(input.vertexCount), population.best.blocks);
    const isComplete = team.serially(() => +new BranchAndBound(input, context, best, bound).run(MOST_STEPS));
    population.offer(() => ({ ...candidateOf(input, context, best), levels: population.best.levels }));
    return isComplete === 1;
  });
}

export class BranchAndBound {
  private readonly order: number[] = [];
  private readonly blocks: Int32Array;
  private readonly loads: Loads;
  /** Per vertex, its nets. Edges are nets too here, numbered after the others. */
  private readonly netsOf: number[][];
  private readonly netWeights: number[];
  /** Per net, one bit for each of its pins, and one for each block that holds a pin. */
  private readonly pinSets: number[];
  private readonly blockSets: Int32Array;
  private readonly savedBlockSets: number[] = [];
  /** Per weight, the total of the vertices not yet placed. */
  private readonly weightsLeft: number[];
  private readonly spanned: Int32Array;
  private stepsLeft = 0;

  /** Each feasible partition with an objective under `bound` is written to `best`, and becomes the bound. */
  constructor(
    private readonly level: Level,
    private readonly context: Context,
    private readonly best: Int32Array,
    public bound: number,
  ) {
    const { vertexCount, incidenceStart, incidentNets, edgeStart, edgeHeads, edgeWeights } = level;
    const { limits, team: { local: arena } } = context;
    this.blocks = arena.int32(vertexCount);
    this.loads = Loads.empty(arena, level, limits);
    this.weightsLeft = weightTotals(level);
    this.spanned = arena.int32(limits.k);
    this.netWeights = Array.from(level.netWeights);
    this.netsOf = Array.from(
      best,
      (_, vertex) => [...incidentNets.subarray(incidenceStart[vertex], incidenceStart[vertex + 1])],
    );
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let i = edgeStart[vertex]; i < edgeStart[vertex + 1]; i++) {
        if (edgeHeads[i] < vertex) continue;
        for (const end of [vertex, edgeHeads[i]]) this.netsOf[end].push(this.netWeights.length);
        this.netWeights.push(edgeWeights[i]);
      }
    }
    this.pinSets = this.netWeights.map(() => 0);
    this.netsOf.forEach((nets, vertex) => nets.forEach((net) => this.pinSets[net] |= 1 << vertex));
    this.blockSets = arena.int32(this.netWeights.length).fill(0);
  }

  /** Tells whether it saw every branch. */
  run(steps: number): boolean {
    this.stepsLeft = steps;
    this.chooseOrder();
    this.branch(0, 0);
    return this.stepsLeft > 0;
  }

  /** Fixed vertices first, then always the one most tied to those before it, so that costs show early. */
  private chooseOrder(): void {
    const { level, pinSets, netWeights } = this;
    const ties = Array.from(
      level.vertexWeights,
      (weight, vertex) => level.isFixed(vertex) ? Infinity : weight / 2 ** 54,
    );
    const waiting = Array.from(ties.keys());
    while (waiting.length > 0) {
      const vertex = waiting.sort((first, second) => +(ties[first] > ties[second]) - +(ties[first] < ties[second]))
        .pop()!;
      this.order.push(vertex);
      for (const net of this.netsOf[vertex]) {
        for (const pin of waiting) ties[pin] += netWeights[net] * (pinSets[net] >>> pin & 1);
      }
    }
  }

  private branch(depth: number, cost: number): void {
    const { level, loads, order } = this;
    if (cost >= this.bound || !this.canFill(order.length - depth)) return;
    if (depth === order.length) {
      if (!this.meetsConstraints()) return;
      this.bound = cost;
      return this.best.set(this.blocks);
    }
    const vertex = order[depth];
    for (let block = 0; block < loads.k && this.stepsLeft > 0; block++) {
      const allowed = level.isFixed(vertex) ? block === level.fixed[vertex] : !this.repeatsEmptyBlock(block);
      if (!allowed || !loads.fits(vertex, block)) continue;
      this.branch(depth + 1, cost + this.place(vertex, block));
      this.unplace(vertex, block);
    }
  }

  /** Whether the vertices left could bring every block up to its minimum. */
  private canFill(vertices: number): boolean {
    const { k, weightCount, min, weights, sizes, mustFill } = this.loads;
    this.stepsLeft -= k;
    for (let column = 0; column < weightCount; column++) {
      let left = this.weightsLeft[column];
      for (let block = 0, i = column; block < k; block++, i += weightCount) {
        if (sizes[block] + mustFill[block] > 0) left -= Math.max(0, min[i] - weights[i]);
      }
      if (left < 0) return false;
    }
    for (let block = 0; block < k; block++) vertices -= +(sizes[block] === 0) & mustFill[block];
    return vertices >= 0;
  }

  /** Empty blocks with the same limits are alike if they are siblings in the target. */
  private repeatsEmptyBlock(block: number): boolean {
    const { min, max, sizes, weightCount } = this.loads;
    if (block % siblingCount(this.context.objective.target) === 0) return false;
    if (this.context.constraints.some(({ tellsBlocksApart }) => tellsBlocksApart)) return false;
    if (sizes[block] + sizes[block - 1] + this.level.terminalCount > 0) return false;
    for (let i = block * weightCount; i < (block + 1) * weightCount; i++) {
      if (min[i] !== min[i - weightCount] || max[i] !== max[i - weightCount]) return false;
    }
    return true;
  }

  private meetsConstraints(): boolean {
    const { level, blocks, context: { team, limits: { k }, constraints } } = this;
    this.stepsLeft -= constraints.length * level.pinCount;
    return constraints.every((constraint) => constraint.violation({ team: team.alone, level, k, blocks }) === 0);
  }

  /** Returns what placing the vertex costs. */
  private place(vertex: number, block: number): number {
    const { blockSets, savedBlockSets } = this;
    this.shiftWeight(vertex, this.blocks[vertex] = block, 1);
    this.stepsLeft -= this.netsOf[vertex].length;
    let cost = 0;
    for (const net of this.netsOf[vertex]) {
      const blockSet = blockSets[net];
      savedBlockSets.push(blockSet);
      blockSets[net] |= 1 << block;
      if (blockSet !== 0 && blockSets[net] !== blockSet) {
        cost += this.netWeights[net] * (this.costOf(net, blockSets[net]) - this.costOf(net, blockSet));
      }
    }
    return cost;
  }

  private unplace(vertex: number, block: number): void {
    const nets = this.netsOf[vertex];
    this.shiftWeight(vertex, block, -1);
    for (let i = nets.length - 1; i >= 0; i--) this.blockSets[nets[i]] = this.savedBlockSets.pop()!;
  }

  private shiftWeight(vertex: number, block: number, sign: number): void {
    const { weightCount, weightVectors } = this.level;
    this.loads.add(vertex, block, sign);
    for (let i = 0; i < weightCount; i++) this.weightsLeft[i] -= sign * weightVectors[vertex * weightCount + i];
  }

  private costOf(net: number, blockSet: number): number {
    let count = 0;
    for (; blockSet !== 0; blockSet &= blockSet - 1) this.spanned[count++] = 31 - Math.clz32(blockSet & -blockSet);
    const lastPin = 31 - Math.clz32(this.pinSets[net]);
    return edgePrices(this.context.objective, this.level, lastPin).netCost(this.spanned, count);
  }
}
