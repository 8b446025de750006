import { OptionError } from "../../src/host/errors.ts";
import { Hypergraph } from "../../src/hypergraph/hypergraph.ts";
import { checkAgainstHypergraph, checkOptions, checkPartitionerOptions } from "../../src/api/check_options.ts";
import { initialPartitions } from "../../src/problem/plan.ts";
import { assert } from "../support/assert.ts";

const refuses = (check, pattern) =>
  assert.throws(check, (error) => error instanceof OptionError && (assert.match(error.message, pattern), true));

Deno.test("an option of the wrong type, range or name is refused with what was found", () => {
  for (
    const [options, pattern] of [
      [undefined, /must be an object, not undefined/],
      [{}, /`k`.* is required/],
      [{ k: "4" }, /`k` must be a whole number.*but is "4"/],
      [{ k: 4n }, /but is 4n/],
      [{ k: 2, epsilon: NaN }, /`epsilon`.*NaN/],
      [{ k: 2, epsilon: null }, /`epsilon`.*null/],
      [{ k: 2, timelimit: 5 }, /did you mean `timeLimit`/],
      [{ k: 2, toString: 5 }, /unknown option `toString`/],
      [{ k: 2, flow: { beta: 1 } }, /`flow.beta`/],
      [{ k: 2, signal: new AbortController() }, /`signal` must be an AbortSignal/],
      [{ k: 2, maxWeights: [1, -1] }, /`maxWeights`.*-1/],
      [{ k: 2, minWeights: [1, 5], maxWeights: [4, 4] }, /block 1 must weigh at least 5/],
    ]
  ) refuses(() => checkOptions(options), pattern);
  refuses(() => checkPartitionerOptions({ k: 2 }), /unknown option `k`/);
});

Deno.test("an error carries the name of its option", () => {
  for (
    const [options, option] of [
      [{}, "k"],
      [{ k: 2, ubFactor: -1 }, "ubFactor"],
      [{ k: 2, flow: { beta: 1 } }, "flow.beta"],
      [{ k: 2, dumpFormat: "dimacs" }, "dumpFormat"],
      [{ k: 2, preset: "instant", dumpNetworks: "folder" }, "dumpNetworks"],
      [{ k: 3, minWeights: [1, 2] }, "minWeights"],
    ]
  ) assert.throws(() => checkOptions(options), { name: "OptionError", option });
});

Deno.test("an undefined option counts as not given", () => {
  assert.doesNotThrow(() => checkOptions({ k: 2, epsilon: undefined, maxWeights: new Float64Array(2), threads: 2 }));
});

Deno.test("limits that cannot hold the total weight are refused, but not for a rounding error", () => {
  const weighing = (...vertexWeights) =>
    Hypergraph.from({ vertexCount: vertexWeights.length, nets: [], vertexWeights });
  const tenths = weighing(0.1, 0.2, 0.3);
  checkAgainstHypergraph(tenths, { k: 2, minWeights: [0.3, 0.3], maxWeights: [0.3, 0.3] });
  refuses(() => checkAgainstHypergraph(tenths, { k: 2, maxWeights: [0.3, 0.2999999] }), /less than the total/);
  refuses(() => checkAgainstHypergraph(tenths, { k: 2, minWeights: [0.3, 0.31] }), /more than the total/);
  const huge = weighing(2 ** 51, 2 ** 51);
  refuses(() => checkAgainstHypergraph(huge, { k: 2, maxWeights: [2 ** 51, 2 ** 51 - 1] }), /less than the total/);
});

Deno.test("lower limits that contradict epsilon or ubFactor are refused", () => {
  const check = (options) => () => checkAgainstHypergraph(Hypergraph.from({ vertexCount: 200, nets: [] }), options);
  check({ k: 2, epsilon: 0.15, minWeights: [115, 0] })();
  refuses(check({ k: 2, minWeights: [104, 0] }), /at least 104 .* at most 103 \(`epsilon`\)/);
  refuses(check({ k: 4, ubFactor: 2, minWeights: [54, 54, 54, 0] }), /`ubFactor` add up to 208/);
});

Deno.test("fixed and initial need a block in range for every vertex", () => {
  const check = (options) => () => checkAgainstHypergraph(Hypergraph.from({ vertexCount: 3, nets: [] }), options);
  check({ k: 2, fixed: [-1, 0, 1], initial: [[0, 0, 1], new Int32Array(3)] })();
  refuses(check({ k: 4 }), /`k` is 4.*3 vertices/);
  refuses(check({ k: 2, fixed: [0, 1] }), /`fixed` has 2 entries.*3 vertices/);
  refuses(check({ k: 2, initial: [0, -2, 1] }), /`initial` has -2 at index 1.*-1 for a new vertex/);
  refuses(check({ k: 2, initial: [[0, 0, 1], [0, 0.5, 1]] }), /0\.5 at index 1/);
  refuses(check({ k: 2, initial: [[0, 0, 1], null] }), /must be a list/);
});

Deno.test("initial is one partition or a list of them", () => {
  assert.deepEqual([undefined, [], [0, 1], [[0, 1], [1, 0]]].map((given) => initialPartitions(given).length), [
    0,
    0,
    1,
    2,
  ]);
});
