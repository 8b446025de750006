/** Builds the engine's own structures from plain instances, and recounts them. */
import { Hypergraph } from "../../mod.ts";
import { rebalance } from "../../src/balance/single_moves.ts";
import { Hierarchy } from "../../src/coarsening/hierarchy.ts";
import { Uncontraction } from "../../src/coarsening/n_level.ts";
import { CONNECTED } from "../../src/constraints/connected/connected.ts";
import { chooseKernel } from "../../src/flow/binding/backend.ts";
import { openKernel } from "../../src/flow/binding/open.ts";
import { contract } from "../../src/hypergraph/contract.ts";
import { LARGEST_TRACKED_NET, Level, noEdges, plainVertices } from "../../src/hypergraph/level.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { Recorder } from "../../src/multilevel/recorder.ts";
import { OBJECTIVES } from "../../src/objective/connectivity.ts";
import { GraphTarget } from "../../src/objective/graph_target.ts";
import { HierarchyTarget } from "../../src/objective/hierarchy_target.ts";
import { SteinerObjective } from "../../src/objective/steiner.ts";
import { Deadline } from "../../src/parallel/deadline.ts";
import { Random } from "../../src/parallel/random.ts";
import { soloTeam } from "../../src/parallel/team.ts";
import { Partition } from "../../src/partition/partition.ts";
import { ActiveBlocks } from "../../src/refinement/flow/active_blocks.ts";
import { applyMoves } from "../../src/refinement/flow/apply_moves.ts";
import { FlowCounters } from "../../src/refinement/flow/counters.ts";
import { PairHistory } from "../../src/refinement/flow/history.ts";
import { QuotientGraph } from "../../src/refinement/flow/quotient_graph.ts";
import { refineWithFlows } from "../../src/refinement/flow/scheduler.ts";
import { Fm } from "../../src/refinement/fm/fm.ts";
import { propagateLabels } from "../../src/refinement/label_propagation.ts";
import { OverloadPenalty, PenaltySchedule } from "../../src/refinement/overload_penalty.ts";
import { RevertibleRound } from "../../src/refinement/revertible_round.ts";
import { smooth } from "../../src/refinement/smoothing.ts";
import { assert } from "./assert.ts";
import { allLimitsOf, distanceTable, loadsOf, treeCostOf } from "./constraints.ts";
import { range } from "./instances.ts";
import { contentsOf, costOf, limitsOf, spanOf, total } from "./oracles.ts";

export const PRESET_NAMES = Object.keys(PRESETS);

/** Never freed: the tests' inputs are small. */
export const team = soloTeam();

export function shared(values, type = "int32") {
  const array = team.kept[type](values.length);
  array.set(values);
  return array;
}

/** Nets of two pins stay nets. */
export function levelOf(instance, fixed = []) {
  const { netStart, pins } = Hypergraph.from(instance);
  const weights = instance.vertexWeights ?? range(instance.vertexCount).fill(1);
  const { weightCount = 1 } = instance;
  const sums = range(instance.vertexCount).map((vertex) =>
    total(weights.slice(vertex * weightCount, (vertex + 1) * weightCount))
  );
  const vertices = plainVertices(shared(sums, "float64"), total(weights), shared(fixed));
  return Level.build(
    team,
    weightCount > 1 ? { ...vertices, weightCount, weightVectors: shared(weights, "float64") } : vertices,
    { netStart, pins, netWeights: shared(instance.netWeights ?? instance.nets.map(() => 1)) },
    noEdges(team, instance.vertexCount),
  );
}

/** As the search sees an input: nets of two pins are edges. */
export function levelWithEdgesOf(instance, fixed = []) {
  return contracted(levelOf(instance, fixed), range(instance.vertexCount), instance.vertexCount);
}

