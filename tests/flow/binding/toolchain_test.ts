import { cacheFolder } from "../../../src/flow/binding/machine.ts";
import { findCompiler, findTbb, findTbbs, recipeFor, tbbDll, whyNoTbb } from "../../../src/flow/binding/toolchain.ts";
import { assert } from "../../support/assert.ts";

function machine(os, arch, variables, files = []) {
  return { os, arch, variable: (name) => variables[name], stamp: (path) => files.includes(path) ? "1" : undefined };
}

function commandOn(host) {
  const compiler = findCompiler(host);
  const { command, args } = recipeFor(host, compiler, findTbb(host, compiler));
  return [command, ...args].join(" ");
}

Deno.test("each system's own cache folder is used, unless FLOWPART_CACHE names one", () => {
  const folder = (os, variables) => cacheFolder(machine(os, "x64", { HOME: "/home/u", ...variables }));
  assert.equal(folder("linux", {}), "/home/u/.cache/flowpart");
  assert.equal(folder("linux", { XDG_CACHE_HOME: "/fast" }), "/fast/flowpart");
  assert.equal(folder("linux", { XDG_CACHE_HOME: "relative" }), "/home/u/.cache/flowpart");
  assert.equal(folder("darwin", {}), "/home/u/Library/Caches/flowpart");
  assert.equal(folder("win32", { LOCALAPPDATA: "C:\\Local" }), "C:\\Local\\flowpart");
  assert.equal(folder("darwin", { FLOWPART_CACHE: "/mine" }), "/mine");
  assert.throws(() => folder("linux", { HOME: undefined }), /FLOWPART_CACHE/);
});

Deno.test("on Linux the library stays loaded and does exact arithmetic", () => {
  const command = commandOn(machine("linux", "x64", { PATH: "/bin" }, ["/bin/g++", "/usr/include/oneapi/tbb.h"]));
  assert.match(command, /^\/bin\/g\+\+ .*-O3 .*-ffp-contract=off .*-Wl,-z,nodelete .*-DFLOWPART_TBB -ltbb$/);
  assert.doesNotMatch(command, /fast-math|-march/);
});

Deno.test("CXX may hold spaces or arguments, and is never replaced by another compiler", () => {
  const files = ["/bin/c++", "/bin/ccache", "/my tools/g++"];
  const find = (CXX) => findCompiler(machine("linux", "x64", { PATH: "/bin", CXX }, files));
  assert.deepEqual(find("/my tools/g++"), { path: "/my tools/g++", leadingArguments: [] });
  assert.deepEqual(find("ccache g++"), { path: "/bin/ccache", leadingArguments: ["g++"] });
  assert.equal(find("g++-99"), undefined);
});

Deno.test("no compiler is taken from the current folder", () => {
  assert.equal(findCompiler(machine("linux", "x64", { PATH: ".::bin" }, ["./c++", "/c++", "bin/c++"])), undefined);
});

Deno.test("on macOS Homebrew's TBB is linked, and the stub that opens a dialog is no compiler", () => {
  const files = ["/usr/bin/c++", "/opt/homebrew/include/oneapi/tbb.h", "/opt/homebrew/lib/libtbb.dylib"];
  const mac = (more) => machine("darwin", "arm64", { PATH: "/usr/bin" }, [...files, ...more]);
  assert.equal(findCompiler(mac([])), undefined);
  const command = commandOn(mac(["/Library/Developer/CommandLineTools/usr/bin/clang"]));
  assert.match(command, /flowpart\.dylib -dynamiclib -arch arm64 .*-I\/opt\/homebrew\/include -L\/opt\/homebrew\/lib/);
  assert.doesNotMatch(command, /nodelete/);
});

Deno.test("on Windows both Microsoft's compiler and MinGW get their own flags", () => {
  const windows = (variables, files) => commandOn(machine("win32", "x64", variables, files));
  assert.match(
    windows(
      { PATH: "C:\\Windows;C:\\VC", TBBROOT: "C:\\tbb" },
      ["C:\\VC/cl.exe", "C:\\tbb/include/oneapi/tbb.h", "C:\\tbb/lib/intel64/vc14/tbb12.lib"],
    ),
    /cl\.exe .*\/fp:precise .*\/LD .*\/Feflowpart\.dll .*\/link tbb12\.lib \/LIBPATH:C:\\tbb\/lib\/intel64\/vc14$/,
  );
  assert.match(
    windows({ PATH: "C:\\ucrt64\\bin" }, ["C:\\ucrt64\\bin/g++.exe", "C:\\ucrt64/include/oneapi/tbb.h"]),
    /g\+\+\.exe .*flowpart\.dll -shared .*-ltbb12$/,
  );
});

Deno.test("on Windows the DLL of vcpkg's TBB is found, though it is not on PATH", () => {
  const prefix = "C:\\vcpkg\\installed\\x64-windows";
  const files = ["C:\\VC/cl.exe", `${prefix}/include/oneapi/tbb.h`, `${prefix}/bin/tbb12.dll`];
  const host = machine("win32", "x64", { PATH: "C:\\VC", TBBROOT: prefix }, files);
  assert.equal(tbbDll(host, findTbb(host, findCompiler(host))), files[2]);
});

Deno.test("conda's compiler tries its own TBB before the system's, and the system's compiler after", () => {
  const files = ["/conda/bin/c++", "/usr/bin/c++", "/usr/include/oneapi/tbb.h", "/conda/include/oneapi/tbb.h"];
  const order = (PATH) => {
    const host = machine("linux", "x64", { PATH, CONDA_PREFIX: "/conda" }, files);
    return findTbbs(host, findCompiler(host)).map(({ includeFolder }) => includeFolder);
  };
  assert.deepEqual(order("/conda/bin:/usr/bin"), ["/conda/include", "/usr/include"]);
  assert.deepEqual(order("/usr/bin"), ["/usr/include", "/conda/include"]);
});

Deno.test("the TBB of Debian 11 is too old, and the advice names the version that is needed", () => {
  const host = machine("linux", "x64", { PATH: "/usr/bin" }, ["/usr/bin/c++", "/usr/include/tbb/tbb.h"]);
  assert.deepEqual(findTbbs(host, findCompiler(host)), []);
  assert.match(whyNoTbb(host), /2021 or later.*conda/);
});
