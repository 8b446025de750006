import { chooseKernel, type KernelChoice } from "../flow/binding/backend.ts";
import type { ReadTask } from "../formats/parallel/task.ts";
import { readHypergraph as readSource, type ReadOptions } from "../formats/read.ts";
import type { Source } from "../formats/source.ts";
import { FlowpartError, OptionError, ResourceError } from "../host/errors.ts";
import { machine } from "../host/host.ts";
import { option } from "../host/spelling.ts";
import { fs } from "../host/system.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { WorkerPool } from "../parallel/pool.ts";
import { soloTeam, type Team } from "../parallel/team.ts";
import { isRefinement, type Job, type Report, type Solution, type Statistics } from "../problem/job.ts";
import type { JobRunner } from "../problem/solver.ts";
import { withNetBlocks } from "../problem/net_blocks.ts";
import { planJob } from "../problem/plan.ts";
import { withLinks } from "../problem/traffic.ts";
import {
  checkHypergraph,
  checkOptions,
  checkPartitionerOptions,
  checkReadOptions,
  refusePartitionerOptions,
} from "./check_options.ts";
import { prepare } from "./prepare.ts";
import type { PartitionerOptions, PartitionOptions, PartitionResult, WithIds } from "./types.ts";
import { workerEntry } from "./worker_entry.ts";
import { BYTES_PER_PIN, expectedSeconds, isBrief, refuseIfTooLarge, workersFor } from "./workload.ts";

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

