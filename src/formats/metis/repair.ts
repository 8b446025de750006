/** For a METIS graph that is not simple: pairs each arc with its reverse, repairs what it can, and names a fault. */
import { counted } from "../../host/spelling.ts";
import { allocating } from "../../hypergraph/hypergraph.ts";
import { GrowingArray } from "../growing_array.ts";
import { sortedByKey } from "../incidences.ts";
import { type Parsed, twoPinNets } from "../net_lines.ts";
import type { Scanner } from "../scanner.ts";
import type { Adjacency, Header } from "./rows.ts";

/** What an arc to a higher vertex stands for, unless it is a mere repeat. */
const EDGE = 1, PARALLEL_EDGE = 2;

export async function repairedNets(
  scanner: Scanner,
  header: Header,
  adjacency: Adjacency,
): Promise<Omit<Parsed, "vertexCount">> {
  const { heads, arcWeights, isMultigraph } = adjacency, { edgeCount } = header;
  const pairing = new Pairing(scanner, header, adjacency);
  await pairing.run();
  const { tails, roles, loops, edges, parallels, repeats } = pairing;
  // Writers differ on whether loops and repeats count.
  if (!isMultigraph && (edgeCount < edges || edgeCount > (heads.length + loops) / 2)) {
    const cure = edgeCount === heads.length ? "count each edge once, not at both ends" : "correct the header";
    scanner.fail(`the header declares ${edgeCount} edges, but the file has ${edges}: ${cure}`, header.line);
  }
  // Copies of one weight may be a slip of the writer, unless the header counts them.
  const keepsParallels = isMultigraph || pairing.hasUnequalParallels || (arcWeights && edgeCount >= edges + parallels);
  const kept = keepsParallels ? parallels : 0, dropped = repeats - 2 * kept;
  if (isMultigraph) scanner.notice("read as a DIMACS10 multigraph, in which the code 100 announces no vertex sizes");
  if (kept > 0) scanner.notice(`${counted(kept, "parallel edge")} kept: each adds to the cut`);
  if (loops + dropped > 0) {
    scanner.notice(`${counted(loops, "self-loop")} and ${counted(dropped, "repeated neighbour")} dropped`);
  }

  const pins = new GrowingArray(Int32Array), netWeights = new GrowingArray(Float64Array);
  pins.reserve(2 * (edges + kept));
  await scanner.inSlices(heads.length, (from, to) => {
    for (let arc = from; arc < to; arc++) {
      if (roles[arc] !== EDGE && !(keepsParallels && roles[arc] === PARALLEL_EDGE)) continue;
      pins.push(tails[arc]);
      pins.push(heads[arc]);
      if (arcWeights) netWeights.push(arcWeights[arc]);
    }
  });
  return { ...twoPinNets(pins.view()), netWeights: arcWeights && netWeights.view() };
}

/** Checks that every arc has its reverse, and gives each its role. */
class Pairing {
  readonly tails: Int32Array;
  readonly roles: Uint8Array;
  loops = 0;
  /** The pairs of neighbours. */
  edges = 0;
  /** The arcs after the first to the same neighbour. */
  repeats = 0;
  /** The edges after the first between two vertices that list them alike. */
  parallels = 0;
  hasUnequalParallels = false;
  /** Per neighbour of the current vertex, the last arc to it. Arcs of earlier vertices are stale. */
  readonly #arcTo: Int32Array;
  /** Per arc, the one before it with the same head. */
  readonly #previous: Int32Array;
  readonly #scanner: Scanner;
  readonly #header: Header;
  readonly #adjacency: Adjacency;

