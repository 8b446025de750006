/** Which searches the command runs on its own thread. That saves starting a worker, but a signal must wait for the end. */
import type { PartitionerOptions, PartitionOptions } from "../api/types.ts";
import { expectedSeconds, workersFor } from "../api/workload.ts";

/** No long wait for a signal: where few workers would be of use, and where there is use for only one. */
const MOST_SECONDS = { few: 0.5, one: 1 };
/** With more blocks, the size of the input says little about the time. */
const MOST_BLOCKS = 64;

/** Whether a search on this many pins is sure to be short. */
export function isBrief(pins: number, options: PartitionOptions & PartitionerOptions): boolean {
  const { k = Infinity, workers, timeLimit, flow, dumpNetworks, target, connected } = options;
  const isPredictable = k <= MOST_BLOCKS && !(timeLimit || flow || dumpNetworks || target || connected);
  if (workers !== undefined || !isPredictable) return false;
  const seconds = expectedSeconds(pins, options);
  return seconds <= (workersFor(seconds) === 1 ? MOST_SECONDS.one : MOST_SECONDS.few);
}
