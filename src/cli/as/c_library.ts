/** `--library`: puts the C library in the cache, beside its header and a script that starts this very flowpart. */
import { hashOf } from "../../flow/binding/cache.ts";
import { compile } from "../../flow/binding/compile.ts";
import { cacheFolder, THIS_HOST as host } from "../../flow/binding/machine.ts";
import { fetchSources, type Sources } from "../../flow/binding/sources.ts";
import { findCompiler, type Recipe, whyNoCompiler } from "../../flow/binding/toolchain.ts";
import { ResourceError } from "../../host/errors.ts";
import { program } from "../../host/host.ts";
import { fs } from "../../host/system.ts";
import { causeOf } from "../../host/system_errors.ts";

const UNITS = ["child.c", "exchange.c", "flowpart.c", "messages.c", "metis.c", "reply.c"];
const LIBRARY = host.os === "darwin" ? "libflowpart.dylib" : "libflowpart.so";
/** What the Python package sets for its command. A program that loads the library starts without them. */
const KEPT_VARIABLES = ["FLOWPART_BUNDLED_LIBRARY", "DENO_NO_PACKAGE_JSON", "DENO_NO_UPDATE_CHECK"];

/** The path of the library. Each installation of flowpart has a folder of its own. */
export async function clientLibrary(onNotice?: (notice: string) => void): Promise<string> {
  if (host.os === "win32") throw new ResourceError("the C library is for Linux and macOS");
  try {
    const sources = await loadCSources(), launcher = launcherScript();
    const folder = `${cacheFolder(host)}/c-${await hashOf([Object.entries(sources).sort(), launcher, host.arch])}`;
    const path = `${folder}/${LIBRARY}`;
    if (host.stamp(path)) return path;
    fs.mkdirSync(folder, { recursive: true });
    place(`${folder}/flowpart.h`, sources["flowpart.h"]);
    place(`${folder}/flowpart`, launcher, 0o755);
    // The library comes last, since it shows that the folder is complete.
    const prebuilt = host.variable("FLOWPART_BUNDLED_C_LIBRARY");
    if (prebuilt) place(path, fs.readFileSync(prebuilt), 0o755);
    else await build(sources, folder, () => onNotice?.(`building the C library, once, in ${folder}`));
    return path;
  } catch (error) {
    throw new ResourceError(`the C library cannot be built in the cache: ${causeOf(error)}`);
  }
}

async function loadCSources(): Promise<Sources> {
  try {
    return (await import("./c_sources.ts")).C_SOURCES;
  } catch {
    // Deno imports text only from version 2.8 on.
    return await fetchSources(new URL("../../../c/", import.meta.url), UNITS);
  }
}

function launcherScript(): string {
  const quoted = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;
  const defaults = KEPT_VARIABLES.filter(host.variable)
    .map((name) => `[ -n "$${name}" ] || export ${name}=${quoted(host.variable(name)!)}\n`);
  return `#!/bin/sh\n${defaults.join("")}exec ${program.command.map(quoted).join(" ")} "$@"\n`;
}

/** The ranks of a job may all do this at once, and none must see half a file. */
function place(path: string, content: string | Uint8Array, mode?: number): void {
  const draft = `${path}.${crypto.randomUUID()}`;
  fs.writeFileSync(draft, content, { mode });
  fs.renameSync(draft, path);
}

/** The kernel's C++ compiler does it, and is kept from linking its runtime, which a preload would force on programs. */
async function build(sources: Sources, folder: string, onStart: () => void): Promise<void> {
  const compiler = findCompiler(host);
  if (!compiler) throw new Error(whyNoCompiler(host));
  const linking = host.os === "darwin"
    ? ["-dynamiclib", "-Wl,-dead_strip_dylibs", "-install_name", `@rpath/${LIBRARY}`]
    : ["-shared", "-fPIC", "-pthread", "-Wl,--as-needed", "-ldl"];
  const language = ["-std=c11", "-D_GNU_SOURCE", "-O2", "-fvisibility=hidden"];
  // g++ heeds -x for one file only.
  const units = UNITS.flatMap((name) => ["-x", "c", name]);
  const args = [...compiler.leadingArguments, ...language, ...units, ...linking, "-o", LIBRARY];
  const recipe: Recipe = { command: compiler.path, args, output: LIBRARY, stamps: [] };
  const outcome = await compile(sources, recipe, folder, () => `${folder}/${LIBRARY}`, onStart);
  if ("refusal" in outcome) throw new Error(`the build with ${compiler.path} failed:\n${outcome.refusal.trim()}`);
}
