/**
 * Refuses bad options with an `OptionError`. Messages put option names, and nothing else, in backticks: that is how
 * the command line finds them, to show its flags in their place.
 */
import { InputError, OptionError } from "../host/errors.ts";
import { Hypergraph } from "../hypergraph/hypergraph.ts";
import { PRESETS } from "../multilevel/presets.ts";
import { isById } from "./by_id.ts";
import { checkBlockCount, checkFixedGroups, checkLimits, contradiction } from "../problem/check_constraints.ts";
import { blockCount, entriesOf, valueFor } from "../problem/balance_rules.ts";
import { didYouMean } from "./suggest.ts";
import { targetFault } from "../problem/target.ts";
import type { FlowOptions, PartitionerOptions, PartitionOptions, WithIds } from "./types.ts";

/** Throws if the value of the named option is bad. */
type Rule = (value: unknown, name: string) => void;

/** Far above any machine's core count; it stops a slip of the finger from starting a million workers. */
const MAX_THREADS = 1024;

/** A value as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return isList(value) ? "a list" : "an object";
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && Number.isInteger((value as ArrayLike<unknown>).length);
}

function expect(expected: string, holds: (value: unknown) => boolean, choices: readonly string[] = []): Rule {
  return (value, name) => {
    if (holds(value)) return;
    throw new OptionError(`\`${name}\` must be ${expected}, but is ${describe(value)}${didYouMean(value, choices)}`);
  };
}

/** The rule for an option that has a fixed set of values. */
export function oneOf(...choices: string[]): Rule {
  const expected = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
  return expect(expected, (value) => choices.includes(value as string), choices);
}

function number(expected: string, holds: (value: number) => boolean): Rule {
  return expect(expected, (value) => Number.isFinite(value) && holds(value as number));
}

function wholeNumber(least: number, most = 2 ** 31 - 1): Rule {
  return number(`a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

const boolean = expect("true or false", (value) => typeof value === "boolean");
const callback = expect("a function", (value) => typeof value === "function");
const list = expect("a list of numbers", isList);

/** The values of an option that goes by id are checked once they are in vertex order. */
function orById(rule: Rule): Rule {
  return (value, name) => isById(value) ? undefined : rule(value, name);
}

const isAmount = (value: unknown) => Number.isFinite(value) && (value as number) >= 0;

function amounts(value: unknown, name: string): void {
  list(value, name);
  for (const entry of Array.from(value as ArrayLike<unknown>)) {
    if (!isAmount(entry)) {
      throw new OptionError(`\`${name}\` must hold numbers of 0 or more, but has ${describe(entry)}`);
    }
  }
}

function perWeight(value: unknown, name: string): void {
  (isList(value) ? amounts : expect("a number of 0 or more", isAmount))(value, name);
}

function blockLimits(value: unknown, name: string): void {
  if (!isList(value)) return perWeight(value, name);
  for (const entry of Array.from(value)) amounts(isList(entry) ? entry : [entry], name);
}

function groupList(value: unknown, name: string): void {
  expect("a list of groups", isList)(value, name);
  const groups = Array.from(value as ArrayLike<unknown>), index = groups.findIndex((group) => !isList(group));
  if (index < 0) return;
  throw new OptionError(`\`${name}\` has ${describe(groups[index])} at index ${index}: expected a list of vertices`);
}

const FLOW_RULES: Record<keyof FlowOptions, Rule> = {
  alpha: number("a number of 1 or more", (alpha) => alpha >= 1),
  delta: wholeNumber(0),
  beta: number("a number above 0 and below 1", (beta) => beta > 0 && beta < 1),
  tau: number("a number above 0", (tau) => tau > 0),
  bulkPiercing: boolean,
  budget: expect("a number of 0 or more, or Infinity", (budget) => isAmount(budget) || budget === Infinity),
  stop: number("a number from 0 to 1", (gain) => gain >= 0 && gain <= 1),
};

const PARTITIONER_RULES: Record<keyof PartitionerOptions, Rule> = {
  threads: wholeNumber(1, MAX_THREADS),
  workers: wholeNumber(1, MAX_THREADS),
  backend: oneOf("auto", "native", "ts"),
};

