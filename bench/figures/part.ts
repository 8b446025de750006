/** What all parts of `deno task figures` share: their flags, their inputs and their stored rows. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { COMPARISON_FLAGS } from "../harness/comparison.ts";
import { type Contender, flowpart } from "../harness/contenders.ts";
import { Experiment } from "../harness/experiment.ts";
import { findInstances, generated, type Instance } from "../harness/instances.ts";
import { readRows, type Row } from "../harness/rows.ts";
import { fail, readSettings, type Settings } from "../harness/settings.ts";

/** The task's flags. Each part has its own defaults for them, and a flag that is given holds for every part. */
export const FIGURE_FLAGS = {
  ...COMPARISON_FLAGS,
  data: "",
  results: "",
  shapes: [] as string[],
  pins: [1e7],
  workers: [2, 8],
  timeLimit: 30,
  records: "",
  repeats: 5,
  rows: [0],
};

/** The settings of a part. */
export type Choice = Settings & typeof FIGURE_FLAGS;

/** One table or plot of the docs. */
export class Part {
  /** `inputs` take the place of the part's own. `folder` receives its rows and plots. */
  constructor(readonly name: string, readonly inputs: string[], readonly folder: string) {}

  /** The given flags over the part's defaults, whose `places` are folders below `--data`. */
  async settings({ places = [], ...defaults }: Partial<Choice>): Promise<Choice> {
    const settings = readSettings({ ...FIGURE_FLAGS, ...defaults }) as Choice;
    if (settings.csv || settings.baselinesOnly) fail("--csv and --baselines-only belong to compare");
    if (this.inputs.length > 0) {
      return { ...settings, places: this.inputs, instances: readSettings(FIGURE_FLAGS).instances };
    }
    settings.places = places.map((place) => this.inData(place));
    for (const shape of settings.shapes) {
      for (const size of settings.pins) settings.places.push((await generated(shape, size)).path);
    }
    return settings;
  }

  /** A path below `--data`. */
  inData(path: string): string {
    return join(
      readSettings(FIGURE_FLAGS).data || fail(`the part ${this.name} needs --data DIR, which has ${path}`),
      path,
    );
  }

  /** The part's stored rows. If there are none, `measure` writes them to the file that it is given. */
  async rows(measure: (csv: string) => Promise<unknown>): Promise<Row[]> {
    const csv = join(this.folder, `${this.name}.csv`), unfinished = join(this.folder, `${this.name}.${Date.now()}.csv`);
    if (existsSync(csv)) console.log(`Not measured again: these are the rows of ${csv}.`);
    else await measure(unfinished).then(() => Deno.rename(unfinished, csv));
    return readRows(csv);
  }

  /** The rows of runs of our command, which `run` starts once it is warm. */
  ownRows(
    settings: Choice,
    run: (experiment: Experiment, ours: Contender, inputs: Instance[]) => Promise<void>,
  ): Promise<Row[]> {
    if (Deno.args.some((word) => word.startsWith("--against"))) fail(`the part ${this.name} has no baseline`);
    return this.rows(async (csv) => {
      const instances = await findInstances(settings.places, settings.instances), ours = await flowpart(settings);
      using experiment = new Experiment(this.name, { ...settings, csv });
      await experiment.warmUp(ours);
      await run(experiment, ours, instances);
    });
  }

  /** Writes a plot under its name in docs/. */
  draw(name: string, svg: string): void {
    Deno.writeTextFileSync(join(this.folder, name), svg);
    console.log(`\nPlot: ${join(this.folder, name)}`);
  }
}
