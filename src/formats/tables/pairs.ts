/** Turns the pairs of names in a file or a data frame into a hypergraph: as edges, or as nets and their vertices. */
import { counted, option } from "../../host/spelling.ts";
import { sharedBytes } from "../../hypergraph/hypergraph.ts";
import { mergeArcs, volumeModel } from "../graph.ts";
import { shownId } from "../id_matcher.ts";
import { netsOfPairs } from "../incidences.ts";
import type { Reading } from "../names.ts";
import type { Parsed } from "../net_lines.ts";
import type { Scanner } from "../scanner.ts";
import { choosing, columnName } from "./choose_columns.ts";
import { isText } from "./columns.ts";
import { NameTable } from "./name_table.ts";
import { type Names, noteLookalikes, type Numbering, numberNames } from "./numbering.ts";
import { titledPair, usualPair } from "./titles.ts";

/** Where the titles do not tell, columns of text hold one kind of thing if this share of the smaller is in the other. */
const LEAST_SHARED_TEXTS = 0.1;
/** Numbers overlap by chance, so this share of all must be in both columns. */
const LEAST_SHARED_NUMBERS = 0.5;

/** The chosen columns of a table. */
export interface Pairs {
  /** The two columns of names, as indexes into `names`, with -1 for a missing name. */
  columns: Int32Array[];
  /** One for each column. They are the same, unless the rows are incidences. */
  names: Names[];
  /** One per row, and NaN where a row has none. */
  weights?: Float64Array;
  /** Those of the whole table, and which of its columns these are. */
  titles: string[];
  used: number[];
  /** Whether the file says that it is a bipartite graph. */
  isBipartite?: boolean;
}

/** It overwrites the arrays of `pairs`. */
export async function hypergraphOfPairs(scanner: Scanner, pairs: Pairs, reading: Reading): Promise<Parsed> {
  const { complete, lone } = withoutIncompleteRows(scanner, pairs), isIncidence = reading.model === "incidence";
  const { columns, names } = complete;
  if (columns[0].length === 0) scanner.failAtEnd("no row has two names");
  const vertices = isIncidence
    ? await numberNames(scanner, names[1], [columns[1]], lone[1])
    : await numberNames(scanner, names[1], columns, [...lone[0], ...lone[1]]);
  if (reading.model === undefined) checkOneKind(scanner, complete, vertices);
  const vertexIds = vertices.ids();
  if (names[1] instanceof NameTable) await noteLookalikes(scanner, names[1], vertexIds as string[]);
  if (isIncidence) return { ...await netsOfRows(scanner, complete, reading), vertexCount: vertices.count, vertexIds };
  if (complete.weights) fillMissingWeights(scanner, complete.weights, "row", pairs, reading);
  const arcs = { vertexCount: vertices.count, tails: columns[0], heads: columns[1], weights: complete.weights };
  return { ...await graphOfArcs(scanner, arcs, reading), vertexIds };
}

/** Edges between vertices that count from 0, in either direction or in both. */
export interface Arcs {
  vertexCount: number;
  tails: Int32Array;
  heads: Int32Array;
  weights?: Float64Array;
}

export async function graphOfArcs(scanner: Scanner, arcs: Arcs, { model }: Reading): Promise<Parsed> {
  const { vertexCount, tails, heads, weights } = arcs;
  const { graph, loops, repeats, added } = await mergeArcs(scanner, vertexCount, tails, heads, weights);
  if (loops > 0) scanner.notice(`${counted(loops, "self-loop")} dropped`);
  if (model === "volume") return volumeModel(scanner, { ...graph, netWeights: weights && graph.netWeights });
  if (repeats > 0) {
    scanner.notice(`${counted(repeats, "row")} with an edge that an earlier row has: the weights add up`);
  }
  if (added > 0) scanner.notice(`${counted(added, "edge")} listed in both directions: the two weights add up`);
  return graph;
}

/** How the columns were read, for the summary. */
export function describeColumns({ titles, used }: Pairs, { model }: Reading, { netWeights }: Parsed): string {
  const [a, b, weight] = used.map((column) => columnName(titles, column));
  const roles = model === "incidence" ? `nets in column ${a}, vertices in ${b}` : `edges between columns ${a} and ${b}`;
  return `${roles}, ${weight && netWeights ? `weights in ${weight}` : "no weights"}`;
}

/** `lone` has, for each column, the names whose partner is missing. */
function withoutIncompleteRows(scanner: Scanner, pairs: Pairs): { complete: Pairs; lone: Set<number>[] } {
  const { columns: [first, second], weights } = pairs, lone = [new Set<number>(), new Set<number>()];
  if (isComplete(first) && isComplete(second)) return { complete: pairs, lone };
  let count = 0;
  for (let row = 0; row < first.length; row++) {
    if (first[row] >= 0 && second[row] >= 0) {
      if (weights) weights[count] = weights[row];
      first[count] = first[row];
      second[count++] = second[row];
    } else if (first[row] >= 0) lone[0].add(first[row]);
    else if (second[row] >= 0) lone[1].add(second[row]);
  }
  scanner.notice(`${counted(first.length - count, "row")} with a missing name, which joins nothing`);
  const columns = pairs.columns.map((column) => column.subarray(0, count));
  return { complete: { ...pairs, columns, weights: weights?.subarray(0, count) }, lone };
}

