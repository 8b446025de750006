/** The other tools' rules of balance, as limits on each block. */
import { weightColumn } from "../../problem/weights.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { sum } from "../../parallel/arrays.ts";

/** A seventh of 322 may come out a hair above 46, and must not be rounded up to 47. */
const ROUNDING = 1e-12;

/** The sum of each weight over all vertices. */
export function totalWeights(hypergraph: Hypergraph): number[] {
  return Array.from({ length: hypergraph.weightCount }, (_, weight) => {
    const column = weightColumn(hypergraph, weight);
    return column ? sum(column) : hypergraph.vertexCount;
  });
}

/**
 * A tolerance that applies to each bisection compounds this often. Where k is no power of two, some blocks lie one
 * bisection deeper, but the manuals do not say which. The tighter limit suits them all.
 */
export function bisectionDepth(k: number): number {
  return Math.floor(Math.log2(k));
}

/** `factor` times a block's share. These tools do not round the share up, but whole weights may leave no other way. */
export function upperLimit(share: number, factor: number): number {
  return Math.max(factor * share, Math.ceil(share * (1 - ROUNDING)));
}

export function lowerLimit(share: number, factor: number): number {
  return Math.min(factor * share, Math.floor(share * (1 + ROUNDING)));
}
