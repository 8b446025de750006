import type { Level } from "../../hypergraph/level.ts";
import type { Arena } from "../../parallel/arena.ts";
import type { Random } from "../../parallel/random.ts";

/** A random spanning forest of some blocks, for one thread. Its nodes are numbered so that parents come first. */
export class SpanningForest {
  size = 0;
  /** The pins and vertices visited so far. */
  work = 0;
  /** Per node, its vertex, and its parent or -1. */
  readonly vertices: Int32Array;
  readonly parents: Int32Array;
  /** Per vertex, the drawing that has yet to reach it. */
  private readonly waitsFor: Int32Array;
  /** Per net, the last pass of the search in which its pins were listed. */
  private readonly listedIn: Int32Array;
  private drawing = 0;
  private pass = 0;

  constructor(
    arena: Arena,
    private readonly level: Level,
    private readonly blocks: Int32Array,
    private readonly random: Random,
  ) {
    this.vertices = arena.int32(level.vertexCount);
    this.parents = arena.int32(level.vertexCount);
    this.waitsFor = arena.int32(level.vertexCount).fill(0);
    this.listedIn = arena.int32(level.netCount).fill(0);
  }

  /**
   * Grows trees over `members` from random roots. If it `keepsBlocks`, each block is a subtree, so that a cut near the
   * present one exists. Returns the number of trees.
   */
  draw(members: readonly number[], keepsBlocks: boolean): number {
    const { waitsFor, random } = this;
    const drawing = ++this.drawing;
    for (const vertex of members) waitsFor[vertex] = drawing;
    let trees = this.size = 0;
    for (let i = random.below(members.length); this.size < members.length; i = (i + 1) % members.length) {
      if (waitsFor[members[i]] !== drawing) continue;
      trees++;
      // Both lists hold vertices, each followed by the node that has reached it.
      const later = [members[i], -1];
      const next = keepsBlocks ? [] : later;
      while (later.length > 0) {
        this.pass++;
        this.visitAny(later, next, later);
        while (next.length > 0) this.visitAny(next, next, later);
      }
    }
    return trees;
  }

  /** Visits a random entry of `list`. Its neighbours in the same block go to `next`, and the others to `later`. */
  private visitAny(list: number[], next: number[], later: number[]): void {
    const { waitsFor, listedIn, blocks, drawing, pass } = this;
    const { edgeStart, edgeHeads, incidenceStart, incidentNets, netStart, pins } = this.level;
    const entry = 2 * this.random.below(list.length >> 1);
    const [vertex, parent] = [list[entry], list[entry + 1]];
    list[entry] = list[list.length - 2];
    list[entry + 1] = list[list.length - 1];
    list.pop();
    list.pop();
    if (waitsFor[vertex] !== drawing) return;
    waitsFor[vertex] = 0;
    const node = this.size++;
    this.vertices[node] = vertex;
    this.parents[node] = parent;
    const reach = (ends: Int32Array, from: number, to: number) => {
      this.work += 1 + to - from;
      for (let i = from; i < to; i++) {
        if (waitsFor[ends[i]] === drawing) (blocks[ends[i]] === blocks[vertex] ? next : later).push(ends[i], node);
      }
    };
    reach(edgeHeads, edgeStart[vertex], edgeStart[vertex + 1]);
    for (let i = incidenceStart[vertex]; i < incidenceStart[vertex + 1]; i++) {
      const net = incidentNets[i];
      if (listedIn[net] !== pass) reach(pins, netStart[net], netStart[net + 1]);
      listedIn[net] = pass;
    }
  }
}
