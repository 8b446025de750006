/**
 * Label propagation under a smoothed objective (Kabiljo et al., 2017). A net with many pins in two blocks gives no single
 * move a gain, so local search is blind there. Here a block costs a net less the fewer pins it holds, which draws the
 * stragglers to the net's other pins. The smoothing fades from sweep to sweep, until the objective is km1.
 */
import { capacityOf } from "../constraints/limits.ts";
import { LARGEST_LOCAL_NET, LARGEST_TRACKED_NET } from "../hypergraph/level.ts";
import { collect } from "../parallel/arrays.ts";
import { BATCHES, batchMember } from "../parallel/batches.ts";
import type { Partition } from "../partition/partition.ts";
import type { Refinement } from "./refiner.ts";

/** A block with n pins of a net costs 1 − qⁿ of the net's weight. q falls from this value to 0. */
const FIRST_Q = 0.65;
const SWEEPS = 10;
/** The sweeps end once one moves under this share of the vertices. */
const SETTLED_SHARE = 0.002;
/** It runs only if a cut net must lose this many pins to leave a block, on average. Fewer are found by FM. */
const FEWEST_PINS = 3.5;
/** What a block's price rises by if it is overloaded by its whole capacity, in objective per weight. Each sweep raises it. */
const STIFFNESS = { first: 10, rise: 1.15 };
/** More pins of a net in a block pull no harder. */
const MOST_PINS = 63;
/** A net in more blocks hardly tells one from another, and would cost each of its pins that many steps. */
const WIDEST_NET = 64;

/** Smooths the cut if its nets are large, and keeps that if it is no worse once rebalanced. Every thread must call it. */
export function smooth(refinement: Refinement): void {
  const { partition, round } = refinement;
  const { team, level, objective } = partition;
  const cutWeight = partition.cost() / objective.unit / objective.edgeCost;
  const pins = team.sumOver(level.netCount, (from, to) => countStragglers(partition, from, to), 4096);
  if (pins > FEWEST_PINS * cutWeight) round.attempt(() => new Smoothing(refinement, cutWeight).run());
}

/** The weighted pins that would have to move to make these nets whole, if each were spread evenly over its blocks. */
function countStragglers({ level: { netStart, netWeights }, pinCounts }: Partition, from: number, to: number): number {
  let pins = 0;
  for (let net = from; net < to; net++) {
    const connectivity = pinCounts.connectivity(net);
    // Without a bound, one net over everything would decide.
    const perBlock = Math.min(LARGEST_LOCAL_NET, (netStart[net + 1] - netStart[net]) / connectivity);
    pins += netWeights[net] * Math.round(perBlock * (connectivity - 1));
  }
  return pins;
}

class Smoothing {
  private readonly partition: Partition;
  /** By the number of a net's other pins in a block: what the net saves if a pin joins them, per unit of its weight. */
  private readonly pulls: Float64Array;
  /** Per block, what a unit of weight pays for lying there, and the part of that which earlier sweeps have built up. */
  private readonly prices: Float64Array;
  private readonly basePrices: Float64Array;
  private stiffness: number;
  /** Whether a vertex may pass for interior though it has a cut net, as the pins of untracked nets do. */
  private readonly hasUntrackedNets: boolean;
  /** Per window of the running batch, its vertex's best block and the gain of moving there, without the prices. */
  private readonly targets: Int32Array;
  private readonly gains: Float64Array;
  /** This thread's affinities of one vertex, which are all zero between two vertices, and the blocks that have one. */
  private readonly affinities: Float64Array;
  private readonly touched: Int32Array;

  /** Every thread must call it. */
  constructor(private readonly refinement: Refinement, cutWeight: number) {
    const { team, level, k } = this.partition = refinement.partition;
    this.pulls = team.local.float64(MOST_PINS + 1);
    this.prices = team.filled(team.scratch.float64(k), 0);
    this.basePrices = team.filled(team.scratch.float64(k), 0);
    this.stiffness = STIFFNESS.first * cutWeight / (level.totalWeight + 1);
    this.hasUntrackedNets = team.sumOver(level.netCount, (from, to) => {
      let net = from;
      while (net < to && level.netStart[net + 1] - level.netStart[net] <= LARGEST_TRACKED_NET) net++;
      return +(net < to);
    }, 4096) > 0;
    this.targets = team.scratch.int32(Math.ceil(level.vertexCount / BATCHES));
    this.gains = team.scratch.float64(this.targets.length);
    this.affinities = team.local.float64(k).fill(0);
    this.touched = team.local.int32(k + 1);
  }

