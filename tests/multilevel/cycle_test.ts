import { Hypergraph, Partitioner } from "../../mod.ts";
import { combine, uncoarsen } from "../../src/multilevel/cycle.ts";
import { uncontractInBatches } from "../../src/multilevel/n_level.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import { assert } from "../support/assert.ts";
import { contextOf, hierarchyOf, levelWithEdgesOf, shared } from "../support/engine.ts";
import { grid, randomInstance, range, seededDraw, shuffled } from "../support/instances.ts";
import { objectiveOf } from "../support/oracles.ts";

Deno.test("the n-level scheme straightens a cut while it uncontracts", () => {
  const mesh = grid(40, 40);
  const hierarchy = hierarchyOf(levelWithEdgesOf(mesh), 800, 8, []);
  const coarse = range(hierarchy.levels[1].vertexCount);
  hierarchy.coarseOf[0].forEach((cluster, vertex) => coarse[cluster] = +(vertex % 40 >= 20));
  const projected = objectiveOf(mesh, hierarchy.project(shared(coarse), 0));
  const blocks = uncontractInBatches(hierarchy, 0, shared(coarse), PRESETS.highest.nLevelFm, contextOf(mesh, { k: 2 }));
  assert.ok(objectiveOf(mesh, blocks) < 0.92 * projected, `${objectiveOf(mesh, blocks)} after ${projected}`);
});

Deno.test("every refiner gains on the coarse levels and on the input, and more cycles follow under `highest`", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const hypergraph = Hypergraph.from(shuffled(seededDraw(1), grid(140, 140)));
  const { levels } = await partitioner.partition(hypergraph, { k: 6, deterministic: true });
  for (const refiner of ["labelPropagation", "fm", "flows"]) {
    assert.ok(levels.at(-1).gains[refiner] > 0, `${refiner} on the input`);
    assert.ok(levels.slice(0, -1).some(({ gains }) => gains[refiner] > 0), `${refiner} on a coarse level`);
  }
  const small = Hypergraph.from(randomInstance(seededDraw(1), 500, 700, { reach: 40 }));
  const runsUnder = async (preset) => (await partitioner.partition(small, { k: 2, preset })).runs;
  assert.ok(await runsUnder("fast") === 1 && await runsUnder("highest") > 1);
});

Deno.test("recombination contracts only what all parents keep together", () => {
  const mesh = grid(60, 60);
  const parents = [(vertex) => +(vertex >= 1800), (vertex) => vertex % 2, (vertex) => Math.floor(vertex / 60) % 2]
    .map((blockOf) => ({ blocks: shared(range(3600).map(blockOf)) }));
  const coarsestWith = (count) => {
    // Under `connected` only neighbours merge, and the last two parents together part all of those.
    const context = contextOf(mesh, { k: 2, connected: true });
    return combine(levelWithEdgesOf(mesh), context, parents.slice(0, count)).levels[0].vertices;
  };
  assert.ok(coarsestWith(1) < 1800);
  assert.equal(coarsestWith(3), 3600);
});

Deno.test("an input of over a million pins is coarsened before its communities are sought, in large steps", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const phases = [];
  const options = { k: 2, preset: "fast", onProgress: ({ phase }) => phases.push(phase) };
  const { levels, km1 } = await partitioner.partition(Hypergraph.from(grid(1000, 260)), options);
  assert.deepEqual(phases.slice(0, 2), ["coarsening", "communities"]);
  assert.ok(levels.at(-2).vertices < levels.at(-1).vertices / 2 && km1 <= 1.25 * 260, `${km1}`);
});

Deno.test("groups of blocks are partitioned afresh on the coarse levels, as far as the preset allows", () => {
  const mesh = grid(64, 64);
  const hierarchy = hierarchyOf(levelWithEdgesOf(mesh), 1500, 8, []);
  const stripes = range(hierarchy.levels[1].vertexCount);
  hierarchy.coarseOf[0].forEach((cluster, vertex) => stripes[cluster] = vertex >> 8);
  const recordsWith = (repartitionedPins) => {
    const context = contextOf(mesh, { k: 16 });
    const preset = { ...context.preset, repartitionedPins };
    return uncoarsen(hierarchy, 1, shared(stripes), { ...context, preset }).levels;
  };
  const [coarse, fine] = recordsWith(hierarchy.levels[1].pinCount + 1);
  assert.ok(coarse.gains.repartitioning > 0 && fine.gains.repartitioning === 0);
  assert.ok(fine.objective < 0.8 * recordsWith(0)[1].objective);
});

Deno.test("FM crosses the plateaus in the cut of a mesh", async () => {
  await using partitioner = new Partitioner({ threads: 1 });
  const mesh = Hypergraph.from(grid(400, 100));
  let sum = 0;
  for (const seed of range(6)) sum += (await partitioner.partition(mesh, { k: 2, preset: "instant", seed })).km1;
  assert.ok(sum / 6 < 1.15 * 100, `${sum / 6}`);
});
