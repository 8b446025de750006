/** Runs flowpart and its baselines in turn, then prints the ratios and draws the plots. See README.md. */
import { join } from "node:path";
import { compare, COMPARISON_FLAGS } from "./harness/comparison.ts";
import { performanceProfile, qualityAgainstTime } from "./harness/plots.ts";
import { readRows } from "./harness/rows.ts";
import { fail, readSettings } from "./harness/settings.ts";
import { groupsOf, withImbalancedBaselines } from "./harness/statistics.ts";
import { printSummary } from "./harness/summary.ts";

const settings = readSettings({ ...COMPARISON_FLAGS, k: [2, 8, 16, 64], seeds: 3 });
const { places } = settings, isStored = places.length > 0 && places.every((place) => place.endsWith(".csv"));
const { rows: all, csv } = isStored ? { rows: places.flatMap(readRows), csv: places[0] } : await compare(settings);

if (all.length === 0) fail(`${csv} has no rows`);
if (groupsOf(all, "threads").length > 1) fail("the rows were measured on different numbers of threads");
if (groupsOf(all.filter(({ epsilon }) => epsilon >= 0), "epsilon").length > 1) {
  fail("the rows were measured with different values of ε");
}
if (settings.plots) Deno.mkdirSync(settings.plots, { recursive: true });
for (const rows of groupsOf(all, "kind", "objective")) {
  printSummary(rows, settings.keepImbalanced);
  console.log();
  if (rows.every(({ side }) => side === "baseline")) continue;
  const isInterleaved = groupsOf(rows, "experiment").length === 1;
  if (!isInterleaved) console.log("The rows come from several runs, so their times are not side by side.");
  const plots = { profile: performanceProfile, ...isInterleaved ? { quality_time: qualityAgainstTime } : {} };
  for (const [plot, draw] of Object.entries(plots)) {
    const name = `${plot}${rows[0].kind === "graph" ? "_graphs" : ""}.svg`;
    const path = settings.plots ? join(settings.plots, name) : `${csv.replace(/\.csv$/, "")}.${name}`;
    Deno.writeTextFileSync(path, draw(settings.keepImbalanced ? withImbalancedBaselines(rows) : rows));
    console.log(`Plot: ${path}`);
  }
}
