/** `--as`: runs the command line of another partitioner. */
import { didYouMean } from "../../api/suggest.ts";
import { OptionError } from "../../host/errors.ts";
import { writeStandardOutput } from "../outputs.ts";
import type { Terminal } from "../terminal.ts";
import { gpmetis } from "./gpmetis.ts";
import { hmetis, khmetis, shmetis } from "./hmetis.ts";
import { mpmetis } from "./mpmetis.ts";
import { mtkahypar } from "./mtkahypar.ts";
import { StandIn, type Tool } from "./stand_in.ts";

const TOOLS: Record<string, Tool> = { gpmetis, mpmetis, shmetis, hmetis, khmetis, mtkahypar };

/** Takes the arguments from `--as` on, and returns the exit code. */
export async function runAs([flag, ...rest]: string[], terminal: Terminal): Promise<number> {
  const [given = "", ...args] = flag === "--as" ? rest : [flag.slice("--as=".length), ...rest];
  const name = given.toLowerCase(), names = Object.keys(TOOLS);
  if (!names.includes(name)) {
    const found = given ? `, but got ${JSON.stringify(given)}${didYouMean(given, names)}` : "";
    throw new OptionError(`--as takes one of ${names.join(", ")}${found}`);
  }
  const usage = `Usage: flowpart --as ${name} ${TOOLS[name].usage}`;
  if (args.length === 0) throw new OptionError(`${name} needs arguments. ${usage}`);
  // METIS lets every flag be cut short. For Mt-KaHyPar, -h names the input unless it comes last.
  const asksForHelp = name.endsWith("pmetis") ? /^--?h(e(lp?)?)?$/ : /^--?help$/;
  if (args.some((arg) => asksForHelp.test(arg)) || args.at(-1) === "-h") {
    await writeStandardOutput(`${usage}\nThe arguments are those of ${name}; docs/other-tools.md has the details.\n`);
    return 0;
  }
  return await TOOLS[name].run(args, new StandIn(name, terminal));
}
