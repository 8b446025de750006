/** Real runs in fresh processes: whole commands, and the costs that a warm call does not have. */
import { join } from "node:path";
import { Hypergraph, Partitioner, type PartitionOptions } from "../../mod.ts";
import { MOST_IN_TURN } from "../../src/host/deno_workers.ts";
import { writeHmetis } from "../generators.ts";
import { measure, type Measurement, ROOT } from "../harness/commands.ts";
import { fail } from "../harness/settings.ts";
import { compilingOf, type Costs, type Usage } from "./model.ts";
import { sampleOf } from "./sample.ts";

/** Enough for every hot loop to be optimized, and few enough that a call's noise is small beside its compiling. */
const SAMPLE_PINS = 500_000;
/** The second call still compiles a little. */
const SAMPLE_CALLS = 4;
const TIMEOUT_SECONDS = 1e5;

async function runScript(path: string, ...args: string[]): Promise<Measurement> {
  const run = await measure([Deno.execPath(), "run", "-A", path, ...args], TIMEOUT_SECONDS);
  return run.code === 0 ? run : fail(`${path} ended with code ${run.code}: ${run.stderr}`);
}

/** A whole command: its seconds, those of reading, and the others that it spent outside its call. */
export async function timeCommand(
  file: string,
  options: PartitionOptions,
  threads: number,
): Promise<{ whole: number; reading: number; outside: number }> {
  const output = await Deno.makeTempFile();
  const flags = Object.entries({ ...options, threads, output }).flatMap(([flag, value]) => [`--${flag}`, `${value}`]);
  const { seconds, stdout } = await runScript(join(ROOT, "cli.ts"), ...flags, "--json", file);
  await Deno.remove(output);
  const { read, partition } = JSON.parse(stdout).seconds;
  return { whole: seconds, reading: read, outside: seconds - read - partition };
}

export type Starting = Pick<Costs, "spawning" | "loading">;

export async function timeStarting(): Promise<Starting> {
  return { loading: await timeLoading(), spawning: await timeSpawning() };
}

async function timeSpawning(): Promise<number> {
  await using partitioner = new Partitioner({ threads: MOST_IN_TURN, workers: MOST_IN_TURN });
  const start = performance.now();
  partitioner.warmUp();
  return (performance.now() - start) / 1000 / MOST_IN_TURN;
}

async function timeLoading(): Promise<number> {
  await using partitioner = new Partitioner({ threads: 1, workers: 1 });
  partitioner.warmUp();
  const empty = Hypergraph.from({ vertexCount: 1, nets: [] });
  return (await partitioner.partition(empty, { k: 1 })).seconds.partition;
}

async function firstCalls(file: string, options: PartitionOptions, calls: number): Promise<Usage[]> {
  const script = join(import.meta.dirname!, "first_calls.ts");
  return JSON.parse((await runScript(script, file, JSON.stringify(options), String(calls))).stdout);
}

/** Compiling is measured on a sample of a large input. Page faults are the system time that only a first call has. */
export async function timeFirstCall(
  file: string,
  hypergraph: Hypergraph,
  options: PartitionOptions,
  warm: Usage,
): Promise<Pick<Costs, "compiling" | "background" | "faults">> {
  const sample = hypergraph.pins.length > SAMPLE_PINS ? await Deno.makeTempFile({ suffix: ".hgr" }) : undefined;
  if (sample) await writeHmetis(sample, sampleOf(hypergraph, SAMPLE_PINS));
  const [cold, ...later] = await firstCalls(sample ?? file, options, SAMPLE_CALLS);
  if (sample) await Deno.remove(sample);
  const [first] = sample ? await firstCalls(file, options, 1) : [cold];
  const [quickest] = later.sort((a, b) => a.seconds - b.seconds);
  return { ...compilingOf(cold, quickest), faults: Math.max(0, first.system - warm.system) };
}
