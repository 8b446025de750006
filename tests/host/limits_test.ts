import { Hypergraph, partition, ResourceError } from "../../mod.ts";
import { memoryLimits } from "../../src/host/limits.ts";
import { Folder, gridFile } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";

const linux = { ignore: Deno.build.os !== "linux" };

Deno.test("the address space is what ulimit -v says, and Infinity without a limit", linux, async () => {
  const limits = import.meta.resolve("../../src/host/limits.ts");
  using folder = new Folder({
    "ask.js": `import { addressSpace } from "${limits}"; console.log(addressSpace() + "");`,
  });
  const script = `"$DENO" run -A ask.js; ulimit -v ${2 ** 27}; "$DENO" run -A ask.js`;
  assert.equal((await folder.shell(script, { DENO: Deno.execPath() })).stdout, `Infinity\n${2 ** 37}\n`);
});

Deno.test("an input that is too large for the container is refused, though the machine has room", async () => {
  const hypergraph = Hypergraph.from({ vertexCount: 3e6, nets: [[0, 1]] });
  const { constrainedMemory } = process;
  process.constrainedMemory = () => 2 ** 27;
  try {
    await assert.rejects(
      partition(hypergraph, { k: 2 }),
      (error) => error instanceof ResourceError && /this container or job may use 0\.13 GiB/.test(error.message),
    );
  } finally {
    process.constrainedMemory = constrainedMemory;
  }
  assert.ok(memoryLimits().allowed > 2 ** 27);
});

Deno.test("8 workers run within 128 GiB of address space", linux, async () => {
  using folder = new Folder({ "large.hgr": gridFile(32) });
  const script = `ulimit -v ${128 * 2 ** 20}; flowpart --k 4 --workers 8 --preset fast --json large.hgr`;
  const { code, stdout, stderr } = await folder.shell(script);
  assert.equal(code, 0, stderr);
  assert.equal(JSON.parse(stdout).workers, 8);
});

Deno.test("under a tight ulimit -v fewer workers start, and a demand for more names the limit", linux, async () => {
  const program = `import { Hypergraph, Partitioner } from "${import.meta.resolve("../../mod.ts")}";
    await using partitioner = new Partitioner({ threads: 64, backend: "ts" });
    partitioner.warmUp();
    const path = Hypergraph.from({ vertexCount: 3000, nets: Array.from({ length: 2999 }, (_, v) => [v, v + 1]) });
    console.log(JSON.stringify((await partitioner.partition(path, { k: 2, preset: "fast" })).workers));`;
  using folder = new Folder({ "many.js": program });
  const script = `ulimit -v ${56 * 2 ** 20}; "$DENO" run -A many.js; flowpart --k 2 --workers 64 grid.hgr`;
  const { code, stdout, stderr } = await folder.shell(script, { DENO: Deno.execPath() });
  assert.ok(Number(stdout) > 1 && Number(stdout) < 64, stderr);
  assert.match(`${code} ${stderr}`, /^2 error: ulimit -v leaves room for only \d+ of 64 workers/);
});

Deno.test("more workers than ulimit -n has room for are refused, and those that fit run", linux, async () => {
  using folder = new Folder();
  const run = (workers) => folder.shell(`ulimit -n 64; flowpart --k 2 --quiet --workers ${workers} grid.hgr`);
  const refused = await run(16);
  assert.match(`${refused.code} ${refused.stderr}`, /^2 error: ulimit -n leaves room for only \d+ of 16 workers/);
  assert.deepEqual(await run(2), { code: 0, stdout: "", stderr: "" });
});

Deno.test("an output beyond ulimit -f is an error, and leaves no draft", linux, async () => {
  using folder = new Folder({ "wide.hgr": gridFile(32) });
  // Deno would die of the limit while it writes its own caches, so it gets none.
  const command = "ulimit -f 1; DENO_DIR=/dev/null/none flowpart --k 2 --preset fast --output part wide.hgr";
  const { code, stderr } = await folder.shell(command);
  assert.match(`${code} ${stderr}`, /^2 error: part: cannot be written: file too large/);
  assert.deepEqual([...Deno.readDirSync(folder.at("."))].filter(({ name }) => /\.tmp$|^part$/.test(name)), []);
});

Deno.test("address space that runs out is blamed on ulimit -v", linux, async () => {
  const arena = import.meta.resolve("../../src/parallel/arena.ts");
  using folder = new Folder({ "fill.js": `import { Arena } from "${arena}"; new Arena().float64(2 ** 34);` });
  const { stderr } = await folder.shell(`ulimit -v ${128 * 2 ** 20}; "$DENO" run -A fill.js`, {
    DENO: Deno.execPath(),
  });
  assert.match(stderr, /ResourceError: out of memory.*ulimit -v allows 131072 MiB/);
});
