/** The inputs of a benchmark, as plain hMETIS and METIS files that every contender can read. */
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { seededDraw, SHAPES, shuffledIds, writeHmetis } from "../generators.ts";
import { cached } from "./commands.ts";
import { delaunayGraph, formatMetis, grid, withDerivedWeights } from "./graphs.ts";
import { type Kind, kindOf, readVertices, type Vertex, vertexCountOf, weightCountOf } from "./inputs.ts";
import { fail } from "./settings.ts";

/** A hypergraph or graph file. */
export interface Instance {
  name: string;
  path: string;
  kind: Kind;
  vertexCount: number;
  weightCount: number;
  /** Its kind of application, such as netlist, by the `SOURCES.tsv` beside it. */
  family?: string;
  /** The file that this one's weights were derived from. */
  original?: string;
}

const EXTENSION = /\.(hgr|graph)(\.gz)?$/i;

function instanceAt(name: string, path: string): Instance {
  try {
    return { name, path, kind: kindOf(path), vertexCount: vertexCountOf(path), weightCount: weightCountOf(path) };
  } catch (error) {
    fail((error as Error).message);
  }
}

/** The inputs among and directly inside `places`. A wanted name selects itself, or else all that contain it. */
export async function findInstances(places: string[], wanted: string[] = []): Promise<Instance[]> {
  const all = places.flatMap((place) => {
    if (!existsSync(place)) fail(`${place} does not exist`);
    return Deno.statSync(place).isFile ? [place] : [...Deno.readDirSync(place)].map(({ name }) => join(place, name));
  }).filter((path) => EXTENSION.test(path)).sort()
    .map((path) => ({ name: basename(path).replace(EXTENSION, ""), path: resolve(path) }));
  if (all.length === 0) fail("expected a folder with .hgr or .graph files, plain or gzipped, or such files");

  const chosen = wanted.length === 0 ? all : [
    ...new Set(wanted.flatMap((part) => {
      const exact = all.filter(({ name }) => name === part);
      const matches = exact.length > 0 ? exact : all.filter(({ name }) => name.includes(part));
      return matches.length > 0 ? matches : fail(`no instance is named ${part}: there are ${all.map((i) => i.name)}`);
    })),
  ];
  const instances = [];
  for (const file of chosen) {
    const { name, path } = file, twin = chosen.find((other) => other !== file && other.name === name);
    if (twin) fail(`${path} and ${twin.path} have the same name`);
    const instance = instanceAt(name, /\.gz$/i.test(path) ? await unpacked(name, path) : path);
    instances.push({ ...instance, family: familyOf(name, join(dirname(path), "SOURCES.tsv")) });
  }
  return instances;
}

function familyOf(name: string, sources: string): string | undefined {
  if (!existsSync(sources)) return undefined;
  const entries = readTsv(sources, ["file", "kind"]);
  return entries.find(({ file }) => file.replace(EXTENSION, "") === name)?.kind ?? "unlisted";
}

/** The rows of a table with tabs between its cells, by the titles in its first line. */
export function readTsv(path: string, required: string[]): Record<string, string>[] {
  const [titles, ...rows] = new TextDecoder().decode(Deno.readFileSync(path)).split(/\r?\n/)
    .filter((line) => line.trim() && !line.startsWith("#")).map((line) => line.split("\t").map((cell) => cell.trim()));
  if (!required.every((title) => titles?.includes(title))) {
    fail(`${path}:1: expected the columns ${required.join(", ")}`);
  }
  return rows.map((cells) => Object.fromEntries(titles.map((title, column) => [title, cells[column] ?? ""])));
}

/** A file of the cache, written on first use. An interrupted run leaves no short file under its name. */
export async function cachedFile(name: string, write: (path: string) => Promise<void>): Promise<string> {
  const path = join(cached("instances"), name), unfinished = `${path}.${Deno.pid}.tmp`;
  if (!existsSync(path)) {
    console.error(`writing ${path}`);
    await write(unfinished);
    await Deno.rename(unfinished, path);
  }
  return path;
}

/** A name for what is made from a file, which changes when that file does. */
function nameOfCopy(name: string, source: string): string {
  const { size, mtime } = Deno.statSync(source);
  return `${name}-${size}-${Number(mtime)}.${kindOf(source) === "graph" ? "graph" : "hgr"}`;
}

function unpacked(name: string, source: string): Promise<string> {
  const unpack = (path: string) => pipeline(createReadStream(source), createGunzip(), createWriteStream(path));
  return cachedFile(nameOfCopy(name, source), unpack);
}

/** A generated hypergraph of `size` pins, or the graph `delaunay` of `size` vertices. */
export async function generated(shape: string, size: number): Promise<Instance> {
  const name = `${shape}-${size}`;
  if (shape === "delaunay") return await generatedGraph(name, () => delaunayGraph(size));
  if (!Object.hasOwn(SHAPES, shape)) fail(`there is no shape ${shape}: expected one of ${Object.keys(SHAPES)}`);
  return instanceAt(name, await cachedFile(`${name}.hgr`, (path) => writeHmetis(path, SHAPES[shape](size))));
}

/** A generated grid graph. */
export function generatedGrid(rows: number, columns: number): Promise<Instance> {
  return generatedGraph(`${rows}x${columns}`, () => grid(rows, columns));
}

async function generatedGraph(name: string, make: () => Vertex[]): Promise<Instance> {
  return instanceAt(name, await cachedFile(`${name}.graph`, (path) => Deno.writeTextFile(path, formatMetis(make()))));
}

/** The graph with the first `count` of the weights of `withDerivedWeights`. */
export async function weighted(graph: Instance, count: number): Promise<Instance> {
  const name = `${graph.name}.${count}w`;
  const write = (path: string) =>
    Deno.writeTextFile(path, formatMetis(withDerivedWeights(readVertices(graph.path), count)));
  const path = await cachedFile(nameOfCopy(name, graph.path), write);
  return { ...instanceAt(name, path), family: graph.family, original: graph.path };
}

/** Writes a file that fixes a random share of the vertices, equally many to each block. */
export function writeFixed(path: string, { vertexCount }: Instance, k: number, share: number, seed: number): void {
  const blocks = new Int32Array(vertexCount).fill(-1);
  shuffledIds(vertexCount, seededDraw(seed)).subarray(0, Math.round(share * vertexCount))
    .forEach((vertex, place) => blocks[vertex] = place % k);
  Deno.writeTextFileSync(path, blocks.join("\n") + "\n");
}
