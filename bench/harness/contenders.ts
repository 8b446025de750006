/** A run, and flowpart's command line for it. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { cached, outputOf, ROOT } from "./commands.ts";
import type { Instance } from "./instances.ts";
import type { Rules } from "./scorer.ts";
import { fail } from "./settings.ts";
import { variantOf } from "./variant.ts";

/** One run. */
export interface Job extends Rules {
  instance: Instance;
  seed: number;
  /** One of the contender's own presets. */
  preset: string;
  threads: number;
  /** In place of km1, which on a graph is the cut. A target brings its own objective. */
  objective?: "cut" | "volume";
  workers?: number;
  /** Seconds for our `--time-limit`. */
  timeLimit?: number;
  /** A partition file to improve. */
  initial?: string;
}

/** A partitioner. Only its command is on the clock. */
export interface Contender {
  name: string;
  /** The easier job that it does, and is judged by, in place of the given one. */
  relax?(job: Job): Job;
  prepare?(job: Job, output: string): void;
  command(job: Job, output: string): string[];
}

/** The words of a flag that holds flags. */
export function wordsOf(flags: string): string[] {
  return flags.match(/\S+/g) ?? [];
}

/** `build` is another checkout or a git revision; empty, it is this checkout. `set` changes its constants. */
type Build = { build: string; set?: string };

/** Our command line, with extra flags. */
export async function flowpart({ build, flags, set }: Build & { flags: string }): Promise<Contender> {
  const cli = join(await checkoutOf({ build, set }), "cli.ts");
  return {
    name: ["flowpart", build, set, flags].filter(Boolean).join(" "),
    command(job, output) {
      const { k, seed, preset, threads, workers, fixed, initial, target, objective } = job;
      const goal = objective === "volume" ? { model: objective } : { objective };
      const values = { k, ...balanceOf(job), ...goal, seed, preset, threads, workers, fixed, initial, target, output };
      const options = Object.entries(values)
        .flatMap(([flag, value]) => value === undefined ? [] : [`--${flag}`, String(value)]);
      if (job.timeLimit !== undefined) options.push("--time-limit", String(job.timeLimit));
      if (job.connected) options.push("--connected");
      return [Deno.execPath(), "run", "-A", cli, "--json", ...options, ...wordsOf(flags), job.instance.path];
    },
  };
}

function balanceOf({ epsilon, ubFactor, maxWeights }: Job): object {
  if (maxWeights) return { "max-weights": maxWeights.map((limits) => limits.join(":")).join(",") };
  return ubFactor === undefined ? { epsilon } : { "ub-factor": ubFactor };
}

/** Our run under ε alone, without derived weights or other constraints. */
export function plain(ours: Contender): Contender {
  return {
    name: `plain ${ours.name}`,
    relax({ instance, connected: _connected, maxWeights: _maxWeights, fixed: _fixed, ...job }) {
      return { ...job, instance: { ...instance, path: instance.original ?? instance.path } };
    },
    command: ours.command,
  };
}

/** The folder that holds a build. */
export async function checkoutOf({ build, set }: Build): Promise<string> {
  if (set) return variantOf(await checkoutOf({ build }), set);
  if (build === "") return ROOT;
  if (existsSync(join(build, "cli.ts"))) return resolve(build);
  const commit = await outputOf("git", "-C", ROOT, "rev-parse", "--verify", "--quiet", `${build}^{commit}`)
    .catch(() => fail(`${build} is neither a folder with a cli.ts nor a git revision`));
  const folder = join(cached("builds"), commit);
  if (!existsSync(folder)) {
    const unfinished = Deno.makeTempDirSync({ dir: cached("builds") });
    await outputOf("git", "clone", "--quiet", "--no-checkout", ROOT, unfinished);
    await outputOf("git", "-C", unfinished, "checkout", "--quiet", "--detach", commit);
    Deno.renameSync(unfinished, folder);
  }
  return folder;
}
