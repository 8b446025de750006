/** The user's weights, and the whole numbers that stand for them during the search. */
import { type Hypergraph, sharedBytes } from "../hypergraph/hypergraph.ts";
import { greatestCommonDivisor } from "../parallel/random.ts";
import { limitsOf, perfectWeights, ROUNDING, ruleFor, type WeightLimits } from "./balance_rules.ts";
import type { BlockConstraints } from "./options.ts";

/** Sums of vertex weights stay exact in a double. */
const MOST_VERTEX_UNITS = 2 ** 52;
/** Gains and flows fit 32 bits with room for the sum of two objectives, a flag bit, and rounding up. */
const MOST_NET_UNITS = 2 ** 27;
/** The same bound for the nets' weights times the longest distance in a target, of which the distances get this much. */
const MOST_COST_UNITS = 2 ** 28;
const MOST_DISTANCE_UNITS = 2 ** 12;
const MOST_DECIMALS = 9;
/** The limit of a block that has room for weightless vertices only. A limit of 0 would let it stay empty. */
const UNDER_ONE_UNIT = 0.5;

/** How weights become whole numbers. */
export interface Scale {
  readonly factor: number;
  /** Whether nothing is lost by rounding. */
  readonly exact: boolean;
}

export interface NetScale extends Scale {
  readonly heaviest: number;
  /** All weights above 0 are multiples of this many units. */
  readonly step: number;
  /** The longest distance, in whole units. */
  readonly diameter: number;
}

/** The constraints on one weight, in the user's units. */
export interface Balance extends WeightLimits {
  readonly totalWeight: number;
  /** Per block, its weight in a perfect balance. */
  readonly shares: Float64Array;
}

type Weighted = Pick<Hypergraph, "vertexCount" | "weightCount" | "vertexWeights">;

/** One weight of every vertex, or undefined if all are 1. Do not write to it. */
export function weightColumn(hypergraph: Weighted, weight: number): Float64Array | undefined {
  const { vertexCount, weightCount, vertexWeights } = hypergraph;
  if (!vertexWeights || weightCount === 1) return vertexWeights;
  const column = new Float64Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) column[vertex] = vertexWeights[vertex * weightCount + weight];
  return column;
}

/** The least weight above 0, or Infinity if there is none. */
export function lightestOf(weights: Float64Array): number {
  return weights.reduce((least, weight) => weight > 0 ? Math.min(least, weight) : least, Infinity);
}

/** What a move cost charges for each vertex: its first weight, or the lightest one above 0, so that no move is free. */
export function chargedWeights(hypergraph: Weighted): Float64Array | undefined {
  const weights = weightColumn(hypergraph, 0);
  if (!weights) return;
  const lightest = lightestOf(weights), charged = new Float64Array(sharedBytes(weights.byteLength));
  weights.forEach((weight, vertex) => charged[vertex] = weight || (lightest < Infinity ? lightest : 1));
  return charged;
}

/** How a message names a weight, if there are several. */
export function inWeight(weight: number, { weightCount }: Weighted): string {
  return weightCount > 1 ? ` in weight ${weight + 1}` : "";
}

/** What adding two numbers of 0 or more loses. */
export function roundingError(first: number, second: number): number {
  const rounded = first + second;
  return first >= second ? first - rounded + second : second - rounded + first;
}

/** Sums with the rounding error carried along, so that a million times 0.1 is as near to 100,000 as can be. */
export class ExactSum {
  private sum = 0;
  private error = 0;

  add(value: number): this {
    this.error += roundingError(this.sum, value);
    this.sum += value;
    return this;
  }

  get value(): number {
    return this.sum + this.error;
  }
}

function total(weights: Float64Array): number {
  const sum = new ExactSum();
  for (let i = 0; i < weights.length; i++) sum.add(weights[i]);
  return sum.value;
}

/** One balance per weight. */
export function balancesOf(hypergraph: Hypergraph, constraints: BlockConstraints): Balance[] {
  return Array.from({ length: hypergraph.weightCount }, (_, weight) => {
    const weights = weightColumn(hypergraph, weight), rule = ruleFor(constraints, weight);
    const totalWeight = weights ? total(weights) : hypergraph.vertexCount;
    const whole = !weights || becomeWhole(weights, 1);
    const { min, max } = limitsOf(rule, totalWeight, whole);
    const capacity = total(max);
    const shares = rule.maxWeights
      ? max.map((limit) => capacity > 0 ? totalWeight * limit / capacity : 0)
      : perfectWeights(rule, totalWeight, whole);
    return { min, max, totalWeight, shares };
  });
}

function becomeWhole(weights: Float64Array, factor: number): boolean {
  for (let i = 0; i < weights.length; i++) {
    if (Math.round(weights[i] * factor) / factor !== weights[i]) return false;
  }
  return true;
}

