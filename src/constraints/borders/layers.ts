/** The partition with the fewest neighbours is a row of layers, and no local move turns a tiling into that. */
import type { Level } from "../../hypergraph/level.ts";
import type { Constraint, MovableView } from "../constraint.ts";
import { capacityOf } from "../limits.ts";

/** Fills the blocks in turn in breadth-first order from a remote vertex, if that meets the constraint where it was broken. */
export function cutIntoLayers(partition: MovableView, constraint: Constraint): void {
  const { team, level, blocks, k } = partition;
  if (constraint.violation(partition) === 0) return;
  team.scope(() => {
    const layered = team.copied(team.scratch.int32(blocks.length), blocks);
    team.serially(() => {
      const remote = breadthFirst(level, 0).at(-1)!;
      fillInTurn(partition, breadthFirst(level, remote), layered);
    });
    if (constraint.violation({ team, level, k, blocks: layered }) > 0) return;
    team.serially(() => layered.forEach((block, vertex) => block !== blocks[vertex] && partition.move(vertex, block)));
  });
}

/** All vertices but the terminals: the component of `start`, and then each other one. */
function breadthFirst(level: Level, start: number): Int32Array {
  const { edgeStart, edgeHeads, incidenceStart, incidentNets, netStart, pins } = level;
  const order = new Int32Array(level.vertexCount - level.terminalCount);
  const [isReached, isScanned] = [new Uint8Array(order.length), new Uint8Array(level.netCount)];
  let end = 0;
  const reach = (vertex: number) => {
    if (isReached[vertex] !== 0) return;
    isReached[order[end++] = vertex] = 1;
  };
  reach(start);
  for (let next = 0, root = 0; next < order.length; next++) {
    while (next === end) reach(root++);
    const vertex = order[next];
    for (let i = edgeStart[vertex]; i < edgeStart[vertex + 1]; i++) reach(edgeHeads[i]);
    for (const net of incidentNets.subarray(incidenceStart[vertex], incidenceStart[vertex + 1])) {
      if (isScanned[net] === 0) pins.subarray(netStart[net], netStart[net + 1]).forEach(reach);
      isScanned[net] = 1;
    }
  }
  return order;
}

/** Each block takes its share of the weight, by its capacity. Fixed vertices stay where they are. */
function fillInTurn({ level, loads, k }: MovableView, order: Int32Array, layered: Int32Array): void {
  const weightPerCapacity = level.totalWeight / loads.max.reduce((total, limit) => total + limit);
  let block = 0;
  let room = weightPerCapacity * capacityOf(loads, 0);
  for (const vertex of order) {
    const weight = level.vertexWeights[vertex];
    while (room < weight / 2 && block + 1 < k) room += weightPerCapacity * capacityOf(loads, ++block);
    if (!level.isFixed(vertex)) layered[vertex] = block;
    room -= weight;
  }
}
