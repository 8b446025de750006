/** HIF, the Hypergraph Interchange Format: JSON with lists of incidences, nodes and edges, checked as its schema says. */
import { option, quoted } from "../host/spelling.ts";
import { type HypergraphArrays, MAX_WEIGHT, sharedBytes } from "../hypergraph/hypergraph.ts";
import { MAX_IDS } from "./ids.ts";
import { Incidences } from "./incidences.ts";
import { lineOfField, parseJson } from "./json.ts";
import type { Model } from "./names.ts";
import type { Scanner } from "./scanner.ts";

type Id = string | number;
type Kind = "node" | "edge";
type List = "incidences" | `${Kind}s`;

interface Entry {
  node: Id;
  edge: Id;
  weight?: number;
  direction?: string;
  /** XGI and HyperNetX keep weights here. */
  attrs?: { weight?: unknown };
}

/** Blames a top-level field, or the entry with this index in its list. */
type Fail = (cause: string, field?: string, index?: number) => never;

/** What each field of an object must hold. */
type Schema = Record<string, { expected: string; accepts(value: unknown): boolean; isRequired?: boolean }>;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isWeight = (value: unknown): value is number => typeof value === "number" && value >= 0 && value <= MAX_WEIGHT;
const choice = (...words: string[]) => ({
  expected: `one of ${words.map(quoted).join(", ")}`,
  accepts: (value: unknown) => words.includes(value as string),
});

const OBJECT = { expected: "an object", accepts: isObject }, LIST = { expected: "a list", accepts: Array.isArray };
const WEIGHT = { expected: `a number that is not negative, up to ${MAX_WEIGHT}`, accepts: isWeight };
const ID = {
  expected: "a string or an integer",
  accepts: (value: unknown) => typeof value === "string" || Number.isInteger(value),
  isRequired: true,
};
const SCHEMAS: Record<List | "file", Schema> = {
  file: {
    "incidences": { ...LIST, isRequired: true },
    "nodes": LIST,
    "edges": LIST,
    "network-type": choice("undirected", "directed", "asc"),
    "metadata": OBJECT,
  },
  incidences: {
    edge: ID,
    node: ID,
    weight: { expected: "a number", accepts: (value) => typeof value === "number" },
    direction: choice("head", "tail"),
    attrs: OBJECT,
  },
  nodes: { node: ID, weight: WEIGHT, attrs: OBJECT },
  edges: { edge: ID, weight: WEIGHT, attrs: OBJECT },
};

export async function parseHif(scanner: Scanner, model?: Model): Promise<HypergraphArrays> {
  await scanner.seekHeader('a JSON object with "incidences"');
  await scanner.loadRest();
  const text = scanner.text(scanner.position, scanner.end);
  const fail: Fail = (cause, field, index) => scanner.fail(cause, lineOfField(scanner, text, field, index));
  const lists = checkedLists(parseJson(scanner, text), fail);

  // The listed ones come first, and then those that only incidences name.
  const indices = { node: new Map<Id, number>(), edge: new Map<Id, number>() };
  const indexOf = (kind: Kind, id: Id) => {
    const known = indices[kind].get(id);
    if (known !== undefined) return known;
    if (indices[kind].size === MAX_IDS) fail(`the limit for HIF is ${MAX_IDS} ${kind}s: use hMETIS`);
    return indices[kind].set(id, indices[kind].size).size - 1;
  };
  for (const kind of ["node", "edge"] as const) {
    for (const entry of lists[`${kind}s`]) indexOf(kind, entry[kind]);
    if (indices[kind].size < lists[`${kind}s`].length) {
      scanner.notice(`some ${kind}s are listed twice: each counts once`);
    }
  }
  const incidences = new Incidences();
  await scanner.inSlices(lists.incidences.length, (from, to) => {
    for (const { edge, node, weight = 1, direction } of lists.incidences.slice(from, to)) {
      incidences.add(indexOf("edge", edge), indexOf("node", node));
      if (weight !== 1) scanner.notice("the weights of incidences are ignored");
      if (direction) scanner.notice("directions are ignored: a net holds both its heads and its tails");
    }
  });
  const [vertexWeights, netWeights] = (["node", "edge"] as const).map((kind) =>
    weightsOf(scanner, kind, lists[`${kind}s`], indices[kind], model, fail)
  );
  const arrays = incidences.toArrays(indices.edge.size, indices.node.size);
  const names = { vertexIds: [...indices.node.keys()], nameNets: returning([...indices.edge.keys()]) };
  return { ...arrays, ...names, vertexWeights, netWeights };
}

