/** The critical path of a run on ideal threads: how long each serial part, loop and barrier would hold the others up. */

/** In seconds. */
export interface Overheads {
  readonly barrier: number;
  /** Taking a task from a shared counter. */
  readonly handOver: number;
  /** A thread that waits for longer than `spin` goes to sleep, and then takes `wake` to start again. */
  readonly spin: number;
  readonly wake: number;
}

/** As measured between two workers. A barrier's counter moves between all caches, so its cost grows with the threads. */
function overheadsOf(threads: number): Overheads {
  if (threads === 1) return { barrier: 0, handOver: 0, spin: Infinity, wake: 0 };
  return { barrier: 2e-6 + 5e-8 * threads, handOver: 2e-7, spin: 1e-4, wake: 25e-6 };
}

export interface PhaseTimes {
  /** What one thread would need for the same tasks. */
  work: number;
  span: number;
  /** The parts of the span that are serial, and barriers. */
  serial: number;
  waiting: number;
  barriers: number;
  longestTask: number;
}

export class Timeline {
  readonly phases = new Map<string, PhaseTimes>();
  private times!: PhaseTimes;
  /** The longest that any thread has had nothing to do since the last barrier. */
  private idle = 0;

  constructor(readonly threads: number, readonly overheads = overheadsOf(threads)) {
    this.enter("other");
  }

  get span(): number {
    return [...this.phases.values()].reduce((total, { span }) => total + span, 0);
  }

  enter(phase: string): void {
    this.times = this.phases.get(phase) ?? { work: 0, span: 0, serial: 0, waiting: 0, barriers: 0, longestTask: 0 };
    this.phases.set(phase, this.times);
  }

  /** Code that one thread runs for all, or that each runs for itself. */
  serialPart(seconds: number): void {
    this.times.work += seconds;
    this.times.serial += seconds;
    this.times.span += seconds;
    this.idle += seconds;
  }

  /** Tasks in the order in which they are handed out, each to the first thread that is free. */
  loop(durations: readonly number[], work = durations.reduce((total, seconds) => total + seconds, 0)): void {
    const ends = new Array<number>(this.threads).fill(0);
    for (const seconds of durations) ends[firstFree(ends)] += this.overheads.handOver + seconds;
    this.section(work, ends, durations.reduce((longest, seconds) => Math.max(longest, seconds), 0));
  }

  /** Work that was scheduled elsewhere, and that the threads finish at these times from now. */
  section(work: number, ends: readonly number[], longestTask: number): void {
    this.times.work += work;
    this.times.span += Math.max(...ends);
    this.times.longestTask = Math.max(this.times.longestTask, longestTask);
    this.idle = Math.max(this.idle, Math.max(...ends) - Math.min(...ends));
  }

  barrier(): void {
    const { barrier, spin, wake } = this.overheads;
    const cost = barrier + (this.idle > spin ? wake : 0);
    this.times.span += cost;
    this.times.waiting += cost;
    this.times.barriers++;
    this.idle = 0;
  }
}

function firstFree(ends: readonly number[]): number {
  let first = 0;
  for (let thread = 1; thread < ends.length; thread++) if (ends[thread] < ends[first]) first = thread;
  return first;
}
