/** A numbering of the vertices that puts neighbours close in memory. With scattered ids, nearly every read misses the cache. */
import { identity } from "../parallel/arrays.ts";
import { bucketByKey, type Buckets } from "../parallel/buckets.ts";
import { hash } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { FETCHED_VERTICES } from "./contract.ts";
import { type Edges, LARGEST_LOCAL_NET, type Nets } from "./level.ts";

/** Fewer vertices fit the cache in any order. */
const FEWEST_VERTICES = 100_000;
/** Ids are scattered if in this share of the probed nets, two pins are this share of all ids apart. */
const SCATTERED = { probes: 512, nets: 0.7, distance: 1 / 16 };
const VERTICES_PER_CELL = 128;
/** What is further than this from every seed keeps its order. Cells and distances must fit one integer. */
const MOST_STEPS = 255;
const CELL_BITS = 22;
const CELL_MASK = (1 << CELL_BITS) - 1;
const UNREACHED = 2 ** 31 - 1;

type Pins = Pick<Nets, "netStart" | "pins">;

/**
 * Writes each vertex's new id to `ids`. It is the old one unless the old ones are scattered. `graph`, the same nets as
 * edges, only makes it quicker.
 */
export function numberForLocality(team: Team, nets: Pins, ids: Int32Array, graph?: Edges): void {
  if (ids.length < FEWEST_VERTICES || !isScattered(nets, ids.length)) return void identity(team, ids);
  team.scope(() => {
    const cellCount = Math.ceil(ids.length / VERTICES_PER_CELL);
    team.scope(() => new CellGrowing(team, nets, graph, ids).run(cellCount));
    const { items } = bucketByKey(team, team.scratch, ids, cellCount + 1);
    team.forEach(items.length, (from, to) => {
      for (let i = from; i < to; i++) ids[items[i]] = i;
    }, 4096);
  });
}

function isScattered({ netStart, pins }: Pins, vertexCount: number): boolean {
  let [probed, far] = [0, 0];
  for (let probe = 0; probe < SCATTERED.probes && pins.length > 0; probe++) {
    const net = hash(probe, 1) % (netStart.length - 1);
    if (netStart[net + 1] - netStart[net] < 2) continue;
    probed++;
    far += +(Math.abs(pins[netStart[net]] - pins[netStart[net + 1] - 1]) > SCATTERED.distance * vertexCount);
  }
  return far > SCATTERED.nets * probed;
}

/** A breadth-first search from many seeds at once. A vertex joins the cell of the nearest, or of the first among those. */
class CellGrowing {
  /** The nets of each vertex, or in a graph its neighbours. */
  private readonly incidences: Buckets;
  private readonly isGraph: boolean;
  /** Per net, the least label that it has passed on. */
  private readonly netLabels: Int32Array;
  /** The vertices reached, step by step. Their order within a step depends on the threads, but no label does. */
  private readonly queue: Int32Array;
  private readonly queueEnd: Int32Array;
  /** This thread's vertices that are not yet in the queue. */
  private readonly found: Int32Array;
  private foundCount = 0;
  /** Takes what `fetch` reads, or the compiler would drop the reads. */
  private fetched = 0;

  /** A vertex's label is its distance, and then its cell. */
  constructor(
    private readonly team: Team,
    private readonly nets: Pins,
    graph: Edges | undefined,
    private readonly labels: Int32Array,
  ) {
    this.isGraph = graph !== undefined;
    this.incidences = graph
      ? { start: graph.edgeStart, items: graph.edgeHeads }
      : bucketByKey(team, team.scratch, nets.pins, labels.length, nets.netStart);
    this.netLabels = team.filled(team.scratch.int32(graph ? 0 : nets.netStart.length - 1), UNREACHED);
    this.queue = team.scratch.int32(labels.length);
    this.queueEnd = team.filled(team.scratch.int32(1), 0);
    this.found = team.local.int32(1024);
    team.filled(labels, UNREACHED);
  }

  /** Leaves each vertex's cell in the labels, or `cellCount` if it has none. */
  run(cellCount: number): void {
    const { team, labels } = this;
    team.forEach(cellCount, (from, to) => {
      for (let cell = from; cell < to; cell++) this.reach(hash(cell, 2) % labels.length, cell);
      this.flush();
    });
    for (let step = 0, first = 0; step < MOST_STEPS; step++) {
      const end = team.serially(() => this.queueEnd[0]);
      if (end === first) break;
      team.forEach(end - first, (from, to) => this.expand(first + from, first + to));
      first = end;
    }
    team.forEach(labels.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) labels[vertex] = Math.min(cellCount, labels[vertex] & CELL_MASK);
    }, 4096);
  }

  private expand(from: number, to: number): void {
    for (let first = from; first < to; first += FETCHED_VERTICES) {
      const end = Math.min(to, first + FETCHED_VERTICES);
      this.fetch(first, end);
      if (this.isGraph) this.followEdges(first, end);
      else this.followNets(first, end);
    }
    this.flush();
  }

  /**
   * Brings what these vertices will need into the cache. The search itself branches on each value that it reads, and so
   * waits for one miss after the other. Here nothing depends on the values, and the misses overlap.
   */
  private fetch(from: number, to: number): void {
    const { labels, netLabels, queue, isGraph, incidences: { start, items }, nets: { netStart, pins } } = this;
    const lastPin = pins.length - 1;
    let fetched = 0;
    for (let index = from; index < to; index++) {
      const vertex = queue[index];
      fetched ^= labels[vertex] ^ items[Math.min(lastPin, start[vertex])];
    }
    for (let index = from; index < to; index++) {
      for (let i = start[queue[index]], last = start[queue[index] + 1]; i < last; i++) {
        fetched ^= isGraph ? labels[items[i]] : netLabels[items[i]] ^ pins[netStart[items[i]]];
      }
    }
    this.fetched ^= fetched;
  }

  private followEdges(from: number, to: number): void {
    const { labels, queue, incidences: { start, items } } = this;
    for (let index = from; index < to; index++) {
      const vertex = queue[index];
      const label = labels[vertex] + (1 << CELL_BITS);
      for (let i = start[vertex], last = start[vertex + 1]; i < last; i++) {
        if (labels[items[i]] > label) this.reach(items[i], label);
      }
    }
  }

  private followNets(from: number, to: number): void {
    const { labels, netLabels, queue, incidences: { start, items }, nets: { netStart, pins } } = this;
    for (let index = from; index < to; index++) {
      const vertex = queue[index];
      const label = labels[vertex] + (1 << CELL_BITS);
      for (let i = start[vertex], last = start[vertex + 1]; i < last; i++) {
        const net = items[i];
        // If two threads write here at once, the higher label may stay. That only repeats some work.
        if (netLabels[net] <= label) continue;
        netLabels[net] = label;
        const end = netStart[net + 1];
        if (end - netStart[net] > LARGEST_LOCAL_NET) continue;
        for (let pin = netStart[net]; pin < end; pin++) if (labels[pins[pin]] > label) this.reach(pins[pin], label);
      }
    }
  }

  private reach(vertex: number, label: number): void {
    for (let old = this.labels[vertex]; old > label;) {
      const seen = Atomics.compareExchange(this.labels, vertex, old, label);
      if (seen === UNREACHED) this.found[this.foundCount++] = vertex;
      old = seen === old ? label : seen;
    }
    if (this.foundCount === this.found.length) this.flush();
  }

  private flush(): void {
    this.queue.set(this.found.subarray(0, this.foundCount), Atomics.add(this.queueEnd, 0, this.foundCount));
    this.foundCount = 0;
  }
}
