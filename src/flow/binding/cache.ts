/** The folder of built libraries. A name there holds the hashes of the sources, the recipe and the file's content. */
import { fs } from "../../host/system.ts";
import type { Backend } from "../interface.ts";
import { loadError } from "./load_errors.ts";
import { THIS_HOST as host } from "./machine.ts";
import { NativeKernel, probeLibrary } from "./native_kernel.ts";
import type { Sources } from "./sources.ts";
import type { Recipe } from "./toolchain.ts";

/** A library that has been seen to load. */
interface Loaded {
  backend: Backend;
  kernelPath: string;
}

/** A failed build is not repeated on every run, but its cause may pass (a full disk), so it is after this long. */
const FAILURE_LIFETIME_MS = 60 * 60 * 1000;
const LIBRARY_NAME = /^\w+-\w+-(\w+)-\w+\.\w+$/;

/** Throws if the library cannot be loaded. */
export function load(kernelPath: string, hasNodelete = host.os !== "darwin" && host.os !== "win32"): Loaded {
  const backend = probeLibrary(kernelPath);
  // Where the linker has not pinned the library, a kernel that is never closed keeps it loaded when workers end.
  if (!hasNodelete) new NativeKernel(kernelPath);
  return { backend, kernelPath };
}

/** 64 bits of a hash, in hexadecimal digits. A value other than bytes is hashed as JSON. */
export async function hashOf(value: unknown): Promise<string> {
  const bytes = value instanceof Uint8Array ? value : new TextEncoder().encode(JSON.stringify(value));
  return new BigUint64Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource))[0].toString(16);
}

/** The libraries that have been built from one version of the sources, for this kind of machine. */
export class Cache {
  private constructor(readonly folder: string, private readonly sources: Sources, private readonly prefix: string) {}

  static async open(folder: string, sources: Sources): Promise<Cache> {
    return new Cache(folder, sources, `${await hashOf([Object.entries(sources).sort(), host.os, host.arch])}-`);
  }

  /** The library of this recipe, unless it is missing or damaged. Throws if it is intact and does not load. */
  async load(recipe: Recipe): Promise<Loaded | undefined> {
    const [path] = await this.#intactLibraries(await this.#stemOf(recipe));
    return path === undefined ? undefined : this.#load(path);
  }

  /** The fastest library that loads, whichever compiler made it. */
  async loadAny(): Promise<Loaded | undefined> {
    const libraries = (await this.#intactLibraries(this.prefix)).flatMap((path) => attempt(() => load(path)) ?? []);
    return libraries.find(({ backend }) => backend === "native-tbb") ?? libraries[0];
  }

  /** Throws again what a build of this recipe threw a short time ago. */
  async throwRecentFailure(recipe: Recipe): Promise<void> {
    const log = await this.#logOf(recipe);
    const isRecent = () => Date.now() - fs.statSync(log).mtimeMs < FAILURE_LIFETIME_MS;
    const text = attempt(() => isRecent() && fs.readFileSync(log, "utf8"));
    if (text) throw buildError(recipe, text, log);
  }

  /** Builds and loads the library. A build that fails leaves a log in its place. */
  async build(recipe: Recipe, onStart: () => void): Promise<Loaded> {
    const { compile } = await import("./compile.ts");
    const stem = `${this.folder}/${await this.#stemOf(recipe)}`, log = await this.#logOf(recipe);
    const pathFor = async (built: string) => `${stem}${await hashOf(fs.readFileSync(built))}-${recipe.output}`;
    const outcome = await compile(this.sources, recipe, this.folder, pathFor, onStart);
    if ("path" in outcome) return this.#load(outcome.path);
    fs.writeFileSync(log, outcome.refusal);
    throw buildError(recipe, outcome.refusal, log);
  }

  async #stemOf(recipe: Recipe): Promise<string> {
    return `${this.prefix}${await hashOf(recipe)}-`;
  }

  async #logOf(recipe: Recipe): Promise<string> {
    return `${this.folder}/${await this.#stemOf(recipe)}${recipe.output}.log`;
  }

  /** A damaged library must never be opened: the loader maps it unchecked, and the process dies by a signal. */
  async #intactLibraries(start: string): Promise<string[]> {
    const intact = [];
    for (const name of attempt(() => fs.readdirSync(this.folder)) ?? []) {
      const path = `${this.folder}/${name}`, hash = name.startsWith(start) && name.match(LIBRARY_NAME)?.[1];
      if (hash && await hashOf(attempt(() => fs.readFileSync(path))) === hash) intact.push(path);
    }
    return intact;
  }

  #load(path: string): Loaded {
    try {
      return load(path);
    } catch (error) {
      throw loadError((error as Error).message, path, this.folder);
    }
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function buildError({ command }: Recipe, output: string, log: string): Error {
  const lines = output.split(/\r?\n/);
  const cause = lines.find((line) => /error|cannot find/.test(line)) ?? lines[0];
  return new Error(`the build with ${command} failed (${cause}). See ${log}, and delete it to try again`);
}
