/** Follows which blocks each net spans, for a limit on what crosses a block's border. */
import { PinCounts } from "../../objective/pin_counts.ts";
import { hasJoined, hasLeft, shiftPin } from "../../objective/pin_events.ts";
import { collect } from "../../parallel/arrays.ts";
import type { Assignment, Constraint, Meter } from "../constraint.ts";

/** A figure of each block's border, in scratch memory. */
export interface BorderFigure {
  /** A net that spans more blocks at the start breaks the limit so badly that its moves are not followed. */
  readonly widestNet: number;
  /** A net of this weight now spans `block` beside the first `count` of `others`. With a negative weight it has left. */
  link(block: number, others: Int32Array, count: number, weight: number): void;
  /** How far the block is beyond its limit, as a whole number in units of net weight. */
  excessOf(block: number): number;
}

/** In place of a net's entry in the pin counts. */
const UNFOLLOWED = -1;

/** A constraint that ranks behind balance. Its limits hold on every level, since contraction changes no border. */
export function borderConstraint(figureOf: (assignment: Assignment) => BorderFigure): Constraint {
  const meter = (assignment: Assignment) => new BorderMeter(assignment, figureOf(assignment));
  const violation = (assignment: Assignment) =>
    assignment.team.scope(() => {
      const excess = meter(assignment).excess();
      // Half of a unit, so that two such constraints still stay below one.
      return excess / (excess + 2 ** 20) / 2;
    });
  return { meter, violation };
}

/** It has blocks and pin counts of its own, because it follows moves that are only planned. */
class BorderMeter implements Meter {
  private readonly blocks: Int32Array;
  private readonly pinCounts: PinCounts;
  /** The excess of each block, and then that of all. */
  private readonly excesses: Float64Array;
  /** This thread's: the other blocks of a net, and the blocks whose figure has changed, with a mark on each. */
  private readonly others: Int32Array;
  private readonly changed: Int32Array;
  private readonly isChanged: Int32Array;
  private changedCount = 0;

  constructor(private readonly assignment: Assignment, private readonly figure: BorderFigure) {
    const { team, level, k } = assignment;
    this.blocks = team.copied(team.scratch.int32(level.vertexCount), assignment.blocks);
    this.pinCounts = new PinCounts(team, level, this.blocks, k);
    this.excesses = team.filled(team.scratch.float64(k + 1), 0);
    [this.others, this.changed, this.isChanged] = [0, 1, 2].map(() => team.local.int32(k + 1).fill(0));
    team.scope(() => {
      const crossing = collect(team, level.vertexCount + level.netCount, (...range) => this.findCrossing(...range));
      team.serially(() => this.countAll(crossing));
    });
  }

  excess(): number {
    return this.excesses[this.assignment.k];
  }

  exceeds(block: number): boolean {
    return this.excesses[block] > 0;
  }

  follow(vertex: number, to: number): void {
    const { blocks, others, pinCounts, assignment: { level } } = this;
    const { entryOf, entries } = pinCounts;
    const from = blocks[vertex];
    if (from === to) return;
    blocks[vertex] = to;
    for (let i = level.edgeStart[vertex], end = level.edgeStart[vertex + 1]; i < end; i++) {
      // The edge to a terminal is the price of a move, and no net.
      if (level.isTerminal(level.edgeHeads[i])) continue;
      others[0] = blocks[level.edgeHeads[i]];
      this.link(from, +(others[0] !== from), -level.edgeWeights[i]);
      this.link(to, +(others[0] !== to), level.edgeWeights[i]);
    }
    for (let i = level.incidenceStart[vertex], end = level.incidenceStart[vertex + 1]; i < end; i++) {
      const net = level.incidentNets[i];
      if (entryOf[net] === UNFOLLOWED) continue;
      const size = level.netStart[net + 1] - level.netStart[net];
      const entry = entryOf[net] || pinCounts.open(net, from, size);
      const events = shiftPin(entries, entry, size, from, to);
      if (hasLeft(events)) this.link(from, this.listOthers(entry, hasJoined(events) ? to : -1), -level.netWeights[net]);
      if (hasJoined(events)) this.link(to, this.listOthers(entry, to), level.netWeights[net]);
    }
    this.settle();
  }

  /** Finds the vertices with a cut edge, and the cut nets, which are numbered after the vertices. */
  private findCrossing(found: Int32Array, from: number, to: number): number {
    const { blocks, pinCounts, assignment: { level: { vertexCount, edgeStart, edgeHeads } } } = this;
    let next = from;
    for (let node = from; node < to; node++) {
      let isCut = node >= vertexCount && pinCounts.connectivity(node - vertexCount) > 1;
      for (let i = edgeStart[Math.min(node, vertexCount)]; node < vertexCount && i < edgeStart[node + 1]; i++) {
        isCut ||= blocks[edgeHeads[i]] !== blocks[node];
      }
      if (isCut) found[next++] = node;
    }
    return next;
  }

  private countAll(crossing: Int32Array): void {
    const { vertexCount } = this.assignment.level;
    for (const node of crossing) {
      if (node < vertexCount) this.countEdges(node);
      else this.countNet(node - vertexCount);
    }
    this.settle();
  }

  /** Each edge is counted at its lower end, which is never a terminal. */
  private countEdges(vertex: number): void {
    const { blocks, others, assignment: { level } } = this;
    for (let i = level.edgeStart[vertex]; i < level.edgeStart[vertex + 1]; i++) {
      const head = level.edgeHeads[i];
      others[0] = blocks[head];
      if (head < vertex || level.isTerminal(head)) continue;
      this.link(blocks[vertex], +(others[0] !== blocks[vertex]), level.edgeWeights[i]);
    }
  }

  private countNet(net: number): void {
    const { others, pinCounts: { entryOf }, assignment: { level: { netWeights }, k } } = this;
    const count = this.listOthers(entryOf[net], -1);
    if (count > this.figure.widestNet) {
      entryOf[net] = UNFOLLOWED;
      this.excesses[k] += count * netWeights[net];
    } else {
      for (let i = 1; i < count; i++) this.link(others[i], i, netWeights[net]);
    }
  }

  /** Lists the blocks of a net's entry apart from one, and counts them. */
  private listOthers(entry: number, leftOut: number): number {
    const { others, pinCounts: { entries } } = this;
    let count = 0;
    for (let slot = entry + 1, end = slot + 2 * entries[entry]; slot < end; slot += 2) {
      others[count] = entries[slot];
      count += +(entries[slot] !== leftOut);
    }
    return count;
  }

  private link(block: number, count: number, weight: number): void {
    if (count === 0) return;
    this.figure.link(block, this.others, count, weight);
    this.mark(block);
    for (let i = 0; i < count; i++) this.mark(this.others[i]);
  }

  private mark(block: number): void {
    this.changed[this.changedCount] = block;
    this.changedCount += 1 - this.isChanged[block];
    this.isChanged[block] = 1;
  }

  private settle(): void {
    const { excesses, changed, isChanged, assignment: { k } } = this;
    while (this.changedCount > 0) {
      const block = changed[--this.changedCount];
      isChanged[block] = 0;
      excesses[k] -= excesses[block];
      excesses[k] += excesses[block] = this.figure.excessOf(block);
    }
  }
}
