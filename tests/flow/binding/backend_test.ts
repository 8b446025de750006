import { dirname } from "node:path";
import { THIS_HOST } from "../../../src/flow/binding/machine.ts";
import { findTbb } from "../../../src/flow/binding/toolchain.ts";
import { canMount, COMMAND, FLOWPART, gridFile } from "../../cli/harness.ts";
import { assert } from "../../support/assert.ts";
import { COMPILER, IS_WINDOWS, ROOT_URL, Sandbox, sharedBuild } from "../../distribution/support.ts";

/** These tests stand a shell script in for the compiler. */
const scripted = { ignore: IS_WINDOWS || !COMPILER };
const TBB = COMPILER && findTbb(THIS_HOST, COMPILER);
const scriptedWithTbb = { ignore: scripted.ignore || !TBB };

/** Chooses three times in a new process: twice at once, and once more. */
async function choose(sandbox: Sandbox, wanted = "auto", permissions = ["-A"]) {
  const script = sandbox.write(
    `choose-${crypto.randomUUID()}.js`,
    `import { chooseKernel } from "${ROOT_URL}/src/flow/binding/backend.ts";
    const notices = [];
    const choose = () => chooseKernel("${wanted}", (notice) => notices.push(notice))
      .catch(({ name, message }) => ({ error: name, message }));
    await Promise.all([choose(), choose()]);
    console.log(JSON.stringify({ ...await choose(), notices }));`,
  );
  return JSON.parse((await sandbox.deno("run", ...permissions, script)).stdout);
}

const cacheOf = (sandbox: Sandbox) => [...Deno.readDirSync(sandbox.path("cache"))].map(({ name }) => name);

Deno.test("the first run builds with a notice, and the next needs neither to run nor to write", scripted, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler();
  const first = await choose(sandbox);
  assert.equal(first.backend, (await sharedBuild()).backend);
  assert.equal(dirname(first.kernelPath), sandbox.path("cache"));
  assert.match(first.notices[0], /^building/);

  const second = await choose(sandbox, "native", ["--allow-read", "--allow-env", "--allow-ffi"]);
  assert.deepEqual(second, { ...first, notices: first.notices.slice(1) });
  assert.equal(sandbox.compilerCalls, 1);
});

Deno.test("concurrent first runs all get the library, and leave one file", scripted, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler(`until [ $(wc -l < '${sandbox.path("calls")}') -ge 3 ]; do sleep 0.02; done`);
  const results = await Promise.all([1, 2, 3].map(() => choose(sandbox)));
  for (const { backend } of results) assert.equal(backend, (await sharedBuild()).backend);
  assert.equal(cacheOf(sandbox).length, 1);
});

Deno.test("a damaged library, and a changed compiler, each lead to a new build", scripted, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler();
  const { backend, kernelPath } = await choose(sandbox);
  const intact = Deno.readFileSync(kernelPath), half = intact.length >> 1;
  // The loader would take the last two, and the process would die by a signal.
  const damages = [intact.subarray(0, 7), intact.subarray(0, half), intact.slice().fill(0xcc, 4096, half)];
  for (const [index, damaged] of damages.entries()) {
    Deno.writeFileSync(kernelPath, damaged);
    assert.equal((await choose(sandbox)).backend, backend);
    assert.deepEqual([sandbox.compilerCalls, Deno.readFileSync(kernelPath)], [2 + index, intact]);
  }

  await sandbox.useQuickCompiler("# a newer version");
  assert.notEqual((await choose(sandbox)).kernelPath, kernelPath);
});

Deno.test("without TBB the sequential library is built, and TBB is used once installed", scriptedWithTbb, async (t) => {
  using sandbox = new Sandbox();
  const withTbb = (await sharedBuild()).kernelPath;
  sandbox.useCompiler(`case "$*" in
    *-DFLOWPART_TBB*) [ -z "$BROKEN_TBB" ] || { echo "error: cannot find -ltbb"; exit 1; }; cp '${withTbb}' "$output";;
    *) exec '${COMPILER!.path}' ${COMPILER!.leadingArguments.join(" ")} "$@" -O0;;
  esac`);
  sandbox.env.TBBROOT = sandbox.path("tbb");
  const before = await choose(sandbox);
  assert.equal(before.backend, "native");
  assert.match(before.notices[1], /oneTBB was not found.*install/);

  Deno.mkdirSync(sandbox.path("tbb/include/oneapi"), { recursive: true });
  await t.step("a broken TBB costs only its own tier", async () => {
    sandbox.write("tbb/include/oneapi/tbb.h", "");
    sandbox.env.BROKEN_TBB = "yes";
    const { backend, notices } = await choose(sandbox);
    assert.equal(backend, "native");
    assert.match(notices[1], /without TBB.*cannot find -ltbb/);
  });
  sandbox.write("tbb/include/oneapi/tbb.h", "// installed anew");
  sandbox.env.BROKEN_TBB = "";
  assert.equal((await choose(sandbox)).backend, "native-tbb");
});

