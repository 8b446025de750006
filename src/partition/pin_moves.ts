/** The one walk over a moved vertex's edges and nets, for a partition and for a thread's private moves on top of it. */
import { LARGEST_TRACKED_NET, type Level } from "../hypergraph/level.ts";
import { edgePrices, netPrices, type Objective } from "../objective/objective.ts";
import { affinityLost, affinityWon, shiftPin } from "../objective/pin_events.ts";

/** Where the pin counts and the affinities are kept. */
export interface GainTables {
  readonly level: Level;
  readonly objective: Objective;
  /** The entries of the nets, as `shiftPin` takes them. */
  readonly entries: Int32Array;
  /** Where the entry of a net with a pin in `home` starts, or -1 if the net is to be passed over. */
  entryToShift(net: number, size: number, home: number): number;
  /** Where another pin of the moved vertex's nets lies. It need not be right for one whose gains no longer matter. */
  blockOfPin(pin: number): number;
  /** Notes that a vertex has lost affinity to one block and won some to another, and returns where it lies. */
  shiftAffinity(vertex: number, from: number, lost: number, to: number, won: number): number;
}

/** Updates the neighbours of a moved vertex, and returns the gain on its edges. */
export function moveEdges(tables: GainTables, vertex: number, from: number, to: number): number {
  const { objective, level } = tables, { edgeStart, edgeHeads, edgeWeights } = level;
  let gain = 0;
  for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end; i++) {
    const weight = Math.imul(objective.edgeCost, edgeWeights[i]);
    const block = tables.shiftAffinity(edgeHeads[i], from, weight, to, weight);
    gain += Math.imul(weight, edgePrices(objective, level, edgeHeads[i]).edgeGain(block, from, to));
  }
  return gain;
}

/** Updates the pin counts of a moved vertex's nets and the affinities of their pins, and returns the gain on them. */
export function moveNets(tables: GainTables, vertex: number, from: number, to: number): number {
  const { objective, entries, level } = tables;
  const { incidentNets, netStart, netEnd, netWeights } = level;
  const relevant = objective.events;
  let gain = 0;
  for (let i = level.incidenceStart[vertex], end = level.incidenceEnd[vertex]; i < end; i++) {
    const net = incidentNets[i];
    const size = netEnd[net] - netStart[net];
    const entry = tables.entryToShift(net, size, from);
    const events = entry < 0 ? 0 : shiftPin(entries, entry, size, from, to) & relevant;
    if (events === 0) continue;
    gain += Math.imul(netPrices(objective, level, net).pinGain(entries, entry, events, from, to), netWeights[net]);
    if (netStart[net + 1] - netStart[net] <= LARGEST_TRACKED_NET) updatePins(tables, net, events, vertex, from, to);
  }
  return gain;
}

function updatePins(tables: GainTables, net: number, events: number, vertex: number, from: number, to: number): void {
  const { pins, netStart, netEnd, netWeights } = tables.level;
  const weight = netWeights[net];
  for (let i = netStart[net], end = netEnd[net]; i < end; i++) {
    const pin = pins[i];
    if (pin === vertex) continue;
    const block = tables.blockOfPin(pin);
    const lost = affinityLost(events, block === from);
    const won = affinityWon(events, block === to);
    if ((lost | won) !== 0) tables.shiftAffinity(pin, from, Math.imul(lost, weight), to, Math.imul(won, weight));
  }
}
