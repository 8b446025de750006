import { assert } from "../support/assert.ts";
import { range } from "../support/instances.ts";
import { meshFile, tetrahedra } from "../support/meshes.ts";
import { Folder, gridNets, km1Of, lines } from "./harness.ts";

const NETS = gridNets(8), ROWS = NETS.flatMap((pins, net) => pins.map((pin) => `q${net},x,item ${pin}`));
const logOf = (rows) => lines(["query,host,item", ...rows]);
const blocksOf = (table) => new Map(table.trimEnd().split("\n").slice(1).map((row) => row.split(/[,\t]/)));

Deno.test("a log's partition comes back by name, whatever the order of the rows", async () => {
  using folder = new Folder({ "log.csv": logOf(ROWS), "turned.csv": logOf([...ROWS.toReversed(), "q0,x,new"]) });
  const first = await folder.run("--k 4 --model incidence --table old.csv --id-map old.json log.csv");
  assert.match(
    first.stdout,
    /^table +175 rows parted by commas, a header; nets in column "query", vertices in "item"/m,
  );
  const old = blocksOf(folder.read("old.csv")), km1 = km1Of(NETS, range(64).map((pin) => old.get(`item ${pin}`)));
  assert.match(first.stdout, new RegExp(`^km1 +${km1} `, "m"));

  const turned = "--k 4 --epsilon 0.2 --model incidence --json turned.csv";
  const [fixed, started, refused] = await Promise.all(
    ["--fixed old.json --table new.tsv", "--initial old.csv --output /dev/null", "--evaluate old.csv"]
      .map((flags) => folder.run(`${flags} ${turned}`)),
  );
  assert.equal(fixed.code, 0, fixed.stderr);
  assert.match(folder.read("new.tsv"), /^id\tblock\n/);
  assert.partialDeepStrictEqual(blocksOf(folder.read("new.tsv")), old);
  assert.ok(JSON.parse(started.stdout).km1 <= km1 + 1);
  assert.equal(refused.code, 2);
  assert.match(refused.stderr, /old\.csv:65: .*missing, such as "new"/);
});

Deno.test("an input with names also gets a table of them, unless an output is named", async () => {
  using folder = new Folder({ "names.csv": "from,to\nx,y\ny,z\nz,w\n", "numbers.csv": "from,to\n0,1\n1,2\n2,3\n" });
  const before = folder.list(), written = () => folder.list().filter((name) => !before.includes(name)).sort();
  await Promise.all(["--output p names.csv", "numbers.csv"].map((flags) => folder.run(`--k 2 ${flags}`)));
  assert.deepEqual(written(), ["numbers.csv.part.2", "p"]);
  await folder.run("--k 2 names.csv");
  const blocks = folder.blocks("names.csv.part.2");
  assert.equal(
    folder.read("names.csv.part.2.csv"),
    lines(["id,block", ...[..."xyzw"].map((id, i) => `${id},${blocks[i]}`)]),
  );
  const { code, stderr } = await folder.run("--k 2 --evaluate names.csv.part.2 names.csv");
  assert.equal(code, 2);
  assert.match(stderr, /no ids.*--by-position/);
});

Deno.test("weights, degrees and groups go by name, and the summary gives each block's cut nets", async () => {
  using folder = new Folder({
    "pairs.txt": "n;a;b\n1;x;y\n2;y;z\n3;z;w\n",
    "sizes.csv": "id,bytes\nw,1\nz,2\ny,3\nx,4\n",
    "groups.csv": "id,group\nx,ends\nw,ends\n",
  });
  const flags = "--k 2 --columns a,b --vertex-weights sizes.csv --balance-degree --epsilon 0:1 --groups groups.csv";
  const { code, stdout, stderr } = await folder.run(`${flags} --json --verbose --output - pairs.txt`);
  assert.equal(code, 0, stderr);
  const { weights, blocks } = JSON.parse(stdout);
  assert.deepEqual(weights.map(({ blockWeights }) => blockWeights.toSorted()), [[5, 5], [2, 4]]);
  assert.equal(blocks[0], blocks[3]);
  assert.match(stderr, /^cut nets per block: 2, 2$/m);
});

