import { ReplayTeam } from "../../../bench/span/replay_team.ts";
import { Timeline } from "../../../bench/span/timeline.ts";
import { TsKernel } from "../../../src/flow/kernel/flowpart.ts";
import { PRESETS } from "../../../src/multilevel/presets.ts";
import { FlowCounters } from "../../../src/refinement/flow/counters.ts";
import { refineWithFlows } from "../../../src/refinement/flow/scheduler.ts";
import { seedsOf, WHOLE_CUT } from "../../../src/refinement/flow/stretches.ts";
import { assert } from "../../support/assert.ts";
import { flowTaskOf, levelWithEdgesOf, partitionOf } from "../../support/engine.ts";
import { grid, range } from "../../support/instances.ts";

Deno.test("the stretches of a cut hold each seed once, from any offset", () => {
  for (const length of [1, 2, 7, 30]) {
    const cut = Int32Array.from(range(length), (seed) => 3 * seed - 5);
    for (const count of [1, 2, 3, 8]) {
      for (const offset of [0, 1, 29, 2 ** 31 - 1]) {
        const seeds = range(count).flatMap((index) => [...seedsOf({ index, count }, cut, offset)]);
        assert.deepEqual(seeds, range(length).map((i) => cut[(i + offset) % length]));
      }
    }
  }
  assert.deepEqual([...seedsOf(WHOLE_CUT, Int32Array.of(4, 5, 6), 1)], [5, 6, 4]);
});

const [WIDTH, HEIGHT] = [8, 24_000];
const strip = grid(WIDTH, HEIGHT);
const level = levelWithEdgesOf(strip);

/** A cut along a strip, with a tooth in every tenth row. It is too long for the one region that the budget pays for. */
function toothed(threads) {
  const isTooth = (vertex) => Math.floor(vertex / WIDTH) % 10 === 5;
  const blocks = range(WIDTH * HEIGHT).map((vertex) => +(vertex % WIDTH >= WIDTH / 2 + isTooth(vertex)));
  return partitionOf(strip, blocks, { k: 2, epsilon: 0.2 }, level, new ReplayTeam(new Timeline(threads)));
}

/** Runs flows with credit for one turn, and returns their requests. */
function searchOnce(partition) {
  const requests = [];
  let input;
  // A replay runs all searches before it applies any, so each needs the buffers of a kernel of its own.
  const refinePair = (request) => {
    const kernel = new TsKernel();
    kernel.bind(input);
    requests.push(request);
    return kernel.refinePair(request);
  };
  const settings = { ...PRESETS.quality.flows, trialWork: 0.01, earnedWork: 0 };
  const tools = { settings, kernel: { bind: (given) => input = given, refinePair }, counters: new FlowCounters() };
  refineWithFlows(partition, tools, flowTaskOf(partition));
  return requests;
}

Deno.test("workers without a pair search other stretches of a long cut, and all gains count", () => {
  const [alone, together] = [toothed(1), toothed(8)];
  const [one, requests] = [searchOnce(alone), searchOnce(together)];
  const seeds = requests.flatMap((request) => [...request.seeds]);
  assert.deepEqual(requests.map(({ threads }) => threads), range(8).fill(1));
  assert.deepEqual(seeds.toSorted(), [...one[0].seeds].toSorted());
  const teethLeft = (partition) => (partition.cost() - HEIGHT) / 2;
  assert.ok(teethLeft(alone) > HEIGHT / 20, `${teethLeft(alone)}`);
  assert.ok(teethLeft(together) < HEIGHT / 200, `${teethLeft(together)}`);
});
