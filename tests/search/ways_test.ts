import { WayChooser } from "../../src/search/ways.ts";
import { Random } from "../../src/parallel/random.ts";
import { assert } from "../support/assert.ts";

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
