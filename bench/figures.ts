/** `deno task figures [PART…]`: retakes the figures of docs/performance.md. See README.md. */
import { callFromC } from "./figures/c_call.ts";
import { COMPARISONS, printComparisons, takeComparison } from "./figures/comparisons.ts";
import { LIMITS } from "./figures/limits.ts";
import { OUTSIDE } from "./figures/outside.ts";
import { FIGURE_FLAGS, Part } from "./figures/part.ts";
import { reading } from "./figures/reading.ts";
import { records } from "./figures/records.ts";
import { RESOURCES } from "./figures/resources.ts";
import { cached } from "./harness/commands.ts";
import { fail, readSettings } from "./harness/settings.ts";

const PARTS = { records, ...RESOURCES, ...LIMITS, reading, c: callFromC, ...OUTSIDE };
const NAMES = [...Object.keys(COMPARISONS), ...Object.keys(PARTS)];

const { places, results } = readSettings(FIGURE_FLAGS);
const named = [...new Set(places.filter((place) => NAMES.includes(place)))];
const inputs = places.filter((place) => !NAMES.includes(place));
if (named.length === 0 && inputs.length > 0) fail(`expected parts among ${NAMES.join(", ")}; found ${inputs}`);
const folder = results || Deno.makeTempDirSync({ dir: cached("results"), prefix: "figures-" });
Deno.mkdirSync(folder, { recursive: true });

const compared = [];
for (const name of named.length > 0 ? named : NAMES) {
  console.log(`\n## ${name}`);
  const part = new Part(name, inputs, folder);
  if (Object.hasOwn(COMPARISONS, name)) compared.push(...await takeComparison(part));
  else await PARTS[name as keyof typeof PARTS](part);
}
printComparisons(compared);
console.log(`\nRows and plots: ${folder}`);
