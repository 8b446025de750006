const STATE = 0;
const VERSION = 16;
const FREE = 0;
const HELD = 1;
const CONTENDED = 2;

/** A monitor's shared words, which start as zeros. */
export const MONITOR_WORDS = 2 * VERSION;

interface Waiter {
  spinWhile(words: Int32Array, index: number, value: number): boolean;
  sleepWhile(words: Int32Array, index: number, value: number): void;
}

/** A lock and a condition to wait on. */
export class Monitor {
  constructor(private readonly waiter: Waiter, private readonly words: Int32Array) {}

  /** Runs `body` while holding the lock. */
  locked<T>(body: () => T): T {
    this.acquire();
    const result = body();
    this.release();
    return result;
  }

  /** Inside `locked`: gives up the lock until another thread calls `wakeOne`. */
  wait(): void {
    const version = Atomics.load(this.words, VERSION);
    this.release();
    this.waiter.sleepWhile(this.words, VERSION, version);
    this.acquire();
  }

  wakeOne(): void {
    Atomics.add(this.words, VERSION, 1);
    Atomics.notify(this.words, VERSION, 1);
  }

  private acquire(): void {
    const { words, waiter } = this;
    if (Atomics.compareExchange(words, STATE, FREE, HELD) === FREE) return;
    while (Atomics.exchange(words, STATE, CONTENDED) !== FREE) {
      if (!waiter.spinWhile(words, STATE, CONTENDED)) waiter.sleepWhile(words, STATE, CONTENDED);
    }
  }

  private release(): void {
    if (Atomics.exchange(this.words, STATE, FREE) === CONTENDED) Atomics.notify(this.words, STATE, 1);
  }
}
