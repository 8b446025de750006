/**
 * Where each system keeps its C++ compiler and oneTBB, and the command that makes a shared library there.
 *
 * `pkg-config` does not do this, because neither Debian's g++ and libtbb-dev nor conda's cxx-compiler and tbb-devel
 * install it. And every run must learn whether TBB has been installed since, without starting a process.
 */
import { foldersIn, type Host, pathsOf } from "./machine.ts";

/** A C++ compiler. */
export interface Compiler {
  /** The executable. */
  path: string;
  /** The arguments that followed it in CXX. */
  leadingArguments: string[];
}

/** An installation of oneTBB. */
export interface Tbb {
  /** The folder that holds `oneapi/tbb.h`. */
  includeFolder: string;
  /** The folder of its library, unless the linker is to find that by itself. */
  linkFolder?: string;
}

/** All that decides what a build gives, but the sources. */
export interface Recipe {
  /** The compiler's executable. */
  command: string;
  /** Its arguments, for a run in the folder of the sources. */
  args: string[];
  /** The file that it writes there. */
  output: string;
  /** The stamps of the compiler and of TBB, so that an upgrade leads to a new build. */
  stamps: (string | undefined)[];
}

/** Why `findCompiler` found none, and what to do. */
export function whyNoCompiler(host: Host): string {
  const chosen = host.variable("CXX");
  if (chosen) return `the C++ compiler "${chosen}" was not found. Correct or unset CXX`;
  return `no C++ compiler was found. ${installAdvice(host).compiler}, or name one in CXX`;
}

/** Why `findTbbs` found none, and what to do. */
export function whyNoTbb(host: Host): string {
  const cure = `${installAdvice(host).tbb}, or point TBBROOT at it`;
  return `oneTBB was not found, so each flow problem gets one thread. ${cure}`;
}

/** How a user of this system gets a compiler, and TBB. */
function installAdvice({ os }: Host): { compiler: string; tbb: string } {
  if (os === "darwin") return { compiler: "Run `xcode-select --install`", tbb: "Run `brew install tbb`" };
  if (os === "win32") {
    return {
      compiler: "Install the Visual Studio Build Tools and use their x64 Native Tools prompt",
      tbb: "Install oneTBB and run its env\\vars.bat",
    };
  }
  return {
    compiler: "Install g++ (`apt install g++`, `dnf install gcc-c++`)",
    tbb: "Install version 2021 or later (`apt install libtbb-dev`, `conda install -c conda-forge tbb-devel`)",
  };
}

/** The compiler that CXX names, or else the first usual one on PATH. */
export function findCompiler(host: Host): Compiler | undefined {
  const chosen = host.variable("CXX")?.trim();
  // CXX is a path, which may hold spaces, or a command with arguments, such as "ccache g++".
  const commands = chosen
    ? [[chosen], chosen.split(/\s+/)]
    : [[host.os === "win32" ? "cl" : "c++"], ["g++"], ["clang++"]];
  for (const [name, ...leadingArguments] of commands) {
    const file = host.os === "win32" && !/\.\w{3}$/.test(name) ? `${name}.exe` : name;
    const places = /[\\/]/.test(file)
      ? [pathsOf(host).resolve(file)]
      : foldersIn(host, "PATH").map((folder) => `${folder}/${file}`);
    const path = places.find((place) => host.stamp(place) && !isAppleStub(host, place));
    if (path) return { path, leadingArguments };
  }
}

/** Without the developer tools, the compilers in /usr/bin of macOS only open a dialog that offers to install them. */
function isAppleStub(host: Host, path: string): boolean {
  return host.os === "darwin" && path.startsWith("/usr/bin/") && appleToolsStamp(host) === undefined;
}

function appleToolsStamp(host: Host): string | undefined {
  const developerFolders = [
    host.variable("DEVELOPER_DIR"),
    "/var/db/xcode_select_link",
    "/Applications/Xcode.app/Contents/Developer",
    "/Library/Developer/CommandLineTools",
  ];
  return developerFolders.filter(Boolean)
    .flatMap((folder) => [`${folder}/usr/bin/clang`, `${folder}/Toolchains/XcodeDefault.xctoolchain/usr/bin/clang`])
    .map((path) => host.stamp(path)).find(Boolean);
}

/** The oneTBB under TBBROOT, or else all in the compiler's search path and in package managers' prefixes. */
export function findTbbs(host: Host, compiler: Compiler): Tbb[] {
  return includeFolders(host, compiler).filter((folder) => host.stamp(`${folder}/oneapi/tbb.h`))
    .map((folder) => tbbAt(host, folder));
}

/** The likeliest of them. */
export function findTbb(host: Host, compiler: Compiler): Tbb | undefined {
  return findTbbs(host, compiler)[0];
}

