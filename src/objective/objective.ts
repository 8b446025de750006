/** What the search asks of the cost that it lowers. Each thread has its own. */
import type { Level } from "../hypergraph/level.ts";
import type { Target } from "./target.ts";

/** A partition, or a thread's private changes to one. */
export interface PinView {
  readonly level: Level;
  blockOfVertex(vertex: number): number;
  /** Lists the blocks that the net would span without one of its pins in `home`, and counts them. */
  listOthers(net: number, home: number, others: Int32Array): number;
}

/** The blocks that a vertex could move to, its affinity to each, and its affinity to its own. */
export interface Destinations {
  readonly targets: Int32Array;
  readonly values: Int32Array;
  own: number;
}

/** Exact costs and gains, per unit of a net's weight. */
export interface Prices {
  distance(first: number, second: number): number;
  /** The cost of a net in the first `count` of these distinct blocks. */
  netCost(blocks: Int32Array, count: number): number;
  /** The same for a net's entry in the pin counts. */
  entryCost(entries: Int32Array, entry: number): number;
  /** By how much the distance of an edge falls if one end moves, while the other lies in `block`. */
  edgeGain(block: number, from: number, to: number): number;
  /** By how much a net's cost has fallen through the move of a pin that its entry shows already. */
  pinGain(entries: Int32Array, entry: number, events: number, from: number, to: number): number;
}

/**
 * Gains are cached for the cost `connectivityCost · (λ − 1) + cutCost · [λ > 1]` of a net in λ blocks. An objective that
 * differs from this corrects them in `reprice`.
 */
export interface Objective extends Prices {
  readonly connectivityCost: number;
  readonly cutCost: number;
  /** The cached cost of a cut edge. */
  readonly edgeCost: number;
  /** The events of `pin_events.ts` that change cached gains. */
  readonly events: number;
  /** Its distances are whole. */
  readonly target: Target;
  /** The shortest distance. A cached gain times this is comparable to a true one. */
  readonly unit: number;
  /** The objective that is left when all blocks are equally far apart. */
  readonly withoutDistances: Objective;
  /** For the edges of terminals, which charge for moves. Each is `unit` long, wherever the vertex has gone. */
  readonly terminalPrices: Prices;

  /** Turns cached affinities into true ones, and returns the number of targets left. The last target always stays. */
  reprice(view: PinView, vertex: number, affinities: Destinations, count: number): number;
}

/** The prices of an edge, of which this is the later end. */
export function edgePrices(objective: Objective, level: Level, end: number): Prices {
  return level.isTerminal(end) ? objective.terminalPrices : objective;
}

/** The prices of a net. The n-level scheme keeps edges as nets, and those of terminals too. */
export function netPrices(objective: Objective, level: Level, net: number): Prices {
  if (level.terminalCount === 0) return objective;
  const { netStart, netEnd, pins } = level, first = netStart[net];
  return netEnd[net] === first + 2 ? edgePrices(objective, level, Math.max(pins[first], pins[first + 1])) : objective;
}

/** The cached cost of a net in `connectivity` blocks. */
export function costAt({ connectivityCost, cutCost }: Objective, connectivity: number): number {
  return connectivityCost * (connectivity - 1) + cutCost * +(connectivity > 1);
}
