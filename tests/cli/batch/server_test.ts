import { Input } from "../../../src/cli/batch/input.ts";
import { MOST_LINE_BYTES } from "../../../src/cli/batch/request.ts";
import { Hypergraph, partition } from "../../../mod.ts";
import { assert } from "../../support/assert.ts";
import { Folder, gridNets, km1Of, lines, NO_POSIX } from "../harness.ts";

const grid = (side) => ({ vertexCount: side * side, nets: gridNets(side) });
const request = (id, options = { k: 2 }, hypergraph = grid(4)) => JSON.stringify({ id, hypergraph, options });

async function repliesTo(input, flags = "--batch") {
  using folder = new Folder();
  const { code, stdout, stderr } = await folder.run(flags, input);
  assert.deepEqual([code, stderr], [0, ""]);
  return stdout.split("\n").slice(0, -1).map((line) => JSON.parse(line));
}

Deno.test("replies come in order, with their ids and the library's blocks", async () => {
  const cases = [[7, 30, 4], ['é"\n', 4, 2], [{ trial: [1] }, 9, 3], [undefined, 5, 5]];
  const optionsFor = (k) => ({ k, seed: k, deterministic: true, preset: "fast" });
  const requests = cases.map(([id, side, k]) => request(id, optionsFor(k), grid(side)));
  const replies = await repliesTo(requests.join("\r\n\r\n"));
  assert.deepEqual(replies.map(({ id }) => id), cases.map(([id]) => id ?? null));
  for (const [index, [, side, k]] of cases.entries()) {
    const { blocks, km1, balanced } = replies[index];
    const expected = await partition(Hypergraph.from(grid(side)), { ...optionsFor(k), backend: "ts" });
    assert.deepEqual([blocks, km1, balanced], [[...expected.blocks], km1Of(gridNets(side), blocks), true]);
  }
  assert.deepEqual(await repliesTo(""), []);
});

