import { BumpArray } from "../parallel/bump_array.ts";
import type { Partition } from "../partition/partition.ts";
import type { OverloadPenalty } from "./overload_penalty.ts";
import type { RevertibleRound } from "./revertible_round.ts";

// A proposed move. The last entry is 1 for the first move of a sequence.
const VERTEX = 0;
const TARGET = 1;
const GAIN = 2;
const STARTS = 3;
const PROPOSAL = 4;

/**
 * Sequences of moves that tasks propose side by side, on a partition that stands still. Committing makes them in the
 * tasks' order, finds their exact gains, and keeps the best prefix of each. Only the loads are updated by one thread.
 */
export class MoveBatch {
  private readonly partition: Partition;
  private readonly proposals: BumpArray;
  /** Per task, where its proposals start and end. */
  private readonly ranges: Int32Array;
  /** The leader's: where the moves of each admitted sequence end, and where its best prefix does. */
  private readonly sequenceEnds: Int32Array;
  private readonly prefixEnds: Int32Array;
  private sequenceCount = 0;
  private next = 0;

  /** There is room for `moveCount` proposals, in the enclosing scope. */
  constructor(
    private readonly round: RevertibleRound,
    private readonly penalty: OverloadPenalty,
    taskCount: number,
    moveCount: number,
  ) {
    const { team } = this.partition = round.partition;
    this.ranges = team.scratch.int32(2 * taskCount);
    this.sequenceEnds = team.scratch.int32(moveCount + 1);
    this.prefixEnds = team.scratch.int32(moveCount + 1);
    this.proposals = new BumpArray(team, PROPOSAL * moveCount);
  }

  /** Each task must call it, and may then propose up to `most` moves. */
  open(task: number, most: number): void {
    this.next = this.ranges[2 * task] = this.ranges[2 * task + 1] = this.proposals.allocate(PROPOSAL * most);
  }

  propose(task: number, vertex: number, to: number, expectedGain: number, startsSequence: boolean): void {
    const { data } = this.proposals;
    data[this.next + VERTEX] = vertex;
    data[this.next + TARGET] = to;
    data[this.next + GAIN] = expectedGain;
    data[this.next + STARTS] = +startsSequence;
    this.ranges[2 * task + 1] = this.next += PROPOSAL;
  }

  /** Every thread must call it. */
  commit(): void {
    const { partition, round: { moves } } = this;
    const admitted = partition.team.serially(() => this.admit());
    if (admitted === 0) return;
    partition.makeMoves(moves, admitted);
    const reverted = partition.team.serially(() => this.keepBestPrefixes(admitted));
    if (reverted === 0) return;
    partition.makeMoves(moves, reverted);
    partition.team.barrier();
  }

  /** Enlists the proposals that still look good after those before them, and counts them. */
  private admit(): number {
    const { ranges, sequenceEnds, proposals: { data } } = this;
    let count = 0;
    this.sequenceCount = 0;
    for (let i = 0; i < ranges.length; i += 2) {
      for (let first = ranges[i], end = first; first < ranges[i + 1]; first = end) {
        do end += PROPOSAL; while (end < ranges[i + 1] && data[end + STARTS] === 0);
        count = sequenceEnds[this.sequenceCount++] = this.admitSequence(first, end, count);
      }
    }
    return count;
  }

  private admitSequence(first: number, end: number, start: number): number {
    const { partition, round: { moves }, proposals: { data } } = this;
    const { blocks, loads } = partition;
    let total = 0;
    let bestTotal = 0;
    let count = start;
    let bestCount = start;
    let hasSkipped = false;
    for (let i = first; i < end; i += PROPOSAL) {
      const vertex = data[i + VERTEX];
      const to = data[i + TARGET];
      const from = blocks[vertex];
      if (from < 0 && moves.to[~from] === to) {
        // An earlier sequence makes the same move. The expected gains no longer tell where this one should end.
        hasSkipped = true;
        continue;
      }
      const charge = from < 0 ? Infinity : this.charge(vertex, from, to);
      if (charge === Infinity) break;
      loads.move(vertex, from, to);
      partition.enlist(moves, count++, vertex, to);
      total += data[i + GAIN] - charge;
      if (total < bestTotal && !hasSkipped) continue;
      bestTotal = total;
      bestCount = count;
    }
    partition.strikeOut(moves, bestCount, count);
    return this.keepIfAllowed(start, bestCount);
  }

  /** Strikes the last enlisted moves out if they break a constraint, and returns where the list then ends. */
  private keepIfAllowed(first: number, end: number): number {
    const { vertices, from } = this.round.moves;
    if (this.partition.guards.allows(vertices, from, first, end)) return end;
    this.partition.strikeOut(this.round.moves, first, end);
    return first;
  }

  /** Goes through the sequences again with their exact gains. Enlists the moves that take back the rest of each. */
  private keepBestPrefixes(admitted: number): number {
    const { partition, round, sequenceEnds, prefixEnds, sequenceCount } = this;
    const { vertices, from, to } = round.moves;
    this.unload(0, admitted);
    for (let i = 0; i < admitted; i++) round.note(vertices[i], from[i]);
    for (let sequence = 0, first = 0; sequence < sequenceCount; first = sequenceEnds[sequence++]) {
      prefixEnds[sequence] = this.loadBestPrefix(first, sequenceEnds[sequence]);
    }
    // The guards must see loads that match the blocks, in which all moves are still made.
    for (let sequence = 0; sequence < sequenceCount; sequence++) {
      for (let i = prefixEnds[sequence]; i < sequenceEnds[sequence]; i++) {
        partition.loads.move(vertices[i], from[i], to[i]);
      }
    }
    let reverted = 0;
    for (let sequence = 0; sequence < sequenceCount; sequence++) {
      reverted = this.takeBack(prefixEnds[sequence], sequenceEnds[sequence], reverted);
    }
    return reverted;
  }

  /** Makes the best prefix of a sequence in the loads, and returns where it ends. */
  private loadBestPrefix(first: number, end: number): number {
    const { vertices, from, to, gains } = this.round.moves;
    let bestEnd = first;
    let made = first;
    for (let total = 0, bestTotal = 0; made < end;) {
      const charge = this.charge(vertices[made], from[made], to[made]);
      if (charge === Infinity) break;
      this.partition.loads.move(vertices[made], from[made], to[made]);
      total += gains[made++] - charge;
      if (total < bestTotal) continue;
      bestTotal = total;
      bestEnd = made;
    }
    this.unload(bestEnd, made);
    return bestEnd;
  }

  /** Enlists the reverse of some moves from index `start` on, unless that breaks a constraint. Returns the next index. */
  private takeBack(first: number, end: number, start: number): number {
    if (first === end) return start;
    const { partition, round: { moves } } = this;
    this.unload(first, end);
    for (let i = first; i < end; i++) partition.enlist(moves, start + i - first, moves.vertices[i], moves.from[i]);
    return this.keepIfAllowed(start, start + end - first);
  }

  private charge(vertex: number, from: number, to: number): number {
    const { loads } = this.partition;
    if (!loads.canSpare(vertex, from)) return Infinity;
    return loads.fits(vertex, to) ? 0 : this.penalty.charge(loads, vertex, to);
  }

  /** Takes some enlisted moves back in the loads. */
  private unload(first: number, end: number): void {
    const { vertices, from, to } = this.round.moves;
    for (let i = first; i < end; i++) this.partition.loads.move(vertices[i], to[i], from[i]);
  }
}
