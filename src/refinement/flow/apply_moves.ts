import type { Journal } from "../../balance/single_moves.ts";
import type { Partition } from "../../partition/partition.ts";
import { MOST_OVERLOAD } from "../overload_penalty.ts";
import type { FlowCounters } from "./counters.ts";

/** What a flow problem between the blocks `source` and `sink` has found. */
export interface PairMoves {
  readonly source: number;
  readonly sink: number;
  readonly toSink: Int32Array;
  readonly toSource: Int32Array;
  readonly gain: number;
}

/** The moves would break a constraint. */
export const INFEASIBLE = -1;
/** The moves turned out to lose. */
export const REVERTED = -2;

/**
 * Applies moves that were found on a partition that may have changed since. Returns their true gain, or why they were
 * not kept. With a journal to take them back by, they may overload a block a little. One thread at a time may call it.
 */
export function applyMoves(partition: Partition, moves: PairMoves, counters: FlowCounters, journal?: Journal): number {
  const { blocks, loads } = partition;
  const { source, sink } = moves;
  const toSink = moves.toSink.filter((vertex) => blocks[vertex] === source);
  const toSource = moves.toSource.filter((vertex) => blocks[vertex] === sink);
  if (toSink.length < moves.toSink.length || toSource.length < moves.toSource.length) counters.blockConflicts++;

  const shiftLoads = (first: number, second: number) => {
    for (let i = 0; i < toSink.length; i++) loads.move(toSink[i], first, second);
    for (let i = 0; i < toSource.length; i++) loads.move(toSource[i], second, first);
    return [source, sink].map((block) => ({
      violation: loads.violation(block),
      // A flow balances one weight, so few of its cuts keep the others within their limits.
      isTolerable: journal !== undefined && loads.isWithin(block, MOST_OVERLOAD),
    }));
  };
  const [after, before] = [shiftLoads(source, sink), shiftLoads(sink, source)];
  if (after.some(({ violation, isTolerable }, i) => violation > before[i].violation && !isTolerable)) {
    counters.balanceConflicts++;
    return INFEASIBLE;
  }

  const gain = moveAll(partition, toSink, sink, journal) + moveAll(partition, toSource, source, journal);
  if (gain !== moves.gain) counters.gainConflicts++;
  if (gain >= 0 && partition.guards.allowsExchange(toSink, source, toSource, sink)) {
    counters.improvements += +(gain > 0);
    return gain;
  }
  moveAll(partition, toSink, source);
  moveAll(partition, toSource, sink);
  counters.reverts++;
  return gain < 0 ? REVERTED : INFEASIBLE;
}

function moveAll(partition: Partition, vertices: Int32Array, to: number, journal?: Journal): number {
  let gain = 0;
  for (let i = 0; i < vertices.length; i++) {
    journal?.note(vertices[i], partition.blocks[vertices[i]]);
    gain += partition.move(vertices[i], to);
  }
  return gain;
}
