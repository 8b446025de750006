/** The parts that compare flowpart with a baseline. */
import { compare } from "../harness/comparison.ts";
import { performanceProfile, qualityAgainstTime } from "../harness/plots.ts";
import { groupsOf, sideOf, withImbalancedBaselines } from "../harness/statistics.ts";
import { breakdownOf, type Group, printFailures, printPhases, printRatios, titleOf } from "../harness/summary.ts";
import type { Choice, Part } from "./part.ts";

const WIDE = { places: ["wide"], k: [2, 16, 64], seeds: 3 };
const SUITE = { places: ["suite"], k: [2, 8, 16, 64], seeds: 3 };
export const CIRCUITS = { places: ["circuits"], instances: ["ibm02", "ibm04", "ibm06", "ibm09"] };
const GRAPHS = { places: ["graphs"], k: [2, 16, 64] };

/** The settings of each part. */
export const COMPARISONS: Record<string, Partial<Choice>> = {
  "wide": WIDE,
  "suite": SUITE,
  "circuits": { ...CIRCUITS, k: [16, 64], seeds: 3 },
  "large": { places: ["large"] },
  "stencil": { shapes: ["stencil"] },
  "fast": { ...WIDE, presets: ["fast"] },
  "instant": { ...SUITE, presets: ["instant"] },
  "highest": { places: ["wide"], presets: ["highest"] },
  "equal-time": { places: ["suite"], k: [16, 64], against: ["mtkahypar:highest_quality"], equalTime: true },
  "large-k": {
    places: ["large"],
    k: [1024, 8192],
    verticesPerBlock: 8,
    presets: ["fast"],
    against: ["mtkahypar:large_k"],
  },
  "graphs": { ...GRAPHS, presets: ["instant", "fast", "quality"], against: ["mtkahypar:quality", "metis"] },
  "delaunay": { shapes: ["delaunay"], pins: [1e6], k: [2, 8, 16, 64], seeds: 2, presets: ["instant"] },
  "weights": { ...GRAPHS, k: [2, 8, 32], weights: [3], against: ["metis"], keepImbalanced: true },
  "connected": { ...GRAPHS, k: [8, 64], connected: true, against: ["metis", "plain"] },
  "grid": { places: ["suite"], target: ["2x4"] },
  "cluster": { places: ["suite"], target: ["targets/cluster4x4.graph"] },
};

/** Prints a part's ratios by k and by kind, and returns the rows of each pair of contenders. */
export async function takeComparison(part: Part): Promise<Group[]> {
  const defaults = COMPARISONS[part.name];
  const rows = await part.rows(async (csv) => {
    const target = defaults.target?.map((name) => name.endsWith(".graph") ? part.inData(name) : name) ?? [];
    await compare({ ...await part.settings({ ...defaults, target }), csv });
  });
  const keepsImbalanced = defaults.keepImbalanced ?? false;
  const samples = keepsImbalanced ? withImbalancedBaselines(rows) : rows;
  const [allOurs, allTheirs] = ["ours", "baseline"].map((side) => groupsOf(sideOf(samples, side), "name", "preset"));
  const pairs = allOurs.flatMap((ours) =>
    allTheirs.map((theirs): Group => [`${part.name}: ${titleOf(ours)} over ${titleOf(theirs)}`, [...ours, ...theirs]])
  );
  for (const [title, pair] of pairs) printRatios(title, breakdownOf(pair));
  for (const own of groupsOf(rows, "side", "name", "preset")) printFailures(own, keepsImbalanced);
  if (part.name === "wide") part.draw("profile.svg", performanceProfile(rows));
  if (part.name === "graphs") part.draw("quality_time_graphs.svg", qualityAgainstTime(rows));
  return pairs;
}

/** The tables that have a line for each pair of contenders. */
export function printComparisons(pairs: Group[]): void {
  if (pairs.length === 0) return;
  console.log("\n## All comparisons");
  printRatios("", pairs);
  printPhases(pairs);
}
