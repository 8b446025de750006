import { LARGEST_LOCAL_NET, LARGEST_TRACKED_NET } from "../hypergraph/level.ts";
import type { Objective, PinView } from "../objective/objective.ts";
import type { Arena } from "../parallel/arena.ts";
import type { PinCounts } from "../objective/pin_counts.ts";

/** What affinities are read from. */
export interface AffinitySource extends PinView {
  readonly k: number;
  readonly objective: Objective;
  readonly blocks: Int32Array;
  readonly pinCounts: PinCounts;
  readonly cache: Int32Array;
  readonly cacheRow: Int32Array;
}

/**
 * A vertex's affinity to a block is what its nets save if it lies there rather than in a block of its own. It does not
 * depend on where the vertex is, and the gain of a move is the new block's affinity less the old one's.
 */
export class Affinities {
  /** After `load`: the other blocks with an affinity, and each one's. */
  readonly targets: Int32Array;
  readonly values: Int32Array;
  /** After `load`: the affinity to the vertex's own block. */
  own = 0;
  /** All zero between calls. */
  private readonly sums: Int32Array;

  constructor(arena: Arena, private readonly source: AffinitySource) {
    this.targets = arena.int32(source.k + 1);
    this.values = arena.int32(source.k + 1);
    this.sums = arena.int32(source.k).fill(0);
  }

  /** Looks up or computes the affinities of a vertex, and returns the number of targets. `extra` is made the last. */
  load(vertex: number, extra = -1): number {
    const { source } = this;
    const row = source.cacheRow[vertex];
    let count = row > 0 ? this.readRow(source.cache, row, source.blocks[vertex]) : this.compute(vertex);
    if (extra >= 0) {
      this.targets[count] = extra;
      this.values[count++] = 0;
    }
    return source.objective.reprice(source, vertex, this, count);
  }

  /** Loads the k affinities from `cache[row]` on. */
  private readRow(cache: Int32Array, row: number, home: number): number {
    const { targets, values } = this;
    let count = 0;
    for (let block = 0, { k } = this.source; block < k; block++) {
      const value = values[count] = cache[row + block];
      targets[count] = block;
      count += +(value > 0) & +(block !== home);
    }
    this.own = cache[row + home];
    return count;
  }

  /** Like `load`, without the cache and without distances. */
  compute(vertex: number): number {
    const { targets, values, sums } = this;
    const { level, blocks, objective: { edgeCost } } = this.source;
    const { edgeHeads, edgeWeights } = level;
    const home = blocks[vertex];
    let count = 0;
    // A sum that is not zero keeps the vertex's own block off the list.
    sums[home] = 1;
    for (let i = level.edgeStart[vertex], end = level.edgeStart[vertex + 1]; i < end; i++) {
      const block = targets[count] = blocks[edgeHeads[i]];
      count += +(sums[block] === 0);
      sums[block] += Math.imul(edgeCost, edgeWeights[i]);
    }
    if (level.incidenceEnd[vertex] > level.incidenceStart[vertex]) count = this.addNets(vertex, home, count);
    this.own = sums[home] - 1;
    sums[home] = 0;
    for (let i = 0; i < count; i++) {
      values[i] = sums[targets[i]];
      sums[targets[i]] = 0;
    }
    return count;
  }

  private addNets(vertex: number, home: number, count: number): number {
    const { targets, sums } = this;
    const { level, k, pinCounts: { entryOf, entries }, objective: { connectivityCost, cutCost } } = this.source;
    const { incidentNets, netStart, netEnd, netWeights } = level;
    // An untracked net that spans more blocks, or all of them, hardly tells one block from another.
    const widest = Math.min(k - 1, LARGEST_LOCAL_NET);
    let own = 0;
    for (let i = level.incidenceStart[vertex], last = level.incidenceEnd[vertex]; i < last; i++) {
      const net = incidentNets[i];
      const entry = entryOf[net];
      const weight = netWeights[net];
      if (entry === 0) {
        own += Math.imul(weight, connectivityCost + cutCost);
        continue;
      }
      const others = netEnd[net] - netStart[net] - 1;
      const connectivity = entries[entry];
      if (
        (+(others === 0) | +(connectivity > widest) & +(netStart[net + 1] - netStart[net] > LARGEST_TRACKED_NET)) !== 0
      ) {
        continue;
      }
      for (let slot = entry + 1, end = slot + 2 * connectivity; slot < end; slot += 2) {
        const block = targets[count] = entries[slot];
        const pins = entries[slot + 1] - +(block === home);
        const affinity = Math.imul(weight, (connectivityCost & +(pins > 0)) + (cutCost & +(pins === others)));
        count += +(sums[block] === 0) & +(affinity > 0);
        sums[block] += affinity;
      }
    }
    sums[home] += own;
    return count;
  }
}
