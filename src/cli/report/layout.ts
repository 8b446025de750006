/** Places the nodes of a target in the plane, so that distances on the page resemble those in the graph. */
import { distancesOf } from "../../problem/target.ts";
import type { Link } from "../../problem/types.ts";
import { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { sum } from "../../parallel/arrays.ts";

/** The longest link is drawn at most this many times as long as the shortest, so that near nodes stay apart. */
const LONGEST_LINK = 4;
/** The rounds of each step. A large target gets few, since a round visits all pairs. */
const ROUNDS = { least: 20, most: 300, pairs: 1e7 };

/** The coordinates of all nodes, from 0. The drawing is at least as wide as it is high. */
export interface Layout {
  x: Float64Array;
  y: Float64Array;
}

export function layOut(target: Hypergraph, links: Link[]): Layout {
  const k = target.vertexCount, wanted = distancesOf(withDrawnLengths(target));
  const rounds = Math.max(ROUNDS.least, Math.min(ROUNDS.most, ROUNDS.pairs / (k * k)));
  const layout = project(wanted, k, rounds);
  for (let round = 0; round < rounds; round++) lowerStress(layout, wanted);
  return upright(layout, links);
}

function withDrawnLengths(target: Hypergraph): Hypergraph {
  const longest = target.netWeights?.reduce((most, length) => Math.max(most, length), 0);
  const netWeights = longest
    ? target.netWeights!.map((length) => Math.max(1, length / longest * LONGEST_LINK))
    : undefined;
  return new Hypergraph({ ...target, netWeights });
}

/** A first drawing without folds, by classical multidimensional scaling with the power method. */
function project(wanted: Float64Array, k: number, rounds: number): Layout {
  const axes: Float64Array[] = [];
  for (const phase of [1, 2]) {
    const noise = Float64Array.from({ length: k }, (_, node) => Math.sin(phase * (node + 1) ** 2));
    let axis: Float64Array = centredUnit(noise, axes);
    for (let round = 0; round < rounds; round++) axis = centredUnit(timesSquares(wanted, axis), axes);
    // Nodes that are alike would stay on one spot, and a drawing on a line could never leave it.
    axes.push(centredUnit(axis.map((value, node) => value + noise[node] / (100 * Math.sqrt(k))), []));
  }
  const scale = Math.sqrt(sum(wanted.map((distance) => distance * distance)) / (4 * k));
  const [x, y] = axes.map((axis) => axis.map((value) => value * scale));
  return { x, y };
}

function timesSquares(wanted: Float64Array, vector: Float64Array): Float64Array {
  const k = vector.length, product = new Float64Array(k);
  for (let row = 0, cell = 0; row < k; row++) {
    let total = 0;
    for (let column = 0; column < k; column++, cell++) total -= wanted[cell] * wanted[cell] * vector[column];
    product[row] = total;
  }
  return product;
}

/** The vector without its mean and its parts along `axes`, at length 1 unless nothing is left. */
function centredUnit(vector: Float64Array, axes: Float64Array[]): Float64Array {
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((total, value, i) => total + value * b[i], 0);
  const mean = sum(vector) / vector.length;
  let rest = vector.map((value) => value - mean);
  for (const axis of axes) {
    const part = dot(rest, axis);
    rest = rest.map((value, i) => value - part * axis[i]);
  }
  const length = Math.sqrt(dot(rest, rest)) || 1;
  return rest.map((value) => value / length);
}

/** A round of stress majorization: each node goes to the mean of where the others want it. Near ones count most. */
function lowerStress({ x, y }: Layout, wanted: Float64Array): void {
  const k = x.length;
  for (let node = 0; node < k && k > 1; node++) {
    let sumX = 0, sumY = 0, sumWeights = 0;
    for (let other = 0; other < k; other++) {
      if (other === node) continue;
      const distance = wanted[node * k + other], weight = 1 / (distance * distance);
      const dx = x[node] - x[other], dy = y[node] - y[other], scale = distance / (Math.sqrt(dx * dx + dy * dy) || 1);
      sumX += weight * (x[other] + scale * dx);
      sumY += weight * (y[other] + scale * dy);
      sumWeights += weight;
    }
    x[node] = sumX / sumWeights;
    y[node] = sumY / sumWeights;
  }
}

/** Turns the drawing so that links run along the axes where they can, with node 0 towards the upper left. */
function upright({ x, y }: Layout, links: Link[]): Layout {
  // Times four, the angles of links that cross at right angles coincide.
  const angles = links.map(({ from, to }) => 4 * Math.atan2(y[to] - y[from], x[to] - x[from]));
  const turn = Math.atan2(sum(angles.map(Math.sin)), sum(angles.map(Math.cos))) / 4;
  const [narrow, wide] = [turn, turn + Math.PI / 2].map((angle) => {
    const values = x.map((_, node) => x[node] * Math.cos(angle) + y[node] * Math.sin(angle));
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => 2 * values[0] > low + high ? high - value : value - low);
  }).sort((a, b) => Math.max(...a) - Math.max(...b));
  return { x: wide, y: narrow };
}
