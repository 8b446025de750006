/** A proof that no partition is both connected and balanced: too much hangs on one vertex, in too small components. */
import type { HypergraphArrays } from "../hypergraph/hypergraph.ts";
import { sum } from "../parallel/arrays.ts";

export interface Bottleneck {
  readonly vertex: number;
  /** Its weight, with that of the small components that only it joins to the rest. */
  readonly weight: number;
  /** So many of those components would need blocks of their own. */
  readonly captiveBlocks: number;
}

/**
 * A component that does not lie in the vertex's block holds a whole block, which can weigh no more than it. This finds
 * a vertex for which the room that such blocks must leave unused is more than `slack`, if no block holds over `most`.
 */
export function findBottleneck(
  hypergraph: HypergraphArrays,
  weightOf: (vertex: number) => number,
  most: number,
  slack: number,
): Bottleneck | undefined {
  for (const [vertex, components] of hangingComponents(hypergraph, weightOf)) {
    const small = components.filter((weight) => weight <= most).sort((a, b) => b - a);
    const weight = weightOf(vertex) + sum(small);
    let [left, unused, captiveBlocks] = [weight, 0, 0];
    for (; left > most && captiveBlocks < small.length; captiveBlocks++) {
      left -= small[captiveBlocks];
      unused += most - small[captiveBlocks];
    }
    if (unused > slack) return { vertex, weight, captiveBlocks };
  }
}

/** Per cut vertex, the weights of the components that it cuts off. Hopcroft and Tarjan's search, over vertices and nets. */
function hangingComponents(
  { vertexCount, netStart, pins }: HypergraphArrays,
  weightOf: (vertex: number) => number,
): Map<number, number[]> {
  const nodeCount = vertexCount + netStart.length - 1;
  // Nets are the nodes after the vertices. A vertex's nets are a linked list through the places of its pins.
  const [netAt, nextPlace] = [new Int32Array(pins.length), new Int32Array(pins.length)];
  const cursors = new Int32Array(nodeCount).fill(-1);
  for (let net = 0; net < netStart.length - 1; net++) {
    for (let i = cursors[vertexCount + net] = netStart[net]; i < netStart[net + 1]; i++) {
      netAt[i] = vertexCount + net;
      nextPlace[i] = cursors[pins[i]];
      cursors[pins[i]] = i;
    }
  }
  const nextNeighbour = (node: number) => {
    const place = cursors[node];
    if (node >= vertexCount) return place < netStart[node - vertexCount + 1] ? pins[cursors[node]++] : -1;
    if (place >= 0) cursors[node] = nextPlace[place];
    return place >= 0 ? netAt[place] : -1;
  };
  const [turns, lows, weights] = [new Int32Array(nodeCount), new Int32Array(nodeCount), new Float64Array(nodeCount)];
  const hanging = new Map<number, number[]>();
  for (let root = 0, turn = 0; root < vertexCount; root++) {
    for (const path = turns[root] > 0 ? [] : [root]; path.length > 0;) {
      const node = path.at(-1)!;
      if (turns[node] === 0) {
        turns[node] = lows[node] = ++turn;
        weights[node] = node < vertexCount ? weightOf(node) : 0;
      }
      const next = nextNeighbour(node);
      if (next >= 0 && turns[next] === 0) path.push(next);
      else if (next >= 0) lows[node] = Math.min(lows[node], turns[next]);
      if (next >= 0) continue;
      path.pop();
      if (path.length === 0) break;
      const parent = path.at(-1)!;
      lows[parent] = Math.min(lows[parent], lows[node]);
      weights[parent] += weights[node];
      if (parent >= vertexCount || lows[node] < turns[parent]) continue;
      if (!hanging.has(parent)) hanging.set(parent, []);
      hanging.get(parent)!.push(weights[node]);
    }
  }
  return hanging;
}
