/** The graphs that the harness makes itself. */
import { triangulate } from "../delaunay.ts";
import { seededDraw } from "../generators.ts";
import type { Vertex } from "./inputs.ts";

/** A grid in which each vertex touches the four around it. */
export function grid(rows: number, columns: number): Vertex[] {
  return Array.from({ length: rows * columns }, (_, id) => {
    const column = id % columns;
    const neighbours = [id - columns, column > 0 ? id - 1 : -1, column + 1 < columns ? id + 1 : -1, id + columns]
      .filter((other) => other >= 0 && other < rows * columns);
    return unweighted(neighbours);
  });
}

/** The Delaunay triangulation of random points. */
export function delaunayGraph(points: number): Vertex[] {
  const draw = seededDraw(0), { corners } = triangulate(points, () => (draw(2 ** 32) + 0.5) / 2 ** 32);
  const neighbours = Array.from({ length: points }, (): number[] => []);
  corners.forEach((node, corner) => {
    const next = corners[corner % 3 === 2 ? corner - 2 : corner + 1];
    neighbours[node].push(next);
    neighbours[next].push(node);
  });
  return neighbours.map((own) => unweighted([...new Set(own)]));
}

function unweighted(neighbours: number[]): Vertex {
  return { weights: [1], size: 1, neighbours, edgeWeights: neighbours.map(() => 1) };
}

/** The first `count` of three weights: 1, the degree, and 1 on the first quarter of a breadth-first order. */
export function withDerivedWeights(vertices: Vertex[], count: number): Vertex[] {
  const early = new Set(breadthFirstOrder(vertices).slice(0, Math.floor(vertices.length / 4)));
  return vertices.map((vertex, id) => ({
    ...vertex,
    weights: [1, vertex.neighbours.length, Number(early.has(id))].slice(0, count),
  }));
}

/** From the first vertex, and after each component from the first that is left. */
function breadthFirstOrder(vertices: Vertex[]): number[] {
  const order: number[] = [], isSeen = new Uint8Array(vertices.length);
  function visit(id: number): void {
    if (!isSeen[id]) order.push(id);
    isSeen[id] = 1;
  }
  for (let root = 0, next = 0; root < vertices.length; root++) {
    for (visit(root); next < order.length; next++) vertices[order[next]].neighbours.forEach(visit);
  }
  return order;
}

/** A METIS file that holds only the fields that are not all 1. */
export function formatMetis(vertices: Vertex[]): string {
  const isGiven = (values: (vertex: Vertex) => number[]) =>
    vertices.some((v) => values(v).some((value) => value !== 1));
  const weightCount = vertices[0].weights.length;
  const hasSizes = isGiven(({ size }) => [size]), hasEdgeWeights = isGiven(({ edgeWeights }) => edgeWeights);
  const hasWeights = weightCount > 1 || isGiven(({ weights }) => weights);
  const edgeCount = vertices.reduce((sum, { neighbours }) => sum + neighbours.length, 0) / 2;
  const format = 100 * Number(hasSizes) + 10 * Number(hasWeights) + Number(hasEdgeWeights);
  const rows = vertices.map(({ size, weights, neighbours, edgeWeights }) => [
    ...hasSizes ? [size] : [],
    ...hasWeights ? weights : [],
    ...neighbours.flatMap((other, i) => hasEdgeWeights ? [other + 1, edgeWeights[i]] : [other + 1]),
  ]);
  const header = [vertices.length, edgeCount, format, ...weightCount > 1 ? [weightCount] : []];
  return [header, ...rows].map((row) => `${row.join(" ")}\n`).join("");
}