Deno.test("a bad request gets its line and cause, and the next one is answered", async () => {
  const cases = [
    ["{", null, /no JSON/],
    ["[1]", null, /the request must be an object/],
    [`{"id":1,"option":{}}`, 1, /unknown key "option"; did you mean "?options/],
    [`{"id":2,"options":{"k":2}}`, 2, /`hypergraph` must be an object/],
    [request(3, null), 3, /`options` must be an object/],
    [request(4, { k: 2 }, { vertexCount: 2, nets: [[0, 2]] }), 4, /in `hypergraph`, nets\[0\]\[1\] is 2/],
    [request(5, { k: 17 }), 5, /`k` is 17/],
    [request(6, { k: 2, epsilom: 1 }), 6, /epsilon/],
    [request(7, { k: "Infinity" }), 7, /`k` must be .*, but is Infinity/],
    [request(8, { k: 2, flow: { delta: "Infinity" } }), 8, /`flow.delta` must be .*, but is Infinity/],
    [request(9, { k: 2, threads: 1, workers: 2 }), 9, /`workers`/],
    [request(10).padEnd(MOST_LINE_BYTES + 1), null, /above the limit of 64 MiB/],
  ];
  const replies = await repliesTo(lines([...cases.map(([line]) => line), request("last")]));
  assert.equal(replies.length, cases.length + 1);
  cases.forEach(([, id, cause], index) => {
    assert.deepEqual(replies[index], { id, error: replies[index].error });
    assert.ok(replies[index].error.startsWith(`line ${index + 1}: `));
    assert.match(replies[index].error, cause);
  });
  assert.deepEqual([replies.at(-1).id, replies.at(-1).balanced], ["last", true]);
});

Deno.test("a partition that breaks a constraint is a result, with its cause", async () => {
  const [reply] = await repliesTo(request(1, { k: 2 }, { vertexCount: 2, nets: [], vertexWeights: [9, 1] }));
  assert.deepEqual([reply.balanced, reply.blocks.length, reply.error], [false, 2, undefined]);
  assert.match(reply.cause, /9/);
});

Deno.test("a request's threads hold for it alone", async () => {
  const replies = await repliesTo(
    lines([request(1), request(2, { k: 2, threads: 1 }), request(3)]),
    "--batch --threads 3",
  );
  assert.deepEqual(replies.map(({ threads, backend }) => `${threads} ${backend}`), ["3 ts", "1 ts", "3 ts"]);
});

Deno.test("a reply does not wait for more input, and SIGTERM is exit 130", { ignore: NO_POSIX }, async () => {
  using folder = new Folder();
  const child = folder.start("--batch"), writer = child.stdin.getWriter(), replies = new Input(child.stdout);
  for (const id of [1, 2]) {
    await writer.write(new TextEncoder().encode(`${request(id)}\n`));
    assert.equal(JSON.parse(await replies.line(Infinity)).id, id);
  }
  child.kill("SIGTERM");
  assert.equal((await child.status).code, 130);
  await Promise.all([writer.close(), replies.line(Infinity), child.stderr.cancel()]);
});

Deno.test("endless requests end with their reader", { ignore: NO_POSIX }, async () => {
  using folder = new Folder();
  const { stdout } = await folder.shell(
    `yes '${request(1)}' | flowpart --batch | head -c 8; echo " \${PIPESTATUS[1]}"`,
  );
  assert.equal(stdout, `{"id":1, 0\n`);
});

Deno.test("--batch refuses a file, the flags of one call, and bad threads", async () => {
  using folder = new Folder();
  const cases = { "grid.hgr": /takes no file/, "--ub-factor 2": /with --ub-factor/, "--threads 0": /--threads must/ };
  for (const [flags, cause] of Object.entries(cases)) {
    const { code, stderr } = await folder.run(`--batch ${flags}`);
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
});

Deno.test("a request may name a file, and gets the ids that it holds", async () => {
  using folder = new Folder({ "pairs.txt": "a b\nb c\nc d\n", "board": "2 1 1\n2 5\n1 5\n", "bad.hgr": "1 2\n1 3\n" });
  const pairs = { file: "pairs.txt", format: "edges" };
  const requests = [
    { hypergraph: pairs, options: { target: { file: "board" }, fixed: { a: 1 } } },
    { hypergraph: pairs, options: { k: 2 }, evaluate: { a: 0, b: 1, c: 0, d: 1 } },
    { hypergraph: { file: "bad.hgr" }, options: { k: 2 }, features: ["errorDetails"] },
  ];
  const { stdout } = await folder.run("--batch", lines(requests.map((fields) => JSON.stringify(fields))));
  const [mapped, scored, { errorDetails }] = stdout.trim().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual([mapped.vertexIds, mapped.blocks, mapped.steiner], [["a", "b", "c", "d"], [1, 1, 0, 0], 5]);
  assert.deepEqual([scored.km1, scored.blocks], [3, undefined]);
  assert.deepEqual([errorDetails.type, errorDetails.file, errorDetails.line], ["InputError", "bad.hgr", 2]);
});

/** A request's line and its arrays. */
function withArrays(fields, ...typed) {
  const arrays = typed.map((array) => ({
    type: array instanceof Int32Array ? "int32" : "float64",
    length: array.length,
  }));
  return new Blob([`${JSON.stringify({ ...fields, arrays })}\n`, ...typed]);
}

const PATH = { vertexCount: 12, netStart: { $array: 0 }, pins: { $array: 1 } };
/** Vertex 10 is the byte of a line feed. */
const PATH_ARRAYS = [
  Int32Array.from({ length: 12 }, (_, net) => 2 * net),
  Int32Array.from({ length: 22 }, (_, pin) => (pin + 1) >> 1),
];

Deno.test("arrays cross as bytes in both directions", async () => {
  using folder = new Folder();
  const netWeights = new Float64Array(11).fill(2).with(4, 0.25), fixed = new Int32Array(12).fill(-1).with(0, 1);
  const fields = {
    hypergraph: { ...PATH, netWeights: { $array: 2 } },
    options: { k: 2, epsilon: 0.2, fixed: { $array: 3 } },
    features: ["bytes"],
  };
  const child = folder.start("--batch"), replies = new Input(child.stdout), blocks = new Int32Array(12);
  await withArrays(fields, ...PATH_ARRAYS, netWeights, fixed).stream().pipeTo(child.stdin);
  const reply = JSON.parse(await replies.line(Infinity));
  assert.deepEqual([reply.km1, reply.blocks, reply.arrays], [0.25, { $array: 0 }, [{ type: "int32", length: 12 }]]);
  await replies.bytes(blocks.byteLength, new Uint8Array(blocks.buffer));
  assert.deepEqual([blocks.join(""), await replies.hasMore()], ["111110000000", false]);
  await Promise.all([child.status, child.stderr.cancel()]);
});

Deno.test("the arrays of a refused request are passed over", async () => {
  const good = { hypergraph: PATH, options: { k: 2 } };
  const cases = [
    [{ ...good, option: 1 }, /unknown key/],
    [{ ...good, features: ["notice"] }, /did you mean "notices"/],
    [{ ...good, hypergraph: { ...PATH, vertexCount: 11 } }, /pins\[21\] is 11/],
    [{ ...good, hypergraph: { ...PATH, pins: { $array: 0 } } }, /no array 0: .* named once/],
    [{ ...good, hypergraph: { ...PATH, pins: { $array: 2 } } }, /no array 2/],
  ];
  const requests = [...cases.map(([fields]) => fields), good].map((fields) => withArrays(fields, ...PATH_ARRAYS));
  const replies = await repliesTo(new Blob(requests));
  cases.forEach(([, cause], index) => assert.match(replies[index].error, cause));
  assert.deepEqual([replies.length, replies.at(-1).km1], [cases.length + 1, 1]);
});

Deno.test("arrays of an unknown size, or cut short, end the process with exit 2", async () => {
  using folder = new Folder();
  const cases = [[{ type: "int64", length: 1 }, /`arrays` must be/], [{ type: "int32", length: 1e9 }, /input ends/]];
  for (const [array, cause] of cases) {
    const { code, stdout } = await folder.run("--batch", lines([JSON.stringify({ arrays: [array] }), request(2)]));
    assert.equal(code, 2);
    assert.match(JSON.parse(stdout).error, cause);
  }
});

Deno.test("a reply has the figures of --json, also where a partition is scored on a target", async () => {
  using folder = new Folder({ row: "3 2\n2\n1 3\n2\n", "pair.hgr": "1 3\n1 3\n", placed: "0\n1\n2\n" });
  const fields = { hypergraph: { file: "pair.hgr" }, options: { target: { file: "row" } }, evaluate: [0, 1, 2] };
  const runs = [
    folder.run("--batch", lines([JSON.stringify(fields)])),
    folder.run("--json --target row --evaluate placed pair.hgr"),
  ];
  const [reply, json] = (await Promise.all(runs)).map(({ stdout }) => ({ ...JSON.parse(stdout), id: 0, seconds: 0 }));
  assert.deepEqual(reply, json);
  assert.deepEqual([reply.objective, reply.steiner], ["steiner", 2]);
});

Deno.test("an error names its option as the client spells it", async () => {
  using folder = new Folder();
  const fields = { hypergraph: grid(2), options: { k: 2, ubFactor: -1 } };
  const requests = [["pythonNames"], []].map((more) =>
    JSON.stringify({ ...fields, features: ["errorDetails", ...more] })
  );
  const { stdout } = await folder.run("--batch", lines(requests));
  const details = stdout.trimEnd().split("\n").map((line) => JSON.parse(line).errorDetails);
  assert.deepEqual(details.map(({ message, option }) => [message.split(" ")[0], option]), [
    ["`ub_factor`", "ubFactor"],
    ["`ubFactor`", "ubFactor"],
  ]);
});

Deno.test("a blank line stops a call that allows it, and the reply has the best partition", async () => {
  using folder = new Folder();
  const child = folder.start("--batch"), writer = child.stdin.getWriter(), replies = new Input(child.stdout);
  const send = (line) => writer.write(new TextEncoder().encode(`${line}\n`));
  const next = async () => JSON.parse(await replies.line(Infinity));
  const options = { k: 2, timeLimit: 600, vertexWeights: { ...Array(30 * 30 + 1).fill(1) } };
  await send(JSON.stringify({ id: 1, hypergraph: grid(30), options, features: ["stop", "progress", "notices"] }));
  assert.match((await next()).notice, /in `vertexWeights`, .*"?900/);
  while ((await next()).progress.run < 3);
  await send("");
  let reply;
  do reply = await next(); while (reply.progress);
  assert.match(reply.error, /interrupted/);
  assert.deepEqual([reply.balanced, reply.km1], [true, km1Of(gridNets(30), reply.blocks)]);
  await send(request(2));
  assert.deepEqual((await next()).id, 2);
  await Promise.all([writer.close(), replies.hasMore(), child.status, child.stderr.cancel()]);
});