Deno.test("a failed build is explained, and repeated only when the native kernel is demanded", scripted, async () => {
  using sandbox = new Sandbox();
  sandbox.useCompiler(`echo "In file x:"; echo "error: too old" >&2; exit 1`);
  await choose(sandbox);
  const calls = sandbox.compilerCalls;
  const { backend, notices } = await choose(sandbox);
  assert.equal(backend, "ts");
  assert.equal(notices.length, 1);
  assert.match(notices[0], /error: too old.*\.log/);
  assert.equal(sandbox.compilerCalls, calls);
  assert.ok(cacheOf(sandbox).every((name) => name.endsWith(".log")));

  assert.equal((await choose(sandbox, "native")).error, "ResourceError");
  assert.ok(sandbox.compilerCalls > calls);
});

Deno.test("without a compiler, auto says once how to get one and native is an error", async () => {
  using sandbox = new Sandbox();
  Object.assign(sandbox.env, { PATH: sandbox.folder, CXX: "" });
  const { backend, notices } = await choose(sandbox);
  assert.equal(backend, "ts");
  assert.equal(notices.length, 1);
  assert.match(notices[0], /no C\+\+ compiler.*install/i);
  assert.equal((await choose(sandbox, "native")).error, "ResourceError");
  assert.deepEqual(await choose(sandbox, "ts", []), { backend: "ts", notices: [] });
});

Deno.test("FLOWPART_LIBRARY needs no compiler, and a wrong one is named", { ignore: !COMPILER }, async () => {
  using sandbox = new Sandbox();
  const built = await sharedBuild();
  Object.assign(sandbox.env, { CXX: "no-such-compiler", FLOWPART_LIBRARY: built.kernelPath });
  const fewPermissions = ["--allow-ffi", "--allow-env=FLOWPART_LIBRARY"];
  assert.deepEqual(await choose(sandbox, "auto", fewPermissions), { ...built, notices: [] });

  sandbox.env.FLOWPART_LIBRARY = "missing.so";
  assert.match((await choose(sandbox, "native")).message, /missing\.so cannot be loaded.*FLOWPART_LIBRARY/s);
});

Deno.test("a package's kernel is used, and one that cannot load gives way to a build", scripted, async () => {
  using sandbox = new Sandbox();
  const built = await sharedBuild();
  Object.assign(sandbox.env, { CXX: "no-such-compiler", FLOWPART_BUNDLED_LIBRARY: built.kernelPath });
  assert.deepEqual(await choose(sandbox), { ...built, notices: [] });

  sandbox.env.FLOWPART_BUNDLED_LIBRARY = sandbox.write("foreign.so", "no library");
  const { backend, notices } = await choose(sandbox);
  assert.equal(backend, "ts");
  assert.match(notices.join(), /foreign\.so cannot be loaded.*came with flowpart's package.*no-such-compiler/s);
  assert.doesNotMatch(notices.join(), /FLOWPART_/);
  await sandbox.useQuickCompiler();
  assert.equal((await choose(sandbox)).backend, built.backend);
});

Deno.test("a TBB that the compiler cannot use gives way to the next", scriptedWithTbb, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler(`case "$*" in *"-I$CPATH"*) echo "error: unusable"; exit 1;; esac`);
  Deno.mkdirSync(sandbox.path("broken/include/oneapi"), { recursive: true });
  sandbox.write("broken/include/oneapi/tbb.h", "");
  sandbox.env.CPATH = sandbox.path("broken/include");
  assert.equal((await choose(sandbox)).backend, "native-tbb");
  assert.deepEqual([(await choose(sandbox)).notices, sandbox.compilerCalls], [[], 2]);
});

Deno.test("a cached library is used once the compiler is gone", scripted, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler();
  const { backend, kernelPath } = await choose(sandbox);
  Object.assign(sandbox.env, { PATH: sandbox.folder, CXX: "" });
  const later = await choose(sandbox);
  assert.deepEqual([later.backend, later.kernelPath], [backend, kernelPath]);
  Deno.truncateSync(kernelPath, 8192);
  assert.equal((await choose(sandbox)).backend, "ts");
});

