/**
 * Deno as the host. Every command reads and writes files and standard streams, so those use Deno's own calls: with
 * `node:fs` and `node:process` in their place, a command on a tiny input takes 1.2 times as long.
 */
import { writeOutput } from "./deno_stdout.ts";
import { ResourceError } from "./errors.ts";
import type { Ffi, Files, Machine, NativeLibrary, Process } from "./interface.ts";
import { addressSpaceBytes, freeDescriptors, reservedBytes } from "./limits.ts";
import { retrying, streamOf, writeAllNow } from "./non_blocking.ts";
import { start } from "./programs.ts";

export { threads } from "./deno_workers.ts";

const OLDEST_DENO = "2.4.4";

function isGranted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

/** Deno shows /proc only under -A. */
function readSystemFile(path: string): string {
  const names = ["env", "ffi", "net", "read", "run", "sys", "write"] as const;
  return names.every((name) => isGranted({ name })) ? Deno.readTextFileSync(path) : "";
}

export const machine: Machine = {
  os: Deno.build.os,
  arch: Deno.build.arch,
  cores: navigator.hardwareConcurrency,
  largestBuffer: Infinity,
  check() {
    const sortable = (version: string) => version.replace(/\d+/g, (number) => number.padStart(4, "0"));
    if (sortable(Deno.version.deno) >= sortable(OLDEST_DENO)) return;
    throw new ResourceError(
      `flowpart needs Deno ${OLDEST_DENO} or later, but this is ${Deno.version.deno}. Run: deno upgrade`,
    );
  },
  variable: (name) => isGranted({ name: "env", variable: name }) && Deno.env.get(name) || undefined,
  isGranted: (name) => isGranted({ name }),
  memory() {
    if (!isGranted({ name: "sys", kind: "systemMemoryInfo" })) return { installed: Infinity, allowed: Infinity };
    const { total, swapTotal } = Deno.systemMemoryInfo();
    return { installed: total + swapTotal, allowed: globalThis.process.constrainedMemory?.() || Infinity };
  },
  addressSpace: () => addressSpaceBytes(readSystemFile),
  addressSpaceInUse: () => reservedBytes(readSystemFile),
  freeDescriptors: () => freeDescriptors(readSystemFile, files.list),
};

export const files: Files = {
  stat(path) {
    const { isFile, isDirectory, size, mtime, mode, dev, ino } = Deno.statSync(path);
    // Large inode numbers arrive rounded.
    const identity = ino && Number.isSafeInteger(ino) ? `${dev}:${ino}` : undefined;
    return { isFile, isDirectory, size, modified: Number(mtime), mode: mode ? mode & 0o777 : undefined, identity };
  },
  linkTarget: (path) => Deno.lstatSync(path).isSymlink ? Deno.readLinkSync(path) : undefined,
  realPath: (path) => Deno.realPathSync(path),
  workingFolder: () => Deno.cwd(),
  list: (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name),
  makeFolder: (path, mode) => Deno.mkdirSync(path, { recursive: true, mode }),
  remove: (path) => Deno.removeSync(path, { recursive: true }),
  rename: (from, to) => Deno.renameSync(from, to),
  readText: (path) => Deno.readTextFileSync(path),
  *readThrough(path, buffer) {
    using file = Deno.openSync(path);
    for (let count; (count = file.readSync(buffer)) !== null;) yield buffer.subarray(0, count);
  },
  readAt(path, position, buffer) {
    using file = Deno.openSync(path);
    file.seekSync(position, Deno.SeekMode.Start);
    let filled = 0;
    for (let count; filled < buffer.length && (count = file.readSync(buffer.subarray(filled)));) filled += count;
    return filled;
  },
  readStream: async (path) => (await Deno.open(path)).readable,
  write(path, content, { createNew, inPlace, mode, flush } = {}) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(path, bytes, { create: !inPlace, createNew, mode });
    if (!flush) return;
    using file = Deno.openSync(path, { write: true });
    file.syncDataSync();
  },
  writeStream: (path, bytes) => Deno.writeFile(path, bytes, { append: true }),
  checkWritable: (path) => Deno.openSync(path, { write: true }).close(),
};

export const process: Process = {
  args: Deno.args,
  get command() {
    const script = Deno.build.standalone ? [] : ["run", "-A", "--quiet", "--no-config", "--no-lock", Deno.mainModule];
    return [Deno.execPath(), ...script];
  },
  id: Deno.pid,
  noColor: Deno.noColor,
  exit: (code) => Deno.exit(code),
  onExit(listener) {
    addEventListener("unload", listener);
    return () => removeEventListener("unload", listener);
  },
  onSignal: (signal, listener) => Deno.addSignalListener(signal, listener),
  isTerminal: (stream) => Deno[stream].isTerminal(),
  columns() {
    try {
      return Deno.consoleSize().columns || undefined;
    } catch {
      return undefined;
    }
  },
  standardInput: () => streamOf((buffer) => Deno.stdin.read(buffer)),
  readInput: (buffer) => retrying(() => Deno.stdin.read(buffer)),
  writeOutput,
  writeError: (bytes) => writeAllNow(bytes, (rest) => Deno.stderr.writeSync(rest)),
  inspect: (value) => Deno.inspect(value, { colors: false }),
  start,
};

export const ffi: Ffi = {
  obstacle: () => machine.isGranted("ffi") ? undefined : "Deno was started without --allow-ffi. Run it with -A",
  open: (path, signatures) =>
    Deno.dlopen(path, signatures as Deno.ForeignLibraryInterface) as unknown as NativeLibrary<typeof signatures>,
  addressOf: (array) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(array as Int32Array<ArrayBuffer>)),
};
