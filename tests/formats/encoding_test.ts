import { gzipSync } from "node:zlib";
import { OptionError } from "../../src/host/errors.ts";
import { assert } from "../support/assert.ts";
import { SAMPLES } from "./samples.ts";
import { assertRefused, read, streamOf, utf16 } from "./support.ts";

const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
/** The name is Łódź in windows-1250. */
const POLISH = bytesOf('{"incidences": [\r\n{"edge": 1, "node": "a"},\r\n{"edge": 1, "node": "\xa3\xf3d\x9f"}]}');

Deno.test("every format is read in a named encoding, with or without a mark, packed or in pieces", async () => {
  for (const { format, model, text, means } of SAMPLES) {
    for (
      const [encoding, source] of [
        ["utf-16le", utf16("\ufeff" + text.replaceAll("\n", "\r\n"), true)],
        ["UTF-16BE", utf16(text, false)],
        ["utf-16", streamOf(gzipSync(utf16("\ufeff" + text, true)), 1)],
        ["utf8", streamOf(new TextEncoder().encode("\ufeff" + text), 1)],
      ]
    ) assert.deepEqual(await read("a", source, { format, model, encoding }), means, `${encoding}: ${text}`);
  }
});

Deno.test("a code page is never guessed: it is refused at its line, and read when named", async () => {
  await assertRefused("a.json", POLISH, 3, /not valid UTF-8.*encoding/);
  await assertRefused("a.hgr", bytesOf("% caf\xe9\n1 2\n1\xa02\n"), 3, /not valid UTF-8.*encoding/);
  for (const name of ["a.json", "stdin"]) {
    assert.deepEqual((await read(name, POLISH, { encoding: "windows-1250" })).vertexIds, ["a", "Łódź"]);
  }
});

Deno.test("UTF-16 is refused with the encoding to name", async () => {
  await assertRefused("a.hgr", utf16("\ufeff1 2\n1 2\n", true), undefined, /encoding.*utf-16le/);
  await assertRefused("a.hgr", utf16("\ufeff1 2\n1 2\n", false), undefined, /encoding.*utf-16be/);
  await assertRefused("a.hgr", utf16("1 2\n1 2\n", true), 1, /encoding.*utf-16le/);
});

Deno.test("text that is not valid in the named encoding is refused at its line, wherever chunks end", async () => {
  const bytes = utf16("3 2\r\n1 2\r\n2 1\r\n1 \udc00\r\n", true);
  for (const length of [2, 4, 10, 100]) {
    await assertRefused("a.hgr", streamOf(bytes, length), 4, /not valid UTF-16LE/, { encoding: "utf-16le" });
  }
  await assert.rejects(read("a.hgr", "1 2\n1 2\n", { encoding: "polish" }), OptionError);
});