function includeFolders(host: Host, compiler: Compiler): string[] {
  const chosen = host.variable("TBBROOT");
  if (chosen) return [`${pathsOf(host).resolve(chosen)}/include`];
  const searched = ["CPATH", "CPLUS_INCLUDE_PATH", "INCLUDE"].flatMap((variable) => foldersIn(host, variable));
  return [...new Set([...searched, ...prefixes(host, compiler).map((prefix) => `${prefix}/include`)])];
}

function tbbAt(host: Host, includeFolder: string): Tbb {
  if (includeFolder === "/usr/include") return { includeFolder };
  const files = host.os === "win32" ? ["tbb12.lib", "libtbb12.dll.a"] : [`libtbb.${libraryExtension(host)}`];
  const linkFolder = ["lib", "lib64", "lib/intel64/gcc4.8", "lib/intel64/vc14"]
    .map((folder) => `${pathsOf(host).dirname(includeFolder)}/${folder}`)
    .find((folder) => files.some((file) => host.stamp(`${folder}/${file}`)));
  return { includeFolder, linkFolder };
}

/** The DLL of this oneTBB. A Windows library cannot record where that is, and it may not be on PATH. */
export function tbbDll(host: Host, { includeFolder }: Tbb): string | undefined {
  if (host.os !== "win32") return undefined;
  return ["bin/tbb12.dll", "bin/libtbb12.dll", "redist/intel64/vc14/tbb12.dll"]
    .map((file) => `${pathsOf(host).dirname(includeFolder)}/${file}`).find((path) => host.stamp(path));
}

function prefixes(host: Host, compiler: Compiler): string[] {
  const under = (variable: string, folder = "") => foldersIn(host, variable).map((root) => root + folder);
  const { dirname } = pathsOf(host), besideCompiler = dirname(dirname(compiler.path));
  if (host.os === "win32") return [besideCompiler, ...under("CONDA_PREFIX", "/Library")];
  const system = host.os === "darwin" && host.arch === "arm64" ? ["/opt/homebrew"] : ["/usr/local", "/usr"];
  // A compiler in a prefix of its own, such as conda's, may not see the system's folders at all.
  const own = ["/", "/usr"].includes(besideCompiler) ? [] : [besideCompiler];
  return [...own, ...system, ...under("HOMEBREW_PREFIX"), ...under("CONDA_PREFIX")];
}

function libraryExtension({ os }: Host): string {
  return os === "win32" ? "dll" : os === "darwin" ? "dylib" : "so";
}

/**
 * The command that builds the library. It fuses no floating-point operations, so that results equal those of the
 * TypeScript kernel. It targets the architecture's baseline, so that the nodes of a cluster can share a cache.
 */
export function recipeFor(host: Host, compiler: Compiler, tbb: Tbb | undefined): Recipe {
  const output = `flowpart.${libraryExtension(host)}`;
  const isMicrosoft = /[\\/](clang-)?cl\.exe$/i.test(compiler.path);
  const args = isMicrosoft ? microsoftArguments(output, tbb) : gnuArguments(host, output, tbb);
  const stamps = [host.stamp(compiler.path)];
  if (host.os === "darwin") stamps.push(appleToolsStamp(host));
  if (tbb) stamps.push(host.stamp(`${tbb.includeFolder}/oneapi/tbb.h`));
  return { command: compiler.path, args: [...compiler.leadingArguments, ...args], output, stamps };
}

function gnuArguments({ os, arch }: Host, output: string, tbb: Tbb | undefined): string[] {
  const args = ["-std=c++17", "-O3", "-DNDEBUG", "-ffp-contract=off", "flowpart.cpp", "-o", output];
  if (os === "win32") args.push("-shared");
  else if (os === "darwin") args.push("-dynamiclib", "-arch", arch === "x64" ? "x86_64" : arch);
  // Unloading the library under TBB's live threads crashes. Only ELF linkers have a flag against that.
  else args.push("-shared", "-fPIC", "-pthread", "-fno-semantic-interposition", "-Wl,-z,nodelete");
  if (!tbb) return args;
  args.push("-DFLOWPART_TBB");
  if (tbb.includeFolder !== "/usr/include") args.push(`-I${tbb.includeFolder}`);
  if (tbb.linkFolder) args.push(`-L${tbb.linkFolder}`);
  if (tbb.linkFolder && os !== "win32") args.push("-Xlinker", "-rpath", "-Xlinker", tbb.linkFolder);
  return [...args, os === "win32" ? "-ltbb12" : "-ltbb"];
}

function microsoftArguments(output: string, tbb: Tbb | undefined): string[] {
  const args = ["/nologo", "/std:c++17", "/utf-8", "/O2", "/DNDEBUG", "/fp:precise", "/EHsc", "/MD", "/LD"];
  args.push("/DNOMINMAX", "flowpart.cpp", `/Fe${output}`);
  if (!tbb) return args;
  args.push("/DFLOWPART_TBB", `/I${tbb.includeFolder}`, "/link", "tbb12.lib");
  return tbb.linkFolder ? [...args, `/LIBPATH:${tbb.linkFolder}`] : args;
}
