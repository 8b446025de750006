/**
 * The command line. `deno run -A cli.ts --k 16 graph.hgr` writes `graph.hgr.part.16`; `--help` lists the flags.
 *
 * @module
 */
import { main } from "./src/cli/main.ts";
import { program } from "./src/host/host.ts";
import { process } from "./src/host/system.ts";

if (import.meta.main) program.exit(await main(process.argv.slice(2)));
