/**
 * Finds a side's cut again after a few pushes, by looking only at the nodes that they affect.
 *
 * A node is supported if it holds the side's surplus, or is a residual step away from a node with a lower label. If
 * all labeled nodes are, the side reaches them all. A search leaves them so, and a repair makes them so again.
 */
import { roomFor } from "./buffers.ts";
import * as preflow from "./preflow.ts";
import type { Preflow } from "./preflow.ts";
import { NODE_COST, search } from "./push_relabel.ts";

const { UNREACHED, SUSPECT, RAISED } = preflow;

/** Has the effect of a global relabeling, but for the labels being exact. */
export class LabelRepair {
  /** How many more arcs repairs may scan. */
  credit = 0;
  /** Nodes to check, nodes that lost their label, and nodes that hold the other side's surplus. */
  readonly #suspects: number[] = [];
  readonly #dropped: number[] = [];
  readonly #stranded: number[] = [];
  #heads: Int32Array = new Int32Array(0);

  constructor(readonly flow: Preflow) {}

  /** Returns false if the credit runs out: a global relabeling must then follow. */
  repair(side: number): boolean {
    const { flow } = this, label = flow.labels[side];
    // Each of several edges between two vertices lists its head.
    this.#heads = roomFor(this.#heads, flow.nodeCount + flow.network.edgeStart[flow.network.vertexCount]);
    this.#collectChanges(side);
    if (!this.#dropUnsupported(side)) return false;
    flow.reachedCount = flow.activeCount = 0;
    for (const node of this.#dropped) {
      const lowest = this.#lowestSupport(side, node);
      if (lowest === UNREACHED) continue;
      label[node] = lowest + 1;
      flow.reached[flow.reachedCount++] = node;
    }
    this.credit -= search(flow, side, 0);
    flow.activeCount = 0;
    for (const node of this.#stranded) if (label[node] !== UNREACHED) flow.active[flow.activeCount++] = node;
    return true;
  }

  #collectChanges(side: number): void {
    const { changes, excess, active, activeCount, nodeCount } = this.flow, label = this.flow.labels[side];
    this.#suspects.length = this.#dropped.length = this.#stranded.length = 0;
    // Nodes that wait for their turn have not been noted yet.
    for (let i = 0; i < activeCount; i++) changes[active[i]] |= SUSPECT;
    for (let node = 0; node < nodeCount; node++) {
      const wasEmptied = +(label[node] === 0) & +(excess[node] === 0);
      if ((changes[node] | wasEmptied) === 0) continue;
      changes[node] |= SUSPECT;
      this.#suspects.push(node);
      if ((1 - 2 * side) * excess[node] < 0) this.#stranded.push(node);
    }
  }

  #dropUnsupported(side: number): boolean {
    const { changes, excess } = this.flow, label = this.flow.labels[side];
    const suspects = this.#suspects, heads = this.#heads;
    for (let next = 0; next < suspects.length && this.credit > 0; next++) {
      const node = suspects[next], height = label[node], wasRaised = (changes[node] & RAISED) !== 0;
      changes[node] = 0;
      const isSupported = height < UNREACHED &&
        ((1 - 2 * side) * excess[node] > 0 || this.#lowestSupport(side, node) < height);
      if (!wasRaised && (isSupported || height >= UNREACHED)) continue;
      if (!isSupported) {
        label[node] = UNREACHED;
        this.#dropped.push(node);
      }
      const oldHeight = wasRaised ? 0 : height;
      for (let i = 0, count = this.#listResidualHeads(side, node); i < count; i++) {
        const head = heads[i];
        if (label[head] <= oldHeight || label[head] >= UNREACHED || changes[head] !== 0) continue;
        changes[head] = SUSPECT;
        suspects.push(head);
      }
    }
    return this.credit > 0;
  }

  #lowestSupport(side: number, node: number): number {
    const label = this.flow.labels[side], heads = this.#heads;
    let lowest = UNREACHED;
    for (let i = this.#listResidualHeads(1 - side, node) - 1; i >= 0; i--) lowest = Math.min(lowest, label[heads[i]]);
    return lowest;
  }

  /** Lists where the side could push from a node, and returns how many such nodes there are. */
  #listResidualHeads(side: number, node: number): number {
    const { network, edgeResidual, pinFlow, bridgeFlow } = this.flow, { vertexCount, netCapacity } = network;
    const heads = this.#heads;
    let count = 0;
    if (node < vertexCount) {
      const { edgeStart, edgeHead, incidenceStart, incidentNets, incidentPins } = network;
      for (let edge = edgeStart[node]; edge < edgeStart[node + 1]; edge++) {
        if (edgeResidual[2 * edge + side] !== 0) heads[count++] = edgeHead[edge];
      }
      for (let i = incidenceStart[node]; i < incidenceStart[node + 1]; i++) {
        const net = incidentNets[i], inNode = vertexCount + 2 * net, pin = 2 * incidentPins[i];
        if (pinFlow[pin + 1 - side] > 0) heads[count++] = inNode + 1 - side;
        if (pinFlow[pin + side] < netCapacity[net]) heads[count++] = inNode + side;
      }
      this.credit -= NODE_COST + edgeStart[node + 1] - edgeStart[node] + incidenceStart[node + 1] -
        incidenceStart[node];
      return count;
    }
    const { netStart, pins } = network, net = node - vertexCount >> 1, half = node - vertexCount & 1;
    const fullBridge = half === side ? netCapacity[net] : 0, fullPin = netCapacity[net] - fullBridge;
    if (bridgeFlow[net] !== fullBridge) heads[count++] = node + 1 - 2 * half;
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      if (pinFlow[2 * pin + half] !== fullPin) heads[count++] = pins[pin];
    }
    this.credit -= NODE_COST + netStart[net + 1] - netStart[net];
    return count;
  }
}
