import { ResourceError } from "../host/errors.ts";
import { machine } from "../host/host.ts";
import { addressSpace } from "../host/limits.ts";

/** Address space only: pages are committed as they are used. Most arenas of one thread never need more. */
const FIRST_RESERVATION = 2 ** 28;
/** An arena that is full reserves this many times the array that did not fit. */
const HEADROOM = 4;
const GROWTH_STEP = 2 ** 22;
/** A cache line, so that two arrays never share one. */
export const ALIGNMENT = 64;

const mebibytes = (bytes: number) => `${Math.ceil(bytes / 2 ** 20)} MiB`;
const wholeSteps = (bytes: number) => Math.ceil(bytes / GROWTH_STEP) * GROWTH_STEP;

function outOfAddressSpace(needed: number): ResourceError {
  const limit = addressSpace();
  const cause = limit < Infinity ? `ulimit -v allows ${mebibytes(limit)} in all: raise it` : "see ulimit -v";
  return new ResourceError(`out of memory: ${mebibytes(needed)} of address space could not be reserved; ${cause}`);
}

/** Reserves `wanted` bytes of address space, or as much as the system grants, but at least `least`. */
function reserveBuffer(wanted: number, least: number): SharedArrayBuffer {
  for (let bytes = Math.min(wanted, machine.largestBuffer); bytes >= least; bytes /= 2) {
    try {
      return new SharedArrayBuffer(0, { maxByteLength: wholeSteps(bytes) });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw outOfAddressSpace(least);
}

/** Reserves the address space of an arena that threads share, in several buffers if the host allows none so large. */
export function reserveMemory(bytes: number): SharedArrayBuffer[] {
  const length = Math.max(1, Math.ceil(bytes / machine.largestBuffer));
  return Array.from({ length }, () => reserveBuffer(bytes, GROWTH_STEP));
}

/**
 * A stack of typed arrays in a row of buffers. Threads that make the same calls on arenas over the same buffers get
 * the same arrays, so sharing needs no message. New arrays hold whatever was there before.
 */
export class Arena {
  /** The bytes in use. Setting it to an earlier value frees everything allocated since. */
  top = 0;
  private readonly buffers: SharedArrayBuffer[];
  private readonly isShared: boolean;
  /** The buffer of the latest array, and the values of `top` at which it begins and at which its pages end. */
  private buffer!: SharedArrayBuffer;
  private start = 0;
  private committed = -1;

  /** Without shared buffers the arena belongs to one thread, and reserves its own as it needs them. */
  constructor(shared: readonly SharedArrayBuffer[] = []) {
    this.buffers = [...shared];
    this.isShared = shared.length > 0;
  }

  int32(length: number): Int32Array {
    const offset = this.take(4 * length);
    return new Int32Array(this.buffer, offset, length);
  }

  float64(length: number): Float64Array {
    const offset = this.take(8 * length);
    return new Float64Array(this.buffer, offset, length);
  }

  private take(bytes: number): number {
    const size = Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (this.top < this.start || this.top + size > this.committed) this.makeRoom(size);
    this.top += size;
    return this.top - size - this.start;
  }

  /** Moves `top` on to the first buffer with room for `size` bytes, and commits them. */
  private makeRoom(size: number): void {
    for (let index = 0, start = 0;; index++) {
      const buffer = this.buffers[index] ??= this.reserveMore(start, size);
      const offset = Math.max(0, this.top - start);
      if (offset + size <= buffer.maxByteLength) {
        this.buffer = buffer;
        this.start = start;
        this.top = start + offset;
        return this.commit(offset + size);
      }
      start += buffer.maxByteLength;
    }
  }

  private reserveMore(reserved: number, size: number): SharedArrayBuffer {
    if (size > machine.largestBuffer) {
      const limit = mebibytes(machine.largestBuffer);
      throw new ResourceError(`out of memory: an array needs ${mebibytes(size)}, and this runtime allows ${limit}`);
    }
    // The other threads could not see a new buffer.
    if (this.isShared) throw outOfAddressSpace(reserved + size);
    return reserveBuffer(Math.max(FIRST_RESERVATION, reserved, HEADROOM * size), Math.max(GROWTH_STEP, size));
  }

  private commit(bytes: number): void {
    try {
      if (this.buffer.byteLength < bytes) this.buffer.grow(wholeSteps(bytes));
    } catch {
      // Growing also fails when another thread has already grown the buffer further.
    }
    this.committed = this.start + this.buffer.byteLength;
    if (this.buffer.byteLength < bytes) {
      throw new ResourceError(`out of memory: needed at least ${mebibytes(this.start + bytes)}`);
    }
  }
}
