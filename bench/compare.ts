/** Runs flowpart and its baselines in turn, then prints the ratios and draws the plots. See README.md. */
import { join } from "node:path";
import { type Job, wordsOf } from "./harness/contenders.ts";
import { Experiment, labelsOf } from "./harness/experiment.ts";
import type { Kind } from "./harness/inputs.ts";
import { writeFixed } from "./harness/instances.ts";
import { BASELINE_FLAGS, type Entrant, lineUp } from "./harness/lineup.ts";
import { performanceProfile, qualityAgainstTime } from "./harness/plots.ts";
import { PROBLEM_FLAGS, problemsOf } from "./harness/problems.ts";
import { earlierRuns } from "./harness/reuse.ts";
import { readRows, type Row } from "./harness/rows.ts";
import { fail, readSettings } from "./harness/settings.ts";
import { groupsOf, withImbalancedBaselines } from "./harness/statistics.ts";
import { printSummary } from "./harness/summary.ts";

const settings = readSettings({
  ...PROBLEM_FLAGS,
  ...BASELINE_FLAGS,
  k: [2, 8, 16, 64],
  seeds: 3,
  keepImbalanced: false,
  reuse: [] as string[],
  baselinesOnly: false,
  initial: false,
  equalTime: false,
  plots: "",
});

if (settings.places.length > 0 && settings.places.every((place) => place.endsWith(".csv"))) {
  report(settings.places.flatMap(readRows), settings.places[0]);
} else {
  await compare();
}

async function compare(): Promise<void> {
  const problems = await problemsOf(settings);
  if (settings.equalTime && wordsOf(settings.flags).some((word) => word.startsWith("--time-limit"))) {
    fail("--equal-time sets our --time-limit, so --flags cannot");
  }
  const earlierRun = earlierRuns(settings.reuse, settings.epsilon);
  const lineups = new Map<Kind, Entrant[]>();
  for (const [kind, jobs] of Map.groupBy(problems, ({ instance }) => instance.kind)) {
    const entrants = await lineUp(settings, kind, jobs);
    const baselines = entrants.filter(({ side }) => side === "baseline").length;
    if (settings.equalTime && baselines !== 1) {
      fail(`--equal-time needs exactly one baseline, such as --against mtkahypar:highest_quality; found ${baselines}`);
    }
    if (settings.initial && (settings.reuse.length > 0 || baselines !== 1)) {
      fail("--initial needs the partitions of exactly one baseline, which --reuse does not have");
    }
    if (settings.baselinesOnly && baselines === 0) fail("--baselines-only needs a baseline");
    lineups.set(kind, entrants.filter(({ side }) => side === "baseline" || !settings.baselinesOnly));
  }
  using experiment = new Experiment("compare", settings);
  for (const [kind, entrants] of lineups) {
    for (const { contender, preset } of entrants) await experiment.warmUp(contender, [preset], kind);
  }

  async function run({ side, contender, preset }: Entrant, problem: Job): Promise<Row> {
    const initial = settings.initial && side === "ours" ? experiment.file("baseline") : undefined;
    const job = { ...problem, preset, initial };
    const known = earlierRun({ ...labelsOf(contender, job), side });
    return known ? experiment.record(known) : await experiment.run(contender, job, side);
  }

  async function runInEqualTime([baseline, ...ours]: Entrant[], problem: Job): Promise<void> {
    const { seconds, failure } = await run(baseline, problem);
    // The time until a crash or a timeout is not the time that the baseline needs.
    if (failure && failure !== "imbalanced") return;
    for (const entrant of ours) {
      const contender = { ...entrant.contender, name: `${entrant.contender.name} in equal time` };
      await run({ ...entrant, contender }, { ...problem, timeLimit: seconds });
    }
  }

  for (const [index, problem] of problems.entries()) {
    if (problem.fixed) {
      problem.fixed = experiment.file("fixed");
      writeFixed(problem.fixed, problem.instance, problem.k, settings.fixed, problem.seed);
    }
    const entrants = lineups.get(problem.instance.kind)!;
    if (settings.equalTime) {
      await runInEqualTime(entrants, problem);
      continue;
    }
    // Whatever going first is worth, each gets it equally often.
    const first = settings.initial ? 0 : index % entrants.length;
    for (const entrant of [...entrants.slice(first), ...entrants.slice(0, first)]) await run(entrant, problem);
  }
  report(experiment.rows, experiment.csv);
}

function report(all: Row[], csv: string): void {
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
}