function isComplete(column: Int32Array): boolean {
  for (let row = 0; row < column.length; row++) if (column[row] < 0) return false;
  return true;
}

/** As edges, the rows of a log would make one vertex of query 1 and item 1, and would balance the queries too. */
function checkOneKind(scanner: Scanner, pairs: Pairs, { columnsOf, areNumbers }: Numbering): void {
  const { columns: [tails, heads], titles, used } = pairs, own = used.slice(0, 2).map((column) => titles[column] ?? "");
  const counts = [0, 0, 0, 0];
  for (const bits of columnsOf) counts[bits & 3]++;
  const [, onlyTails, onlyHeads, shared] = counts, kind = usualPair(own) ? "ends" : titledPair(own)?.kind;
  const hasOtherTitles = !kind && own.every(isText);
  // Two independent numberings also meet in a row now and then, which few graphs do.
  const overlapByChance = () =>
    areNumbers
      ? shared < LEAST_SHARED_NUMBERS * columnsOf.length || tails.some((tail, row) => tail === heads[row])
      : shared < LEAST_SHARED_TEXTS * (shared + Math.min(onlyTails, onlyHeads));
  const isDisjoint = shared === 0 && tails.length > 1;
  if (!isDisjoint && !pairs.isBipartite && kind !== "members" && !(hasOtherTitles && overlapByChance())) return;
  const [a, b] = used.map((column) => columnName(titles, column));
  const found = `the columns ${a} and ${b} ${isDisjoint ? "share no name, so they " : ""}may hold two kinds of things`;
  const cures = `use ${option("model", "incidence")} if a row is a net and one of its vertices, such as a query and ` +
    `an item, or ${option("model", "graph")} if it is an edge; ${option("columns")} chooses other columns`;
  scanner.failAtEnd(`${found}: ${cures}`);
}

function fillMissingWeights(scanner: Scanner, weights: Float64Array, thing: string, pairs: Pairs, reading: Reading) {
  let missing = 0;
  for (let i = 0; i < weights.length; i++) {
    if (!Number.isNaN(weights[i])) continue;
    weights[i] = 1;
    missing++;
  }
  if (missing === 0) return;
  const { titles, used } = pairs;
  const found = `${counted(missing, thing)} without a weight in the column ${columnName(titles, used[2])}`;
  if (reading.columns) return scanner.notice(`${found}: it is 1`);
  const lists = titles.length > 0 ? "" : "; if the rows list nets or neighbours, write one pair to a row";
  const cures = `use ${choosing(used)} to make it 1, or ${choosing(used.slice(0, 2))} for no weights${lists}`;
  scanner.failAtEnd(`found ${found}: ${cures}`);
}

async function netsOfRows(scanner: Scanner, pairs: Pairs, reading: Reading): Promise<Omit<Parsed, "vertexCount">> {
  const { columns: [netOfRow, vertexOfRow], names } = pairs, nets = await numberNames(scanner, names[0], [netOfRow]);
  const netWeights = pairs.weights && weighNets(scanner, pairs, nets, reading);
  return { ...netsOfPairs(netOfRow, vertexOfRow, nets.count), netWeights, nameNets: nets.ids };
}

/** Gives each net the weight of its rows. A column that differs within a net measures the pins, which have no weight. */
function weighNets(scanner: Scanner, pairs: Pairs, nets: Numbering, reading: Reading): Float64Array | undefined {
  const { columns: [netOfRow], titles, used } = pairs, rowWeights = pairs.weights!;
  const netWeights = new Float64Array(sharedBytes(8 * nets.count)).fill(NaN);
  for (let row = 0; row < rowWeights.length; row++) {
    const net = netOfRow[row], weight = rowWeights[row];
    if (Number.isNaN(netWeights[net])) netWeights[net] = weight;
    else if (weight !== netWeights[net] && !Number.isNaN(weight)) {
      const found = `the rows of the net ${shownId(nets.ids()[net])} have the weights ${netWeights[net]} and ` +
        `${weight} in the column ${columnName(titles, used[2])}, but a net has one weight`;
      if (reading.columns || titles[used[2]]?.toLowerCase() === "weight") {
        scanner.failAtEnd(`${found}; to leave the column out, use ${choosing(used.slice(0, 2))}`);
      }
      scanner.notice(`${found}: the column is ignored, and every net weighs 1`);
      return undefined;
    }
  }
  fillMissingWeights(scanner, netWeights, "net", pairs, reading);
  return netWeights;
}
