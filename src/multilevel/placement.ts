/** Blocks swap places in the target by simulated annealing, so that close ones talk most. */
import { Ratings } from "../coarsening/ratings.ts";
import { contract } from "../hypergraph/contract.ts";
import type { Level } from "../hypergraph/level.ts";
import { isHierarchy, siblingCount } from "../objective/target.ts";
import { gather, identity, NONE, prefixSum, sum } from "../parallel/arrays.ts";
import type { Deadline } from "../parallel/deadline.ts";
import { hash, Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import type { Refinement, Refiner } from "../refinement/refiner.ts";
import type { Context } from "./context.ts";
import { PlacementGrowth, type PlacementProblem, type Traffic } from "./grown_placement.ts";

/** The first temperature of each attempt, as a share of a random swap's change. The cool ones keep much of the start. */
const TEMPERATURES = [0.4, 0.2, 0.1, 0.05];
/** An attempt tries each swap this many times, unless that would visit more links than the bound. */
const SWEEPS = 150;
const MOST_VISITS = { least: 2 ** 22, perPin: 16 };
/** The temperature falls in this many stages, by this factor each. */
const COOLING = { stages: 40, factor: 0.9 };

/** The attempts that start from a grown placement, and not from the blocks' own, are this warm and grow at most so often. */
const GROWN = { attempts: 2, temperature: 0.05, mostTries: 24 };
/** A place is drawn near a partner by taking the nearest of at most this many. */
const MOST_DRAWS = 64;
/** A hierarchy is annealed only if plain swaps gain this share, which shows that the blocks were not made for it. */
const UNPLACED_GAIN = 0.01;

/** Anneals on the first level of a cycle. On the input it only tries the swaps that gain, since weight has moved since. */
export function placement({ objective, limits }: Context): Refiner | undefined {
  if (siblingCount(objective.target) >= limits.k) return;
  let isFirst = true;
  return {
    name: "placement",
    prepare: (refinement) => () => {
      const swapsGain = () => placeBlocks(refinement, false) > UNPLACED_GAIN * refinement.partition.cost();
      if (isFirst && (!isHierarchy(objective.target) || swapsGain())) placeBlocks(refinement, true);
      else if (!isFirst && refinement.isFinest) placeBlocks(refinement, false);
      isFirst = false;
    },
  };
}

/** Returns the gain. */
function placeBlocks({ partition, round, random, deadline }: Refinement, anneals: boolean): number {
  const { team, level, blocks, k, loads, objective } = partition;
  const seed = random.next();
  return team.keeping(() => {
    const quotient = contract(team, { ...level, fixed: NONE }, blocks, k);
    const traffic = trafficOf(team, quotient);
    const isPinned = team.filled(team.scratch.int32(k), 0);
    team.forEach(level.fixed.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) if (level.isFixed(vertex)) isPinned[blocks[vertex]] = 1;
    });
    const fits = (block: number, node: number) => loads.fitsLimitsOf(block, node);
    const problem = { k, traffic, target: objective.target, isPinned, fits };
    const before = team.serially(() => costOf(problem, Int32Array.from(isPinned.keys())));
    // Nothing is left to gain if all partners are neighbours already.
    if (before === objective.unit * team.serially(() => sum(traffic.amounts))) return 0;
    const visits = MOST_VISITS.least + MOST_VISITS.perPin * level.pinCount;
    const swaps = Math.min(SWEEPS * k * k / 2, visits / (2 + 2 * traffic.heads.length / k));
    const tries = Math.min(GROWN.mostTries, Math.floor(visits / (k * k)));
    const attempts = anneals ? TEMPERATURES.length + (tries > 0 ? GROWN.attempts : 0) : 1;
    const [places, gains] = [team.scratch.int32(attempts * k), team.scratch.float64(attempts)];
    const placesOf = (attempt: number) => places.subarray(attempt * k, (attempt + 1) * k);
    team.forEachTask(attempts, (attempt) => {
      const placeOf = identity(team.alone, placesOf(attempt)), own = new Random(hash(seed, attempt));
      if (attempt >= TEMPERATURES.length && deadline.secondsLeft() > 0) {
        team.alone.scope(() => new PlacementGrowth(team.local, problem, own).run(tries, placeOf));
      }
      const heat = anneals ? TEMPERATURES[attempt] ?? GROWN.temperature : 0;
      gains[attempt] = before - new PlacementAnnealing(problem, placeOf, own).run(swaps, heat, deadline);
    });
    const most = Math.max(...gains), best = placesOf(gains.indexOf(most));
    return most > 0
      ? round.attempt(() => round.adopt(gather(team, team.scratch.int32(blocks.length), best, blocks)))
      : 0;
  });
}

