import { CALL_OPTIONS, READ_OPTIONS } from "../../src/api/options.ts";
import { FLAGS, parseCommand } from "../../src/cli/flags.ts";
import { fullHelp, help } from "../../src/cli/help.ts";
import { OptionError } from "../../src/host/errors.ts";
import { flagOf, SPELLINGS, spellOptionsAs } from "../../src/host/spelling.ts";
import { assert } from "../support/assert.ts";
import { ROOT } from "./harness.ts";

function parse(line) {
  spellOptionsAs(SPELLINGS.flags);
  try {
    return parseCommand(line.split(" "));
  } finally {
    spellOptionsAs(SPELLINGS.typescript);
  }
}

Deno.test("flags become the library's options", () => {
  const command = parse(
    "-k 2 --max-weights=3,4.5e1 --allow-empty --time-limit .5 --flow alpha=8 --flow delta=1,bulkPiercing=false " +
      "--initial a --initial - --output - -- -graph.hgr",
  );
  const flow = { alpha: 8, delta: 1, bulkPiercing: false };
  assert.deepEqual(command.options, { k: 2, maxWeights: [3, 45], allowEmpty: true, timeLimit: 0.5, flow });
  assert.deepEqual([command.input, command.initial, command.output], ["-graph.hgr", ["a", "-"], "-"]);
  for (const spelling of ["-k4", "-k=4", "--k=4", "--k 2 --k 4"]) assert.equal(parse(`${spelling} g`).options.k, 4);
});

Deno.test("a colon separates weights, a comma blocks, and a target needs no --k", () => {
  const command = parse("--target t --groups a --epsilon 2:0 --min-weights 1:2,3 --flow budget=Infinity,stop=0.1 g");
  const flow = { budget: Infinity, stop: 0.1 };
  assert.deepEqual(command.options, { epsilon: [2, 0], minWeights: [[1, 2], 3], flow });
  assert.deepEqual([command.target, command.groups], ["t", "a"]);
});

