/** The lines of METIS's report. Scripts cut them at fixed fields, so spaces and full stops matter. */
import { countComponents } from "../../problem/components.ts";
import type { Score } from "../../api/types.ts";
import { weightColumn } from "../../problem/weights.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { VERSION } from "../help.ts";
import { elapsedSeconds } from "../terminal.ts";
import { totalWeights } from "./balance.ts";
import type { MetisArguments } from "./metis_flags.ts";
import { ufactorOf } from "./metis_search.ts";
import type { StandIn } from "./stand_in.ts";

const STARS = "*".repeat(78);

export const heading = (title: string): string => `${title} `.padEnd(77, "-");
const largest = (values: ArrayLike<number>) => Array.from(values).reduce((most, value) => Math.max(most, value));

/** The whole report, around the lines about the input and those about the partition. */
export function metisReport(
  { name, seconds: { reading, partitioning } }: StandIn,
  args: MetisArguments,
  weightCount: number,
  input: string[],
  figures: string[],
): string[] {
  const { ptype = "kway", objtype = "cut", seed = -1, ncuts = 1 } = args;
  const ufactor = (1 + ufactorOf(args, weightCount) / 1000).toFixed(3), answer = (flag = false) => flag ? "YES" : "NO";
  const time = (label: string, seconds: number) => `  ${label.padEnd(14)}\t\t${seconds.toFixed(3).padStart(8)} sec`;
  return [
    STARS,
    `${VERSION.trim()} in place of ${name}`,
    "",
    ...input,
    "",
    heading("Options"),
    ` ptype=${ptype}, objtype=${objtype}`,
    ` ufactor=${ufactor}, contig=${answer(args.contig)}, nooutput=${answer(args.nooutput)}`,
    ` seed=${seed}, ncuts=${ncuts}`,
    "",
    heading(ptype === "rb" ? "Recursive Partitioning" : "Direct k-way Partitioning"),
    ...figures,
    "",
    heading("Timing Information"),
    time("I/O:", reading),
    `${time("Partitioning:", partitioning)}   (METIS time)`,
    time("Reporting:", elapsedSeconds() - reading - partitioning),
    STARS,
  ];
}

/** What gpmetis says of a partition. `score` is that of the graph, and `shares` has each block's for each weight. */
export function graphFigures(
  graph: Hypergraph,
  blocks: Int32Array,
  score: Score,
  volume: number,
  shares: Float64Array[],
): string[] {
  const k = score.blockWeights.length;
  return [
    ` - Edgecut: ${Math.floor(score.cut)}, communication volume: ${volume}.`,
    "",
    ...balanceLines(graph, score, shares),
    "",
    neighboursLine(score),
    "",
    ...componentLines(graph, blocks, k),
  ];
}

function balanceLines(graph: Hypergraph, { weights }: Score, shares: Float64Array[]): string[] {
  const fullest = totalWeights(graph).map((total, weight) => {
    const { blockWeights } = weights[weight];
    const ratios = blockWeights.map((actual, block) => actual / (shares[weight][block] * total) || 0);
    const ratio = largest(ratios), block = ratios.indexOf(ratio), desired = shares[weight][block] * total;
    // The heaviest vertex tells how finely the weight can be divided.
    const grain = largest(weightColumn(graph, weight) ?? [1]) * ratios.length / total || 0;
    return { block, actual: blockWeights[block], desired: Math.floor(desired + 1e-6), ratio, grain };
  });
  const lines = fullest.map(({ ratio, grain }, weight) =>
    `     constraint #${weight}:  ${ratio.toFixed(3)} out of ${grain.toFixed(3)}`
  );
  if (fullest.length > 1) return [" - Balance:", ...lines];
  const [{ block, actual, desired, ratio }] = fullest;
  const overweight = `     pid: ${block}, actual: ${actual}, desired: ${desired}, ratio: ${ratio.toFixed(2)}.`;
  return [" - Balance:", ...lines, "", " - Most overweight partition:", overweight];
}

function neighboursLine({ blockNeighbours }: Score): string {
  const counts = blockNeighbours.toSorted((a, b) => a - b),
    k = counts.length,
    mean = counts.reduce((a, b) => a + b) / k;
  return ` - Subdomain connectivity: max: ${counts[k - 1]}, min: ${counts[0]}, avg: ${mean.toFixed(2)}`;
}

function componentLines(graph: Hypergraph, blocks: Int32Array, k: number): string[] {
  const counts = countComponents(graph, blocks, k), total = counts.reduce((a, b) => a + b), most = largest(counts);
  if (most <= 1) return [" - Each partition is contiguous."];
  const [original] = countComponents(graph);
  if (original > 1) {
    return [
      ` - The original graph had ${original} connected components and the resulting`,
      `   partitioning after removing the cut edges has ${total} components.`,
    ];
  }
  return [
    ` - There are ${counts.filter((count) => count > 1).length} non-contiguous partitions.`,
    `   Total components after removing the cut edges: ${total},`,
    `   max components: ${most} for pid: ${counts.indexOf(most)}.`,
  ];
}