/** Brief calls run on the caller's thread, one at a time, and can share its memory. */
let inlineTeam: Team | undefined;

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
  readonly #mayBlock: boolean;
  readonly #closing = new AbortController();
  /** Ends a call from within. Its caller gets an error that also has the best partition. */
  readonly #stop = new InterruptedError();
  #pool: WorkerPool<Job | ReadTask, Report | boolean> | undefined;
  /** For the first call that listens. */
  #notice: string | undefined;
  #workSeconds = 0;
  #inlineRunner: JobRunner | undefined;
  #lastCall: Promise<unknown> = Promise.resolve();

  /** Starts nothing yet: workers start with the first call that needs them, or with `warmUp`. */
  constructor(options: PartitionerOptions = {}) {
    machine.check();
    checkPartitionerOptions(options);
    const { sharingObstacle } = machine;
    if (sharingObstacle && (options.workers ?? 1) > 1) {
      throw new ResourceError(`${option("workers")} cannot be more than 1: ${sharingObstacle}`);
    }
    const threads = options.threads ?? options.workers ?? machine.cores;
    this.#threads = sharingObstacle ? 1 : threads;
    if (this.#threads < threads) this.#notice = `using one thread: ${sharingObstacle}`;
    this.#workers = options.workers;
    this.#backend = options.backend ?? "auto";
    this.#mayBlock = options.mayBlock ?? false;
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

  /**
   * Reads as {@linkcode readHypergraph} does, with this partitioner's workers. Given the options of the call that will
   * follow, it starts the workers which that call is worth, so that they load while the file is read.
   */
  async read(source: Source, options: ReadOptions = {}, call?: PartitionOptions): Promise<Hypergraph> {
    checkReadOptions(options);
    const warmUpFor = (bytes: number) =>
      this.warmUp(workersFor(this.#workSeconds + expectedSeconds(bytes / BYTES_PER_PIN, call ?? { k: 2 })));
    if (call) {
      checkOptions(call);
      refusePartitionerOptions(call);
      const bytes = sizeOf(source);
      if (!this.#runsInline(bytes / BYTES_PER_PIN, call)) warmUpFor(bytes);
    }
    return await readSource(source, options, async (task) => {
      if (this.#threads === 1) return false;
      const signal = this.#orClosing(options.signal);
      const reading = this.#inTurn(signal, () => {
        warmUpFor(task.size);
        return this.#readOnWorkers(task, signal);
      });
      return await reading.finally(() => options.signal?.throwIfAborted());
    });
  }

  /** Splits the vertices into `options.k` blocks. If no balanced partition is found, the result says why. */
  async partition(input: Hypergraph, given: WithIds<PartitionOptions>): Promise<PartitionResult> {
    const start = performance.now();
    const { hypergraph, options } = prepare(input, given);
    refusePartitionerOptions(options);
    if (this.#closing.signal.aborted) throw new OptionError("this Partitioner has been closed");
    if (this.#notice && options.onNotice) {
      options.onNotice(this.#notice);
      this.#notice = undefined;
    }
    refuseIfTooLarge(hypergraph);
    const plan = planJob(hypergraph, options, Math.min(this.#threads, machine.cores));
    const { pinCount, vertexCount, weightCount } = hypergraph;
    // The time that balancing several weights takes is hard to foresee.
    const isInline = this.#runsInline(Math.max(pinCount, vertexCount), options, weightCount === 1);
    if (!isInline) this.warmUp(workersFor(this.#workSeconds += expectedSeconds(pinCount, options)));
    const signal = this.#orClosing(options.signal), queued = performance.now();
    const finish = (solution: Solution) => {
      const found = withLinks(solution, hypergraph, solution.blocks, options.target);
      return options.netBlocks ? withNetBlocks(found, input, found.blocks) : found;
    };
    return await this.#inTurn(signal, () => {
      // The time limit starts with the work, and a first build of the kernel is part of that.
      const deadline = plan.deadline + performance.now() - queued;
      return this.#solve({ ...plan, deadline }, { ...options, signal }, { isInline, start, finish });
    });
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

  #orClosing(signal: AbortSignal | undefined): AbortSignal {
    return AbortSignal.any([this.#closing.signal, ...signal ? [signal] : []]);
  }

  /** Does the work once all earlier calls have ended, unless the signal comes first. */
  #inTurn<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const previous = this.#lastCall, call = untilAborted(previous, signal).then(work);
    this.#lastCall = Promise.allSettled([previous, call]).then(() => {});
    return call;
  }

  /** Tells whether the workers have read the file. Otherwise one thread must. */
  async #readOnWorkers(task: ReadTask, signal: AbortSignal): Promise<boolean> {
    const pool = this.#pool!;
    if (pool.size === 1) return false;
    let hasRead = false;
    const reading = () => pool.run(task, (report) => hasRead = report === true, task.size / 2);
    await whileListening(signal, () => pool.close(this.#stop), reading);
    return hasRead;
  }

  async #solve(
    plan: Omit<Job, "kernel">,
    { signal, onProgress, onNotice, timeLimit }: PartitionOptions & { signal: AbortSignal },
    { isInline, start, finish }: { isInline: boolean; start: number; finish(found: Solution): Solution },
  ): Promise<PartitionResult> {
    const seconds = () => (performance.now() - start) / 1000;
    const kernel = await untilAborted(this.#kernelFor(plan, (plan.deadline - Date.now()) / 1000, onNotice), signal);
    let solution: Solution | undefined, statistics: Statistics;
    let isRefining = false, wantsProgress = true;
    const result = (): PartitionResult => {
      const { serialSeconds, ...rest } = statistics;
      const times = { partition: seconds(), serial: serialSeconds };
      return {
        ...finish(solution!),
        backend: kernel.backend,
        threads: this.#threads,
        seed: plan.seed,
        seconds: times,
        ...rest,
      };
    };
    // While the first cycle refines, its coarse partition is all there is. Hurrying carries that to the input.
    const hurries = () => isRefining && !solution && !this.#closing.signal.aborted;
    const receive = (report: Report) => {
      if ("progress" in report) {
        isRefining ||= isRefinement(report.progress);
        if (wantsProgress && !signal.aborted) {
          // A callback that throws is not called again.
          wantsProgress = false;
          onProgress?.({ ...report.progress, seconds: seconds() });
          wantsProgress = true;
        }
      } else {
        solution = report.solution ?? solution;
        statistics = report.statistics;
      }
      // This also ends a call on this thread, which only its callbacks can abort.
      if (signal.aborted && !hurries()) throw this.#stop;
    };
    const interrupt = () => isInline || (hurries() ? this.#pool?.hurry() : this.#pool?.close(this.#stop));
    try {
      if (signal.aborted) throw this.#stop;
      await whileListening(signal, interrupt, () => this.#run({ ...plan, kernel }, isInline, receive));
    } catch (error) {
      if (error !== this.#stop) throw error;
      // Only now has every solution arrived that was sent before the signal.
      throw new InterruptedError(solution && { ...result(), cutShort: true }, signal.reason);
    }
    if (statistics!.cutShort && Date.now() > plan.deadline + 1000 * (OVERRUN.seconds + OVERRUN.share * timeLimit!)) {
      onNotice?.(`the search went on past ${option("timeLimit")}, to finish a first partition and balance it`);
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

  /** Workers that have started cost nothing more, so then only a call that nobody notices runs here. */
  #runsInline(size: number, options: PartitionOptions, isPredictable = true): boolean {
    const mayBlock = this.#mayBlock && isPredictable && this.#pool?.isClosed !== false;
    return this.#workers === undefined && isBrief(size, options, mayBlock);
  }

  async #run(job: Job, isInline: boolean, receive: (report: Report) => void): Promise<void> {
    if (!isInline) {
      const { vertexCount, netCount, pins } = job.hypergraph;
      this.warmUp(workersFor(this.#workSeconds));
      return await this.#pool!.run(job, (report) => receive(report as Report), vertexCount + netCount + pins.length);
    }
    this.#inlineRunner ??= new (await import("../problem/solver.ts")).JobRunner();
    try {
      await this.#inlineRunner.solve(job, inlineTeam ??= soloTeam(), receive);
    } catch (error) {
      inlineTeam = undefined;
      throw error;
    }
  }
}

/** A stream counts as empty, and so does a file that cannot be read, which its reader will report. */
function sizeOf(source: Source): number {
  try {
    return typeof source === "string" ? fs.statSync(source).size : source instanceof Uint8Array ? source.length : 0;
  } catch {
    return 0;
  }
}

async function whileListening<T>(signal: AbortSignal, onAbort: () => void, work: () => Promise<T>): Promise<T> {
  signal.addEventListener("abort", onAbort);
  try {
    return await work();
  } finally {
    signal.removeEventListener("abort", onAbort);
  }
}

function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(new InterruptedError(undefined, signal.reason));
    if (signal.aborted) abort();
    whileListening(signal, abort, () => promise).then(resolve, reject);
  });
}

/**
 * Reads hMETIS, METIS graphs and meshes, Matrix Market, DIMACS CNF, PaToH, HIF or a table, plain or gzipped.
 * A string is a path. A bad file is an `InputError` with its line and cause. A large file may be read on all cores;
 * {@linkcode Partitioner.read} keeps to that partitioner's threads.
 *
 * @example
 * ```ts
 * import { readHypergraph } from "@flowpart/flowpart";
 *
 * const text = new TextEncoder().encode("2 4\n1 2\n2 3 4\n");
 * const hypergraph = await readHypergraph(text, { format: "hmetis", onNotice: console.warn });
 * console.log(hypergraph.netCount); // 2
 * ```
 */
export async function readHypergraph(source: Source, options: ReadOptions = {}): Promise<Hypergraph> {
  await using partitioner = new Partitioner();
  return await partitioner.read(source, options);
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
  const { threads, workers, backend, mayBlock, ...call } = options;
  await using partitioner = new Partitioner({ threads, workers, backend, mayBlock });
  return await partitioner.partition(hypergraph, call);
}
