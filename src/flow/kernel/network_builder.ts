/** Merges identical nets and lays the rest out as a network ("Identical Net Removal"). */
import { roomFor, zeroed } from "./buffers.ts";
import { NetCollector } from "./net_collector.ts";
import { Network } from "./network.ts";
import { BOTH_SIDES, type Region, SINK, SOURCE } from "./region.ts";

/** Scaled capacities must not add up to more than this. */
const MAX_CAPACITY = 2 ** 30;

/** Builds one network after another in the same buffers. */
export class NetworkBuilder {
  readonly #network = new Network();
  readonly #drafts = new NetCollector();
  /** Per slot, a net's number plus 1 and its fingerprint. */
  #table: Int32Array = new Int32Array(0);

  /** Without triangles, the network has the nets and the capacities of the flow hypergraph itself. */
  constructor(readonly usesTriangles = true) {}

  /** Sorting by counting makes the construction by vertices the faster one on every kind of input. */
  build(region: Region, byVertices = true): Network {
    const network = this.#network;
    this.#drafts.collect(region, byVertices);
    network.vertexCount = region.size;
    network.firstOfSink = region.firstOfSink;
    network.terminalCapacity = this.#drafts.terminalCapacity;
    network.scale = this.usesTriangles && 2 * this.#totalCapacity() <= MAX_CAPACITY ? 2 : 1;
    this.#scaleTerminalCapacities();
    this.#mergeAndCount();
    this.#allocate();
    this.#copyNets();
    return network;
  }

  #totalCapacity(): number {
    const { count, capacities, terminalCapacity } = this.#drafts;
    let total = 0;
    for (let net = 0; net < count; net++) total += capacities[net];
    for (let i = 0, end = 2 * this.#network.vertexCount; i < end; i++) total += terminalCapacity[i];
    return total;
  }

