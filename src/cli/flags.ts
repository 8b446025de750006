/** Turns the arguments into a checked command. */
import {
  checkCombination,
  checkMoveCost,
  checkOptions,
  checkReadOptions,
  checkValues,
  refuseSearchOptions,
} from "../api/check_options.ts";
import { COMMAND_OPTIONS, OPTIONS, PARTITIONER_OPTIONS, READ_OPTIONS } from "../api/options.ts";
import { nearest } from "../api/suggest.ts";
import type { PartitionerOptions, PartitionOptions } from "../api/types.ts";
import { optionError } from "../api/value_types.ts";
import type { ReadOptions } from "../formats/read.ts";
import { OptionError } from "../host/errors.ts";
import { builtin } from "../host/host.ts";
import { flagOf, option } from "../host/spelling.ts";

/** What the user asked for. Files are paths, or `-` for standard input or output. */
export interface Command {
  input: string;
  vertexWeights?: string;
  fixed?: string;
  groups?: string;
  target?: string;
  initial?: string[];
  evaluate?: string;
  byPosition?: boolean;
  output?: string;
  report?: string;
  idMap?: string;
  table?: string;
  netBlocks?: string;
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  /** The flags that go to the reader of the input. */
  reading?: ReadOptions;
  /** The flags that go to the library as they are. */
  options: PartitionOptions & PartitionerOptions;
}

/** A command without an input. `--batch` has the options that hold where a request has none of its own. */
export interface Mode {
  mode: "help" | "fullHelp" | "version" | "library" | "batch";
  options?: PartitionerOptions;
  quiet?: boolean;
}

type Given = Record<string, unknown>;

/** Each flag, without its dashes, and the name of its option. */
export const FLAGS = new Map(
  Object.keys(OPTIONS).filter((name) => OPTIONS[name].help).map((name) => [flagOf(name), name]),
);

/** Names that people try from habit, and which no likeness of spelling leads to. */
const HABITS: Record<string, string[]> = {
  "k": ["blocks", "parts", "nparts"],
  "epsilon": ["e", "imbalance", "ufactor"],
  "shares": ["tpwgts"],
  "common-nodes": ["ncommon"],
  "connected": ["contig", "contiguous"],
  "threads": ["j", "t"],
  "output": ["o"],
  "quiet": ["q"],
  "verbose": ["v"],
  "time-limit": ["timeout"],
};

/** Mt-KaHyPar names its input with -h, and its objective with -o. */
const AS_HINT = "for a command line of Mt-KaHyPar, start with --as mtkahypar";

/** Reads the arguments. Throws an `OptionError` for all that is wrong without a look at any file. */
export function parseCommand(args: string[]): Command | Mode {
  const types = [...FLAGS].map(([flag, name]) => [flag, { type: OPTIONS[name].value ? "string" : "boolean" }] as const);
  const options = { ...Object.fromEntries(types), help: { type: "boolean", short: "h" } } as const;
  const { parseArgs } = builtin("node:util");
  // Strict parsing refuses a value such as -1, and its errors suggest nothing.
  const { tokens, positionals, values } = parseArgs({ args, options, strict: false, tokens: true });
  const file = tokens.map(({ index }) => args[index] === "-h" && args[index + 1]).find((next) =>
    next && next[0] !== "-"
  );
  if (file) throw new OptionError(`-h asks for help, and takes no file such as ${file}; ${AS_HINT}`);
  if (values.help) {
    return { mode: values.help === "all" || args[args.indexOf("--help") + 1] === "all" ? "fullHelp" : "help" };
  }
  if (values.version) return { mode: "version" };
  const given: Given = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const name = FLAGS.get(token.name);
    if (!name) throw unknownFlag(args[token.index], args[token.index + 1]);
    given[name] = readValue(name, token.value, given[name]);
  }
  if (given.batch) return toMode("batch", given, positionals, [...Object.keys(PARTITIONER_OPTIONS), "json"]);
  return "library" in given ? toMode("library", given, positionals, []) : toCommand(given, positionals);
}

