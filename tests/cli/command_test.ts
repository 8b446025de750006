import { assert } from "../support/assert.ts";
import { Folder, gridFile, gridNets, km1Of, lines, parseBlocks } from "./harness.ts";

const NETS = gridNets(8);
const perVertex = (blockOf) => lines(Array.from({ length: 64 }, (_, vertex) => blockOf(vertex)));

Deno.test("the partition is written beside the input, and the summary states its true km1", async () => {
  using folder = new Folder();
  const { code, stdout, stderr } = await folder.run("--k 4 grid.hgr");
  assert.deepEqual([code, stderr, folder.list()], [0, "", ["grid.hgr", "grid.hgr.part.4"]]);
  const blocks = folder.blocks("grid.hgr.part.4");
  assert.deepEqual([0, 1, 2, 3].map((block) => blocks.filter((b) => b === block).length), [16, 16, 16, 16]);
  assert.match(stdout, new RegExp(`^km1 +${km1Of(NETS, blocks)} `, "m"));
  assert.doesNotMatch(stdout, /[^\P{Cc}\n]/u);
});

Deno.test("--json prints one object, and --verbose then goes to standard error", async () => {
  using folder = new Folder({ "large.hgr": gridFile(48) });
  const { code, stdout, stderr } = await folder.run("--k 2 --json --verbose --seed 7 --threads 2 --runs 2 large.hgr");
  const json = JSON.parse(stdout);
  assert.deepEqual([code, json.balanced, json.backend, json.threads, json.seed], [0, true, "ts", 2, 7]);
  assert.equal(json.km1, km1Of(gridNets(48), folder.blocks("large.hgr.part.2")));
  assert.ok(json.runs >= 2 && json.levels.length > 0 && json.flows.searches > 0 && !("blocks" in json));
  assert.ok(json.seconds.total >= json.seconds.read + json.seconds.partition);
  assert.deepEqual(Object.keys(json.phases).sort(), [
    "coarsening",
    "communities",
    "flows",
    "fm",
    "initial",
    "labelPropagation",
  ]);
  assert.match(stderr, /^level +vertices[^]*^coarsening +\d/m);
});

Deno.test("--help and --version need nothing else", async () => {
  using folder = new Folder();
  const [help, version] = await Promise.all([folder.run("--typo -h"), folder.run("--version")]);
  assert.deepEqual([help.code, version.code], [0, 0]);
  assert.match(help.stdout, /Examples/);
  assert.match(version.stdout, /^flowpart \d+\.\d+\.\d+\n$/);
});

Deno.test("bad usage or input is exit 2 with one line, and nothing is written", async () => {
  using folder = new Folder({ "bad.hgr": "2 3\n1 2\n2 91\n", "range.part": perVertex((v) => v === 4 ? 2 : 0) });
  const before = folder.list();
  await Promise.all([
    ["--k 2 bad.hgr", /bad\.hgr:3: .*91/],
    ["--k 2 no\x1bwhere/none.hgr", /no\\x1bwhere\/none\.hgr: cannot be read: /],
    ["--k 65 grid.hgr", /--k is 65.*64 vertices/],
    ["--k 2 --max-weights 30,30 grid.hgr", /--max-weights add up to 60.*64/],
    ["--k 2 --initial range.part grid.hgr", /range\.part:5: /],
    ["--k 2 --fixed - -", /only once/],
  ].map(async ([args, pattern]) => {
    const { code, stdout, stderr } = await folder.run(args);
    assert.deepEqual([code, stdout], [2, ""], args);
    assert.match(stderr, /^error: .*\n$/);
    assert.match(stderr, pattern);
  }));
  assert.deepEqual(folder.list(), before);
});

Deno.test("an imbalanced result is written, with exit 3 and its cause even under --quiet", async () => {
  using folder = new Folder({ "heavy.hgr": "1 3 10\n1 2 3\n1\n977\n1\n" });
  const { code, stdout, stderr } = await folder.run("--k 2 --quiet heavy.hgr");
  assert.deepEqual([code, stdout, folder.blocks("heavy.hgr.part.2").length], [3, "", 3]);
  assert.match(stderr, /no balanced partition was found: .*977/);
});

