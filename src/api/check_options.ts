/** Refuses bad options with an `OptionError`: by the table, and where only several together show the fault. */
import type { ReadOptions } from "../formats/read.ts";
import { InputError, OptionError } from "../host/errors.ts";
import { counted, option } from "../host/spelling.ts";
import { Hypergraph } from "../hypergraph/hypergraph.ts";
import { DEFAULT_PRESET, PRESETS } from "../multilevel/presets.ts";
import { blockCount, entriesOf, valueFor } from "../problem/balance_rules.ts";
import { checkBlockCount, checkFixedGroups, checkLimits, contradiction } from "../problem/check_constraints.ts";
import { givenParameters, initialPartitions } from "../problem/plan.ts";
import { hasTarget, targetFault } from "../problem/target.ts";
import { CALL_OPTIONS, OPTIONS, PARTITIONER_OPTIONS, READ_OPTIONS } from "./options.ts";
import type { PartitionerOptions, PartitionOptions, WithIds } from "./types.ts";
import { checkEach, describe, LIST, optionError } from "./value_types.ts";

/** A switch that is off asks for nothing. */
function givenNames(options: object): string[] {
  return Object.entries(options).filter(([, value]) => value !== undefined && value !== false).map(([name]) => name);
}

/** Checks which options go together. Their names must be in the table. */
export function checkCombination(options: object): void {
  const names = givenNames(options);
  for (const name of names) {
    const { conflicts, needs } = OPTIONS[name], rival = conflicts?.with.find((other) => names.includes(other));
    if (rival) throw optionError(name, `cannot go with ${option(rival)}, since ${conflicts!.since}`);
    if (needs && !names.includes(needs)) throw optionError(name, `needs ${option(needs)}`);
  }
}

export function refuseSearchOptions(options: object): void {
  const idle = givenNames(options).find((name) => OPTIONS[name]?.steersSearch);
  if (idle) throw optionError(idle, "steers a search, so it has no effect where a partition is only scored");
}

export function refusePartitionerOptions(options: object): void {
  const idle = givenNames(options).find((name) => Object.hasOwn(PARTITIONER_OPTIONS, name));
  if (idle) throw optionError(idle, "holds for all calls of a Partitioner: give it to the constructor");
}

export function checkPartitionerOptions(options: PartitionerOptions): void {
  checkEach(options, PARTITIONER_OPTIONS);
  checkWorkers(options);
}

function checkWorkers({ workers = 1, threads = workers }: PartitionerOptions): void {
  if (workers > threads) {
    throw optionError("workers", `is ${workers}, but may not exceed ${option("threads")}, ${threads}`);
  }
}

export function checkReadOptions(options: ReadOptions): void {
  checkEach(options, READ_OPTIONS);
  if (options.header === false && options.columns?.some((column) => typeof column === "string")) {
    throw optionError("columns", `goes by title, but ${option("header")} says that the table has no titles`);
  }
}

/** Checks all that needs neither k nor the hypergraph. The options of a `Partitioner` may be among them. */
export function checkValues(options: WithIds<PartitionOptions> & PartitionerOptions): void {
  checkEach(options, CALL_OPTIONS);
  checkCombination(options);
  checkWorkers(options);
  const { preset = DEFAULT_PRESET, noFlows, flow, dumpNetworks } = options;
  const idle = flow && givenParameters(flow).length > 0 ? "flow" : dumpNetworks && "dumpNetworks";
  if (idle && (noFlows || !PRESETS[preset].flows)) {
    throw optionError(
      idle,
      `has no effect, since ${noFlows ? option("noFlows") : option("preset", preset)} runs no flows`,
    );
  }
}

/** Checks all that can be checked without the hypergraph. */
export function checkOptions(given: WithIds<PartitionOptions> & PartitionerOptions): void {
  checkValues(given);
  const { k, target, shares, minWeights, maxWeights, maxCutNets } = given;
  if (k === undefined && !hasTarget(given)) {
    throw new OptionError(`${option("k")}, the number of blocks, is required`, "k");
  }
  const fault = target && targetFault(target, k);
  if (fault) throw optionError("target", fault);
  checkHierarchy(given);
  checkLists({ shares, minWeights, maxWeights, maxCutNets }, blockCount(given));
  if (shares && !Array.from(shares).some((share) => share > 0)) throw optionError("shares", "must not all be 0");
}

function checkHierarchy({ k, hierarchy, distances }: Pick<PartitionOptions, "k" | "hierarchy" | "distances">): void {
  if (!hierarchy) return;
  const count = blockCount({ hierarchy }),
    blocks = counted(count, "block"),
    levels = counted(hierarchy.length, "level");
  if (count >= 2 ** 31) throw optionError("hierarchy", `has ${blocks}: the limit is ${2 ** 31 - 1}`);
  if (k !== undefined && k !== count) throw optionError("hierarchy", `has ${blocks}, but ${option("k")} is ${k}`);
  if (!distances) return;
  if (distances.length !== hierarchy.length) {
    const clash = `${option("hierarchy")} has ${levels}, but it has ${distances.length}`;
    throw optionError("distances", `must have one distance per level: ${clash}`);
  }
  const level = Array.from(distances).findIndex((distance, level) => distance < distances[level - 1]);
  if (level < 0) return;
  const fall = `${distances[level]} follows ${distances[level - 1]}`;
  throw optionError("distances", `go from the lowest level up, and must not fall, but ${fall}`);
}

function checkLists({ shares, minWeights, maxWeights, maxCutNets }: PartitionOptions, k: number): void {
  const miscounted = (name: string, expected: string, { length }: ArrayLike<unknown>) =>
    optionError(name, `must have ${expected}: ${option("k")} is ${k}, but it has ${length}`);
  if (shares && shares.length !== k) throw miscounted("shares", "one share per block", shares);
  for (const [name, limits] of Object.entries({ minWeights, maxWeights, maxCutNets })) {
    if (typeof limits !== "object" || limits.length === 1 || limits.length === k) continue;
    throw miscounted(name, "one limit per block, or one for all", limits);
  }
  const [min, max] = [entriesOf(minWeights), entriesOf(maxWeights)];
  if (min.length === 0 || max.length === 0 || ![...min, ...max].every((entry) => typeof entry === "number")) return;
  for (let block = 0; block < Math.max(min.length, max.length); block++) {
    const [least, most] = [min, max].map((limits) => valueFor(limits as number[], block));
    if (least > most) throw contradiction(block, least, most, "maxWeights");
  }
}

export function checkMoveCost(moveCost: number | undefined, initialCount: number): void {
  if (moveCost === undefined || initialCount === 1) return;
  throw optionError("moveCost", `needs exactly one ${option("initial")} partition, from which moves are counted`);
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
  checkMoveCost(options.moveCost, initialPartitions(options.initial).length);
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
    throw optionError("groups", `has ${found}: expected a vertex from 0 to ${vertexCount - 1}`);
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
  LIST.check(blocks, name);
  if (blocks.length !== vertexCount) {
    throw optionError(name, `has ${blocks.length} entries, but the hypergraph has ${vertexCount} vertices`);
  }
  const least = freeMeans ? -1 : 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const block = blocks[vertex];
    if (Number.isInteger(block) && block >= least && block < k) continue;
    const expected = `a block from 0 to ${k - 1}${freeMeans ? `, or -1 for ${freeMeans}` : ""}`;
    const id = vertexIds ? `, the vertex ${describe(vertexIds[vertex])}` : "";
    throw optionError(name, `has ${describe(block)} at index ${vertex}${id}: expected ${expected}`);
  }
}
