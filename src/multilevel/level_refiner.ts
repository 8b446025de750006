import { balance } from "../balance/balancer.ts";
import type { Level } from "../hypergraph/level.ts";
import type { Partition } from "../partition/partition.ts";
import { NEGLIGIBLE_GAIN } from "../partition/quality.ts";
import { OverloadPenalty } from "../refinement/overload_penalty.ts";
import { type Refiner, REFINER_NAMES } from "../refinement/refiner.ts";
import { RevertibleRound } from "../refinement/revertible_round.ts";
import { type Candidate, type Context, partitionOf } from "./context.ts";
import { refinersOf } from "./refiners.ts";

/** A refiner that was fruitless rests until the levels have this many times the pins. */
const GROWTH = 3;

/** Runs a list of refiners on the levels of one cycle. */
export class LevelRefiner {
  /** The pins of the level on which each refiner last ran, if it was fruitless. */
  private readonly fruitlessPins = new Map<Refiner, number>();

  constructor(
    private readonly input: Level,
    private readonly context: Context,
    private readonly refiners: readonly Refiner[] = refinersOf(context),
  ) {}

  /** Balances and refines `blocks` in place. */
  refine(level: Level, blocks: Int32Array, depth: number): Candidate {
    const { context } = this;
    const { team, recorder, deadline } = context;
    recorder.depth = depth;
    return team.scope(() => {
      const partition = recorder.timed("labelPropagation", () => partitionOf(level, blocks, context));
      recorder.startLevel(level, partition.cost());
      recorder.refined("rebalancing", partition, () => balance(partition, deadline));
      if (!deadline.hasPassed()) this.improve(partition, depth === 0);
      return { ...partition.quality(), blocks, levels: recorder.levels };
    });
  }

  private improve(partition: Partition, isFinest: boolean): void {
    const { recorder, netWeight, random, deadline } = this.context;
    const { pinCount } = partition.level;
    const [round, penalty] = [new RevertibleRound(partition), new OverloadPenalty(partition)];
    const refinement = {
      partition,
      round,
      penalty,
      isFinest,
      inputPins: this.input.pinCount,
      netWeight,
      random,
      deadline,
    };
    const followUps: (() => void)[] = [];
    const gainOf = (step: () => void) => {
      const before = partition.cost();
      step();
      return (before - partition.cost()) / Math.max(1, before);
    };
    for (const refiner of this.refiners) {
      const { name, rests, followsUp, repeatsAbove = Infinity } = refiner;
      const refine = recorder.timed(REFINER_NAMES[name].phase, () => refiner.prepare(refinement));
      const isDue = !rests || isFinest || pinCount >= GROWTH * (this.fruitlessPins.get(refiner) ?? 0);
      while (isDue && !deadline.hasPassed()) {
        let gain = gainOf(() => recorder.refined(name, partition, () => refine(false)));
        this.fruitlessPins.set(refiner, gain < NEGLIGIBLE_GAIN ? pinCount : 0);
        for (const followUp of followUps) gain += gainOf(followUp);
        if (gain <= 0 || gain < repeatsAbove) break;
      }
      if (followsUp) followUps.push(() => recorder.refined(name, partition, () => refine(true)));
    }
  }
}

/** Runs a refiner of groups on a copy of the blocks. The usual ones follow, since no group sees its outer borders. */
export function refineCopy(input: Level, context: Context, refiner: Refiner, blocks: Int32Array): Candidate {
  const { team } = context, refiners = [refiner, ...refinersOf({ ...context, flowTools: undefined })];
  return new LevelRefiner(input, context, refiners).refine(
    input,
    team.copied(team.kept.int32(blocks.length), blocks),
    0,
  );
}
