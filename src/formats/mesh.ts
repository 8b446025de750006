/** METIS meshes: "elements [weights per element]", and then a line of nodes per element. Each node becomes a net. */
import { counted, option } from "../host/spelling.ts";
import { type HypergraphArrays, MAX_COUNT } from "../hypergraph/hypergraph.ts";
import { GrowingArray } from "./growing_array.ts";
import { Incidences } from "./incidences.ts";
import type { Model } from "./names.ts";
import type { Scanner } from "./scanner.ts";

const HEADER = '"elements [weights per element]"';

/** In METIS 4, the header's second number was the type of all elements. */
const ELEMENT_TYPES: Record<number, { name: string; nodeCount: number } | undefined> = {
  1: { name: "triangles", nodeCount: 3 },
  2: { name: "tetrahedra", nodeCount: 4 },
  3: { name: "hexahedra", nodeCount: 8 },
  4: { name: "quadrilaterals", nodeCount: 4 },
};

export async function parseMesh(scanner: Scanner, model?: Model): Promise<HypergraphArrays> {
  await scanner.seekHeader(`a header ${HEADER}`);
  const elementCount = scanner.count("elements"), weightCount = scanner.weightCount(true, "");
  scanner.expectLineEnd(`the header ${HEADER}`);
  scanner.nextLine();

  const incidences = new Incidences(), weights = new GrowingArray(Float64Array);
  const type = model === "weighted" ? undefined : ELEMENT_TYPES[weightCount];
  const weight = weightCount > 1 ? `one of ${weightCount} element weights` : "an element weight";
  let element = 0, fitsType = true, bareLine = 0;
  await scanner.eachLine(() => {
    if (element === elementCount) scanner.failTooMany(elementCount, "elements");
    const firstPin = incidences.nets.length;
    for (let i = 0; i < weightCount; i++) weights.push(scanner.weight(weight));
    while (scanner.hasToken()) incidences.add(readNode(scanner), element);
    const nodeCount = incidences.nets.length - firstPin;
    if (nodeCount === 0) bareLine ||= scanner.line;
    fitsType &&= weightCount + nodeCount === type?.nodeCount;
    element++;
  });
  if (element < elementCount) scanner.failTooFew(element, elementCount, "elements");

  const asWeights = counted(weightCount, "weight"), mayBeTyped = type !== undefined && fitsType && elementCount > 0;
  if (mayBeTyped && areNodes(weights.view(), incidences.nets.view(), elementCount)) {
    const other = `${option("model", "weighted")} makes it ${asWeights} per element`;
    scanner.notice(`the header's ${weightCount} is read as ${type.name}, as in METIS 4; ${other}`);
    weights.view().forEach((node, i) => incidences.add(node - 1, Math.floor(i / weightCount)));
    return netsOfNodes(incidences, elementCount);
  }
  const reading = `the header's ${weightCount} is read as ${asWeights} per element`;
  const cure = mayBeTyped ? `; if it means ${type.name}, as in METIS 4, delete it` : "";
  if (bareLine > 0) scanner.fail(`the element has no nodes: ${reading}${cure}`, bareLine);
  if (mayBeTyped) {
    scanner.notice(`${reading}, since the first numbers of the lines do not behave as nodes of ${type.name}`);
  }
  const arrays = netsOfNodes(incidences, elementCount);
  return weightCount > 0 ? { ...arrays, weightCount, vertexWeights: weights.view() } : arrays;
}

function readNode(scanner: Scanner): number {
  const id = scanner.integer("a node");
  if (id >= 1 && id <= MAX_COUNT) return id - 1;
  const cure = id === 0 ? "; if the file is 0-based, add 1 to every id" : "";
  scanner.fail(`node ${scanner.lastToken()} is out of range: nodes count from 1 to ${MAX_COUNT}${cure}`);
}

/** Whether the supposed weights behave as nodes do: distinct within an element, and spread as far as the others. */
function areNodes(weights: Float64Array, nodes: Int32Array, elementCount: number): boolean {
  const weightsEach = weights.length / elementCount, nodesEach = nodes.length / elementCount;
  const distinct = new Set<number>();
  let highestWeight = 0, highestNode = 0;
  for (let element = 0; element < elementCount; element++) {
    distinct.clear();
    for (const id of weights.subarray(element * weightsEach, (element + 1) * weightsEach)) {
      if (!Number.isInteger(id) || id < 1 || id > MAX_COUNT) return false;
      distinct.add(id);
      highestWeight = Math.max(highestWeight, id);
    }
    for (const node of nodes.subarray(element * nodesEach, (element + 1) * nodesEach)) {
      distinct.add(node + 1);
      highestNode = Math.max(highestNode, node + 1);
    }
    if (distinct.size < weightsEach + nodesEach) return false;
  }
  return nodesEach === 0 || (3 * highestWeight > highestNode && 3 * highestNode > 2 * highestWeight);
}

/** A net for each node that occurs, in ascending order. Meshers leave gaps in the ids, some of millions. */
function netsOfNodes(incidences: Incidences, elementCount: number): HypergraphArrays {
  const nodes = incidences.nets.view(), ids = nodes.slice().sort().filter((id, i, sorted) => id !== sorted[i - 1]);
  const hasGaps = ids.length > 0 && ids.at(-1) !== ids.length - 1;
  if (hasGaps) {
    nodes.forEach((id, pin) => {
      let low = 0, high = ids.length - 1;
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (ids[middle] < id) low = middle + 1;
        else high = middle;
      }
      nodes[pin] = low;
    });
  }
  const arrays = incidences.toArrays(ids.length, elementCount);
  return hasGaps ? { ...arrays, nameNets: nodeNumbers.bind(null, ids) } : arrays;
}

function nodeNumbers(ids: Int32Array): number[] {
  return Array.from(ids, (id) => id + 1);
}
