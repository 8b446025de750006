/** The refiners that run on each level, in their order. */
import type { Journal } from "../balance/single_moves.ts";
import { relieveBorders } from "../refinement/border_relief.ts";
import { PairHistory } from "../refinement/flow/history.ts";
import type { FlowTools } from "../refinement/flow/pair_search.ts";
import { refineWithFlows } from "../refinement/flow/scheduler.ts";
import { Fm, type FmSettings } from "../refinement/fm/fm.ts";
import { propagateLabels } from "../refinement/label_propagation.ts";
import { PenaltySchedule } from "../refinement/overload_penalty.ts";
import type { Refiner } from "../refinement/refiner.ts";
import { smooth } from "../refinement/smoothing.ts";
import type { Context } from "./context.ts";
import { placement } from "./placement.ts";
import { coarseRepartitioning, type FreshCycle } from "./repartitioning.ts";

/** Without `freshCycle`, the list only polishes: it does not smooth, or partition groups of blocks afresh. */
export function refinersOf(context: Context, freshCycle?: FreshCycle): Refiner[] {
  const { preset, flowTools } = context;
  return [
    placement(context),
    freshCycle && preset.smooths ? smoothing() : undefined,
    labelPropagation(),
    context.constraints.some(({ meter }) => meter) ? borderRelief() : undefined,
    preset.fm && localizedFm(preset.fm),
    freshCycle && coarseRepartitioning(context, freshCycle),
    flowTools && flows(flowTools, new PairHistory(context.team, context.limits.k)),
  ].filter((refiner) => refiner !== undefined);
}

function borderRelief(): Refiner {
  return { name: "rebalancing", prepare: (refinement) => () => relieveBorders(refinement) };
}

function smoothing(): Refiner {
  return { name: "smoothing", rests: true, prepare: (refinement) => () => smooth(refinement) };
}

function labelPropagation(): Refiner {
  return { name: "labelPropagation", prepare: ({ round, penalty }) => () => propagateLabels(round, penalty) };
}

function localizedFm(settings: FmSettings): Refiner {
  const schedule = new PenaltySchedule();
  return {
    name: "fm",
    rests: true,
    followsUp: true,
    prepare(refinement) {
      const { partition, round, penalty } = refinement;
      const fm = new Fm(round, penalty, settings, refinement, schedule);
      return (isFollowUp) => fm.refine(isFollowUp ? partition.takeChanged() : partition.boundary());
    },
  };
}

function flows(tools: FlowTools, history: PairHistory): Refiner {
  return {
    name: "flows",
    rests: true,
    repeatsAbove: tools.settings.stop,
    prepare: (refinement) => () => {
      const { partition, round } = refinement;
      const run = (journal?: Journal) => refineWithFlows(partition, tools, { ...refinement, history, journal });
      if (partition.level.weightCount === 1 || round.attempt(() => run(round)) < 0) run();
    },
  };
}
