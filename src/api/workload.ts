/** What a call needs: its time, the workers that it is worth, and its memory. */
import { ResourceError } from "../host/errors.ts";
import { machine } from "../host/host.ts";
import { memoryLimits } from "../host/limits.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { DEFAULT_PRESET } from "../multilevel/presets.ts";
import { blockCount } from "../problem/balance_rules.ts";
import { hasTarget } from "../problem/target.ts";
import type { PartitionOptions, PresetName } from "./types.ts";

/** A worker that takes a core from the compilers slows every worker's start. It pays only with this much work each. */
const SECONDS_PER_WORKER = 1.1;
/** While each worker has a second core to compile on, it need only be worth its start and its memory. */
const SECONDS_PER_SPARE_WORKER = 0.1;
/** Rough one-thread seconds per million pins: for any k, and for each doubling of it. */
const SECONDS_PER_MILLION_PINS: Record<PresetName, { base: number; perDoubling: number }> = {
  instant: { base: 0.15, perDoubling: 0.05 },
  fast: { base: 0.4, perDoubling: 0.35 },
  quality: { base: 0.8, perDoubling: 0.45 },
  highest: { base: 3, perDoubling: 3 },
};

/** The expected seconds up to which a call runs on the caller's thread: always, and under `mayBlock`. */
const INLINE_SECONDS = { unnoticed: 0.003, blocking: 1 };
/** With more blocks, the size of the input says little about the time. */
const MOST_PREDICTABLE_BLOCKS = 64;
/** On the high side: if more workers are needed, they start after reading. */
export const BYTES_PER_PIN = 6.5;

/** The least memory that a run needs besides its input: the finest level, its pin counts, and the first coarsening. */
const LEAST_BYTES = { perPin: 16, perNet: 16, perVertex: 48 };
/** Any process has this much, so a small call need not ask. */
const CERTAIN_BYTES = 2 ** 26;
/** With more nets, even weights of 1 could overflow a gain. */
const MOST_NETS = 2 ** 29;

/** The one threshold for running on the caller's thread. `size` is the larger of the numbers of pins and vertices. */
export function isBrief(size: number, options: PartitionOptions, mayBlock: boolean): boolean {
  const { timeLimit, flow, dumpNetworks, connected, maxCutNets, maxNeighbours } = options;
  const seconds = expectedSeconds(size, options);
  if (timeLimit !== undefined) return false;
  const isPredictable = blockCount(options) <= MOST_PREDICTABLE_BLOCKS &&
    !(flow || dumpNetworks || hasTarget(options) || connected || (maxCutNets ?? maxNeighbours) !== undefined);
  if (!mayBlock || !isPredictable) return seconds <= INLINE_SECONDS.unnoticed;
  // Where several workers would share the work, they make up for their start in half that time.
  return seconds * Math.min(2, workersFor(seconds)) <= INLINE_SECONDS.blocking;
}

/** A rough guess at the seconds that a call takes on one thread. */
export function expectedSeconds(pins: number, options: PartitionOptions): number {
  const { preset = DEFAULT_PRESET, runs = 1, timeLimit = 0, initial } = options;
  const { base, perDoubling } = SECONDS_PER_MILLION_PINS[preset];
  const cycles = initial ? runs + 2 : runs;
  // A time limit is used up on any number of workers, so each one more gets more done.
  return cycles * pins * (base + perDoubling * Math.log2(blockCount(options))) / 1e6 + timeLimit * timeLimit;
}

/** Workers beyond the cores would only take turns, and each would still compile its own code. */
export function workersFor(seconds: number): number {
  const besideCompilers = Math.min(machine.cores >> 1, Math.floor(seconds / SECONDS_PER_SPARE_WORKER));
  return Math.max(1, besideCompilers, Math.min(machine.cores, Math.floor(seconds / SECONDS_PER_WORKER)));
}

/** Refuses an input that cannot fit the machine or its container, before the system ends the process without a word. */
export function refuseIfTooLarge({ vertexCount, netCount, pinCount }: Hypergraph): void {
  if (netCount > MOST_NETS) throw new ResourceError(`the input has ${netCount} nets: the limit is ${MOST_NETS}`);
  const needed = LEAST_BYTES.perPin * pinCount + LEAST_BYTES.perNet * netCount + LEAST_BYTES.perVertex * vertexCount;
  if (needed < CERTAIN_BYTES) return;
  const { installed, allowed } = memoryLimits();
  if (needed <= Math.min(installed, allowed)) return;
  const gibibytes = (bytes: number) => `${(bytes / 2 ** 30).toFixed(bytes < 2 ** 30 ? 2 : 1)} GiB`;
  const limit = allowed < installed
    ? `this container or job may use ${gibibytes(allowed)}`
    : `the machine has ${gibibytes(installed)}`;
  throw new ResourceError(`out of memory: this input needs over ${gibibytes(needed)}, and ${limit}`);
}
