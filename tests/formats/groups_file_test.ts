import { readGroups } from "../../src/formats/groups_file.ts";
import { assert } from "../support/assert.ts";
import { SAVINGS, utf8 } from "./support.ts";

Deno.test("groups are lists of distinct 0-based vertices, however the file is saved", async () => {
  for (const [how, save] of Object.entries(SAVINGS)) {
    assert.deepEqual(await readGroups(save("1 40 1\n7\n2 1 3\n"), { vertexCount: 40 }), [[0, 39], [6], [1, 0, 2]], how);
  }
});

Deno.test("a malformed group is refused with its file and line", async () => {
  const faults = {
    "1 2\n\n3 5\n": /^g:3: vertex 5 .* 4 vertices/,
    "0 1\n": /^g:1: vertex 0 .*0-based/,
    "1 2\n3 x\n": /^g:2: found "x"/,
    "1 2.5\n": /^g:1: .*whole number/,
    "1,2\n": /^g:1: .*spaces between numbers/,
  };
  for (const [text, message] of Object.entries(faults)) {
    await assert.rejects(readGroups(utf8(text), { vertexCount: 4, name: "g" }), { name: "InputError", message });
  }
});

Deno.test("lines of numbers that more likely mean something else than groups are refused", async () => {
  const fromZero = { vertexCount: 3, vertexIds: ["0", "1", "2"] };
  for (const [text, message] of [["1\n2\n1\n", /bind nothing/], ["1 1\n2 1\n3 2\n", /the number of its group/]]) {
    await assert.rejects(readGroups(utf8(text), { vertexCount: 3 }), { name: "InputError", message });
  }
  await assert.rejects(readGroups(utf8("1 2\n"), fromZero), /count from 0, or positions.*byPosition/);
  assert.deepEqual(await readGroups(utf8("1 2\n"), { ...fromZero, byPosition: true }), [[0, 1]]);
  assert.deepEqual(await readGroups(utf8("1 3\n"), fromZero), [[0, 2]]);
});
