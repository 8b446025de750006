/** Carries out the options that change the input, so that the search and the scorer know nothing of them. */
import { counted } from "../formats/scanner.ts";
import { OptionError } from "../host/errors.ts";
import { Hypergraph, MAX_WEIGHT, MAX_WEIGHT_COUNT, sharedBytes } from "../hypergraph/hypergraph.ts";
import { byPosition, inVertexOrder, isById } from "./by_id.ts";
import { checkAgainstHypergraph, checkHypergraph, checkOptions, describe, isList } from "./check_options.ts";
import { degreesOf, dualGraph } from "../problem/dual_graph.ts";
import type { PartitionOptions, PerWeight, WithIds } from "./types.ts";

/** The hypergraph to partition, and checked options that go by position and change it no further. */
export function prepare<T extends PartitionOptions>(
  input: Hypergraph,
  given: WithIds<T>,
): { hypergraph: Hypergraph; options: T } {
  checkHypergraph(input);
  checkOptions(given);
  const { vertexWeights, commonNodes, balanceDegree, ...options } = byPosition(input, given), { onNotice } = options;
  let hypergraph = input;
  if (vertexWeights) {
    const list = isById(vertexWeights)
      ? inVertexOrder(input, "vertexWeights", vertexWeights as Record<string, PerWeight>, { onNotice })
      : vertexWeights;
    hypergraph = withWeights(hypergraph, list);
  }
  if (commonNodes) {
    if (input.netWeights) onNotice?.("net weights are ignored under `commonNodes`: each edge of the dual weighs 1");
    if (input.netCount > 0 && input.netStart.every((start, net) => start === 2 * net)) {
      onNotice?.(
        "`commonNodes` is meant for meshes, but every net has two pins: the input seems to be a graph already",
      );
    }
    hypergraph = dualGraph(hypergraph, commonNodes);
  }
  if (balanceDegree) hypergraph = withDegreeAsWeight(hypergraph);
  checkAgainstHypergraph(hypergraph, options);
  return { hypergraph, options: options as T };
}

/** `entries` has a number or a list for each vertex, or all numbers in one row, as `Hypergraph.from` takes them. */
function withWeights(hypergraph: Hypergraph, entries: ArrayLike<PerWeight>): Hypergraph {
  const { vertexCount, vertexIds } = hypergraph, first = entries[0], isNested = isList(first);
  const weightCount = isNested ? first.length : vertexCount === 0 ? 1 : entries.length / vertexCount;
  if (isNested ? entries.length !== vertexCount : !Number.isInteger(weightCount) || weightCount === 0) {
    throw new OptionError(
      `\`vertexWeights\` has ${entries.length} entries, but the hypergraph has ${vertexCount} vertices`,
    );
  }
  if (weightCount < 1 || weightCount > MAX_WEIGHT_COUNT) {
    throw new OptionError(`\`vertexWeights\` has ${weightCount} weights per vertex: expected 1 to ${MAX_WEIGHT_COUNT}`);
  }
  const refuse = (found: unknown, vertex: number, expected: string): never => {
    const place = `for the vertex ${describe(vertexIds?.[vertex] ?? vertex)}`;
    throw new OptionError(`\`vertexWeights\` has ${describe(found)} ${place}: expected ${expected}`);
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
    throw new OptionError(`\`balanceDegree\` adds a weight, but the vertices have ${ownCount}, which is the limit`);
  }
  const vertexWeights = new Float64Array(sharedBytes(8 * vertexCount * (ownCount + 1)));
  for (let vertex = 0, i = 0; vertex < vertexCount; vertex++) {
    for (let column = 0; column < ownCount; column++) vertexWeights[i++] = own ? own[vertex * ownCount + column] : 1;
    vertexWeights[i++] = degrees[vertex];
  }
  return new Hypergraph({ ...hypergraph, weightCount: ownCount + 1, vertexWeights });
}
