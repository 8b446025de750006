/** The other partitioners, each run at its best. */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cached, outputOf, python } from "./commands.ts";
import { type Contender, type Job, wordsOf } from "./contenders.ts";
import { fail } from "./settings.ts";

/** What a job may need beyond the cut of a graph. */
type Need = keyof ReturnType<typeof needsOf>;

/** Another partitioner. */
export interface Peer {
  /** Its name in tables. */
  title: string;
  can: Need[];
  /** Its preset that one of ours faces. */
  counterpart(preset: string): string;
  /** Installs it if need be. Only METIS takes extra flags. */
  contender(flags: string): Promise<Contender>;
}

const LIST_PACKAGES = "import importlib.metadata as m; print(*(f'{d.name}=={d.version}' for d in m.distributions()))";

const COUNTERPARTS: Record<string, string> = { instant: "default", fast: "default", highest: "highest_quality" };

/** The peers by their names in `--against`. */
export const PEERS: Record<string, Peer> = {
  mtkahypar: {
    ...fromPython("mtkahypar", "Mt-KaHyPar", "1.7.post1"),
    can: ["hypergraphs", "--fixed", "--target"],
    counterpart: (preset) => COUNTERPARTS[preset] ?? preset,
  },
  metis: {
    title: "METIS",
    contender: metis,
    can: ["several weights", "--connected", "--model volume"],
    counterpart: () => "",
  },
  kaminpar: { ...fromPython("kaminpar", "KaMinPar", "3.7.3"), can: [], counterpart: () => "default" },
};

function needsOf(job: Job) {
  return {
    "hypergraphs": job.instance.kind === "hypergraph",
    "several weights": job.instance.weightCount > 1,
    "--fixed": job.fixed,
    "--target": job.target,
    "--connected": job.connected,
    "--max-weights": job.maxWeights,
    "--model volume": job.objective === "volume",
  };
}

/** Ends the task if the peer would solve another problem than the job's. */
export function checkAbility({ title, can }: Peer, job: Job): void {
  const [need] = Object.entries(needsOf(job)).find(([need, holds]) => holds && !can.includes(need as Need)) ?? [];
  if (need) fail(`${title} is not run with ${need} (${job.instance.name}); choose another baseline with --against`);
}

function fromPython(module: string, name: string, version: string): Pick<Peer, "title" | "contender"> {
  const title = `${name} ${version}`;
  async function contender(): Promise<Contender> {
    const interpreter = await installed(`${module}==${version}`);
    return {
      name: title,
      command({ instance: { path, kind }, preset, k, epsilon, seed, threads, fixed, target }, output) {
        const args = Object.entries({ input: path, kind, output, preset, k, epsilon, seed, threads, fixed, target })
          .flatMap(([key, value]) => value === undefined ? [] : [`${key}=${value}`]);
        return [interpreter, "-I", join(import.meta.dirname!, "peers.py"), module, ...args];
      },
    };
  }
  return { title, contender };
}

/** An interpreter with these packages, each as NAME==VERSION: `$PEER_PYTHON` if it has them, or else one of its own. */
export async function installed(...packages: string[]): Promise<string> {
  const given = Deno.env.get("PEER_PYTHON");
  const present = given ? (await outputOf(given, "-I", "-c", LIST_PACKAGES)).split(" ") : [];
  if (given && packages.every((wanted) => present.includes(wanted))) return given;
  const folder = cached(packages.join("+").replaceAll("==", "-"));
  const interpreter = join(folder, "bin", "python"), done = join(folder, "installed");
  if (!existsSync(done)) {
    console.error(`installing ${packages.join(" and ")} in ${folder}`);
    await outputOf(await python(), "-m", "venv", "--clear", folder);
    await outputOf(interpreter, "-m", "pip", "install", "--disable-pip-version-check", ...packages);
    // It would load a hook at every start of the interpreter.
    await outputOf(interpreter, "-m", "pip", "uninstall", "--quiet", "--yes", "setuptools");
    Deno.writeTextFileSync(done, "");
  }
  return interpreter;
}

async function metis(flags: string): Promise<Contender> {
  const program = await outputOf("sh", "-c", "command -v gpmetis")
    .catch(() => fail("gpmetis is not on the PATH; it is in the package metis of Debian and Homebrew"));
  return {
    name: `METIS ${flags}`.trim(),
    // gpmetis writes beside its input, so it reads through one link and writes through another.
    prepare({ instance, k }, output) {
      for (const [link, file] of [[`${output}.graph`, instance.path], [`${output}.graph.part.${k}`, output]]) {
        rmSync(link, { force: true });
        Deno.symlinkSync(file, link);
      }
    },
    command: ({ k, epsilon, seed, connected, objective }, output) => [
      ...[program, `-ufactor=${Math.round(1000 * epsilon)}`, `-seed=${seed}`],
      ...connected ? ["-contig"] : [],
      ...objective === "volume" ? ["-objtype=vol"] : [],
      ...[...wordsOf(flags), `${output}.graph`, String(k)],
    ],
  };
}
