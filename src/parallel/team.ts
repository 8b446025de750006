import type { Arena } from "./arena.ts";
import { Monitor, MONITOR_WORDS } from "./monitor.ts";
import { Spinner } from "./spinner.ts";
import { type Arenas, createTeamMemory, openArenas, type TeamMemory } from "./team_memory.ts";
import * as words from "./team_memory.ts";

// The optimizer folds a module's own constants, but loads imported ones each time.
const { STOP, ABANDON, ARRIVED, GENERATION, SLEEPERS, NEXT_ITEM, CONTROL_WORDS } = words;

/** A sleeping thread looks at the stop word this often. */
const NAP_MILLISECONDS = 100;
/** Enough to even out the load, and few enough that claiming a chunk costs nothing. */
const CHUNKS_PER_THREAD = 16;
/** Chunks are bounded so that a stop is noticed soon. */
const LARGEST_CHUNK = 1 << 14;

/** Runs of ids have one owner, so that two owners do not write to one cache line. */
export const OWNER_SHIFT = 4;

/** Thrown in every thread of a team that was told to stop. */
export class Stopped extends Error {}

/** Jobs that become available as others finish. `claim` and `finish` run under one lock. */
export interface JobQueue<Job> {
  /** The next job, or undefined if none can start before a running one finishes. */
  claim(): Job | undefined;
  run(job: Job): void;
  finish(job: Job): void;
}

/**
 * One thread's view of a team. All threads run the same code and must make the same calls on the team and its shared
 * arenas, in the same order. So a branch may depend only on values that no thread is changing.
 */
export class Team {
  /** Seconds that the leader has worked while the others waited. */
  serialSeconds = 0;
  /** False for the team of a task, whose steps are too short and too many to be timed. */
  private isTimed = true;
  /** One shared word, not 0 once the team must hurry or stop. */
  readonly stop: Int32Array;
  /** Shared arrays that outlive the step that makes them. `keeping` frees them. */
  readonly kept: Arena;
  /** Shared arrays that live until the end of the enclosing `scope`. */
  readonly scratch: Arena;
  /** This thread's own arrays, which live until the end of the enclosing `scope`. */
  readonly local: Arena;
  private readonly control: Int32Array;
  private readonly values: Float64Array;
  private readonly spinner: Spinner;
  private generation = 0;
  private aloneTeam: Team | undefined;
  readonly size: number;

  constructor(
    private readonly memory: TeamMemory,
    readonly rank: number,
    private readonly arenas: Arenas = openArenas(memory),
  ) {
    ({ kept: this.kept, scratch: this.scratch, local: this.local } = arenas);
    this.size = memory.size;
    this.spinner = new Spinner(memory.spin);
    this.control = new Int32Array(memory.control, 0, CONTROL_WORDS);
    this.stop = this.control.subarray(STOP, STOP + 1);
    this.values = new Float64Array(memory.control, 4 * CONTROL_WORDS, 2 * memory.size);
  }

  /** A team of just this thread, for a task that it does while the others do theirs. */
  get alone(): Team {
    const { keptAlone, local } = this.arenas;
    if (!this.aloneTeam) {
      this.aloneTeam = new Team({ ...this.memory, size: 1 }, 0, { keptAlone, kept: keptAlone, scratch: local, local });
      this.aloneTeam.isTimed = false;
    }
    return this.aloneTeam;
  }

  get isLeader(): boolean {
    return this.rank === 0;
  }

  /** Threads may disagree on it for a moment. */
  get mustHurry(): boolean {
    return Atomics.load(this.control, STOP) !== 0;
  }

  throwIfStopped(): void {
    if (Atomics.load(this.control, STOP) === ABANDON) throw new Stopped();
  }

  /** Runs a phase of the algorithm. Only a team that records its tasks needs the name. */
  during<T>(_phase: string, body: () => T): T {
    return body();
  }

  /** Waits until every thread is here. */
  barrier(): void {
    if (this.size === 1) return;
    const { control } = this;
    const current = this.generation;
    this.generation = (current + 1) | 0;
    if (Atomics.add(control, ARRIVED, 1) === this.size - 1) {
      control[ARRIVED] = control[NEXT_ITEM] = 0;
      Atomics.store(control, GENERATION, this.generation);
      if (Atomics.load(control, SLEEPERS) > 0) Atomics.notify(control, GENERATION);
    } else if (!this.spinWhile(control, GENERATION, current)) {
      Atomics.add(control, SLEEPERS, 1);
      this.sleepWhile(control, GENERATION, current);
      Atomics.sub(control, SLEEPERS, 1);
    }
  }

  /** Spins briefly while a shared word holds a value, and tells whether it changed. */
  spinWhile(words: Int32Array, index: number, value: number): boolean {
    return this.spinner.spinWhile(words, index, value);
  }

  /** Sleeps while a shared word holds a value. Whoever changes it must notify. */
  sleepWhile(words: Int32Array, index: number, value: number): void {
    while (Atomics.load(words, index) === value) {
      this.throwIfStopped();
      Atomics.wait(words, index, value, NAP_MILLISECONDS);
    }
  }

