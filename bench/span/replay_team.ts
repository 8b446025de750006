import { type JobQueue, Team } from "../../src/parallel/team.ts";
import { createTeamMemory } from "../../src/parallel/team_memory.ts";
import type { Timeline } from "./timeline.ts";

/**
 * Poses as the leader of a large team, so that the code chooses that team's tasks, but runs them all itself, one after
 * the other. Their times go to a timeline.
 */
export class ReplayTeam extends Team {
  private phase = "other";
  private isInTask = false;
  private lastReading: number;
  /** Real time within tasks that their native loops would not have taken on the threads that they were lent. */
  private saved = 0;

  constructor(
    private readonly timeline: Timeline,
    memory = createTeamMemory(timeline.threads, false),
    private readonly clock = () => performance.now() / 1000,
  ) {
    super({ ...memory, size: timeline.threads }, 0);
    this.lastReading = clock();
  }

  /** Takes time off the running task. */
  save(seconds: number): void {
    this.saved += seconds;
  }

  override during<T>(phase: string, body: () => T): T {
    // A task is timed as a whole.
    if (this.isInTask) return body();
    const outer = this.phase;
    this.enter(phase);
    const result = body();
    this.enter(outer);
    return result;
  }

  override barrier(): void {
    this.timeline.serialPart(this.lap());
    this.timeline.barrier();
  }

  override sum(value: number): number {
    this.barrier();
    return value;
  }

  override forEachTask(count: number, body: (task: number) => void): void {
    this.timeline.serialPart(this.lap());
    const durations = [];
    let work = 0;
    for (let task = 0; task < count; task++) {
      this.isInTask = true;
      body(task);
      this.isInTask = false;
      const seconds = this.lap();
      work += seconds;
      durations.push(seconds - this.takeSaved());
    }
    this.timeline.loop(durations, work);
    this.timeline.barrier();
    this.lap();
  }

  /** A job runs on what was finished when it is claimed, and is finished when its thread would have come to that. */
  override forEachJob<Job>(queue: JobQueue<Job>): void {
    const { timeline } = this;
    timeline.serialPart(this.lap());
    const running: { job: Job; end: number }[] = [];
    // The time at which the lock is free.
    let now = 0;
    let work = 0;
    let longest = 0;
    const locked = <T>(body: () => T) => {
      this.lap();
      const result = body();
      const seconds = this.lap();
      work += seconds;
      now += seconds + timeline.overheads.barrier;
      return result;
    };
    while (true) {
      for (let job; running.length < this.size && (job = locked(() => queue.claim()));) {
        queue.run(job);
        const seconds = this.lap();
        const duration = seconds - this.takeSaved();
        work += seconds;
        longest = Math.max(longest, duration);
        running.push({ job, end: now + timeline.overheads.wake + duration });
      }
      const next = running.sort((first, second) => second.end - first.end).pop();
      if (!next) break;
      now = Math.max(now, next.end);
      locked(() => queue.finish(next.job));
    }
    timeline.section(work, [0, now], longest);
    timeline.barrier();
  }

  private enter(phase: string): void {
    this.timeline.serialPart(this.lap());
    this.timeline.enter(this.phase = phase);
  }

  private lap(): number {
    const before = this.lastReading;
    return (this.lastReading = this.clock()) - before;
  }

  private takeSaved(): number {
    const { saved } = this;
    this.saved = 0;
    return saved;
  }
}