const RULES: Record<keyof (PartitionOptions & PartitionerOptions), Rule> = {
  ...PARTITIONER_RULES,
  k: wholeNumber(1),
  epsilon: perWeight,
  shares: amounts,
  ubFactor: number("a percentage from 0 to 100", (percent) => percent >= 0 && percent <= 100),
  maxWeights: blockLimits,
  minWeights: blockLimits,
  allowEmpty: boolean,
  fixed: orById(list),
  groups: orById(groupList),
  vertexWeights: orById(list),
  commonNodes: wholeNumber(1),
  balanceDegree: boolean,
  netBlocks: boolean,
  connected: boolean,
  target: expect("a Hypergraph, from Hypergraph.from or readHypergraph", (value) => value instanceof Hypergraph),
  objective: oneOf("km1", "cut", "soed"),
  preset: oneOf(...Object.keys(PRESETS)),
  noFlows: boolean,
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  deterministic: boolean,
  moveCost: number("a cost of 0 or more", (cost) => cost >= 0),
  timeLimit: number("a number of seconds above 0", (seconds) => seconds > 0),
  runs: wholeNumber(1),
  initial: orById(expect("a partition or a list of partitions", isList)),
  flow: (value, name) => checkEach(value, FLOW_RULES, name),
  dumpNetworks: expect("the path of a folder", (value) => typeof value === "string" && value !== ""),
  dumpFormat: oneOf("network", "dimacs"),
  signal: expect("an AbortSignal", (value) => value instanceof AbortSignal),
  onProgress: callback,
  onNotice: callback,
};

