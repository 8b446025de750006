/** The limits of `ulimit` on Linux, for which no host has a call. One that cannot be read does not bind. */

type ReadText = (path: string) => string;

/** This is enough for the largest pool, so the open files need no counting. */
const AMPLE_DESCRIPTORS = 2 ** 13;

function textOf(path: string, readText: ReadText): string {
  try {
    return readText(path);
  } catch {
    return "";
  }
}

function softLimit(name: string, readText: ReadText): number {
  return Number(textOf("/proc/self/limits", readText).match(`Max ${name} +(\\d+)`)?.[1] ?? Infinity);
}

/** What `ulimit -v` allows. */
export function addressSpaceBytes(readText: ReadText): number {
  return softLimit("address space", readText);
}

/** What is left of `ulimit -n`. */
export function freeDescriptors(readText: ReadText, list: (folder: string) => string[]): number {
  const limit = softLimit("open files", readText);
  try {
    return limit < AMPLE_DESCRIPTORS ? limit - list("/proc/self/fd").length : Infinity;
  } catch {
    return limit;
  }
}

/** The address space that the process has reserved so far, or 0 if that is unknown. */
export function reservedBytes(readText: ReadText): number {
  return 1024 * Number(textOf("/proc/self/status", readText).match(/^VmSize:\s+(\d+) kB/m)?.[1] ?? 0);
}
