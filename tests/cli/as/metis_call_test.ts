import { assert } from "../../support/assert.ts";
import { Folder, lines, ROOT } from "../harness.ts";

Deno.test("the manual's call of METIS is answered, and a bad one is refused by name", async () => {
  const [, example] = Deno.readTextFileSync(`${ROOT}docs/other-tools.md`).match(/```json\n([^]*?)```/);
  const { metis } = JSON.parse(example);
  const mesh = { call: "PartMeshDual", nparts: 2, nn: 4, eptr: [1, 3, 5], eind: [1, 2, 2, 4], numbering: 1 };
  const refused = [
    [{ metis: { ...metis, ufacter: 3 } }, /no key "ufacter"; did you mean "ufactor"/],
    [{ metis: { ...metis, call: "NodeND" } }, /call must be one of/],
    [{ metis: { ...metis, call: "PartGraphRecursive", objtype: 1 } }, /objtype=vol cannot go with ptype=rb/],
    [{ metis: { ...metis, adjncy: undefined } }, /adjncy is missing/],
    [{ metis: { ...metis, nparts: 2 ** 30 } }, /but there are 4 vertices/],
    [{ metis: { ...mesh, nn: 3 } }, /eind\[3\] is 4: expected a whole number from 1 to 3/],
    [{ metis, options: { k: 3 } }, /unknown key "options"/],
  ];
  const empty = { ...metis, xadj: [0], adjncy: [] };
  const requests = [{ metis }, { metis: mesh }, { metis: empty }, ...refused.map(([request]) => request)];
  using folder = new Folder();
  const { stdout } = await folder.run("--batch", lines(requests.map((request) => JSON.stringify(request))));
  const [path, bars, nothing, ...errors] = stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.match(`${path.objval} ${path.blocks.join("")}`, /^1 (0011|1100)$/);
  // METIS marks a node that no element uses with -2, to which Fortran's numbering adds 1.
  assert.match(`${bars.objval} ${bars.blocks.join("")}`, /^1 (121[12]-12|212[12]-11)$/);
  assert.deepEqual([nothing.objval, nothing.blocks], [0, []]);
  refused.forEach(([, cause], i) => assert.match(errors[i].error, cause));
});
