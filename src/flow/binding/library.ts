/** Finds the native library: prebuilt, in the cache, or by building it. A hit in the cache starts no process. */
import { option } from "../../host/spelling.ts";
import { paths } from "../../host/system.ts";
import type { Backend } from "../interface.ts";
import { Cache, load } from "./cache.ts";
import { FutileToBuild } from "./load_errors.ts";
import { cacheFolder, requirePermissions, THIS_HOST as host } from "./machine.ts";
import { preload } from "./native_kernel.ts";
import { loadSources } from "./sources.ts";
import { findCompiler, findTbbs, type Recipe, recipeFor, tbbDll, whyNoCompiler, whyNoTbb } from "./toolchain.ts";

/** A tier, in a form that can be sent to a worker. */
export interface KernelChoice {
  /** The tier. */
  backend: Backend;
  /** The shared library, for the native tiers. */
  kernelPath?: string;
}

/** The best tier that can be had. */
export interface BestKernel {
  /** The tier. */
  choice: KernelChoice;
  /** Why it is not a faster one, and how to get that. */
  obstacle?: string;
  /** Whether a build might give a faster one. */
  isUnbuilt?: boolean;
}

/** `look` builds nothing. `insist` also repeats a recent failure of the last native tier. */
export type Effort = "look" | "build" | "insist";

const TYPESCRIPT: KernelChoice = { backend: "ts" };
const whyUnbuilt = () =>
  `the faster one is not built yet, and ${option("timeLimit")} leaves no time for that. One run without it builds it`;

/** Tries the tiers from the fastest down. */
export async function findLibrary(effort: Effort, onNotice?: (notice: string) => void): Promise<BestKernel> {
  let cache: Cache | undefined, bundledFault = "";
  try {
    const prebuilt = host.variable("FLOWPART_LIBRARY");
    if (prebuilt) return { choice: loadPrebuilt(prebuilt, "Correct or unset FLOWPART_LIBRARY") };
    // A package names the library that it carries, which may not suit this system. A build of our own may.
    const bundled = host.variable("FLOWPART_BUNDLED_LIBRARY");
    try {
      if (bundled) {
        return { choice: loadPrebuilt(bundled, "It came with flowpart's package, and must be built anew: ") };
      }
    } catch (error) {
      bundledFault = (error as Error).message;
    }
    requirePermissions("env", "read");
    cache = await Cache.open(cacheFolder(host), await loadSources());
    return await findOrBuild(cache, effort, onNotice);
  } catch (error) {
    // The nodes of a cluster often lack the compiler that has filled their cache.
    return { choice: await cache?.loadAny() ?? TYPESCRIPT, obstacle: bundledFault + (error as Error).message };
  }
}

async function findOrBuild(cache: Cache, effort: Effort, onNotice?: (notice: string) => void): Promise<BestKernel> {
  const compiler = findCompiler(host);
  if (!compiler) throw new Error(whyNoCompiler(host));
  let obstacle: string | undefined;
  // Only a build shows whether this compiler can use a TBB, so each has its turn.
  for (const tbb of findTbbs(host, compiler)) {
    try {
      const dll = tbbDll(host, tbb);
      if (dll) preload(dll);
      return await obtain(recipeFor(host, compiler, tbb), false);
    } catch (error) {
      if (error instanceof FutileToBuild) throw error;
      obstacle ??= (error as Error).message;
    }
  }
  return {
    obstacle: obstacle ?? whyNoTbb(host),
    ...await obtain(recipeFor(host, compiler, undefined), effort === "insist"),
  };

  async function obtain(recipe: Recipe, retry: boolean): Promise<BestKernel> {
    const built = await cache.load(recipe);
    if (built) return { choice: built };
    if (!retry) await cache.throwRecentFailure(recipe);
    if (effort === "look") {
      return { choice: await cache.loadAny() ?? TYPESCRIPT, obstacle: whyUnbuilt(), isUnbuilt: true };
    }
    const onStart = () => onNotice?.(`building the native flow kernel, once, in ${cache.folder}`);
    return { choice: await cache.build(recipe, onStart) };
  }
}

function loadPrebuilt(path: string, cure: string): KernelChoice {
  try {
    return load(paths.resolve(path), false);
  } catch (error) {
    throw new Error(`${path} cannot be loaded (${(error as Error).message}). ${cure}`);
  }
}