Deno.test("bad usage is explained in the spelling of the flags, with the likely cure", () => {
  for (
    const [line, pattern] of [
      ["g", /^--k, the number of blocks, is required/],
      ["--k 2", /no input file/],
      ["g 16", /found 2: g, 16; give the number of blocks as --k/],
      ["--k 2 --initial a b g", /its own --initial/],
      ["g --k", /--k needs a value/],
      ["g --k --json", /--k needs a value/],
      ["g --k 0x10", /--k must be a whole number.*"0x10"/],
      ["g --k 2.5", /--k must be a whole number/],
      ["g --k 2 --epsilon -1", /--epsilon must be a number of 0 or more, but is -1/],
      ["g --k 2 --epsilon 3%", /"3%"/],
      ["g --k 2 --time-limit 0", /^--time-limit must/],
      ["g --k 2 --epsilon 0 --ub-factor 2", /^--epsilon cannot go with --ub-factor, since both set the upper limits/],
      [
        "g --k 3 --max-weights 1,2",
        /--max-weights must have one limit per block, or one for all: --k is 3, but it has 2/,
      ],
      ["g --k 3 --min-weights 1,,2", /--min-weights must hold numbers/],
      ["g --k 2 --max-weights 3:x", /--max-weights must hold numbers.*"x"/],
      ["g --k 2 --epsilon 0.1:", /--epsilon must hold numbers/],
      ["g --k 2 --shares 1,2,3", /--shares must have one share per block/],
      ["g --k 2 --shares 0,0", /--shares must not all be 0/],
      [
        "g --k 2 --shares 1,2 --max-weights 9",
        /^--shares cannot go with --max-weights, since both set the upper limits/,
      ],
      ["g --k 2 --shares 1,2 --ub-factor 9", /^--shares cannot go with --ub-factor, since both set the upper limits/],
      ["g --k 2 --contig", /did you mean --connected\?/],
      ["g --k 2 --flow budget=-1", /^--flow budget must be/],
      ["g --k 2 --flow stop=Infinity", /^--flow stop must be/],
      ["g --target t --epsilon x", /^--epsilon must be/],
      ["g --k 2 --json=false", /--json takes no value/],
      ["g --k 2 --thraeds 2", /unknown flag --thraeds; did you mean --threads\?/],
      ["g --k 2 --timeLimit 2", /did you mean --time-limit\?/],
      ["g --k 2 --eps=2", /did you mean --epsilon\?/],
      ["g --k 2 -seed 2", /unknown flag -seed; did you mean --seed\?/],
      ["g --blocks 2", /did you mean --k\?/],
      ["g --k 2 --constructor", /--help lists the flags/],
      ["g --k 2 --preset qualty", /fast, quality.*did you mean "quality"\?/],
      ["g --k 2 --format hMetis", /--format must be.*did you mean "hmetis"\?/],
      ["g --k 2 --model columnnet", /did you mean "column-net"\?/],
      ["g --k 2 --flow alpha", /name=value/],
      ["g --k 2 --flow alfa=2", /unknown option --flow alfa.*--flow alpha/],
      ["g --k 2 --flow alpha=0", /^--flow alpha must be/],
      ["g --k 2 --dump-format dimacs", /--dump-format needs --dump-networks/],
      ["g --k 2 --fixed a --fixed b", /given twice/],
      ["g --k 2 --evaluate a --output b", /cannot go with --output/],
      ["g --k 2 --evaluate a --preset fast", /^--preset steers a search/],
      ["g --k 2 --evaluate a --time-limit 1", /^--time-limit steers a search/],
      ["g --k 2 --preset fast --flow alpha=2", /^--flow has no effect, since --preset fast runs no flows/],
      ["g --k 2 --no-flows --dump-networks d", /^--dump-networks has no effect, since --no-flows/],
      ["g --k 2 --deterministic --time-limit 1", /^--deterministic cannot go with --time-limit/],
      ["g --target t --objective cut", /^--objective cannot go with --target/],
      ["g --k 2 --by-position", /^--by-position has no effect/],
      ["--library --k 2", /^--library cannot go with --k/],
      ["g --k 2 --quiet --verbose", /contradict/],
      ["g --k 2 --columns 0,1", /^--columns must list two or three columns.*number from 1/],
      ["g --k 2 --move-cost 1", /^--move-cost needs exactly one --initial/],
      ["g --k 2 --move-cost 1 --initial a --initial b", /^--move-cost needs exactly one --initial/],
      ["g --k 2 --move-cost -1 --initial a", /^--move-cost must be/],
      ["g --k 2 --columns a", /^--columns must list/],
      ["g --k 2 --columns a,b --header no", /^--columns goes by title, but --header/],
      ["g --k 2 --header true", /^--header must be.*yes/],
      ["g --k 2 --common-nodes 0", /^--common-nodes must be a whole number/],
      ["-h g.hgr -k 2 -e 0.03 -o km1", /no file such as g.hgr.*--as mtkahypar/],
      ["g -k 2 -o km1", /--objective.*--as mtkahypar/],
      ["g -k 2 -o g.part", /did you mean --output\?$/],
    ]
  ) {
    const check = (error) => error instanceof OptionError && (assert.match(error.message, pattern), true);
    assert.throws(() => parse(line), check, line);
  }
});

Deno.test("the full help has every flag, and the short help fits one screen", () => {
  for (const flag of FLAGS.keys()) assert.match(fullHelp(), new RegExp(`^  --${flag} `, "m"));
  assert.deepEqual((help() + fullHelp()).split("\n").filter((line) => line.length > 79), []);
  assert.ok(help().split("\n").length <= 24);
  const asked = ["--help", "-h", "g -h --k 2", "--help=all", "--help all"].map((line) => parse(line).mode);
  assert.deepEqual(asked, ["help", "help", "help", "fullHelp", "fullHelp"]);
});

Deno.test("the reference has a row for each flag and for no other, and names every option without one", () => {
  const reference = Deno.readTextFileSync(`${ROOT}docs/reference.md`);
  const rows = new Set(Array.from(reference.matchAll(/^\| `--([\w-]+)[^|]*\| [a-z[`]/gm), ([, flag]) => flag));
  assert.deepEqual([...rows].sort(), [...FLAGS.keys(), "as"].sort());
  for (const [name, { help }] of Object.entries({ ...CALL_OPTIONS, ...READ_OPTIONS })) {
    if (!help) assert.ok(reference.includes(`\`${name}\``), name);
  }
});

Deno.test("Python's signature has every option that a request can carry", () => {
  const signature = Deno.readTextFileSync(`${ROOT}python/flowpart/_options.py`);
  const names = Object.keys({ ...CALL_OPTIONS, ...READ_OPTIONS }).filter((name) =>
    !["k", "mayBlock", "name"].includes(name)
  );
  const missing = names.filter((name) => !signature.includes(`\n    ${flagOf(name).replaceAll("-", "_")}: `));
  assert.deepEqual(missing, []);
});
