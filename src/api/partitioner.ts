import { chooseKernel, type KernelChoice } from "../flow/binding/backend.ts";
import type { ReadTask } from "../formats/parallel/task.ts";
import { FlowpartError, OptionError, ResourceError } from "../host/errors.ts";
import { machine } from "../host/host.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { WorkerPool } from "../parallel/pool.ts";
import { Team } from "../parallel/team.ts";
import { createTeamMemory } from "../parallel/team_memory.ts";
import { checkHypergraph, checkOptions, checkPartitionerOptions } from "./check_options.ts";
import type { Job, Report, Solution, Statistics } from "../problem/job.ts";
import { withNetBlocks } from "../problem/net_blocks.ts";
import { planJob } from "./plan.ts";
import { prepare } from "./prepare.ts";
import type { JobRunner } from "../problem/job_runner.ts";
import type { PartitionerOptions, PartitionOptions, PartitionResult, WithIds } from "./types.ts";
import { workerEntry } from "./worker_entry.ts";
import { expectedSeconds, workersFor } from "./workload.ts";

/** A call with at most this many vertices and pins, times its bisections' depth and runs, takes a few milliseconds. */
const MOST_INLINE_WORK = 4000;
/** The most of a time limit that goes to building the native kernel. */
const BUILD_SHARE = 0.5;
/** A call says so if it passes its time limit by more than this. */
const OVERRUN = { share: 0.2, seconds: 0.05 };

/** The call was stopped by its `signal`, or because its `Partitioner` was closed. */
export class InterruptedError extends FlowpartError {
  /** The name of the error's class. */
  override name = "InterruptedError";
  /** The best complete partition found until then, if there was one. */
  readonly best: PartitionResult | undefined;

  /** `cause` is the signal's reason. */
  constructor(best?: PartitionResult, cause?: unknown) {
    super("the call was interrupted", { cause });
    this.best = best;
  }
}

/** Tiny calls run on the caller's thread, one at a time, and can share its memory. */
let inlineTeam: Team | undefined;

const blocking = new WeakSet<Partitioner>();

/** Makes all calls run on the caller's thread. It is for the command, which has nothing else to do meanwhile. */
export function runOnCallersThread(partitioner: Partitioner): void {
  blocking.add(partitioner);
}

/** Has the workers read a file, if several have started, and tells whether they did. It is for the command too. */
export let readOnWorkers: (partitioner: Partitioner, task: ReadTask) => Promise<boolean>;

/**
 * Partitions hypergraphs, and keeps its workers and their memory between calls. Concurrent calls take turns. Workers
 * that have had no call for 10 seconds end, and start again when needed, so a program that forgets `close` still exits.
 *
 * @example
 * ```ts
 * import { Hypergraph, Partitioner } from "@flowpart/flowpart";
 *
 * await using partitioner = new Partitioner({ threads: 2 });
 * const ring = Hypergraph.from({ vertexCount: 6, nets: [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0]] });
 * for (const k of [2, 3]) console.log((await partitioner.partition(ring, { k })).km1); // 2, then 3
 * ```
 */
export class Partitioner implements AsyncDisposable {
  readonly #threads: number;
  readonly #workers: number | undefined;
  readonly #backend: NonNullable<PartitionerOptions["backend"]>;
  readonly #closing = new AbortController();
  /** Ends a call from within. Its caller gets an error that also has the best partition. */
  readonly #stop = new InterruptedError();
  #pool: WorkerPool<Job | ReadTask, Report | boolean> | undefined;
  /** For the first call that listens. */
  #notice: string | undefined;
  #workSeconds = 0;
  #inlineRunner: JobRunner | undefined;
  #lastCall: Promise<unknown> = Promise.resolve();

  static {
    readOnWorkers = async (partitioner, task) => {
      const pool = partitioner.#pool;
      let isTidy = false;
      if (!pool || pool.size === 1 || pool.isClosed) return false;
      await pool.run(task, (report) => isTidy = report === true, task.size / 2);
      return isTidy;
    };
  }

