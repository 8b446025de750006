/**
 * The memetic search that uses up a time limit (Andre, Schlag and Schulz): restarts, recombination and mutations, each
 * as often as it has been paying.
 */
import type { Level } from "../hypergraph/level.ts";
import type { Candidate, Context } from "../multilevel/context.ts";
import { combine } from "../multilevel/cycle.ts";
import { isPerfect } from "../partition/quality.ts";
import { numberedLike } from "./given.ts";
import { mend } from "./mending.ts";
import type { Population } from "./population.ts";
import { startAfresh } from "./run.ts";
import { makeEach, MOST_TASK_PINS } from "./side_by_side.ts";
import { type Estimate, gainOver, StepChooser } from "./step_chooser.ts";
import { type Step, stepsFor, take } from "./steps.ts";
import { partitionBy, WayChooser } from "./ways.ts";

export const POPULATION = 10;
/** Up to this many pins for each thread, a cycle has too little work to share. Each thread then breeds a child alone. */
const SHARED_CYCLE_PINS = 100_000;
/** What a child gains over its parent counts this much, unless it is the best so far. */
const SIDE_GAIN = 0.1;

/** One way to make children. It returns the share of the objective that it gained. */
interface Operator extends Estimate {
  run(tries: number): number;
}

export class Evolution {
  private readonly ways: WayChooser;
  /** So many children are made at a time. */
  private readonly brood: number;

  constructor(
    private readonly input: Level,
    private readonly context: Context,
    private readonly population: Population,
  ) {
    const { team, random } = context;
    this.ways = new WayChooser(random);
    this.brood = input.pinCount <= Math.min(MOST_TASK_PINS, SHARED_CYCLE_PINS * team.size) ? team.size : 1;
  }

  run(): void {
    const { input, context, population } = this;
    const { k } = context.limits;
    const mutations = stepsFor(input, context).map((step): Operator => ({
      ...step,
      run: (tries) => this.mutate(step, tries),
    }));
    const chooser = new StepChooser<Operator>([
      { usualGain: 0.01 + 1 / k / k, work: () => 1, run: () => this.restart() },
      { usualGain: 0.01 + 0.5 / k / k, work: () => 0.4, run: () => this.recombine() },
      ...mutations,
    ]);
    while (!isPerfect(population.best) && context.deadline.allowsCycle()) {
      chooser.spend(Infinity, (operator, tries) => operator.run(tries));
    }
  }

  private mutate(step: Step, tries: number): number {
    const { best } = this.population;
    this.population.offer(() => take(step, tries, best, this.context), best);
    return gainOver(best, this.population.best);
  }

  private restart(): number {
    const { ways, population } = this;
    const { best } = population;
    this.breed(
      () => ways.next(),
      (way, input, context) =>
        startAfresh(input, context, (input, free) => mend(input, free, partitionBy(way, input, free))),
      (way, child) => {
        ways.note(way, child);
        population.offer(() => child);
      },
    );
    return gainOver(best, population.best);
  }

  /** A child replaces the better parent, which it resembles most. So the members keep apart, and none takes over. */
  private recombine(): number {
    const { population, context: { random } } = this;
    const { members, best } = population;
    const any = () => random.below(members.length);
    let sideGain = 0;
    this.breed(
      () => [Math.min(any(), any()), any()].sort((a, b) => a - b).map((index) => members[index]),
      (parents, input, context) => combine(input, context, parents),
      ([parent], child) => {
        sideGain = Math.max(sideGain, gainOver(parent, child));
        // An earlier child of the same parent may have taken its place.
        population.offer(() => child, members.find(({ blocks }) => blocks === parent.blocks));
      },
    );
    return gainOver(best, population.best) + SIDE_GAIN * sideGain;
  }

  /** Makes one child with the whole team, or one on each thread. */
  private breed<Plan>(
    choose: () => Plan,
    make: (plan: Plan, input: Level, context: Context) => Candidate,
    accept: (plan: Plan, child: Candidate) => void,
  ): void {
    const { input, context, population } = this;
    context.team.keeping(() => {
      const plans = Array.from({ length: this.brood }, choose);
      makeEach(input, context, plans, make).forEach((child, index) => {
        if (!child) return;
        const levels = context.recorder.amended(population.best.levels, "cycles", child.cost);
        accept(plans[index], numberedLike(population.best, { ...child, levels }, input, context));
      });
    });
  }
}
