/** The C library in other people's programs: linked into ours, and preloaded into Debian's gpmetis and Gmsh. */
import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { graphFile, gridEdges, sizesOf } from "../cli/as/support.ts";
import { COMMAND, finish, Folder, hasProgram, km1Of, ROOT } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";

const hasCompiler = Deno.build.os === "linux" && hasProgram("cc", "the C library");
const needing = (program) => ({ ignore: !hasCompiler || !hasProgram(program, "the preloaded library") });
const withHeader = { ignore: !hasCompiler || !existsSync("/usr/include/metis.h") };
const FLAGS = ["-std=c11", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror", "-g1", "-pthread"];

async function succeed(folder, words, variables = {}) {
  const { code, stdout, stderr } = await finish(folder.spawn(words, variables));
  assert.equal(code, 0, stderr);
  return stdout;
}

let built;
const library = (folder) => built ??= succeed(folder, [...COMMAND, "--library"]).then((line) => line.trimEnd());

for (const sanitizers of ["address,undefined", "thread"]) {
  Deno.test(`a C program's calls are right and silent under -fsanitize=${sanitizers}`, withHeader, async () => {
    using folder = new Folder();
    const sources = readdirSync(`${ROOT}c`).filter((name) => name.endsWith(".c")).map((name) => `${ROOT}c/${name}`);
    const compiler = ["cc", ...FLAGS, `-fsanitize=${sanitizers}`, "-fno-sanitize-recover=all"];
    await succeed(folder, [...compiler, "-shared", "-fPIC", ...sources, "-o", folder.at("checked.so"), "-ldl"]);
    await succeed(folder, [...compiler, `-I${ROOT}c`, `${ROOT}tests/c/client_test.c`, folder.at("checked.so")]);
    const FLOWPART_COMMAND = `${dirname(await library(folder))}/flowpart`;
    assert.equal(await succeed(folder, [folder.at("a.out")], { FLOWPART_COMMAND }), "");
  });
}

Deno.test("the manual's C program builds as it says, and finds the command", { ignore: !hasCompiler }, async () => {
  const manual = Deno.readTextFileSync(`${ROOT}docs/other-tools.md`);
  const [, program, script] = manual.match(/```c\n([^]*?)```[^]*?```sh\n([^]*?)```/);
  using folder = new Folder({ "split.c": program });
  const prelude = `set -e; flowpart() { echo '${await library(folder)}'; }`;
  assert.match(await succeed(folder, ["bash", "-c", `${prelude}\n${script}`]), /^(0 0 1 1|1 1 0 0)\n$/);
});

Deno.test("a preloaded library takes the width of idx_t from the program's own METIS", withHeader, async () => {
  using folder = new Folder({
    "wide.c": "int METIS_SetDefaultOptions(long* o) { for (int i = 0; i < 40; i++) o[i] = -1; return 1; }" +
      "int METIS_PartGraphKway() { return -4; }",
    "main.c": `int METIS_PartGraphKway(long*, long*, long*, long*, long*, long*, long*, long*, float*, float*, long*,
      long*, long*);
      int main(void) {
        long n = 4, ncon = 1, k = 2, xadj[] = {0, 1, 3, 5, 6}, adjncy[] = {1, 0, 2, 1, 3, 2}, cut = -1, part[4];
        int code = METIS_PartGraphKway(&n, &ncon, xadj, adjncy, 0, 0, 0, &k, 0, 0, 0, &cut, part);
        return code != 1 || cut != 1 || part[0] != part[1] || part[1] + part[3] != 1;
      }`,
  });
  await succeed(folder, ["cc", "-shared", "-fPIC", "wide.c", "-o", "wide.so"]);
  await succeed(folder, ["cc", "main.c", folder.at("wide.so")]);
  await succeed(folder, [folder.at("a.out")], { LD_PRELOAD: await library(folder) });
});

Deno.test("Debian's gpmetis cuts less with the library preloaded, and just as --as", needing("gpmetis"), async () => {
  const edges = gridEdges(30).filter(([u, v]) => (u * 7 + v * 3) % 11 > 0);
  using folder = new Folder({ g: graphFile(900, edges) });
  const run = async (words, variables) => {
    const report = await succeed(folder, [...words, "-seed=5", "g", "7"], variables);
    const blocks = folder.blocks("g.part.7"), cut = Number(report.match(/Edgecut: (\d+)/)[1]);
    assert.equal(cut, km1Of(edges, blocks));
    return { blocks, cut };
  };
  const theirs = await run(["gpmetis"]), ours = await run(["gpmetis"], { LD_PRELOAD: await library(folder) });
  assert.ok(ours.cut < theirs.cut, `${ours.cut} is not below ${theirs.cut}`);
  assert.ok(Math.max(...sizesOf(ours.blocks, 7)) <= 1.03 * 900 / 7);
  assert.deepEqual(await run([...COMMAND, "--as", "gpmetis"]), ours);
});

Deno.test("Debian's Gmsh cuts fewer faces with the library preloaded", needing("gmsh"), async () => {
  using folder = new Folder({
    "box.geo":
      `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 1, 0.7}; Mesh.MeshSizeMax = 0.2; Physical Volume(1) = {1};\n`,
  });
  const run = async (variables) => {
    await succeed(folder, ["gmsh", "-3", "-part", "6", "-format", "msh22", "box.geo"], variables);
    // A tetrahedron has the type 4. Its fourth tag is its partition, and its nodes end the line.
    const rows = folder.read("box.msh").split("$Elements")[1].split("\n").map((line) => line.split(" ").map(Number));
    const cells = rows.filter((row) => row[1] === 4), blocks = cells.map((row) => row[6] - 1);
    const faces = cells.flatMap((row, cell) => {
      const nodes = row.slice(-4).sort();
      return nodes.map((_, i) => ({ cell, face: nodes.toSpliced(i, 1).join() }));
    });
    const nets = [...Map.groupBy(faces, ({ face }) => face).values()].map((sides) => sides.map(({ cell }) => cell));
    return { cut: km1Of(nets, blocks), excess: Math.max(...sizesOf(blocks, 6)) / (cells.length / 6) };
  };
  const theirs = await run({}), ours = await run({ LD_PRELOAD: await library(folder) });
  assert.ok(ours.cut < theirs.cut && ours.excess < 1.03, JSON.stringify({ theirs, ours }));
});
