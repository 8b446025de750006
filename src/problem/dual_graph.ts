/** The dual graph of a mesh, whose elements are the vertices and whose nodes are the nets of a hypergraph. */
import { GrowingArray } from "../formats/growing_array.ts";
import { twoPinNets } from "../formats/net_lines.ts";
import { ResourceError } from "../host/errors.ts";
import { Hypergraph } from "../hypergraph/hypergraph.ts";

/** Their pins take 4 GiB, and the search refuses more nets. */
const MOST_EDGES = 2 ** 29;

/** The number of nets of each vertex. */
export function degreesOf({ vertexCount, pins }: Hypergraph): Int32Array {
  const degrees = new Int32Array(vertexCount);
  for (let i = 0; i < pins.length; i++) degrees[pins[i]]++;
  return degrees;
}

/**
 * Joins two elements that share `commonNodes` nodes. As in METIS, all nodes but one of the smaller element are enough,
 * so that the triangles of a mixed mesh stay joined by their sides.
 */
export function dualGraph(mesh: Hypergraph, commonNodes: number): Hypergraph {
  const { vertexCount, netStart, pins } = mesh, { nodeStart, nodes } = nodesOfElements(mesh);
  const sizeOf = (element: number) => nodeStart[element + 1] - nodeStart[element];
  const ends = new GrowingArray(Int32Array);
  /** The last element that held each node, and the last that was compared with each element. */
  const holderOf = new Int32Array(mesh.netCount).fill(-1), comparedWith = new Int32Array(vertexCount).fill(-1);

  // Each pair is looked at once, from its smaller element.
  for (let element = 0; element < vertexCount; element++) {
    const first = nodeStart[element], size = sizeOf(element), needed = Math.max(1, Math.min(commonNodes, size - 1));
    for (let i = first; i < first + size; i++) holderOf[nodes[i]] = element;
    // A neighbour lacks at most `size - needed` nodes, so the busiest nodes, such as the hub of a fan, need no visit.
    for (let i = first; i <= first + size - needed; i++) {
      const start = netStart[nodes[i]], end = netStart[nodes[i] + 1];
      checkEdgeCount(commonNodes === 1 ? (end - start) * (end - start - 1) / 2 : 0, ends.length / 2);
      for (let pin = start; pin < end; pin++) {
        const other = pins[pin];
        if (comparedWith[other] === element || (sizeOf(other) - size || other - element) <= 0) continue;
        comparedWith[other] = element;
        let shared = 0;
        for (let j = nodeStart[other]; j < nodeStart[other + 1]; j++) shared += +(holderOf[nodes[j]] === element);
        if (shared < needed) continue;
        ends.push(element);
        ends.push(other);
      }
    }
  }
  return new Hypergraph({ ...mesh, ...twoPinNets(ends.view()), netWeights: undefined });
}

function checkEdgeCount(certain: number, found: number): void {
  if (Math.max(certain, found) <= MOST_EDGES) return;
  throw new ResourceError(`the dual graph has more than the limit of ${MOST_EDGES} edges: ask for more common nodes`);
}

/** The nodes of each element in compressed rows, those that lie in the fewest elements first. */
function nodesOfElements(mesh: Hypergraph): { nodeStart: Int32Array; nodes: Int32Array } {
  const { vertexCount, netCount, netStart, pins } = mesh, degrees = degreesOf(mesh);
  const nodeStart = new Int32Array(vertexCount + 1), nodes = new Int32Array(pins.length);
  for (let element = 0; element < vertexCount; element++) {
    nodeStart[element + 1] = nodeStart[element] + degrees[element];
  }
  const elementCount = (node: number) => netStart[node + 1] - netStart[node];
  const order = new Int32Array(netCount).map((_, node) => node).sort((a, b) => elementCount(a) - elementCount(b));
  const next = nodeStart.slice();
  for (const node of order) {
    for (let pin = netStart[node]; pin < netStart[node + 1]; pin++) nodes[next[pins[pin]]++] = node;
  }
  return { nodeStart, nodes };
}
