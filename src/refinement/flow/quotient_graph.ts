import { LARGEST_LOCAL_NET } from "../../hypergraph/level.ts";
import { collect, gather, NONE, prefixSum } from "../../parallel/arrays.ts";
import { bucketByKey, type Buckets } from "../../parallel/buckets.ts";
import { hash } from "../../parallel/random.ts";
import { IdMap } from "../../parallel/sparse.ts";
import type { Partition } from "../../partition/partition.ts";

/** Listed in place of the other block, for a seed that may touch several. */
const ANY_BLOCK = -1;

/** The nets and edges between two blocks. */
export interface PairCut {
  /** Nets, and as `~vertex` one end of the edges. */
  readonly seeds: Int32Array;
  readonly size: number;
  readonly weight: number;
  /** The pins that its nets have in the two blocks. */
  readonly pins: number;
  /** Equal for equal cuts on one level. */
  readonly signature: number;
}

/**
 * The adjacent blocks and their cuts, in scratch memory. Seeds are listed per block rather than per pair, so memory
 * does not grow with the square of a net's span. Seeds that leave the cut are skipped when a list is read.
 */
export class QuotientGraph {
  readonly pairCount: number;
  /** The blocks of pair p are `ends[2 * p]` and the higher `ends[2 * p + 1]`. */
  readonly ends: Int32Array;
  /** Per pair, its number of seeds at the start. */
  readonly cutSizes: Int32Array;
  readonly pairsOf: Buckets;
  /** Per block, its seeds at the start, and the block that each leads to. */
  private readonly seedsOf: Buckets;
  private readonly others: Int32Array;
  /** Seeds that came later, as linked entries of a seed, its other block and the next entry. Entry 0 holds the fill. */
  private readonly added: Int32Array;
  private readonly lastAdded: Int32Array;
  /** This thread's set of seeds or blocks. */
  private readonly seen: IdMap;
  private readonly collected: Int32Array;

  constructor(private readonly partition: Partition) {
    const { team, level, k } = partition;
    const { scratch } = team;
    this.seen = new IdMap(team.local, Math.max(k, level.netCount + level.vertexCount));
    this.collected = team.local.int32(level.netCount + level.vertexCount);
    [this.seedsOf, this.others] = this.listSeeds();

    const firstPair = scratch.int32(k + 1);
    const shared = team.local.int32(k).fill(0);
    const forEachBlock = (body: (block: number, neighbours: number[]) => void) =>
      team.forEach(k, (from, to) => {
        for (let block = from; block < to; block++) {
          const neighbours = this.findNeighbours(block, shared);
          body(block, neighbours);
          for (const other of neighbours) shared[other] = 0;
        }
      }, 1);
    forEachBlock((block, neighbours) => firstPair[block] = neighbours.length);
    this.pairCount = prefixSum(team, firstPair);
    this.ends = scratch.int32(2 * this.pairCount);
    this.cutSizes = scratch.int32(this.pairCount);
    const endStart = scratch.int32(this.pairCount + 1);
    endStart[this.pairCount] = this.ends.length;
    forEachBlock((block, neighbours) =>
      neighbours.forEach((other, index) => {
        const pair = firstPair[block] + index;
        this.ends[endStart[pair] = 2 * pair] = block;
        this.ends[2 * pair + 1] = other;
        this.cutSizes[pair] = shared[other];
      })
    );
    this.pairsOf = bucketByKey(team, scratch, this.ends, k, endStart);

    this.added = scratch.int32(3 * Math.min(2 * this.others.length + 4096, 2 ** 28));
    this.added[0] = 3;
    this.lastAdded = team.filled(scratch.int32(k), 0);
  }

  /** About how many seeds `cutOf` looks at. */
  listLength(pair: number): number {
    const { start } = this.seedsOf;
    const [first, second] = [this.ends[2 * pair], this.ends[2 * pair + 1]];
    return Math.min(start[first + 1] - start[first], start[second + 1] - start[second]);
  }

