/** The tables of a comparison. */
import { faces } from "./lineup.ts";
import { type Figure, PHASES, type Row } from "./rows.ts";
import {
  casesOf,
  CLEARLY_WORSE,
  groupsOf,
  mean,
  perInstanceAndAll,
  ratiosOf,
  sideOf,
  sum,
  withImbalancedBaselines,
} from "./statistics.ts";
import { fixed, percent, printTable } from "./table.ts";

/** Some rows under a label. */
export type Group = [string, Row[]];

/** For rows of one objective: where our time goes, the ratios of each pair that faces each other, and of all pairs. */
export function printSummary(rows: Row[], keepsImbalanced: boolean): void {
  const [allOurs, allTheirs] = ["ours", "baseline"].map((side) => groupsOf(sideOf(rows, side), "name", "preset"));
  const runners = (series: Row[][]) => series.map(([first]) => first);
  const samples = (runs: Row[]) => keepsImbalanced ? withImbalancedBaselines(runs) : runs;
  const overview: Group[] = [];
  for (const ours of allOurs) {
    const backends = [...new Set(ours.map((row) => row.backend).filter(Boolean))].join(", ");
    console.log(`\n## ${titleOf(ours)} (${backends}), ${ours[0].threads} threads`);
    if (allTheirs.length === 0) printOwnFigures(ours);
    printPhases(perInstanceAndAll(ours));
    printFailures(ours, false);
    for (const theirs of allTheirs) {
      const title = `${titleOf(ours)} over ${titleOf(theirs)}`, pair = samples([...ours, ...theirs]);
      overview.push([title, pair]);
      if (!faces(ours[0], theirs[0], runners(allOurs), runners(allTheirs))) continue;
      console.log(`\n### ${title}`);
      printComparison(pair);
      printFailures(theirs, keepsImbalanced);
    }
  }
  for (const theirs of allOurs.length === 0 ? allTheirs : []) {
    console.log(`\n## ${titleOf(theirs)}, ${theirs[0].threads} threads`);
    printOwnFigures(theirs);
    printFailures(theirs, false);
  }
  if (overview.length > 1) printRatios("all pairs", overview);
}

/** The contender and the preset of some rows. */
export function titleOf([{ name, preset }]: Row[]): string {
  return preset ? `${name}, ${preset}` : name;
}

/** What tells the cases of an instance apart. */
function variantOf({ target, k }: Row): string {
  return target || `k=${k}`;
}

function caseOf(row: Row): string {
  return `${row.instance} ${variantOf(row)}`;
}

/** A line for each group, with our figures over the baseline's. */
export function printRatios(title: string, groups: Group[]): void {
  const objective = [...new Set(groups.map(([, [first]]) => first.objective))].join(" or ");
  const spread = ["± seeds", "± instances", "median", `above ${CLEARLY_WORSE}`, "worst", "worst case"];
  printTable(
    [title, "cases", objective, ...spread, "time", "typical time", "CPU time", "memory"],
    groups.map(([label, rows]) => {
      const { cases, cost, error, instanceError, median, clearlyWorse, worst, worstCase, ...usage } = ratiosOf(rows);
      return [
        ...[label, cases, ...[cost, error, instanceError, median].map((value) => fixed(value))],
        ...[percent(clearlyWorse / cases), fixed(worst), worstCase ? caseOf(worstCase) : "-"],
        ...[usage.time, usage.typicalTime, usage.cpuTime, usage.memory].map((value) => fixed(value)),
      ];
    }),
  );
}

/** The rows of each k or target, of each kind of input, and all of them. */
export function breakdownOf(rows: Row[]): Group[] {
  // A reused row may be older than the list of kinds, so ours says which kind an instance is of.
  const familyOf = new Map(sideOf(rows, "ours").map(({ instance, family }) => [instance, family]));
  const families = [...Map.groupBy(rows, ({ instance }) => familyOf.get(instance) ?? "")].filter(([name]) => name);
  return [...Map.groupBy(rows, variantOf), ...families, ["all", rows]];
}

function printComparison(rows: Row[]): void {
  const { objective } = rows[0], variants = [...Map.groupBy(rows, variantOf)];
  printTable(
    ["instance", ...variants.map(([variant]) => variant), objective, "time", "CPU time", "memory", "our s", "their s"],
    groupsOf(rows, "instance").map((runs) => {
      const { cost, time, cpuTime, memory } = ratiosOf(runs);
      const costs = variants.map(([variant]) => fixed(ratiosOf(runs.filter((row) => variantOf(row) === variant)).cost));
      const seconds = ["ours", "baseline"].map((side) => fixed(sum(sideOf(runs, side), "seconds"), 1));
      return [
        runs[0].instance,
        ...costs,
        fixed(cost),
        ...[time, cpuTime, memory].map((ratio) => fixed(ratio, 2)),
        ...seconds,
      ];
    }),
  );
  printRatios("", breakdownOf(rows));

  const { cases, cost, median, clearlyWorse, worst, worstCase, time, typicalTime } = ratiosOf(rows);
  if (worstCase) {
    console.log(`\n${objective} ${fixed(cost)}, time ${fixed(time)}, typical time ${fixed(typicalTime)}`);
    const lost = `${clearlyWorse} of ${cases} cases (${percent(clearlyWorse / cases)}) above ${CLEARLY_WORSE}`;
    console.log(`median ${fixed(median)}, ${lost}, worst ${fixed(worst)} on ${caseOf(worstCase)}`);
  }
  const leftOut = casesOf(rows).length - cases;
  if (leftOut > 0) console.log(`cases left out, because a side has no sample: ${leftOut}`);
}

/** Counts and lists the failed runs of one contender. */
export function printFailures(rows: Row[], keepsImbalanced: boolean): void {
  const failures = rows.filter((row) => row.failure);
  const imbalanced = failures.filter((row) => row.failure === "imbalanced").length;
  const counts = `${imbalanced} imbalanced${keepsImbalanced ? " (kept as samples)" : ""}`;
  console.log(`\n${titleOf(rows)}: ${rows.length} runs, ${counts}, ${failures.length - imbalanced} failed otherwise`);
  for (const runs of casesOf(failures).flatMap((runs) => groupsOf(runs, "failure"))) {
    const [first] = runs;
    console.log(`- ${caseOf(first)}, seed ${runs.map((row) => row.seed)}: ${first.failure}`);
  }
}

function printOwnFigures(ours: Row[]): void {
  printTable(
    ["case", ours[0].objective, "seconds", "CPU seconds", "MiB"],
    casesOf(ours).map((runs) => [
      caseOf(runs[0]),
      ...[fixed(mean(runs, "cost"), 1), fixed(mean(runs, "seconds"), 2), fixed(mean(runs, "cpuSeconds"), 2)],
      fixed(mean(runs, "megabytes"), 0),
    ]),
  );
}

/** The shares of our time in each group. */
export function printPhases(groups: Group[]): void {
  const steps: Figure[] = ["read", ...PHASES];
  printTable(
    ["our time", ...steps, "other"],
    groups.map(([label, rows]) => {
      const runs = sideOf(rows, "ours").filter((row) => !row.failure);
      const shares = steps.map((step) => sum(runs, step) / sum(runs, "seconds"));
      return [label, ...[...shares, shares.reduce((rest, share) => rest - share, 1)].map(percent)];
    }),
  );
}