/** A level as a plain instance, with sorted pins and the sorted nets of each vertex. Edges are the last nets. */
export function instanceOf(level) {
  const lists = (count, items, start, end) =>
    range(count).map((index) => [...items.slice(start[index], end[index]).sort()]);
  const instance = {
    vertexCount: level.vertexCount,
    nets: lists(level.netCount, level.pins, level.netStart, level.netEnd),
    netsOf: lists(level.vertexCount, level.incidentNets, level.incidenceStart, level.incidenceEnd),
    vertexWeights: [...level.vertexWeights],
    netWeights: [...level.netWeights],
  };
  const directions = [[], []];
  for (const tail of range(level.vertexCount)) {
    for (let edge = level.edgeStart[tail]; edge < level.edgeStart[tail + 1]; edge++) {
      const head = level.edgeHeads[edge];
      directions[+(tail > head)].push([Math.min(tail, head), Math.max(tail, head), level.edgeWeights[edge]]);
    }
  }
  assert.deepEqual(directions[0].sort(), directions[1].sort(), "each edge is listed at both ends");
  for (const [low, high, weight] of directions[0]) {
    for (const end of [low, high]) instance.netsOf[end].push(instance.nets.length);
    instance.nets.push([low, high]);
    instance.netWeights.push(weight);
  }
  return instance;
}

export function contracted(level, coarseOf, coarseCount) {
  return contract(team, level, shared(coarseOf), coarseCount);
}

export function hierarchyOf(level, vertexCount, maxClusterWeight, communities) {
  const limits = { vertexCount, maxClusterWeight, shrink: PRESETS.quality.shrink, adjacentOnly: false };
  return new Hierarchy(team, level).coarsen(limits, shared(communities), new Random(1));
}

export function uncontractionOf(level, coarseOf, coarseCount) {
  return new Uncontraction(team, level, shared(coarseOf), coarseCount, new Random(1));
}

/** The limits of the library's `options`, as the search has them. */
export function searchLimitsOf(instance, options) {
  const columns = instance.weightCount > 1 ? allLimitsOf(instance, options) : [limitsOf(instance, options)];
  const table = (side, round) =>
    shared(range(options.k).flatMap((block) => columns.map((own) => round(own[side][block]))), "float64");
  return {
    k: options.k,
    weightCount: columns.length,
    min: table("min", Math.ceil),
    max: table("max", Math.floor),
    mustFill: shared(columns[0].max.map((limit) => +(limit > 0))),
  };
}

/** A target must have whole lengths. */
function searchObjectiveOf({ k, target, hierarchy, distances, objective = "km1" }) {
  if (hierarchy) return new SteinerObjective(k, new HierarchyTarget(hierarchy, distances));
  if (!target) return OBJECTIVES[objective];
  return new SteinerObjective(k, new GraphTarget(k, Float64Array.from(distanceTable(target).flat())));
}

/** `options` are the library's. Limits are counted from `instance`, whose level may be given if it is special. */
export function partitionOf(instance, blocks, options, level = levelWithEdgesOf(instance, options.fixed), by = team) {
  const limits = searchLimitsOf(instance, options);
  return new Partition(
    by,
    level,
    shared(blocks),
    limits,
    searchObjectiveOf(options),
    options.connected ? [CONNECTED] : [],
  );
}

/** A run of the preset on one thread, without flows. */
export function contextOf(instance, options, preset = PRESETS.fast) {
  return {
    team,
    limits: searchLimitsOf(instance, options),
    objective: searchObjectiveOf(options),
    preset,
    netWeight: 1,
    random: new Random(options.seed ?? 1),
    recorder: new Recorder(team),
    deadline: new Deadline(team),
    constraints: options.connected ? [CONNECTED] : [],
  };
}

export function flowTaskOf(partition) {
  const history = new PairHistory(team, partition.k);
  const inputPins = partition.level.pinCount;
  return { history, isFinest: true, inputPins, netWeight: 1, random: new Random(1), deadline: new Deadline(team) };
}

/** `settings` replace those of the preset `quality`. Returns the counters. */
export async function runFlows(partition, backend, settings = {}, observe = undefined) {
  using kernel = await openKernel(await chooseKernel(backend));
  const tools = { settings: { ...PRESETS.quality.flows, ...settings }, kernel, counters: new FlowCounters(), observe };
  refineWithFlows(partition, tools, flowTaskOf(partition));
  return tools.counters;
}

function runFm(partition, settings, schedule) {
  const context = { random: new Random(1), deadline: new Deadline(team) };
  team.scope(() =>
    new Fm(new RevertibleRound(partition), new OverloadPenalty(partition), settings, context, schedule)
      .refine(partition.boundary())
  );
}

export function runSmoothing(partition) {
  const round = new RevertibleRound(partition);
  smooth({ partition, round, random: new Random(1), deadline: new Deadline(team) });
}