  /** The current cut of a pair, valid until this thread's next call. Other threads may be moving vertices. */
  cutOf(pair: number): PairCut {
    const { added, others, seen, collected, seedsOf: { start, items } } = this;
    const { blocks, pinCounts, level: { vertexCount, netWeights, edgeStart, edgeHeads, edgeWeights } } = this.partition;
    let block = this.ends[2 * pair];
    let other = this.ends[2 * pair + 1];
    if (start[other + 1] - start[other] < start[block + 1] - start[block]) [block, other] = [other, block];
    let count = 0;
    let size = 0;
    let weight = 0;
    let pins = 0;
    let signature = vertexCount;
    seen.clear();
    for (let i = start[block], entry = Atomics.load(this.lastAdded, block); i < start[block + 1] || entry > 0;) {
      const seed = entry > 0 ? added[entry] : items[i];
      const leadsTo = entry > 0 ? added[entry + 1] : others[i++];
      if (entry > 0) entry = added[entry + 2];
      if (leadsTo !== other && leadsTo !== ANY_BLOCK) continue;
      const isCut = seed < 0
        ? blocks[~seed] === block
        : pinCounts.pinsIn(seed, other) > 0 && pinCounts.pinsIn(seed, block) > 0 && this.isMovable(seed);
      if (!isCut || seen.size !== seen.add(seed)) continue;
      const before = size;
      if (seed >= 0) {
        size++;
        weight += netWeights[seed];
        pins += pinCounts.pinsIn(seed, other) + pinCounts.pinsIn(seed, block) - 2;
      } else {
        for (let edge = edgeStart[~seed], end = edgeStart[~seed + 1]; edge < end; edge++) {
          size += +(blocks[edgeHeads[edge]] === other);
          weight += edgeWeights[edge] & -+(blocks[edgeHeads[edge]] === other);
        }
      }
      if (size === before) continue;
      collected[count++] = seed;
      signature = signature + hash(seed, size - before) | 0;
    }
    return { seeds: collected.subarray(0, count), size, weight, pins: pins + 2 * size, signature };
  }

