/** The page of `--report`: one file without scripts, which loads nothing. */
import { cutNetLimitsOf } from "../../problem/balance_rules.ts";
import { describeTarget } from "../../problem/target.ts";
import { objectiveOf } from "../../problem/plan.ts";
import { facts, type Outcome } from "../summary.ts";
import { levelChart, timeChart } from "./charts.ts";
import { excessOf, limitChart, problems, weightCharts } from "./constraints.ts";
import { heatMap } from "./heat_map.ts";
import { type Markup, markup } from "./markup.ts";
import { STYLE } from "./style.ts";
import { targetMap } from "./target_map.ts";
import { tierTable } from "./tiers.ts";

const MEANINGS: Record<ReturnType<typeof objectiveOf>, string> = {
  km1: "km1 counts each net once for every block that it touches beyond its first, times the net's weight.",
  cut: "cut is the weight of the nets that touch more than one block.",
  soed: "soed counts each cut net once for every block that it touches, times the net's weight.",
  steiner: "steiner is the length of the tree that joins each net's blocks in the target, times the net's weight.",
};

/** The whole page. */
export function reportPage(outcome: Outcome): string {
  const { command, hypergraph, result, read } = outcome;
  const k = result.blockWeights.length, objective = objectiveOf(command.options);
  const { weights, blockPieces } = result, { target } = command.options, excess = excessOf(outcome);
  const { hierarchy, distances } = describeTarget(command.options);
  const isOutside = (block: number) => weights.some((weight) => excess(weight, block) > 0);
  const title = `${command.input === "-" ? "standard input" : command.input.split(/[\\/]/).pop()}, k = ${k}`;
  const section = (heading: string, body: Markup) => markup`<section><h2>${heading}</h2>${body}</section>\n`;
  const { maxNeighbours } = command.options, mostCut = cutNetLimitsOf(command.options);
  const cutNetLimit = mostCut.length > 0 ? (block: number) => mostCut[block] : undefined;
  const neighbours = maxNeighbours !== undefined &&
    limitChart("neighbours", result.blockNeighbours, () => maxNeighbours);
  const cutNets = markup`<p>The weight of the cut nets that touch each block, which is what it has to exchange.</p>
    ${limitChart("weight of cut nets", result.blockCutNets, cutNetLimit)}`;
  const earlyEnd = whyEndedEarly(outcome);
  const search = "levels" in result && [
    result.levels.length > 0 && section(`${objective} level by level`, levelChart(result.levels, objective)),
    section("Time per phase", timeChart(result, read)),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · flowpart</title><style>${STYLE}</style></head><body><main><h1>${title}</h1>
${!result.balanced && problems(result)}
${earlyEnd && markup`<p class="problem">${earlyEnd}. This is the best partition that it had.</p>`}
<dl>${
    facts(outcome).filter(([label]) => label !== "broken").map(([label, text]) =>
      markup`<dt>${label}</dt><dd>${text}</dd>`
    )
  }</dl>
<p class="meaning">${MEANINGS[objective]} Lower is better.</p>
${section("Block weights", weightCharts(weights, excess))}
${blockPieces?.some((pieces) => pieces > 1) && section("Pieces per block", limitChart("pieces", blockPieces, () => 1))}
${target && section("The target", targetMap(result, target, isOutside))}
${hierarchy.length > 0 && section("The hierarchy", tierTable(hypergraph, result.blocks, hierarchy, distances))}
${result.cut > 0 && section("Cut nets per block", cutNets)}
${neighbours && section("Neighbours per block", neighbours)}
${section("The cut, block to block", heatMap(hypergraph, result.blocks, k))}
${search}</main></body></html>
`.source;
}

function whyEndedEarly({ interrupted, result }: Outcome): string | undefined {
  if (interrupted) return "The search was interrupted";
  if ("cutShort" in result && result.cutShort) return "The time limit cut the search short";
}
