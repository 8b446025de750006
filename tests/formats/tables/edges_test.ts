import { assert } from "../../support/assert.ts";
import { assertRefused, noticesOf, read } from "../support.ts";

const options = { format: "edges" };
const idsOf = async (text) => (await read("a", text, options)).vertexIds;

Deno.test("the separator is the mark that the rows hold outside quotes, or else white space", async () => {
  const names = {
    "New York\tRio, BR\n": ["New York", "Rio, BR"],
    "Doe, J;Roe, A\n": ["Doe, J", "Roe, A"],
    'New York , "a;b\tc"\n': ["New York", "a;b\tc"],
    '"Rio, BR"   b#\n': ["Rio, BR", "b#"],
    "a,\tb\n": ["a", "b"],
    "# x, y\na b\t\n": ["a", "b"],
    "a b # x y\n": ["a", "b"],
    "1 2 % x, y\n": ["1", "2"],
    "a b\nb c,d\nb a\n": ["a", "b", "c,d"],
    "1 2\t5\n2\t3 0,5\n": ["1", "2", "3"],
    "sep=,\na;b,c\n": ["a;b", "c"],
    "5 % off,Room 5 #2\n": ["5 % off", "Room 5 #2"],
  };
  for (const [text, ids] of Object.entries(names)) assert.deepEqual(await idsOf(text), ids, text);
});

Deno.test("a quoted cell may span lines, also across windows, and later faults keep their lines", async () => {
  const note = `"first, with a comma\r\n\r\n# no comment; ""quoted""\r\n${"x".repeat(900)}"`;
  const rows = Array.from({ length: 700 }, (_, i) => `n${i},n${i + 1},${note}\r\n`),
    text = `from,to,note\r\n${rows.join("")}`;
  assert.deepEqual((await read("a.csv", text)).nets, rows.map((_, i) => [i + 1, i + 2]));
  await assertRefused("a.csv", `${text}n0,"n1\n`, 2 + 4 * rows.length, /quote is not closed/);
  assert.deepEqual(await idsOf('from,to\n"a\r\nb",c\nc,"a\nb"\n'), ["a\nb", "c"]);
});

Deno.test("whole numbers of any size are put in ascending order, and one number is one vertex", async () => {
  const text = "9007199254740993 10\n9007199254740992 9\n9.0 1e+01\n010 7\n";
  assert.deepEqual(await idsOf(text), ["7", "9", "10", "9007199254740992", "9007199254740993"]);
  assert.deepEqual(await idsOf("7 8\n007 7\n"), ["7", "007", "8"]);
  assert.deepEqual(await idsOf("1.1 1.10\n1 1.1\n1.0 1\n"), ["1.1", "1.10", "1", "1.0"]);
  assert.deepEqual(await idsOf("né __proto__\n"), ["né", "__proto__"]);
});

Deno.test("two spellings of an accent are one name, and names that only look alike get a notice", async () => {
  assert.deepEqual(await idsOf("\u00e9,b\nb,e\u0301\n"), ["\u00e9", "b"]);
  for (const text of ["Ann,b\nb,ANN\n", "a b,c\nc,a\u00a0b\n", "1,c\nc,1.0\n"]) {
    assert.match((await noticesOf("a", text, options)).join(), /are two vertices/, text);
  }
});

Deno.test("the two directions of an edge add up, unless every edge is listed both ways with equal weights", async () => {
  const weightsOf = async (text) => (await read("a", text, options)).netWeights;
  assert.equal(await weightsOf("a b\nb a\nc b\nb c\nc c\n"), undefined);
  assert.deepEqual(await weightsOf("a b\nb a\nc b\n"), [2, 1]);
  assert.deepEqual(await weightsOf("a b 2\nb a 2\nb c 1\nb c 4\nc b 5\n"), [2, 5]);
  assert.deepEqual(await weightsOf("a b 10\nb a 9\nb c 3\nc b 3\nc d 0\n"), [19, 6, 0]);
});

Deno.test("a missing name is never a vertex, and a word that may be a name is refused", async () => {
  const means = { vertexCount: 3, nets: [[1, 2], [2, 3]], netWeights: [4, 5], vertexIds: ["1", "2", "3"] };
  for (const missing of ["", "NA", "None", "nan", "NULL", "\\N", "#N/A"]) {
    const text = `from,to,weight\n1,2,4\n${missing},3,9\n1,${missing},${missing}\n2,3,5\n`;
    assert.deepEqual(await read("a.csv", text), means, text);
  }
  assert.deepEqual(await idsOf('"from","to"\n"DE","NA"\n"NA","ZA"\n"FR",NA\n'), ["DE", "NA", "ZA", "FR"]);
  await assertRefused("a.csv", "from,to\nDE,ZA\nZA,NA\n", 3, /NA may be a name/);
  await assertRefused("a.csv", "from,to,weight\na,b,1\nb,c,2\nTotal,,3\n", 4, /"Total" beside an empty cell/);
});

Deno.test("a row without a weight among weighted ones is refused, unless the column was named", async () => {
  for (const text of ["1 2 5\n2 3\n3 1 4\n", "from,to,weight\n1,2,5\n2,3,NA\n3,1,4\n"]) {
    await assert.rejects(read("a.csv", text), /1 row without a weight.*columns: \[1, 2, 3\].*columns: \[1, 2\]/);
    assert.deepEqual((await read("a.csv", text, { columns: [1, 2, 3] })).netWeights, [5, 4, 1]);
  }
  assert.deepEqual((await read("a.edges", "1 2 {'weight': 5}\n2 3 {}\n")).netWeights, [5, 1]);
});

Deno.test("a point that may stand between thousands is refused in a file with decimal commas", async () => {
  await assertRefused("a", "a;b;1,5\nb;c;2\nc;d;1.200\n", 3, /"1,5" has a decimal comma, so "1.200" may mean/, options);
  await assertRefused("a", "a;b;1.200\nb;c;1,5\n", 2, /decimal comma/, options);
  assert.deepEqual((await read("a", "a;b;1.200\nb;c;1.5\n", options)).netWeights, [1.2, 1.5]);
  assert.deepEqual((await read("a", "a;b;0.200\nb;c;1,5\n", options)).netWeights, [0.2, 1.5]);
});
