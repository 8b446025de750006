/** Builds the npm package, installs it outside the checkout, and uses it from Node and from a page. */
import { gzipSync } from "node:zlib";
import manifest from "../../deno.json" with { type: "json" };
import { CLOSING_TERMINAL, gridNets, hasProgram, km1Of, parseBlocks } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";
import { browserTest } from "../support/browser.ts";
import { blocksOnDeno, GRID, nativeBackend, newProject, once, OPTIONS, SIDE } from "./npm_support.ts";
import { ROOT } from "./support.ts";

const FLAGS = ["--k", "5", "--deterministic", "--seed", "3"];
const hasNpm = hasProgram("npm", "the npm package");
const test = (name, fn) => Deno.test({ name, ignore: !hasNpm, fn });

const installed = once(async () => {
  const sandbox = await newProject();
  await sandbox.deno("task", "--config", `${ROOT}/deno.json`, "pack", "--output", "flowpart.tgz");
  await sandbox.run("npm", "install", "--ignore-scripts", "--no-audit", "--prefer-offline", "./flowpart.tgz");
  return sandbox;
});

/** Runs a module's text under Node, and gives the JSON that it prints. */
async function onNode(code: string) {
  const { stdout, stderr } = await (await installed()).run("node", "--input-type=module", "--eval", code);
  assert.equal(stderr, "");
  return JSON.parse(stdout);
}

const PROGRAM = `import { partition, readHypergraph } from "flowpart";
  const notices = [];
  const options = { ...${JSON.stringify(OPTIONS)}, workers: 2, onNotice: (notice) => notices.push(notice) };
  const result = await partition(await readHypergraph("grid.hgr"), options);
  console.log(JSON.stringify({ ...result, blocks: [...result.blocks], notices }));`;

test("on Node the library builds and calls the native kernel from workers, and gives Deno's blocks", async () => {
  const { backend, workers, flows, blocks } = await onNode(PROGRAM);
  assert.deepEqual([backend, workers, flows.searches > 0], [await nativeBackend(), 2, true]);
  assert.deepEqual(blocks, await blocksOnDeno());
});

test("without koffi the TypeScript kernel gives the same blocks, and a notice names the package", async () => {
  const koffi = (await installed()).path("node_modules/koffi");
  Deno.renameSync(koffi, `${koffi}-gone`);
  const { backend, notices, blocks } = await onNode(PROGRAM).finally(() => Deno.renameSync(`${koffi}-gone`, koffi));
  assert.deepEqual([backend, blocks], ["ts", await blocksOnDeno()]);
  assert.match(notices.join(), /TypeScript flow kernel: .*npm install koffi/);
});

test("npx flowpart reads gzip, and writes the partition and the report", async () => {
  const sandbox = await installed();
  Deno.writeFileSync(sandbox.path("grid.hgr.gz"), gzipSync(GRID));
  const { stdout } = await sandbox.run("npx", "--no", "--", "flowpart", ...FLAGS, "--report", "r.html", "grid.hgr.gz");
  const blocks = parseBlocks(Deno.readTextFileSync(sandbox.path("grid.hgr.gz.part.5")));
  assert.deepEqual(blocks, await blocksOnDeno());
  assert.match(stdout, new RegExp(`^km1 +${km1Of(gridNets(SIDE), blocks)} `, "m"));
  assert.match(Deno.readTextFileSync(sandbox.path("r.html")), /The cut, block to block/);
});

test("the installed command answers a batch, and refuses a missing file with exit 2", async () => {
  const sandbox = await installed();
  const request = { id: 7, hypergraph: { vertexCount: SIDE * SIDE, nets: gridNets(SIDE) }, options: OPTIONS };
  sandbox.write("requests", `${JSON.stringify(request)}\n{\n`);
  const script = "PATH=node_modules/.bin:$PATH; flowpart --batch < requests; flowpart --k 2 missing; echo $?";
  const { stdout, stderr } = await sandbox.run("sh", "-c", script);
  const [answer, refusal, code] = stdout.trim().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual([answer.id, answer.blocks, "error" in refusal, code], [7, await blocksOnDeno(), true, 2]);
  assert.match(stderr, /^error: missing: cannot be read: no such file$/m);
});

test("a fault in a named pipe ends the command on Node and on Deno, although the writer stays", async () => {
  const sandbox = await installed();
  // This is a little more than the reader's first window, so that a read ahead would wait.
  sandbox.write("faulty", `1 2\n1 x\n${"%\n".repeat(150_000)}`);
  const script = `mkfifo open.hgr; exec 3<> open.hgr; cat faulty >&3 2>&3 &
    timeout -s KILL 60 "$@" --k 2 open.hgr; echo $?; kill $! 2>/dev/null; rm open.hgr`;
  for (const command of [["node_modules/.bin/flowpart"], [Deno.execPath(), "run", "-A", `${ROOT}/cli.ts`]]) {
    const { stdout, stderr } = await sandbox.run("sh", "-c", script, "sh", ...command);
    assert.match(stdout + stderr, /^2\nerror: open.hgr:2: found "x"/);
  }
});

