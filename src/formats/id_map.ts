/** The JSON list of ids and blocks that `--id-map` writes. */
import type { Id } from "./ids.ts";
import { lineOfField, parseJson } from "./json.ts";
import type { Scanner } from "./scanner.ts";
import type { SideCells } from "./tables/side_table.ts";

const FIELDS = ["id", "block"];

export async function readIdMap(scanner: Scanner): Promise<SideCells> {
  await scanner.loadRest();
  const text = scanner.text(scanner.position, scanner.end), entries = parseJson(scanner, text) as Record<string, Id>[];
  const lineOf = (row: number) => lineOfField(scanner, text, undefined, row);
  entries.forEach((entry, row) => {
    const missing = FIELDS.find((field) => !["string", "number"].includes(typeof entry?.[field]));
    if (missing) {
      scanner.fail(`"${missing}" is missing: expected an entry such as {"id":"Valjean","block":1}`, lineOf(row));
    }
  });
  const cell = (row: number, column: number) => entries[row][FIELDS[column]];
  return { titles: FIELDS, columnCount: FIELDS.length, rowCount: entries.length, cell, lineOf, hasTypes: true };
}
