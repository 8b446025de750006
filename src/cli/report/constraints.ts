/** The report's view of the constraints: what is broken, and each figure against its limits. */
import type { Score, WeightScore } from "../../api/types.ts";
import { exceeds } from "../../problem/causes.ts";
import type { Outcome } from "../summary.ts";
import { blockChart, groupingNote } from "./block_chart.ts";
import { legend, type Markup, markup } from "./markup.ts";

/** Of more weights than this, those with the least room get a chart. */
const MOST_CHARTS = 16;
/** Limits are shown to 15 digits. */
const SHOWN_ROUNDING = 1e-14;

/** How far a block lies outside its limits in one weight, as a share of the limit. It is negative inside them. */
export type Excess = (weight: WeightScore, block: number) => number;

export function excessOf({ command, result }: Outcome): Excess {
  const used = command.options.allowEmpty && new Set(result.blocks);
  const share = (amount: number, limit: number) => amount / limit - SHOWN_ROUNDING || -1;
  return ({ blockWeights, minWeights, maxWeights }, block) => {
    const over = share(blockWeights[block] - maxWeights[block], maxWeights[block]);
    const isBoundBelow = minWeights[block] > 0 && (!used || used.has(block));
    return isBoundBelow ? Math.max(over, share(minWeights[block] - blockWeights[block], minWeights[block])) : over;
  };
}

/** The cause, and each other constraint that is broken. */
export function problems({ cause, violations = [] }: Score): Markup {
  const others = violations.filter((violation) => violation !== cause);
  return markup`<div class="problem"><p>Not balanced: ${cause}</p>${
    others.length > 0 && markup`<ul>${others.map((violation) => markup`<li>${violation}</li>`)}</ul>`
  }</div>`;
}

/** A chart for each weight. */
export function weightCharts(weights: WeightScore[], excess: Excess): Markup {
  const worst = weights.map((weight) =>
    weight.blockWeights.reduce((most, _, block) => Math.max(most, excess(weight, block)), -Infinity)
  );
  const shown = [...weights.keys()].sort((a, b) => worst[b] - worst[a] || 0).slice(0, MOST_CHARTS).sort((a, b) =>
    a - b
  );
  const keys: [string, string][] = [["within", "weight"], ["upper", "upper limit"]];
  if (weights.some(({ minWeights }) => minWeights.some(Boolean))) keys.push(["lower", "lower limit"]);
  if (worst.some((share) => share > 0)) keys.push(["outside", "outside its limits"]);
  const charts = shown.map((index) => {
    const { blockWeights, minWeights: min, maxWeights: max } = weights[index];
    const isOutside = (block: number) => excess(weights[index], block) > 0;
    const heading = weights.length > 1 && markup`<h3>Weight ${index + 1}</h3>`;
    return markup`${heading}${blockChart("weight", blockWeights, { min, max, isOutside })}`;
  });
  return markup`${groupingNote(weights[0].blockWeights.length)}${
    shown.length < weights.length && markup`<p>These are the ${shown.length} weights with the least room.</p>`
  }${legend(keys)}${charts}`;
}

/** A figure of each block, against its upper limit if it has one. */
export function limitChart(name: string, values: number[], limitOf?: (block: number) => number): Markup {
  const limits = limitOf && {
    min: values.map(() => 0),
    max: values.map((_, block) => limitOf(block)),
    isOutside: (block: number) => exceeds(values[block], limitOf(block)),
  };
  return markup`${groupingNote(values.length)}${blockChart(name, values, limits)}`;
}
