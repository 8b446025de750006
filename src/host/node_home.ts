/** Where Node looks for flowpart's optional packages, also after a bundler has moved this code. */
import Module from "node:module";
import { isAbsolute } from "node:path";
import { workerData } from "node:worker_threads";

declare const __filename: string | undefined;

/** A worker that runs from text has no file, so it is told that of the thread which starts it. */
export const HOME: string = workerData?.flowpartHome ??
  // In CommonJS, esbuild empties import.meta, and webpack fills it with a path of the machine that built the bundle.
  (typeof __filename === "string" && isAbsolute(__filename) ? __filename : import.meta.url);

/** Node's `require`. webpack would follow a plain call of `createRequire`, and try to bundle koffi's machine code. */
export const load = <Exports>(name: string): Exports => Reflect.get(Module, "createRequire")(HOME)(name);