  constructor(scanner: Scanner, header: Header, adjacency: Adjacency) {
    const { vertexCount } = header, { arcStart, heads: { length } } = adjacency;
    this.#scanner = scanner;
    this.#header = header;
    this.#adjacency = adjacency;
    this.tails = allocating(4 * length, () => new Int32Array(length));
    this.roles = allocating(length, () => new Uint8Array(length));
    this.#previous = allocating(4 * length, () => new Int32Array(length));
    this.#arcTo = allocating(4 * vertexCount, () => new Int32Array(vertexCount).fill(-1));
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      this.tails.fill(vertex, arcStart[vertex], arcStart[vertex + 1]);
    }
  }

  async run(): Promise<void> {
    const { vertexCount } = this.#header;
    const { start, items } = sortedByKey(this.#adjacency.heads, vertexCount);
    await this.#scanner.inSlices(vertexCount, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        this.#listArcsOf(vertex);
        this.#answer(vertex, items, start[vertex], start[vertex + 1]);
      }
    });
  }

  #listArcsOf(vertex: number): void {
    const { arcStart, heads } = this.#adjacency, arcTo = this.#arcTo;
    for (let arc = arcStart[vertex]; arc < arcStart[vertex + 1]; arc++) {
      const head = heads[arc];
      if (head === vertex) this.loops++;
      else if (arcTo[head] >= arcStart[vertex]) this.repeats++;
      else if (head > vertex) {
        this.roles[arc] = EDGE;
        this.edges++;
      }
      this.#previous[arc] = arcTo[head];
      arcTo[head] = arc;
    }
  }

  /** `incoming` holds the arcs to the vertex from `from` to `to`, those of one tail side by side. */
  #answer(vertex: number, incoming: Int32Array, from: number, to: number): void {
    const { arcStart, arcWeights } = this.#adjacency, { tails } = this, firstArc = arcStart[vertex];
    for (let i = from, end = from; i < to; i = end) {
      const arc = incoming[i], tail = tails[arc], reverse = this.#arcTo[tail];
      while (end < to && tails[incoming[end]] === tail) end++;
      if (reverse < firstArc) this.#failAtOneWay(tail, vertex);
      if (tail <= vertex) continue;
      if (end === i + 1 && this.#previous[reverse] < firstArc && arcWeights?.[arc] === arcWeights?.[reverse]) continue;
      const upward = [];
      for (let next = reverse; next >= firstArc; next = this.#previous[next]) upward.push(next);
      this.#compare(tail, vertex, [...incoming.subarray(i, end)], upward);
    }
  }

  /** Settles two neighbours that list each other more than once, or with different weights. */
  #compare(upper: number, lower: number, downward: number[], upward: number[]): void {
    const { arcWeights, lineOf } = this.#adjacency;
    const [there, back] = [downward, upward].map((arcs) => Float64Array.from(arcs, (a) => arcWeights?.[a] ?? 1).sort());
    const isUniform = [there, back].every((weights) => weights[0] === there[0] && weights.at(-1) === there[0]);
    if (there.length === back.length && there.every((weight, i) => weight === back[i])) {
      for (const arc of upward) this.roles[arc] ||= PARALLEL_EDGE;
      this.parallels += upward.length - 1;
      this.hasUnequalParallels ||= !isUniform;
    } else if (!isUniform) {
      const listed = (weights: Float64Array) => weights.subarray(0, 8).join(", ") + (weights.length > 8 ? ", …" : "");
      const found = `vertex ${upper + 1} lists ${lower + 1} as a neighbour with weight${there.length > 1 ? "s" : ""}`;
      const cause = `${found} ${listed(there)}, but the way back has ${listed(back)}`;
      this.#scanner.fail(`${cause}: make them equal`, lineOf(upper));
    }
  }

  #failAtOneWay(tail: number, head: number): never {
    const { vertexWeights, lineOf } = this.#adjacency, { weightCount } = this.#header;
    const cause = `vertex ${tail + 1} lists ${head + 1} as a neighbour, but ${head + 1} does not list ${tail + 1}`;
    if (vertexWeights?.subarray(head * weightCount, (head + 1) * weightCount).at(-1) === tail + 1) {
      const cure = `if the last weight on this line, ${tail + 1}, is that neighbour, a weight is missing`;
      this.#scanner.fail(`${cause}: ${cure}; if not, list this one-way edge at both of its ends`, lineOf(head));
    }
    this.#scanner.fail(`${cause}: list this one-way edge at both of its ends`, lineOf(tail));
  }
}
