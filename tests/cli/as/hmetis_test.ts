import { assert } from "../../support/assert.ts";
import { Folder, lines } from "../harness.ts";
import { runAs, sizesOf } from "./support.ts";

/** A path of 100 vertices, whose edges weigh 9 but for those after the given numbers of vertices. */
const pathFile = (...cheap) =>
  `99 100 1\n${lines(Array.from({ length: 99 }, (_, v) => `${cheap.includes(v + 1) ? 1 : 9} ${v + 1} ${v + 2}`))}`;
const cutOf = ({ stdout }) => Number(stdout.match(/Hyperedge Cut: +(\d+)/)[1]);

Deno.test("UBfactor holds for each bisection, and for khmetis bounds only the heaviest block", async () => {
  // At k = 4, a UBfactor of 5 allows 20.25% to 30.25%.
  using folder = new Folder({ within: pathFile(30, 51, 79), light: pathFile(20, 47, 74) });
  assert.equal(cutOf(await runAs(folder, "shmetis within 4 5")), 3);
  assert.ok(cutOf(await runAs(folder, "hmetis light 4 5 2 1 1 1 0 0")) > 3);
  assert.ok(Math.min(...sizesOf(folder.blocks("light.part.4"), 4)) >= 21);
  assert.equal(cutOf(await runAs(folder, "khmetis light 4 8 2 1 1 0 0")), 3);
  assert.ok(cutOf(await runAs(folder, "khmetis light 4 7 2 1 1 0 0")) > 3);
});

Deno.test("a fix file is kept, and the report has hMETIS's figures", async () => {
  using folder = new Folder({ h: "3 5 10\n1 2\n2 3 4\n4 5\n1\n1\n1\n2\n1\n", fix: "1\n-1\n-1\n-1\n0\n" });
  const { code, stdout } = await runAs(folder, "shmetis h fix 2 1");
  assert.deepEqual([code, folder.blocks("h.part.2")], [0, [1, 1, 1, 0, 0]]);
  // The scaled cost is (1/3 + 1/3) / 5, and the net that is cut is half absorbed.
  const figures = [...stdout.matchAll(/: +(\S+)\t\t\(m/g)].map(([, figure]) => figure);
  assert.deepEqual(figures, ["1", "2", "1.33e-01", "2.50"]);
  assert.match(stdout, /External Degrees:\n\s+3\[ +1\] +3\[ +1\]/);
});

Deno.test("khmetis's OType chooses between the cut and the sum of external degrees", async () => {
  // Keeping the large net in two blocks lowers its external degree by 9, but cuts both small nets.
  using folder = new Folder({ h: "3 6 1\n9 1 2 3 4\n1 1 5\n1 2 6\n" });
  const figures = async (type) =>
    (await runAs(folder, `khmetis h 3 0 1 1 ${type} 0 0`)).stdout.match(/(?<=(Cut|Degrees): +)\d+/g).map(Number);
  assert.deepEqual([await figures(1), await figures(2)], [[9, 27], [11, 22]]);
});

Deno.test("the wrong number of arguments, and the flags of hMETIS 2, are refused", async () => {
  using folder = new Folder();
  const cases = {
    "shmetis grid.hgr 2": /takes HGraphFile \[FixFile\] Nparts UBfactor/,
    "shmetis grid.hgr 2 60": /UBfactor must be a number from 0 to 50/,
    "hmetis -ufactor=5 grid.hgr 2": /-ufactor=5 is no argument of hMETIS 1.5/,
    "khmetis grid.hgr 2 5 1 1 3 0 0": /OType must be one of 1, 2/,
  };
  for (const [command, cause] of Object.entries(cases)) {
    const { code, stderr } = await runAs(folder, command);
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
});

Deno.test("under Reconst, hmetis pays for each further block that a cut net reaches", async () => {
  using folder = new Folder({ h: "3 6 1\n9 1 2 3 4\n1 1 5\n1 2 6\n" });
  const degrees = async (reconst) =>
    Number((await runAs(folder, `hmetis h 3 0 1 1 1 0 ${reconst} 0`)).stdout.match(/(?<=Degrees: +)\d+/));
  assert.deepEqual([await degrees(0), await degrees(1)], [27, 22]);
});
