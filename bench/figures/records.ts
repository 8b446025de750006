/** The part that compares cuts under a time limit with a table of the best known ones. */
import { join } from "node:path";
import type { Job } from "../harness/contenders.ts";
import { jobsOf } from "../harness/experiment.ts";
import { readTsv } from "../harness/instances.ts";
import { fail } from "../harness/settings.ts";
import { geometricMean } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";
import type { Part } from "./part.ts";

export async function records(part: Part): Promise<void> {
  const settings = await part.settings({ places: ["circuits", "suite"] });
  const known = readRecords(settings.records || join(import.meta.dirname!, "titan23.tsv"))
    .filter(({ name }) => settings.instances.length === 0 || settings.instances.includes(name));
  if (known.length === 0) fail("the table of records has no line for these instances");
  const rows = await part.ownRows(
    { ...settings, instances: known.map(({ name }) => name) },
    async (experiment, ours, instances) => {
      for (const { name, k, balance } of known) {
        const instance = instances.find((instance) => instance.name === name) ?? fail(`no instance is named ${name}`);
        for (const job of jobsOf([instance], { ...settings, k: [k] })) {
          const { timeLimit } = settings;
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
