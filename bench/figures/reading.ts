/** The speed of reading files that the system has in its cache: inputs, or with `--rows` tables of text ids. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { seededDraw } from "../generators.ts";
import { measure } from "../harness/commands.ts";
import { checkoutOf } from "../harness/contenders.ts";
import { cachedFile, findInstances } from "../harness/instances.ts";
import { fail } from "../harness/settings.ts";
import { median } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";
import type { Choice, Part } from "./part.ts";

/** Prints a line for each file, or for each table and model. */
export async function reading(part: Part): Promise<void> {
  const settings = await part.settings({}), lines = [];
  for (const rows of settings.rows.filter((rows) => rows > 0)) {
    const path = await cachedFile(
      `table-${rows}.csv`,
      (path) => Deno.writeFile(path, ReadableStream.from(table(rows))),
    );
    for (const model of ["graph", "incidence"]) {
      lines.push([`${rows} rows, ${model}`, ...await timed(settings, path, model)]);
    }
  }
  if (lines.length === 0) {
    const { places, instances } = await part.settings({ shapes: ["stencil"] });
    for (const { name, path } of await findInstances(places, instances)) {
      lines.push([name, ...await timed(settings, path)]);
    }
  }
  printTable(["input", "vertices", "MB", "seconds, median", "MB/s", "peak MiB"], lines);
}

/** Each reading is a process of its own, so that it starts cold, as a command does, and its peak memory can be told. */
async function timed(settings: Choice, path: string, model?: string): Promise<string[]> {
  const library = pathToFileURL(join(await checkoutOf(settings), "mod.ts"));
  const script = `const { readHypergraph } = await import(${JSON.stringify(library)}), start = performance.now();
    const { vertexCount } = await readHypergraph(${JSON.stringify(path)}, ${JSON.stringify({ model })});
    console.log(vertexCount, (performance.now() - start) / 1000);`;
  const runs = [];
  for (let repeat = 0; repeat < settings.repeats; repeat++) {
    const { code, stdout, stderr, megabytes } = await measure([Deno.execPath(), "eval", script], settings.timeout);
    const [vertices, seconds] = code === 0 ? stdout.split(" ") : fail(stderr);
    runs.push({ vertices, seconds: Number(seconds), megabytes });
  }
  const size = Deno.statSync(path).size / 1e6, seconds = median(runs.map((run) => run.seconds));
  const peak = Math.max(...runs.map((run) => run.megabytes));
  return [runs[0].vertices, fixed(size, 1), fixed(seconds, 2), fixed(size / seconds, 0), fixed(peak, 0)];
}

/** Random pairs among a tenth as many names as rows. With no order in the rows, every look-up misses the cache. */
function* table(rows: number): Generator<Uint8Array> {
  const draw = seededDraw(1), encoder = new TextEncoder(), name = () => `user_${draw(rows / 10)}`;
  yield encoder.encode("source,target\n");
  for (let row = 0; row < rows; row += 10_000) {
    yield encoder.encode(Array.from({ length: Math.min(10_000, rows - row) }, () => `${name()},${name()}\n`).join(""));
  }
}
