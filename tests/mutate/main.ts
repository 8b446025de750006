/** Puts each fault into a copy of the code, runs its tests, and prints the faults that survive. Arguments select by name. */
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { PYTHON, setUpPython } from "../../tasks/python.ts";
import { FAULTS } from "./faults.ts";

const root = resolve(import.meta.dirname, "../..");
const copy = Deno.makeTempDirSync();
for (const name of ["deno.json", "mod.ts", "cli.ts", "src", "native", "c", "tests", "bench", "python", "docs"]) {
  cpSync(join(root, name), join(copy, name), { recursive: true });
}

async function passes(tests) {
  const isPython = tests.endsWith(".py");
  if (isPython && !await setUpPython()) throw new Error("the Python tools could not be set up");
  const [program, ...args] = isPython
    ? [PYTHON, "-B", "-m", "pytest", "-x", "-c", "python/pyproject.toml", tests]
    : [Deno.execPath(), "test", "-A", "--no-check", "--fail-fast", tests];
  return (await new Deno.Command(program, { args, cwd: copy }).output()).success;
}

const chosen = FAULTS.filter(({ name }) => Deno.args.length === 0 || Deno.args.some((part) => name.includes(part)));
const survivors = [];
try {
  for (const tests of new Set(chosen.map(({ tests }) => tests))) {
    if (!await passes(tests)) throw new Error(`${tests} fails without any fault`);
  }
  for (const { name, file, text, replacement, tests } of chosen) {
    const source = Deno.readTextFileSync(join(root, file));
    Deno.writeTextFileSync(join(copy, file), source.replace(text, replacement));
    const survives = await passes(tests);
    Deno.writeTextFileSync(join(copy, file), source);
    console.error(`${survives ? "SURVIVES" : "noticed "}  ${name}`);
    if (survives) survivors.push(name);
  }
} finally {
  Deno.removeSync(copy, { recursive: true });
}
console.log(`Surviving faults, of ${chosen.length}: ${survivors.join("; ") || "none"}`);
Deno.exitCode = survivors.length > 0 ? 1 : 0;