  /** Starts the network's sums with the nets of one vertex and a terminal. */
  #scaleTerminalCapacities(): void {
    const network = this.#network;
    const { vertexCount, firstOfSink, terminalCapacity, scale } = network;
    network.pinCount = network.oldCut = 0;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      terminalCapacity[2 * vertex + SOURCE] *= scale;
      terminalCapacity[2 * vertex + SINK] *= scale;
      network.pinCount += 2 * (+(terminalCapacity[2 * vertex] > 0) + +(terminalCapacity[2 * vertex + 1] > 0));
      network.oldCut += terminalCapacity[2 * vertex + (vertex < firstOfSink ? SINK : SOURCE)];
    }
  }

  /** The degrees are counted two places up, so that filling the lists leaves each start in its own place. */
  #mergeAndCount(): void {
    const network = this.#network;
    const { count, pins, begins, ends, capacities, terminals } = this.#drafts;
    const edgeStart = network.edgeStart = zeroed(network.edgeStart, network.vertexCount + 2);
    const incidenceStart = network.incidenceStart = zeroed(network.incidenceStart, network.vertexCount + 2);
    const shift = Math.clz32(2 * count + 8), mask = -1 >>> shift;
    const table = this.#table = zeroed(this.#table, 2 * (mask + 1));
    network.netCount = 0;
    for (let net = 0; net < count; net++) {
      const begin = begins[net], end = ends[net];
      let fingerprint = terminals[net];
      for (let i = begin; i < end; i++) fingerprint = Math.imul(fingerprint + pins[i] + 1 | 0, 0x9e3779b1 | 0);
      let slot = fingerprint >>> shift;
      while (table[2 * slot] !== 0) {
        if (table[2 * slot + 1] === fingerprint && this.#areIdentical(table[2 * slot] - 1, net)) break;
        slot = slot + 1 & mask;
      }
      if (table[2 * slot] !== 0) {
        capacities[table[2 * slot] - 1] += capacities[net];
        capacities[net] = 0;
        continue;
      }
      table[2 * slot] = net + 1;
      table[2 * slot + 1] = fingerprint;
      if (end - begin + +(terminals[net] !== 0) <= 1 + network.scale) {
        for (let i = begin; i < end; i++) edgeStart[pins[i] + 2] += end - begin - 1;
      } else {
        network.netCount++;
        for (let i = begin; i < end; i++) incidenceStart[pins[i] + 2]++;
      }
    }
  }

  #areIdentical(one: number, other: number): boolean {
    const { pins, begins, ends, terminals } = this.#drafts;
    const size = ends[one] - begins[one];
    if (size !== ends[other] - begins[other] || terminals[one] !== terminals[other]) return false;
    for (let i = 0; i < size; i++) if (pins[begins[one] + i] !== pins[begins[other] + i]) return false;
    return true;
  }

  #allocate(): void {
    const network = this.#network;
    const { vertexCount, netCount, edgeStart, incidenceStart } = network;
    for (let i = 2; i < vertexCount + 2; i++) {
      edgeStart[i] += edgeStart[i - 1];
      incidenceStart[i] += incidenceStart[i - 1];
    }
    const edges = edgeStart[vertexCount + 1], pins = incidenceStart[vertexCount + 1];
    network.edgeHead = roomFor(network.edgeHead, edges);
    network.edgeReverse = roomFor(network.edgeReverse, edges);
    network.edgeCapacity = roomFor(network.edgeCapacity, edges);
    network.incidentNets = roomFor(network.incidentNets, pins);
    network.incidentPins = roomFor(network.incidentPins, pins);
    network.pins = roomFor(network.pins, pins);
    network.netStart = roomFor(network.netStart, netCount + 1);
    network.netCapacity = roomFor(network.netCapacity, netCount);
    network.netTerminals = roomFor(network.netTerminals, netCount);
    network.netSides = roomFor(network.netSides, netCount);
  }

  #copyNets(): void {
    const network = this.#network;
    const { count, pins: listed, begins, ends, capacities, terminals } = this.#drafts;
    const { firstOfSink, scale, incidenceStart, incidentNets, incidentPins, pins } = network;
    let { oldCut, pinCount } = network;
    for (let draft = 0, net = 0, pin = 0; draft < count; draft++) {
      const capacity = scale * capacities[draft], begin = begins[draft], end = ends[draft];
      if (capacity === 0) continue;
      const first = listed[begin], last = listed[end - 1], size = end - begin + +(terminals[draft] !== 0);
      const sides = terminals[draft] | +(first < firstOfSink) | +(last >= firstOfSink) << 1;
      if (sides === BOTH_SIDES) oldCut += capacity;
      pinCount += size;
      if (size === 2) this.#connect(first, last, capacity);
      else if (size <= 1 + scale) this.#copyTriangle(draft);
      else {
        for (let i = begin; i < end; i++, pin++) {
          const incidence = incidenceStart[listed[i] + 1]++;
          pins[pin] = listed[i];
          incidentNets[incidence] = net;
          incidentPins[incidence] = pin;
        }
        network.netCapacity[net] = capacity;
        network.netTerminals[net] = terminals[draft];
        network.netSides[net] = sides;
        network.netStart[++net] = pin;
      }
    }
    network.oldCut = oldCut;
    network.pinCount = pinCount;
  }

  #copyTriangle(draft: number): void {
    const { pins, begins, capacities, terminals } = this.#drafts;
    const begin = begins[draft], half = capacities[draft];
    this.#connect(pins[begin], pins[begin + 1], half);
    for (let i = begin; i < begin + 2; i++) {
      if (terminals[draft] === 0) this.#connect(pins[i], pins[begin + 2], half);
      else this.#network.terminalCapacity[2 * pins[i] + (terminals[draft] >> 1)] += half;
    }
  }

  #connect(one: number, other: number, capacity: number): void {
    const { edgeStart, edgeHead, edgeReverse, edgeCapacity } = this.#network;
    const forward = edgeStart[one + 1]++, backward = edgeStart[other + 1]++;
    edgeHead[forward] = other;
    edgeHead[backward] = one;
    edgeReverse[forward] = backward;
    edgeReverse[backward] = forward;
    edgeCapacity[forward] = edgeCapacity[backward] = capacity;
  }
}
