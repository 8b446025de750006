/** Blocks swap places in the target by simulated annealing, so that close ones talk most. */
import { rateNeighbours } from "../coarsening/clustering.ts";
import { contract } from "../hypergraph/contract.ts";
import type { Level } from "../hypergraph/level.ts";
import { siblingCount, type Target } from "../objective/target.ts";
import { gather, identity, NONE, prefixSum } from "../parallel/arrays.ts";
import type { Deadline } from "../parallel/deadline.ts";
import { hash, Random } from "../parallel/random.ts";
import { LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";
import type { Refinement, Refiner } from "../refinement/refiner.ts";
import type { Context } from "./context.ts";

/** The first temperature of each attempt, as a share of a random swap's change. The cool ones keep much of the start. */
const TEMPERATURES = [0.4, 0.2, 0.1, 0.05];
/** An attempt tries each swap this many times, unless that would visit more links than the bound. */
const SWEEPS = 150;
const MOST_VISITS = { least: 2 ** 22, perPin: 16 };
/** The temperature falls in this many stages, by this factor each. */
const COOLING = { stages: 40, factor: 0.9 };

/** What each block sends to the others. A net in λ blocks counts as links of weight ω/(λ − 1) among them all. */
interface Traffic {
  readonly start: Int32Array;
  readonly heads: Int32Array;
  readonly amounts: Float64Array;
}

/** Anneals on the first level of a cycle. On the input it only tries the swaps that gain, since weight has moved since. */
export function placement({ objective, limits }: Context): Refiner | undefined {
  if (siblingCount(objective.target) >= limits.k) return;
  let isFirst = true;
  return {
    name: "placement",
    prepare: (refinement) => () => {
      if (isFirst || refinement.isFinest) placeBlocks(refinement, isFirst ? TEMPERATURES : [0]);
      isFirst = false;
    },
  };
}

function placeBlocks({ partition, round, random, deadline }: Refinement, temperatures: number[]): void {
  const { team, level, blocks, k, loads, objective } = partition;
  const seed = random.next();
  team.keeping(() => {
    const quotient = contract(team, { ...level, fixed: NONE }, blocks, k);
    const traffic = trafficOf(team, quotient);
    const isPinned = team.filled(team.scratch.int32(k), 0);
    team.forEach(level.fixed.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) if (level.isFixed(vertex)) isPinned[blocks[vertex]] = 1;
    });
    const mayGo = (block: number, node: number) => isPinned[block] === 0 && loads.fitsLimitsOf(block, node);
    const places = team.scratch.int32(temperatures.length * k);
    const gains = team.scratch.float64(temperatures.length);
    const placesOf = (attempt: number) => places.subarray(attempt * k, (attempt + 1) * k);
    const visits = MOST_VISITS.least + MOST_VISITS.perPin * level.pinCount;
    const swaps = Math.min(SWEEPS * k * k / 2, visits / (2 + 2 * traffic.heads.length / k));
    team.forEachTask(temperatures.length, (attempt) => {
      const placeOf = identity(team.alone, placesOf(attempt));
      const annealing = new PlacementAnnealing(
        traffic,
        objective.target,
        mayGo,
        placeOf,
        new Random(hash(seed, attempt)),
      );
      gains[attempt] = annealing.run(swaps, temperatures[attempt], deadline);
    });
    const most = Math.max(...gains);
    if (most > 0) {
      round.attempt(() =>
        round.adopt(gather(team, team.scratch.int32(blocks.length), placesOf(gains.indexOf(most)), blocks))
      );
    }
  });
}

function trafficOf(team: Team, quotient: Level): Traffic {
  const k = quotient.vertexCount;
  const labels = identity(team, team.scratch.int32(k));
  const sums = new LabelSums(team.local, k);
  const forEachLink = (visit: (block: number, other: number, amount: number, index: number) => void) =>
    team.forEach(k, (from, to) => {
      for (let block = from; block < to; block++) {
        rateNeighbours(quotient, block, labels, sums);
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
    private readonly traffic: Traffic,
    private readonly target: Target,
    private readonly mayGo: (block: number, node: number) => boolean,
    private readonly placeOf: Int32Array,
    private readonly random: Random,
  ) {
    this.k = placeOf.length;
    this.blockAt = placeOf.slice();
  }

  /** Leaves the best places met at the end of a stage, and returns by how much they beat the first. */
  run(swaps: number, heat: number, deadline: Deadline): number {
    const { k, random, placeOf } = this;
    let temperature = 0;
    for (let i = 0; i < k; i++) temperature += heat * Math.abs(this.changeBy(i, random.below(k))) / k;
    const best = placeOf.slice();
    const first = this.cost();
    let least = first;
    for (
      let stage = heat > 0 ? COOLING.stages : 0;
      stage >= 0 && deadline.secondsLeft() > 0;
      stage--, temperature *= COOLING.factor
    ) {
      this.trySwaps(Math.ceil(swaps / COOLING.stages), stage > 0 ? temperature : 0);
      const cost = this.cost();
      if (cost < least) best.set(placeOf);
      least = Math.min(least, cost);
    }
    placeOf.set(best);
    return first - least;
  }

  /** A swap is taken if it loses less than a random threshold. */
  private trySwaps(count: number, temperature: number): void {
    const { k, random, placeOf, blockAt, mayGo } = this;
    for (; count > 0; count--) {
      const block = random.below(k);
      const other = blockAt[this.placeFor(block)];
      if (block === other || !mayGo(block, placeOf[other]) || !mayGo(other, placeOf[block])) continue;
      if (this.changeBy(block, other) > temperature * random.exponential()) {
        continue;
      }
      const place = placeOf[block];
      blockAt[placeOf[block] = placeOf[other]] = block;
      blockAt[placeOf[other] = place] = other;
    }
  }

  /** The closest to one of the block's partners among a few random places, since on a large target most are hopeless. */
  private placeFor(block: number): number {
    const { k, random, target, traffic: { start, heads } } = this;
    const links = start[block + 1] - start[block];
    const near = this.placeOf[links > 0 ? heads[start[block] + random.below(links)] : block];
    let best = random.below(k);
    for (let draws = k >> 4; draws > 0; draws--) {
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
    const { placeOf, target, traffic: { start, heads, amounts } } = this;
    const from = placeOf[block];
    const to = placeOf[other];
    let change = 0;
    for (let i = start[block], end = start[block + 1]; i < end; i++) {
      const place = placeOf[heads[i]];
      if (heads[i] !== other) change += amounts[i] * (target.distance(to, place) - target.distance(from, place));
    }
    return change;
  }

  private cost(): number {
    const { placeOf, target, k, traffic: { start, heads, amounts } } = this;
    let cost = 0;
    for (let block = 0; block < k; block++) {
      for (let i = start[block]; i < start[block + 1]; i++) {
        cost += amounts[i] * target.distance(placeOf[block], placeOf[heads[i]]);
      }
    }
    return cost;
  }
}
