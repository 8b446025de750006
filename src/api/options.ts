/**
 * The one table of options. The checks, the flags and `--help` come from it, and a test holds the reference and
 * Python's signature to it. A flag is its option's name with dashes.
 */
import { FORMATS, MODELS } from "../formats/names.ts";
import type { ReadOptions } from "../formats/read.ts";
import { Hypergraph } from "../hypergraph/hypergraph.ts";
import { DEFAULT_PRESET, PRESETS } from "../multilevel/presets.ts";
import type { BlockConstraints, FlowOptions, InputOptions, PartitionerOptions, PartitionOptions } from "./types.ts";
import * as types from "./value_types.ts";

const { expecting, number, oneOf, orById, text, wholeNumber, LIST, SWITCH } = types;

export interface Option extends types.ValueType {
  /** What `--help` says. An option without it has no flag. */
  help?: string;
  /** How `--help` shows the flag's value. FILE means that the flag names a file, whatever the library takes. */
  value?: string;
  /** Options that cannot be given with this one, and why. */
  conflicts?: { with: string[]; since: string };
  /** An option without which this one has no effect. */
  needs?: string;
  /** Whether it is refused where a partition is only scored. */
  steersSearch?: boolean;
  /** Whether its flag may be repeated, to give more files or parameters. */
  repeats?: boolean;
}

export type OptionTable<Options = Record<string, unknown>> = Record<keyof Options, Option>;

function flag(type: types.ValueType, value: string | undefined, help: string, rules: Partial<Option> = {}): Option {
  return { ...type, value, help, ...rules };
}

const toggle = (help: string, rules?: Partial<Option>) => flag(SWITCH, undefined, help, rules);
const file = (help: string, rules?: Partial<Option>) => flag(text("a path"), "FILE", help, rules);
const setsLimits = (...rivals: string[]) => ({ conflicts: { with: rivals, since: "both set the upper limits" } });
const ONE_UPPER_RULE = setsLimits("ubFactor", "maxWeights");
const STEERS = { steersSearch: true };

/** Far above any machine's core count; it stops a slip of the finger from starting a million workers. */
const MAX_THREADS = 1024;

export const CONSTRAINT_OPTIONS: OptionTable<BlockConstraints> = {
  k: flag(wholeNumber(1), "N", "the number of blocks"),
  epsilon: flag(types.PER_WEIGHT, "E", "no block above (1+E) times its share (0.03)", ONE_UPPER_RULE),
  shares: flag(types.AMOUNTS, "a,b,..", "unequal shares, one per block", ONE_UPPER_RULE),
  ubFactor: flag(
    number("a percentage from 0 to 100", (percent) => percent >= 0 && percent <= 100),
    "B",
    "instead: every block within 100/k +- B percent",
    setsLimits("maxWeights"),
  ),
  maxWeights: flag(
    types.BLOCK_LIMITS,
    "a,b,..",
    "instead: an upper limit per block, or one for all. A colon separates several weights, here and in E: 4611:1000",
  ),
  minWeights: flag(types.BLOCK_LIMITS, "a,b,..", "a lower limit per block, or one for all"),
  allowEmpty: toggle("blocks may stay empty: k is the most to use"),
  fixed: flag(orById(LIST), "FILE", "one line per vertex: its block, or -1 if it is free"),
  groups: flag(orById(types.GROUPS), "FILE", "a line per group of vertices kept together, or a table of id,group"),
  connected: toggle("each block is one piece"),
  maxCutNets: flag(types.PER_BLOCK, "a,b,..", "the most weight of cut nets at each block, or one limit for all"),
  maxNeighbours: flag(wholeNumber(0), "N", "no block shares a net with more than N others"),
  target: flag(
    expecting("a Hypergraph, from Hypergraph.from or readHypergraph", (value) => value instanceof Hypergraph),
    "FILE",
    "map onto this METIS graph: its nodes are the blocks, its edge weights distances; minimizes steiner",
  ),
  hierarchy: flag(
    types.perLevel("whole numbers of 1 or more", (arity) => Number.isInteger(arity) && arity >= 1),
    "a:b:..",
    "instead: map onto a tree, from its lowest level up. 4:2:8 is 4 cores a socket, 2 sockets a node, and 8 nodes",
    { conflicts: { with: ["target"], since: "both describe the target" } },
  ),
  distances: flag(
    types.perLevel("numbers of 0 or more", (distance) => distance >= 0),
    "a:b:..",
    "between blocks that first meet on each level (1:10:100:..)",
    { needs: "hierarchy" },
  ),
};

const FLOW_PARAMETERS: Record<keyof FlowOptions, types.ValueType> = {
  alpha: number("a number of 1 or more", (alpha) => alpha >= 1),
  delta: wholeNumber(0),
  beta: number("a number above 0 and below 1", (beta) => beta > 0 && beta < 1),
  tau: number("a number above 0", (tau) => tau > 0),
  bulkPiercing: types.truth("true", "false"),
  budget: types.BUDGET,
  stop: number("a number from 0 to 1", (gain) => gain >= 0 && gain <= 1),
};

const SIGNAL = expecting("an AbortSignal", (value) => value instanceof AbortSignal);

