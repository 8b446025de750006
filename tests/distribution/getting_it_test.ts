import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { planted, writeHmetis } from "../../bench/generators.ts";
import { scoreFile } from "../../bench/harness/scorer.ts";
import { NATIVE_SOURCES } from "../../src/flow/binding/native_sources.ts";
import { assert } from "../support/assert.ts";
import { COMPILER, IS_WINDOWS, ROOT, ROOT_URL, Sandbox, sharedBuild } from "./support.ts";

const native = { ignore: !COMPILER };
const K = 4;
const EXAMPLE = planted(24_000, 1, K);
const NETS = Array.from({ length: EXAMPLE.netCount }, (_, net) => EXAMPLE.pinsOf(net));
const PLANTED_KM1 = NETS.reduce((km1, pins) => km1 + new Set(pins.map((pin) => EXAMPLE.blocks[pin])).size - 1, 0);
const JOB = ["--k", `${K}`, "--threads", "2", "--json", "example.hgr"];

async function newUser() {
  const sandbox = new Sandbox();
  await writeHmetis(sandbox.path("example.hgr"), { ...EXAMPLE, pinsOf: (net) => NETS[net] });
  return sandbox;
}

async function newUserWithCompiler() {
  const sandbox = await newUser();
  await sandbox.useQuickCompiler();
  sandbox.env.DENO_DIR = sandbox.path("deno");
  return sandbox;
}

function assertJobDone(sandbox: Sandbox, stdout: string, backend: string) {
  const report = JSON.parse(stdout);
  if (report.ids) sandbox.write(`example.hgr.part.${K}`, report.ids.join("\n"));
  const verdict = scoreFile(sandbox.path("example.hgr"), sandbox.path(`example.hgr.part.${K}`), {
    k: K,
    epsilon: 0.03,
  });
  assert.equal(report.backend, backend);
  assert.ok(report.flows.searches > 0, "the flow kernel ran");
  assert.equal(report.km1, verdict.km1);
  assert.ok(verdict.balanced);
  assert.ok(verdict.km1 <= 1.5 * PLANTED_KM1, `km1 is ${verdict.km1}, the planted one ${PLANTED_KM1}`);
  return report;
}

/** A program that a user might write. */
function writeProgram(sandbox: Sandbox, base: string) {
  return sandbox.write(
    "program.ts",
    `import { partition, readHypergraph } from "${base}/mod.ts";
    const notices = [];
    const onNotice = (notice) => notices.push(notice);
    const result = await partition(await readHypergraph("example.hgr"), { k: ${K}, threads: 2, onNotice });
    console.log(JSON.stringify({ ...result, ids: [...result.blocks], notices }));`,
  );
}

function serveCheckout() {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    if (!/^\/(mod\.ts|cli\.ts|deno\.json|src\/.*|native\/.*)$/.test(pathname)) {
      return new Response(null, { status: 404 });
    }
    const type = { ts: "application/typescript", json: "application/json" }[pathname.split(".").pop()] ?? "text/plain";
    return new Response(await Deno.readFile(join(ROOT, pathname)), { headers: { "content-type": type } });
  });
}

Deno.test("the library is imported from a URL with no configuration", native, async () => {
  using sandbox = await newUserWithCompiler();
  await using server = serveCheckout();
  const { stdout } = await sandbox.deno("run", "-A", writeProgram(sandbox, `http://127.0.0.1:${server.addr.port}`));
  assertJobDone(sandbox, stdout, (await sharedBuild()).backend);
});

Deno.test("the command runs from a URL with no configuration", native, async () => {
  using sandbox = await newUserWithCompiler();
  await using server = serveCheckout();
  const { stdout } = await sandbox.deno("run", "-A", `http://127.0.0.1:${server.addr.port}/cli.ts`, ...JOB);
  assertJobDone(sandbox, stdout, (await sharedBuild()).backend);
});

Deno.test("a clone is installed with deno install -g", native, async () => {
  using sandbox = await newUserWithCompiler();
  await sandbox.git("clone", `file://${await sandbox.commitCheckout()}`, "clone");

  await sandbox.deno("install", "-g", "-A", "--root", sandbox.path("home"), "--name", "flowpart", "clone/cli.ts");
  // The installed script looks for deno on PATH.
  sandbox.env.PATH = join(Deno.execPath(), "..") + (IS_WINDOWS ? ";" : ":") + Deno.env.get("PATH");
  const { stdout } = await sandbox.run(sandbox.path("home/bin", IS_WINDOWS ? "flowpart.cmd" : "flowpart"), ...JOB);
  // The clone's package.json is for npm, and must not make Deno fetch anything.
  const fetched = ["clone/node_modules", "deno/npm"].map((name) => sandbox.path(name)).filter(existsSync);
  assert.deepEqual(fetched.flatMap((folder) => readdirSync(folder)), []);
  assertJobDone(sandbox, stdout, (await sharedBuild()).backend);
});

