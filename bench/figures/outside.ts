/** The parts that are programs of their own. */
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { PYTHON, setUpPython } from "../../tasks/python.ts";
import { run } from "../../tasks/run.ts";
import { cached, ROOT } from "../harness/commands.ts";
import { findInstances } from "../harness/instances.ts";
import { CIRCUITS } from "./comparisons.ts";
import type { Choice, Part } from "./part.ts";

const PYTHON_PEERS = ["pymetis==2025.2.2", "kahypar==1.3.7", "cotengrust==0.2.1"];
/** The processor time of one search for a contraction order. */
const COTENGRA_SECONDS = 22;

/** The parts by their names. */
export const OUTSIDE = {
  span,
  cotengra,
  "python": () => runPython("warm_calls.py"),
  "frames": () => runPython("frames.py"),
  "dask-size": () => runPython("clusters.py", "generated"),
  "dask-logs": (part: Part) => onCluster("natural", part, { places: ["wide"] }, "native"),
  "dask-islands": (part: Part) => onCluster("islands", part, CIRCUITS),
};

async function span(part: Part): Promise<void> {
  const { places, set, seeds } = await part.settings({
    places: ["suite/ibm10.hgr", "large"],
    shapes: ["stencil", "mesh", "power-law"],
  });
  const args = [...places.map((place) => resolve(place)), `--seeds=${seeds}`, `--set=${set}`, "--threads=2,16,64"];
  if (!await run(Deno.execPath(), "run", "-A", "bench/span.ts", ...args)) Deno.exitCode = 1;
}

async function cotengra(part: Part): Promise<void> {
  const { places, seeds } = await part.settings({ places: ["tensor"], seeds: 5 });
  await runPython("tensor_networks.py", `${COTENGRA_SECONDS}`, `${seeds}`, ...places.map((place) => resolve(place)));
}

async function onCluster(table: string, part: Part, defaults: Partial<Choice>, kind?: string): Promise<void> {
  const { places, instances } = await part.settings(defaults), found = await findInstances(places, instances);
  const chosen = found.filter(({ family }) => !kind || part.inputs.length > 0 || family === kind);
  await runPython("clusters.py", table, ...chosen.map(({ path }) => resolve(path)));
}

/** The peers are installed apart from the project's Python tools. */
async function runPython(script: string, ...args: string[]): Promise<void> {
  const peers = join(cached("python-peers"), PYTHON_PEERS.join("+"));
  const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps", "--target", peers];
  const isReady = await setUpPython() && (existsSync(peers) || await run(PYTHON, ...install, ...PYTHON_PEERS));
  Deno.env.set("PYTHONPATH", [join(ROOT, "python"), peers].join(delimiter));
  if (!isReady || !await run(PYTHON, join("bench", script), ...args)) Deno.exitCode = 1;
}