export const SEARCH_OPTIONS: OptionTable<Omit<PartitionOptions, keyof (BlockConstraints & InputOptions)>> = {
  objective: flag(oneOf(["km1", "cut", "soed"]), "NAME", "km1 (connectivity - 1; default), cut or soed", {
    conflicts: { with: ["target", "hierarchy"], since: "a target sets the objective steiner" },
  }),
  preset: flag(oneOf(Object.keys(PRESETS)), "NAME", `${Object.keys(PRESETS).join(", ")} (${DEFAULT_PRESET})`, STEERS),
  noFlows: toggle("the preset without flow-based refinement", STEERS),
  timeLimit: flag(
    number("a number of seconds above 0", (seconds) => seconds > 0),
    "S",
    "use S seconds in all, and return the best found",
    STEERS,
  ),
  runs: flag(wholeNumber(1), "N", "the best of N independent runs (1)", STEERS),
  initial: flag(
    orById(expecting("a partition or a list of partitions", types.isList)),
    "FILE",
    "improve this partition; repeat the flag to combine",
    { repeats: true },
  ),
  moveCost: flag(
    number("a cost of 0 or more", (cost) => cost >= 0),
    "C",
    "with one --initial: what moving a vertex costs, times its weight (0)",
    STEERS,
  ),
  seed: flag(wholeNumber(0, Number.MAX_SAFE_INTEGER), "S", "the seed of all random choices (0)", STEERS),
  deterministic: toggle("the same partition for all --threads and --backend", {
    conflicts: { with: ["timeLimit"], since: "the result would depend on the clock; ask for more runs instead" },
  }),
  flow: flag(types.parameters(FLOW_PARAMETERS), "name=value", `tunes ${Object.keys(FLOW_PARAMETERS).join(", ")}`, {
    ...STEERS,
    repeats: true,
  }),
  dumpNetworks: flag(text("the path of a folder"), "DIR", "also write every flow problem met", STEERS),
  dumpFormat: flag(oneOf(["network", "dimacs"]), "NAME", "as network (default) or dimacs", { needs: "dumpNetworks" }),
  signal: SIGNAL,
  onProgress: types.CALLBACK,
  onNotice: types.CALLBACK,
};

export const PARTITIONER_OPTIONS: OptionTable<PartitionerOptions> = {
  threads: flag(wholeNumber(1, MAX_THREADS), "T", "the most busy threads (all cores)"),
  workers: flag(wholeNumber(1, MAX_THREADS), "N", "start exactly N workers, whatever the input and cores"),
  backend: flag(oneOf(["auto", "native", "ts"]), "NAME", "the flow kernel: auto (default), native or ts"),
  mayBlock: SWITCH,
};

export const READ_OPTIONS: OptionTable<ReadOptions> = {
  format: flag(oneOf(FORMATS), "NAME", `${FORMATS.join(", ")} (by extension, then by content)`),
  model: flag(
    oneOf(MODELS),
    "NAME",
    "for a matrix: row-net, column-net, graph, plain or volume; a graph: graph or volume; a formula: primal, dual or " +
      "literal; HIF: attrs or plain; a mesh: weighted; a table: graph, volume, or incidence if a row is a net and one " +
      "of its vertices",
  ),
  columns: flag(types.COLUMNS, "A,B[,W]", "a table's names and weight, by title or number from 1"),
  header: flag(types.truth("yes", "no"), "yes|no", "whether a table has a header"),
  encoding: flag(text("the name of an encoding"), "NAME", "that of all text files, such as utf-16 or latin2 (utf-8)"),
  name: expecting("a text", (value) => typeof value === "string"),
  signal: SIGNAL,
  onNotice: types.CALLBACK,
};

export const INPUT_OPTIONS: OptionTable<InputOptions> = {
  vertexWeights: flag(orById(LIST), "FILE", "ids with one weight or several, or a line per vertex"),
  commonNodes: flag(wholeNumber(1), "N", "a mesh's dual graph: elements touch if they share N"),
  balanceDegree: toggle("also balance each vertex's number of nets"),
  netBlocks: flag(SWITCH, "FILE", "also write each net's owner and its other blocks"),
};

/** What only the command has. */
export const COMMAND_OPTIONS: OptionTable = {
  evaluate: file("only score this partition", {
    conflicts: { with: ["output", "initial"], since: "a partition is only scored" },
  }),
  byPosition: toggle("files without ids follow the order of the input's vertices, although those have names"),
  output: file("where the partition goes (INPUT.part.K)"),
  table: file("also write each vertex's id with its block, as CSV"),
  idMap: file("also list each vertex's id with its block, as JSON"),
  report: file("also write a page of charts, as HTML"),
  json: toggle("print one JSON object in place of the summary"),
  quiet: toggle("no summary, notices or progress", {
    conflicts: { with: ["verbose"], since: "they contradict each other" },
  }),
  verbose: toggle("add the levels and the time per phase"),
  batch: toggle("answer JSON lines from standard input; takes no FILE"),
  library: toggle("build the C library that stands in for METIS's, and print its path"),
  help: toggle("the flags that most users need; --help=all is this text"),
  version: toggle("print the version"),
};

/** The options of one call of `partition` or `evaluate`. */
export const CALL_OPTIONS: OptionTable = {
  ...CONSTRAINT_OPTIONS,
  ...INPUT_OPTIONS,
  ...SEARCH_OPTIONS,
  ...PARTITIONER_OPTIONS,
};

export const OPTIONS: OptionTable = { ...CALL_OPTIONS, ...READ_OPTIONS, ...COMMAND_OPTIONS };
