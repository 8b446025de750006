import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stencil, writeHmetis } from "../../bench/generators.ts";
import { python } from "../../bench/harness/commands.ts";
import { constantsIn, tuningConstants } from "../../bench/harness/constants.ts";
import { readRows } from "../../bench/harness/rows.ts";
import { variantOf } from "../../bench/harness/variant.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { IS_WINDOWS, ROOT, Sandbox } from "../distribution/support.ts";
import { assert } from "../support/assert.ts";

const MODULE = `const FIRST = 0;
const SECOND = 1;
export const ROUNDS = 2 ** 3, SHARE = 0.5;
const TITLE = "a; b", PATTERN = /x/;
const LIMITS: { least: number; most: number[] } = {
  least: 1, // It's no end; nor is this }
  most: [2, 3],
};
function inner() {
  const LOCAL = 4;
}
`;

const canMeasure = !IS_WINDOWS && await python().then(() => true, () => false);

Deno.test("module-level constants are found with their whole initializers, and tags are no tuning constants", () => {
  const constants = constantsIn("a.ts", MODULE);
  assert.deepEqual(constants.map(({ name }) => name), ["FIRST", "SECOND", "ROUNDS", "SHARE", "LIMITS"]);
  assert.ok(constants.every(({ text, start }) => MODULE.startsWith(text, start)));
  const [rounds, share, limits, ...rest] = tuningConstants(constants).map(({ text }) => text);
  assert.deepEqual([rounds, share, rest], ["2 ** 3", "0.5", []]);
  assert.match(limits, /^\{.*\[2, 3\],\n\}$/s);
});

Deno.test("a field is set in the copy, and not in the record that it was inherited from", async () => {
  const set = "QUALITY.initial.attempts=[7,1],presets.ts:QUALITY.shrink=9,FLOWS.alpha=3";
  const copy = await import(pathToFileURL(join(variantOf(ROOT, set), "src/multilevel/presets.ts")).href);
  const { quality, fast } = PRESETS;
  const changes = {
    shrink: 9,
    initial: { ...quality.initial, attempts: [7, 1] },
    flows: { ...quality.flows, alpha: 3 },
  };
  assert.deepEqual(copy.PRESETS.quality, { ...quality, ...changes });
  assert.deepEqual(copy.PRESETS.fast, fast);
});

Deno.test("an unknown, ambiguous or ill-typed setting is refused with its cause", async () => {
  using sandbox = new Sandbox();
  const causes = {
    "NO_SUCH_THING=1": /has no constant NO_SUCH_THING/,
    "BATCHES=1": /BATCHES is ambiguous: expected one of .*\.ts:BATCHES, /,
    "team.ts:FLOWS.alpha=1": /team.ts has no FLOWS/,
    "FLOWS.alhpa=1": /FLOWS has no field alhpa: it has alpha/,
    "FLOWS=1": /expected a value like \{/,
    "FLOWS": /takes NAME=value/,
  };
  for (const [set, cause] of Object.entries(causes)) {
    await assert.rejects(
      sandbox.deno(
        "run",
        "-A",
        join(ROOT, "bench/figures.ts"),
        "shapes",
        "--shapes",
        "hub",
        "--pins",
        "500",
        "--set",
        set,
      ),
      cause,
    );
  }
});

Deno.test("--set help counts the constants that it lists", async () => {
  using sandbox = new Sandbox();
  const { stdout } = await sandbox.deno("run", "-A", join(ROOT, "bench/compare.ts"), "--set", "help");
  assert.match(stdout, /^multilevel\/presets.ts:FLOWS = \{/m);
  assert.doesNotMatch(stdout, /^cli\//m);
  assert.equal(Number(stdout.match(/\| all +\| +(\d+)/)[1]), stdout.match(/^\S+\.ts:\w+ = /gm).length);
});

Deno.test("a variant is compared with the unchanged checkout", { ignore: !canMeasure }, async () => {
  using sandbox = new Sandbox();
  await writeHmetis(sandbox.path("mesh.hgr"), stencil(20_000));
  const set = "label_propagation.ts:ROUNDS=0,INSTANT.fm.maxRounds=0";
  await sandbox.deno(
    ...["run", "-A", join(ROOT, "bench/compare.ts"), "mesh.hgr", "--k", "4", "--seeds", "1", "--presets", "instant"],
    ...["--threads", "1", "--set", set, "--against-default", "--csv", "rows.csv"],
  );
  const [unchanged, unrefined] = readRows(sandbox.path("rows.csv"));
  assert.deepEqual([unchanged.name, unrefined.name], ["flowpart", `flowpart ${set}`]);
  assert.ok(unrefined.km1 > unchanged.km1);
});
