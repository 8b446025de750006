/** Upper limits alone let a block starve, which surprises people who asked for balance. */
import type { Score } from "../api/types.ts";
import { inWeight, weightColumn } from "../problem/weights.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { sum } from "../parallel/arrays.ts";
import { figure } from "./wording.ts";

/** A block is starved if it is less than this share as full as the fullest. */
const STARVED = 0.5;

/** A notice if some block is far emptier than another, and the vertices are light enough for that to be avoided. */
export function unevenBlocks(hypergraph: Hypergraph, { weights }: Score, allowEmpty = false): string | undefined {
  for (const [weight, { blockWeights: loads, maxWeights }] of weights.entries()) {
    const used = [...loads.keys()].filter((block) => maxWeights[block] > 0 && !(allowEmpty && loads[block] === 0));
    if (used.length < 2) continue;
    const fill = (block: number) => loads[block] / maxWeights[block];
    const emptiest = used.reduce((a, b) => fill(b) < fill(a) ? b : a);
    const fullest = used.reduce((a, b) => fill(b) > fill(a) ? b : a);
    if (fill(emptiest) >= STARVED * fill(fullest)) continue;
    const fairLoad = sum(loads) * (maxWeights[emptiest] / sum(used.map((block) => maxWeights[block])));
    const heaviestVertex = weightColumn(hypergraph, weight)?.reduce((a, b) => Math.max(a, b)) ?? 1;
    if (loads[emptiest] + heaviestVertex > fairLoad) continue;
    return `block ${emptiest} weighs only ${figure(loads[emptiest])}${inWeight(weight, hypergraph)} and ` +
      `block ${fullest} weighs ${figure(loads[fullest])}, which the limits allow; --min-weights sets a lower limit`;
  }
}
