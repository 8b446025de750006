/** What Deno does in its own way: permissions, workers, calls into C and the standard streams. */
import { ResourceError } from "./errors.ts";
import type { Builtin, Ffi, Machine, NativeLibrary } from "./interface.ts";

export { program } from "./deno_streams.ts";
export { threads } from "./deno_workers.ts";

const OLDEST_DENO = "2.4.4";

/** An import of the same module takes nearly twice as long, since it loads all that the module could export. */
export const builtin: Builtin = (name) => (globalThis.process?.getBuiltinModule?.(name) ?? machine.check()) as never;

export const machine: Machine = {
  cores: navigator.hardwareConcurrency,
  largestBuffer: Infinity,
  check() {
    const sortable = (version: string) => version.replace(/\d+/g, (number) => number.padStart(4, "0"));
    if (sortable(Deno.version.deno) >= sortable(OLDEST_DENO)) return;
    throw new ResourceError(
      `flowpart needs Deno ${OLDEST_DENO} or later, but this is ${Deno.version.deno}. Run: deno upgrade`,
    );
  },
  isGranted: (name, variable) =>
    Deno.permissions.querySync({ name, variable, kind: "systemMemoryInfo" }).state === "granted",
};

export const ffi: Ffi = {
  obstacle: () => machine.isGranted("ffi") ? undefined : "Deno was started without --allow-ffi. Run it with -A",
  open: (path, signatures) =>
    Deno.dlopen(path, signatures as Deno.ForeignLibraryInterface) as unknown as NativeLibrary<typeof signatures>,
  addressOf: (array) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(array as Int32Array<ArrayBuffer>)),
};
