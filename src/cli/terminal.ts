/** Standard error: the progress line, notices and errors. */
import type { Progress } from "../api/types.ts";
import { program } from "../host/host.ts";
import { process } from "../host/system.ts";
import { figure, PHASE_NAMES, printable } from "./wording.ts";

const REDRAW_MILLISECONDS = 100;
const [RED, YELLOW] = [31, 33];

/** Seconds since the command began. */
export function elapsedSeconds(): number {
  return performance.now() / 1000;
}

/** Writes to standard error. Only a terminal gets colour and the progress line. */
export class Terminal {
  /** Hides notices and progress. */
  quiet = false;
  readonly #isTerminal = program.isTerminal("stderr");
  #status = "";
  #shownLength = 0;
  #timer: ReturnType<typeof setInterval> | undefined;

  /** Whether the progress line is shown. */
  get isLive(): boolean {
    return this.#isTerminal && !this.quiet;
  }

  /** Sets the text of the progress line, which adds a running clock. */
  status(text: string): void {
    this.#status = text;
    if (this.isLive) this.#timer ??= setInterval(() => this.#draw(), REDRAW_MILLISECONDS);
  }

  progress({ phase, run, level, objective }: Progress, objectiveName: string): void {
    const value = objective === undefined ? "" : `, ${objectiveName} ${figure(objective)}`;
    this.status(`${run > 1 ? `cycle ${run}, ` : ""}level ${level}${value}: ${PHASE_NAMES[phase]}`);
  }

  endStatus(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.print("");
  }

  notice(message: string): void {
    if (!this.quiet) this.#announce("notice", YELLOW, message);
  }

  error(message: string): void {
    this.endStatus();
    this.#announce("error", RED, message);
  }

  /** Prints in place of the progress line, which is wiped with spaces so that it needs no escape codes. */
  print(text: string): void {
    const wipe = this.#shownLength > 0 ? `\r${" ".repeat(this.#shownLength)}\r` : "";
    this.#shownLength = 0;
    write(wipe + text);
  }

  #announce(label: string, colour: number, message: string): void {
    const heading = this.#isTerminal && !program.noColor ? `\x1b[1;${colour}m${label}:\x1b[0m` : `${label}:`;
    this.print(`${heading} ${message.split("\n").map(printable).join("\n")}\n`);
  }

  #draw(): void {
    const text = `${elapsedSeconds().toFixed(1)} s  ${this.#status}`;
    // A line that wraps could not be overwritten.
    const line = text.padEnd(this.#shownLength).slice(0, (process.stderr.columns || 80) - 1);
    this.#shownLength = line.length;
    write(`\r${line}`);
  }
}

function write(text: string): void {
  program.writeError(new TextEncoder().encode(text));
}
