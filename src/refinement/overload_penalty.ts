import { capacityOf } from "../constraints/limits.ts";
import type { Loads } from "../constraints/loads.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import { classCost, COST_CLASSES, costClass } from "../parallel/cost_classes.ts";
import type { Partition } from "../partition/partition.ts";
import { NEGLIGIBLE_GAIN } from "../partition/quality.ts";

/** Label propagation and flows may overload a block by this share. Beyond it, rebalancing would only undo their moves. */
export const MOST_OVERLOAD = 0.05;
/** Only vertices with this share of their affinity inside their block are counted on: FM may move the others. */
const INTERIOR_SHARE = 0.7;
const SAMPLES_PER_BLOCK = 1024;
/** Each block has a rate for this many overloads: half its capacity, a quarter, and so on. */
const STEPS = 8;

/** The range of the share of the estimate that moves are charged. Low shares find the most, when they work at all. */
const FACTOR = { least: 0.1, most: 1 };
/** The share rises by this factor after each round. */
const RISE = 2;

/** Chooses the factor of each FM round, and remembers from level to level which ones worked. */
export class PenaltySchedule {
  private first = FACTOR.least;
  private hasWorked = false;

  start(): number {
    this.hasWorked = false;
    return this.first;
  }

  /**
   * The factor after a round that gained this share of the objective, which is negative if it was taken back. The
   * penalty was too low as well if rebalancing took nearly all of the gain.
   */
  next(factor: number, gain: number, lostToBalance: number): number {
    if (gain < 0 || (gain <= NEGLIGIBLE_GAIN && lostToBalance > 2 * NEGLIGIBLE_GAIN)) {
      const raised = Math.min(FACTOR.most, factor * RISE);
      if (!this.hasWorked) this.first = raised;
      return factor < FACTOR.most ? raised : 0;
    }
    // If rebalancing took most of the gain, a lower share would only fail.
    const hasMargin = lostToBalance <= RISE * gain;
    if (!this.hasWorked) this.first = hasMargin ? Math.max(FACTOR.least, factor / RISE) : factor;
    this.hasWorked = true;
    return gain > NEGLIGIBLE_GAIN ? Math.min(FACTOR.most, factor * RISE) : 0;
  }
}

/** What a move is charged for overloading a block: an estimate of what it will cost to push that weight out again. */
export class OverloadPenalty {
  /** The share of the estimate that is charged. */
  factor = 0;
  /** A block takes no more once it is overloaded by this share of its capacity. Below 0, it takes nothing too heavy. */
  mostOverload = -1;
  /** Per block and step, the cost per weight. */
  private readonly rates: Float64Array;

  constructor(private readonly partition: Partition) {
    const { team, k } = partition;
    this.rates = team.filled(team.scratch.float64(k * STEPS), 0);
  }

  /** Sets the rates from a sample of the vertices. Every thread must call it. */
  estimate(): void {
    const { partition } = this;
    const { team, level, k } = partition;
    const unit = (partition.cost() + 1) / (level.totalWeight + 1);
    const stride = Math.ceil(level.vertexCount / (SAMPLES_PER_BLOCK * k)) | 1;
    team.scope(() => {
      const blocks = team.scratch.int32(Math.ceil(level.vertexCount / stride));
      const classes = team.scratch.int32(blocks.length);
      team.forEach(
        blocks.length,
        (from, to) => classifyInterior(partition, stride, unit, blocks, classes, from, to),
        64,
      );
      const { start, items } = bucketByKey(team, team.scratch, blocks, k);
      const weights = team.local.float64(COST_CLASSES);
      team.forEach(k, (from, to) => {
        for (let block = from; block < to; block++) {
          weights.fill(0);
          for (let i = start[block]; i < start[block + 1]; i++) {
            weights[classes[items[i]]] += stride * level.vertexWeights[items[i] * stride];
          }
          this.setRates(block, weights, unit);
        }
      }, 1);
    });
  }

  /** The charge for adding a vertex that does not fit. */
  charge(loads: Loads, vertex: number, block: number): number {
    const capacity = capacityOf(loads, block);
    const before = loads.overload(block);
    if (!(before <= this.mostOverload * capacity) || capacity === 0) return Infinity;
    if (this.factor === 0) return 0;
    const after = loads.overload(block, vertex, 1);
    const step = Math.min(STEPS - 1, 31 - Math.clz32(Math.min(capacity / after, 1 << STEPS)));
    return step < 0 ? Infinity : this.factor * this.rates[block * STEPS + step] * (after - before);
  }

  /** `weights` holds the block's interior weight in each cost class. */
  private setRates(block: number, weights: Float64Array, unit: number): void {
    const capacity = capacityOf(this.partition.loads, block);
    for (let step = STEPS - 1, last = 0, cheaper = weights[0]; step >= 0; step--) {
      while (last < COST_CLASSES && cheaper < 0.7 * capacity / (1 << step)) cheaper += weights[++last] ?? 0;
      this.rates[block * STEPS + step] = last < COST_CLASSES ? classCost(last, unit) : Infinity;
    }
  }
}

/** Writes the block and the cost class of sampled vertices. The block is -1 for those that are not interior. */
function classifyInterior(
  partition: Partition,
  stride: number,
  unit: number,
  blocks: Int32Array,
  classes: Int32Array,
  from: number,
  to: number,
): void {
  const { affinities, level, status } = partition;
  const { values } = affinities;
  for (let sample = from; sample < to; sample++) {
    const vertex = sample * stride;
    const weight = level.vertexWeights[vertex];
    let own = status[vertex];
    let outside = 0;
    if (own >= 0) own *= partition.objective.unit;
    else {
      for (let i = affinities.load(vertex) - 1; i >= 0; i--) outside = Math.max(outside, values[i]);
      own = affinities.own;
    }
    const counts = weight > 0 && own >= INTERIOR_SHARE * (own + outside) && !level.isFixed(vertex);
    blocks[sample] = counts ? partition.blocks[vertex] : -1;
    classes[sample] = costClass(own / weight, unit);
  }
}
