/** Writes flow problems to files. docs/flow-kernel.md describes both formats. */
import { fs } from "../host/system.ts";
import type { KernelInput, PairRequest } from "./interface.ts";
import type { Network } from "./kernel/network.ts";
import { NetworkBuilder } from "./kernel/network_builder.ts";
import { Region, SINK, SOURCE } from "./kernel/region.ts";

/** The first line of a network file. */
export const DUMP_HEADER = "flowpart-network 1";
/** In a file, the source is vertex 0 and the sink is vertex 1. */
const TERMINALS = 2;

const region = new Region();
/** A dump holds the flow hypergraph, so its nets of three pins must not become triangles. */
const builder = new NetworkBuilder(false);

/** Lists each net as its capacity and then its pins, numbered as in a file. */
function listNets(network: Network): number[][] {
  const { terminalCapacity, edgeStart, edgeHead, edgeCapacity, netStart, netTerminals } = network;
  const nets: number[][] = [];
  for (let vertex = 0; vertex < network.vertexCount; vertex++) {
    for (const side of [SOURCE, SINK]) {
      const capacity = terminalCapacity[2 * vertex + side];
      if (capacity > 0) nets.push([capacity, side, vertex + TERMINALS]);
    }
    for (let edge = edgeStart[vertex]; edge < edgeStart[vertex + 1]; edge++) {
      if (edgeHead[edge] > vertex) nets.push([edgeCapacity[edge], vertex + TERMINALS, edgeHead[edge] + TERMINALS]);
    }
  }
  for (let net = 0; net < network.netCount; net++) {
    const row = [network.netCapacity[net]];
    if (netTerminals[net] !== 0) row.push(netTerminals[net] >> 1);
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) row.push(network.pins[pin] + TERMINALS);
    nets.push(row);
  }
  return nets;
}

function networkLines(network: Network, { source, sink, beta, seed }: PairRequest): string[] {
  const nets = listNets(network);
  const lines = [DUMP_HEADER, `${region.size + TERMINALS} ${nets.length} ${network.pinCount} ${beta} ${seed}`];
  for (const { weight, minWeight, maxWeight } of [source, sink]) lines.push(`${weight} ${minWeight} ${maxWeight}`);
  for (let i = 0; i < region.size; i++) {
    lines.push(`${region.sideOf(i)} ${region.distances[i]} ${region.input.vertexWeights[region.vertices[i]]}`);
  }
  return lines.concat(nets.map((net) => net.join(" ")), "end");
}

/** The Lawler expansion. Pin arcs have their net's capacity, which changes no minimum cut. */
function dimacsLines(network: Network): string[] {
  const arcs: string[] = [];
  let nodeCount = network.vertexCount + TERMINALS;
  for (const [capacity, ...pins] of listNets(network)) {
    const inNode = ++nodeCount, outNode = ++nodeCount;
    arcs.push(`a ${inNode} ${outNode} ${capacity}`);
    for (const pin of pins) arcs.push(`a ${pin + 1} ${inNode} ${capacity}`, `a ${outNode} ${pin + 1} ${capacity}`);
  }
  return [`c Lawler expansion of a ${DUMP_HEADER}`, `p max ${nodeCount} ${arcs.length}`, "n 1 s", "n 2 t"].concat(arcs);
}

/** Writes the flow problem of a block pair to `PATH.network`, or as DIMACS max-flow to `PATH.max`. */
export function dumpNetwork(
  input: KernelInput,
  request: PairRequest,
  pathWithoutExtension: string,
  format: "network" | "dimacs",
): void {
  region.grow(input, request);
  const network = builder.build(region);
  const path = pathWithoutExtension + (format === "dimacs" ? ".max" : ".network");
  const lines = format === "dimacs" ? dimacsLines(network) : networkLines(network, request);
  fs.writeFileSync(`${path}.partial`, lines.join("\n") + "\n");
  fs.renameSync(`${path}.partial`, path);
}
