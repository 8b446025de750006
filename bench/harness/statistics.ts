/** How rows become figures. A failed or imbalanced run is never a sample. */
import { costOf, type Figure, type Row } from "./rows.ts";

/** The sum of a column. */
export function sum(rows: Row[], figure: Figure): number {
  return rows.reduce((total, row) => total + row[figure], 0);
}

/** The mean of a column, or of the objective, over the runs that succeeded. */
export function mean(rows: Row[], figure: Figure | "cost"): number {
  return average(rows.filter((row) => !row.failure).map((row) => figure === "cost" ? costOf(row) : row[figure]));
}

function average(values: number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

/** The geometric mean of the values that are known. */
export function geometricMean(values: number[]): number {
  return Math.exp(average(values.filter((value) => !Number.isNaN(value)).map(Math.log)));
}

/** The median. */
export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The rows of each value of the given columns, in order of appearance. */
export function groupsOf(rows: Row[], ...columns: (keyof Row)[]): Row[][] {
  return [...Map.groupBy(rows, (row) => JSON.stringify(columns.map((column) => row[column]))).values()];
}

/** The rows of one side. */
export function sideOf(rows: Row[], side: string): Row[] {
  return rows.filter((row) => row.side === side);
}

/** The rows of each case: an instance with a k or a target. */
export function casesOf(rows: Row[]): Row[][] {
  return groupsOf(rows, "instance", "k", "target");
}

/** A ratio of the objective above which a case counts as lost. */
export const CLEARLY_WORSE = 1.05;

/** One side over another, on the cases in which both have samples. A case's value is its mean over seeds. */
export interface Ratios {
  cases: number;
  /** The geometric mean of the ratios of the objective, with 1 added to each value because a cut can be 0. */
  cost: number;
  /** The median of those ratios, the largest, and how many lie above `CLEARLY_WORSE`. */
  median: number;
  worst: number;
  clearlyWorse: number;
  /** A row of the case with the largest ratio. */
  worstCase?: Row;
  /** The standard error of `cost` that comes from the seeds. One seed gives NaN. */
  error: number;
  /** The standard error of `cost` if the instances are a sample of their kind. One instance gives NaN. */
  instanceError: number;
  /** The ratio of the summed times. */
  time: number;
  /** The geometric mean of the ratios of times. */
  typicalTime: number;
  /** The ratio of the summed user and system times. */
  cpuTime: number;
  /** The geometric mean of the ratios of peak memory. */
  memory: number;
}

/** The rows of the side `over`, divided by those of `under`. */
export function ratiosOf(rows: Row[], over = "ours", under = "baseline"): Ratios {
  const cases = casesOf(rows.filter((row) => !row.failure))
    .map((runs) => [sideOf(runs, over), sideOf(runs, under)])
    .filter((sides) => sides.every((side) => side.length > 0));
  const geometric = (figure: Figure) => geometricMean(cases.map(([a, b]) => mean(a, figure) / mean(b, figure)));
  const total = (side: number, figure: Figure) => cases.reduce((sum, sides) => sum + mean(sides[side], figure), 0);
  const costs = cases.map(costRatio), cost = geometricMean(costs), worst = Math.max(...costs);
  // A case with one sample on a side is taken to vary like the others.
  const variances = cases.map(([a, b]) => logVariance(a) + logVariance(b)).filter((value) => !Number.isNaN(value));
  return {
    cases: cases.length,
    cost,
    median: median(costs),
    worst,
    clearlyWorse: costs.filter((ratio) => ratio > CLEARLY_WORSE).length,
    worstCase: cases[costs.indexOf(worst)]?.[0][0],
    error: cost * Math.sqrt(average(variances) / cases.length),
    instanceError: cost * logErrorOverInstances(cases, cost),
    time: total(0, "seconds") / total(1, "seconds"),
    typicalTime: geometric("seconds"),
    cpuTime: total(0, "cpuSeconds") / total(1, "cpuSeconds"),
    memory: geometric("megabytes"),
  };
}

function costRatio([over, under]: Row[][]): number {
  return (mean(over, "cost") + 1) / (mean(under, "cost") + 1);
}

/** The cases of an instance tend to deviate together, so each instance is one sample, weighted by its cases. */
function logErrorOverInstances(cases: Row[][][], cost: number): number {
  const deviationOf = (sides: Row[][]) => Math.log(costRatio(sides) / cost);
  const deviations = [...Map.groupBy(cases, ([[row]]) => row.instance).values()]
    .map((own) => own.reduce((total, sides) => total + deviationOf(sides), 0));
  const count = deviations.length, squares = deviations.reduce((total, deviation) => total + deviation ** 2, 0);
  return count < 2 ? NaN : Math.sqrt(squares * count / (count - 1)) / cases.length;
}

/** The variance of log(mean + 1), to first order. */
function logVariance(samples: Row[]): number {
  const centre = mean(samples, "cost");
  return average(samples.map((row) => (costOf(row) - centre) ** 2)) / (samples.length - 1) / (centre + 1) ** 2;
}

/** The rows, with the baselines' imbalanced runs as samples. */
export function withImbalancedBaselines(rows: Row[]): Row[] {
  return rows.map((row) => row.side === "baseline" && row.failure === "imbalanced" ? { ...row, failure: "" } : row);
}

/** Per instance and with all of them, the rows under a label. */
export function perInstanceAndAll(rows: Row[]): [string, Row[]][] {
  return [...groupsOf(rows, "instance").map((runs): [string, Row[]] => [runs[0].instance, runs]), ["all", rows]];
}
