import { Hypergraph } from "../../src/hypergraph/hypergraph.ts";
import { assert } from "../support/assert.ts";
import { plain } from "../formats/support.ts";

Deno.test("Hypergraph.from copies nets or compressed rows to shared memory, and counts a repeated pin once", () => {
  const pins = Int32Array.of(0, 1, 0, 2, 2), netWeights = [0, 0.5, 2 ** 40];
  for (const rows of [{ nets: [[0, 1, 0], [], [2, 2]] }, { netStart: [0, 3, 3, 5], pins }]) {
    const hypergraph = Hypergraph.from({ vertexCount: 4, netWeights, ...rows });
    assert.deepEqual(plain(hypergraph), { vertexCount: 4, nets: [[1, 2], [], [3]], netWeights });
    assert.equal(hypergraph.pins.length, 3);
    assert.ok(hypergraph.pins.buffer instanceof SharedArrayBuffer);
  }
  assert.deepEqual([...pins], [0, 1, 0, 2, 2]);
});

Deno.test("without a copy, Hypergraph.from takes over only shared arrays of the right type, and still checks them", () => {
  const shared = (Type, values) =>
    Object.assign(new Type(new SharedArrayBuffer(Type.BYTES_PER_ELEMENT * values.length)), values);
  const arrays = () => ({
    netStart: Int32Array.of(0, 3, 5),
    pins: shared(Int32Array, [2, 0, 2, 1, 2]),
    netWeights: shared(Int32Array, [4, 7]),
    vertexWeights: shared(Float64Array, [1, 0.5, 3]),
  });
  for (const copy of [true, false]) {
    const given = arrays(), hypergraph = Hypergraph.from({ vertexCount: 3, ...given }, { copy });
    const kept = Object.keys(given).filter((name) => hypergraph[name].buffer === given[name].buffer);
    assert.deepEqual(kept, copy ? [] : ["pins", "vertexWeights"]);
    assert.deepEqual([[...hypergraph.pins], [...hypergraph.netWeights]], [[2, 0, 1, 2], [4, 7]]);
  }
  assert.throws(() => Hypergraph.from({ vertexCount: 2, ...arrays() }, { copy: false }), /pins\[0\] is 2/);
});

Deno.test("Hypergraph.from names the entry that is wrong", () => {
  const faults = [
    [{ vertexCount: -1, nets: [] }, /vertexCount is -1/],
    [{}, /either nets, or netStart and pins/],
    [{ nets: [[0, 2]] }, /nets\[0\]\[1\] is 2.*ids 0 to 1/],
    [{ nets: [["1"]] }, /nets\[0\]\[0\] is of type string/],
    [{ nets: [0, 1] }, /nets\[0\] is 0/],
    [{ netStart: [0, 2, 1, 2], pins: [0, 1] }, /netStart\[2\] is 1/],
    [{ netStart: [0, 1], pins: [0, 1] }, /last entry of netStart/],
    [{ netStart: [0, 1], pins: [0.5] }, /pins\[0\] is 0.5/],
    [{ nets: [], vertexWeights: [1] }, /length of vertexWeights is 1/],
    [{ nets: [], vertexWeights: [1, NaN] }, /vertexWeights\[1\] is NaN/],
    [{ nets: [], weightCount: 0 }, /weightCount is 0/],
    [{ nets: [], weightCount: 2 }, /vertexWeights is undefined: expected 2 weights per vertex/],
    [{ nets: [], weightCount: 2, vertexWeights: [1, 1] }, /length of vertexWeights is 2: expected 4/],
    [{ nets: [[0]], netWeights: [-1] }, /netWeights\[0\] is -1/],
    [{ nets: [[0]], netWeights: [Infinity] }, /netWeights\[0\] is Infinity/],
  ];
  for (const [input, message] of faults) {
    assert.throws(() => Hypergraph.from({ vertexCount: 2, ...input }), { name: "InputError", message });
  }
});

Deno.test("Hypergraph.from takes several weights per vertex, and one by default", () => {
  const input = { vertexCount: 2, nets: [], weightCount: 3, vertexWeights: [1, 2, 3, 0, 0, 6] };
  assert.deepEqual(plain(Hypergraph.from(input)), input);
  assert.equal(Hypergraph.from({ vertexCount: 2, nets: [] }).weightCount, 1);
});

Deno.test("Hypergraph.from refuses an unknown key and ids that do not fit, and takes its own result", () => {
  const input = { vertexCount: 2, nets: [[0, 1]], vertexIds: ["a", 7] };
  assert.deepEqual(Hypergraph.from({ ...Hypergraph.from(input) }).vertexIds, ["a", 7]);
  const refused = (more, message) => assert.throws(() => Hypergraph.from({ ...input, ...more }), message);
  refused({ nodeWeights: [2, 1] }, /"nodeWeights": did you mean "vertexWeights"\?/);
  refused({ edge_weights: [3] }, /"edge_weights": did you mean "netWeights"\?/);
  refused({ colour: 1 }, /"colour": it takes vertexCount, nets/);
  refused({ vertexIds: ["a"] }, /the length of vertexIds/);
  refused({ vertexIds: ["a", null] }, /vertexIds\[1\]/);
});
