import type { Constraint, MovableView } from "../constraints/constraint.ts";
import { Guards } from "../constraints/guards.ts";
import type { Limits } from "../constraints/limits.ts";
import { Loads } from "../constraints/loads.ts";
import type { Level } from "../hypergraph/level.ts";
import { edgePrices, netPrices, type Objective, type PinView } from "../objective/objective.ts";
import { PinCounts } from "../objective/pin_counts.ts";
import { listOthers } from "../objective/pin_events.ts";
import { addTo, collect } from "../parallel/arrays.ts";
import { BumpArray } from "../parallel/bump_array.ts";
import type { Team } from "../parallel/team.ts";
import { Affinities } from "./affinities.ts";
import { type GainTables, moveEdges, moveNets } from "./pin_moves.ts";
import type { Quality } from "./quality.ts";
import * as teams from "../parallel/team.ts";

const { OWNER_SHIFT } = teams;

/** Up to this degree, computing a vertex's affinities is as quick as keeping them. Inside a block it is rarely needed. */
const UNCACHED_DEGREE = { boundary: 8, interior: 32 };
/** A vertex gets a row of k affinities only if that takes at most this many entries per net, which bounds memory. */
const CACHED_ENTRIES_PER_PIN = 4;
/** Moves are shared among threads only if each gets this many nets and edges. */
const PINS_PER_OWNER = 100;
/** Fewer threads gain less than their atomic updates of the gain cache cost. */
const FEWEST_OWNERS = 4;

// The status of a vertex that may lie on the boundary.
const BOUNDARY = -1;
/** Its gains have changed since they were last asked for. */
const CHANGED = -2;

/** Moves of distinct vertices, in shared memory. */
export interface Moves {
  readonly vertices: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Filled by `makeMoves`: the exact gain of each move, after those before it. */
  readonly gains: Int32Array;
}

/** A k-way partition of a level with its pin counts and gain cache, in scratch memory. All threads may read it. */
export class Partition implements MovableView, PinView, GainTables {
  readonly k: number;
  readonly loads: Loads;
  readonly pinCounts: PinCounts;
  readonly entries: Int32Array;
  /** The gain cache: rows of k affinities for vertices of high degree. It starts with a row of zeros. */
  readonly cache: Int32Array;
  /** Per vertex, where its row starts, or 0. */
  readonly cacheRow: Int32Array;
  /** Per vertex, its affinity to its block if it has none to any other. Otherwise it is negative. */
  readonly status: Int32Array;
  /** This thread's means of reading the gains of a vertex. */
  readonly affinities: Affinities;
  /** Whether moves keep the constraints. */
  readonly guards: Guards;
  private readonly rows: BumpArray;
  private readonly total: Float64Array;
  /** The moves that `makeMoves` is making. */
  private pending: Moves;
  /** The one of them that this thread is at, and whose part of it this thread makes. */
  private moveIndex = 0;
  private owner = 0;
  private ownerMask = 0;

  /** Takes over `blocks`. A vertex in block -1 is hidden. */
  constructor(
    readonly team: Team,
    readonly level: Level,
    readonly blocks: Int32Array,
    limits: Limits,
    readonly objective: Objective,
    readonly constraints: readonly Constraint[] = [],
  ) {
    const { vertexCount } = level;
    const k = this.k = limits.k;
    this.loads = Loads.count(team, level, blocks, limits);
    this.status = team.scratch.int32(vertexCount);
    this.cacheRow = team.scratch.int32(vertexCount);
    this.total = team.scratch.float64(1);
    this.pinCounts = new PinCounts(team, level, blocks, k);
    this.entries = this.pinCounts.entries;
    const rowCount = Math.min(vertexCount, Math.floor(level.pinCount / UNCACHED_DEGREE.boundary));
    this.rows = new BumpArray(team, Math.min(k * rowCount, CACHED_ENTRIES_PER_PIN * level.pinCount), k);
    this.cache = this.rows.data;
    if (team.isLeader) this.cache.fill(0, 0, k);
    this.affinities = new Affinities(team.local, this);
    this.guards = new Guards(this, constraints);
    this.pending = { vertices: blocks, from: blocks, to: blocks, gains: blocks };
    const cost = team.sumOver(vertexCount, (from, to) => this.survey(from, to), 16) +
      team.sumOver(level.netCount, (from, to) => this.costOfNets(from, to), 4096);
    if (team.isLeader) this.total[0] = cost;
  }

