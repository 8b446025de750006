/** Turns checked options into a job, in whole units. */
import { OptionError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";
import { fs } from "../host/system.ts";
import { type Hypergraph, sharedBytes } from "../hypergraph/hypergraph.ts";
import { DEFAULT_PRESET, type Preset, presetFor } from "../multilevel/presets.ts";
import { NONE } from "../parallel/arrays.ts";
import { blockCount, cutNetLimitsOf } from "./balance_rules.ts";
import { countComponents, mergeGroups } from "./components.ts";
import type { Instance, Job } from "./job.ts";
import type { PartitionOptions } from "./options.ts";
import { describeTarget, hasTarget } from "./target.ts";
import { balancesOf, chargedWeights, distanceScale, netScale, vertexScales } from "./weights.ts";
import { searchObjective } from "./whole_weights.ts";

let checksCosts = false;

/** For tests: from now on, a call fails if the search and the scorer disagree on the cost of a partition. */
export function checkAllCosts(): void {
  checksCosts = true;
}

/** It copies what the caller could change later. */
export function planJob(hypergraph: Hypergraph, options: PartitionOptions, threads = 1): Omit<Job, "kernel"> {
  const instance = instanceOf(hypergraph, options);
  if (options.connected && options.onNotice) noticeComponents(instance, options.onNotice);
  const distances = distanceScale(instance.distances, hypergraph.netCount);
  const { moveCost = 0 } = options;
  const previous = instance.initial[0] ?? NONE;
  const moveWeights = new Float64Array(sharedBytes(moveCost > 0 ? 8 * previous.length : 0));
  const objective = objectiveOf(options);
  if (moveCost > 0) {
    const { edgeCost, unit } = searchObjective({ ...instance, objective, distanceScale: distances });
    const weights = instance.chargedWeights, costOfCutEdge = edgeCost * unit / distances.factor;
    for (let vertex = 0; vertex < moveWeights.length; vertex++) {
      moveWeights[vertex] = previous[vertex] < 0 ? 0 : moveCost * (weights?.[vertex] ?? 1) / costOfCutEdge;
    }
  }
  return {
    ...instance,
    moveCost,
    previous,
    moveWeights,
    checksCosts,
    threads,
    vertexScales: vertexScales(hypergraph),
    netScale: netScale({ ...instance, moveWeights }, distances.diameter),
    distanceScale: distances,
    objective,
    preset: presetOf(options, hypergraph.pinCount, instance.k),
    seed: options.seed ?? 0,
    runs: options.runs,
    deadline: Date.now() + 1000 * (options.timeLimit ?? Infinity),
    dump: dumpOf(options),
    wantsProgress: options.onProgress !== undefined,
  };
}

export function instanceOf(hypergraph: Hypergraph, options: PartitionOptions): Instance {
  const { vertexCount, netCount, netStart, pins, weightCount, vertexWeights, netWeights } = hypergraph;
  const fixed = sharedCopy(options.fixed ?? []), initial = initialPartitions(options.initial).map(sharedCopy);
  return {
    hypergraph: { vertexCount, netCount, netStart, pins, weightCount, vertexWeights, netWeights },
    k: blockCount(options),
    balances: balancesOf(hypergraph, options),
    allowEmpty: options.allowEmpty ?? false,
    connected: options.connected ?? false,
    maxCutNets: cutNetLimitsOf(options),
    maxNeighbours: options.maxNeighbours ?? Infinity,
    fixed: fixed.some((block) => block >= 0) ? fixed : sharedCopy([]),
    groupOf: mergeGroups(options.groups ?? [], vertexCount),
    ...describeTarget(options),
    initial,
    chargedWeights: initial.length === 1 ? chargedWeights(hypergraph) : undefined,
  };
}

/** The figure that a call minimizes. */
export function objectiveOf(options: Pick<PartitionOptions, "objective" | "target" | "hierarchy">): Job["objective"] {
  return hasTarget(options) ? "steiner" : options.objective ?? "km1";
}

/** The `initial` option as a list of none, one or several partitions. */
export function initialPartitions(initial: PartitionOptions["initial"]): ArrayLike<number>[] {
  if (initial === undefined || initial.length === 0) return [];
  const isSeveral = typeof initial[0] === "object" && initial[0] !== null;
  return isSeveral ? Array.from(initial as ArrayLike<number>[]) : [initial as ArrayLike<number>];
}

/** The entries of the option `flow` that have a value. */
export function givenParameters(flow: object): [string, unknown][] {
  return Object.entries(flow).filter(([, value]) => value !== undefined);
}

function sharedCopy(values: ArrayLike<number>): Int32Array {
  const copy = new Int32Array(new SharedArrayBuffer(4 * values.length));
  copy.set(values);
  return copy;
}

function noticeComponents({ hypergraph, k }: Instance, onNotice: (notice: string) => void): void {
  const [pieces] = countComponents(hypergraph);
  if (pieces === 1) return;
  const outlook = pieces > k
    ? `with ${option("k")} ${k} some block must stay in pieces`
    : "no connected block can span two";
  onNotice(`the input is not connected: it has ${pieces} pieces, and ${outlook}`);
}

function presetOf(
  { preset = DEFAULT_PRESET, noFlows, flow = {}, deterministic = false }: PartitionOptions,
  pinCount: number,
  k: number,
): Preset {
  const { flows, ...rest } = presetFor(preset, pinCount, k);
  if (!flows || noFlows) return rest;
  const given = Object.fromEntries(givenParameters(flow));
  return { ...rest, flows: { ...flows, ...given, deterministic } };
}

function dumpOf({ dumpNetworks: folder, dumpFormat: format = "network" }: PartitionOptions): Job["dump"] {
  if (folder === undefined) return;
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.rmdirSync(fs.mkdtempSync(`${folder}/.flowpart-`));
  } catch (error) {
    throw new OptionError(`cannot write flow networks to ${folder}: ${(error as Error).message}`, "dumpNetworks");
  }
  return { folder, format };
}
