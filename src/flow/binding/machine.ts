/** What the build asks of the machine. Nothing here prompts or starts a process. */
import { machine } from "../../host/host.ts";
import type { Permission } from "../../host/interface.ts";
import { fs, paths, process, variable } from "../../host/system.ts";

/** The environment and files of a machine. Tests describe other systems with it. */
export interface Host {
  /** As `process.platform` names it. */
  os: string;
  /** As `process.arch` names it. */
  arch: string;
  /** An environment variable, unless it is unset, empty or may not be read. */
  variable(name: string): string | undefined;
  /** A text that changes when the file is replaced, or undefined if there is no such file. */
  stamp(path: string): string | undefined;
}

/** The machine that we run on. */
export const THIS_HOST: Host = {
  os: process.platform,
  arch: process.arch,
  variable,
  stamp(path) {
    try {
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      return stats?.isFile() ? `${stats.size}@${Math.floor(stats.mtimeMs)}` : undefined;
    } catch {
      return undefined;
    }
  },
};

/** Throws unless all of these are granted, because using one that is not would prompt. */
export function requirePermissions(...names: Permission[]): void {
  const missing = names.filter((name) => !machine.isGranted(name)).map((name) => `--allow-${name}`);
  if (missing.length > 0) throw new Error(`Deno was started without ${missing.join(" ")}. Run it with -A`);
}

/** The rules for paths on that machine. */
export function pathsOf({ os }: Host): typeof paths.posix {
  return os === "win32" ? paths.win32 : paths.posix;
}

/** The folders in a variable such as PATH. Relative ones are left out: no compiler is taken from a folder of data. */
export function foldersIn(host: Host, variable: string): string[] {
  const { delimiter, isAbsolute } = pathsOf(host);
  return (host.variable(variable) ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
}

/** The folder of the built libraries: FLOWPART_CACHE, or else the place that the system sets aside for caches. */
export function cacheFolder(host: Host): string {
  const { isAbsolute, resolve } = pathsOf(host), chosen = host.variable("FLOWPART_CACHE");
  if (chosen) return resolve(chosen);
  const under = (name: string, folder: string) => {
    const root = host.variable(name);
    if (!root) throw new Error(`there is no cache folder, as ${name} is not set. Name one in FLOWPART_CACHE`);
    return resolve(root, folder, "flowpart");
  };
  if (host.os === "win32") return under("LOCALAPPDATA", "");
  if (host.os === "darwin") return under("HOME", "Library/Caches");
  return isAbsolute(host.variable("XDG_CACHE_HOME") ?? "") ? under("XDG_CACHE_HOME", "") : under("HOME", ".cache");
}
