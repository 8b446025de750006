import { formatPartition, readPartition } from "../../src/formats/partition_file.ts";
import { assert } from "../support/assert.ts";
import { SAVINGS, utf8 } from "./support.ts";

Deno.test("a partition is written as one id per line, and read back however it is saved", async () => {
  const blocks = Int32Array.of(0, 9, 10, -1, 1023), text = "0\n9\n10\n-1\n1023\n";
  assert.deepEqual(formatPartition(blocks), utf8(text));
  for (const [how, save] of Object.entries(SAVINGS)) {
    assert.deepEqual(
      [...await readPartition(save(text), { vertexCount: 5, k: 1024, role: "fixed" })],
      [...blocks],
      how,
    );
  }
});

Deno.test("a partition file of the wrong length, or with a bad id, is refused with its line", async () => {
  const faults = {
    "": /p:1: .*empty/,
    "0\n1\n": /p:2: too few lines.* 2 block ids.* 3 vertices/,
    "0\n1\n0\n1\n": /p:4: too many lines/,
    "1\n2\n1\n": /p:2: block id 2 .*counts blocks from 1/,
    "1\n2\n0\n": /p:2: block id 2 is out of range: k = 2 allows 0 to 1; its ids go up to 2, as for k = 3$/,
    "2\n1\n3\n": /p:1: block id 2 .* 0 to 1; its ids go up to 3, as for k = 4$/,
    "0\n\n-1\n0\n": /p:3: block id -1/,
    "0\n0.5\n0\n": /p:2: found "0.5"/,
    "0\n7\t\n": /p:2: block id 7 is/,
    "0 1\n1 0\n2 0\n": /p:2: too many block ids/,
  };
  for (const [text, message] of Object.entries(faults)) {
    await assert.rejects(readPartition(utf8(text), { vertexCount: 3, k: 2, name: "p" }), {
      name: "InputError",
      message,
    });
  }
});

Deno.test("a partition file may hold several ids on a line", async () => {
  assert.deepEqual([...await readPartition(utf8("0 0\t1\n1\n"), { vertexCount: 4, k: 2 })], [0, 0, 1, 1]);
});

Deno.test("messages say what -1 stands for", async () => {
  const options = { vertexCount: 1, k: 2, role: "fixed" };
  await assert.rejects(readPartition(utf8("-2"), options), /-1 for a free vertex$/);
  await assert.rejects(readPartition(utf8("-2"), { ...options, role: "initial" }), /-1 for a new vertex$/);
});
