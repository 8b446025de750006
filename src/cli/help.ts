/** The texts of `--help` and `--version`. */
import manifest from "../../deno.json" with { type: "json" };
import * as tables from "../api/options.ts";
import { flagOf } from "../host/spelling.ts";

const WIDTH = 79, INDENT = 24;

const MOST_NEEDED = "k epsilon objective preset timeLimit threads initial evaluate output table report json";

export const VERSION = `flowpart ${manifest.version}\n`;

/** A paragraph for each of these options that has a flag. */
function listed(names: string[]): string {
  const paragraphs = names.filter((name) => tables.OPTIONS[name].help).map((name) => {
    const { value = "", help } = tables.OPTIONS[name];
    const lines = help!.match(new RegExp(`\\S.{0,${WIDTH - INDENT - 1}}(?= |$)`, "g"))!;
    return `  --${flagOf(name)} ${value}`.trimEnd().padEnd(INDENT - 1) + " " + lines.join("\n".padEnd(INDENT + 1));
  });
  return paragraphs.join("\n");
}

const section = (...parts: object[]) => listed(parts.flatMap(Object.keys));

const TITLE = "flowpart splits a hypergraph into k balanced blocks, cutting few nets.";

/** It fits a screen of 80 columns and 24 lines. */
export const help = (): string =>
  `${TITLE}

Usage: flowpart --k N [flags] FILE
FILE is hMETIS, METIS, Matrix Market, CNF, PaToH, HIF or a table such as CSV.

${listed(MOST_NEEDED.split(" "))}

Examples
  flowpart --k 16 graph.hgr              writes graph.hgr.part.16
  flowpart --k 8 --model incidence --table shards.csv log.csv

--help=all lists every flag: more constraints, formats, outputs and --as.
`;

export const fullHelp = (): string =>
  `${TITLE}

Examples
  flowpart --k 16 graph.hgr               writes graph.hgr.part.16
  flowpart --k 2 --objective cut --ub-factor 2 --time-limit 60 circuit.hgr
  flowpart --k 8 --preset fast --report report.html matrix.mtx.gz
  flowpart --target board.graph --max-weights 4611:1000 design.hgr
  flowpart --k 16 --evaluate other.part graph.hgr

Usage: flowpart --k N [flags] FILE        (or: deno run -A cli.ts ...)
       flowpart --as NAME ARGS...         takes the command line of gpmetis,
                          mpmetis, shmetis, hmetis, khmetis or mtkahypar
The partition file has one 0-based block id per line, in vertex order. In
--initial, -1 marks a new vertex. --initial, --evaluate and --fixed also take
what --table and --id-map write. A FILE of - is standard input or output.
-k is short for --k, and -h for --help.

Constraints
${section(tables.CONSTRAINT_OPTIONS)}

Search
${section(tables.SEARCH_OPTIONS, tables.PARTITIONER_OPTIONS)}

Input (plain or gzipped)
${section(tables.READ_OPTIONS, tables.INPUT_OPTIONS)}

Output, and other modes
${section(tables.COMMAND_OPTIONS)}

Exit codes
  0 balanced   2 bad usage or input   3 constraint broken   130 interrupted
`;