Deno.test("a run without flows does not touch the cache", scripted, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler();
  await choose(sandbox);
  sandbox.write("grid.hgr", gridFile(8));
  const touchesCache = async (preset) => {
    // Deno logs here each use of a permission.
    const audit = sandbox.env.DENO_AUDIT_PERMISSIONS = sandbox.path(preset);
    await sandbox.deno(...COMMAND.slice(1), "--k", "2", "--preset", preset, "grid.hgr");
    return Deno.readTextFileSync(audit).includes(sandbox.path("cache"));
  };
  assert.deepEqual([await touchesCache("fast"), await touchesCache("quality")], [false, true]);
});

Deno.test("a library that needs a newer C++ runtime is built once, and the cause is named", {
  ignore: scripted.ignore || Deno.build.os !== "linux",
}, async () => {
  using sandbox = new Sandbox();
  sandbox.write("versions", "GLIBCXX_9.9 { global: *; };");
  sandbox.write("runtime.cpp", "void future() {}");
  sandbox.write("user.cpp", "void future(); void use() { future(); }");
  const link = (words) => sandbox.run(COMPILER!.path, ...`-shared -fPIC -nostdlib ${words}`.split(" "));
  await link("runtime.cpp -Wl,--version-script=versions,-soname,libstdc++.so.6 -o runtime.so");
  await link("user.cpp runtime.so -o user.so");
  sandbox.useCompiler(`cp '${sandbox.path("user.so")}' "$output"`);
  for (let run = 0; run < 2; run++) {
    const { backend, notices } = await choose(sandbox);
    assert.deepEqual([backend, sandbox.compilerCalls], ["ts", 1]);
    assert.match(notices.at(-1), /needs a newer C\+\+ runtime \(GLIBCXX_9\.9\).*LD_PRELOAD/);
    // No log is left to expire and let the build repeat.
    assert.match(cacheOf(sandbox).join(), /^[\w-]+\.so$/);
  }
});

Deno.test("the kernel is built only for a run that has flows and the time, or on demand", scripted, async () => {
  using sandbox = new Sandbox();
  await sandbox.useQuickCompiler();
  sandbox.write("grid.hgr", gridFile(8));
  const run = async (flags) => {
    const { stdout, stderr } = await sandbox.deno(...COMMAND.slice(1), ...`--k 2 --json ${flags} grid.hgr`.split(" "));
    return [JSON.parse(stdout).backend, sandbox.compilerCalls, stderr];
  };
  for (const flags of ["--preset fast", "--no-flows"]) assert.deepEqual(await run(flags), ["ts", 0, ""]);
  assert.match((await run("--time-limit 5 --runs 1")).join(), /^ts,0,notice: .*--time-limit leaves no time/);
  const { backend } = await sharedBuild();
  assert.deepEqual((await run("--preset fast --backend native")).slice(0, 2), [backend, 1]);
  assert.deepEqual((await run("--time-limit 5 --runs 1")).slice(0, 2), [backend, 1]);
});

for (const signal of ["SIGTERM", "SIGKILL"] as const) {
  Deno.test(`${signal} in the first build ends the compiler's children, and removes the folder`, scripted, async () => {
    using sandbox = new Sandbox();
    // The pipe has a writer for as long as the child lives.
    await sandbox.run("mkfifo", "alive");
    sandbox.useCompiler(`{ echo; exec sleep 600; } > '${sandbox.path("alive")}' & wait`);
    const args = [...COMMAND.slice(1), "--k", "2", sandbox.write("grid.hgr", gridFile(8))];
    const command = new Deno.Command(COMMAND[0], { args, env: sandbox.env, stderr: "null" }).spawn();
    using alive = await Deno.open(sandbox.path("alive"));
    assert.equal(await alive.read(new Uint8Array(1)), 1);
    command.kill(signal);
    await command.status;
    if (signal === "SIGTERM") assert.deepEqual(cacheOf(sandbox), []);
    assert.equal(await alive.read(new Uint8Array(1)), null);
    for (let i = 0; i < 1000 && cacheOf(sandbox).length > 0; i++) await new Promise((wake) => setTimeout(wake, 10));
    assert.deepEqual(cacheOf(sandbox), []);
  });
}

Deno.test(
  "a cache that is mounted noexec is named as the cause",
  { ignore: scripted.ignore || !canMount() },
  async () => {
    using sandbox = new Sandbox();
    await sandbox.useQuickCompiler();
    sandbox.write("grid.hgr", gridFile(8));
    const script = `mkdir cache && mount -t tmpfs -o noexec none cache && ${FLOWPART} --k 2 grid.hgr`;
    const { stderr } = await sandbox.run("unshare", "-rm", "sh", "-c", script);
    assert.match(stderr, /TypeScript flow kernel: .*mounted noexec.*FLOWPART_CACHE/);
    assert.equal(sandbox.compilerCalls, 1);
  },
);
