/** Node 20 or later as the host, and whatever copies its modules, as Bun does. */
import fs from "node:fs";
import os from "node:os";
import self from "node:process";
import { isatty } from "node:tty";
import { inspect } from "node:util";
import { parentPort, Worker } from "node:worker_threads";
import type { Files, Machine, Process, Threads } from "./interface.ts";
import { addressSpaceBytes, freeDescriptors, reservedBytes } from "./limits.ts";
import { HOME } from "./node_home.ts";
import { streamOf, writeAllNow } from "./non_blocking.ts";
import { start } from "./programs.ts";

export { ffi } from "./koffi.ts";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 };
const DENO_NAMES: Record<string, string> = { win32: "windows", x64: "x86_64", arm64: "aarch64" };

const readText = (path: string) => fs.readFileSync(path, "utf8");

export const machine: Machine = {
  os: DENO_NAMES[self.platform] ?? self.platform,
  arch: DENO_NAMES[self.arch] ?? self.arch,
  cores: os.availableParallelism(),
  largestBuffer: 2 ** 32,
  check() {},
  variable: (name) => self.env[name] || undefined,
  isGranted: () => true,
  memory: () => ({ installed: os.totalmem(), allowed: self.constrainedMemory() || Infinity }),
  addressSpace: () => addressSpaceBytes(readText),
  addressSpaceInUse: () => reservedBytes(readText),
  freeDescriptors: () => freeDescriptors(readText, files.list),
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

/** Calls on a pipe that have not returned. Node does not exit while there is one. */
let stalledCalls = 0;

function mayStall<T>(call: Promise<T>): Promise<T> {
  stalledCalls++;
  return call.finally(() => stalledCalls--);
}

function open(path: string | URL, flags: string | number, mode?: number): Disposable & { descriptor: number } {
  const descriptor = fs.openSync(path, flags, mode);
  return { descriptor, [Symbol.dispose]: () => fs.closeSync(descriptor) };
}

export const files: Files = {
  stat(path) {
    const stats = fs.statSync(path, { bigint: true });
    return {
      isFile: stats.isFile(),
      isDirectory: stats.isDirectory(),
      size: Number(stats.size),
      modified: Number(stats.mtimeMs),
      mode: Number(stats.mode) & 0o777,
      identity: stats.ino ? `${stats.dev}:${stats.ino}` : undefined,
    };
  },
  linkTarget: (path) => fs.lstatSync(path).isSymbolicLink() ? fs.readlinkSync(path) : undefined,
  realPath: (path) => fs.realpathSync.native(path),
  workingFolder: () => self.cwd(),
  list: (folder) => fs.readdirSync(folder),
  makeFolder: (path, mode) => void fs.mkdirSync(path, { recursive: true, mode }),
  remove: (path) => fs.rmSync(path, { recursive: true }),
  rename: (from, to) => fs.renameSync(from, to),
  readText,
  *readThrough(path, buffer) {
    using file = open(path, "r");
    for (let count; (count = fs.readSync(file.descriptor, buffer)) > 0;) yield buffer.subarray(0, count);
  },
  readAt(path, position, buffer) {
    using file = open(path, "r");
    let filled = 0;
    const read = () => fs.readSync(file.descriptor, buffer, filled, buffer.length - filled, position + filled);
    for (let count; filled < buffer.length && (count = read()) > 0;) filled += count;
    return filled;
  },
  async readStream(path) {
    const file = await mayStall(fs.promises.open(path));
    return streamOf(async (buffer) => (await mayStall(file.read(buffer))).bytesRead, () => file.close());
  },
  write(path, content, { createNew, inPlace, mode, flush } = {}) {
    using file = open(path, inPlace ? fs.constants.O_WRONLY | fs.constants.O_TRUNC : createNew ? "wx" : "w", mode);
    // The mask of the process has taken bits from the mode.
    if (mode !== undefined) fs.fchmodSync(file.descriptor, mode);
    fs.writeFileSync(file.descriptor, content);
    if (flush) fs.fdatasyncSync(file.descriptor);
  },
  writeStream: (path, bytes) => mayStall(fs.promises.appendFile(path, bytes)),
  checkWritable: (path) => fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY)),
};

const ignore = () => {};
const TERMINALS = Object.values(DESCRIPTORS).filter(isatty);

export const process: Process = {
  args: self.argv.slice(2),
  command: [self.execPath, self.argv[1]],
  id: self.pid,
  noColor: Boolean(self.env.NO_COLOR),
  exit(code) {
    // Node restores each open terminal as it exits, and aborts if one has hung up.
    for (const descriptor of TERMINALS) if (!isatty(descriptor)) fs.closeSync(descriptor);
    // Only an interrupt ends the command during such a call, and a shell reports this death as the same 130.
    if (stalledCalls > 0) self.on("exit", () => self.removeAllListeners("SIGINT").kill(self.pid, "SIGINT"));
    return self.exit(code);
  },
  onExit(listener) {
    self.on("exit", listener);
    return () => void self.off("exit", listener);
  },
  onSignal: (signal, listener) => void self.on(signal, listener),
  isTerminal: (stream) => isatty(DESCRIPTORS[stream]),
  columns: () => self.stderr.columns || undefined,
  standardInput() {
    const chunks = self.stdin[Symbol.asyncIterator]();
    return new ReadableStream({
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    }, { highWaterMark: 0 });
  },
  writeOutput: (bytes) =>
    new Promise((resolve, reject) => {
      // The callback hears of an error too, but an event that nobody hears would end the process.
      self.stdout.off("error", ignore).on("error", ignore);
      self.stdout.write(bytes, (error) => error ? reject(error) : resolve());
    }),
  writeError: (bytes) => writeAllNow(bytes, (rest) => fs.writeSync(DESCRIPTORS.stderr, rest)),
  inspect: (value) => inspect(value),
  start,
};
