/** JSON as HIF files and id maps have it, through `JSON.parse`, and the lines of its faults. */
import { quoted } from "../host/spelling.ts";
import { countLineEnds } from "./encoding.ts";
import { wholeNumber } from "./ids.ts";
import type { Scanner } from "./scanner.ts";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;

/** Python writes these, though JSON has no such numbers. */
const NOT_FINITE = "NaN|-?Infinity";

/** An id that a double may not hold exactly. A reviver could see its digits, but not in Node 20. */
const LONG_ID = String.raw`("(?:node|edge|id)"\s*:\s*)(-?\d(?:[\d.]{15,}|[\d.]*[eE])[\d.eE+-]*)`;

/** The value of the text. An id past 2^53 is a string of its digits, and a number that is not finite is null. */
export function parseJson(scanner: Scanner, text: string): unknown {
  const needsMending = new RegExp(`${NOT_FINITE}|${LONG_ID}`).test(text);
  const json = needsMending ? text.replace(new RegExp(`${LONG_ID}|${STRING}|${NOT_FINITE}`, "g"), mended) : text;
  try {
    return JSON.parse(json);
  } catch (error) {
    // V8 gives either a position or an excerpt around the token.
    const { message } = error as Error, [, token, excerpt] = /token '(.+?)', \.*"(.*)"\.* is not/s.exec(message) ?? [];
    const position = token ? json.indexOf(token, json.indexOf(excerpt)) : Number(/position (\d+)/.exec(message)?.[1]);
    const end = json.trimEnd().length, isCutShort = position >= end || /end of (JSON|data)/.test(message);
    const cause = token ? `unexpected ${quoted(token)}` : message.replace(/( in JSON)? at position.*/s, "");
    const line = lineAt(scanner, json, isCutShort ? end : position);
    scanner.fail(isCutShort ? "the JSON ends too early: the file may be cut short" : `invalid JSON: ${cause}`, line);
  }
}

function mended(match: string, key?: string, id?: string): string {
  if (id === undefined) return match.startsWith('"') ? match : "null";
  const digits = wholeNumber(id);
  // A fraction must not be rounded to an integer, so it gets a type that no id has.
  if (digits === undefined) return `${key}[]`;
  return Number.isSafeInteger(Number(digits)) ? match : `${key}"${digits}"`;
}

/** The line of a top-level field, or of the entry with this index in its list. Without a field, the text is the list. */
export function lineOfField(scanner: Scanner, text: string, field?: string, index?: number): number {
  const listDepth = field === undefined ? 1 : 2;
  let depth = 0, entriesLeft = field === undefined ? index ?? Infinity : Infinity;
  for (const { 0: token, index: position } of text.matchAll(new RegExp(String.raw`${STRING}|[[\]{},]`, "g"))) {
    if (depth === listDepth && entriesLeft === 0) return lineAt(scanner, text, position);
    if (depth === 1 && token === JSON.stringify(field)) {
      if (index === undefined) return lineAt(scanner, text, position);
      entriesLeft = index;
    } else if (token === ",") entriesLeft -= +(depth === listDepth);
    else if (!token.startsWith('"')) depth += token === "[" || token === "{" ? 1 : -1;
  }
  return scanner.line;
}

/** The text starts at the scanner's line. */
function lineAt(scanner: Scanner, text: string, position: number): number {
  return scanner.line + countLineEnds(text.slice(0, position));
}