function unknownFlag(argument: string, next: string | undefined): OptionError {
  const [typed, value = next] = argument.split("=");
  if (typed === "-o" && /^(km1|cut|soed|steiner_tree)$/.test(value ?? "")) {
    return new OptionError(`unknown flag -o; did you mean --objective? Or, ${AS_HINT}`);
  }
  if (typed === "--as") return new OptionError("--as must be the first argument");
  const name = typed.replace(/^-+/, "");
  const meant = Object.keys(HABITS).find((flag) => HABITS[flag].includes(name)) ?? nearest(name, [...FLAGS.keys()]);
  return new OptionError(
    `unknown flag ${typed}; ${meant ? `did you mean --${meant}?` : "--help lists the flags, and --help=all the rest"}`,
  );
}

/** The value of a flag, from its text and the value that it had so far. */
function readValue(name: string, text: string | undefined, earlier: unknown): unknown {
  const { value, repeats, parse } = OPTIONS[name];
  if (!value) {
    if (text !== undefined) throw optionError(name, `takes no value, but got ${JSON.stringify(text)}`);
    return true;
  }
  if (!text || text.startsWith("--")) throw optionError(name, "needs a value");
  if (value === "FILE") {
    if (repeats) return [...earlier as string[] ?? [], text];
    if (earlier !== undefined) throw optionError(name, "takes one file, but was given twice");
    return text;
  }
  // The parser leaves the sign of -k=4 in the value.
  const parsed = parse!(name === "k" ? text.replace(/^=/, "") : text, name);
  return repeats ? { ...earlier as Given, ...parsed as Given } : parsed;
}

function toMode(mode: Mode["mode"], given: Given, positionals: string[], accepted: string[]): Mode {
  const other = Object.keys(given).find((name) => ![mode, "quiet", ...accepted].includes(name));
  const isBatch = mode === "batch", { threads, workers, backend, quiet } = given;
  if (other) {
    throw optionError(mode, `cannot go with ${option(other)}${isBatch ? ": each request has its own options" : ""}`);
  }
  if (positionals.some((name) => name !== "-")) {
    throw optionError(mode, `takes no file${isBatch ? ". Try: flowpart --batch < requests.jsonl" : ""}`);
  }
  return { mode, options: { threads, workers, backend }, quiet } as Mode;
}

function toCommand(given: Given, positionals: string[]): Command {
  const parts = { own: {} as Given, reading: {} as Given, options: {} as Given };
  for (const [name, value] of Object.entries(given)) {
    const isOwn = name in COMMAND_OPTIONS || OPTIONS[name].value === "FILE";
    parts[isOwn ? "own" : name in READ_OPTIONS ? "reading" : "options"][name] = value;
  }
  const { own, reading, options } = parts;
  const command: Command = { ...own, input: onlyInput(positionals, given), reading, options };
  const { target, initial, evaluate, fixed, groups, vertexWeights } = command;
  // The target's file has a say in k, so the other checks wait for it.
  (target ? checkValues : checkOptions)(options);
  checkReadOptions(reading);
  checkCombination(given);
  if (evaluate) refuseSearchOptions(options);
  checkMoveCost(command.options.moveCost, initial?.length ?? 0);
  if (command.byPosition && !(initial || evaluate || fixed || groups || vertexWeights)) {
    throw optionError("byPosition", "has no effect without a file that gives values to vertices, such as --fixed");
  }
  return command;
}

function onlyInput(positionals: string[], given: Given): string {
  if (positionals.length === 1 && positionals[0] !== "") return positionals[0];
  if (positionals.length <= 1) {
    throw new OptionError("no input file was given. Try: flowpart --k 16 graph.hgr (--help shows more)");
  }
  const hint = given.k === undefined && !given.target && !given.hierarchy
    ? "; give the number of blocks as --k N"
    : given.initial
    ? "; each partition needs its own --initial"
    : "";
  throw new OptionError(`expected one input file, but found ${positionals.length}: ${positionals.join(", ")}${hint}`);
}
