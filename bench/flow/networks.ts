/** Finds the flow problems to measure. */
import { join } from "node:path";
import { partition, readHypergraph } from "../../mod.ts";
import { generated } from "../harness/instances.ts";
import { type Dump, readDump } from "./read_dump.ts";

const GENERATED_PINS = 600_000;

/** Reads up to `count` dumps of at least `minPins` pins, spread evenly over their sizes. */
function readSome(folders: string[], count: number, minPins: number): Dump[] {
  const pinsOf = (path: string) => {
    using file = Deno.openSync(path);
    const head = new Uint8Array(100);
    file.readSync(head);
    return Number(new TextDecoder().decode(head).split(/\s/)[4]);
  };
  const found = folders.flatMap((folder) => [...Deno.readDirSync(folder)].map(({ name }) => join(folder, name)))
    .filter((path) => path.endsWith(".network")).map((path) => ({ path, pins: pinsOf(path) }))
    .filter(({ pins }) => !(pins < minPins)).sort((a, b) => a.pins - b.pins);
  if (found.length === 0) throw new Error(`no .network file has at least ${minPins} pins`);
  const length = Math.min(count, found.length);
  return Array.from({ length }, (_, i) => readDump(found[Math.floor((i + 0.5) * found.length / length)].path));
}

/** The input for those who name none. */
export async function generatedInput(): Promise<string> {
  return (await generated("stencil", GENERATED_PINS)).path;
}

/** Takes the networks from a folder of dumps or, without one, from bisecting some inputs in wide regions. */
export async function findNetworks(
  folder: string | undefined,
  count: number,
  minPins: number,
  inputs?: string[],
): Promise<Dump[]> {
  if (folder !== undefined) return readSome([folder], count, minPins);
  const top = await Deno.makeTempDir(), folders = [];
  try {
    for (const path of inputs ?? [await generatedInput()]) {
      const dumpNetworks = await Deno.makeTempDir({ dir: top });
      await partition(await readHypergraph(path), { k: 2, deterministic: true, flow: { delta: 8 }, dumpNetworks });
      folders.push(dumpNetworks);
    }
    return readSome(folders, count, minPins);
  } finally {
    await Deno.remove(top, { recursive: true });
  }
}
