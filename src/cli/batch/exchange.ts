/** All that is written for one request: notices and progress while it runs, and then its reply. */
import type { Progress } from "../../api/types.ts";
import { FlowpartError, InputError, OptionError } from "../../host/errors.ts";
import { builtin, program } from "../../host/host.ts";
import type { Terminal } from "../terminal.ts";
import type { Feature } from "./request.ts";

const encoder = new TextEncoder();

/** A result or a score, with what is known of its input. */
export interface Figures {
  blocks?: Int32Array;
}

export class Exchange {
  id: unknown = null;
  features: Feature[] = [];
  readonly #place: string;
  readonly #terminal: Terminal;
  /** Callbacks cannot wait for a write, so writes queue up behind each other. */
  #written: Promise<void> = Promise.resolve();

  constructor(lineNumber: number, terminal: Terminal) {
    this.#place = `line ${lineNumber}`;
    this.#terminal = terminal;
  }

  notice(notice: string): void {
    if (this.features.includes("notices")) this.#writeLine({ notice });
    else this.#terminal.notice(`${this.#place}: ${notice}`);
  }

  progress(progress: Progress): void {
    this.#writeLine({ progress });
  }

  /** Resolves when all has been written, and rejects if any write failed. */
  reply({ blocks, ...figures }: Figures): Promise<void> {
    if (!blocks) return this.#writeLine(figures);
    if (!this.features.includes("bytes")) {
      // The blocks are most of a large reply, and a replacer would be called for each.
      return this.#writeLine(figures, `"blocks":[${blocks.join()}],`);
    }
    this.#writeLine({ blocks: { $array: 0 }, arrays: [{ type: "int32", length: blocks.length }], ...figures });
    return this.#write(new Uint8Array(blocks.buffer, blocks.byteOffset, blocks.byteLength));
  }

  /** Replies with an error, and with the best partition if the call was stopped after it had found one. */
  refuse(error: unknown, best?: Figures): Promise<void> {
    const isBug = !(error instanceof FlowpartError);
    if (isBug) this.#terminal.print(`${builtin("node:util").inspect(error)}\n`);
    const message = isBug ? `this is a bug in flowpart. Please report it: ${error}` : error.message;
    const { file, line } = error instanceof InputError ? error : { file: undefined, line: undefined };
    const option = error instanceof OptionError ? error.option : undefined;
    const errorDetails = this.features.includes("errorDetails")
      ? { type: isBug ? "Error" : error.name, message, file, line, option }
      : undefined;
    const failure = { error: `${this.#place}: ${message}`, errorDetails };
    return this.reply({ ...failure, ...best });
  }

  #writeLine(fields: object, leadingText = ""): Promise<void> {
    const rest = JSON.stringify(fields, (_key, value) => value === Infinity ? "Infinity" : value).slice(1);
    return this.#write(encoder.encode(`{"id":${JSON.stringify(this.id)},${leadingText}${rest}\n`));
  }

  #write(bytes: Uint8Array): Promise<void> {
    this.#written = this.#written.then(() => program.writeOutput(bytes));
    // The reply's write passes a failure on. Until then it must not count as unhandled.
    this.#written.catch(() => {});
    return this.#written;
  }
}
