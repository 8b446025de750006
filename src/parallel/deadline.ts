import type { Team } from "./team.ts";

/** A step that cannot be cut short starts only with this many times its last duration left. */
const MARGIN = 2;

/** The one clock of a search. Threads' clocks disagree a little, so a team asks it together and gets one answer. */
export class Deadline {
  /** Whether any step was ended or left out for lack of time. */
  hasStruck = false;
  private reserve = 0;

  /** `time` is in milliseconds since 1970. */
  constructor(private readonly team: Team, readonly time = Infinity) {}

  get isSet(): boolean {
    return this.time < Infinity;
  }

  /** By this thread's clock, so a team must not branch on it. An interrupt leaves no time. */
  secondsLeft(): number {
    return this.team.mustHurry ? 0 : (this.time - Date.now()) / 1000;
  }

  /** Every thread must ask. */
  hasPassed(): boolean {
    return !this.leaves(0);
  }

  /** Whether there is time for the part of another cycle that cannot be cut short. Every thread must ask. */
  allowsCycle(): boolean {
    return this.leaves(this.reserve);
  }

  /** Runs that part of a cycle, and remembers how long it took. */
  uninterrupted<T>(body: () => T): T {
    const start = performance.now();
    const result = body();
    this.reserve = MARGIN * (performance.now() - start) / 1000;
    return result;
  }

  private leaves(seconds: number): boolean {
    const isTooLate = this.team.any(this.secondsLeft() <= seconds);
    this.hasStruck ||= isTooLate;
    return !isTooLate;
  }

  /** A deadline for a step that may use this share of the time left. */
  share(share: number): Deadline {
    const now = Date.now();
    return new Deadline(this.team, now + share * (this.time - now));
  }

  /** The same deadline for a task that this thread does alone. */
  get alone(): Deadline {
    return new Deadline(this.team.alone, this.time);
  }
}
