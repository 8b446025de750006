/** The examples, and the recipes of the manual exactly as it prints them. */
import { assert } from "../support/assert.ts";
import { meshFile, tetrahedra } from "../support/meshes.ts";
import { finish, Folder, gridFile, gridNets, hasProgram, km1Of, lines, ROOT } from "./harness.ts";

async function figuresOf(example) {
  using folder = new Folder();
  const { code, stdout, stderr } = await finish(
    folder.spawn([Deno.execPath(), "run", "-A", `${ROOT}examples/${example}`]),
  );
  assert.equal(code, 0, stderr);
  return stdout.match(/[\d.]+/g).map(Number);
}

function codeBlock(holding, page = "docs/usage.md") {
  const blocks = [...Deno.readTextFileSync(`${ROOT}${page}`).matchAll(/```\w+\r?\n([^]*?)```/g)];
  return blocks.map(([, code]) => code).find((code) => code.includes(holding));
}

Deno.test("the matrix example sends less than half of what consecutive rows would", async () => {
  const [consecutive, partitioned] = await figuresOf("sparse_matrix.ts");
  assert.ok(partitioned < consecutive / 2);
});

Deno.test("the circuit example cuts no more than its bus, with the pads in place", async () => {
  const [wires, left, right, inputChip, outputChip] = await figuresOf("fixed_pads.ts");
  assert.ok(wires <= 16 && Math.abs(left - right) <= 0.04 * (left + right));
  assert.deepEqual([inputChip, outputChip], [0, 1]);
});

Deno.test("the sharding example touches few shards a query, and follows a changed log with few moves", async () => {
  const [hashed, placed, _km1, fresh, ...rest] = await figuresOf("sharding.ts");
  assert.ok(hashed > 2 && placed < 1.4);
  // Each further line has a move cost, the 1 of "km1", that figure, and the percentage of items that move.
  const [free, ...priced] = [0, 4, 8, 12].map((at) => ({ km1: rest[at + 2], percent: rest[at + 3] }));
  assert.ok(priced.some(({ km1, percent }) => km1 <= 1.05 * fresh && percent <= 1 && percent < free.percent / 2));
});

Deno.test("the FPGA example fills no chip past any resource, with few wires", async () => {
  const figures = await figuresOf("fpga_board.ts"), [wires, ...loads] = figures.slice(-13);
  const [_block, ram, _weight, limit] = figures;
  assert.ok(limit === 12 && ram > limit, "balancing only the cells overfills a chip's RAM");
  // Folding the pipeline in the middle takes six buses of 8 wires. One more is allowed.
  assert.ok(wires <= 7 * 8, `${wires} wires`);
  assert.ok(loads.every((load, i) => load <= (i < 8 ? 220 : 12)), loads.join());
});

Deno.test("every command among the manual's tasks finds a partition that keeps its constraints", async () => {
  const vertices = Array.from({ length: 144 }, (_, vertex) => vertex);
  const ring = lines(vertices.map((vertex) => `${vertex + 1} ${(vertex + 1) % 144 + 1}`));
  const logOf = (nets) =>
    lines(["query,item", ...nets.flatMap((pins, net) => pins.map((pin) => `q${net},item${pin}`))]);
  using folder = new Folder({
    "graph.hgr": gridFile(12),
    "design.hgr": gridFile(12).replace("\n", " 10 2\n") + lines(vertices.map((vertex) => `100 ${vertex % 3 * 20}`)),
    "adjacency.mtx": `%%MatrixMarket matrix coordinate pattern general\n144 144 144\n${ring}`,
    "mesh.graph": `144 144\n${
      lines(vertices.map((vertex) => `${(vertex + 143) % 144 + 1} ${(vertex + 1) % 144 + 1}`))
    }`,
    "pairs.txt": ring,
    "links.csv": lines(["link_id,from_id,to_id,count", ...vertices.map((v) => `${v + 900},n${v},n${(v + 1) % 144},3`)]),
    "log.csv": logOf(gridNets(12)),
    "new-log.csv": logOf([...gridNets(12).slice(9), [7, 144]].reverse()),
    "sizes.csv": lines(vertices.map((vertex) => `item${vertex},${1 + vertex % 3}`)),
    "cube.mesh": meshFile(tetrahedra(3)),
    "groups.txt": "1 7 12\n",
    "pads.fix": lines(vertices.map((vertex) => vertex < 4 ? vertex : -1)),
    "board.graph": "3 2\n2\n1 3\n2\n",
    "other.part": lines(vertices.map((vertex) => vertex % 4)),
  });
  const commands = Deno.readTextFileSync(`${ROOT}docs/usage.md`).match(/^(cat .*)?flowpart --.*/gm);
  assert.ok(commands.length > 20);
  for (const command of commands) {
    const { code, stderr } = await folder.shell(command.replace("--time-limit 60", "--time-limit 0.5"));
    assert.equal(code, 0, `${command}: ${stderr}`);
  }
});

for (const page of ["docs/usage.md", "README.md"]) {
  Deno.test(`the library example of ${page} runs`, async () => {
    using folder = new Folder({ "graph.hgr": gridFile(12) });
    folder.write(
      "example.ts",
      codeBlock("readHypergraph(", page).replace("./mod.ts", import.meta.resolve("../../mod.ts")),
    );
    const { code, stdout, stderr } = await finish(folder.spawn([Deno.execPath(), "run", "-A", "example.ts"]));
    assert.equal(code, 0, stderr);
    assert.match(stdout, /km1 \d+/);
  });
}

function assertCombined(folder, runCount) {
  const place = folder.list().find((name) => name.startsWith("runs."));
  const runs = [...Deno.readDirSync(folder.at(place))].map(({ name }) => `${place}/${name}`);
  const km1 = (name) => km1Of(gridNets(12), folder.blocks(name));
  assert.equal(runs.length, runCount);
  assert.ok(km1("best.part") <= Math.min(...runs.map(km1)));
}

Deno.test({
  name: "the GNU parallel recipe combines its runs into a partition as good as the best of them",
  ignore: !hasProgram("parallel", "the GNU parallel recipe"),
  async fn() {
    using folder = new Folder({ "graph.hgr": gridFile(12) });
    const { code, stderr } = await folder.shell(`set -e\n${codeBlock(":::", "docs/clusters.md")}`, {
      PARALLEL_HOME: folder.path,
    });
    assert.equal(code, 0, stderr);
    assertCombined(folder, 4);
  },
});
