/** All threads against one, while other processes keep the cores busy. */
import { flowpart } from "../harness/contenders.ts";
import { Experiment, jobsOf } from "../harness/experiment.ts";
import { findInstances } from "../harness/instances.ts";
import { readSettings } from "../harness/settings.ts";
import { perInstanceAndAll, ratiosOf } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";

/** A busy process ends by itself once the benchmark has gone, however that ended. */
const BUSY_LOOP = "for (const parent = Deno.ppid; Deno.ppid === parent;) for (let i = 0; i < 1e8; i++);";

const settings = readSettings({ busy: 2 });
const instances = await findInstances(settings.places, settings.instances);
const ours = await flowpart(settings);
using experiment = new Experiment("busy", settings);
await experiment.warmUp(ours);
const others = Array.from(
  { length: settings.busy },
  () => new Deno.Command(Deno.execPath(), { args: ["eval", BUSY_LOOP] }).spawn(),
);
try {
  for (const job of jobsOf(instances, settings)) {
    await experiment.run(ours, job, "all");
    await experiment.run(ours, { ...job, threads: 1 }, "one");
  }
} finally {
  for (const other of others) other.kill();
}

printTable(
  [`${settings.threads} threads over 1, beside ${settings.busy} busy ones`, "time"],
  perInstanceAndAll(experiment.rows).map(([label, rows]) => [label, fixed(ratiosOf(rows, "all", "one").time, 2)]),
);
