import { seededDraw, shuffledIds } from "../../bench/generators.ts";
import { formatMetis, grid, withDerivedWeights } from "../../bench/harness/graphs.ts";
import { readVertices } from "../../bench/harness/inputs.ts";
import { scoreFile } from "../../bench/harness/scorer.ts";
import { Target } from "../../bench/harness/target.ts";
import { Sandbox } from "../distribution/support.ts";
import { assert } from "../support/assert.ts";

function scorer(sandbox, input, shared) {
  return (ids, rules = {}) => scoreFile(input, sandbox.write("p", ids.join("\n")), { ...shared, ...rules });
}

Deno.test("the scorer counts weights, limits and fixed vertices as worked out by hand", () => {
  using sandbox = new Sandbox();
  const input = sandbox.write("g.hgr", "% nets\r\n3 4 11\r\n2 1 2 3\r\n0.5 3 4\r\n7 1 4\r\n1\r\n3\r\n3\r\n2");
  const score = scorer(sandbox, input, { k: 3, epsilon: 0 });
  const { km1, cut, pins, balanced } = score([0, 1, 2, 0]);
  assert.deepEqual({ km1, cut, pins, balanced }, { km1: 4.5, cut: 2.5, pins: 7, balanced: true });
  assert.equal(score([1, 1, 2, 0]).balanced, false);
  assert.equal(score([1, 1, 2, 0], { epsilon: 0.34 }).balanced, true);
  assert.equal(score([1, 1, 2, 2], { ubFactor: 30 }).balanced, false, "block 0 is under its lower limit");
  assert.equal(score([0, 1, 2, 0], { fixed: sandbox.write("f", "-1\n2\n-1\n-1\n") }).balanced, false);
  assert.throws(() => score([0, 1, 2]), /3 block ids for 4/);
  assert.throws(() => score([0, 1, 2, 3]), /0\.\.2/);
});

Deno.test("the scorer counts a graph's cut, volume, pieces and second weight as worked out by hand", () => {
  using sandbox = new Sandbox();
  // A path of four vertices. A line holds a size, two weights, and each neighbour with its edge's weight.
  const lines = ["4 3 111 2", "1 1 1 2 5", "2 1 1 1 5 3 6", "3 1 0 2 6 4 7", "4 1 0 3 7"];
  const score = scorer(sandbox, sandbox.write("path.graph", lines.join("\n")), { k: 2, epsilon: 0 });
  const figures = ({ cut, volume, pieces, connected, balanced }) => [cut, volume, pieces, connected, balanced];
  assert.deepEqual(figures(score([0, 0, 1, 1])), [6, 5, 2, true, false]);
  assert.deepEqual(figures(score([0, 1, 1, 0])), [12, 10, 3, false, true]);
  assert.equal(score([0, 0, 1, 1], { maxWeights: [[2, 2], [2, 0]] }).balanced, true);
  assert.equal(score([1, 1, 0, 0], { maxWeights: [[2, 2], [2, 0]] }).balanced, false);
});

Deno.test("a graph with derived weights is read as it was written", () => {
  using sandbox = new Sandbox();
  const vertices = withDerivedWeights(grid(2, 2), 3);
  assert.deepEqual(vertices.map(({ weights }) => weights), [[1, 2, 1], [1, 2, 0], [1, 2, 0], [1, 2, 0]]);
  assert.deepEqual(readVertices(sandbox.write("g.graph", formatMetis(vertices))), vertices);
});

Deno.test("a tree of up to four nodes is the lightest among all subsets of the target's edges", () => {
  const draw = seededDraw(1), nodes = grid(3, 3);
  const edges = nodes.flatMap(({ neighbours }, a) => neighbours.filter((b) => b > a).map((b) => [a, b, 1 + draw(9)]));
  for (const [a, b, weight] of edges) {
    for (const [from, to] of [[a, b], [b, a]]) nodes[from].edgeWeights[nodes[from].neighbours.indexOf(to)] = weight;
  }
  const subsets = Array.from({ length: 2 ** edges.length }, (_, mask) => {
    let piece = [...nodes.keys()], total = 0;
    for (const [a, b, weight] of edges.filter((_, edge) => mask >> edge & 1)) {
      piece = piece.map((own) => own === piece[a] ? piece[b] : own);
      total += weight;
    }
    return { piece, total };
  });
  const target = new Target(nodes);
  for (let trial = 0; trial < 90; trial++) {
    const ends = [...shuffledIds(9, draw).subarray(0, 2 + trial % 3)];
    const joining = subsets.filter(({ piece }) => ends.every((end) => piece[end] === piece[ends[0]]));
    assert.equal(target.tree(ends), Math.min(...joining.map(({ total }) => total)), `${ends}`);
  }
  assert.equal(new Target(grid(3, 3)).tree([1, 3, 5, 7, 0]), 6, "five nodes get a spanning tree");
});