/** Applies `rules` to every key of `options`, which are the top-level ones or those of the option `parent`. */
function checkEach(options: unknown, rules: Record<string, Rule>, parent?: string): void {
  if (typeof options !== "object" || options === null || isList(options)) {
    throw new OptionError(`${parent ? `\`${parent}\`` : "the options"} must be an object, not ${describe(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key)) {
      const known = Object.keys(rules);
      const hint = didYouMean(key, known) || `; expected one of ${known.join(", ")}`;
      throw new OptionError(`unknown ${parent ? `\`${parent}\` parameter` : "option"} ${describe(key)}${hint}`);
    }
    if (value !== undefined) rules[key](value, parent ? `${parent}.${key}` : key);
  }
}

/** Checks the options of a `Partitioner`. */
export function checkPartitionerOptions(options: PartitionerOptions): void {
  checkEach(options, PARTITIONER_RULES);
  checkWorkers(options);
}

function checkWorkers({ workers = 1, threads = workers }: PartitionerOptions): void {
  if (workers > threads) throw new OptionError(`\`workers\` is ${workers}, but may not exceed \`threads\`, ${threads}`);
}

/** Checks each option by itself. The options of a `Partitioner` may be among them. */
export function checkValues(options: WithIds<PartitionOptions> & PartitionerOptions): void {
  checkEach(options, RULES);
  checkWorkers(options);
}

/** Checks all that can be checked without the hypergraph. */
export function checkOptions(given: WithIds<PartitionOptions> & PartitionerOptions): void {
  checkValues(given);
  const { fixed: _fixed, groups: _groups, initial: _initial, ...options } = given;
  const { k, target, shares } = options;
  if (k === undefined && !target) throw new OptionError("`k`, the number of blocks, is required");
  const fault = target && targetFault(target, k);
  if (fault) throw new OptionError(`\`target\` ${fault}`);
  if (target && options.objective) {
    throw new OptionError("`objective` cannot go with `target`, which sets the objective steiner");
  }
  for (const rivals of [["epsilon", "ubFactor", "maxWeights"], ["shares", "ubFactor", "maxWeights"]] as const) {
    const [first, second] = rivals.filter((key) => options[key] !== undefined);
    if (second) {
      throw new OptionError(`\`${first}\` and \`${second}\` both set the upper limits: give only one of them`);
    }
  }
  if (options.dumpFormat && !options.dumpNetworks) throw new OptionError("`dumpFormat` needs `dumpNetworks`");
  checkLists(options, blockCount(options));
  if (shares && !Array.from(shares).some((share) => share > 0)) throw new OptionError("`shares` must not all be 0");
}

function checkLists({ shares, minWeights, maxWeights }: PartitionOptions, k: number): void {
  if (shares && shares.length !== k) {
    throw new OptionError(`\`shares\` must have one share per block: \`k\` is ${k}, but it has ${shares.length}`);
  }
  for (const [name, limits] of Object.entries({ minWeights, maxWeights })) {
    if (typeof limits !== "object" || limits.length === 1 || limits.length === k) continue;
    throw new OptionError(
      `\`${name}\` must have one limit per block, or one for all: \`k\` is ${k}, but it has ${limits.length}`,
    );
  }
  const [min, max] = [entriesOf(minWeights), entriesOf(maxWeights)];
  if (min.length === 0 || max.length === 0 || ![...min, ...max].every((entry) => typeof entry === "number")) return;
  for (let block = 0; block < Math.max(min.length, max.length); block++) {
    const [least, most] = [min, max].map((limits) => valueFor(limits as number[], block));
    if (least > most) throw contradiction(block, least, most, "maxWeights");
  }
}

/** Only a `Hypergraph` is known to be valid and to lie in shared memory. */
export function checkHypergraph(value: unknown): void {
  if (value instanceof Hypergraph) return;
  const type = value === null ? "null" : typeof value;
  const found = value instanceof Promise ? "a promise, which lacks an await" : `of type ${type}`;
  throw new InputError(`expected a Hypergraph, from Hypergraph.from or readHypergraph: the first argument is ${found}`);
}

/** Checks options that have passed `checkOptions` against the hypergraph. */
export function checkAgainstHypergraph(hypergraph: Hypergraph, options: PartitionOptions): void {
  const { vertexCount } = hypergraph, k = blockCount(options);
  checkBlockCount(hypergraph, options);
  checkLimits(hypergraph, options);
  if (options.fixed) checkBlocks("fixed", options.fixed, hypergraph, k, "a free vertex");
  if (options.moveCost !== undefined && initialPartitions(options.initial).length !== 1) {
    throw new OptionError("`moveCost` needs exactly one `initial` partition, from which moves are counted");
  }
  for (const blocks of initialPartitions(options.initial)) {
    checkBlocks("initial", blocks, hypergraph, k, "a new vertex");
  }
  Array.from(options.groups ?? []).forEach((group, index) => checkGroup(group, index, vertexCount));
  checkFixedGroups(hypergraph, options);
}

function checkGroup(group: ArrayLike<number>, index: number, vertexCount: number): void {
  for (let i = 0; i < group.length; i++) {
    if (Number.isInteger(group[i]) && group[i] >= 0 && group[i] < vertexCount) continue;
    const found = `${describe(group[i])} in the group at index ${index}`;
    throw new OptionError(`\`groups\` has ${found}: expected a vertex from 0 to ${vertexCount - 1}`);
  }
}

/** Checks that the list called `name` has a block id for every vertex, or -1 if that has a meaning. */
export function checkBlocks(
  name: string,
  blocks: ArrayLike<number>,
  { vertexCount, vertexIds }: Hypergraph,
  k: number,
  freeMeans?: string,
): void {
  list(blocks, name);
  if (blocks.length !== vertexCount) {
    throw new OptionError(`\`${name}\` has ${blocks.length} entries, but the hypergraph has ${vertexCount} vertices`);
  }
  const least = freeMeans ? -1 : 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const block = blocks[vertex];
    if (Number.isInteger(block) && block >= least && block < k) continue;
    const expected = `a block from 0 to ${k - 1}${freeMeans ? `, or -1 for ${freeMeans}` : ""}`;
    const id = vertexIds ? `, the vertex ${describe(vertexIds[vertex])}` : "";
    throw new OptionError(`\`${name}\` has ${describe(block)} at index ${vertex}${id}: expected ${expected}`);
  }
}

/** The `initial` option as a list of none, one or several partitions. */
export function initialPartitions(initial: PartitionOptions["initial"]): ArrayLike<number>[] {
  if (initial === undefined || initial.length === 0) return [];
  return isList(initial[0]) ? Array.from(initial as ArrayLike<number>[]) : [initial as ArrayLike<number>];
}