export const REFINERS = {
  "label propagation": (partition) => propagateLabels(new RevertibleRound(partition), new OverloadPenalty(partition)),
  "FM": (partition) => runFm(partition, PRESETS.fast.fm, new PenaltySchedule()),
  "the n-level scheme's FM": (partition) => runFm(partition, PRESETS.highest.nLevelFm),
  "flows": (partition) => runFlows(partition, "auto"),
  "deterministic flows": (partition) => runFlows(partition, "auto", { deterministic: true }),
  "flows in TypeScript": (partition) => runFlows(partition, "ts"),
};

export { rebalance };

/** Applies the outcome of a flow problem between blocks 0 and 1, and returns its gain and the counters that rose. */
export function applyFlowMoves(partition, toSink, toSource, expectedGain) {
  const counters = new FlowCounters();
  const moves = { source: 0, sink: 1, toSink: shared(toSink), toSource: shared(toSource), gain: expectedGain };
  const gain = applyMoves(partition, moves, counters);
  return { gain, counted: Object.keys(counters).filter((name) => counters[name] > 0).sort() };
}

/** The quotient graph, and the two blocks of each of its pairs. */
export function quotientGraphOf(partition) {
  const graph = new QuotientGraph(partition);
  return { graph, pairs: range(graph.pairCount).map((pair) => [graph.ends[2 * pair], graph.ends[2 * pair + 1]]) };
}

/** Active block scheduling on pairs named like "0-1", after the gains in `past` on coarser levels. */
export function scheduleOf(partition, objective, past = {}) {
  const { graph, pairs } = quotientGraphOf(partition);
  const names = pairs.map((ends) => ends.join("-"));
  const history = new PairHistory(team, partition.k);
  names.forEach((name, pair) => history.improvements[history.entryOf(graph.ends, pair)] = past[name] ?? 0);
  const active = new ActiveBlocks(team, graph, history, partition.k, objective);
  return {
    takeAll: () => range(active.length).map(() => names[active.take()]),
    finish: (name, gain) => active.finish(names.indexOf(name), gain),
  };
}

/** Recounts all that a partition keeps up to date. `goal` is an objective's name or a target. Vertices in block -1 are hidden. */
export function assertConsistent(partition, goal) {
  const { k, loads, affinities, pinCounts, level } = partition;
  const instance = instanceOf(level);
  const { nets, netsOf, netWeights } = instance;
  const blocks = [...partition.blocks];
  const far = goal?.nets && distanceTable(goal), trees = {};
  const costOfNet = (net) => {
    const ends = [...new Set(nets[net].map((pin) => blocks[pin]))].sort();
    return netWeights[net] * (far ? trees[ends] ??= treeCostOf(far, ends) : costOf(ends.length, goal));
  };
  const columns = loadsOf({ vertexWeights: level.weightVectors, weightCount: level.weightCount }, blocks, k);
  assert.deepEqual([...loads.weights], range(k).flatMap((block) => columns.map((row) => row[block])), "block weights");
  assert.deepEqual([...loads.sizes], contentsOf(instance, blocks, k).map(({ length }) => length), "block sizes");
  assert.equal(partition.cost(), total(range(nets.length).map(costOfNet)), "objective");
  nets.slice(0, level.netCount).forEach((pins, net) => {
    assert.equal(pinCounts.connectivity(net), spanOf(pins, blocks), `the connectivity of net ${net}`);
    for (const block of range(k)) {
      assert.equal(pinCounts.pinsIn(net, block), pins.filter((pin) => blocks[pin] === block).length, "pin count");
    }
  });
  blocks.forEach((home, vertex) => {
    if (home < 0) return;
    const tracked = netsOf[vertex].filter((net) => nets[net].length <= LARGEST_TRACKED_NET);
    const costIn = (block) => {
      blocks[vertex] = block;
      const cost = total(tracked.map(costOfNet));
      blocks[vertex] = home;
      return cost;
    };
    const cost = costIn(home);
    for (const block of range(k).filter((block) => block !== home)) {
      // With distances a block without a neighbour has a gain of its own, so it must be asked for.
      const targets = affinities.targets.subarray(0, affinities.load(vertex, far ? block : -1));
      const gain = (affinities.values[targets.indexOf(block)] ?? 0) - affinities.own;
      assert.equal(gain, cost - costIn(block), `the gain of moving vertex ${vertex} to block ${block}`);
    }
  });
}
