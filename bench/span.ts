/** Predicts the speedup on more cores than this machine has. bench/README.md describes the model. */
import type { PresetName } from "../mod.ts";
import { chooseKernel } from "../src/flow/binding/backend.ts";
import { PRESETS } from "../src/multilevel/presets.ts";
import { findInstances, generated } from "./harness/instances.ts";
import { fail, readSettings } from "./harness/settings.ts";
import { moveToVariant } from "./harness/variant.ts";
import { timeCommand, timeStarting } from "./span/costs.ts";
import { compileEngine, predict } from "./span/prediction.ts";
import { type Case, printPhases, printPredictions } from "./span/tables.ts";

const settings = readSettings({
  seeds: 2,
  firstSeed: 0,
  threads: [2, 4, 16, 64],
  shapes: [] as string[],
  pins: 1e7,
  phases: false,
  json: false,
});
const { places, seeds, firstSeed, epsilon, shapes } = settings;
const threadCounts: number[] = settings.threads, presets = settings.presets as PresetName[];
if (!threadCounts.every((count) => Number.isInteger(count) && count > 1)) {
  fail(`--threads takes whole numbers from 2 on; found ${threadCounts}`);
}
if (![seeds, ...settings.k].every((count) => Number.isInteger(count) && count > 0)) {
  fail("--k and --seeds take whole numbers from 1 on");
}
if (!presets.every((preset) => Object.hasOwn(PRESETS, preset))) {
  fail(`--presets takes ${Object.keys(PRESETS)}; found ${presets}`);
}
if (settings.flags || settings.build || settings.csv) fail("this task takes no --flags, --build or --csv");
await moveToVariant(settings.set);

const instances = places.length > 0 || shapes.length === 0 ? await findInstances(places, settings.instances) : [];
for (const shape of shapes) instances.push(await generated(shape, settings.pins));
// So that no timed process builds the kernel, or fills Deno's cache.
await chooseKernel("native", undefined, Infinity);
await timeCommand((await generated("stencil", 20_000)).path, { k: 2 }, 2);
const starting = await timeStarting();

const cases: Case[] = [];
for (const preset of presets) {
  await compileEngine({ k: 16, preset }, threadCounts);
  for (const { name, path, vertexCount } of instances) {
    for (const k of settings.k.filter((k) => vertexCount >= settings.verticesPerBlock * k)) {
      console.error(`${name}, k=${k}, ${preset}`);
      const trials = Array.from({ length: seeds }, (_, i) => ({ k, preset, epsilon, seed: firstSeed + i }));
      const { prediction, teams } = await predict(path, trials, threadCounts, starting);
      cases.push({ instance: name, k, preset, ...prediction });
      if (!settings.phases || settings.json) continue;
      console.log(`\n## ${name}, k=${k}, ${preset}`);
      teams.forEach(printPhases);
    }
  }
}
if (settings.json) console.log(JSON.stringify(cases));
else printPredictions(cases, threadCounts);
