/** The parts that run flowpart under a time limit. */
import { join } from "node:path";
import type { Job } from "../harness/contenders.ts";
import { Experiment, jobsOf } from "../harness/experiment.ts";
import { findInstances, readTsv } from "../harness/instances.ts";
import { type Entrant, lineUp } from "../harness/lineup.ts";
import { fail } from "../harness/settings.ts";
import { geometricMean } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";
import { costAgainstTime, curvesOf, SEEDS_PER_TRIAL } from "../harness/time_curve.ts";
import type { Choice, Part } from "./part.ts";

/** The parts by their names. */
export const TIME_LIMITS = { time, records };

/** The objective against time: flowpart under several limits, and a baseline's best restart so far. */
async function time(part: Part): Promise<void> {
  const rows = await part.rows(async (csv) => {
    await measureCurves({ ...await part.settings({ places: ["suite"], instances: ["ibm01"] }), csv });
  });
  printTable(
    ["curve", "seconds", `${rows[0].objective} over the best found`],
    curvesOf(rows).flatMap(({ name, points }) =>
      points.map(({ seconds, ratio }) => [name, fixed(seconds, 1), fixed(ratio)])
    ),
  );
  part.draw("cut_time.svg", costAgainstTime(rows));
}

async function measureCurves(settings: Choice): Promise<void> {
  const { places, limits } = settings;
  if (limits.includes(0)) fail("--limits takes seconds above 0");
  const problems = jobsOf(await findInstances(places, settings.instances), { ...settings, presets: [""] });
  const [kind, otherKind] = new Set(problems.map(({ instance }) => instance.kind));
  if (!kind) fail("no case is left to run");
  if (otherKind) fail("a plot shows either graphs or hypergraphs, but both were given");
  const entrants = await lineUp(settings, kind, problems);
  using experiment = new Experiment("time-curve", settings);
  for (const { contender, preset } of entrants) await experiment.warmUp(contender, [preset], kind);
  for (const problem of problems) {
    for (const entrant of entrants) {
      const job = { ...problem, preset: entrant.preset };
      if (entrant.side === "baseline") await restart(experiment, entrant, job, Math.max(...limits));
      else for (const timeLimit of limits) await experiment.run(entrant.contender, { ...job, timeLimit });
    }
  }
}

/** One series of restarts serves all limits. It ends when not even its quickest run would fit in the longest. */
async function restart(experiment: Experiment, { contender, side }: Entrant, job: Job, longest: number): Promise<void> {
  for (let count = 0, left = longest, quickest = 0; left > quickest && count < SEEDS_PER_TRIAL; count++) {
    const { seconds } = await experiment.run(contender, { ...job, seed: SEEDS_PER_TRIAL * job.seed + count }, side);
    left -= seconds;
    quickest = Math.min(quickest || Infinity, seconds);
  }
}

/** Cuts against a table of the best known ones. */
async function records(part: Part): Promise<void> {
  const settings = await part.settings({ places: ["circuits", "suite"], limits: [30] });
  const known = readRecords(settings.records || join(import.meta.dirname!, "titan23.tsv"))
    .filter(({ name }) => settings.instances.length === 0 || settings.instances.includes(name));
  if (known.length === 0) fail("the table of records has no line for these instances");
  const rows = await part.ownRows(
    { ...settings, instances: known.map(({ name }) => name) },
    async (experiment, ours, instances) => {
      for (const { name, k, balance } of known) {
        const instance = instances.find((instance) => instance.name === name) ?? fail(`no instance is named ${name}`);
        for (const job of jobsOf([instance], { ...settings, k: [k] })) {
          const timeLimit = Math.max(...settings.limits);
          const { failure } = await experiment.run(ours, { ...job, ...balance, objective: "cut", timeLimit }, "ours");
          // A cut below the best known one is worth keeping, and checking with another tool.
          const kept = join(part.folder, [name, job.preset, job.seed, "part", k].join("."));
          if (!failure) Deno.copyFileSync(experiment.file("ours"), kept);
        }
      }
    },
  );
  const results = known.flatMap(({ name, k, best }) =>
    rows.filter((row) => row.instance === name && row.k === k)
      .map((row) => ({ ...row, best, ratio: row.failure ? NaN : row.cut === best ? 1 : row.cut / best }))
  );
  printTable(
    ["instance", "k", "preset", "seed", "cut", "best known", "ratio", "seconds"],
    results.map(({ instance, k, preset, seed, cut, best, ratio, seconds }) => {
      return [instance, k, preset, seed, cut, best, fixed(ratio), fixed(seconds, 1)];
    }),
  );
  const ratios = results.map(({ ratio }) => ratio);
  const matched = `${ratios.filter((ratio) => ratio <= 1).length} of ${ratios.length} matched or beaten`;
  console.log(
    `\ngeometric mean ${fixed(geometricMean(ratios), 4)}, worst ${fixed(Math.max(...ratios), 4)}, ${matched}`,
  );
}

/** Each line has an instance, k, the cut, and either `ub_factor` or `epsilon`. */
function readRecords(path: string) {
  const seen = new Set<string>();
  return readTsv(path, ["instance", "k", "cut"]).map((line) => {
    const refuse = (cause: string) => fail(`${path}: ${line.instance} at k = ${line.k}: ${cause}`);
    const number = (column: string) =>
      Number(line[column] || NaN) >= 0
        ? Number(line[column])
        : refuse(`${column} needs a number, found "${line[column]}"`);
    if (seen.size === seen.add(`${line.instance} ${line.k}`).size) refuse("expected one line, found a second");
    if (!line.ub_factor === !line.epsilon) refuse("expected either a ub_factor or an epsilon");
    const balance: Partial<Job> = line.epsilon ? { epsilon: number("epsilon") } : { ubFactor: number("ub_factor") };
    return { name: line.instance, k: number("k"), balance, best: number("cut") };
  });
}