/** A power of ten if that makes the weights whole, or else the largest power of two that keeps their sum in bounds. */
function scaleOf(weights: Float64Array | undefined, mostUnits: number): Scale {
  if (!weights) return { factor: 1, exact: true };
  const sum = total(weights);
  for (let decimals = 0, factor = 1; decimals <= MOST_DECIMALS && sum * factor <= mostUnits; decimals++, factor *= 10) {
    if (becomeWhole(weights, factor)) return { factor, exact: true };
  }
  return { factor: 2 ** Math.min(1023, Math.floor(Math.log2(mostUnits) - Math.log2(sum))), exact: false };
}

/** One scale per weight. */
export function vertexScales(hypergraph: Hypergraph): Scale[] {
  const scale = (_: unknown, weight: number) => scaleOf(weightColumn(hypergraph, weight), MOST_VERTEX_UNITS);
  return Array.from({ length: hypergraph.weightCount }, scale);
}

interface Costly {
  readonly hypergraph: Pick<Hypergraph, "netWeights" | "netCount">;
  readonly connected: boolean;
  readonly maxNeighbours: number;
  readonly moveWeights: Float64Array;
}

/** Whether nets of weight 0 get a unit in the search, since they still join their pins and make neighbours. */
export function keepsWeightlessNets({ connected, maxNeighbours }: Costly): boolean {
  return connected || maxNeighbours < Infinity;
}

/** The weights of the nets, and after them those of the edges that charge for moves. Undefined if all are 1. */
export function costWeights({ hypergraph: { netWeights, netCount }, moveWeights }: Costly): Float64Array | undefined {
  if (moveWeights.length === 0) return netWeights;
  const weights = new Float64Array(netCount + moveWeights.length).fill(1);
  weights.set(netWeights ?? []);
  weights.set(moveWeights, netCount);
  return weights;
}

/** Nets heavier than `heaviest` count as that much. If weightless ones get a unit, that should be small. */
export function netScale(job: Costly, diameter: number, heaviest = Infinity): NetScale {
  const all = costWeights(job);
  const weights = heaviest < Infinity ? all?.map((weight) => Math.min(heaviest, weight)) : all;
  const mostUnits = Math.max(
    Math.min(MOST_NET_UNITS, MOST_COST_UNITS / diameter),
    all?.length ?? job.hypergraph.netCount,
  );
  // Dividing by what all weights have in common makes the result the same for any multiple of them.
  const divisor = weights ? commonDivisor(weights) : 1;
  let { factor, exact } = scaleOf(divisor === 1 ? weights : weights!.map((weight) => weight / divisor), mostUnits);
  factor /= divisor;
  const step = keepsWeightlessNets(job) && exact && weights?.includes(0)
    ? 1 << 31 - Math.clz32(mostUnits / Math.max(1, total(weights) * factor))
    : 1;
  return { factor: factor * step, exact, heaviest, step, diameter };
}

/** Limits on cut nets in whole units. What lies below the next step is room for the units of weightless nets. */
export function scaleCutNetLimits(limits: Float64Array, { factor, step }: NetScale): Float64Array {
  return limits.map((limit) => (Math.floor(limit * factor / step * (1 + ROUNDING)) + 1) * step - 1);
}

/** It is 1 unless all weights are whole. */
function commonDivisor(weights: Float64Array): number {
  let divisor = 0;
  for (let i = 0; i < weights.length; i++) {
    divisor = greatestCommonDivisor(weights[i], divisor);
    if (divisor === 1 || !Number.isInteger(divisor)) return 1;
  }
  return divisor || 1;
}

/** The scale of a target's distances, and the longest of them in its units. Without a target both are 1. */
export function distanceScale(distances: Float64Array, netCount: number): Scale & { diameter: number } {
  const longest = distances.reduce((most, distance) => Math.max(most, distance), 0);
  const most = Math.max(1, Math.min(MOST_DISTANCE_UNITS, Math.floor(MOST_COST_UNITS / netCount)));
  for (let factor = 1; longest * factor <= most && factor <= 10 ** MOST_DECIMALS; factor *= 10) {
    if (becomeWhole(distances, factor)) return { factor, exact: true, diameter: Math.max(1, longest * factor) };
  }
  return { factor: most / longest, exact: false, diameter: most };
}

/** The limits in whole units. Inexact weights are rounded down, each by under one unit. */
export function scaleLimits({ min, max }: WeightLimits, { factor, exact }: Scale, vertexCount: number): WeightLimits {
  const allZero = max.every((limit) => limit === 0);
  const upper = (limit: number) =>
    Math.min(2 * MOST_VERTEX_UNITS, Math.floor(limit * factor * (1 + ROUNDING))) ||
    (limit > 0 || allZero ? UNDER_ONE_UNIT : 0);
  return {
    min: min.map((limit) => Math.max(0, Math.ceil(limit * factor * (1 - ROUNDING)) - (exact ? 0 : vertexCount))),
    max: max.map(upper),
  };
}