Deno.test("--evaluate scores under the constraints and writes nothing", async () => {
  using folder = new Folder({ halves: perVertex((v) => v >> 5), fix: perVertex((v) => v === 0 ? 1 : -1) });
  const [fair, tight, moved] = await Promise.all(
    ["--json", "--max-weights 31,40", "--fixed fix"].map((flag) =>
      folder.run(`--k 2 --evaluate halves ${flag} grid.hgr`)
    ),
  );
  assert.deepEqual([fair.code, tight.code, moved.code, JSON.parse(fair.stdout).km1], [0, 3, 3, 8]);
  assert.match(moved.stderr, /fixed/);
  assert.deepEqual(folder.list(), ["fix", "grid.hgr", "halves"]);
});

Deno.test("--fixed holds, and the best of several --initial partitions is never worsened", async () => {
  using folder = new Folder({
    stripes: perVertex((v) => v % 2),
    halves: perVertex((v) => v >> 5),
    fix: perVertex((v) => v === 0 ? 1 : v === 1 ? 0 : -1),
  });
  await Promise.all([
    folder.run("--k 2 --initial stripes --initial halves --output combined grid.hgr"),
    folder.run("--k 2 --fixed fix --output pinned grid.hgr"),
  ]);
  assert.ok(km1Of(NETS, folder.blocks("combined")) <= 8);
  assert.deepEqual(folder.blocks("pinned").slice(0, 2), [1, 0]);
});

Deno.test("a time limit that is already spent still balances", async () => {
  using folder = new Folder();
  const { code, stderr } = await folder.run("--k 2 --time-limit 0.001 grid.hgr");
  assert.equal(code, 0);
  assert.match(stderr, /^(notice: .*past --time-limit.*\n)?$/);
});

Deno.test("standard output holds one document: the partition, or JSON that includes it", async () => {
  using folder = new Folder();
  const [plain, json, clash] = await Promise.all([
    folder.run("--k 2 -", gridFile(8)),
    folder.run("--k 2 --output - --json grid.hgr"),
    folder.run("--k 2 --report - --json grid.hgr"),
  ]);
  assert.match(plain.stdout, /^([01]\n){64}$/);
  assert.match(plain.stderr, new RegExp(`^km1 +${km1Of(NETS, parseBlocks(plain.stdout))} `, "m"));
  const { blocks, km1 } = JSON.parse(json.stdout);
  assert.equal(km1Of(NETS, blocks), km1);
  assert.deepEqual([clash.code, clash.stdout, folder.list()], [2, "", ["grid.hgr"]]);
});

Deno.test("HIF ids come back with their blocks, exactly as they were given", async () => {
  const teams = [["a\nb", 1], ["1", '=<"é>']];
  const incidences = teams.flatMap((team, edge) => team.map((node) => ({ edge, node })));
  using folder = new Folder({ "teams.json": JSON.stringify({ incidences }) });
  const { stdout } = await folder.run("--k 2 --json --id-map ids --output part teams.json");
  const entries = JSON.parse(folder.read("ids"));
  const blockOf = new Map(entries.map(({ id, block }) => [id, block]));
  assert.deepEqual(teams.map((team) => team.map((id) => blockOf.get(id))).sort(), [[0, 0], [1, 1]]);
  assert.deepEqual(JSON.parse(stdout).vertexIds.map((id) => blockOf.get(id)), folder.blocks("part"));
});

Deno.test("--dump-networks makes its folder and fills it", async () => {
  using folder = new Folder({ "large.hgr": gridFile(24) });
  const { code } = await folder.run("--k 2 --dump-networks a/b --dump-format dimacs large.hgr");
  const [first] = Deno.readDirSync(folder.at("a/b"));
  assert.equal(code, 0);
  assert.match(folder.read(`a/b/${first.name}`), /^p max \d+ \d+$/m);
});
