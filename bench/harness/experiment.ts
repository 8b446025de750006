/** Runs contenders, scores their partition files, and keeps every row as it comes. */
import { basename, join } from "node:path";
import { cached, measure, type Measurement } from "./commands.ts";
import type { Contender, Job } from "./contenders.ts";
import type { Kind } from "./inputs.ts";
import { generated, generatedGrid, type Instance } from "./instances.ts";
import { blankRow, costOf, CSV_HEADER, formatRow, PHASES, type Row } from "./rows.ts";
import { scoreFile } from "./scorer.ts";
import { fail, type Settings } from "./settings.ts";

/** Our exit code when the best partition is written but imbalanced. */
const EXIT_IMBALANCED = 3;

/** Every combination of instance, k, seed and preset, but for those with too few vertices per block. */
export function jobsOf(instances: Instance[], settings: Settings): Job[] {
  const { presets, seeds, firstSeed, threads, epsilon, verticesPerBlock } = settings;
  const jobs = [];
  for (const instance of instances) {
    for (const k of settings.k.filter((k) => instance.vertexCount >= verticesPerBlock * k)) {
      for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
        for (const preset of presets) jobs.push({ instance, k, preset, seed, threads, epsilon });
      }
    }
  }
  return jobs;
}

/** The runs of one task. Disposing of it removes their partition files. */
export class Experiment implements Disposable {
  readonly rows: Row[] = [];
  readonly csv: string;
  readonly #name: string;
  readonly #folder: string;

  constructor(task: string, readonly settings: Settings) {
    this.#name = `${task}-${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}-${Deno.pid}`;
    this.csv = settings.csv || join(cached("results"), `${this.#name}.csv`);
    try {
      Deno.writeTextFileSync(this.csv, CSV_HEADER, { createNew: true });
    } catch (error) {
      fail(`${this.csv} cannot be created: ${(error as Error).message}`);
    }
    this.#folder = Deno.makeTempDirSync({ dir: cached("runs") });
  }

  /** A file that lasts as long as the experiment. The last partition of each side is `file(side)`. */
  file(name: string): string {
    return join(this.#folder, name);
  }

  /** Runs off the clock, which build the native library and fill Deno's caches. */
  async warmUp(contender: Contender, presets = this.settings.presets, kind: Kind = "hypergraph"): Promise<void> {
    const { threads, timeout } = this.settings, output = this.file("warm-up");
    const instance = kind === "graph" ? await generatedGrid(70, 70) : await generated("stencil", 20_000);
    for (const preset of presets) {
      const job = { instance, k: 2, epsilon: 0.03, seed: 0, preset, threads };
      contender.prepare?.(job, output);
      const command = contender.command(job, output);
      // The last of two equal flags counts, and a time limit would be used in full.
      if (command.includes("--time-limit")) command.push("--time-limit", "0.5");
      const run = await measure(command, timeout);
      if (run.code !== 0) throw new Error(`${contender.name} does not run with preset "${preset}": ${causeOf(run)}`);
    }
  }

  /** Runs one job. */
  async run(contender: Contender, job: Job, side = "ours"): Promise<Row> {
    const [row] = await this.runSideBySide(contender, job, side, 1);
    return row;
  }

  /** Runs several copies of a job at once. None is scored before all have ended. */
  async runSideBySide(contender: Contender, given: Job, side: string, copies: number): Promise<Row[]> {
    const job = contender.relax?.(given) ?? given;
    const outputs = Array.from({ length: copies }, (_, copy) => this.file(copy === 0 ? side : `${side}-${copy}`));
    for (const output of outputs) {
      await Deno.remove(output).catch(() => {});
      contender.prepare?.(job, output);
    }
    const runs = await Promise.all(outputs.map((file) => measure(contender.command(job, file), this.settings.timeout)));
    return runs.map((run, copy) =>
      this.record({ ...rowOf(contender, job, run, outputs[copy]), side, experiment: this.#name })
    );
  }

  /** Keeps a row. */
  record(row: Row): Row {
    this.rows.push(row);
    Deno.writeTextFileSync(this.csv, formatRow(row), { append: true });
    const { instance, k, target, preset, seed, threads, name, objective, seconds, megabytes, failure } = row;
    const run = [instance, target, `k=${k} seed=${seed} threads=${threads}`, name, preset].filter(Boolean).join(" ");
    const figures = `${objective} ${costOf(row)}, ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MiB ${failure}`;
    console.error(`${run}: ${figures}`.trim());
    if (failure && row.side !== "baseline") Deno.exitCode = 1;
    return row;
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.#folder, { recursive: true });
    const failures = this.rows.filter((row) => row.failure).length;
    console.log(`\n${this.rows.length} runs, ${failures} failed or imbalanced. Rows: ${this.csv}`);
  }
}

/** The columns that say which run a row is of. */
export function labelsOf({ name }: Contender, job: Job): Partial<Row> {
  const { instance: { name: instance, kind }, k, seed, preset, threads } = job;
  const objective = job.target ? "steiner" : job.objective ?? (kind === "graph" ? "cut" : "km1");
  return { name, preset, instance, kind, target: basename(job.target ?? "", ".graph"), objective, k, seed, threads };
}

function causeOf({ code, stdout, stderr }: Measurement): string {
  const lines = `${stdout}\n${stderr}`.trim().split("\n");
  const cause = lines.find((line) => /error/i.test(line)) ?? lines.at(-1)!;
  return code < 0 ? `signal ${-code}` : `exit code ${code}: ${cause.slice(0, 200)}`;
}

function rowOf(contender: Contender, job: Job, run: Measurement, output: string): Row {
  const { code, seconds, cpuSeconds, megabytes, stdout } = run, { epsilon, timeLimit = NaN } = job;
  const row = { ...blankRow(), ...labelsOf(contender, job), epsilon, timeLimit, seconds, cpuSeconds, megabytes };
  row.family = job.instance.family ?? "";
  try {
    if (code !== 0 && code !== EXIT_IMBALANCED) throw new Error(causeOf(run));
    const { balanced, connected, ...figures } = scoreFile(job.instance.path, output, job);
    Object.assign(row, figures, { failure: job.connected && !connected ? "in pieces" : balanced ? "" : "imbalanced" });
    if (!stdout.startsWith("{")) return row;
    const report = JSON.parse(stdout);
    const recounted = { km1: job.objective === "volume" ? row.volume : row.km1, steiner: row.steiner };
    for (const [key, value] of Object.entries(recounted)) {
      const isWrong = Math.abs(report[key] - value) > 1e-9 * value;
      if (isWrong) throw new Error(`reported ${key} ${report[key]}, but the file has ${value}`);
    }
    row.backend = report.backend;
    for (const step of ["read", "partition"] as const) row[step] = report.seconds[step];
    for (const phase of PHASES) row[phase] = report.phases[phase];
  } catch (error) {
    row.failure = (error as Error).message;
  }
  return row;
}
