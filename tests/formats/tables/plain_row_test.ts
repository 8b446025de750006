import { Scanner } from "../../../src/formats/scanner.ts";
import { rowAt } from "../../../src/formats/tables/cells.ts";
import { PlainRow } from "../../../src/formats/tables/plain_row.ts";
import { assert } from "../../support/assert.ts";
import { randomBelow, read, utf8 } from "../support.ts";

Deno.test("the fast path splits a row as the careful one does, or declines it", async () => {
  const pieces = [...`aaab112,,,;;\t\t  ""#%{}é\u00a0\u3000\x1a`, '"x y"', "日本"], below = randomBelow(5);
  let accepted = 0;
  for (let trial = 0; trial < 20_000; trial++) {
    const text = `a${Array.from({ length: below(9) }, () => pieces[below(pieces.length)]).join("")}`.slice(below(2));
    const separator = ",;\t "[below(4)],
      scanner = new Scanner(
        utf8(`${text}\n`),
        {},
        (async function* () {
          yield utf8(`${text}\n`);
        })(),
      );
    await scanner.hasLine();
    const row = new PlainRow(scanner, separator), count = row.split();
    if (count === 0) continue;
    const cellAt = (_, i) => new TextDecoder().decode(scanner.bytes.subarray(row.starts[i], row.ends[i]));
    const { cells, mark } = rowAt(scanner, 0, 1, separator);
    assert.deepEqual(
      [Array.from({ length: count }, cellAt), undefined],
      [cells, mark],
      JSON.stringify([text, separator]),
    );
    accepted++;
  }
  assert.ok(accepted > 2000, `${accepted}`);
});

Deno.test("many names keep their order and their edges, whichever path reads a row", async () => {
  const count = 30_000, nameOf = (i) => [`n${i}`, `né ${i}`, `say "${i}"`][i % 3];
  const cell = (i, isPadded) => i % 3 === 2 || isPadded ? ` "${nameOf(i).replaceAll('"', '""')}" ` : nameOf(i);
  const rows = Array.from({ length: count - 1 }, (_, i) => `${cell(i, i % 7 === 0)},${cell(i + 1, false)},${i}\n`);
  const { vertexIds, nets, netWeights } = await read("a.csv", rows.join(""));
  assert.ok(vertexIds.length === count && vertexIds.every((id, i) => id === nameOf(i)));
  assert.ok(nets.every(([a, b], i) => a === i + 1 && b === i + 2 && netWeights[i] === i));
});
