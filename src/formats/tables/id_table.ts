/** The table of ids and blocks that the command writes. */
import { IdMatcher, type NamedVertices, shownId } from "../id_matcher.ts";
import { MISSING } from "./cells.ts";

/** A spreadsheet would run such a name. One that already starts with apostrophes gets another, to stay distinct. */
export const FORMULA = /^'*[=+\-@\t]/;

/** The text of `--table`, in pieces, since one string could not hold a large table. */
export function* formatTable(
  { vertexIds }: NamedVertices,
  blocks: Int32Array,
  separator: "," | "\t",
): Generator<string> {
  const needsQuotes = new RegExp(`["${separator}\\r\\n]|^$|^[\\s#%]|\\s$|\\s[#%]`);
  let text = `id${separator}block\n`;
  for (let vertex = 0; vertex < blocks.length; vertex++) {
    let id = String(vertexIds?.[vertex] ?? vertex + 1);
    if (FORMULA.test(id) && !/^-\d+(\.\d+)?$/.test(id)) id = `'${id}`;
    text += `${needsQuotes.test(id) || MISSING.has(id) ? `"${id.replaceAll('"', '""')}"` : id}${separator}${
      blocks[vertex]
    }\n`;
    if (text.length < 2 ** 16) continue;
    yield text;
    text = "";
  }
  yield text;
}

/** Why a table could not tell these ids apart or hold them, if it could not. */
export function unfitForTable(vertices: NamedVertices): string | undefined {
  const ids = vertices.vertexIds ?? [], broken = ids.find((id) => typeof id === "string" && /[\r\0]/.test(id));
  if (broken !== undefined) return `the id ${shownId(broken)} holds a carriage return or a NUL`;
  if (ids.every((id) => typeof id === "string")) return undefined;
  const matcher = new IdMatcher(vertices, 1),
    twin = ids.find((id) => typeof id === "string" && matcher.isAmbiguous(id));
  return twin === undefined ? undefined : `${twin} and ${shownId(twin)} are two ids`;
}
