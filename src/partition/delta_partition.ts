import { Loads } from "../constraints/loads.ts";
import type { Level } from "../hypergraph/level.ts";
import type { Objective, PinView } from "../objective/objective.ts";
import { listOthers } from "../objective/pin_events.ts";
import { IdMap } from "../parallel/sparse.ts";
import type { Affinities } from "./affinities.ts";
import type { Partition } from "./partition.ts";
import { type GainTables, moveEdges, moveNets } from "./pin_moves.ts";

/** A delta partition is full once it has touched this many vertices, or has this many entries for pin counts or for affinities. */
const MOST_SLOTS = 1 << 15;
const MOST_ENTRIES = 1 << 19;

// What is known of a vertex that has been touched.
/** Only how its affinities have changed. */
const CHANGES = 0;
/** Its affinities, less its row of the gain cache if it has one. */
const LOADED = 1;
/** It has moved or may not. */
const LOCKED = 2;

// The record of a touched vertex.
const STATE = 0;
const BLOCK = 1;
const FIRST_LINK = 2;
/** The last move that changed its gains. */
const AFFECTED_BY = 3;
const RECORD = 4;

/**
 * One thread's private moves on top of a partition that stands still. Its memory follows what the moves touch. Vertices
 * go by their slot, which is their number among those touched.
 */
export class DeltaPartition implements PinView, GainTables {
  readonly level: Level;
  readonly loads: Loads;
  /** Where `load` leaves its result. */
  readonly affinities: Affinities;
  readonly touched: IdMap;
  /** The touched vertices whose gains the last move changed. */
  readonly affected: Int32Array;
  affectedCount = 0;
  /** The nets, pins and blocks visited since this was last set to 0. */
  visits = 0;
  /** Whether the last move found no room, so that no gain can be trusted any more. */
  isFull = false;
  readonly objective: Objective;
  private moveCount = 0;
  private readonly records: Int32Array;
  /** Affinities, chained per vertex: a block, its value, and the next link or 0. */
  private readonly links: Int32Array;
  private linkEnd = 1;
  /** All zero between calls. */
  private readonly sums: Int32Array;
  /** The nets whose pins have moved, and where the copy of each one's entry starts. */
  private readonly nets: IdMap;
  private readonly copyOf: Int32Array;
  readonly entries: Int32Array;
  /** Like an entry, no copy starts at 0. */
  private copyEnd = 1;

  constructor(private readonly partition: Partition) {
    const { level, k, team: { local } } = partition;
    const capacity = Math.min(level.vertexCount, MOST_SLOTS);
    this.level = level;
    this.objective = partition.objective;
    this.loads = Loads.empty(local, level, partition.loads);
    this.affinities = partition.affinities;
    this.touched = new IdMap(local, capacity);
    this.affected = local.int32(capacity);
    this.records = local.int32(RECORD * capacity);
    this.links = local.int32(MOST_ENTRIES + 3 * (k + 2 * capacity));
    this.sums = local.int32(k).fill(0);
    this.nets = new IdMap(local, Math.min(level.netCount, MOST_ENTRIES >> 1));
    this.copyOf = local.int32(this.nets.ids.length);
    this.entries = local.int32(MOST_ENTRIES);
  }

  /** The vertex's slot, or -1 if there is no room for it. */
  touch(vertex: number): number {
    const { touched, records, partition } = this;
    const { size } = touched;
    const number = size < MOST_SLOTS ? touched.add(vertex) : touched.find(vertex);
    if (number !== size) return number;
    records[RECORD * number + STATE] = partition.level.isFixed(vertex) ? LOCKED : CHANGES;
    records[RECORD * number + BLOCK] = partition.blocks[vertex];
    records[RECORD * number + FIRST_LINK] = records[RECORD * number + AFFECTED_BY] = 0;
    return number;
  }

  isLocked(slot: number): boolean {
    return this.records[RECORD * slot + STATE] === LOCKED;
  }

  blockOf(slot: number): number {
    return this.records[RECORD * slot + BLOCK];
  }

  blockOfVertex(vertex: number): number {
    const slot = this.touched.find(vertex);
    return slot < 0 ? this.partition.blocks[vertex] : this.blockOf(slot);
  }

  listOthers(net: number, home: number, others: Int32Array): number {
    const number = this.nets.find(net);
    return number < 0
      ? this.partition.listOthers(net, home, others)
      : listOthers(this.entries, this.copyOf[number], home, others);
  }

  /** Like `Affinities.load`. */
  load(slot: number): number {
    const { links, records, affinities, sums } = this;
    const { targets, values } = affinities;
    const { cache, cacheRow, k } = this.partition;
    if (records[RECORD * slot + STATE] === CHANGES) this.complete(slot);
    const home = records[RECORD * slot + BLOCK];
    const row = cacheRow[this.touched.ids[slot]];
    let count = 0;
    let own = 0;
    if (row === 0) {
      for (let link = records[RECORD * slot + FIRST_LINK]; link > 0; link = links[link + 2]) {
        const block = targets[count] = links[link];
        const value = values[count] = links[link + 1];
        own += value & -+(block === home);
        count += +(block !== home) & +(value > 0);
      }
    } else {
      for (let link = records[RECORD * slot + FIRST_LINK]; link > 0; link = links[link + 2]) {
        sums[links[link]] = links[link + 1];
      }
      own = cache[row + home] + sums[home];
      for (let block = 0; block < k; block++) {
        const value = values[count] = cache[row + block] + sums[block];
        sums[targets[count] = block] = 0;
        count += +(block !== home) & +(value > 0);
      }
    }
    affinities.own = own;
    this.visits += count;
    return this.objective.reprice(this, this.touched.ids[slot], affinities, count);
  }

