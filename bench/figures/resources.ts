/** The parts on what size and threads do to our own time and memory. */
import { jobsOf } from "../harness/experiment.ts";
import type { Figure } from "../harness/rows.ts";
import { fail } from "../harness/settings.ts";
import { groupsOf, mean, perInstanceAndAll, ratiosOf, sideOf } from "../harness/statistics.ts";
import { fixed, percent, printTable } from "../harness/table.ts";
import type { Choice, Part } from "./part.ts";

/** A busy process ends by itself once the benchmark has gone, however that ended. */
const BUSY_LOOP = "for (const parent = Deno.ppid; Deno.ppid === parent;) for (let i = 0; i < 1e8; i++);";

/** The parts by their names. */
export const RESOURCES = {
  "growth": (part: Part) => growth(part, { pins: [1e6, 1e7] }),
  "huge": (part: Part) => growth(part, { pins: [1e8] }),
  "shapes": (part: Part) => growth(part, { shapes: ["stencil", "huge-net", "hub", "dense"], pins: [5e5, 2e6] }),
  "many-blocks": (part: Part) => growth(part, { pins: [7e6], k: [16, 250_000], presets: ["fast"] }),
  workers,
  scaling,
  busy,
};

/** Work that is quadratic in anything shows in the ratios between the sizes of a shape. */
async function growth(part: Part, defaults: Partial<Choice>): Promise<void> {
  const settings = await part.settings({ shapes: ["stencil"], ...defaults });
  const all = await part.ownRows(settings, async (experiment, ours, instances) => {
    const bySize = instances.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    // The sizes take turns, so that a drift in the machine's speed meets them alike.
    for (const job of jobsOf(bySize, settings).sort((a, b) => a.seed - b.seed)) {
      await experiment.run(ours, job, job.instance.name.replace(/-\d+$/, ""));
    }
  });
  printTable(
    ["instance", "k", "preset", "pins", "km1", "seconds", "MiB", "bytes a pin", "× pins", "× time", "× memory"],
    groupsOf(all, "side", "k", "preset").flatMap((shape) =>
      groupsOf(shape, "instance").map((rows, index, sizes) => {
        const { instance, k, preset } = rows[0];
        const of = (figure: Figure) => mean(rows, figure);
        const growth = (figure: Figure) => fixed(of(figure) / mean(sizes[index - 1] ?? [], figure), 2);
        return [
          ...[instance, k, preset, fixed(of("pins"), 0), fixed(of("km1"), 0), fixed(of("seconds"), 2)],
          ...[fixed(of("megabytes"), 0), fixed(of("megabytes") * 2 ** 20 / of("pins"), 0)],
          ...[growth("pins"), growth("seconds"), growth("megabytes")],
        ];
      })
    ),
  );
}

/** The memory that each further worker adds, as a share of the peak with the fewest workers. */
async function workers(part: Part): Promise<void> {
  const settings = await part.settings({ shapes: ["stencil"], pins: [3e7] });
  const counts = [...new Set(settings.workers)].sort((a, b) => a - b);
  if (counts.length < 2) fail("--workers needs two counts or more, such as 2,8");
  const all = await part.ownRows(settings, async (experiment, ours, instances) => {
    for (const job of jobsOf(instances, settings)) {
      for (const workers of counts) await experiment.run(ours, { ...job, threads: workers, workers });
    }
  });
  printTable(
    ["instance", "k", "preset", "workers", "MiB", "MiB a further worker", "share of the peak"],
    groupsOf(all, "instance", "k", "preset").flatMap((runs) =>
      groupsOf(runs, "threads").map((rows, _, [fewest]) => {
        const { instance, k, preset, threads } = rows[0];
        const peak = mean(rows, "megabytes"), base = mean(fewest, "megabytes");
        const added = (peak - base) / (threads - fewest[0].threads);
        return [instance, k, preset, threads, fixed(peak, 0), fixed(added, 1), percent(added / base)];
      })
    ),
  );
}

/** The speedup over one thread, as a share of what independent one-thread runs gain by running side by side. */
async function scaling(part: Part): Promise<void> {
  const settings = await part.settings({ places: ["large"] });
  const all = await part.ownRows(settings, async (experiment, ours, instances) => {
    for (const job of jobsOf(instances, settings)) {
      await experiment.run(ours, { ...job, threads: 1 }, "alone");
      await experiment.run(ours, job, "parallel");
      await experiment.runSideBySide(ours, { ...job, threads: 1 }, "side by side", job.threads);
    }
  });
  const [{ threads }] = sideOf(all, "parallel");
  for (const [title, figure] of [["whole command", "seconds"], ["flow phase", "flows"]] as const) {
    printTable(
      [title, "1 thread s", `${threads} threads s`, "speedup", "machine's limit", "scaling", "km1 ratio"],
      perInstanceAndAll(all).map(([label, rows]) => {
        const [alone, parallel, together] = ["alone", "parallel", "side by side"].map((side) =>
          mean(sideOf(rows, side), figure)
        );
        const speedup = alone / parallel, limit = threads * alone / together;
        const figures = [alone, parallel, speedup, limit, speedup / limit];
        return [label, ...figures.map((value) => fixed(value, 2)), fixed(ratiosOf(rows, "parallel", "alone").cost)];
      }),
    );
  }
}

/** All threads against one, while as many other processes keep the cores busy. */
async function busy(part: Part): Promise<void> {
  const settings = await part.settings({ places: ["large"] });
  const all = await part.ownRows(settings, async (experiment, ours, instances) => {
    await using others = new AsyncDisposableStack();
    for (let count = 0; count < settings.threads; count++) {
      others.use(new Deno.Command(Deno.execPath(), { args: ["eval", BUSY_LOOP] }).spawn());
    }
    for (const job of jobsOf(instances, settings)) {
      await experiment.run(ours, job, "all");
      await experiment.run(ours, { ...job, threads: 1 }, "one");
    }
  });
  printTable(
    [`${all[0].threads} threads over 1, beside as many busy ones`, "time"],
    perInstanceAndAll(all).map(([label, rows]) => [label, fixed(ratiosOf(rows, "all", "one").time, 2)]),
  );
}
