/** `deno task flow-figures [FOLDER_OF_DUMPS] [--inputs PLACE,…]`: the figures of docs/flow-kernel.md. */
import { join } from "node:path";
import { dumpNetwork } from "../../src/flow/dump.ts";
import type { FlowKernel, PairRequest } from "../../src/flow/interface.ts";
import { NativeKernel } from "../../src/flow/binding/native_kernel.ts";
import { TsKernel } from "../../src/flow/kernel/flowpart.ts";
import { outputOf } from "../harness/commands.ts";
import { findInstances } from "../harness/instances.ts";
import { installed } from "../harness/peers.ts";
import { readSettings } from "../harness/settings.ts";
import { geometricMean } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";
import { findNetworks, generatedInput } from "./networks.ts";
import type { Dump } from "./read_dump.ts";
import { printShares } from "./shares.ts";
import { buildSolvers, type Method, Solvers } from "./solvers.ts";

const OUTSIDE_SOLVERS = ["ortools==9.15.6755", "PyMaxflow==1.3.2"];
const NETWORKS = 6;
const MIN_PINS = 100_000;
/** A time is the best of the runs that fit into this, so that a slow variant does not take minutes. */
const MILLISECONDS_EACH = 100;
/** A whole call is cut off after this, and then counts with this time. */
const MAX_CALL_SECONDS = 1;

async function secondsOf(job: () => unknown): Promise<number> {
  let best = Infinity;
  for (const end = performance.now() + MILLISECONDS_EACH; performance.now() < end;) {
    const start = performance.now();
    await job();
    best = Math.min(best, performance.now() - start);
  }
  return best / 1000;
}

/** Each outside solver's name and seconds on the Lawler expansion. */
async function outsideSeconds({ input, request, name }: Dump, expected: number): Promise<[string, number][]> {
  const python = await installed(...OUTSIDE_SOLVERS), folder = await Deno.makeTempDir();
  try {
    dumpNetwork(input, request, join(folder, "lawler"), "dimacs");
    const output = await outputOf(python, join(import.meta.dirname!, "outside_solvers.py"), join(folder, "lawler.max"));
    return Object.entries<Record<string, number>>(JSON.parse(output)).map(([solver, { value, seconds }]) => {
      if (value !== expected) throw new Error(`${name}: ${solver} finds a flow of ${value}, and we find ${expected}`);
      return [solver, seconds];
    });
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

async function solverFigures(library: string, dump: Dump): Promise<Record<string, number>> {
  using solvers = new Solvers(library, dump);
  using twin = new Solvers(library, dump);
  const expected = solvers.solve({ solver: "SeqPR" });
  const time = (method: Method) =>
    secondsOf(() => {
      const value = solvers.solve(method);
      if (value !== expected) throw new Error(`${dump.name}: ${method.solver} finds ${value}, and SeqPR ${expected}`);
    });
  const figures: Record<string, number> = {};
  const outside = await outsideSeconds(dump, expected);
  for (const cold of [false, true]) {
    const start = cold ? "cold" : "from the old cut";
    const sequential = await time({ solver: "SeqPR", cold });
    const one = await time({ solver: "ParPR-RL", cold }), two = await time({ solver: "ParPR-RL", threads: 2, cold });
    const alone = await secondsOf(() => solvers.solveAside(cold));
    const limit = 2 * alone / await secondsOf(() => Promise.all([solvers.solveAside(cold), twin.solveAside(cold)]));
    figures[`${start}: the machine's limit`] = limit;
    figures[`${start}: ParPR-RL, speedup on 2 threads`] = one / two;
    figures[`${start}: ParPR-RL, scaling (speedup / machine's limit)`] = one / two / limit;
    figures[`${start}: ParPR-RL on 1 thread / SeqPR`] = one / sequential;
    figures[`${start}: ParPR-Block / ParPR-RL`] = await time({ solver: "ParPR-Block", threads: 2, cold }) / two;
    for (const [solver, seconds] of outside) figures[`${start}: ${solver} / SeqPR`] = seconds / sequential;
    figures[`${start}: unrestricted / SeqPR`] = await time({ solver: "SeqPR", cold, unrestricted: true }) / sequential;
    const others = cold ? ["LawlerPR", "Dinitz"] as const : ["TypeScript"] as const;
    for (const solver of others) figures[`${start}: ${solver} / SeqPR`] = await time({ solver }) / sequential;
  }
  figures["SeqPR cold / from the old cut"] = await time({ solver: "SeqPR", cold: true }) /
    await time({ solver: "SeqPR" });
  return figures;
}

async function callFigures(library: string, { input, request }: Dump): Promise<Record<string, number>> {
  const time = async (opened: FlowKernel, changes: Partial<PairRequest> = {}) => {
    using kernel = opened;
    kernel.bind(input);
    const call = () => kernel.refinePair({ ...request, maxSeconds: MAX_CALL_SECONDS, ...changes });
    // The first call allocates the buffers.
    if (call().timedOut && changes.maxWork !== 0) return MAX_CALL_SECONDS;
    return await secondsOf(call);
  };
  const whole = await time(new NativeKernel(library)),
    byVertices = await time(new NativeKernel(library), { maxWork: 0 });
  const byNets = await time(new NativeKernel(library, { construction: "nets" }), { maxWork: 0 });
  return {
    "region and network: by nets / by vertices": byNets / byVertices,
    "region and network: speedup on 2 threads": byVertices /
      await time(new NativeKernel(library), { maxWork: 0, threads: 2 }),
    "whole call: speedup on 2 threads": whole / await time(new NativeKernel(library), { threads: 2 }),
    "whole call: without / with bulk piercing": await time(new NativeKernel(library), { bulkPiercing: false }) / whole,
    "whole call: TypeScript / native": await time(new TsKernel()) / whole,
  };
}

const { places, inputs, k, threads } = readSettings({ inputs: [] as string[], k: [2, 16, 64] });
const paths = inputs.length > 0 ? (await findInstances(inputs)).map(({ path }) => path) : [await generatedInput()];
const library = await buildSolvers();
const dumps = await findNetworks(places[0], NETWORKS, MIN_PINS, paths);
const rows: Record<string, number>[] = [];
for (const dump of dumps) rows.push({ ...await solverFigures(library, dump), ...await callFigures(library, dump) });
console.log(`Networks of ${dumps.map(({ pinCount }) => pinCount).join(", ")} pins. All flow values agree.`);
printTable(
  ["figure", "geometric mean", "least", "most"],
  Object.keys(rows[0]).map((name) => {
    const values = rows.map((row) => row[name]);
    return [name, ...[geometricMean(values), Math.min(...values), Math.max(...values)].map((value) => fixed(value, 2))];
  }),
);
await printShares(paths, k, threads);
