/** What a warm call from C adds to the search, on a square grid. It needs `cc` and METIS's header. */
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { cached, outputOf, ROOT } from "../harness/commands.ts";
import { median } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";
import type { Part } from "./part.ts";

const SIDE = 1000;

export async function callFromC(part: Part): Promise<void> {
  const { k: [k], repeats } = await part.settings({ k: [2] });
  const folder = join(ROOT, "c"), program = join(cached("c"), "c_call");
  const sources = readdirSync(folder).filter((name) => name.endsWith(".c")).map((name) => join(folder, name));
  const flags = ["-O2", "-D_GNU_SOURCE", `-I${folder}`, "-Wl,--wrap=exchange", "-pthread", "-ldl", "-o", program];
  await outputOf("cc", join(ROOT, "bench/figures/c_call.c"), ...sources, ...flags);
  const library = await outputOf(Deno.execPath(), "run", "-A", join(ROOT, "cli.ts"), "--library");
  const command = `FLOWPART_COMMAND=${join(dirname(library), "flowpart")}`;
  const output = await outputOf("env", command, program, `${SIDE}`, `${k}`, `${repeats + 1}`);
  const byName = Map.groupBy(output.split("\n").map((line) => line.split(" ")), ([name]) => name);
  const lines = [...byName].map(([name, [_cold, ...warm]]) => {
    const searches = warm.map((row) => Number(row[2])), added = warm.map((row, i) => Number(row[1]) - searches[i]);
    return [name, ...[median(searches), median(added), Math.max(...added)].map((seconds) => fixed(seconds, 3))];
  });
  printTable([`${SIDE * SIDE} vertices, k = ${k}`, "median search s", "median added s", "most added s"], lines);
}
