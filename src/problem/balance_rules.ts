/** The limits on block weights that the options set. */
import type { Limits } from "../constraints/limits.ts";
import { sum } from "../parallel/arrays.ts";
import type { BlockConstraints, BlockLimits, PerWeight } from "./options.ts";

/** The limits of one weight, with an entry per block. */
export type WeightLimits = Pick<Limits, "min" | "max">;

/** The ways in which users state the balance of one weight. Lists have an entry per block. */
export interface BalanceRule {
  readonly k: number;
  readonly epsilon?: number;
  readonly ubFactor?: number;
  readonly shares?: Float64Array;
  readonly maxWeights?: Float64Array;
  readonly minWeights?: Float64Array;
}

const DEFAULT_EPSILON = 0.03;
/** Limits such as 1.03 · 100, and sums of fractions, are off by this share in floating point. */
export const ROUNDING = 2 * Number.EPSILON;

/** The number of blocks, of options that have been checked. */
export function blockCount({ k, target, hierarchy }: Pick<BlockConstraints, "k" | "target" | "hierarchy">): number {
  return k ?? target?.vertexCount ?? Array.from(hierarchy!).reduce((product, arity) => product * arity);
}

/** The value that holds for one weight. A lone value holds for all. */
export function valueFor(values: PerWeight, weight: number): number {
  return typeof values === "number" ? values : values[values.length === 1 ? 0 : weight];
}

/** The entries of `minWeights` or `maxWeights`: one per block, or one for all. */
export function entriesOf(limits: BlockLimits | undefined): PerWeight[] {
  return typeof limits === "number" ? [limits] : Array.from(limits ?? []);
}

/** A limit for each block, of a list that may have one for all. Empty if there is none. */
export function cutNetLimitsOf(constraints: BlockConstraints): Float64Array {
  const { maxCutNets } = constraints;
  if (maxCutNets === undefined) return new Float64Array(0);
  return Float64Array.from({ length: blockCount(constraints) }, (_, block) => valueFor(maxCutNets, block));
}

/** Whether the node weights of the target stand in for `shares`. */
export function takesSharesFromTarget({ target, shares, maxWeights, ubFactor }: BlockConstraints): boolean {
  return target?.vertexWeights !== undefined && [shares, maxWeights, ubFactor].every((given) => given === undefined);
}

/** What the options say about one weight, counted from 0. */
export function ruleFor(constraints: BlockConstraints, weight: number): BalanceRule {
  const { epsilon, ubFactor, shares, target } = constraints, k = blockCount(constraints);
  const perBlock = (limits: BlockLimits | undefined) => {
    if (limits === undefined) return;
    const values = Float64Array.from(entriesOf(limits), (entry) => valueFor(entry, weight));
    return values.length === 1 ? new Float64Array(k).fill(values[0]) : values;
  };
  const capacity = (_: unknown, node: number) =>
    target!.vertexWeights![target!.weightCount === 1 ? node : node * target!.weightCount + weight];
  return {
    k,
    epsilon: epsilon === undefined ? undefined : valueFor(epsilon, weight),
    ubFactor,
    shares: takesSharesFromTarget(constraints) ? Float64Array.from({ length: k }, capacity) : perBlock(shares),
    maxWeights: perBlock(constraints.maxWeights),
    minWeights: perBlock(constraints.minWeights),
  };
}

/** The weight of a block in a perfect balance. It is rounded up if all vertex weights are whole. */
function evenShare(totalWeight: number, k: number, wholeWeights: boolean): number {
  return wholeWeights ? Math.ceil(totalWeight / k) : totalWeight / k;
}

/** The same for each block, by the rule's shares if it has any. */
export function perfectWeights({ k, shares }: BalanceRule, totalWeight: number, wholeWeights: boolean): Float64Array {
  if (!shares) return new Float64Array(k).fill(evenShare(totalWeight, k, wholeWeights));
  // Dividing by the largest keeps the sum finite, and makes equal shares exactly 1.
  const largest = shares.reduce((most, share) => Math.max(most, share));
  const scaled = shares.map((share) => share / largest), all = sum(scaled);
  // 0.3 of 400 is 120, though in floating point it may be a little more. Each addition adds to that error.
  const noise = ROUNDING * (2 + Math.sqrt(k));
  return scaled.map((share) => {
    const exact = totalWeight * share / all, nearest = Math.round(exact);
    return !wholeWeights ? exact : exact - nearest <= Math.min(noise * exact, 1 / (4 * k)) ? nearest : nearest + 1;
  });
}

/** The limits that a rule sets, in the user's weights. */
export function limitsOf(rule: BalanceRule, totalWeight: number, wholeWeights: boolean): WeightLimits {
  const { k, ubFactor, epsilon = DEFAULT_EPSILON } = rule;
  const min = new Float64Array(k);
  const max = new Float64Array(k);
  if (rule.maxWeights) max.set(rule.maxWeights);
  else if (ubFactor === undefined) {
    const loosen = (weight: number) => Math.min((1 + epsilon) * weight, Number.MAX_VALUE);
    max.set(perfectWeights(rule, totalWeight, wholeWeights).map(loosen));
  } else {
    max.fill((100 + ubFactor * k) * totalWeight / (100 * k));
    min.fill(Math.max(0, (100 - ubFactor * k) * totalWeight / (100 * k)));
  }
  if (rule.minWeights) min.set(min.map((limit, block) => Math.max(limit, rule.minWeights![block])));
  return { min, max };
}