Deno.test("under --move-cost a vertex moves only if that saves more than its weight costs", async () => {
  using folder = new Folder({
    "links.csv": "source,target,weight\na,b,50\nc,d,50\na,stray,5\n",
    "sizes.csv": "id,size\na,9\nb,9\nc,9\nd,9\nstray,2\n",
    "old.csv": "id,block\nstray,1\nd,1\nc,1\nb,0\na,0\n",
  });
  const flags =
    "--k 2 --model graph --epsilon 0.2 --vertex-weights sizes.csv --initial old.csv --json --verbose --output - links.csv";
  const [cheap, dear] = await Promise.all([2, 3].map((cost) => folder.run(`--move-cost ${cost} ${flags}`)));
  assert.partialDeepStrictEqual(JSON.parse(cheap.stdout), { km1: 0, moved: 1, movedWeight: 2 });
  assert.partialDeepStrictEqual(JSON.parse(dear.stdout), { km1: 5, moved: 0, movedWeight: 0 });
  assert.match(cheap.stderr, /^moved +1 of 5 old vertices, of weight 2$/m);
});

Deno.test("under --common-nodes the cut counts faces, and --net-blocks has a line for each node of the mesh", async () => {
  const elements = tetrahedra(3);
  using folder = new Folder({ "cube.mesh": meshFile(elements) });
  const { stdout } = await folder.run(
    "--k 12 --common-nodes 3 --connected --net-blocks nodes --json --output p cube.mesh",
  );
  const blocks = folder.blocks("p"), shared = (a, b) => elements[a].filter((node) => elements[b].includes(node)).length;
  const faces = range(162).flatMap((a) => range(a).filter((b) => shared(a, b) === 3).map((b) => [a, b]));
  assert.partialDeepStrictEqual(JSON.parse(stdout), { input: { nets: faces.length }, km1: km1Of(faces, blocks) });
  const around = (node) => new Set(blocks.filter((_, element) => elements[element].includes(node)));
  const listed = folder.read("nodes").trimEnd().split("\n").map((line) => new Set(line.split(" ").map(Number)));
  assert.deepEqual(listed, range(64).map(around));
});

Deno.test("nothing is written if one of the outputs cannot be", async () => {
  const twins = JSON.stringify({ incidences: [{ edge: 1, node: 1 }, { edge: 1, node: "1" }] });
  using folder = new Folder({ "twins.json": twins, "sizes": lines(range(64)) });
  const before = folder.list(),
    causes = {
      "--table t.csv --net-blocks no/nets grid.hgr": /no\/nets: cannot be written/,
      "--table t.csv --net-blocks t.csv grid.hgr": /--table and --net-blocks would both write/,
      "--vertex-weights sizes --table sizes grid.hgr": /would replace the input sizes/,
      "--table t.csv twins.json": /1 and "1" are two ids; use --id-map/,
    };
  for (const [flags, cause] of Object.entries(causes)) {
    const { code, stderr } = await folder.run(`--k 2 ${flags}`);
    assert.equal(code, 2, flags);
    assert.match(stderr, cause);
  }
  assert.deepEqual(folder.list(), before);
});

Deno.test("a batch request reads a table by its columns, and takes an old partition by name", async () => {
  using folder = new Folder({ "log.txt": logOf(ROWS) });
  const hypergraph = { file: "log.txt", model: "incidence", columns: ["query", 3], header: true };
  const options = { k: 2, fixed: { "item 63": 1, "item 0": 0 }, balanceDegree: true, epsilon: [0.03, 0.2] };
  const { stdout } = await folder.run("--batch", `${JSON.stringify({ hypergraph, options })}\n`);
  const { blocks, vertexIds, weights } = JSON.parse(stdout);
  assert.deepEqual([blocks[vertexIds.indexOf("item 63")], blocks[0], weights.length], [1, 0, 2]);
});
