/** The parts on limits on borders and on hierarchies. flowpart itself scores the other programs' partitions here. */
import { join } from "node:path";
import type { PartitionResult } from "../../mod.ts";
import { cached, measure, outputOf, ROOT } from "../harness/commands.ts";
import { findInstances } from "../harness/instances.ts";
import { fail } from "../harness/settings.ts";
import { geometricMean } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";
import { CIRCUITS } from "./comparisons.ts";
import type { Choice, Part } from "./part.ts";

/** A limit on cut nets is this share of the worst block's in a run without one. */
const TIGHTENING = 0.9;
const HIERARCHY = ["--hierarchy", "4:2:8"];
/** The same tree from its root down. Scotch adds up the costs of the levels that a path climbs. */
const SCOTCH_TREE = "tleaf 3 8 90 2 9 4 1\n";

/** The parts by their names. */
export const LIMITS = { "cut-nets": cutNets, neighbours, hierarchy };

/** A case's name, and ratios of which `met` is 1 or 0. */
type Line = [string, Record<string, number>];
type Run = (...flags: (string | number)[]) => Promise<PartitionResult & { wall: number }>;

async function cutNets(part: Part): Promise<void> {
  await tabulate(part, { ...CIRCUITS, k: [8, 32] }, async (run, k) => {
    const free = await run("--k", k), limit = Math.floor(TIGHTENING * Math.max(...free.blockCutNets));
    const { balanced, km1, wall } = await run("--k", k, "--max-cut-nets", limit);
    return { met: +balanced, km1: km1 / free.km1, time: wall / free.wall };
  });
}

async function neighbours(part: Part): Promise<void> {
  await tabulate(part, { places: ["graphs"], k: [64] }, async (run, k, graph, seed) => {
    await outputOf("gpmetis", "-minconn", "-ufactor=30", `-seed=${seed}`, graph, `${k}`);
    const metis = await run("--k", k, "--evaluate", `${graph}.part.${k}`);
    if (!metis.balanced) return;
    const { balanced, cut } = await run("--k", k, "--max-neighbours", Math.max(...metis.blockNeighbours));
    return { met: +balanced, cut: cut / metis.cut };
  });
}

async function hierarchy(part: Part): Promise<void> {
  await tabulate(part, { places: ["graphs"], k: [64] }, async (run, k, graph) => {
    const [source, tree, map] = ["grf", "tgt", "map"].map((extension) => `${graph}.${extension}`);
    await Deno.writeTextFile(tree, SCOTCH_TREE);
    await outputOf("gcv", "-ic", "-os", graph, source);
    await outputOf("scotch_gmap", "-b0.03", source, tree, map);
    const [, ...lines] = (await Deno.readTextFile(map)).trim().split("\n");
    await Deno.writeTextFile(map, lines.map((line) => `${line.split(/\s+/)[1]}\n`).join(""));
    const scotch = await run(...HIERARCHY, "--evaluate", map), plain = await run("--k", k);
    const { balanced, steiner, wall } = await run(...HIERARCHY);
    return { "met": +balanced, "cost over Scotch's": steiner! / scotch.steiner!, "time over plain": wall / plain.wall };
  });
}

/** `take` gets a link to the input, beside which it may write. It returns nothing for a case that does not count. */
async function tabulate(
  part: Part,
  defaults: Partial<Choice>,
  take: (run: Run, k: number, input: string, seed: number) => Promise<Line[1] | undefined>,
): Promise<void> {
  const settings = await part.settings(defaults), lines: Line[] = [];
  const folder = Deno.makeTempDirSync({ dir: cached("results") });
  for (const { name, path, kind } of await findInstances(settings.places, settings.instances)) {
    const input = join(folder, `${name}.${kind === "graph" ? kind : "hgr"}`);
    Deno.symlinkSync(path, input);
    for (const k of settings.k) {
      for (let seed = 1; seed <= settings.seeds; seed++) {
        const figures = await take(runner(input, seed, settings), k, input, seed);
        if (figures) lines.push([`${name}, k = ${k}, seed ${seed}`, figures]);
      }
    }
  }
  Deno.removeSync(folder, { recursive: true });
  const [, ...ratios] = Object.keys(lines[0][1]), met = lines.filter(([, figures]) => figures.met).length;
  const means = ratios.map((name) => fixed(geometricMean(lines.map(([, figures]) => figures[name]))));
  printTable(["case", "limits met", ...ratios], [
    ...lines.map(([label, figures]) => [label, figures.met, ...ratios.map((name) => fixed(figures[name]))]),
    ["all", `${met} of ${lines.length}`, ...means],
  ]);
}

function runner(input: string, seed: number, { threads, timeout }: Choice): Run {
  return async (...flags) => {
    const search = flags.includes("--evaluate") ? [] : ["--seed", seed, "--threads", threads, "--output", "/dev/null"];
    const command = [Deno.execPath(), "run", "-A", join(ROOT, "cli.ts"), "--json", ...flags, ...search, input];
    const { stdout, stderr, seconds } = await measure(command.map(String), timeout);
    return { ...JSON.parse(stdout || fail(stderr)), wall: seconds };
  };
}
