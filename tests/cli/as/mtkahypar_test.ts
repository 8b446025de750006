import { mtkahypar } from "../../../src/cli/as/mtkahypar.ts";
import { assert } from "../../support/assert.ts";
import { Folder, gridFile, gridNets, km1Of, lines } from "../harness.ts";
import { runAs, sizesOf } from "./support.ts";

Deno.test("Mt-KaHyPar's command writes its file only when asked, under its name, and reports on it", async () => {
  using folder = new Folder();
  const command = "mtkahypar -h grid.hgr --preset-type=default -t 2 -k4 -e 0.10 -o km1 -m direct --r-fm-seed-nodes 5";
  assert.deepEqual([(await runAs(folder, `${command} -q`)).stdout, folder.list()], ["", ["grid.hgr"]]);
  const { code, stdout } = await runAs(folder, `${command} --seed -1 --write-partition-file=true`);
  const blocks = folder.blocks("grid.hgr.part4.epsilon0.1.seed-1.KaHyPar");
  assert.equal(code, 0);
  assert.ok(stdout.includes(`\n  km1                  = ${km1Of(gridNets(8), blocks)} (primary objective function)`));
  const rows = [...stdout.matchAll(/^\|block \d\| = +(\d+) .* max\( \d \) = 17$/gm)];
  assert.deepEqual(rows.map(([, size]) => Number(size)), sizesOf(blocks, 4));
});

Deno.test("part weights, fixed vertices and the output folder are honoured", async () => {
  using folder = new Folder({ fix: lines(Array.from({ length: 64 }, (_, v) => v === 27 ? 1 : -1)) });
  Deno.mkdirSync(folder.at("out"));
  await runAs(folder, "mtkahypar -h grid.hgr -k 2 -o cut --part-weights=48 16 -f fix -w --partition-output-folder out");
  const blocks = folder.blocks("out/grid.hgr.part2.epsilon0.03.seed0.KaHyPar");
  assert.deepEqual([sizesOf(blocks, 2), blocks[27]], [[48, 16], 1]);
});

Deno.test("a target's edge weights count, and its node weights do not", async () => {
  using folder = new Folder({ "grid.hgr": gridFile(4), board: "2 1 11\n3 2 5\n1 1 5\n" });
  const { stdout } = await runAs(folder, "mtkahypar -h grid.hgr -k 2 -e 0 -g board -o steiner_tree");
  assert.match(stdout, /steiner_tree += 20 \(primary[^]*\|block 0\| = 8 /);
});

Deno.test("a flag that is unknown or cannot be honoured is refused by name", async () => {
  using folder = new Folder();
  const cases = {
    "-k 2 --csv=true": /--csv cannot be honoured/,
    "-k 2 --epsilom 1": /--epsilom; did you mean --epsilon/,
    "-k 2 -o steiner_tree": /needs -g/,
    "-k 2 --part 1": /--part may be any of --part-weights, --partition-output-folder/,
    "-k 2 -c missing.ini": /missing.ini: cannot be read/,
    "-k 2 3": /-k takes one value/,
    "-e 0.03": /-k, the number of blocks, is required/,
  };
  for (const [flags, cause] of Object.entries(cases)) {
    const { code, stderr } = await runAs(folder, `mtkahypar -h grid.hgr ${flags}`);
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
});

Deno.test("the search gets the preset of a configuration file, and one thread unless -t says more", async () => {
  using folder = new Folder({
    "highest.ini": "# general\r\nmode=direct\r\npreset-type = highest_quality # slow\r\nc-t=160\r\n",
    "same.ini": "deterministic=true\n",
    "bad.ini": "mode=direct\npreset-type=best\n",
  });
  // The options are thrown, in place of a search.
  const standIn = { read() {}, readFixed() {}, partition: (_, options) => Promise.reject(options) };
  const run = (...flags) => mtkahypar.run(["-h", "g", "-k2", ...flags], standIn).catch((thrown) => thrown);
  const settingsOf = ({ preset, deterministic, threads }) => [preset, deterministic, threads];
  assert.deepEqual(settingsOf(await run("-c", folder.at("highest.ini"))), ["highest", undefined, 1]);
  assert.deepEqual(settingsOf(await run("-p", folder.at("same.ini"), "--thr=3")), ["fast", true, 3]);
  const short = await run("--preset-t", "quality", "--eps=0.2", "-s", "7", "--mapping-min-pin-coverage=0", "--algo=x");
  assert.deepEqual([short.preset, short.epsilon, short.seed], ["quality", 0.2, 7]);
  assert.match((await run("-c", folder.at("bad.ini"))).message, /bad.ini:2: preset-type must be one of/);
});

Deno.test("--version answers, and more than 32 blocks are summed up", async () => {
  using folder = new Folder();
  assert.match((await runAs(folder, "mtkahypar --version")).stdout, /^Mt-KaHyPar v1\.\d+ \(flowpart/);
  const { stdout } = await runAs(folder, "mtkahypar -h grid.hgr -k 33 -e 0.03 -o km1 -w");
  const sizes = sizesOf(folder.blocks("grid.hgr.part33.epsilon0.03.seed0.KaHyPar"), 33);
  const summary = `Avg Block Weight = 1
Min Block Weight = 1 <= 2 (Block ${sizes.indexOf(1)})
Max Block Weight = 2 <= 2 (Block ${sizes.indexOf(2)})

Timings:`;
  assert.ok(stdout.includes(summary) && !stdout.includes("|block"), stdout);
});
