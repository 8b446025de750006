/** Ctrl-C, SIGTERM and a terminal that hangs up. */
import { InterruptedError } from "../api/partitioner.ts";
import { program } from "../host/host.ts";
import { process } from "../host/system.ts";
import { EXIT } from "./exit_codes.ts";
import type { Terminal } from "./terminal.ts";

/** Wrappers such as npx and timeout deliver one Ctrl-C twice, so only a later signal is a second one. */
const ECHO_MILLISECONDS = 900;
/** A signal during a shorter search might as well have come after it. */
const NOTICEABLE_MILLISECONDS = 100;

/** Ends the process on a signal: at once, unless a search has begun that may have a result worth keeping. */
export class Interrupts {
  readonly #controller = new AbortController();
  readonly #terminal: Terminal;
  #stage: "before" | "searching" | "after" = "before";
  #firstSignalTime: number | undefined;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    const isWindows = process.platform === "win32";
    for (const signal of ["SIGINT", isWindows ? "SIGBREAK" : "SIGTERM"]) process.on(signal, () => this.#onSignal());
    // Deno and Node forget that nohup has told them to ignore a hang-up, but nohup also takes the terminal away.
    const isAttached = program.isTerminal("stderr");
    process.on("SIGHUP", () => isAttached && this.#onSignal());
    // Unheard, this signal of `ulimit -f` kills us in the middle of a draft. Heard, it makes the write fail instead.
    if (!isWindows) process.on("SIGXFSZ", () => {});
  }

  /** Aborted by the first signal that arrives during a search. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Runs a search, which may hand over its best partition after a signal. A second signal does not wait for that. */
  async allowToFinish<T>(search: () => Promise<T>): Promise<T> {
    this.#stage = "searching";
    const start = performance.now();
    try {
      const result = await search();
      if (performance.now() - start > NOTICEABLE_MILLISECONDS) await hearPendingSignals();
      return result;
    } catch (error) {
      if (error instanceof InterruptedError) this.#exit();
      throw error;
    } finally {
      this.#stage = "after";
    }
  }

  #exit(): never {
    this.#terminal.error("interrupted; no partition was written");
    return program.exit(EXIT.interrupted);
  }

  #onSignal(): void {
    const now = performance.now();
    if (this.#stage === "before" || now - (this.#firstSignalTime ??= now) > ECHO_MILLISECONDS) this.#exit();
    // Writing is quick, unless it waits for a pipe that nobody reads.
    if (this.#stage === "after") setTimeout(() => this.#exit(), ECHO_MILLISECONDS);
    this.#controller.abort();
  }
}

/** A search on this thread holds signals back. Between two timers the event loop is sure to look for them. */
async function hearPendingSignals(): Promise<void> {
  for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
}