const compileIn = (sandbox: Sandbox) =>
  sandbox.deno("task", "--config", join(ROOT, "deno.json"), "compile", "--output", "flowpart.exe");

Deno.test(
  "the executable embeds the worker and every native source",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    using sandbox = new Sandbox();
    // Any program will do in place of the runtime, as the result is not run.
    sandbox.env.DENORT_BIN = "/bin/sh";
    await compileIn(sandbox);
    const executable = Deno.readTextFileSync(sandbox.path("flowpart.exe"));
    const worker = Deno.readTextFileSync(join(ROOT, "src/api/worker.ts"));
    const helper = Deno.readTextFileSync(join(ROOT, "src/host/deno_helper.ts"));
    for (const [name, text] of Object.entries({ ...NATIVE_SOURCES, worker, helper })) {
      assert.ok(
        executable.includes(text),
        name,
      );
    }
  },
);

// `deno compile` downloads its runtime unless DENORT_BIN names one, and tests use the network only when told to.
const hasRuntime = Boolean(Deno.env.get("DENORT_BIN") || Deno.env.get("FLOWPART_TEST_COMPILE"));

Deno.test("the compiled executable runs on its own", { ignore: !COMPILER || !hasRuntime }, async () => {
  using sandbox = await newUserWithCompiler();
  await compileIn(sandbox);
  const { stdout } = await sandbox.run(sandbox.path("flowpart.exe"), ...JOB);
  assertJobDone(sandbox, stdout, (await sharedBuild()).backend);
});

Deno.test("with only read permission, the library runs on TypeScript and asks for nothing else", async () => {
  using sandbox = await newUser();
  // Deno logs here each use of a permission, whether it is granted or would be prompted for.
  sandbox.env.DENO_AUDIT_PERMISSIONS = sandbox.path("audit");
  const { stdout, stderr } = await sandbox.deno("run", "--quiet", "--allow-read", writeProgram(sandbox, ROOT_URL));
  assert.match(assertJobDone(sandbox, stdout, "ts").notices.join(), /--allow-ffi/);
  assert.equal(stderr, "");
  const uses = Deno.readTextFileSync(sandbox.path("audit")).trim().split("\n").map((line) => JSON.parse(line));
  // Opening the input is logged as a write too, though it needs no such permission.
  const beyondInput = uses.filter(({ value }) => !value?.endsWith("example.hgr"));
  assert.deepEqual([...new Set(beyondInput.map(({ permission }) => permission))], ["read"]);
});

/** The flags that docs/hosts.md gives as the least for this use. */
function leastPermissions(use: string) {
  const row = Deno.readTextFileSync(join(ROOT, "docs/hosts.md")).split("\n").find((line) =>
    line.startsWith(`| ${use}`)
  );
  return row.match(/--allow-\w+/g);
}

Deno.test("the command builds its kernel and runs with just the permissions in the manual", native, async () => {
  using sandbox = await newUserWithCompiler();
  await using server = serveCheckout();
  const permissions = ["the command", "the native kernel", "its first build", "flowpart from a URL"].flatMap(
    leastPermissions,
  );
  const url = `http://127.0.0.1:${server.addr.port}/cli.ts`;
  const { stdout } = await sandbox.deno("run", ...new Set(permissions), url, ...JOB);
  assertJobDone(sandbox, stdout, (await sharedBuild()).backend);
});

Deno.test("a worker that may not be loaded names the permission", async () => {
  using sandbox = await newUser();
  const run = sandbox.deno("run", "--allow-read=.", "--allow-write=.", join(ROOT, "cli.ts"), "--workers", "1", ...JOB);
  await assert.rejects(
    run,
    ({ actual, message }) => actual === 2 && /error: a worker cannot.*--allow-read/.test(message),
  );
});

Deno.test("with no compiler, the command runs on TypeScript and says so once", async () => {
  using sandbox = await newUser();
  Object.assign(sandbox.env, { PATH: sandbox.folder, CXX: "" });
  const { stdout, stderr } = await sandbox.deno("run", "-A", join(ROOT, "cli.ts"), ...JOB);
  assertJobDone(sandbox, stdout, "ts");
  assert.equal(stderr.match(/no C\+\+ compiler/g)?.length, 1);
});

Deno.test("with a cache that cannot be written, the library runs on TypeScript", native, async () => {
  using sandbox = await newUser();
  // Root ignores a folder's mode, but cannot make a folder inside a file.
  if (IS_WINDOWS || Deno.uid() === 0) sandbox.write("cache", "");
  else Deno.mkdirSync(sandbox.path("cache"), { mode: 0o555 });
  const { stdout } = await sandbox.deno("run", "-A", writeProgram(sandbox, ROOT_URL));
  const { notices } = assertJobDone(sandbox, stdout, "ts");
  assert.equal(notices.length, 1);
  assert.match(notices[0], /cannot be written.*FLOWPART_CACHE/);
});