  /** Lists the new seeds around vertices that have moved between the blocks of a pair. One thread at a time may call it. */
  addSeedsAround(vertices: Int32Array, pair: number): void {
    const { seen, ends } = this;
    const { blocks, pinCounts: { entryOf, entries }, level } = this.partition;
    const { incidenceStart, incidentNets, edgeStart, edgeHeads } = level;
    seen.clear();
    for (const vertex of vertices) {
      let isBoundary = false;
      for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end; i++) {
        const head = edgeHeads[i];
        if (blocks[head] === blocks[vertex]) continue;
        isBoundary = true;
        if (seen.size === seen.add(~head)) this.add(blocks[head], ~head, blocks[vertex]);
      }
      if (isBoundary) this.add(blocks[vertex], ~vertex, ANY_BLOCK);
      for (let i = incidenceStart[vertex], end = incidenceStart[vertex + 1]; i < end; i++) {
        const net = incidentNets[i];
        if (!this.isMovable(net) || seen.size !== seen.add(net)) continue;
        // A net of two blocks is listed with its other block, which may just have changed.
        const connectivity = entries[entryOf[net]];
        for (let i = 0; i < (connectivity > 3 ? 2 : connectivity); i++) {
          this.add(connectivity > 3 ? ends[2 * pair + i] : entries[entryOf[net] + 1 + 2 * i], net, ANY_BLOCK);
        }
      }
    }
  }

  /** A full list only means that some regions grow from fewer seeds. */
  private add(block: number, seed: number, other: number): void {
    const { added } = this;
    const entry = added[0];
    if (entry === added.length) return;
    added[0] += 3;
    added[entry] = seed;
    added[entry + 1] = other;
    added[entry + 2] = this.lastAdded[block];
    Atomics.store(this.lastAdded, block, entry);
  }

  /** Whether moves between two blocks can make the net cheaper. */
  private isMovable(net: number): boolean {
    const connectivity = this.partition.pinCounts.connectivity(net);
    return connectivity === 2 || (connectivity > 2 && this.partition.objective.connectivityCost > 0);
  }

  private listSeeds(): [Buckets, Int32Array] {
    const { partition } = this;
    const { team, level, k, pinCounts } = partition;
    const { scratch } = team;
    const nets = collect(team, level.netCount, (found, from, to) => this.findMovable(found, from, to));
    const vertices = level.edgeHeads.length > 0 ? partition.boundary() : NONE;
    const firstEntry = scratch.int32(nets.length + vertices.length + 1);
    const seedAt = (index: number) => index < nets.length ? nets[index] : ~vertices[index - nets.length];
    team.forEach(firstEntry.length - 1, (from, to) => {
      for (let i = from; i < to; i++) {
        firstEntry[i] = i < nets.length ? pinCounts.connectivity(nets[i]) : this.lookAround(~seedAt(i));
      }
    });
    const count = prefixSum(team, firstEntry);
    const [homes, seeds, others] = [0, 1, 2].map(() => scratch.int32(count));
    team.forEach(firstEntry.length - 1, (from, to) => {
      for (let i = from; i < to; i++) this.listSeed(seedAt(i), firstEntry[i], homes, seeds, others);
    });
    const seedsOf = bucketByKey(team, scratch, homes, k);
    gather(team, homes, others, seedsOf.items);
    gather(team, seedsOf.items, seeds, seedsOf.items);
    return [seedsOf, homes];
  }

  private findMovable(found: Int32Array, from: number, to: number): number {
    let next = from;
    for (let net = from; net < to; net++) if (this.isMovable(net)) found[next++] = net;
    return next;
  }

  /** Puts the vertex's block into `seen`, and after it the blocks that its edges lead to, which it counts. */
  private lookAround(vertex: number): number {
    const { seen, partition: { blocks, level: { edgeStart, edgeHeads } } } = this;
    const home = blocks[vertex];
    seen.clear();
    seen.add(home);
    for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end; i++) {
      if (blocks[edgeHeads[i]] !== home) seen.add(blocks[edgeHeads[i]]);
    }
    return seen.size - 1;
  }

  private listSeed(seed: number, first: number, homes: Int32Array, seeds: Int32Array, others: Int32Array): void {
    const { entryOf, entries } = this.partition.pinCounts;
    const { ids } = this.seen;
    const entry = seed < 0 ? 0 : entryOf[seed];
    const count = seed < 0 ? this.lookAround(~seed) : entries[entry];
    for (let i = 0; i < count; i++) {
      seeds[first + i] = seed;
      homes[first + i] = seed < 0 ? ids[0] : entries[entry + 1 + 2 * i];
      others[first + i] = seed < 0 ? ids[1 + i] : count === 2 ? entries[entry + 3 - 2 * i] : ANY_BLOCK;
    }
  }

  /** The adjacent blocks above `block`. Counts the seeds shared with each in `shared`, which the caller clears. */
  private findNeighbours(block: number, shared: Int32Array): number[] {
    const { entryOf, entries } = this.partition.pinCounts;
    const { others, seedsOf: { start, items } } = this;
    const neighbours = [];
    for (let i = start[block]; i < start[block + 1]; i++) {
      if (others[i] > block && shared[others[i]]++ === 0) neighbours.push(others[i]);
      // A wide net makes no pairs adjacent, since their number is the square of its connectivity.
      if (others[i] !== ANY_BLOCK || entries[entryOf[items[i]]] > LARGEST_LOCAL_NET) continue;
      for (let slot = entryOf[items[i]] + 1, end = slot + 2 * entries[slot - 1]; slot < end; slot += 2) {
        if (entries[slot] > block && shared[entries[slot]]++ === 0) neighbours.push(entries[slot]);
      }
    }
    return neighbours;
  }
}
