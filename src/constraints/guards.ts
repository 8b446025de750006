import type { Constraint, Guard, Meter, PartitionView } from "./constraint.ts";

/** One thread's guards and meters of all the constraints on a partition. Without any, asking costs next to nothing. */
export class Guards implements Guard, Meter {
  readonly hasMeters: boolean;
  private readonly isEmpty: boolean;
  private readonly guards: readonly Guard[];
  private readonly meters: readonly Meter[];
  /** The vertex and the old block of a single move. */
  private readonly vertices = new Int32Array(1);
  private readonly from = new Int32Array(1);

  /** Every thread must call it. */
  constructor(private readonly partition: PartitionView, constraints: readonly Constraint[]) {
    this.guards = constraints.flatMap((constraint) => constraint.guard?.(partition) ?? []);
    this.meters = constraints.flatMap((constraint) => constraint.meter?.(partition) ?? []);
    this.hasMeters = this.meters.length > 0;
    this.isEmpty = constraints.length === 0;
  }

  follow(vertex: number, to: number): void {
    const { meters } = this;
    for (let i = 0; i < meters.length; i++) meters[i].follow(vertex, to);
  }

  excess(): number {
    const { meters } = this;
    let excess = 0;
    for (let i = 0; i < meters.length; i++) excess += meters[i].excess();
    return excess;
  }

  exceeds(block: number): boolean {
    return this.meters.some((meter) => meter.exceeds(block));
  }

  allows(vertices: Int32Array, from: Int32Array, first: number, end: number): boolean {
    return this.isEmpty || (!this.raisesExcess(vertices, from, first, end) && this.pass(vertices, from, first, end));
  }

  /** The same for one move that is not yet made. With `isMetered` false, the meters have no say. */
  allowsMove(vertex: number, to: number, isMetered = true): boolean {
    if (this.isEmpty) return true;
    if (isMetered && this.excessChange(vertex, to) > 0) return false;
    const { vertices, from, partition: { blocks, loads } } = this;
    vertices[0] = vertex;
    loads.move(vertex, from[0] = blocks[vertex], blocks[vertex] = to);
    const isAllowed = this.pass(vertices, from, 0, 1);
    loads.move(vertex, to, blocks[vertex] = from[0]);
    return isAllowed;
  }

  /** The same for two blocks that have exchanged some vertices. Each list is followed by the block that it has left. */
  allowsExchange(first: Int32Array, firstHome: number, second: Int32Array, secondHome: number): boolean {
    if (this.isEmpty) return true;
    const vertices = Int32Array.from([...first, ...second]);
    return this.allows(vertices, vertices.map((_, i) => i < first.length ? firstHome : secondHome), 0, vertices.length);
  }

  /** By how much a move that is not yet made would raise the excess. */
  excessChange(vertex: number, to: number): number {
    const before = this.excess();
    this.follow(vertex, to);
    const after = this.excess();
    this.follow(vertex, this.partition.blocks[vertex]);
    return after - before;
  }

  /** For moves that the meters have followed. */
  raisesExcess(vertices: Int32Array, from: Int32Array, first: number, end: number): boolean {
    const after = this.excess();
    if (after === 0) return false;
    for (let i = first; i < end; i++) this.follow(vertices[i], from[i]);
    const before = this.excess();
    for (let i = first; i < end; i++) this.follow(vertices[i], this.partition.blockOfVertex(vertices[i]));
    return after > before;
  }

  private pass(vertices: Int32Array, from: Int32Array, first: number, end: number): boolean {
    const { guards } = this;
    for (let i = 0; i < guards.length; i++) if (!guards[i].allows(vertices, from, first, end)) return false;
    return true;
  }
}
