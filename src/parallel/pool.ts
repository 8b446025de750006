/** Workers that run jobs together as a team: the caller's side and the workers' side. */
import { ResourceError } from "../host/errors.ts";
import { machine, threads } from "../host/host.ts";
import type { Thread, WorkerEntry } from "../host/interface.ts";
import { addressSpace, addressSpaceInUse, freeDescriptors } from "../host/limits.ts";
import { asksForPermission } from "../host/system_errors.ts";
import { Stopped, Team } from "./team.ts";
import { createTeamMemory, hasRoom, hurryTeam, releaseTeamMemory, stopTeam, type TeamMemory } from "./team_memory.ts";

type Request<Job> = { memory: TeamMemory; rank: number } | { job: Job };
type Reply<Report> = { report: Report } | { done: true } | { failure: string; isResource: boolean };

/** A worker keeps its process alive, so a pool that nobody closes must end by itself. */
const IDLE_MILLISECONDS = 10_000;
/** Workers that are stopped in a job get this long to free their native memory. */
const GRACE_MILLISECONDS = 300;
/** The address space of a worker's engine and own arenas, and that of the shared arenas for a small input. */
const ADDRESS_BYTES = { perWorker: 1.5 * 2 ** 30, shared: 8 * 2 ** 30 };
/** The files that a worker holds open or reads as it starts, and those that inputs, outputs and a compiler need. */
const OPEN_FILES = { perWorker: 7, spare: 8 };

/**
 * How many workers fit, and the limit that allows no more. A worker that runs out of address space or of file
 * descriptors as it starts takes the process down, with no error to catch.
 */
function roomForWorkers(): { workers: number; limit: string } {
  const space = addressSpace();
  const freeSpace = space < Infinity
    ? space - addressSpaceInUse() - Math.min(ADDRESS_BYTES.shared, space / 2)
    : Infinity;
  const bySpace = freeSpace / ADDRESS_BYTES.perWorker;
  const freeFiles = freeDescriptors();
  if (freeFiles < OPEN_FILES.perWorker) throw new ResourceError("ulimit -n leaves no room for a worker: raise it");
  const byFiles = (freeFiles - OPEN_FILES.spare) / OPEN_FILES.perWorker;
  const workers = Math.max(1, Math.floor(Math.min(bySpace, byFiles)));
  return { workers, limit: bySpace < byFiles ? "ulimit -v" : "ulimit -n" };
}

/** Runs one job at a time on all its workers. After a failure, `close` or a long idle time it runs no more. */
export class WorkerPool<Job, Report> {
  private readonly room = roomForWorkers();
  /** The most workers that `ulimit` has room for. */
  readonly capacity = this.room.workers;
  private memory: TeamMemory | undefined;
  private readonly workers: Thread[] = [];
  private failure: Error | undefined;
  private running = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private current: { onReport(report: Report): void; resolve(): void; reject(error: Error): void } | undefined;

  /** There are no workers until `grow` is called. */
  constructor(private readonly entry: WorkerEntry) {
    this.rest();
  }

  get size(): number {
    return this.workers.length;
  }

  /** Starts workers until there are `size`. They join the team with the next job. */
  grow(size: number): void {
    if (size > this.capacity) {
      throw new ResourceError(`${this.room.limit} leaves room for only ${this.capacity} of ${size} workers: raise it`);
    }
    const onReply = (reply: Reply<Report>) => this.receive(reply);
    const onDeath = (cause: string) =>
      this.close(
        asksForPermission(cause)
          ? new ResourceError(`a worker cannot start: ${cause}`)
          : new Error(`a worker died: ${cause}`),
      );
    // The threads that help to start workers need room too.
    if (threads.startSideBySide && size > this.size && 2 * size <= this.capacity) {
      this.workers.push(...threads.startSideBySide(this.entry, size - this.size, onReply, onDeath));
    }
    while (this.size < size) this.workers.push(threads.start(this.entry, onReply, onDeath));
  }

  get isClosed(): boolean {
    return this.failure !== undefined;
  }

  /** `elements` is the number of vertices, nets and pins in the job. */
  run(job: Job, onReport: (report: Report) => void, elements = 0): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      if (this.memory?.size !== this.size || !hasRoom(this.memory, elements)) this.formTeam(elements);
      clearTimeout(this.timer);
      this.current = { onReport, resolve, reject };
      this.running = this.workers.length;
      for (const worker of this.workers) worker.post({ job } satisfies Request<Job>);
    });
  }

  /** Tells the running job that its time is up. The pool must be closed after that job. */
  hurry(): void {
    if (this.memory) hurryTeam(this.memory);
  }

  /** Ends the workers. A running job still delivers the reports that it has sent, and then fails with `reason`. */
  close(reason: Error): void {
    if (this.failure) return;
    this.failure = reason;
    clearTimeout(this.timer);
    if (this.memory) stopTeam(this.memory);
    if (this.running === 0) this.terminate();
    else this.timer = setTimeout(() => this.terminate(), GRACE_MILLISECONDS);
  }

  private terminate(): void {
    clearTimeout(this.timer);
    for (const worker of this.workers) worker.terminate();
    if (this.running === 0) this.releaseMemory();
    this.current?.reject(this.failure!);
  }

  private releaseMemory(): void {
    if (this.memory) releaseTeamMemory(this.memory);
    this.memory = undefined;
  }

  private formTeam(elements: number): void {
    this.releaseMemory();
    const memory = this.memory = createTeamMemory(this.size, this.size <= machine.cores, elements);
    this.workers.forEach((worker, rank) => worker.post({ memory, rank } satisfies Request<Job>));
  }

  private rest(): void {
    this.current?.resolve();
    this.current = undefined;
    this.timer = setTimeout(() => this.close(new Error("the pool was idle for too long")), IDLE_MILLISECONDS);
  }

  private receive(reply: Reply<Report>): void {
    if ("report" in reply) return this.deliver(reply.report);
    this.running--;
    if (this.failure) {
      if (this.running === 0) this.terminate();
    } else if ("failure" in reply) {
      this.close(reply.isResource ? new ResourceError(reply.failure) : new Error(`a worker failed: ${reply.failure}`));
    } else if (this.running === 0) this.rest();
  }

  private deliver(report: Report): void {
    try {
      this.current?.onReport(report);
    } catch (error) {
      this.close(error as Error);
    }
  }
}

/** Called by a worker's entry module: answers each of the pool's jobs with `work`. */
export function serveJobs<Job, Report>(
  work: (job: Job, team: Team, report: (report: Report) => void) => Promise<void>,
): void {
  let team: Team;
  const reply = (message: Reply<Report>) => port.post(message);
  const port = threads.connect<Request<Job>>(async (request) => {
    try {
      if ("memory" in request) return void (team = new Team(request.memory, request.rank));
      await work(request.job, team, (report) => reply({ report }));
      reply({ done: true });
    } catch (error) {
      if (error instanceof Stopped) return reply({ done: true });
      const { message = "", stack = error } = (error ?? {}) as Error;
      const isResource = error instanceof ResourceError || asksForPermission(message);
      reply({ failure: isResource ? message : String(stack), isResource });
    }
  });
}
