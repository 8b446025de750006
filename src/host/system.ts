/**
 * Files and processes, on Deno and Node alike. Deno takes 8 ms to load these modules in each thread, so no module that
 * every worker needs may import this one.
 */
import { builtin, machine } from "./host.ts";

export type { Stats } from "node:fs";

export const fs = builtin("node:fs"), paths = builtin("node:path"), process = builtin("node:process");

/** An environment variable, unless it is unset, empty or may not be read. */
export function variable(name: string): string | undefined {
  return machine.isGranted("env", name) && process.env[name] || undefined;
}

/** The descriptor of a file, which is closed at the end of a `using` block. */
export function open(path: string | URL, flags: string | number = "r", mode?: number): Disposable & { fd: number } {
  const fd = fs.openSync(path, flags, mode);
  return { fd, [Symbol.dispose]: () => fs.closeSync(fd) };
}