  /** The objective. Every thread must ask, since the answer has to be the same for all. */
  cost(): number {
    return this.team.sum(this.team.isLeader ? this.total[0] : 0);
  }

  /** How far the blocks are from their limits. Every thread must ask. */
  violation(): number {
    const { team, loads, k } = this;
    if (k <= 1024) return team.serially(() => loads.totalViolation());
    team.barrier();
    return team.sumOver(k, (from, to) => loads.totalViolation(from, to));
  }

  /** Its cost, and how far it is from its limits and constraints together. Every thread must ask. */
  quality(): Quality {
    const violation = this.constraints.reduce(
      (total, constraint) => total + constraint.violation(this),
      this.violation(),
    );
    return { violation, cost: this.cost() };
  }

  /** Moves a vertex, and returns by how much the objective fell. One thread at a time may call it. */
  move(vertex: number, to: number): number {
    const from = this.blocks[vertex];
    this.blocks[vertex] = to;
    this.loads.move(vertex, from, to);
    this.guards.follow(vertex, to);
    const gain = this.moveEdges(vertex, from, to) + moveNets(this, vertex, from, to);
    this.total[0] -= gain;
    return gain;
  }

  /** Puts a move on the list for `makeMoves`. Until then the vertex's block is negative. The caller changes the loads. */
  enlist(moves: Moves, index: number, vertex: number, to: number): void {
    this.pending = moves;
    moves.vertices[index] = vertex;
    moves.from[index] = this.blocks[vertex];
    moves.to[index] = to;
    moves.gains[index] = 0;
    this.blocks[vertex] = ~index;
    this.guards.follow(vertex, to);
  }

  /** Takes the moves `first .. end` off that list again, and back in the loads. */
  strikeOut({ vertices, from, to }: Moves, first: number, end: number): void {
    for (let i = first; i < end; i++) {
      this.loads.move(vertices[i], to[i], this.blocks[vertices[i]] = from[i]);
      this.guards.follow(vertices[i], from[i]);
    }
  }

  /**
   * Makes the enlisted moves as if one after the other. Each net has one thread as its owner, which sees its pins move
   * in order. Every thread must call it. The leader is the last to leave, and may go on alone.
   */
  makeMoves(moves: Moves, count: number): void {
    const { team, level } = this;
    this.pending = moves;
    const enough = team.size >= FEWEST_OWNERS ? team.size * PINS_PER_OWNER : 0;
    let pins = 0;
    for (let i = 0; i < count && pins < enough; i++) pins += level.degree(moves.vertices[i]);
    const owners = Math.min(team.size, count, pins / PINS_PER_OWNER);
    team.forEachOwner(
      owners < FEWEST_OWNERS ? 1 : owners,
      (owner, mask) => this.makeOwnPart(moves, count, owner, mask),
    );
    if (team.isLeader) this.settle(moves, count);
  }

  /** Like `makeMoves`, for one thread while the others wait. */
  makeMovesAlone(moves: Moves, count: number): void {
    this.makeOwnPart(moves, count, 0, 0);
    this.settle(moves, count);
  }

  /** Where a vertex lies once the enlisted moves are made. */
  blockOfVertex(vertex: number): number {
    const block = this.blocks[vertex];
    return block >= 0 ? block : this.pending.to[~block];
  }

  listOthers(net: number, home: number, others: Int32Array): number {
    return listOthers(this.pinCounts.entries, this.pinCounts.entryOf[net], home, others);
  }

  /** The vertices that may have a neighbour in another block, as a scratch array. It clears the record of changes. */
  boundary(): Int32Array {
    return this.takeVertices(BOUNDARY);
  }

  /** The vertices whose gains changed since the last call, as a scratch array. */
  takeChanged(): Int32Array {
    return this.takeVertices(CHANGED);
  }

  /** Brings a vertex's cached affinities up to date after its nets were changed from outside. */
  refresh(vertex: number): void {
    this.status[vertex] = BOUNDARY;
    if (this.cacheRow[vertex] > 0) this.fillRow(vertex, this.affinities.compute(vertex));
  }

  private takeVertices(highestStatus: number): Int32Array {
    const { status } = this;
    return collect(this.team, status.length, (found, from, to) => takeByStatus(status, highestStatus, found, from, to));
  }

