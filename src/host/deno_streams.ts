/**
 * The standard streams under Deno. Its `process.stdout` and `fs.write` lose output on a non-blocking pipe, such as Node
 * gives to a child, and they keep Ctrl-C from being heard while the reader stalls. So these calls are Deno's own.
 */
import type { Program } from "./interface.ts";
import { pulledStream } from "./pulled_stream.ts";
import { codeOf } from "./system_errors.ts";

const NEWLINE = 10;
const PAUSE_MILLISECONDS = 2;
/** A pipe takes this much whole or not at all. */
const ATOMIC_BYTES = Deno.build.os === "linux" ? 4096 : 512;
/** Standard output passes through a line buffer, which has room for so much of a line. */
const BUFFERED_BYTES = 512;
/** So much of a line goes past the buffer. */
const UNBUFFERED_BYTES = 2 ** 14;

export const program: Program = {
  get command() {
    const script = Deno.build.standalone ? [] : ["run", "-A", "--quiet", "--no-config", "--no-lock", Deno.mainModule];
    return [Deno.execPath(), ...script];
  },
  exit: (code) => globalThis.process.exit(code),
  noColor: Deno.noColor,
  isTerminal: (stream) => Deno[stream].isTerminal(),
  standardInput: () => pulledStream(program.readInput!),
  readInput: (buffer) => retrying(() => Deno.stdin.read(buffer)),
  async writeOutput(bytes) {
    for (let done = 0; done < bytes.length;) done += await writeSome(bytes.subarray(done));
  },
  writeError(bytes) {
    for (let done = 0; done < bytes.length;) {
      try {
        done += Deno.stderr.writeSync(bytes.subarray(done));
      } catch (error) {
        if (codeOf(error) !== "EAGAIN") return;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
      }
    }
  },
};

/** Repeats a call until it no longer would have had to wait. */
async function retrying<T>(call: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    }
  }
}

/** A write that fails does not say how much went out or was kept. So this takes only a piece for which that is sure. */
async function writeSome(bytes: Uint8Array): Promise<number> {
  const wholeLines = bytes.subarray(0, ATOMIC_BYTES).lastIndexOf(NEWLINE) + 1;
  if (wholeLines > 0) return await retrying(() => Deno.stdout.write(bytes.subarray(0, wholeLines)));
  const ahead = bytes.subarray(0, 16 * UNBUFFERED_BYTES), end = ahead.indexOf(NEWLINE);
  const line = end < 0 ? ahead : ahead.subarray(0, end);
  if (line.length >= UNBUFFERED_BYTES) return await retrying(() => Deno.stdout.write(line));
  const piece = line.subarray(0, BUFFERED_BYTES);
  try {
    return await Deno.stdout.write(piece);
  } catch (error) {
    if (codeOf(error) !== "EAGAIN") throw error;
    // The buffer has kept the piece, and each write tries to flush it.
    await retrying(() => Deno.stdout.write(new Uint8Array(0)));
    return piece.length;
  }
}