function trafficOf(team: Team, quotient: Level): Traffic {
  const k = quotient.vertexCount;
  const labels = identity(team, team.scratch.int32(k));
  const ratings = new Ratings(team, quotient, k), { sums } = ratings;
  const forEachLink = (visit: (block: number, other: number, amount: number, index: number) => void) =>
    team.forEach(k, (from, to) => {
      for (let block = from; block < to; block++) {
        ratings.rate(block, labels);
        for (let i = 0, index = 0; i < sums.count; i++) {
          const [other, amount] = [sums.labelAt(i), sums.take(i)];
          if (other !== block) visit(block, other, amount, index++);
        }
      }
    }, 1);
  const start = team.filled(team.scratch.int32(k + 1), 0);
  forEachLink((block) => start[block]++);
  const count = prefixSum(team, start);
  const [heads, amounts] = [team.scratch.int32(count), team.scratch.float64(count)];
  forEachLink((block, other, amount, index) => {
    heads[start[block] + index] = other;
    amounts[start[block] + index] = amount;
  });
  return { start, heads, amounts };
}

class PlacementAnnealing {
  private readonly k: number;
  private readonly blockAt: Int32Array;

  constructor(
    private readonly problem: PlacementProblem,
    private readonly placeOf: Int32Array,
    private readonly random: Random,
  ) {
    this.k = placeOf.length;
    this.blockAt = new Int32Array(this.k);
    placeOf.forEach((place, block) => this.blockAt[place] = block);
  }

  /** Leaves the best places met at the end of a stage, and returns their cost. */
  run(swaps: number, heat: number, deadline: Deadline): number {
    const { k, random, placeOf } = this;
    let temperature = 0;
    for (let i = 0; i < k; i++) temperature += heat * Math.abs(this.changeBy(i, random.below(k))) / k;
    const best = placeOf.slice();
    let least = costOf(this.problem, placeOf);
    for (
      let stage = heat > 0 ? COOLING.stages : 0;
      stage >= 0 && deadline.secondsLeft() > 0;
      stage--, temperature *= COOLING.factor
    ) {
      this.trySwaps(Math.ceil(swaps / COOLING.stages), stage > 0 ? temperature : 0);
      const cost = costOf(this.problem, placeOf);
      if (cost < least) best.set(placeOf);
      least = Math.min(least, cost);
    }
    placeOf.set(best);
    return least;
  }

  /** A swap is taken if it loses less than a random threshold. */
  private trySwaps(count: number, temperature: number): void {
    const { k, random, placeOf, blockAt, problem: { isPinned, fits } } = this;
    for (; count > 0; count--) {
      const block = random.below(k);
      const other = blockAt[this.placeFor(block)];
      if (block === other || isPinned[block] || isPinned[other]) continue;
      if (!fits(block, placeOf[other]) || !fits(other, placeOf[block])) continue;
      if (this.changeBy(block, other) > temperature * random.exponential()) {
        continue;
      }
      const place = placeOf[block];
      blockAt[placeOf[block] = placeOf[other]] = block;
      blockAt[placeOf[other] = place] = other;
    }
  }

  /** A random place near one of the block's partners, since on a large target most others are hopeless. */
  private placeFor(block: number): number {
    const { k, random, problem: { target, traffic: { start, heads } } } = this;
    const links = start[block + 1] - start[block];
    const near = this.placeOf[links > 0 ? heads[start[block] + random.below(links)] : block];
    const siblings = siblingCount(target);
    if (siblings > 1) return near - near % siblings + random.below(siblings);
    let best = random.below(k);
    for (let draws = Math.min(MOST_DRAWS, k >> 4); draws > 0; draws--) {
      const place = random.below(k);
      if (target.distance(near, place) < target.distance(near, best)) best = place;
    }
    return best;
  }

  private changeBy(first: number, second: number): number {
    return this.changeAround(first, second) + this.changeAround(second, first);
  }

  /** What the links of a block cost more in the other's place. Their common link stays as long. */
  private changeAround(block: number, other: number): number {
    const { placeOf, problem: { target, traffic: { start, heads, amounts } } } = this;
    const from = placeOf[block];
    const to = placeOf[other];
    let change = 0;
    for (let i = start[block], end = start[block + 1]; i < end; i++) {
      const place = placeOf[heads[i]];
      if (heads[i] !== other) change += amounts[i] * (target.distance(to, place) - target.distance(from, place));
    }
    return change;
  }
}

function costOf({ k, target, traffic: { start, heads, amounts } }: PlacementProblem, placeOf: Int32Array): number {
  let cost = 0;
  for (let block = 0; block < k; block++) {
    for (let i = start[block]; i < start[block + 1]; i++) {
      cost += amounts[i] * target.distance(placeOf[block], placeOf[heads[i]]);
    }
  }
  return cost;
}
