/** Mutates sample files, and checks that a reader answers each with a valid result or a typed error. */
import { gzipSync } from "node:zlib";
import { FORMAT_TRAITS, FORMATS } from "../../src/formats/names.ts";
import { readGroups } from "../../src/formats/groups_file.ts";
import { readPartition } from "../../src/formats/partition_file.ts";
import { readHypergraph } from "../../src/formats/read.ts";
import { readVertexWeights } from "../../src/formats/vertex_weights_file.ts";
import { InputError, OptionError } from "../../src/host/errors.ts";
import { SAMPLES } from "../formats/samples.ts";
import { randomBelow, utf8 } from "../formats/support.ts";
import { assert } from "../support/assert.ts";

/** Each format, any of them by content, and the files that list vertices or blocks. */
export const READERS = [...FORMATS, "detected", "partition", "groups", "weights"];

const LISTS = {
  partition: [{ text: "0\n-1\n2\n% note\n1\n" }, { text: "0 0 1 2\n" }, { text: 'id,block\n"2",0\n1,2\n9,1\n' }, {
    text: '[{"id":1,"block":2},\n{"id":"4","block":0}]\n',
  }],
  weights: [{ text: "1\n2\n.5\n0\n" }, { text: "id;a;b\n2;1;0\n1;0,5;3\n4;1;1\n3;7;0\n" }],
  groups: [{ text: "1 4\n% note\n2 3 4\n" }, { text: "id,group\n1,a\n4,a\n2,b\n" }],
};

const TOKENS = [
  ..."0 1 2 3 4 10 11 111 -1 -0 0.5 1e3 1e999 NaN 65536 2000000000 2147483647 4294967297 99999999999999999999".split(
    " ",
  ),
  ...'% # c p cnf array pattern symmetric complex { } [ ] , : " \\ null "node" "weight" ; sep=; source 100 constructor'
    .split(" "),
  ...["", " ", "\n", "\n\n", "\r", "\r\n", "\t", "\0", "\xff\xfe", "\xef\xbb\xbf", "\x1f\x8b"],
];

/** One edit to a text of bytes: of a byte, a token or a line. */
function mutated(text, below) {
  const pick = (list) => list[below(list.length)];
  const pieces = text.split(pick(["", /([\s,:]+)/, /([\s,:]+)/, /(?<=\n)/])), at = below(pieces.length + 1);
  pick([
    () => pieces.splice(at, 1),
    () => pieces.splice(at, below(2), pick(TOKENS)),
    () => pieces.splice(at, below(2), pick(pieces) ?? ""),
    () => pieces.splice(at, 1, String(below(6))),
    () => pieces.splice(at, 1, String.fromCharCode(below(256))),
    () => pieces.splice(at, below(4) === 0 ? Infinity : 2),
  ])();
  return pieces.join("");
}

/** The input numbered `seed` for a reader. */
export function inputOf(reader, seed) {
  const below = randomBelow(Math.imul(seed, 0x2c1b3c6d));
  const samples = LISTS[reader] ?? SAMPLES.filter(({ format }) => reader === "detected" || format === reader);
  let { text, model } = samples[below(samples.length)];
  for (let edits = 1 + below(1 + below(5)); edits > 0; edits--) text = mutated(text, below);
  let bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
  if (below(50) === 0) {
    bytes = gzipSync(below(2) ? bytes : utf8("\ufeff" + text));
    if (below(2)) bytes[below(bytes.length)] ^= 1 << below(8);
  }
  return { bytes, model };
}

/** Tells whether the input was accepted. Throws if the reader misbehaved. */
export async function check(reader, { bytes, model }) {
  const name = `input.${FORMAT_TRAITS[reader]?.extensions[0] ?? "txt"}`;
  try {
    if (!LISTS[reader]) checkHypergraph(await readHypergraph(bytes, { name, model }));
    else if (reader === "groups") {
      const groups = await readGroups(bytes, { name, vertexCount: 4 });
      assert.ok(groups.every((group) => group.length > 0 && group.every((vertex) => [0, 1, 2, 3].includes(vertex))));
    } else if (reader === "weights") {
      const weights = await readVertexWeights(bytes, { name, vertexCount: 4 });
      assert.ok(weights.length > 0 && weights.length % 4 === 0 && weights.every((weight) => weight >= 0));
    } else {
      const blocks = await readPartition(bytes, { name, vertexCount: 4, k: 3, role: "fixed" });
      assert.ok(blocks.length === 4 && blocks.every((block) => block >= -1 && block < 3));
    }
    return true;
  } catch (error) {
    if (reader === "detected" && model && error instanceof OptionError) return false;
    if (!(error instanceof InputError)) throw error;
    // An error from inside the source is passed on as "cannot be read", which bytes in memory never deserve.
    assert.doesNotMatch(error.message, /\p{Cc}|undefined|cannot be read/u);
    assert.ok(error.file === name && error.message.length < 1000, error.message);
    return false;
  }
}

function checkHypergraph({ vertexCount, netCount, netStart, pins, weightCount, vertexWeights, netWeights, vertexIds }) {
  assert.ok(Number.isInteger(vertexCount) && vertexCount >= 0);
  assert.ok(weightCount === 1 || (weightCount > 1 && vertexWeights));
  assert.ok(netStart[0] === 0 && netStart[netCount] === pins.length);
  assert.ok(pins.every((pin) => pin >= 0 && pin < vertexCount));
  for (let net = 0; net < netCount; net++) {
    const size = netStart[net + 1] - netStart[net];
    assert.ok(size === 0 || new Set(pins.subarray(netStart[net], netStart[net + 1])).size === size);
  }
  for (const [weights, count] of [[vertexWeights, vertexCount * weightCount], [netWeights, netCount]]) {
    if (weights) assert.ok(weights.length === count && weights.every((weight) => weight >= 0 && weight < Infinity));
  }
  for (const array of [netStart, pins, vertexWeights, netWeights]) {
    if (array) assert.ok(array.buffer instanceof SharedArrayBuffer);
  }
  if (vertexIds) assert.equal(new Set(vertexIds).size, vertexCount);
}
