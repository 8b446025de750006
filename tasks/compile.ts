/** Makes one executable. Arguments go to `deno compile`: `--output FILE`, `--target TRIPLE`. */
import { join } from "node:path";
import { ROOT } from "./run.ts";

// Deno follows imports by itself, also those of text and dynamic ones of a literal name, but not a worker's URL.
const WORKERS = ["src/api/worker.ts", "src/host/deno_helper.ts"];

const isNamed = Deno.args.some((argument) => /^(-o|--output)/.test(argument));
const output = isNamed ? [] : ["--output", "flowpart"];
const args = [
  "compile",
  "--allow-all",
  "--no-check",
  ...WORKERS.flatMap((path) => ["--include", join(ROOT, path)]),
  ...output,
  ...Deno.args,
  join(ROOT, "cli.ts"),
];
// A task starts in the checkout, but a relative FILE means the folder that the user was in.
const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: Deno.env.get("INIT_CWD") }).spawn().status;
Deno.exitCode = code;
