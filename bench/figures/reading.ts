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
  printTable(["input", "vertices", "MB", "seconds, median", "MB/s", "peak MiB", "over the other build"], lines);
}

/** Each reading is a process of its own, so that it starts cold, as a command does, and its peak memory can be told. */
async function timed(settings: Choice, path: string, model?: string): Promise<string[]> {
  const builds = [settings, ...settings.againstBuild ? [{ build: settings.againstBuild }] : []];
  const runs = builds.map(() => [] as { vertices: string; seconds: number; megabytes: number }[]);
  for (let turn = 0; turn < settings.repeats * builds.length; turn++) {
    const library = pathToFileURL(join(await checkoutOf(builds[turn % builds.length]), "mod.ts"));
    const script = `const { readHypergraph } = await import(${JSON.stringify(library)}), start = performance.now();
      const { vertexCount } = await readHypergraph(${JSON.stringify(path)}, ${JSON.stringify({ model })});
      console.log(vertexCount, (performance.now() - start) / 1000);`;
    const { code, stdout, stderr, megabytes } = await measure([Deno.execPath(), "eval", script], settings.timeout);
    const [vertices, seconds] = code === 0 ? stdout.split(" ") : fail(stderr);
    runs[turn % builds.length].push({ vertices, seconds: Number(seconds), megabytes });
  }
  const [ours, other] = runs.map((own) => median(own.map(({ seconds }) => seconds)));
  const size = Deno.statSync(path).size / 1e6, peak = Math.max(...runs[0].map(({ megabytes }) => megabytes));
  const figures = [fixed(size, 1), fixed(ours, 2), fixed(size / ours, 0), fixed(peak, 0), fixed(ours / other, 2)];
  return [runs[0][0].vertices, ...figures];
}

/** Random pairs among a tenth as many names as rows. With no order in the rows, every look-up misses the cache. */
function* table(rows: number): Generator<Uint8Array> {
  const draw = seededDraw(1), encoder = new TextEncoder(), name = () => `user_${draw(rows / 10)}`;
  yield encoder.encode("source,target\n");
  for (let row = 0; row < rows; row += 10_000) {
    yield encoder.encode(Array.from({ length: Math.min(10_000, rows - row) }, () => `${name()},${name()}\n`).join(""));
  }
}