  /** Starts nothing yet: workers start with the first call that needs them, or with `warmUp`. */
  constructor(options: PartitionerOptions = {}) {
    machine.check();
    checkPartitionerOptions(options);
    const { sharingObstacle } = machine;
    if (sharingObstacle && (options.workers ?? 1) > 1) {
      throw new ResourceError(`\`workers\` cannot be more than 1: ${sharingObstacle}`);
    }
    const threads = options.threads ?? options.workers ?? machine.cores;
    this.#threads = sharingObstacle ? 1 : threads;
    if (this.#threads < threads) this.#notice = `using one thread: ${sharingObstacle}`;
    this.#workers = options.workers;
    this.#backend = options.backend ?? "auto";
  }

  /**
   * Starts workers now, one for each thread or fewer, so that they are ready by the time an input has been read.
   * Otherwise they start as the work of the calls so far becomes worth them. The option `workers` overrides both.
   */
  warmUp(workers?: number): void {
    if (this.#closing.signal.aborted) return;
    if (this.#pool?.isClosed !== false) this.#pool = new WorkerPool(workerEntry());
    this.#pool.grow(this.#workers ?? Math.min(workers ?? Infinity, this.#threads, this.#pool.capacity));
  }

  /** Splits the vertices into `options.k` blocks. If no balanced partition is found, the result says why. */
  async partition(input: Hypergraph, given: WithIds<PartitionOptions>): Promise<PartitionResult> {
    const start = performance.now();
    const { hypergraph, options } = prepare<PartitionOptions>(input, given);
    if (this.#closing.signal.aborted) throw new OptionError("this Partitioner has been closed");
    if (options.deterministic && options.timeLimit !== undefined) {
      options.onNotice?.(
        "`deterministic` cannot hold with `timeLimit`, which depends on the clock; use `runs` instead",
      );
    }
    if (this.#notice && options.onNotice) {
      options.onNotice(this.#notice);
      this.#notice = undefined;
    }
    const plan = planJob(hypergraph, options, Math.min(this.#threads, machine.cores));
    const signal = AbortSignal.any([this.#closing.signal, ...(options.signal ? [options.signal] : [])]);
    const previous = this.#lastCall;
    const call = this.#runAfter(previous, input, plan, { ...options, signal }, start);
    this.#lastCall = Promise.allSettled([previous, call]).then(() => {});
    return await call;
  }

  /** Ends the workers. Calls that are still running reject with an `InterruptedError`. */
  async close(): Promise<void> {
    this.#closing.abort();
    this.#pool?.close(this.#stop);
    await this.#lastCall;
    this.#inlineRunner?.[Symbol.dispose]();
    this.#inlineRunner = undefined;
  }

  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #runAfter(
    previous: Promise<unknown>,
    input: Hypergraph,
    plan: Omit<Job, "kernel">,
    options: PartitionOptions & { signal: AbortSignal },
    start: number,
  ): Promise<PartitionResult> {
    const { signal, onProgress, onNotice } = options;
    const queued = performance.now();
    const seconds = () => (performance.now() - start) / 1000;
    if (!this.#runsInline(plan)) {
      this.warmUp(workersFor(this.#workSeconds += expectedSeconds(plan.hypergraph.pins.length, options)));
    }
    await untilAborted(previous, signal);
    // The time limit starts with the work, and a first build of the kernel is part of that.
    const deadline = plan.deadline + performance.now() - queued;
    const kernel = await untilAborted(this.#kernelFor(plan, (deadline - Date.now()) / 1000, onNotice), signal);
    let solution: Solution | undefined;
    let statistics: Statistics;
    const result = (): PartitionResult => {
      const { serialSeconds, ...rest } = statistics;
      const times = { partition: seconds(), serial: serialSeconds };
      return {
        ...options.netBlocks ? withNetBlocks(solution!, input, solution!.blocks) : solution!,
        backend: kernel.backend,
        threads: this.#threads,
        seed: plan.seed,
        seconds: times,
        ...rest,
      };
    };
    let wantsProgress = true;
    const receive = (report: Report) => {
      if (!("progress" in report)) {
        solution = report.solution ?? solution;
        statistics = report.statistics;
      } else if (wantsProgress && !signal.aborted) {
        // A callback that throws is not called again.
        wantsProgress = false;
        onProgress?.({ ...report.progress, seconds: seconds() });
        wantsProgress = true;
      }
      // A call on this thread has no workers to end, but its callbacks can abort it.
      if (signal.aborted) throw this.#stop;
    };
    const interrupt = () => this.#pool?.close(this.#stop);
    signal.addEventListener("abort", interrupt);
    try {
      if (signal.aborted) throw this.#stop;
      await this.#run({ ...plan, deadline, kernel }, receive);
    } catch (error) {
      // Only now has every solution arrived that was sent before the signal.
      throw error === this.#stop
        ? new InterruptedError(solution && { ...result(), cutShort: true }, signal.reason)
        : error;
    } finally {
      signal.removeEventListener("abort", interrupt);
    }
    if (statistics!.cutShort && Date.now() > deadline + 1000 * (OVERRUN.seconds + OVERRUN.share * options.timeLimit!)) {
      onNotice?.("the search went on past `timeLimit`, to finish a first partition and balance it");
    }
    return result();
  }

  /** A call that solves no flow problem does not look for the native kernel, and hears of no slower tier. */
  #kernelFor(
    { preset, k }: Omit<Job, "kernel">,
    secondsLeft: number,
    onNotice: PartitionOptions["onNotice"],
  ): Promise<KernelChoice> {
    const needsKernel = this.#backend === "native" || (preset.flows && k > 1);
    return chooseKernel(needsKernel ? this.#backend : "ts", onNotice, BUILD_SHARE * secondsLeft);
  }

  #runsInline(job: Omit<Job, "kernel">): boolean {
    return this.#workers === undefined && (isTiny(job) || blocking.has(this));
  }

  async #run(job: Job, receive: (report: Report) => void): Promise<void> {
    if (this.#runsInline(job)) {
      this.#inlineRunner ??= new (await import("../problem/job_runner.ts")).JobRunner();
      try {
        return await this.#inlineRunner.solve(job, inlineTeam ??= new Team(createTeamMemory(1, false), 0), receive);
      } catch (error) {
        inlineTeam = undefined;
        throw error;
      }
    }
    this.warmUp(workersFor(this.#workSeconds));
    await this.#pool!.run(job, (report) => receive(report as Report), elementsOf(job));
  }
}

function elementsOf({ hypergraph }: Pick<Job, "hypergraph">): number {
  return hypergraph.vertexCount + hypergraph.netCount + hypergraph.pins.length;
}

function isTiny({ hypergraph, k, runs = 1, deadline }: Omit<Job, "kernel">): boolean {
  return deadline === Infinity && elementsOf({ hypergraph }) * Math.max(1, Math.log2(k)) * runs <= MOST_INLINE_WORK;
}

function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(new InterruptedError(undefined, signal.reason));
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * Splits the vertices of a hypergraph into `options.k` balanced blocks, cutting as few nets as it can. If no balanced
 * partition is found, the result says why. For many calls, a {@linkcode Partitioner} is quicker.
 *
 * @example
 * ```ts
 * import { Hypergraph, partition } from "@flowpart/flowpart";
 *
 * const hypergraph = Hypergraph.from({ vertexCount: 4, nets: [[0, 1], [1, 2], [2, 3]] });
 * const { blocks, km1 } = await partition(hypergraph, { k: 2 });
 * console.log(blocks[0] === blocks[1], km1); // true 1
 * ```
 */
export async function partition(
  hypergraph: Hypergraph,
  options: WithIds<PartitionOptions> & PartitionerOptions,
): Promise<PartitionResult> {
  checkHypergraph(hypergraph);
  checkOptions(options);
  const { threads, workers, backend } = options;
  await using partitioner = new Partitioner({ threads, workers, backend });
  return await partitioner.partition(hypergraph, options);
}
