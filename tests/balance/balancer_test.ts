import { ReplayTeam } from "../../bench/span/replay_team.ts";
import { Timeline } from "../../bench/span/timeline.ts";
import { balanceAtAnyCost } from "../../src/balance/balancer.ts";
import { Random } from "../../src/parallel/random.ts";
import { shiftAlongPaths } from "../../src/balance/block_paths.ts";
import { reconnect, strayWeight } from "../../src/constraints/connected/reconnect.ts";
import { Deadline } from "../../src/parallel/deadline.ts";
import { Partition } from "../../src/partition/partition.ts";
import { assert } from "../support/assert.ts";
import { partitionOf, rebalance, team } from "../support/engine.ts";
import { grid, path, range, seededDraw } from "../support/instances.ts";

const blocksOfSizes = (sizes) => sizes.flatMap((size, block) => range(size).fill(block));

Deno.test("rebalancing peels off the boundary, and follows it inwards", () => {
  const partition = partitionOf(path(200), blocksOfSizes([150, 50]), { k: 2, epsilon: 0 });
  assert.deepEqual([rebalance(partition), partition.cost()], [0, 1]);
});

Deno.test("a large overload leaves the cut of a mesh straight", () => {
  const blocks = range(160 * 160).map((vertex) => +(vertex % 160 >= 100));
  const partition = partitionOf(grid(160, 160), blocks, { k: 2, epsilon: 0 });
  assert.deepEqual([rebalance(partition), partition.cost()], [0, 160]);
});

/** Rebalances a random graph whose first block has 3,000 vertices too many, and counts the moves that threads shared. */
function rebalanceRandomGraph(by) {
  const draw = seededDraw(1), vertexCount = 30_000;
  const nets = range(4 * vertexCount).map((net) => [net >> 2, ((net >> 2) + 1 + draw(vertexCount - 1)) % vertexCount]);
  const blocks = blocksOfSizes([13_000, 8500, 8500]);
  const partition = partitionOf({ vertexCount, nets }, blocks, { k: 3, epsilon: 0 }, undefined, by);
  const before = partition.cost();
  let sharedMoves = 0;
  partition.makeMoves = (moves, count) => {
    sharedMoves += count;
    Partition.prototype.makeMoves.call(partition, moves, count);
  };
  assert.equal(rebalance(partition), 0);
  const cut = nets.filter(([first, second]) => partition.blocks[first] !== partition.blocks[second]).length;
  assert.equal(partition.cost(), cut);
  return { blocks: [...partition.blocks], gain: before - cut, sharedMoves };
}

Deno.test("a large overload is moved by all threads, to the same blocks on any number of them", () => {
  const [alone, together] = [team, new ReplayTeam(new Timeline(16))].map(rebalanceRandomGraph);
  assert.deepEqual(together, alone);
  assert.ok(alone.sharedMoves > 2500 && alone.gain > 0, `${alone.sharedMoves} moves gain ${alone.gain}`);
});

Deno.test("rebalancing takes the vertices that cost least per weight", () => {
  const netWeights = [3, 3, 3, 3, 5];
  const nets = netWeights.map((_, leaf) => [0, leaf + 1]);
  const instance = { vertexCount: 7, nets, netWeights, vertexWeights: [10, 1, 1, 1, 1, 4, 10] };
  const partition = partitionOf(instance, [0, 0, 0, 0, 0, 0, 1], { k: 2, epsilon: 0 });
  assert.deepEqual([rebalance(partition), partition.cost()], [0, 5]);
});

Deno.test("weight is passed along a chain of full blocks, at no cost", () => {
  const partition = partitionOf(path(100), blocksOfSizes([26, 20, 20, 20, 14]), { k: 5, epsilon: 0 });
  shiftAlongPaths(partition, new Deadline(team));
  assert.deepEqual([...partition.blocks], blocksOfSizes([20, 20, 20, 20, 20]));
});

Deno.test("a stray piece joins the block around it, and one with a fixed vertex gets a bridge", () => {
  const blocks = range(100).map((vertex) => +(vertex % 10 >= 5));
  [blocks[21], blocks[77]] = [1, 0];
  const fixed = range(100).map((vertex) => vertex === 77 || vertex === 0 ? 0 : -1);
  const partition = partitionOf(grid(10, 10), blocks, { k: 2, epsilon: 0.2, fixed, connected: true });
  assert.equal(strayWeight(partition), 4);
  reconnect(partition);
  assert.deepEqual([strayWeight(partition), partition.blocks[21], partition.blocks[77]], [0, 0, 0]);
});

Deno.test("weights that neither moves nor swaps can balance are packed", () => {
  const draw = seededDraw(1);
  const vertexWeights = range(4).flatMap(() => {
    const five = range(5).map(() => 1 + draw(199_999));
    return [...five, 1e6 - five.reduce((sum, weight) => sum + weight)];
  });
  const partition = partitionOf({ ...path(24), vertexWeights }, range(24).map((vertex) => vertex % 4), {
    k: 4,
    epsilon: 0,
  });
  balanceAtAnyCost(partition, new Random(1), new Deadline(team));
  assert.deepEqual([...partition.loads.weights], range(4).fill(1e6));
});
