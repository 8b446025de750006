/** flowpart and its baselines on the same problems. */
import { type Job, wordsOf } from "./contenders.ts";
import { Experiment, labelsOf } from "./experiment.ts";
import type { Kind } from "./inputs.ts";
import { writeFixed } from "./instances.ts";
import { BASELINE_FLAGS, type Entrant, lineUp } from "./lineup.ts";
import { PROBLEM_FLAGS, problemsOf } from "./problems.ts";
import { earlierRuns } from "./reuse.ts";
import type { Row } from "./rows.ts";
import { fail, type Settings } from "./settings.ts";

/** The flags of a comparison, with their defaults. */
export const COMPARISON_FLAGS = {
  ...PROBLEM_FLAGS,
  ...BASELINE_FLAGS,
  keepImbalanced: false,
  reuse: [] as string[],
  baselinesOnly: false,
  initial: false,
  equalTime: false,
  plots: "",
};

/** What to compare, and how. */
export type Comparison = Settings & typeof COMPARISON_FLAGS;

/** Runs all sides on each problem in turn. */
export async function compare(settings: Comparison): Promise<{ rows: Row[]; csv: string }> {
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
  return experiment;
}
