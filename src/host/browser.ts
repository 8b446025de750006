/** A browser as the host. It has workers, but no files, no process and no native code. */
import type { Builtin, Ffi, Machine, Program } from "./interface.ts";

export { threads } from "./browser_workers.ts";

const canShare = "SharedArrayBuffer" in globalThis;
const NOT_ISOLATED = "workers share memory only in a page that is served over HTTPS or from localhost, with the " +
  'headers "Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"';

/** An object whose every use throws. */
function absent<T extends object>(message: string): T {
  return new Proxy({} as T, {
    get() {
      throw new Error(message);
    },
  });
}

export const machine: Machine = {
  cores: navigator.hardwareConcurrency,
  largestBuffer: 2 ** 31,
  sharingObstacle: canShare ? undefined : NOT_ISOLATED,
  check() {},
  isGranted: () => false,
};

export const builtin: Builtin = () => absent("a browser has no paths: give a URL object, a Uint8Array or a stream");
export const program: Program = absent("a browser has no command");

const NO_NATIVE_CODE = "a browser runs no native code";
export const ffi: Ffi = Object.create(absent(NO_NATIVE_CODE), { obstacle: { value: () => NO_NATIVE_CODE } });
