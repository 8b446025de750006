/** The time of a whole command on any number of cores, from costs that were measured apart. */
import process from "node:process";
import type { PartitionOptions } from "../../mod.ts";
import { expectedSeconds, workersFor } from "../../src/api/workload.ts";
import { MOST_IN_TURN } from "../../src/host/deno_workers.ts";
import { machine } from "../../src/host/host.ts";

/** What a call used, in seconds. */
export interface Usage {
  seconds: number;
  user: number;
  system: number;
}

/** What a command costs beyond a warm call, in seconds. */
export interface Costs {
  /** Starting, writing and exiting. */
  outside: number;
  /** Reading on one thread. */
  reading: number;
  /** From a worker's start until it can take a job. */
  loading: number;
  /** What starting one more worker costs the thread that starts it. */
  spawning: number;
  /** What a worker loses to code that is not yet loaded or optimized. */
  compiling: number;
  /** The processor time that a worker's compilers take on other threads. */
  background: number;
  /** Touching memory for the first time. */
  faults: number;
}

/** Runs a call, and returns what the whole process used meanwhile. */
export async function usageOf(call: () => unknown): Promise<Usage> {
  const before = process.cpuUsage(), start = performance.now();
  await call();
  const seconds = (performance.now() - start) / 1000, { user, system } = process.cpuUsage();
  return { seconds, user: (user - before.user) / 1e6, system: (system - before.system) / 1e6 };
}

/** From a first and a warm call on one input. System time is left out, since it counts as page faults. */
export function compilingOf(cold: Usage, warm: Usage): Pick<Costs, "compiling" | "background"> {
  const compiling = Math.max(0, cold.seconds - cold.system - (warm.seconds - warm.system));
  return { compiling, background: Math.max(0, cold.user - warm.user - compiling) };
}

/** The workers that a command with these threads starts on a machine with these cores. */
export function workersOn(cores: number, threads: number, pins: number, options: PartitionOptions): number {
  const real = machine.cores;
  Object.assign(machine, { cores });
  try {
    return Math.min(threads, workersFor(expectedSeconds(pins, options)));
  } finally {
    Object.assign(machine, { cores: real });
  }
}

/** How many threads are started one after the other, before the last of these workers runs. */
function startsInTurn(workers: number): number {
  return workers <= MOST_IN_TURN ? workers : 1 + startsInTurn(Math.ceil(workers / 2));
}

/** The seconds of a call, and of reading if the workers do that together. */
export interface Spans {
  call: number;
  reading?: number;
}

/** The seconds of a command on this many workers. */
export function commandSeconds(costs: Costs, spans: Spans, workers: number, cores: number): number {
  const reading = spans.reading === undefined ? costs.reading : costs.loading + spans.reading;
  const call = costs.compiling + costs.faults / workers + spans.call;
  // Compilers run on the spare cores. What does not fit there during the call is taken from all cores alike.
  const crowding = Math.max(0, workers * costs.background - (cores - workers) * call) / cores;
  return costs.outside + (startsInTurn(workers) - 1) * costs.spawning + reading + call + crowding;
}
