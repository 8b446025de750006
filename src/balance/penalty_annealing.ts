/**
 * Simulated annealing under a rising penalty, for limits that no single move gets nearer to: on a block's border, or on
 * several weights at once. Only boundary vertices of the blocks that break a limit, and of their neighbours, move.
 */
import { collect } from "../parallel/arrays.ts";
import type { Deadline } from "../parallel/deadline.ts";
import { Random } from "../parallel/random.ts";
import type { Partition } from "../partition/partition.ts";
import type { Journal } from "./single_moves.ts";

export interface Cooling {
  /** Each stage cools down over this many sweeps. */
  readonly sweeps: number;
  /** Where a stage begins, and what a mean vertex of overload costs at first. Both count objective per boundary vertex. */
  readonly temperature: number;
  readonly overloadPrice: number;
}

/** At first, a unit of excess on the meters costs this many cut edges. */
const EXCESS_PRICE = 2;
/** After each stage, the price of what is still broken rises by this factor. */
const RISE = 2;
/** So many of the latest refused moves are looked at for an exchange. */
const PARTNERS = 32;

export class PenaltyAnnealing {
  /** Per block, 1 if it has broken a limit in this stage. */
  private readonly isActive: Int32Array;
  // The rest is the leader's.
  private readonly random: Random;
  private readonly unit: number;
  private excessPrice: number;
  private overloadPrice: number;
  private violation = 0;
  private loss = 0;
  /** How near to balance the stage has come, and the vertices moved since, each followed by its old block. */
  private best = { violation: 0, loss: 0 };
  private readonly trail: number[] = [];
  /** Per ordered pair of blocks, the moves that this sweep has refused. */
  private readonly offers = new Map<number, { vertex: number; loss: number }[]>();

  /** With a `journal`, its owner rebalances after a stage and judges it. Every thread must call it. */
  constructor(
    private readonly partition: Partition,
    private readonly cooling: Cooling,
    seed: number,
    private readonly journal?: Journal,
  ) {
    const { team, level, objective, k } = partition;
    this.isActive = team.scratch.int32(k);
    this.random = new Random(seed);
    this.unit = partition.cost() / (team.scope(() => partition.boundary().length) + 1);
    this.excessPrice = EXCESS_PRICE * objective.unit * objective.edgeCost;
    this.overloadPrice = cooling.overloadPrice * this.unit * level.vertexCount / (level.totalWeight + 1);
  }

  /** Without a journal, it ends at the best partition among those nearest to balance. Every thread must call it. */
  runStage(deadline: Deadline): void {
    const { partition, trail, cooling: { sweeps, temperature } } = this;
    const { team, guards } = partition;
    this.violation = partition.violation();
    team.serially(() => {
      this.isActive.fill(0);
      this.best = { violation: this.violation, loss: this.loss };
    });
    for (let sweep = 1; sweep <= sweeps && !deadline.hasPassed(); sweep++) {
      team.scope(() => this.sweep(temperature * this.unit * (1 - sweep / sweeps)));
    }
    team.serially(() => {
      if (guards.excess() > 0) this.excessPrice *= RISE;
      if (this.violation > 0) this.overloadPrice *= RISE;
      for (let i = trail.length - 2; i >= 0 && !this.journal; i -= 2) partition.move(trail[i], trail[i + 1]);
      trail.length = 0;
    });
  }

  private sweep(temperature: number): void {
    const { partition, isActive } = this;
    const { team, loads, guards } = partition;
    team.serially(() => {
      for (let block = 0; block < loads.k; block++) {
        isActive[block] |= +(loads.violation(block) > 0 || guards.exceeds(block));
      }
    });
    const boundary = partition.boundary();
    const vertices = collect(team, boundary.length, (found, from, to) => {
      let next = from;
      for (let i = from; i < to; i++) if (this.isNearActive(boundary[i])) found[next++] = boundary[i];
      return next;
    }, 64);
    team.serially(() => {
      this.offers.clear();
      for (const vertex of this.random.shuffle(vertices)) this.tryMove(vertex, temperature);
    });
  }

  private isNearActive(vertex: number): boolean {
    const { isActive, partition: { affinities, blocks, level } } = this;
    if (level.isFixed(vertex)) return false;
    const count = affinities.load(vertex);
    let isNear = count > 0 && isActive[blocks[vertex]] === 1;
    for (let i = 0; i < count; i++) isNear ||= isActive[affinities.targets[i]] === 1;
    return isNear;
  }

  private tryMove(vertex: number, temperature: number): void {
    const { partition: { affinities, guards, blocks, k }, random } = this;
    const count = affinities.load(vertex);
    if (count === 0) return;
    // The better of two, since a vertex of high degree touches many blocks that it has little to do with.
    const [first, second] = [random.below(count), random.below(count)];
    const choice = affinities.values[first] >= affinities.values[second] ? first : second;
    const [from, to] = [blocks[vertex], affinities.targets[choice]];
    const offer = { vertex, loss: affinities.own - affinities.values[choice] };
    const allowance = temperature * random.exponential() - offer.loss;
    const left = allowance - this.overloadPrice * this.violationChange(vertex, to);
    if ((left >= 0 || guards.excess() > 0) && left >= this.excessPrice * guards.excessChange(vertex, to)) {
      if (this.move(vertex, to)) this.noteIfBest();
    } else if (!this.journal && !this.exchange(vertex, to, allowance)) {
      if (!this.offers.has(from * k + to)) this.offers.set(from * k + to, []);
      this.offers.get(from * k + to)!.push(offer);
    }
  }

  /** Under tight limits every single move is dear, but one in return for a similar vertex changes the weights little. */
  private exchange(vertex: number, to: number, allowance: number): boolean {
    const { loads, blocks, k } = this.partition;
    const from = blocks[vertex];
    const left = allowance - this.overloadPrice * this.violationChange(vertex, to);
    let [partner, leastCost] = [-1, left];
    loads.move(vertex, from, to);
    for (const { vertex: other, loss } of this.offers.get(to * k + from)?.slice(-PARTNERS) ?? []) {
      const cost = blocks[other] === to ? loss + this.overloadPrice * this.violationChange(other, from) : Infinity;
      if (cost <= leastCost) [partner, leastCost] = [other, cost];
    }
    loads.move(vertex, to, from);
    if (partner < 0 || !this.move(vertex, to)) return false;
    if (this.move(partner, from)) this.noteIfBest();
    else this.move(vertex, from);
    return true;
  }

  private violationChange(vertex: number, to: number): number {
    const { loads, blocks } = this.partition;
    return loads.violationChange(blocks[vertex], vertex, -1) + loads.violationChange(to, vertex, 1);
  }

  /** Tells whether the guards allow it. */
  private move(vertex: number, to: number): boolean {
    const { partition } = this;
    const { loads, guards, blocks } = partition;
    const from = blocks[vertex];
    if (loads.sizes[from] <= loads.mustFill[from] || !guards.allowsMove(vertex, to, false)) return false;
    this.journal?.note(vertex, from);
    this.trail.push(vertex, from);
    this.violation += this.violationChange(vertex, to);
    this.loss -= partition.move(vertex, to);
    return true;
  }

  private noteIfBest(): void {
    const { violation, loss, best } = this;
    if ((violation - best.violation || loss - best.loss) > 0) return;
    this.best = { violation, loss };
    this.trail.length = 0;
  }
}