  /** The blocks may end a little overloaded. Every thread must call it. */
  run(): void {
    const { pulls, refinement: { random, deadline }, partition: { team, level } } = this;
    for (let sweep = 0; sweep < SWEEPS && !deadline.hasPassed(); sweep++) {
      const q = FIRST_Q * (1 - sweep / SWEEPS);
      for (let pins = 0, rest = 1; pins <= MOST_PINS; pins++, rest *= q) pulls[pins] = 1 - rest;
      const seed = random.below(1 << 24);
      let moves = 0;
      for (let batch = 0; batch < BATCHES; batch++) moves += team.scope(() => this.runBatch(seed, batch));
      if (moves < SETTLED_SHARE * level.vertexCount) break;
      team.copied(this.basePrices, this.prices);
      this.stiffness *= STIFFNESS.rise;
    }
  }

  private runBatch(seed: number, batch: number): number {
    const { partition, refinement: { round } } = this;
    const { team } = partition;
    const movers = collect(team, this.targets.length, (found, from, to) => {
      let next = from;
      for (let window = from; window < to; window++) {
        if (this.choose(found[next] = batchMember(seed, BATCHES, batch, window), window)) next++;
      }
      return next;
    }, 32);
    const stride = this.refinement.random.stride(movers.length || 1);
    const count = team.serially(() => this.admit(movers, stride));
    if (count > 0) partition.makeMoves(round.moves, count);
    return count;
  }

  /** Tells whether the vertex has a better block than its own. */
  private choose(vertex: number, window: number): boolean {
    const { affinities, touched, prices, partition: { level, blocks, status } } = this;
    if (vertex >= level.vertexCount || (status[vertex] >= 0 && !this.hasUntrackedNets) || level.isFixed(vertex)) {
      return false;
    }
    const home = blocks[vertex];
    const weight = level.vertexWeights[vertex];
    const count = this.addAffinities(vertex, home);
    const own = affinities[home] - 1;
    let best = home;
    let bestWorth = own - weight * prices[home];
    for (let i = 0; i < count; i++) {
      const block = touched[i];
      const worth = affinities[block] - weight * prices[block];
      if (worth > bestWorth) {
        best = block;
        bestWorth = worth;
        this.gains[window] = affinities[block] - own;
      }
      affinities[block] = 0;
    }
    affinities[home] = 0;
    this.targets[window] = best;
    return best !== home;
  }

  /** Lists the other blocks that have an affinity, and counts them. That of `home` is 1 too high, to keep it off the list. */
  private addAffinities(vertex: number, home: number): number {
    const { affinities, touched, pulls, partition: { level, blocks, pinCounts: { entryOf, entries } } } = this;
    const { edgeHeads, edgeWeights, incidentNets, netStart, netWeights } = level;
    let count = 0;
    affinities[home] = 1;
    for (let i = level.edgeStart[vertex], end = level.edgeStart[vertex + 1]; i < end; i++) {
      const block = touched[count] = blocks[edgeHeads[i]];
      count += +(affinities[block] === 0);
      affinities[block] += edgeWeights[i] * pulls[1];
    }
    for (let i = level.incidenceStart[vertex], last = level.incidenceStart[vertex + 1]; i < last; i++) {
      const net = incidentNets[i];
      const entry = entryOf[net];
      const weight = netWeights[net];
      if (entry === 0) affinities[home] += weight * pulls[Math.min(MOST_PINS, netStart[net + 1] - netStart[net] - 1)];
      else if (entries[entry] <= WIDEST_NET) {
        for (let slot = entry + 1, end = slot + 2 * entries[entry]; slot < end; slot += 2) {
          const block = touched[count] = entries[slot];
          count += +(affinities[block] === 0);
          affinities[block] += weight * pulls[Math.min(MOST_PINS, entries[slot + 1] - +(block === home))];
        }
      }
    }
    return count;
  }

  /** Enlists the moves that still gain at the prices that those before them leave, and counts them. */
  private admit(movers: Int32Array, stride: number): number {
    const { partition, prices, targets, gains, refinement: { round } } = this;
    const { loads, blocks, guards, level: { vertexWeights } } = partition;
    let count = 0;
    for (let i = 0, place = 0; i < movers.length; i++, place = (place + stride) % movers.length) {
      const vertex = movers[place];
      const window = vertex / BATCHES | 0;
      const from = blocks[vertex];
      const to = targets[window];
      const price = this.priceOf(to, vertexWeights[vertex] / 2) - this.priceOf(from, -vertexWeights[vertex] / 2);
      if (gains[window] <= vertexWeights[vertex] * price) continue;
      if (!loads.canSpare(vertex, from) || !guards.allowsMove(vertex, to)) continue;
      round.note(vertex, from);
      loads.move(vertex, from, to);
      partition.enlist(round.moves, count++, vertex, to);
    }
    for (let block = 0; block < prices.length; block++) prices[block] = this.priceOf(block, 0);
    return count;
  }

  /** The price of a block with so much more weight, by the method of multipliers. */
  private priceOf(block: number, added: number): number {
    const { loads } = this.partition;
    const overload = (added - loads.weightCount * loads.room(block)) / (capacityOf(loads, block) + 1);
    return Math.max(0, this.basePrices[block] + this.stiffness * overload);
  }
}
