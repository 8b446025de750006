import { refineWithFlows } from "../../../src/refinement/flow/scheduler.ts";
import { ReplayTeam } from "../../../bench/span/replay_team.ts";
import { Timeline } from "../../../bench/span/timeline.ts";
import { TsKernel } from "../../../src/flow/kernel/flowpart.ts";
import { PRESETS } from "../../../src/multilevel/presets.ts";
import { Budget } from "../../../src/refinement/flow/budget.ts";
import { FlowCounters } from "../../../src/refinement/flow/counters.ts";
import { Schedule } from "../../../src/refinement/flow/schedule.ts";
import { assert } from "../../support/assert.ts";
import { flowTaskOf, levelWithEdgesOf, partitionOf, runFlows } from "../../support/engine.ts";
import { grid, path, range } from "../../support/instances.ts";

const mesh = grid(30, 10);
const teamOf = (threads) => new ReplayTeam(new Timeline(threads));

function stripes(k, team) {
  const blocks = range(300).map((vertex) => Math.floor(vertex % 30 * k / 30));
  return partitionOf(mesh, blocks, { k, epsilon: 0.1 }, levelWithEdgesOf(mesh), team);
}

const budgetOf = (settings, team) =>
  new Budget(stripes(3, team), { ...PRESETS.quality.flows, trialWork: 3, ...settings }, 1000);
const costing = (work, seconds = 0) => ({ work, networkPins: 0, seconds });

/** How many searches of that cost and gain are paid for, up to 1,000. */
function searchesPaidBy(budget, work, gain = 0) {
  let searches = 0;
  for (; searches < 1000 && !budget.isSpent; searches++) budget.settle(costing(work), gain);
  return searches;
}

Deno.test("searches that gain nothing use the budget up, and those that gain pay for more", () => {
  assert.ok(searchesPaidBy(budgetOf(), 10_000) < 10);
  assert.equal(searchesPaidBy(budgetOf(), 10_000, 1), 1000);
});

Deno.test("a region holds all the pins that a large cut net has in each block", async () => {
  // The net over the first 700 vertices is the only one cut, and a path keeps each vertex from moving alone.
  const nets = [range(700), ...path(1600).nets.filter(([first]) => first !== 499)];
  const instance = { vertexCount: 1600, nets, netWeights: nets.map((_, net) => net === 0 ? 5 : 1) };
  const partition = partitionOf(instance, range(1600).map((vertex) => +(vertex >= 500)), { k: 2, epsilon: 0.4 });
  await runFlows(partition, "ts");
  assert.equal(partition.cost(), 1);
});

Deno.test("the budget follows its setting, and else the threads, unless it must be deterministic", () => {
  const searches = (settings, threads) => searchesPaidBy(budgetOf(settings, teamOf(threads)), 1000);
  const usual = searches({}, 2);
  assert.deepEqual([searches({ budget: 3 }, 16), searches({ budget: Infinity }, 2)], [3 * usual, 1000]);
  assert.ok(searches({}, 16) > usual);
  assert.equal(searches({ deterministic: true }, 16), usual);
});

Deno.test("once k searches are done, one may take 8 times their mean", () => {
  for (const [deterministic, limit, mean] of [[false, "maxSeconds", 2], [true, "maxWork", 2e6]]) {
    const budget = budgetOf({ budget: Infinity, deterministic });
    const limits = [1, 2, 3].map((size) => {
      budget.settle(costing(size * 1e6, size), 0);
      return budget.limits(1, Infinity)[limit];
    });
    assert.deepEqual(limits, [Infinity, Infinity, 8 * mean]);
  }
});

Deno.test("searches that run side by side share the credit", () => {
  const budget = budgetOf({ budget: 1e4 });
  assert.ok(budget.limits(64, Infinity).maxWork <= budget.limits(1, Infinity).maxWork / 16);
});

Deno.test("threads without a pair are lent to those that have one, by both schedulers", async () => {
  for (const [k, deterministic, share] of [[2, false, 8], [3, false, 4], [2, true, 8]]) {
    const threads = [];
    await runFlows(stripes(k, teamOf(8)), "ts", { deterministic }, (_, request) => threads.push(request.threads));
    assert.deepEqual(threads, range(k - 1).fill(share));
  }
});

/** A path with its lightest net two steps from the cut. */
function pathSchedule(observe) {
  const instance = { ...path(200), netWeights: range(199).map((net) => net === 101 ? 2 : 20) };
  const partition = partitionOf(instance, range(200).map((vertex) => +(vertex >= 100)), { k: 2, epsilon: 0.1 });
  const settings = { ...PRESETS.quality.flows, delta: 40 };
  return new Schedule(
    partition,
    { settings, kernel: new TsKernel(), counters: new FlowCounters(), observe },
    flowTaskOf(partition),
  );
}

Deno.test("after a search's moves, the pair's next search starts from the new cut", () => {
  const schedule = pathSchedule();
  const pair = schedule.active.take();
  schedule.apply(pair, schedule.search.solve(pair, schedule.allowance(1, 1)));
  assert.deepEqual([schedule.partition.cost(), schedule.graph.cutOf(pair).weight], [2, 2]);
});

Deno.test("a search that runs out of time is tried again in a smaller region", () => {
  const regions = [];
  const schedule = pathSchedule((_, request) => regions.push(request.regionPins));
  for (const maxSeconds of [-1, Infinity]) {
    const pair = schedule.active.take();
    const found = schedule.search.solve(pair, { ...schedule.allowance(1, 1), maxSeconds });
    schedule.finish(pair, schedule.apply(pair, found));
  }
  assert.ok(regions[1] < regions[0] / 2);
  assert.equal(schedule.partition.cost(), 2);
});

Deno.test("a region is small enough for the credit to pay for all its flows", () => {
  const { regionPins, maxWork } = budgetOf({ budget: 1e3 }).limits(1, Infinity);
  assert.ok(2 * regionPins * 20 < maxWork);
  assert.equal(budgetOf({ budget: Infinity }).limits(1, Infinity).regionPins, Infinity);
});

Deno.test("threads that are no workers are lent too", () => {
  const partition = stripes(2, teamOf(2));
  const tools = {
    settings: PRESETS.quality.flows,
    kernel: new TsKernel(),
    counters: new FlowCounters(),
    spareThreads: 5,
  };
  for (const deterministic of [false, true]) {
    const threads = [];
    const observe = (_, request) => threads.push(request.threads);
    refineWithFlows(
      partition,
      { ...tools, settings: { ...tools.settings, deterministic }, observe },
      flowTaskOf(partition),
    );
    assert.deepEqual(threads, [7]);
  }
});
