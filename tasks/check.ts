/** Everything but the tests: format, lint, types, documentation, packaging, Python and the native code. */
import { PYTHON, setUpPython } from "./python.ts";
import { run } from "./run.ts";

const PYTHON_SETTINGS = "python/pyproject.toml";
const CHECKS = [
  ["deno", "fmt", "--check"],
  ["deno", "lint"],
  ["deno", "check", "--quiet", "mod.ts", "cli.ts", "src", "bench", "tasks", "examples"],
  ["deno", "doc", "--lint", "mod.ts"],
  ["deno", "publish", "--dry-run", "--allow-dirty", "--quiet"],
  [PYTHON, "-m", "ruff", "format", "--check", "--quiet", "--config", PYTHON_SETTINGS],
  [PYTHON, "-m", "ruff", "check", "--quiet", "--config", PYTHON_SETTINGS],
  [PYTHON, "-m", "mypy", "--config-file", PYTHON_SETTINGS],
  ["bash", "native/check.sh"],
  ["bash", "c/check.sh"],
];

const failed = await setUpPython() ? [] : ["setting up the Python tools"];
for (const [command, ...args] of CHECKS) {
  if (!await run(command, ...args)) failed.push([command, ...args].join(" "));
}
console.error(failed.length === 0 ? "All checks pass." : `error: these checks fail:\n  ${failed.join("\n  ")}`);
Deno.exitCode = failed.length === 0 ? 0 : 1;
