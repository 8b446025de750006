/** Chooses the fastest tier of the flow kernel that this machine can run. */
import { ResourceError } from "../../host/errors.ts";
import { ffi } from "../../host/host.ts";
import type { BestKernel, Effort, KernelChoice } from "./library.ts";

export type { KernelChoice };

/** A build takes up to about 15 seconds on a slow machine. It is not begun for a caller who cannot spare twice that. */
const LEAST_BUILD_SECONDS = 30;
/** The longest delay that a timer takes. */
const LONGEST_WAIT_SECONDS = 2e6;

/** One search of each effort per process: concurrent calls share a build, and later ones cost nothing. */
const searches = new Map<Effort, Promise<BestKernel>>();
const noticesGiven = new Set<string>();

/**
 * Finds the native library, building it on first use. `auto` waits at most `spareSeconds` for a build. It falls back to
 * a slower tier and says why, once per process. `native` waits as long as it takes, and throws a `ResourceError` rather
 * than fall back to TypeScript. It never prompts for a permission.
 */
export async function chooseKernel(
  wanted: "auto" | "native" | "ts",
  onNotice?: (notice: string) => void,
  spareSeconds = Infinity,
): Promise<KernelChoice> {
  if (wanted === "ts") return { backend: "ts" };
  let best = await search("look");
  if (wanted === "native" && (best.isUnbuilt || best.choice.backend === "ts")) {
    best = await search("insist", onNotice);
  } else if (best.isUnbuilt && spareSeconds >= LEAST_BUILD_SECONDS) {
    best = await within(spareSeconds, search("build", onNotice)) ?? best;
  }
  const { choice, obstacle } = best;
  if (choice.backend === "ts" && wanted === "native") {
    searches.delete("insist");
    throw new ResourceError(`the native flow kernel cannot be had: ${obstacle}`);
  }
  if (choice.backend !== "native-tbb" && obstacle !== undefined && onNotice && !noticesGiven.has(obstacle)) {
    noticesGiven.add(obstacle);
    const tier = choice.backend === "ts" ? "the slower TypeScript flow kernel" : "the native flow kernel without TBB";
    onNotice(`using ${tier}: ${obstacle}`);
  }
  return { ...choice };
}

function search(effort: Effort, onNotice?: (notice: string) => void): Promise<BestKernel> {
  if (!searches.has(effort)) {
    const found = find(effort, onNotice);
    // What a build has found is what a later look would find.
    searches.set(effort, found.finally(() => searches.set("look", found)));
  }
  return searches.get(effort)!;
}

/** A host without calls into C does not even load the code that looks for a library. */
async function find(effort: Effort, onNotice?: (notice: string) => void): Promise<BestKernel> {
  const obstacle = ffi.obstacle();
  if (obstacle) return { choice: { backend: "ts" }, obstacle };
  return (await import("./library.ts")).findLibrary(effort, onNotice);
}

/** The promise's value, or undefined if it takes longer. */
function within<T>(seconds: number, promise: Promise<T>): Promise<T | undefined> {
  if (seconds > LONGEST_WAIT_SECONDS) return promise;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), 1000 * seconds);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