  /** The gain of moving a touched vertex to a block. With distances it is only a guess. */
  gain(slot: number, to: number): number {
    const { links, records } = this;
    const { cache, cacheRow } = this.partition;
    if (records[RECORD * slot + STATE] === CHANGES) this.complete(slot);
    const home = records[RECORD * slot + BLOCK];
    const row = cacheRow[this.touched.ids[slot]];
    let gain = row > 0 ? cache[row + to] - cache[row + home] : 0;
    for (let link = records[RECORD * slot + FIRST_LINK]; link > 0; link = links[link + 2]) {
      gain += Math.imul(links[link + 1], +(links[link] === to) - +(links[link] === home));
    }
    return gain * this.objective.distance(home, to);
  }

  /** Moves and locks a touched vertex, and returns the exact gain. */
  move(slot: number, to: number): number {
    const { records } = this;
    const { level } = this.partition;
    const vertex = this.touched.ids[slot];
    const from = records[RECORD * slot + BLOCK];
    records[RECORD * slot + STATE] = LOCKED;
    records[RECORD * slot + BLOCK] = to;
    this.loads.move(vertex, from, to);
    this.moveCount++;
    this.affectedCount = 0;
    this.visits += level.degree(vertex);
    const gain = moveEdges(this, vertex, from, to) + moveNets(this, vertex, from, to);
    this.isFull ||= this.linkEnd > MOST_ENTRIES;
    return gain;
  }

  /** Forgets the vertices touched and their moves. The caller takes the moves back in `loads`. */
  clear(): void {
    this.touched.clear();
    this.nets.clear();
    this.moveCount = 0;
    this.linkEnd = this.copyEnd = 1;
    this.isFull = false;
  }

  /** A net's pin counts are copied when one of its pins first moves. Returns -1 if there is no room. */
  entryToShift(net: number, size: number, home: number): number {
    if (this.isFull) return -1;
    const { nets, entries: copies } = this;
    const { k, pinCounts: { entryOf, entries } } = this.partition;
    const known = nets.size;
    const number = nets.add(net);
    if (number < known) return this.copyOf[number];
    const copy = this.copyOf[number] = this.copyEnd;
    this.copyEnd += 1 + 2 * Math.min(size, k);
    if ((this.isFull = this.copyEnd > MOST_ENTRIES)) return -1;
    const entry = entryOf[net];
    copies[copy] = 1;
    copies[copy + 1] = home;
    copies[copy + 2] = size;
    for (let i = entry > 0 ? 2 * entries[entry] : -1; i >= 0; i--) copies[copy + i] = entries[entry + i];
    return copy;
  }

  /** A pin that has moved is locked, so its old block will do. */
  blockOfPin(pin: number): number {
    this.visits++;
    return this.partition.blocks[pin];
  }

  shiftAffinity(vertex: number, from: number, lost: number, to: number, won: number): number {
    const slot = this.touch(vertex);
    if (slot < 0) return this.partition.blocks[vertex];
    if (!this.isLocked(slot)) this.shiftLinks(slot, from, lost, to, won);
    return this.blockOf(slot);
  }

  private shiftLinks(slot: number, from: number, lost: number, to: number, won: number): void {
    const { links, records } = this;
    for (let link = records[RECORD * slot + FIRST_LINK]; link > 0; link = links[link + 2]) {
      const isFrom = -+(links[link] === from);
      const isTo = -+(links[link] === to);
      links[link + 1] += (won & isTo) - (lost & isFrom);
      lost &= ~isFrom;
      won &= ~isTo;
    }
    if (lost > 0) this.link(slot, from, -lost);
    if (won > 0) this.link(slot, to, won);
    if (records[RECORD * slot + AFFECTED_BY] === this.moveCount) return;
    records[RECORD * slot + AFFECTED_BY] = this.moveCount;
    this.affected[this.affectedCount++] = slot;
  }

  private link(slot: number, block: number, value: number): void {
    const { links, records, linkEnd } = this;
    links[linkEnd] = block;
    links[linkEnd + 1] = value;
    links[linkEnd + 2] = records[RECORD * slot + FIRST_LINK];
    records[RECORD * slot + FIRST_LINK] = linkEnd;
    this.linkEnd = linkEnd + 3;
  }

  /** Adds the affinities in the partition to the changes. */
  private complete(slot: number): void {
    const { links, records, sums, affinities } = this;
    const { targets, values } = affinities;
    const vertex = this.touched.ids[slot];
    records[RECORD * slot + STATE] = LOADED;
    if (this.partition.cacheRow[vertex] > 0 || this.linkEnd > MOST_ENTRIES) return;
    const count = affinities.compute(vertex);
    this.visits += count;
    targets[count] = records[RECORD * slot + BLOCK];
    values[count] = affinities.own;
    for (let i = 0; i <= count; i++) sums[targets[i]] = values[i];
    for (let link = records[RECORD * slot + FIRST_LINK]; link > 0; link = links[link + 2]) {
      links[link + 1] += sums[links[link]];
      sums[links[link]] = 0;
    }
    for (let i = 0; i <= count; i++) {
      if (sums[targets[i]] > 0) this.link(slot, targets[i], values[i]);
      sums[targets[i]] = 0;
    }
  }
}