/** A closure made inside the reader would keep the whole text alive. */
function returning<T>(value: T): () => T {
  return () => value;
}

function checkedLists(content: unknown, fail: Fail): Record<List, Entry[]> {
  check(content, SCHEMAS.file, "a HIF file", fail);
  const lists = { nodes: [], edges: [], ...content as { incidences: Entry[] } };
  for (const list of ["incidences", "nodes", "edges"] as const) {
    const where = `an entry of "${list}"`;
    lists[list].forEach((entry, index) => check(entry, SCHEMAS[list], where, (cause) => fail(cause, list, index)));
  }
  return lists;
}

function check(value: unknown, schema: Schema, where: string, fail: Fail): void {
  if (!isObject(value)) fail(`found ${described(value)} as ${where}, expected an object`);
  for (const key in value) {
    if (!Object.hasOwn(schema, key)) {
      const cure = `HIF allows only ${Object.keys(schema).join(", ")}; other data belongs in "attrs" or "metadata"`;
      fail(`unknown field ${quoted(key)} in ${where}: ${cure}`, key);
    }
    const { accepts, expected } = schema[key];
    if (!accepts(value[key])) fail(`found ${described(value[key])} as "${key}" in ${where}, expected ${expected}`, key);
  }
  for (const key in schema) {
    if (schema[key].isRequired && !(key in value)) fail(`the required field "${key}" is missing from ${where}`);
  }
}

function described(value: unknown): string {
  if (value === null) return "null or NaN";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? `the string ${quoted(value)}` : String(value);
}

/** The weights of the nodes or of the edges, unless all are 1. One without `weight` may take its `attrs.weight`. */
function weightsOf(
  scanner: Scanner,
  kind: Kind,
  entries: Entry[],
  indices: Map<Id, number>,
  model: Model | undefined,
  fail: Fail,
): Float64Array | undefined {
  const weights = new Float64Array(sharedBytes(8 * indices.size)).fill(NaN), list = `${kind}s`;
  const lacksWeight = (entry: Entry) => Number.isNaN(weights[indices.get(entry[kind])!]);
  const assign = (entry: Entry, weight: number, index: number) => {
    const slot = indices.get(entry[kind])!;
    if (!lacksWeight(entry) && weights[slot] !== weight) {
      fail(`the ${kind} is listed twice, with the weights ${weights[slot]} and ${weight}: keep one`, list, index);
    }
    weights[slot] = Math.abs(weight);
  };
  entries.forEach((entry, index) => entry.weight === undefined || assign(entry, entry.weight, index));

  const attributes = entries.map((entry) => model !== "plain" && lacksWeight(entry) ? entry.attrs?.weight : undefined);
  const attribute = `the "weight" inside the "attrs" of ${list}`, ignoring = `${option("model", "plain")} ignores it`;
  if (attributes.some((value) => value !== undefined)) {
    attributes.forEach((value, index) => {
      if (isWeight(value)) assign(entries[index], value, index);
      else if (value !== undefined) {
        fail(`found ${described(value)} as ${attribute}, expected ${WEIGHT.expected}; ${ignoring}`, list, index);
      }
    });
    // Weights of nodes change what is balanced, so a few of them do not show that this is meant.
    if (kind === "node" && model !== "attrs" && weights.includes(NaN)) {
      const readings = `${option("model", "attrs")} balances it, with 1 for the others, and ${ignoring}`;
      fail(`only some nodes have a "weight" inside their "attrs": ${readings}`, list);
    }
    if (model !== "attrs") scanner.notice(`${attribute} is read as their weight; ${ignoring}`);
  }
  weights.forEach((weight, index) => weights[index] = Number.isNaN(weight) ? 1 : weight);
  return weights.some((weight) => weight !== 1) ? weights : undefined;
}
