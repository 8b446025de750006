/** The limits of the machine. One that cannot be read does not bind, and only Linux shows those of `ulimit`. */
import { builtin, machine } from "./host.ts";

/** This is enough for the largest pool, so the open files need no counting. */
const AMPLE_DESCRIPTORS = 2 ** 13;
/** Deno shows /proc only under -A. */
const ALL_PERMISSIONS = ["env", "ffi", "net", "read", "run", "sys", "write"] as const;

function numberIn(name: string, pattern: RegExp): number | undefined {
  const fs = ALL_PERMISSIONS.every((name) => machine.isGranted(name)) && builtin("node:fs");
  const path = `/proc/self/${name}`;
  const digits = fs && fs.existsSync(path) && fs.readFileSync(path, "utf8").match(pattern)?.[1];
  return digits ? Number(digits) : undefined;
}

/** The bytes that `ulimit -v` allows. */
export function addressSpace(): number {
  return numberIn("limits", /Max address space +(\d+)/) ?? Infinity;
}

/** The bytes of address space that the process has reserved so far, or 0 if that is unknown. */
export function addressSpaceInUse(): number {
  return 1024 * (numberIn("status", /^VmSize:\s+(\d+) kB/m) ?? 0);
}

/** What is left of `ulimit -n`. */
export function freeDescriptors(): number {
  const limit = numberIn("limits", /Max open files +(\d+)/) ?? Infinity;
  return limit < AMPLE_DESCRIPTORS ? limit - builtin("node:fs").readdirSync("/proc/self/fd").length : Infinity;
}

/** Bytes of memory in the machine, and those that its container allows. */
export function memoryLimits(): { installed: number; allowed: number } {
  if (!machine.isGranted("sys")) return { installed: Infinity, allowed: Infinity };
  const allowed = builtin("node:process").constrainedMemory?.() || Infinity;
  return { installed: builtin("node:os").totalmem(), allowed };
}
