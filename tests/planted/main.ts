/** The long form of `planted_test.ts`. Arguments: the number of problems, their most vertices, and the first seed. */
import { Partitioner } from "../../mod.ts";
import "../support/assert.ts";
import { tryPlanted } from "./trial.ts";

const MOST_SHARE = 0.005;

const [count = 2000, mostVertices = 3000, firstSeed = 0] = Deno.args.map(Number);
await using partitioner = new Partitioner({ threads: 1 });
const { unsolved, worse, faults } = await tryPlanted(partitioner, count, mostVertices, firstSeed);
console.log(
  [...unsolved.map((line) => `unsolved, ${line}`), ...worse.map((line) => `worse, ${line}`), ...faults].join("\n"),
);
console.log(
  `Of ${count} problems, ${unsolved.length} stayed unsolved, and a harmless change made ${worse.length} much worse.`,
  `${faults.length} results were worse than their start, or over twice the planted cost.`,
);
Deno.exitCode = faults.length > 0 || Math.max(unsolved.length, worse.length) > MOST_SHARE * count ? 1 : 0;