Deno.test("on Node a terminal that closes is exit 130, with the best partition", {
  ignore: !hasNpm || !hasProgram("python3", "a terminal that hangs up"),
}, async () => {
  const sandbox = await installed();
  const command = "node_modules/.bin/flowpart --backend ts --k 2 --runs 1000000 --output part grid.hgr".split(" ");
  const { stdout } = await sandbox.run("python3", "-c", CLOSING_TERMINAL, ...command);
  assert.deepEqual([stdout, parseBlocks(Deno.readTextFileSync(sandbox.path("part"))).length], ["130\n", SIDE * SIDE]);
});

test("on Node a reader may leave early while there are workers", async () => {
  const script =
    "(node_modules/.bin/flowpart --backend ts --k 2 --workers 2 --quiet --output - grid.hgr; echo $? >&2) | true";
  assert.equal((await (await installed()).run("sh", "-c", script)).stderr, "0\n");
});

test("on Node an abort gives the best partition so far, and ends the workers", async () => {
  const seen = await onNode(`import { InterruptedError, partition, readHypergraph } from "flowpart";
    const controller = new AbortController(), onProgress = ({ run }) => run > 1 && controller.abort();
    const options = { k: 2, runs: 1e6, workers: 2, signal: controller.signal, onProgress };
    const error = await partition(await readHypergraph("grid.hgr"), options).catch((error) => error);
    console.log(JSON.stringify([error instanceof InterruptedError, error.name, error.best.blocks.length]));`);
  assert.deepEqual(seen, [true, "InterruptedError", SIDE * SIDE]);
});

test("the package has no install script, and its types take a right call and refuse a wrong one", async () => {
  const sandbox = await installed();
  const { scripts, version } = JSON.parse(Deno.readTextFileSync(sandbox.path("node_modules/flowpart/package.json")));
  assert.deepEqual([scripts, version], [undefined, manifest.version]);
  sandbox.write(
    "typed.ts",
    `import { Hypergraph, Partitioner, type PartitionResult } from "flowpart";
    await using partitioner = new Partitioner({ threads: 2 });
    const result: PartitionResult = await partitioner.partition(Hypergraph.from({ vertexCount: 2, nets: [] }), { k: 2 });
    // @ts-expect-error: no such preset
    await partitioner.partition(Hypergraph.from({ vertexCount: 2, nets: [] }), { k: result.km1, preset: "best" });`,
  );
  const flags = "--noEmit --strict --module nodenext --target es2022 typed.ts".split(" ");
  await sandbox.run("npx", "--yes", "--prefer-offline", "--package", "typescript@7.1.2", "--", "tsc", ...flags);
});

/** Partitions a gzipped text, and counts the page's own turns between the first progress and the result. Runs there. */
async function inPage([text, options]) {
  const { partition, readHypergraph } = await import("/mod.js");
  const hypergraph = await readHypergraph(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip")));
  const notices = [];
  let turns = 0;
  const listeners = { onNotice: (notice) => notices.push(notice), onProgress: () => setTimeout(() => turns++) };
  const { blocks, workers, backend } = await partition(hypergraph, { ...options, ...listeners });
  return { blocks: [...blocks], workers, backend, notices, turns };
}

browserTest("a page without a bundler gives Deno's blocks", async (page, test) => {
  const { ISOLATION, serve } = await import(import.meta.resolve("../../tasks/web.ts"));
  const sandbox = await installed(), expected = await blocksOnDeno();
  const run = (options) => page.evaluate(inPage, [GRID, { ...OPTIONS, ...options }]);
  const step = (name, scripts, headers, check) =>
    test.step(name, async () => {
      const textOf = (script) => Deno.readTextFileSync(sandbox.path("node_modules/flowpart/browser", script));
      const files = new Map(scripts.map((script) => [script, textOf(script)]));
      await using server = serve(files.set("index.html", "<title>A page</title>"), headers);
      await page.goto(`http://127.0.0.1:${server.addr.port}/`);
      await check();
    });

  await step("on shared memory if it is isolated", ["mod.js"], ISOLATION, async () => {
    const { workers, backend, blocks, turns } = await run({ workers: 2 });
    assert.deepEqual([workers, backend, blocks], [2, "ts", expected]);
    assert.ok(turns > 0, "the page ran while the workers did");
  });
  await step("and else on one worker", ["mod.js"], {}, async () => {
    const { workers, blocks, turns, notices } = await run({ threads: 2 });
    const bothHeaders = /Opener-Policy: same-origin.*Embedder-Policy: require-corp/;
    assert.deepEqual([workers, blocks, turns > 0], [1, expected, true]);
    assert.match(notices.join(), bothHeaders);
    await assert.rejects(run({ workers: 2 }), bothHeaders);
  });
  const strict = { ...ISOLATION, "Content-Security-Policy": "worker-src 'self'" };
  await step("from worker.js if its policy forbids blob: workers", ["mod.js", "worker.js"], strict, async () => {
    assert.deepEqual((await run({ workers: 2 })).blocks, expected);
  });
  await step("and names that policy if the file is missing", ["mod.js"], strict, async () => {
    await assert.rejects(run({ workers: 2 }), /worker\.js could not be loaded\. Allow blob:/);
  });
});
