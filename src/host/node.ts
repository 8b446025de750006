/** What Node 20 or later does in its own way, and whatever copies its modules, as Bun does. */
import { availableParallelism } from "node:os";
import self from "node:process";
import { isatty } from "node:tty";
import { parentPort, Worker } from "node:worker_threads";
import type { Builtin, Machine, Program, Threads } from "./interface.ts";
import { HOME, load } from "./node_home.ts";

export { ffi } from "./koffi.ts";

export const builtin: Builtin = load;

export const machine: Machine = {
  cores: availableParallelism(),
  largestBuffer: 2 ** 32,
  check() {},
  isGranted: () => true,
};

export const threads: Threads = {
  start(entry, onMessage, onDeath) {
    // Some of the program's own flags, such as --input-type, would keep a worker from starting.
    const options = { execArgv: [], workerData: { flowpartHome: HOME } };
    const worker = entry instanceof URL
      ? new Worker(entry, options)
      : new Worker(entry.text, { ...options, eval: true });
    const onExit = () => onDeath("it closed itself");
    worker.on("message", onMessage);
    worker.on("messageerror", () => onDeath("it sent a message that could not be read"));
    worker.on("error", (error: Error) => onDeath(error.message));
    worker.on("exit", onExit);
    return {
      post: (message) => worker.postMessage(message),
      terminate: () => void worker.off("exit", onExit).terminate(),
    };
  },
  connect(onMessage) {
    parentPort!.on("message", onMessage);
    return { post: (message) => parentPort!.postMessage(message) };
  },
};

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 };
const TERMINALS = Object.values(DESCRIPTORS).filter(isatty);

const ignore = () => {};
/** An error that nobody hears would end the process. */
const heard = (stream: NodeJS.WriteStream) => stream.off("error", ignore).on("error", ignore);

export const program: Program = {
  command: [self.execPath, self.argv[1]],
  exit(code) {
    // Node restores each open terminal as it exits, and aborts if one has hung up.
    for (const descriptor of TERMINALS) if (!isatty(descriptor)) builtin("node:fs").closeSync(descriptor);
    // It also waits for a call on a named pipe. A shell reports this death as the same 130.
    if (code === 130 && self.getActiveResourcesInfo().some((name) => name.startsWith("FSReq"))) {
      self.on("exit", () => self.removeAllListeners("SIGINT").kill(self.pid, "SIGINT"));
    }
    return self.exit(code);
  },
  noColor: Boolean(self.env.NO_COLOR),
  isTerminal: (stream) => isatty(DESCRIPTORS[stream]),
  standardInput: () => builtin("node:stream").Readable.toWeb(self.stdin) as ReadableStream<Uint8Array>,
  writeOutput: (bytes) =>
    new Promise((resolve, reject) => heard(self.stdout).write(bytes, (error) => error ? reject(error) : resolve())),
  writeError: (bytes) => void heard(self.stderr).write(bytes),
};
