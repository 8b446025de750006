/** What is done about a partition whose borders are beyond their limits. */
import type { Level } from "../hypergraph/level.ts";
import type { Candidate, Context } from "../multilevel/context.ts";
import { combine, partitionMultilevel } from "../multilevel/cycle.ts";
import { refineCopy } from "../multilevel/level_refiner.ts";
import { GROUP_PRESET } from "../multilevel/presets.ts";
import { allowsGroups, repartitionGroup } from "../multilevel/repartitioning.ts";
import { betterOf, isFeasible } from "../partition/quality.ts";
import { type BlockGroup, refineGroups } from "../refinement/block_groups.ts";
import { relieveBorders } from "../refinement/border_relief.ts";
import type { Refiner } from "../refinement/refiner.ts";

/** A border shrinks when whole pieces of a block move, so V-cycles go down to these levels, one after the other. */
const VERTICES_PER_BLOCK = [12, 30, 6];
/** After each V-cycle, groups of these sizes are drawn anew in turn, so many times in all. */
const REDRAWING = { sizes: [3, 2, 4, 6], tries: 12 };

/** Brings the borders within their limits, or nearer to them, at a price in the objective. */
export function shrinkBorders(input: Level, context: Context, candidate: Candidate): Candidate {
  const isOpen = () => !isFeasible(candidate) && context.deadline.allowsCycle();
  for (const perBlock of VERTICES_PER_BLOCK) {
    const preset = { ...context.preset, repartitionedPins: 0, coarsestVertices: { perBlock, extra: 0 } };
    if (isOpen()) candidate = betterOf(candidate, combine(input, { ...context, preset }, [candidate]));
    if (isOpen()) candidate = betterOf(candidate, redraw(input, context, candidate));
  }
  return candidate;
}

/**
 * Local moves keep the way in which the blocks lie to each other. So each offending block and some of its neighbours are
 * partitioned from scratch, and that stands unless the meters rise.
 */
function redraw(input: Level, context: Context, { blocks, levels }: Candidate): Candidate {
  const { deadline } = context;
  const forGroups = { ...context, preset: GROUP_PRESET, flowTools: undefined };
  const anew = (group: BlockGroup) =>
    repartitionGroup(group, forGroups, partitionMultilevel, (found, old) => found.violation <= old.violation);
  const redrawing: Refiner = {
    name: "rebalancing",
    prepare: (refinement) => () => {
      const { partition: { guards }, round } = refinement;
      for (let tries = 0; tries < REDRAWING.tries && round.excess() > 0 && !deadline.hasPassed(); tries++) {
        const size = REDRAWING.sizes[tries % REDRAWING.sizes.length], before = round.excess();
        if (allowsGroups(size, input, context)) refineGroups(refinement, size, anew, (block) => guards.exceeds(block));
        if (round.excess() < before) relieveBorders(refinement);
      }
    },
  };
  context.recorder.levels = levels.slice(0, -1);
  return refineCopy(input, context, redrawing, blocks);
}
