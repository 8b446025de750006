/** Lists the nets of the flow hypergraph in either of the paper's two ways ("Construction Algorithms"). */
import { Marks, roomFor, zeroed } from "./buffers.ts";
import { BOTH_SIDES, FAR, type Region } from "./region.ts";

/** Up to this size, sorting by insertion beats a call of the built-in sort. */
const SMALL_SORT = 24;

function sortRange(values: Int32Array, begin: number, end: number): void {
  if (end - begin > SMALL_SORT) return void values.subarray(begin, end).sort();
  for (let i = begin + 1; i < end; i++) {
    const value = values[i];
    let place = i;
    for (; place > begin && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** The nets before identical ones are merged. The pins of each are sorted. */
export class NetCollector {
  count = 0;
  pins: Int32Array = new Int32Array(0);
  begins: Int32Array = new Int32Array(0);
  ends: Int32Array = new Int32Array(0);
  capacities: Int32Array = new Int32Array(0);
  terminals: Uint8Array = new Uint8Array(0);
  /** Nets of one vertex and one terminal are summed up here at once. */
  terminalCapacity: Int32Array = new Int32Array(0);

  readonly #seenNets = new Marks();
  /** All 0 between calls. */
  #counterOfNet: Int32Array = new Int32Array(0);
  #nets: Int32Array = new Int32Array(0);

  collect(region: Region, byVertices: boolean): void {
    const maxNets = region.input.distances.length > 0 ? region.degreeSum : region.degreeSum >> 1;
    this.count = 0;
    this.pins = roomFor(this.pins, region.degreeSum + 2);
    this.begins = roomFor(this.begins, maxNets);
    this.ends = roomFor(this.ends, maxNets);
    this.capacities = roomFor(this.capacities, maxNets);
    this.terminals = roomFor(this.terminals, maxNets);
    this.terminalCapacity = zeroed(this.terminalCapacity, 2 * region.size);
    this.#listEdges(region, byVertices ? this.#sortPins(region) : this.#scanNets(region));
  }

  #listEdges(region: Region, begin: number): void {
    const { edgeStart, edgeHeads, edgeWeights, blocks, distances, vertexCount, terminalCount } = region.input;
    const { vertices, indexPlusOne, sourceBlock, sinkBlock } = region;
    const listed = this.pins;
    for (let index = 0; index < region.size; index++) {
      for (let i = edgeStart[vertices[index]], last = edgeStart[vertices[index] + 1]; i < last; i++) {
        const head = listed[begin + 1] = indexPlusOne[edgeHeads[i]] - 1;
        const capacity = region.capacity(edgeWeights[i], false);
        listed[begin] = index;
        if (head >= 0) {
          if (head > index) this.#add(begin, begin += 2, capacity, 0);
          continue;
        }
        const block = blocks[edgeHeads[i]], chargesMove = edgeHeads[i] >= vertexCount - terminalCount;
        if (block === sourceBlock || block === sinkBlock) {
          const cost = chargesMove ? region.moveCapacity(edgeWeights[i]) : capacity;
          this.#add(begin, begin + 1, cost, block === sourceBlock ? 1 : 2);
        } else if (distances.length > 0 && !chargesMove) {
          region.forgetReach();
          region.reach(block);
          this.#addLeaving(region, begin, begin + 1, edgeWeights[i], 0);
        }
      }
    }
  }

  /** The first algorithm: reads every pin of every net that touches the region. Returns the pins listed. */
  #scanNets(region: Region): number {
    const { netStart, pins, incidenceStart, incidentNets, blocks, netWeights } = region.input;
    const { vertices, indexPlusOne, sourceBlock, sinkBlock } = region;
    this.#seenNets.clear(region.input.netCount);
    const { stamps, now } = this.#seenNets;
    const listed = this.pins;
    let begin = 0;
    for (let index = 0; index < region.size; index++) {
      for (let i = incidenceStart[vertices[index]], last = incidenceStart[vertices[index] + 1]; i < last; i++) {
        const net = incidentNets[i];
        if (stamps[net] === now) continue;
        stamps[net] = now;
        let end = begin, terminals = 0, leavesPair = false;
        region.forgetReach();
        for (let pin = netStart[net], lastPin = netStart[net + 1]; pin < lastPin && terminals !== BOTH_SIDES; pin++) {
          const vertex = pins[pin];
          if (indexPlusOne[vertex] > 0) listed[end++] = indexPlusOne[vertex] - 1;
          else if (blocks[vertex] === sourceBlock) terminals |= 1;
          else if (blocks[vertex] === sinkBlock) terminals |= 2;
          else {
            leavesPair = true;
            region.reach(blocks[vertex]);
          }
        }
        sortRange(listed, begin, end);
        if (leavesPair) this.#addLeaving(region, begin, end, netWeights[net], terminals);
        else this.#add(begin, end, region.capacity(netWeights[net], false), terminals);
        begin = end;
      }
    }
    return begin;
  }

  /** The second algorithm reads only the region's own pins. A counting sort by net leaves each net's pins in order. */
  #sortPins(region: Region): number {
    const { vertices, size, input: { incidenceStart, incidentNets } } = region;
    const counters = this.#counterOfNet = roomFor(this.#counterOfNet, region.input.netCount);
    const nets = this.#nets = roomFor(this.#nets, region.degreeSum + 1);
    const listed = this.pins;
    let netCount = 0;
    for (let index = 0; index < size; index++) {
      for (let i = incidenceStart[vertices[index]], end = incidenceStart[vertices[index] + 1]; i < end; i++) {
        const net = nets[netCount] = incidentNets[i];
        netCount += +(counters[net]++ === 0);
      }
    }
    for (let i = 0, begin = 0; i < netCount; i++) {
      const count = counters[nets[i]];
      counters[nets[i]] = begin;
      begin += count;
    }
    for (let index = 0; index < size; index++) {
      for (let i = incidenceStart[vertices[index]], end = incidenceStart[vertices[index] + 1]; i < end; i++) {
        listed[counters[incidentNets[i]]++] = index;
      }
    }
    let begin = 0;
    for (let i = 0; i < netCount; i++) {
      const end = counters[nets[i]];
      counters[nets[i]] = 0;
      this.#complete(region, nets[i], begin, end);
      begin = end;
    }
    return begin;
  }

  /** A net has a terminal if a block has more of its pins than the region does. */
  #complete(region: Region, net: number, begin: number, end: number): void {
    const { firstOfSink, input: { entryOf, netStart, netWeights } } = region;
    if (entryOf[net] === 0) {
      const hasTerminal = +(netStart[net + 1] - netStart[net] > end - begin);
      this.#add(begin, end, region.capacity(netWeights[net], false), hasTerminal << +(this.pins[begin] >= firstOfSink));
      return;
    }
    const leavesPair = region.lookUp(net);
    let sinkPins = 0;
    for (let i = begin; i < end; i++) sinkPins += +(this.pins[i] >= firstOfSink);
    const terminals = +(region.sourcePins > end - begin - sinkPins) | +(region.sinkPins > sinkPins) << 1;
    if (leavesPair) this.#addLeaving(region, begin, end, netWeights[net], terminals);
    else this.#add(begin, end, region.capacity(netWeights[net], false), terminals);
  }

  /**
   * Adds a net with pins in other blocks. With distances, it pays for reaching each of the two blocks apart: that is a
   * net to the other terminal.
   */
  #addLeaving(region: Region, begin: number, end: number, weight: number, terminals: number): void {
    const { sourceReach, sinkReach } = region;
    if (sourceReach === FAR) return this.#add(begin, end, region.capacity(weight, true), terminals);
    const both = region.reachOfBoth();
    this.#add(begin, end, weight * (both - sourceReach), terminals | 1);
    this.#add(begin, end, weight * (both - sinkReach), terminals | 2);
  }

  /** No cut can change a net that has one pin or both terminals. */
  #add(begin: number, end: number, capacity: number, terminals: number): void {
    if (terminals === BOTH_SIDES || capacity <= 0) return;
    if (end - begin === 1) {
      if (terminals !== 0) this.terminalCapacity[2 * this.pins[begin] + (terminals >> 1)] += capacity;
      return;
    }
    this.begins[this.count] = begin;
    this.ends[this.count] = end;
    this.capacities[this.count] = capacity;
    this.terminals[this.count++] = terminals;
  }
}
