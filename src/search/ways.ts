/** The ways to coarsen. No one of them suits every input, so a run lets several compete and a long search tries all. */
import { withSlack } from "../constraints/limits.ts";
import type { Level } from "../hypergraph/level.ts";
import type { Candidate, Context } from "../multilevel/context.ts";
import { combine, partitionMultilevel, sharedTotals } from "../multilevel/cycle.ts";
import type { Preset } from "../multilevel/presets.ts";
import type { Random } from "../parallel/random.ts";
import { betterOf, compareQuality, type Quality } from "../partition/quality.ts";
import { mend } from "./mending.ts";
import { tryStarts } from "./starts.ts";

export interface Way extends Partial<Preset> {
  /** The cycle has at least this share of slack in its limits, and a V-cycle then restores the balance. */
  readonly slack?: number;
}

const coarsest = (perBlock: number) => ({ coarsestVertices: { perBlock, extra: 0 } });
/** Ratings that hardly mind weight grow a few large clusters among small ones. */
const UNEVEN_CLUSTERS = { lightestShare: 8 };

/** It wins by far on a few inputs, and loses by far on most. */
export const BY_DENSITY: Way = { guide: "density" };

/** Those that add most to the ones before them come first. The first is the preset's own. */
export const WAYS: readonly Way[] = [
  {},
  { guide: "none" },
  { firstShrink: 2.5 },
  { ...coarsest(160), slack: 0.1 },
  { ...coarsest(40), ...UNEVEN_CLUSTERS },
  { ...coarsest(160), ...UNEVEN_CLUSTERS, guide: "none" },
  coarsest(640),
  { ...coarsest(40), guide: "none", slack: 0.2 },
  BY_DENSITY,
];

/** A cycle from scratch, in kept memory. The other starts compete with that of the first way. */
export function partitionBy(way: Way, input: Level, strict: Context): Candidate {
  const context = { ...strict, preset: { ...strict.preset, ...way } };
  if (way.slack) {
    const limits = withSlack(context.limits, sharedTotals(input, context), way.slack);
    return combine(input, strict, [partitionMultilevel(input, { ...context, limits })]);
  }
  const cycle = partitionMultilevel(input, context);
  const { violation, cost, blocks, levels } = way === WAYS[0] ? tryStarts(cycle, context) : mend(input, context, cycle);
  return { violation, cost, blocks, levels };
}

/** Tries each way once, and then favours those with the best results. All threads choose alike. */
export class WayChooser {
  private readonly bests = new Map<Way, Quality>();
  private turns = 0;

  constructor(private readonly random: Random) {}

  /** The first way has had the run's first cycle, so its turn comes last. */
  next(): Way {
    return this.turns < WAYS.length ? WAYS[++this.turns % WAYS.length] : this.winnerOfTwo();
  }

  /** Remembers how good a way's result was. */
  note(way: Way, { violation, cost }: Quality): void {
    this.bests.set(way, betterOf({ violation, cost }, this.bestOf(way)));
  }

  private bestOf(way: Way): Quality {
    return this.bests.get(way) ?? { violation: Number.MAX_VALUE, cost: 0 };
  }

  private winnerOfTwo(): Way {
    const [first, second] = [0, 1].map(() => WAYS[this.random.below(WAYS.length)]);
    return compareQuality(this.bestOf(first), this.bestOf(second)) <= 0 ? first : second;
  }
}
