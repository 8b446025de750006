/** What a warm call from C adds to the search, on a square grid. It needs `cc` and METIS's header. */
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../harness/commands.ts";
import { readSettings } from "../harness/settings.ts";
import { median } from "../harness/statistics.ts";
import { fixed, printTable } from "../harness/table.ts";

function outputOf([command, ...args]: string[], env: Record<string, string> = {}): string {
  const { success, stdout } = new Deno.Command(command, { args, env, stderr: "inherit" }).outputSync();
  if (!success) throw new Error(`${command} failed`);
  return new TextDecoder().decode(stdout).trim();
}

const { vertices, calls, k: [k] } = readSettings({ k: [2], vertices: 1e6, calls: 5 });
const side = Math.round(Math.sqrt(vertices)), folder = join(ROOT, "c"), program = Deno.makeTempFileSync();
try {
  const sources = readdirSync(folder).filter((name) => name.endsWith(".c")).map((name) => join(folder, name));
  const flags = ["-O2", "-D_GNU_SOURCE", `-I${folder}`, "-Wl,--wrap=exchange", "-pthread", "-ldl", "-o", program];
  outputOf(["cc", join(ROOT, "bench/figures/c_call.c"), ...sources, ...flags]);
  const library = outputOf([Deno.execPath(), "run", "-A", join(ROOT, "cli.ts"), "--library"]);
  // The first call of each kind is not warm.
  const output = outputOf([program, `${side}`, `${k}`, `${calls + 1}`], {
    FLOWPART_COMMAND: join(dirname(library), "flowpart"),
  });
  const byName = Map.groupBy(output.split("\n").map((line) => line.split(" ")), ([name]) => name);
  const lines = [...byName].map(([name, [_cold, ...warm]]) => {
    const searches = warm.map((row) => Number(row[2])), added = warm.map((row, i) => Number(row[1]) - searches[i]);
    return [name, ...[median(searches), median(added), Math.max(...added)].map((seconds) => fixed(seconds, 3))];
  });
  printTable([`${side * side} vertices, k = ${k}`, "median search s", "median added s", "most added s"], lines);
} finally {
  Deno.removeSync(program);
}
