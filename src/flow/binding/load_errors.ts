/** Explains why the system refuses to load an intact library of the cache. */

/** How glibc, musl and macOS refuse to load code from a file system that is mounted `noexec`. */
const NO_EXEC = /failed to map segment|Operation not permitted|mmap\(\) errno=1\b/;
/** How glibc says that the C++ runtime of the process is older than a library needs. */
const OLD_RUNTIME = /(\S*libstdc\+\+[^\s:]*): version [`'](\S+)' not found \(required by (.+)\)/;

/** Whatever else we built would fail to load for the same cause. */
export class FutileToBuild extends Error {}

/** `message` is what the system said about the library at `path`, in the folder `cache`. */
export function loadError(message: string, path: string, cache: string): Error {
  if (NO_EXEC.test(message)) {
    return new FutileToBuild(
      `the system loads no code from the cache ${cache}, as when it is mounted noexec. ` +
        "Name a folder on another file system in FLOWPART_CACHE",
    );
  }
  const [, runtime, version, needer] = message.match(OLD_RUNTIME) ?? [];
  if (!runtime) return new Error(`${path} was built, but cannot be loaded (${message})`);
  // Node has loaded the system's runtime before we start, and a process holds only one.
  const cause = `needs a newer C++ runtime (${version}) than ${runtime}, which this process uses. ` +
    "Name a newer one in LD_PRELOAD, such as conda's $CONDA_PREFIX/lib/libstdc++.so.6";
  return needer === path ? new FutileToBuild(`the compiler's code ${cause}`) : new Error(`${needer} ${cause}`);
}
