/** Runs flowpart as a new user would: in an empty folder, with empty caches. */
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chooseKernel } from "../../src/flow/binding/backend.ts";
import { THIS_HOST } from "../../src/flow/binding/machine.ts";
import { findCompiler } from "../../src/flow/binding/toolchain.ts";
import { assert } from "../support/assert.ts";

export const ROOT = resolve(import.meta.dirname!, "../..");
export const ROOT_URL = pathToFileURL(ROOT).href;
export const IS_WINDOWS = Deno.build.os === "windows";
export const COMPILER = findCompiler(THIS_HOST);

/** The one real build that these tests share. */
export const sharedBuild = () => chooseKernel("native");

export class Sandbox implements Disposable {
  readonly folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "flowpart test " }));
  readonly env: Record<string, string> = {
    FLOWPART_CACHE: this.path("cache"),
    FLOWPART_LIBRARY: "",
    DENO_NO_UPDATE_CHECK: "1",
    NO_COLOR: "1",
    INIT_CWD: this.folder,
  };

  path(...names: string[]) {
    return join(this.folder, ...names);
  }

  write(name: string, text: string) {
    Deno.writeTextFileSync(this.path(name), text, { mode: 0o755 });
    return this.path(name);
  }

  /** Makes CXX a shell script, which counts its calls. `$output` is the file that it is asked for. */
  useCompiler(script: string) {
    const findOutput = `for argument; do [ "$previous" = -o ] && output=$argument; previous=$argument; done`;
    this.env.CXX = this.write("compiler", `#!/bin/sh\necho >> '${this.path("calls")}'\n${findOutput}\n${script}\n`);
    this.write("calls", "");
  }

  get compilerCalls() {
    return Deno.readTextFileSync(this.path("calls")).length;
  }

  /** A build takes seconds. This compiler checks that it was given the true sources, and copies the shared build. */
  async useQuickCompiler(before = "") {
    const { kernelPath } = await sharedBuild();
    if (IS_WINDOWS) return void (this.env.FLOWPART_CACHE = resolve(kernelPath!, ".."));
    const compare = `for file in flowpart.cpp *; do cmp "$file" '${ROOT}/native/'"$file" || exit 1; done`;
    this.useCompiler(`${before}\n${compare}\ncp '${kernelPath}' "$output"`);
  }

  /** Runs a command that has to succeed. */
  async run(command: string, ...args: string[]) {
    const result = await new Deno.Command(command, { args, cwd: this.folder, env: this.env, stdin: "null" }).output();
    const [stdout, stderr] = [result.stdout, result.stderr].map((bytes) => new TextDecoder().decode(bytes));
    assert.equal(result.code, 0, stderr + stdout);
    return { stdout, stderr };
  }

  deno(...args: string[]) {
    return this.run(Deno.execPath(), ...args);
  }

  git(...args: string[]) {
    const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false", "core.autocrlf=false"];
    return this.run("git", ...settings.flatMap((setting) => ["-c", setting]), ...args);
  }

  /** A repository of its own, so that a test sees uncommitted changes, and works in an unpacked archive too. */
  async commitCheckout() {
    const names = ".gitignore LICENSE README.md deno.json package.json mod.ts cli.ts c docs native src tasks".split(
      " ",
    );
    for (const name of names) cpSync(join(ROOT, name), this.path("origin", name), { recursive: true });
    for (const step of [["init"], ["add", "."], ["commit", "-m", "Test"]]) await this.git("-C", "origin", ...step);
    return this.path("origin");
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.folder, { recursive: true });
  }
}
