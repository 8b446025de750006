import { assert } from "../support/assert.ts";
import {
  CLOSING_TERMINAL,
  COMMAND,
  finish,
  FLOWPART,
  Folder,
  gridFile,
  gridNets,
  hasProgram,
  km1Of,
  lines,
  NO_POSIX,
  ROOT,
} from "./harness.ts";

const test = (name, fn, ignore = NO_POSIX) => Deno.test({ name, ignore, fn });
const decode = (bytes) => new TextDecoder().decode(bytes);

/** Starts an endless search on an earlier output, and signals it once it has met its first flow problem. */
async function signalSearch(folder, signal, flags = "", launcher = []) {
  folder.write("large.hgr", gridFile(64));
  folder.write("part", "earlier");
  const args = `--backend ts --k 2 --time-limit 60 --json --dump-networks dumps --output part ${flags}large.hgr`;
  const child = folder.spawn([...launcher, ...COMMAND, ...args.split(" ")]);
  let hasEnded = false;
  const ending = child.output().finally(() => hasEnded = true);
  const hasDumped = () =>
    folder.list().includes("dumps") && [...Deno.readDirSync(folder.at("dumps"))].some(({ name }) => name[0] !== ".");
  while (!hasEnded && !hasDumped()) await new Promise((resolve) => setTimeout(resolve, 10));
  child.kill(signal);
  await child.stdin.close();
  return await ending;
}

test("Ctrl-C in a search writes the best partition so far, with exit 130", async () => {
  const stripes = Array.from({ length: 64 * 64 }, (_, vertex) => (vertex >> 8) % 2);
  using folder = new Folder({ stripes: lines(stripes) });
  const { code, stdout, stderr } = await signalSearch(folder, "SIGINT", "--initial stripes ");
  assert.match(`${code} ${decode(stderr)}`, /^130 .*the best partition found so far was written/);
  const { interrupted, balanced, km1 } = JSON.parse(decode(stdout));
  assert.deepEqual([interrupted, balanced, km1], [true, true, km1Of(gridNets(64), folder.blocks("part"))]);
  assert.ok(km1 <= km1Of(gridNets(64), stripes));
});

test("Ctrl-C and SIGTERM while the first cycle refines write its partition", async () => {
  for (const signal of ["SIGINT", "SIGTERM"]) {
    using folder = new Folder();
    const { code, stdout } = await signalSearch(folder, signal, "--preset highest ");
    const { cutShort, balanced, km1 } = JSON.parse(decode(stdout));
    assert.deepEqual([code, cutShort, balanced, km1], [130, true, true, km1Of(gridNets(64), folder.blocks("part"))]);
  }
});

/** Sends Ctrl-C when a search on the main thread first takes memory, and then holds that thread for a while. */
const SIGNAL_IN_SEARCH = `
const { grow } = SharedArrayBuffer.prototype;
SharedArrayBuffer.prototype.grow = function (bytes) {
  if (new Error().stack.includes("arena.ts") && !globalThis.WorkerGlobalScope) {
    SharedArrayBuffer.prototype.grow = grow;
    Deno.kill(Deno.pid, "SIGINT");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  }
  grow.call(this, bytes);
};`;

test("a brief search needs no worker, and a signal during it is still exit 130 with the partition", async () => {
  using folder = new Folder({ "signal.js": SIGNAL_IN_SEARCH, "large.hgr": gridFile(64) });
  const deno = [Deno.execPath(), "run", "-A", "--preload", "./signal.js", `${ROOT}cli.ts`];
  const run = (flags) => finish(folder.spawn([...deno, ...`--backend ts --k 2 --json ${flags} large.hgr`.split(" ")]));
  const { code, stdout } = await run("--output part");
  const { interrupted, km1 } = JSON.parse(stdout);
  assert.deepEqual([code, interrupted, km1], [130, true, km1Of(gridNets(64), folder.blocks("part"))]);
  for (const flags of ["--workers 1", "--time-limit 0.5"]) assert.equal((await run(flags)).code, 0, flags);
});

test("under nohup a search outlives a hang-up", async () => {
  using folder = new Folder();
  const { code, stdout } = await signalSearch(folder, "SIGHUP", "--runs 3 ", ["nohup"]);
  const { interrupted, km1 } = JSON.parse(decode(stdout));
  assert.deepEqual([code, interrupted, km1], [0, false, km1Of(gridNets(64), folder.blocks("part"))]);
});

test("closing the terminal of a search writes its best partition", async () => {
  using folder = new Folder({ "large.hgr": gridFile(32) });
  const args = "--backend ts --k 2 --runs 1000000 --output part large.hgr".split(" ");
  const { stdout } = await finish(folder.spawn(["python3", "-c", CLOSING_TERMINAL, ...COMMAND, ...args]));
  assert.deepEqual([stdout, folder.blocks("part").length], ["130\n", 32 * 32]);
}, !hasProgram("python3", "a terminal that hangs up"));

test("a kill in mid-run leaves the earlier output, and no draft", async () => {
  using folder = new Folder();
  const { signal } = await signalSearch(folder, "SIGKILL");
  assert.deepEqual([signal, folder.read("part")], ["SIGKILL", "earlier"]);
  assert.deepEqual(folder.list(), ["dumps", "grid.hgr", "large.hgr", "part"]);
});

test("SIGTERM while waiting for input is exit 130, and writes nothing", async () => {
  using folder = new Folder({ part: "earlier" });
  const child = folder.start("--k 2 --output part -");
  const input = child.stdin.getWriter();
  // This is more than a pipe holds, so once it is written the command is reading.
  await input.write(new TextEncoder().encode("% comment\n".repeat(50_000)));
  child.kill("SIGTERM");
  const { code, stderr } = await child.output();
  await input.close();
  assert.deepEqual([code, folder.read("part")], [130, "earlier"]);
  assert.match(decode(stderr), /interrupted; no partition was written/);
});

test("a terminal gets a live line that is wiped at the end, and colour unless NO_COLOR is set", async () => {
  using folder = new Folder({ "repeats.hgr": gridFile(64).replace("\n1 2", "\n1 2 2") });
  const onTerminal = (setting, args) =>
    folder.shell(`${setting}; script -qec "$LINE" /dev/null`, { LINE: `${FLOWPART} --backend ts ${args}` });
  const [live, coloured] = await Promise.all([
    onTerminal("export NO_COLOR=1", "--k 8 --time-limit 1.5 repeats.hgr"),
    onTerminal("unset NO_COLOR", "--k 0 grid.hgr"),
  ]);
  assert.match(live.stdout, /notice: [^]*\r\d+\.\d s {2}[^\n]*level \d[^\n]*\r +\r(notice: .*\r\n)?input /);
  assert.ok(!live.stdout.includes("\x1b"));
  assert.ok(coloured.stdout.includes("\x1b[1;31merror:"));
}, Deno.build.os !== "linux" || !hasProgram("script", "the progress line"));
