import { workerEntry } from "../../../src/api/worker_entry.ts";
import { teamReader } from "../../../src/formats/parallel/task.ts";
import { formatOfName } from "../../../src/formats/names.ts";
import { parse } from "../../../src/formats/parse.ts";
import { Scanner } from "../../../src/formats/scanner.ts";
import { WorkerPool } from "../../../src/parallel/pool.ts";
import { assert } from "../../support/assert.ts";
import { randomInstance, range, seededDraw } from "../../support/instances.ts";
import { metisLines, randomRows, textOf } from "../graphs.ts";
import { plain, randomBelow, SAVINGS, utf8 } from "../support.ts";

/** Each kind of header, with the name and the text of a plain file. */
function plainFiles(seed) {
  const { nets } = randomInstance(seededDraw(seed), 30, 25);
  const hypergraphs = ["0", "1", "10", "11 2"].map((code) => {
    const lines = nets.map((pins, net) => [...code.match(/^1$|^11/) ? [net] : [], ...new Set(pins.map((v) => v + 1))]);
    const weights = range(code.length > 1 ? 30 : 0).map((vertex) => code === "10" ? [vertex] : [vertex, 7]);
    return ["a.hgr", textOf(["% a comment", `25 30 ${code}`, ...[...lines, ...weights].map((line) => line.join(" "))])];
  });
  const graphs = [["0", 0], ["1", 0], ["10", 1], ["11 2", 2]].map(([code, weightCount]) => {
    const lines = metisLines(randomRows(seed, 30, 45), code, (vertex) => Array(weightCount).fill(vertex));
    return ["a.graph", textOf(lines.toSpliced(9, 0, "% 1 2"))];
  });
  return [...hypergraphs, ...graphs];
}

/** Gives `body` a function that reads bytes with and without a team, expects the same, and tells if the team read. */
async function withComparison(body) {
  const folder = Deno.makeTempDirSync();
  const pool = new WorkerPool(workerEntry());
  pool.grow(3);
  const outcomeOf = async (path, readOnTeam = undefined) => {
    const notices = [], scanner = new Scanner(path, { onNotice: (notice) => notices.push(notice) });
    const outcome = await parse(scanner, formatOfName(path), { readOnTeam }).then(plain, String);
    await scanner.close();
    return [outcome, notices];
  };
  try {
    await body(async (name, bytes, rangeBytes) => {
      const path = `${folder}/${name}`;
      let wasRead = false;
      const run = (task) => pool.run(task, (report) => wasRead = report, task.size / 2).then(() => wasRead);
      Deno.writeFileSync(path, bytes);
      const found = await outcomeOf(path, teamReader(path, undefined, run, { leastBytes: 0, rangeBytes }));
      assert.deepEqual(found, await outcomeOf(path), new TextDecoder().decode(bytes));
      return wasRead;
    });
  } finally {
    pool.close(new Error("the test is over"));
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("a team reads a plain file as one thread does, wherever its ranges end", () =>
  withComparison(async (compare) => {
    for (const [name, text] of plainFiles(1)) {
      for (const saved of [text, text.replaceAll("\n", " \r\n"), `${text}\n\n`]) {
        for (const rangeBytes of [60, 61, 62, 63, 200, 5000]) assert.ok(await compare(name, utf8(saved), rangeBytes));
      }
    }
  }));

Deno.test("a team changes no result, notice or error, however a file is saved or damaged", () =>
  withComparison(async (compare) => {
    const below = randomBelow(1);
    const insertions = ["", "", "0", "1", "9", " ", " 3", "\n", "\r", "%", "-", ".5", "x", "12345678901"];
    const wasRead = [];
    for (const [name, text] of range(3).flatMap(plainFiles)) {
      for (const saved of Object.values(SAVINGS).map((save) => save(text))) {
        if (saved instanceof Uint8Array) await compare(name, saved, 8 + below(100));
      }
      for (const _ of range(25)) {
        const at = below(text.length);
        const damaged = text.slice(0, at) + insertions[below(insertions.length)] + text.slice(at + below(3));
        wasRead.push(await compare(name, utf8(damaged), 8 + below(200)));
      }
    }
    assert.ok([true, false].every((kind) => wasRead.filter((one) => one === kind).length > 50));
  }));
