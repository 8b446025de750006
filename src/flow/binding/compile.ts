/** Runs the compiler, and moves its result into the cache. */
import { builtin } from "../../host/host.ts";
import { fs, process } from "../../host/system.ts";
import { causeOf } from "../../host/system_errors.ts";
import { requirePermissions, THIS_HOST } from "./machine.ts";
import type { Sources } from "./sources.ts";
import type { Recipe } from "./toolchain.ts";

/**
 * Runs its arguments, and gives up their process group and the folder `$0` as soon as standard input ends. That
 * happens however we die, also by a signal that a library has no right to catch.
 */
const GUARD = `exec 3<&0
{ read -r _ <&3; trap '' TERM; kill -s TERM -- -$$; command -p rm -rf -- "$0"; } >/dev/null 2>&1 &
"$@" </dev/null 3<&-
status=$?
kill $!
exit $status`;
/** A shell adds this to the number of the signal that has ended a program. */
const SIGNALLED = 128;

/**
 * Builds in a private folder and then renames the library, so that no other process sees half of it. Returns its
 * path, or what the compiler said if it refused the sources. Throws if the compiler could not do its work.
 */
export async function compile(
  sources: Sources,
  recipe: Recipe,
  cache: string,
  pathFor: (built: string) => Promise<string> | string,
  onStart: () => void,
): Promise<{ path: string } | { refusal: string }> {
  requirePermissions("run", "write");
  const { command, args } = recipe;
  const folder = makeBuildFolder(cache);
  const isPosix = process.platform !== "win32";
  /** Under POSIX the compiler has a process group of its own, which a negative id stands for. */
  let running: number | undefined;
  const cleanUp = () => {
    try {
      if (running) process.kill(isPosix ? -running : running, "SIGKILL");
      fs.rmSync(folder, { recursive: true });
    } catch {
      // A folder that is left over costs some space, and must not cost the result.
    }
  };
  process.on("exit", cleanUp);
  try {
    for (const [name, text] of Object.entries(sources)) fs.writeFileSync(`${folder}/${name}`, text);
    onStart();
    const [program, ...words] = isPosix ? ["/bin/sh", "-c", GUARD, folder, command, ...args] : [command, ...args];
    // The compiler's temporary files go with the folder.
    const options = { cwd: folder, env: { ...process.env, TMPDIR: folder }, detached: isPosix };
    const compiler = builtin("node:child_process").spawn(program, words, options);
    running = compiler.pid;
    let output = "";
    for (const stream of [compiler.stdout, compiler.stderr]) stream.setEncoding("utf8").on("data", (t) => output += t);
    const code = await new Promise<number | null>((end, fail) => compiler.on("close", end).on("error", fail));
    running = undefined;
    if (code === null || (isPosix && code > SIGNALLED)) throw new Error(`${command} was stopped by a signal`);
    if (code !== 0) return { refusal: `${output.trim() || `exit code ${code}`}\n\n${command} ${args.join(" ")}\n` };
    const built = `${folder}/${recipe.output}`, path = await pathFor(built);
    install(built, path);
    return { path };
  } finally {
    process.off("exit", cleanUp);
    cleanUp();
  }
}

function install(built: string, path: string): void {
  try {
    fs.renameSync(built, path);
  } catch (error) {
    // Windows does not replace a library that a concurrent first run has loaded. That one is as good.
    if (!THIS_HOST.stamp(path)) throw error;
  }
}

function makeBuildFolder(cache: string): string {
  try {
    const folder = `${cache}/build-${crypto.randomUUID()}`;
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    return folder;
  } catch (error) {
    throw new Error(
      `the cache ${cache} cannot be written (${causeOf(error)}). Name a writable folder in FLOWPART_CACHE`,
    );
  }
}
