import { isFeasible } from "../../src/partition/quality.ts";
import { partitionBy, WayChooser, WAYS } from "../../src/search/ways.ts";
import { Random } from "../../src/parallel/random.ts";
import { assert } from "../support/assert.ts";
import { contextOf, levelWithEdgesOf } from "../support/engine.ts";
import { grid, range, seededDraw } from "../support/instances.ts";

/** How often each way is chosen, in the order of their first turns, if the way of that index has this standing. */
function turnsBy(standingOf) {
  const chooser = new WayChooser(new Random(1));
  const turns = new Map();
  for (let run = 0; run < 800; run++) {
    const way = chooser.next();
    turns.set(way, (turns.get(way) ?? 0) + 1);
    chooser.note(way, { violation: 0, ...standingOf([...turns.keys()].indexOf(way)) });
  }
  return [...turns.values()];
}

Deno.test("the ways to coarsen that found the best balanced partitions get most turns", () => {
  const rising = turnsBy((way) => ({ cost: 100 + way }));
  assert.ok(rising.length > 4 && rising[0] > 5 * rising.at(-1), `${rising}`);
  const firstImbalanced = turnsBy((way) => ({ cost: 100 + way, violation: +(way === 0) }));
  assert.ok(firstImbalanced[1] > 5 * firstImbalanced[0], `${firstImbalanced}`);
});

Deno.test("every way meets limits that take the balancer's last resorts, so that it can win", () => {
  const draw = seededDraw(4), vertexWeights = range(2 * 600).map(() => 1 + draw(20));
  const instance = { ...grid(20, 30), weightCount: 2, vertexWeights };
  for (const way of WAYS.filter(({ slack }) => !slack)) {
    const context = contextOf(instance, { k: 12, epsilon: 0.002 });
    assert.ok(isFeasible(partitionBy(way, levelWithEdgesOf(instance), context)), JSON.stringify(way));
  }
});
