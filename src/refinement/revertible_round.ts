import { rebalance } from "../balance/single_moves.ts";
import { collect } from "../parallel/arrays.ts";
import type { Moves, Partition } from "../partition/partition.ts";

/** Moves that may overload blocks. They stand only if the partition is no worse once it has been rebalanced. */
export class RevertibleRound {
  /** Room for a list of moves, one for each vertex. */
  readonly moves: Moves;
  /** What rebalancing cost in the last attempt. */
  lostToBalance = 0;
  /** The vertices moved, and in one shared word their number. */
  private readonly moved: Int32Array;
  private readonly count: Int32Array;
  /** Per vertex, its block before its first move, or -1. */
  private readonly origin: Int32Array;

  constructor(readonly partition: Partition) {
    const { team, level } = partition;
    const perVertex = () => team.scratch.int32(level.vertexCount);
    this.origin = team.filled(perVertex(), -1);
    this.moved = perVertex();
    this.count = team.filled(team.scratch.int32(1), 0);
    this.moves = { vertices: perVertex(), from: perVertex(), to: perVertex(), gains: perVertex() };
  }

  /**
   * Runs `body`, which notes each move, and rebalances. Returns the gain, or -1 if all moves were taken back.
   * A round that lowers the excess on the meters stands even if it loses.
   */
  attempt(body: () => void): number {
    const { partition } = this;
    const cost = partition.cost();
    const violation = partition.violation();
    const excess = this.excess();
    partition.team.scope(body);
    let left = partition.violation();
    const grossGain = cost - partition.cost();
    if (left > violation) left = rebalance(partition, this, this.excess() < excess ? Infinity : cost);
    const gain = cost - partition.cost();
    this.lostToBalance = grossGain - gain;
    const isKept = left <= violation && (excess - this.excess() || gain) >= 0;
    const count = partition.team.serially(() => this.close(isKept));
    if (count > 0) partition.makeMoves(this.moves, count);
    partition.team.barrier();
    return isKept ? Math.max(0, gain) : -1;
  }

  /** Must be called before a vertex leaves a block, by one thread at a time. */
  note(vertex: number, from: number): void {
    if (this.origin[vertex] >= 0) return;
    this.origin[vertex] = from;
    this.moved[this.count[0]++] = vertex;
  }

  /** Within an attempt, on one thread: makes these moves, unless they underload a block or the guards refuse them. */
  moveIfAllowed(vertices: Int32Array, to: Int32Array): void {
    const { partition } = this;
    const homes = vertices.map((vertex) => partition.blocks[vertex]);
    vertices.forEach((vertex, i) => {
      this.note(vertex, homes[i]);
      partition.move(vertex, to[i]);
    });
    const isSpared = homes.every((home) => partition.loads.underload(home) === 0);
    if (isSpared && partition.guards.allows(vertices, homes, 0, vertices.length)) return;
    vertices.forEach((vertex, i) => partition.move(vertex, homes[i]));
  }

  /**
   * Within an attempt: moves all vertices to these blocks, without asking the guards. With `groupOf`, they move within
   * groups of blocks, and a group is left as it is if its moves raise a meter. Every thread must call it.
   */
  adopt(blocks: Int32Array, groupOf?: Int32Array): void {
    const { partition, moves } = this;
    const { team, loads, guards } = partition;
    const changed = collect(team, blocks.length, (found, from, to) => {
      let next = from;
      for (let vertex = from; vertex < to; vertex++) {
        if (blocks[vertex] !== partition.blocks[vertex]) found[next++] = vertex;
      }
      return next;
    });
    const enlist = (first: number, vertices: Iterable<number>) => {
      const excess = guards.excess();
      let end = first;
      for (const vertex of vertices) {
        this.note(vertex, partition.blocks[vertex]);
        loads.move(vertex, partition.blocks[vertex], blocks[vertex]);
        partition.enlist(moves, end++, vertex, blocks[vertex]);
      }
      if (guards.excess() <= excess) return end;
      partition.strikeOut(moves, first, end);
      return first;
    };
    const groups = (): Iterable<number>[] =>
      groupOf && guards.hasMeters ? splitBy(changed, (vertex) => groupOf[blocks[vertex]]) : [changed];
    partition.makeMoves(moves, team.serially(() => groups().reduce(enlist, 0)));
  }

  /** The excess on the meters. Every thread must ask. */
  excess(): number {
    const { team, guards } = this.partition;
    return guards.hasMeters ? team.serially(() => guards.excess()) : 0;
  }

  /** Unless the round is kept, enlists the moves that take it back, and counts them. */
  private close(isKept: boolean): number {
    const { moved, origin, partition } = this;
    const { blocks, loads } = partition;
    let listed = 0;
    while (this.count[0] > 0) {
      const vertex = moved[--this.count[0]];
      if (!isKept && blocks[vertex] !== origin[vertex]) {
        loads.move(vertex, blocks[vertex], origin[vertex]);
        partition.enlist(this.moves, listed++, vertex, origin[vertex]);
      }
      origin[vertex] = -1;
    }
    return listed;
  }
}

function splitBy(items: Int32Array, keyOf: (item: number) => number): number[][] {
  const lists: number[][] = [];
  for (const item of items) (lists[keyOf(item)] ??= []).push(item);
  return lists;
}
