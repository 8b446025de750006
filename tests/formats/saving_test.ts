import { readHypergraph } from "../../src/formats/read.ts";
import { FORMAT_TRAITS, FORMATS } from "../../src/formats/names.ts";
import { OptionError } from "../../src/host/errors.ts";
import { gzipSync } from "node:zlib";
import { assert } from "../support/assert.ts";
import { SAMPLES } from "./samples.ts";
import { assertRefused, noticesOf, plain, read, SAVINGS, streamOf, utf8 } from "./support.ts";

for (const format of FORMATS) {
  const byContent = FORMAT_TRAITS[format].yieldsToContent ? "" : " or its content";
  Deno.test(`${format} means the same however it is saved, and is known by its extension${byContent}`, async () => {
    const name = `FILE.${FORMAT_TRAITS[format].extensions[0].toUpperCase()}.GZ`;
    for (const { text, model, means } of SAMPLES.filter((sample) => sample.format === format)) {
      assert.deepEqual(await read("x.other", text, { format, model }), means, text);
      for (const [how, save] of Object.entries(SAVINGS)) {
        if (format === "hif" && how.includes("comment")) continue;
        assert.deepEqual(await read(name, save(text), { model }), means, `${how}: ${text}`);
        if (!byContent) continue;
        assert.deepEqual(await read("stdin", save(text), { model }), means, `by content, ${how}: ${text}`);
      }
    }
  });
}

Deno.test("lines and their numbers survive every chunk boundary, and a line may be longer than a chunk", async () => {
  const vertexCount = 1_200_000;
  const nets = Array.from({ length: 40_000 }, (_, net) => [net + 1, vertexCount - net]);
  nets.splice(20_000, 0, Array.from({ length: vertexCount }, (_, vertex) => vertex + 1));
  for (const newline of ["\r\n", "\r"]) {
    const text = [`${nets.length} ${vertexCount}`, ...nets.map((pins) => pins.join(" ")), ""].join(newline);
    assert.equal(JSON.stringify((await read("a.hgr", streamOf(utf8(text), 4099))).nets), JSON.stringify(nets));
    await assertRefused("a.hgr", streamOf(utf8(text + "1"), 65_537), nets.length + 2, /too many lines/);
  }
});

Deno.test("a graph longer than the sample that detection sees is still known by its content", async () => {
  const count = 40_000;
  const rows = Array.from({ length: count }, (_, vertex) => `${(vertex + 1) % count + 1} ${vertex || count}`);
  const { nets } = await read("stdin", streamOf(utf8(`${count} ${count}\n${rows.join("\n")}\n`), 10_007));
  assert.deepEqual(nets.slice(0, 3), [[1, 2], [1, count], [2, 3]]);
});

Deno.test("a file with another format's shape is read by its extension, and that format is named", async () => {
  const graph = "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n";
  assert.equal((await read("a.hgr", graph)).vertexCount, 5);
  assert.match((await noticesOf("a.hgr", graph)).join(), /format.*"metis/);
  assert.deepEqual(await noticesOf("a.hgr", graph, { format: "hmetis" }), []);
  assert.deepEqual(await noticesOf("a.hgr", "3 3\n1 2\n2 3\n1 3\n"), []);
  await assertRefused("a.hgr", "3 2\n2\n1 3\n2\n", 3, /format.*"metis/);
  await assertRefused("a.hgr", "p cnf 1 1\n1 0\n", 1, /format.*cnf/);
  await assertRefused("a.hgr", "0 2 1 2\n0 1\n", 1, /format.*patoh/);
  await assertRefused("a.graph", "2 4\n1 2\n3 4\n", 3, /format.*hmetis/);
});

Deno.test("paths and file URLs are read, and what cannot be read is named", async () => {
  const folder = await Deno.makeTempDir();
  try {
    const path = `${folder}/a.hgr`;
    await Deno.writeTextFile(path, "1 2\n1 2\n");
    const { pathToFileURL } = await import("node:url");
    for (const source of [path, pathToFileURL(path)]) {
      assert.deepEqual(plain(await readHypergraph(source)).nets, [[1, 2]]);
    }
    await assert.rejects(readHypergraph(`${path}x`), /a\.hgrx: cannot be read: no such file/);
    await assert.rejects(readHypergraph(folder), /a folder/);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("a bad source or model is an OptionError", async () => {
  await assert.rejects(readHypergraph(42), OptionError);
  await assert.rejects(read("a.hgr", "0 1\n", { model: "dual" }), OptionError);
  await assert.rejects(read("a.cnf", "p cnf 1 0\n", { model: "row-net" }), /primal, dual, literal/);
});

Deno.test("damaged gzip, bombs, other packers and binary data are refused as what they are", async () => {
  const packed = gzipSync("1 2\n1 2\n");
  await assertRefused("a.hgr.gz", packed.subarray(0, -3), undefined, /cut short/);
  await assertRefused(
    "a.hgr.gz",
    packed.map((byte, i) => i === packed.length - 6 ? ~byte : byte),
    undefined,
    /damaged/,
  );
  await assertRefused("a.hgr.gz", gzipSync(packed), undefined, /twice/);
  await assertRefused("a.hgr", "BZh91AY&SY", undefined, /bzip2/);
  await assertRefused("a.hgr.lzma", Uint8Array.of(0x5d, 0, 0, 0x80, 0, 255, 255, 255), undefined, /lzma.*lzcat/);
  await assertRefused("a.hgr", new Uint8Array(600), 1, /binary/);
  const member = gzipSync(`%${" ".repeat(1000)}\n`.repeat(4000));
  const endless = new ReadableStream({ pull: (controller) => controller.enqueue(member) });
  await assertRefused("a.hgr.gz", endless, undefined, /more than the limit/);
});

Deno.test("text after gzip data is refused, with the way in", async () => {
  const bytes = new Uint8Array([...gzipSync("1 2\n1 2\n"), ...utf8("<!-- served in 3 ms -->\n")]);
  await assertRefused("a.hgr.gz", bytes, undefined, /other data.*zcat/);
});

Deno.test("a fault in a gzipped stream is reported though the stream then stalls", async () => {
  let isCancelled = false;
  const start = (controller) => controller.enqueue(gzipSync(`1 2\n1 9\n${"% more\n".repeat(50_000)}`));
  await assertRefused("a.hgr.gz", new ReadableStream({ start, cancel: () => void (isCancelled = true) }), 2, /pin 9/);
  assert.ok(isCancelled);
});

Deno.test("gzip data that is cut short anywhere is refused", async () => {
  const packed = gzipSync("1 2\n1 2\n");
  for (let length = 2; length < packed.length; length++) {
    await assertRefused("a.hgr.gz", packed.subarray(0, length), undefined, /cut short/);
  }
});

Deno.test("a signal stops an endless source and a stalled one, and the stream is cancelled", async () => {
  const comments = utf8("% more\n".repeat(10_000));
  for (const pull of [(controller) => controller.enqueue(comments), () => {}]) {
    const stop = new AbortController(), reason = new Error("enough");
    let isCancelled = false;
    setTimeout(() => stop.abort(reason), 5);
    const stream = new ReadableStream({ pull, cancel: () => void (isCancelled = true) });
    await assert.rejects(readHypergraph(stream, { signal: stop.signal }), (error) => error === reason);
    assert.ok(isCancelled);
  }
});
