import { evaluate, Hypergraph } from "../../mod.ts";
import { unevenBlocks } from "../../src/cli/uneven_blocks.ts";
import { assert } from "../support/assert.ts";
import { Folder, lines } from "./harness.ts";

const FILES = {
  "two.hgr": "3 4 10 2\n1 2\n2 3\n3 4\n1 5\n1 1\n1 5\n1 1\n",
  "line.graph": "3 2 1\n2 2\n1 2 3 5\n2 5\n",
  "apart.txt": "3 1\n2\n1\n\n",
  "negative.graph": "2 1 1\n2 -1\n1 -1\n",
  stripes: lines([0, 1, 0, 1]),
  ends: lines([0, 0, 2, 2]),
  new: lines([0, -1, 1, 1]),
  groups: "1 2\n",
};

Deno.test("--evaluate shows each weight and each broken constraint", async () => {
  using folder = new Folder(FILES);
  const { code, stdout, stderr } = await folder.run("--k 2 --groups groups --connected --evaluate stripes two.hgr");
  assert.equal(code, 3);
  assert.match(stdout, /^weight 1 2 \(at most 2.06\), imbalance 0.00%\nweight 2 2 to 10 \(at most 6.18\)/m);
  assert.match(stdout, /^broken +the group .*\nbroken +block 0 weighs 10 in weight 2.*\nbroken +block 0 is not conn/m);
  assert.match(stderr, /not balanced and connected: the group of the vertices 1 and 2/);
});

Deno.test("--target gives k and steiner, and limits have a value per weight", async () => {
  using folder = new Folder(FILES);
  const flags = "--target line.graph --allow-empty --max-weights 2:6 --min-weights 2 --evaluate ends two.hgr";
  const [json, summary] = await Promise.all([folder.run(`--json ${flags}`), folder.run(flags)]);
  assert.partialDeepStrictEqual(JSON.parse(json.stdout), {
    k: 3,
    objective: "steiner",
    steiner: 7,
    links: [{ from: 0, to: 1, length: 2, traffic: 1 }, { from: 1, to: 2, length: 5, traffic: 1 }],
    km1: 1,
    balanced: true,
    weights: [{ blockWeights: [2, 0, 2], maxWeights: [2, 2, 2] }, { blockWeights: [6, 0, 6], maxWeights: [6, 6, 6] }],
  });
  assert.match(summary.stdout, /^steiner +7 \(km1 1, cut 1, soed 2\)\nblocks +3 \(1 empty\)$/m);
});

Deno.test("--hierarchy gives k and steiner, which the summary and the report take apart", async () => {
  using folder = new Folder({ ...FILES, cores: lines([0, 1, 2, 5]) });
  const flags = "--hierarchy 2:2:2 --allow-empty --max-weights 9 --evaluate cores two.hgr";
  const [json, summary] = await Promise.all([
    folder.run(`--json ${flags}`),
    folder.run(`--distances 0.5:3:20 --report page ${flags}`),
  ]);
  assert.partialDeepStrictEqual(JSON.parse(json.stdout), { k: 8, objective: "steiner", steiner: 111, km1: 3 });
  assert.match(summary.stdout, /^target +the hierarchy 2:2:2, at the distances 0.5:3:20\nsteiner +23.5 /m);
  const cells = Deno.readTextFileSync(folder.at("page")).split("The hierarchy")[1].match(/(?<=<td>)[\d.]+/g);
  assert.equal(cells.slice(0, 15).join(" "), "1 2 0.5 1 0.5 2 2 3 1 3 3 2 20 1 20");
});