  /** Finds the status and the cached gains of some vertices, and returns half the cost of their edges. */
  private survey(from: number, to: number): number {
    const { level, affinities, status, cacheRow, blocks, k, objective } = this;
    const { incidenceStart, edgeStart, edgeHeads, edgeWeights } = level;
    let cut = 0;
    for (let vertex = from; vertex < to; vertex++) {
      const home = blocks[vertex];
      const count = home < 0 ? 0 : affinities.compute(vertex);
      status[vertex] = count > 0 ? BOUNDARY : affinities.own;
      const degree = incidenceStart[vertex + 1] - incidenceStart[vertex] + edgeStart[vertex + 1] - edgeStart[vertex];
      const wantsRow = degree > (count > 0 ? UNCACHED_DEGREE.boundary : UNCACHED_DEGREE.interior) &&
        degree * CACHED_ENTRIES_PER_PIN >= k;
      cacheRow[vertex] = wantsRow ? this.rows.allocate(k) : 0;
      if (wantsRow && home >= 0) this.fillRow(vertex, count);
      for (let i = edgeStart[vertex], end = count > 0 ? edgeStart[vertex + 1] : 0; i < end; i++) {
        const block = blocks[edgeHeads[i]], prices = edgePrices(objective, level, Math.max(vertex, edgeHeads[i]));
        cut += (edgeWeights[i] & -+(block > home)) * prices.distance(home, block);
      }
    }
    return cut * this.objective.edgeCost;
  }

  private fillRow(vertex: number, count: number): void {
    const { cache, k, affinities: { targets, values, own } } = this;
    const row = this.cacheRow[vertex];
    for (let i = row; i < row + k; i++) cache[i] = 0;
    for (let i = 0; i < count; i++) cache[row + targets[i]] = values[i];
    cache[row + this.blocks[vertex]] = own;
  }

  private costOfNets(from: number, to: number): number {
    const { pinCounts: { entryOf, entries }, level, objective } = this;
    let cost = 0;
    for (let net = from; net < to; net++) {
      if (entryOf[net] === 0) continue;
      cost += level.netWeights[net] * netPrices(objective, level, net).entryCost(entries, entryOf[net]);
    }
    return cost;
  }

  private makeOwnPart({ vertices, from, to, gains }: Moves, count: number, owner: number, mask: number): void {
    const hasNets = this.level.netCount > 0;
    this.owner = owner;
    this.ownerMask = mask;
    for (let i = 0; i < count; i++) {
      this.moveIndex = i;
      let gain = hasNets ? moveNets(this, vertices[i], from[i], to[i]) : 0;
      if ((i & mask) === owner) gain += this.moveEdges(vertices[i], from[i], to[i]);
      if (gain !== 0) addTo(gains, i, gain, mask > 0);
    }
    this.owner = this.ownerMask = 0;
  }

  private settle({ vertices, to, gains }: Moves, count: number): void {
    const { blocks } = this;
    let gain = 0;
    for (let i = 0; i < count; i++) {
      blocks[vertices[i]] = to[i];
      gain += gains[i];
    }
    this.total[0] -= gain;
  }

  /** Only the nets of this thread's owner are shifted. */
  entryToShift(net: number, size: number, home: number): number {
    if ((net >> OWNER_SHIFT & this.ownerMask) !== this.owner) return -1;
    return this.pinCounts.entryOf[net] || this.pinCounts.open(net, home, size);
  }

  /** Where a vertex lies when the running move is made. */
  blockOfPin(pin: number): number {
    const block = this.blocks[pin];
    if (block >= 0) return block;
    return ~block < this.moveIndex ? this.pending.to[~block] : this.pending.from[~block];
  }

  shiftAffinity(vertex: number, from: number, lost: number, to: number, won: number): number {
    const row = this.cacheRow[vertex];
    this.status[vertex] = CHANGED;
    if (row > 0 && lost > 0) addTo(this.cache, row + from, -lost, this.ownerMask > 0);
    if (row > 0 && won > 0) addTo(this.cache, row + to, won, this.ownerMask > 0);
    return this.blockOfPin(vertex);
  }

  private moveEdges(vertex: number, from: number, to: number): number {
    if (this.status[vertex] >= 0) this.status[vertex] = CHANGED;
    return moveEdges(this, vertex, from, to);
  }
}

function takeByStatus(status: Int32Array, highest: number, found: Int32Array, from: number, to: number): number {
  let next = from;
  for (let vertex = from; vertex < to; vertex++) {
    if (status[vertex] > highest) continue;
    status[vertex] = BOUNDARY;
    found[next++] = vertex;
  }
  return next;
}
