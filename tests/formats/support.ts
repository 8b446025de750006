import { gzipSync } from "node:zlib";
import { readHypergraph } from "../../mod.ts";
import { InputError } from "../../src/host/errors.ts";
import { assert } from "../support/assert.ts";

export const utf8 = (text) => new TextEncoder().encode(text);

/** A hypergraph as plain data, with pins counted from 1 as most files do. */
export function plain({ vertexCount, netCount, netStart, pins, weightCount, vertexWeights, netWeights, vertexIds }) {
  const pinsOf = (net) => Array.from(pins.subarray(netStart[net], netStart[net + 1]), (pin) => pin + 1);
  return {
    vertexCount,
    nets: Array.from({ length: netCount }, (_, net) => pinsOf(net)),
    ...weightCount > 1 && { weightCount },
    ...vertexWeights && { vertexWeights: [...vertexWeights] },
    ...netWeights && { netWeights: [...netWeights] },
    ...vertexIds && { vertexIds },
  };
}

export async function read(name, content, options = {}) {
  return plain(await readHypergraph(typeof content === "string" ? utf8(content) : content, { name, ...options }));
}

export async function noticesOf(name, content, options = {}) {
  const notices = [];
  await read(name, content, { ...options, onNotice: (notice) => notices.push(notice) });
  return notices;
}

export function assertRefused(name, content, line, pattern, options = {}) {
  return assert.rejects(read(name, content, options), (error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, pattern);
    assert.ok(error.message.startsWith(line ? `${name}:${line}: ` : `${name}: `), error.message);
    return true;
  });
}

/** A stream of whole numbers below a bound, which depends only on the seed. */
export function randomBelow(seed) {
  return (bound) => {
    seed = seed + 0x9e3779b9 | 0;
    let mixed = Math.imul(seed ^ seed >>> 16, 0x85ebca6b);
    mixed = Math.imul(mixed ^ mixed >>> 13, 0xc2b2ae35);
    return ((mixed ^ mixed >>> 16) >>> 0) % bound;
  };
}

export function streamOf(bytes, chunkLength) {
  let start = 0;
  return new ReadableStream({
    pull: (controller) =>
      start < bytes.length ? controller.enqueue(bytes.slice(start, start += chunkLength)) : controller.close(),
  });
}

export function utf16(text, isLittleEndian) {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** Ways to save a text, none of which changes its meaning. */
export const SAVINGS = {
  "with a byte-order mark": (text) => utf8("\ufeff" + text),
  "with CRLF": (text) => utf8(text.replaceAll("\n", "\r\n")),
  "with CR": (text) => utf8(text.replaceAll("\n", "\r")),
  "with tabs": (text) => utf8(text.replaceAll(" ", "\t ").replaceAll("\n", " \n")),
  "with trailing comments": (text) => utf8(text.replace(/(\d)\n/g, "$1 % 7 8\n")),
  "with a Latin-1 comment": (text) => Uint8Array.from(text + "% café\n", (character) => character.charCodeAt(0)),
  "with blank lines": (text) => utf8("\n" + text.replaceAll("\n", "\n\n")),
  "without the last newline": (text) => utf8(text.slice(0, -1)),
  "gzipped": (text) => gzipSync(text),
  "gzipped in two members": (text) => new Uint8Array([...gzipSync(text.slice(0, 5)), ...gzipSync(text.slice(5))]),
  "gzipped with a mark, a byte at a time": (text) => streamOf(gzipSync("\ufeff" + text), 1),
  "with CRLF, a byte at a time": (text) => streamOf(utf8(text.replaceAll("\n", "\r\n")), 1),
};