Deno.test("a bad target, group or partition is exit 2 and names its file", async () => {
  using folder = new Folder(FILES);
  await Promise.all(
    Object.entries({
      "--target apart.txt": /apart.txt: the target is not connected/,
      "--target negative.graph": /negative.graph:2: .*-1/,
      "--target line.graph --k 2": /line.graph: the target has 3 nodes.*--k is 2/,
      "--target line.graph --objective cut": /--objective cannot go with --target/,
      "--target line.graph --output line.graph": /would replace the input line.graph/,
      "--k 2 --groups ends": /ends:1: vertex 0 of a group is out of range/,
      "--k 2 --groups groups --fixed stripes": /--groups keeps the vertices 1 and 2 .* --fixed puts/,
      "--k 2 --evaluate new": /new:2: block id -1 is out of range/,
    }).map(async ([flags, cause]) => {
      const { code, stderr } = await folder.run(`${flags} two.hgr`);
      assert.equal(code, 2, flags);
      assert.match(stderr, cause);
    }),
  );
});

Deno.test("a starved block gets a notice, unless its limit, its share or the vertices explain it", () => {
  const notice = (vertexWeights, blocks, options) => {
    const hypergraph = Hypergraph.from({ vertexCount: blocks.length, nets: [], vertexWeights });
    return unevenBlocks(hypergraph, evaluate(hypergraph, blocks, { k: 2, ...options }), options.allowEmpty);
  };
  const lopsided = [0, 1, 1, 1, 1, 1];
  assert.match(
    notice(undefined, lopsided, { epsilon: 1 }),
    /block 0 weighs only 1 and block 1 weighs 5.*--min-weights/,
  );
  assert.equal(notice(undefined, lopsided, { shares: [1, 5] }), undefined);
  assert.equal(notice([1, 5], [0, 1], { epsilon: 1 }), undefined);
  assert.equal(notice(undefined, [1, 1, 1, 1], { epsilon: 1, allowEmpty: true }), undefined);
});

Deno.test("with -1 in --initial, the summary, the JSON and the report count the old vertices that moved", async () => {
  // Three old vertices cannot stay in a block of at most two.
  using folder = new Folder({ "path.hgr": "3 4\n1 2\n2 3\n3 4\n", grown: lines([0, 0, 0, -1]) });
  const { stdout } = await folder.run("--k 2 --initial grown --report report.html path.hgr");
  assert.deepEqual(folder.blocks("path.hgr.part.2"), [0, 0, 1, 1]);
  for (const text of [stdout, folder.read("report.html")]) {
    assert.match(text, /1 of 3 old vertices, and 1 new one was placed/);
  }
  assert.equal(JSON.parse((await folder.run("--k 2 --initial grown --json path.hgr")).stdout).moved, 1);
});

Deno.test("a weight that cannot be balanced is exit 3 and is named, and the partition is written", async () => {
  using folder = new Folder({ "lump.hgr": "3 4 10 2\n1 2\n2 3\n3 4\n1 9\n1 1\n1 1\n1 1\n" });
  const { code, stdout, stderr } = await folder.run("--k 2 lump.hgr");
  assert.equal(code, 3);
  assert.match(stdout, /^broken .*weight 2/m);
  assert.match(stderr, /no balanced partition was found: .*weight 2/);
  assert.equal(folder.blocks("lump.hgr.part.2").length, 4);
});

Deno.test("the summary and the report show the limits on borders, and a broken one gives exit 3", async () => {
  using folder = new Folder(FILES);
  const limits = "--max-weights 10 --max-cut-nets 3,2 --max-neighbours 1";
  const { code, stdout, stderr } = await folder.run(`--k 2 ${limits} --evaluate stripes --report a.html two.hgr`);
  assert.equal(code, 3);
  assert.match(stdout, /^cut nets per block: 3, 3 \(at most 2 to 3\)\nborders +neighbours per block: 1 \(at most 1\)/m);
  assert.match(stderr, /breaks a limit: block 1 has cut nets of weight 3, over its limit of 2/);
  const page = folder.read("a.html");
  assert.match(page, /block 1: 3 \(limits 0 to 2\)/);
  assert.match(page, /Neighbours per block.*block 0: 1 \(limits 0 to 1\)/s);
});
