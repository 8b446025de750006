/** The memory that the threads of a team share, and each thread's arenas over it. */
import { addressSpace } from "../host/limits.ts";
import { Arena, reserveMemory } from "./arena.ts";

export interface TeamMemory {
  readonly size: number;
  /** Whether each thread has a core, so that spinning takes no time from the others. */
  readonly spin: boolean;
  /** `CONTROL_WORDS` words, and then two doubles for each thread. */
  readonly control: SharedArrayBuffer;
  /** What was asked for each of the two shared arenas. A team of one shares nothing, and grows as it needs to. */
  readonly arenaBytes: number;
  readonly kept: readonly SharedArrayBuffer[];
  readonly scratch: readonly SharedArrayBuffer[];
}

/** One thread's arenas. `Team` says what each is for. */
export interface Arenas {
  readonly kept: Arena;
  readonly scratch: Arena;
  readonly local: Arena;
  readonly keptAlone: Arena;
}

// Control words, a cache line apart.
export const STOP = 0;
export const ARRIVED = 16;
export const GENERATION = 32;
export const SLEEPERS = 33;
export const NEXT_ITEM = 48;
export const CONTROL_WORDS = 64;

// The values of the word `STOP`, besides 0.
const HURRY = 1;
export const ABANDON = 2;

/**
 * The address space of a shared arena: for any input, and for each vertex, net and pin. It cannot be raised during a
 * job, so it allows for dozens of levels that hardly shrink.
 */
const ARENA_BYTES = { base: 2 ** 31, perElement: 256 };

/**
 * Memory that its team has left. Its pages stay until the collector runs, which an idle thread has no reason to do,
 * so the next team takes it if it is still there.
 */
let spares: WeakRef<TeamMemory>[] = [];

function arenaBytesFor(elements: number): number {
  // A power of two, so that slowly growing inputs can keep their memory.
  return 2 ** Math.ceil(Math.log2(ARENA_BYTES.base + ARENA_BYTES.perElement * elements));
}

/** Whether the memory serves an input with this many vertices, nets and pins in all. */
export function hasRoom(memory: TeamMemory, elements: number): boolean {
  return memory.arenaBytes >= arenaBytesFor(elements);
}

/** The memory of `size` threads, for an input with this many vertices, nets and pins in all. */
export function createTeamMemory(size: number, spin: boolean, elements = 0): TeamMemory {
  const control = new SharedArrayBuffer(4 * CONTROL_WORDS + 16 * size);
  if (size === 1) return { size, spin, control, arenaBytes: Infinity, kept: [], scratch: [] };
  spares = spares.filter((spare) => spare.deref());
  const index = spares.findIndex((spare) => hasRoom(spare.deref()!, elements));
  if (index >= 0) return { ...spares.splice(index, 1)[0].deref()!, size, spin, control };
  const arenaBytes = arenaBytesFor(elements);
  // Under `ulimit -v`, the threads themselves and their own arenas need the other half.
  const bytes = Math.min(arenaBytes, addressSpace() / 4);
  return { size, spin, control, arenaBytes, kept: reserveMemory(bytes), scratch: reserveMemory(bytes) };
}

/** Offers memory to later teams. No thread may touch it any more. */
export function releaseTeamMemory(memory: TeamMemory): void {
  if (memory.size > 1) spares.push(new WeakRef(memory));
}

export function openArenas({ kept, scratch }: TeamMemory): Arenas {
  return { kept: new Arena(kept), scratch: new Arena(scratch), local: new Arena(), keptAlone: new Arena() };
}

/** Makes every deadline of the team pass at once. The memory cannot be used for another job. */
export function hurryTeam(memory: TeamMemory): void {
  Atomics.compareExchange(new Int32Array(memory.control), STOP, 0, HURRY);
}

/** Makes every thread of the team throw `Stopped` soon. The memory cannot be used again. */
export function stopTeam(memory: TeamMemory): void {
  const control = new Int32Array(memory.control, 0, CONTROL_WORDS);
  Atomics.store(control, STOP, ABANDON);
  Atomics.notify(control, GENERATION);
}
