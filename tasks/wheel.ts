/**
 * Builds the Python package: `deno task wheel [--pure] [--output FOLDER] [--tbb-license FILE]`. Unless it is pure, the
 * wheel holds the native kernel, its oneTBB and the C library, and suits only this kind of machine. With
 * `--libraries-only`, the output is those libraries and no wheel, for cibuildwheel to go on with.
 */
import { existsSync } from "node:fs";
import { basename, delimiter, dirname, extname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { clientLibrary } from "../src/cli/as/c_library.ts";
import { chooseKernel } from "../src/flow/binding/backend.ts";
import { THIS_HOST } from "../src/flow/binding/machine.ts";
import { findCompiler, findTbb, tbbDll } from "../src/flow/binding/toolchain.ts";
import { PROGRAMS, PYTHON, setUpPython } from "./python.ts";
import { ROOT } from "./run.ts";

const OPTIONS = {
  "pure": { type: "boolean" },
  "libraries-only": { type: "boolean" },
  "output": { type: "string", default: "dist" },
  // oneTBB is under the Apache License 2.0, which must go with every copy. Debian keeps its text here.
  "tbb-license": { type: "string", default: "/usr/share/common-licenses/Apache-2.0" },
} as const;

/** Runs a tool of the environment, and shows what it says only if it fails. */
function call([command, ...args]: string[], variables: Record<string, string> = {}): void {
  const env = { PATH: `${PROGRAMS}${delimiter}${Deno.env.get("PATH")}`, ...variables };
  const { success, stderr } = new Deno.Command(command, { args, cwd: join(ROOT, "python"), env }).outputSync();
  if (!success) throw new Error(`${[command, ...args].join(" ")} failed:\n${new TextDecoder().decode(stderr)}`);
}

const onlyFileIn = (folder: string) => join(folder, [...Deno.readDirSync(folder)][0].name);

function build(folder: string, kernel = ""): string {
  call([PYTHON, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], { FLOWPART_WHEEL_KERNEL: kernel });
  return onlyFileIn(folder);
}

async function collectLibraries(folder: string, license: string): Promise<void> {
  if (!existsSync(license)) throw new Error(`${license} is missing: name oneTBB's licence with --tbb-license`);
  // A prebuilt library may stem from other sources than these.
  for (const name of ["FLOWPART_LIBRARY", "FLOWPART_BUNDLED_LIBRARY", "FLOWPART_BUNDLED_C_LIBRARY"]) {
    Deno.env.delete(name);
  }
  const { backend, kernelPath } = await chooseKernel("native", console.error);
  if (backend !== "native-tbb") throw new Error("the wheel needs a kernel with oneTBB. --pure builds one without any");
  Deno.mkdirSync(folder, { recursive: true });
  Deno.copyFileSync(kernelPath!, join(folder, `flowpart${extname(kernelPath!)}`));
  Deno.copyFileSync(license, join(folder, "LICENSE.oneTBB"));
  if (Deno.build.os === "windows") return;
  const library = await clientLibrary(console.error);
  Deno.copyFileSync(library, join(folder, basename(library)));
}

function repairCommand(): string[] {
  if (Deno.build.os === "darwin") return [join(PROGRAMS, "delocate-wheel")];
  if (Deno.build.os !== "windows") return [PYTHON, "-m", "auditwheel", "repair"];
  const compiler = findCompiler(THIS_HOST), tbb = compiler && findTbb(THIS_HOST, compiler);
  const dll = tbb && tbbDll(THIS_HOST, tbb);
  if (!dll) throw new Error("the DLL of oneTBB was not found. Point TBBROOT at its installation");
  return [PYTHON, "-m", "delvewheel", "repair", "--analyze-existing", "--add-path", dirname(dll)];
}

/** Copies the libraries that the kernel needs into the wheel, and tags it with the systems that can load them. */
function repair(wheel: string, folder: string): string {
  call([...repairCommand(), "-w", folder, wheel]);
  return onlyFileIn(folder);
}

/** Without a licence for oneTBB, the wheel is pure. */
async function writeWheel(scratch: string, output: string, license: string | undefined): Promise<string> {
  if (!await setUpPython()) throw new Error("the Python tools could not be installed");
  const [kernel, built, repaired] = ["kernel", "built", "repaired"].map((name) => join(scratch, name));
  if (license) await collectLibraries(kernel, license);
  const wheel = license ? repair(build(built, kernel), repaired) : build(built);
  Deno.mkdirSync(output, { recursive: true });
  Deno.copyFileSync(wheel, join(output, basename(wheel)));
  return basename(wheel);
}

const scratch = Deno.makeTempDirSync({ prefix: "flowpart-wheel-" });
try {
  const { values } = parseArgs({ args: Deno.args, options: OPTIONS }), { pure, output } = values;
  // A task starts in the checkout, but a relative path means the folder that the user was in.
  const asMeant = (path: string) => resolve(Deno.env.get("INIT_CWD") ?? ".", path);
  const license = asMeant(values["tbb-license"]);
  if (values["libraries-only"]) await collectLibraries(asMeant(output), license);
  else {
    const name = await writeWheel(scratch, asMeant(output), pure ? undefined : license);
    console.error(`Built the wheel. Install it with: pip install ${join(output, name)}`);
  }
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  Deno.exitCode = 1;
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
