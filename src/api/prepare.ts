/** Carries out the options that change the input, so that the search and the scorer know nothing of them. */
import { counted } from "../host/spelling.ts";
import { Hypergraph, MAX_WEIGHT, MAX_WEIGHT_COUNT, sharedBytes } from "../hypergraph/hypergraph.ts";
import { degreesOf, dualGraph } from "../problem/dual_graph.ts";
import { inVertexOrder, isById, withoutIds } from "./by_id.ts";
import { checkAgainstHypergraph, checkHypergraph, checkOptions } from "./check_options.ts";
import { INPUT_OPTIONS } from "./options.ts";
import type { InputOptions, PartitionOptions, PerWeight, WithIds } from "./types.ts";
import { CALLBACK, checkEach, describe, isList, optionError } from "./value_types.ts";

const { netBlocks: _netBlocks, ...CHANGES } = { ...INPUT_OPTIONS, onNotice: CALLBACK };

/** The hypergraph to partition, and checked options that go by position and change it no further. */
export function prepare(
  input: Hypergraph,
  given: WithIds<PartitionOptions>,
): { hypergraph: Hypergraph; options: PartitionOptions } {
  checkHypergraph(input);
  checkOptions(given);
  const { vertexWeights, commonNodes, balanceDegree, ...options } = withoutIds<PartitionOptions>(input, given);
  const hypergraph = reshape(input, { vertexWeights, commonNodes, balanceDegree, onNotice: options.onNotice });
  checkAgainstHypergraph(hypergraph, options);
  return { hypergraph, options };
}

/**
 * The hypergraph that a call with these options would partition. Made once, it serves any number of calls.
 *
 * @example
 * ```ts
 * import { Hypergraph, reshape } from "@flowpart/flowpart";
 *
 * const twoTriangles = Hypergraph.from({ vertexCount: 2, nets: [[0], [0, 1], [0, 1], [1]] });
 * console.log(reshape(twoTriangles, { commonNodes: 2 }).netCount); // 1
 * ```
 */
export function reshape(
  input: Hypergraph,
  changes: Omit<InputOptions, "netBlocks"> & Pick<PartitionOptions, "onNotice">,
): Hypergraph {
  checkHypergraph(input);
  checkEach(changes, CHANGES);
  const { vertexWeights, commonNodes, balanceDegree, onNotice } = changes;
  let hypergraph = input;
  if (vertexWeights) {
    const list = isById(vertexWeights)
      ? inVertexOrder(input, "vertexWeights", vertexWeights as Record<string, PerWeight>, { onNotice })
      : vertexWeights;
    hypergraph = withWeights(hypergraph, list);
  }
  if (commonNodes) {
    checkMesh(input, commonNodes);
    hypergraph = dualGraph(hypergraph, commonNodes);
  }
  return balanceDegree ? withDegreeAsWeight(hypergraph) : hypergraph;
}

function checkMesh({ netCount, netStart, netWeights }: Hypergraph, commonNodes: number): void {
  if (netWeights?.some((weight) => weight !== 1)) {
    throw optionError(
      "commonNodes",
      "gives each edge of the dual graph the weight 1, so the nets' weights would be lost",
    );
  }
  // With one common node, a graph is its own dual.
  if (commonNodes > 1 && netCount > 0 && netStart.every((start, net) => start === 2 * net)) {
    throw optionError("commonNodes", "is meant for meshes, but every net has two pins: the input is a graph already");
  }
}

/** `entries` has a number or a list for each vertex, or all numbers in one row, as `Hypergraph.from` takes them. */
function withWeights(hypergraph: Hypergraph, entries: ArrayLike<PerWeight>): Hypergraph {
  const { vertexCount, vertexIds } = hypergraph, first = entries[0], isNested = isList(first);
  const weightCount = isNested ? first.length : vertexCount === 0 ? 1 : entries.length / vertexCount;
  if (isNested ? entries.length !== vertexCount : !Number.isInteger(weightCount) || weightCount === 0) {
    throw optionError("vertexWeights", `has ${entries.length} entries, but the hypergraph has ${vertexCount} vertices`);
  }
  if (weightCount < 1 || weightCount > MAX_WEIGHT_COUNT) {
    throw optionError("vertexWeights", `has ${weightCount} weights per vertex: expected 1 to ${MAX_WEIGHT_COUNT}`);
  }
  const refuse = (found: unknown, vertex: number, expected: string): never => {
    const place = `for the vertex ${describe(vertexIds?.[vertex] ?? vertex)}`;
    throw optionError("vertexWeights", `has ${describe(found)} ${place}: expected ${expected}`);
  };
  const vertexWeights = new Float64Array(sharedBytes(8 * vertexCount * weightCount));
  for (let vertex = 0, i = 0; vertex < vertexCount; vertex++) {
    const own = entries[vertex] as ArrayLike<number>;
    if (isNested && !(isList(own) && own.length === weightCount)) {
      refuse(own, vertex, `a list of ${counted(weightCount, "weight")}, as the first vertex has`);
    }
    for (let column = 0; column < weightCount; column++, i++) {
      const weight = isNested ? own[column] : entries[i];
      if (typeof weight === "number" && weight >= 0 && weight <= MAX_WEIGHT) vertexWeights[i] = Math.abs(weight);
      else refuse(weight, vertex, `a number from 0 to ${MAX_WEIGHT}`);
    }
  }
  return new Hypergraph({ ...hypergraph, weightCount, vertexWeights });
}

function withDegreeAsWeight(hypergraph: Hypergraph): Hypergraph {
  const { vertexCount, weightCount: ownCount, vertexWeights: own } = hypergraph, degrees = degreesOf(hypergraph);
  if (ownCount === MAX_WEIGHT_COUNT) {
    throw optionError("balanceDegree", `adds a weight, but the vertices have ${ownCount}, which is the limit`);
  }
  const vertexWeights = new Float64Array(sharedBytes(8 * vertexCount * (ownCount + 1)));
  for (let vertex = 0, i = 0; vertex < vertexCount; vertex++) {
    for (let column = 0; column < ownCount; column++) vertexWeights[i++] = own ? own[vertex * ownCount + column] : 1;
    vertexWeights[i++] = degrees[vertex];
  }
  return new Hypergraph({ ...hypergraph, weightCount: ownCount + 1, vertexWeights });
}
