/** One thread's attempt at bisecting a part. */
import { clusterWeightFor, Hierarchy } from "../coarsening/hierarchy.ts";
import { withSlack } from "../constraints/limits.ts";
import { type Level, weightTotals } from "../hypergraph/level.ts";
import { gather, NONE } from "../parallel/arrays.ts";
import type { Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { isBetter } from "../partition/quality.ts";
import { Bisection, type BisectionLimits } from "./bisection.ts";
import type { Parts } from "./parts.ts";
import { bisectFlat } from "./portfolio.ts";
import { sparsify } from "./sparsify.ts";

export interface BisectionSettings {
  /** Runs of the portfolio. */
  readonly flatRuns: number;
  /** The portfolio gets this many vertices. */
  readonly flatVertices: number;
  readonly shrink: number;
  /** Two-way FM gives up after this many moves without a new best. */
  readonly patience: number;
  readonly passes: number;
}

/** Coarse levels get the slack of this many mean vertices, or balance alone would choose among their bisections. */
const SLACK_IN_VERTICES = 1.5;
/** Each weight rules out more bisections. So the slack and the portfolio's runs grow with their number, up to this. */
const MOST_DIFFICULTY = 3;

export class MultilevelBisection {
  constructor(
    private readonly team: Team,
    private readonly parts: Parts,
    private readonly settings: BisectionSettings,
    private readonly random: Random,
  ) {}

  /**
   * Bisects a part, and reorders `blocks` so that the first `split` are those of side 0. `anchors` has for each vertex the
   * block that it is fixed to or -1, or is empty. Which blocks go together is chosen after the cut, to suit it.
   */
  run(part: Level, communities: Int32Array, blocks: Int32Array, split: number, anchors: Int32Array): Bisection {
    const { team, parts, settings, random } = this;
    const totals = weightTotals(part);
    const limits = () => parts.limitsOfHalves(team.local, blocks, totals, split);
    const free = this.bisect(part, communities, limits());
    if (!anchors.some((block) => block >= 0)) return free;
    const anchored = part.withVertices({ ...part, fixed: followAnchors(free, blocks, split, anchors) });
    const mended = new Bisection(team.local, anchored, limits());
    mended.sides.set(free.sides);
    mended.recount();
    mended.polish(settings.passes, settings.patience, random);
    if (mended.violation === 0 && mended.cost <= free.cost) return mended;
    const fresh = this.bisect(anchored, communities, limits());
    return isBetter(fresh, mended) ? fresh : mended;
  }

  private bisect(input: Level, communities: Int32Array, limits: BisectionLimits): Bisection {
    const { team, random } = this;
    const { flatVertices, flatRuns, shrink, patience, passes } = this.settings;
    const maxClusterWeight = clusterWeightFor(input, flatVertices * input.weightCount);
    const coarsening = { vertexCount: flatVertices, maxClusterWeight, shrink, adjacentOnly: false };
    const hierarchy = new Hierarchy(team, input.vertexCount > flatVertices ? sparsify(team, input, random) : input);
    if (communities.length > 0) hierarchy.coarsen(coarsening, communities, random);
    // There may be more communities than the portfolio wants vertices.
    const { coarseOf } = hierarchy.coarsen(coarsening, NONE, random);
    // The last refinement sees every net, and so the attempts are compared by their true cuts.
    const levels = hierarchy.levels.with(0, input);
    const totals = weightTotals(input);
    const difficulty = Math.min(input.weightCount, MOST_DIFFICULTY);
    const bisectionOf = (level: Level) => {
      const slack = level === input ? 0 : difficulty * SLACK_IN_VERTICES / level.vertexCount;
      return new Bisection(team.local, level, { ...limits, ...withSlack(limits, totals, slack) });
    };
    let bisection = bisectionOf(levels[levels.length - 1]);
    bisectFlat(team.local, bisection, difficulty * flatRuns, patience, random);
    for (let depth = levels.length - 2; depth >= 0; depth--) {
      const coarseSides = bisection.sides;
      bisection = bisectionOf(levels[depth]);
      gather(team, bisection.sides, coarseSides, coarseOf[depth]);
      bisection.recount();
      bisection.polish(passes, patience, random);
    }
    return bisection;
  }
}

/** Sorts the blocks by how much their anchors prefer side 0, and returns per vertex the side that it is then fixed to. */
function followAnchors(bisection: Bisection, blocks: Int32Array, split: number, anchors: Int32Array): Int32Array {
  const leanings = new Map<number, number>();
  anchors.forEach((block, vertex) => {
    if (block >= 0) leanings.set(block, (2 * bisection.sides[vertex] - 1) * Math.max(1, 1 - bisection.gainOf(vertex)));
  });
  blocks.sort((first, second) => (leanings.get(first) ?? 0) - (leanings.get(second) ?? 0));
  const secondHalf = new Set(blocks.subarray(split));
  return anchors.map((block) => block < 0 ? -1 : +secondHalf.has(block));
}
