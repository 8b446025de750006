import { LARGEST_TRACKED_NET, type Level } from "../hypergraph/level.ts";
import { BumpArray } from "../parallel/bump_array.ts";
import type { Team } from "../parallel/team.ts";

/** The blocks that each net spans and its pins in each, in scratch memory. Memory grows with the cut, not with k. */
export class PinCounts {
  /** Per net, where its entry starts. An ordinary net that has never been cut has none, which is 0. */
  readonly entryOf: Int32Array;
  /** An entry is the number of blocks spanned, and then a block and its pin count for each. */
  readonly entries: Int32Array;
  private readonly pool: BumpArray;
  /** This thread's slot of each block in the entry that it is filling, or 0. */
  private readonly slotOf: Int32Array;

  constructor(
    team: Team,
    private readonly level: Level,
    private readonly blocks: Int32Array,
    private readonly k: number,
  ) {
    this.entryOf = team.scratch.int32(level.netCount);
    this.pool = new BumpArray(team, level.netCount + 2 * Math.min(level.pins.length, k * level.netCount), 1);
    this.entries = this.pool.data;
    this.slotOf = team.local.int32(k).fill(0);
    team.forEach(level.netCount, (from, to) => this.countPins(from, to));
  }

  connectivity(net: number): number {
    return this.entryOf[net] === 0 ? 1 : this.entries[this.entryOf[net]];
  }

  pinsIn(net: number, block: number): number {
    const { level, entries } = this;
    const entry = this.entryOf[net];
    const first = level.netStart[net];
    if (entry === 0) return this.blocks[level.pins[first]] === block ? level.netEnd[net] - first : 0;
    const slot = this.slotIn(entry, block);
    return slot < 0 ? 0 : entries[slot + 1];
  }

  /** Where an entry has a block, or -1. */
  slotIn(entry: number, block: number): number {
    const { entries } = this;
    for (let slot = entry + 1, end = slot + 2 * entries[entry]; slot < end; slot += 2) {
      if (entries[slot] === block) return slot;
    }
    return -1;
  }

  /** Counts a pin that a net has gained in a block that it already spans. */
  addPin(net: number, block: number): void {
    if (this.entryOf[net] > 0) this.entries[this.slotIn(this.entryOf[net], block) + 1]++;
  }

  /** Gives a net an entry, with `count` pins in one block. */
  open(net: number, block: number, count: number): number {
    const { entries, level: { netStart } } = this;
    const entry = this.pool.allocate(1 + 2 * Math.min(netStart[net + 1] - netStart[net], this.k));
    entries[entry] = 1;
    entries[entry + 1] = block;
    entries[entry + 2] = count;
    return this.entryOf[net] = entry;
  }

  private countPins(from: number, to: number): void {
    const { blocks, entries, entryOf, slotOf } = this;
    const { netStart, netEnd, pins } = this.level;
    for (let net = from; net < to; net++) {
      const first = netStart[net];
      const end = netEnd[net];
      const home = blocks[pins[first]];
      let i = first + 1;
      while (i < end && blocks[pins[i]] === home) i++;
      entryOf[net] = 0;
      if (i === end && end - first > 1 && netStart[net + 1] - first <= LARGEST_TRACKED_NET) continue;
      const entry = this.open(net, home, i - first);
      let next = entry + 3;
      for (slotOf[home] = entry + 1; i < end; i++) {
        const block = blocks[pins[i]];
        if (slotOf[block] === 0) {
          entries[slotOf[block] = next++] = block;
          entries[next++] = 0;
        }
        entries[slotOf[block] + 1]++;
      }
      entries[entry] = next - entry >> 1;
      for (let slot = entry + 1; slot < next; slot += 2) slotOf[entries[slot]] = 0;
    }
  }
}