  /** The size of the chunks in which `count` items are handed out. */
  chunkSize(count: number, grain: number): number {
    return Math.max(grain, Math.min(LARGEST_CHUNK, Math.floor(count / (CHUNKS_PER_THREAD * this.size)))) | 0;
  }

  /** Hands out `0 .. count` in chunks of at least `grain` to whichever thread is free, then waits for all. */
  forEach(count: number, body: (from: number, to: number) => void, grain = 256): void {
    const chunk = this.chunkSize(count, grain);
    this.forEachTask(Math.ceil(count / chunk), (task) => body(task * chunk, Math.min(count, (task + 1) * chunk)));
  }

  /**
   * For updates that must be made in order: each owner reads the whole list, and makes those on the ids for which
   * `(id >> OWNER_SHIFT & mask) === owner`. There are at most `most` owners.
   */
  forEachOwner(most: number, body: (owner: number, mask: number) => void): void {
    const owners = 1 << 31 - Math.clz32(Math.max(1, Math.min(this.size, most)));
    this.forEachTask(owners, (owner) => body(owner, owners - 1));
  }

  /** Each thread takes the next job as soon as it is free, until none is left or running. */
  forEachJob<Job>(queue: JobQueue<Job>): void {
    this.scope(() => {
      const words = this.filled(this.scratch.int32(MONITOR_WORDS + 1), 0);
      const monitor = new Monitor(this, words);
      const running = words.subarray(MONITOR_WORDS);
      const claim = () => {
        let job;
        while ((job = queue.claim()) === undefined && running[0] > 0) monitor.wait();
        if (job !== undefined) running[0]++;
        // The next thread may find a job too, or the end. To wake all would have them fight over the lock.
        monitor.wakeOne();
        return job;
      };
      while (true) {
        const job = monitor.locked(claim);
        if (job === undefined) break;
        queue.run(job);
        this.throwIfStopped();
        monitor.locked(() => {
          queue.finish(job);
          running[0]--;
        });
      }
    });
  }

  /** Hands out `0 .. count` one at a time, then waits for all. */
  forEachTask(count: number, body: (task: number) => void): void {
    // The leader does a lone task, since it does the serial steps too and so has their data in its cache.
    if (this.size === 1 || count === 1) {
      for (let task = 0; task < count && this.rank === 0; task++) {
        this.throwIfStopped();
        body(task);
      }
    } else {
      for (let task; (task = Atomics.add(this.control, NEXT_ITEM, 1)) < count;) {
        this.throwIfStopped();
        body(task);
      }
    }
    this.barrier();
  }

  /** Like `forEach`, and adds up what the chunks return. Sums of whole numbers do not depend on the thread count. */
  sumOver(count: number, body: (from: number, to: number) => number, grain?: number): number {
    let own = 0;
    this.forEach(count, (from, to) => void (own += body(from, to)), grain);
    return this.sum(own);
  }

  /** Runs `body` on the leader while the others wait, and gives its result to all. */
  serially(body: () => number | void): number {
    if (!this.isTimed) return body() ?? 0;
    let result = 0;
    if (this.isLeader) {
      const start = performance.now();
      result = body() ?? 0;
      this.serialSeconds += (performance.now() - start) / 1000;
    }
    return this.sum(result);
  }

  /** The sum of one value from each thread. It is a barrier too. */
  sum(value: number): number {
    if (this.size === 1) return value;
    // Two sets of slots take turns, so that a fast thread cannot overwrite what a slow one has yet to read.
    const first = (this.generation & 1) * this.size;
    this.values[first + this.rank] = value;
    this.barrier();
    let sum = 0;
    for (let rank = 0; rank < this.size; rank++) sum += this.values[first + rank];
    // A whole number read from a Float64Array is a boxed double, which would slow down every loop that it bounds.
    return (sum | 0) === sum ? sum | 0 : sum;
  }

  /** Whether the condition holds on any thread. It is a barrier too. */
  any(condition: boolean): boolean {
    return this.sum(condition ? 1 : 0) > 0;
  }

  /** Fills a shared array, and returns it. */
  filled<T extends Int32Array | Float64Array>(array: T, value: number): T {
    this.forEach(array.length, (from, to) => array.fill(value, from, to), LARGEST_CHUNK);
    return array;
  }

  /** Copies into a shared array, and returns it. */
  copied<T extends Int32Array | Float64Array>(target: T, source: T): T {
    this.forEach(source.length, (from, to) => target.set(source.subarray(from, to), from), LARGEST_CHUNK);
    return target;
  }

  /** Runs `body`, then frees the scratch and local arrays that it made. */
  scope<T>(body: () => T): T {
    const scratchTop = this.scratch.top;
    const localTop = this.local.top;
    const result = body();
    this.barrier();
    this.scratch.top = scratchTop;
    this.local.top = localTop;
    return result;
  }

  /** Like `scope`, and frees the kept arrays too. */
  keeping<T>(body: () => T): T {
    const keptTop = this.kept.top;
    const result = this.scope(body);
    this.kept.top = keptTop;
    return result;
  }
}

/** A team of the calling thread alone, with memory of its own. */
export function soloTeam(): Team {
  return new Team(createTeamMemory(1, false), 0);
}
