/** Finds the vertices that a list of ids names, whether it comes from a file or from a program. */
import { counted, option, quoted } from "../host/spelling.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { type Id, wholeNumber } from "./ids.ts";
import type { Scanner, ScanOptions } from "./scanner.ts";

/** What a list gives to the vertices. `blocks` is a whole partition, as it is evaluated. */
export type Role = "fixed" | "initial" | "blocks" | "groups" | "vertexWeights";

/** The vertices that ids are matched against. */
export type NamedVertices = Pick<Hypergraph, "vertexCount"> & Partial<Pick<Hypergraph, "vertexIds">>;

/** What every reader of a side file takes. */
export interface SideOptions extends ScanOptions, NamedVertices {
  /** Whether a file without ids follows the order of the vertices, although they have names. */
  byPosition?: boolean;
}

/** 0 or 1 if the vertices' names only count up from there, in order. */
export function firstNumberOf(ids: readonly Id[]): 0 | 1 | undefined {
  return ([0, 1] as const).find((first) => ids.every((id, vertex) => String(id) === String(vertex + first)));
}

/** Whether the order of the vertices says nothing to a user, who knows them by their names. */
export function hasNames({ vertexIds }: NamedVertices): boolean {
  return vertexIds !== undefined && firstNumberOf(vertexIds) === undefined;
}

/** Refuses a file without ids for vertices with names, whose order changes with the order of a table's rows. */
export function checkByPosition(scanner: Scanner, options: SideOptions): void {
  if (options.byPosition || !hasNames(options)) return;
  const found = `it has no ids, but the input names its vertices, such as ${shownId(options.vertexIds![0])}`;
  const cure = `or use ${option("byPosition")} if it follows the order of the input's vertices`;
  scanner.fail(`${found}: give each row the id of its vertex, ${cure}`, 1);
}

/** The block ids that a file may hold, for messages. */
export function blockRange(k: number, role: Role): string {
  const free = role === "blocks" ? "" : `, and -1 for a ${role === "fixed" ? "free" : "new"} vertex`;
  return `k = ${k} allows 0 to ${k - 1}${free}`;
}

/** A number is shown bare and a text in quotes, since 1 and "1" may be two vertices. */
export function shownId(id: Id): string {
  return typeof id === "string" ? quoted(id) : String(id);
}

/** Many calls and files may go with one list of ids, which never changes. */
const indexes = new WeakMap<readonly Id[], Map<Id, number>>();

function indexOf(ids: readonly Id[]): Map<Id, number> {
  let index = indexes.get(ids);
  if (!index) {
    index = new Map();
    for (let vertex = 0; vertex < ids.length; vertex++) index.set(ids[vertex], vertex);
    indexes.set(ids, index);
  }
  return index;
}

/** The text that spells a number, or the number that a text spells. */
function otherSpelling(id: Id): Id {
  return typeof id === "number" ? String(id) : String(Number(id)) === id ? Number(id) : id;
}

/** Matches one list, and remembers which vertices it named and which of its ids were unknown. */
export class IdMatcher {
  readonly #ids: readonly Id[] | undefined;
  readonly #index: Map<Id, number> | undefined;
  readonly #firstNumber: number;
  readonly #isNamed: Uint8Array;
  #matchCount = 0;
  #unknownCount = 0;
  #firstUnknown: Id = "";
  /** An unknown id that is one below or above the vertices' numbers, should they have any. */
  #outlier: number | undefined;

  /** Vertices without ids go by their numbers, which start at `firstNumber`: 1 in files, and 0 in programs. */
  constructor({ vertexCount, vertexIds }: NamedVertices, firstNumber: 0 | 1) {
    this.#ids = vertexIds;
    this.#index = vertexIds && indexOf(vertexIds);
    this.#firstNumber = firstNumber;
    this.#isNamed = new Uint8Array(vertexCount);
  }

  /** An id that two vertices have, if there is one. */
  sharedId(): Id | undefined {
    if (this.#index?.size === this.#ids?.length) return undefined;
    return this.#ids!.find((id, vertex) => this.#index!.get(id) !== vertex);
  }

  /** Whether a text names two vertices: one by itself, and one as the number that it spells. */
  isAmbiguous(text: string): boolean {
    const number = this.#index?.has(text) && otherSpelling(text);
    return typeof number === "number" && this.#index!.has(number);
  }

  /** The vertex that has this id, or -1. A table and the keys of an object hold only text, so 7 also finds "7". */
  find(id: Id): number {
    const vertex = this.#findSpelled(id);
    if (vertex >= 0 || typeof id === "number") return vertex;
    // pandas writes 7 as 7.0 in a column that has gaps.
    const plain = /\.|e[+-]/i.test(id) ? wholeNumber(id) ?? id.normalize() : id.normalize();
    return plain === id ? -1 : this.#findSpelled(plain);
  }

  #findSpelled(id: Id): number {
    if (this.#index) return this.#index.get(id) ?? this.#index.get(otherSpelling(id)) ?? -1;
    const number = typeof id === "number" ? id : otherSpelling(id);
    const vertex = Number.isInteger(number) ? number as number - this.#firstNumber : -1;
    return vertex >= 0 && vertex < this.#isNamed.length ? vertex : -1;
  }

  idOf(vertex: number): Id {
    return this.#ids?.[vertex] ?? vertex + this.#firstNumber;
  }

  /** As `find`, for an entry of the list. `onRepeat` is called if an earlier entry named the same vertex. */
  match(id: Id, onRepeat?: (vertex: number) => void): number {
    const vertex = this.find(id);
    if (vertex < 0) {
      if (this.#unknownCount++ === 0) this.#firstUnknown = id;
      if (id !== "" && [0, this.#isNamed.length].includes(Number(id))) this.#outlier = Number(id);
      return -1;
    }
    this.#matchCount++;
    if (this.#isNamed[vertex]) onRepeat?.(vertex);
    this.#isNamed[vertex] = 1;
    return vertex;
  }

  /** Words about the ids that named no vertex, if there were any. */
  unknownIds(): string | undefined {
    if (this.#unknownCount === 0) return undefined;
    const numbering = this.#ids ? "" : ` (its vertices have no names, and count from ${this.#firstNumber})`;
    const example = shownId(this.#firstUnknown);
    return `${counted(this.#unknownCount, "id is", "ids are")} not in the input${numbering}, such as ${example}`;
  }

  /** Why the list that was matched must be refused, if it must. */
  fault(role: Role): string | undefined {
    const unknown = this.unknownIds(), first = this.#isNamed.indexOf(0);
    if (role === "blocks" || role === "vertexWeights") {
      if (first < 0) return undefined;
      const count = this.#isNamed.reduce((total, isNamed) => total + 1 - isNamed, 0);
      const missing = `${counted(count, "vertex is", "vertices are")} missing, such as ${shownId(this.idOf(first))}`;
      return `every vertex needs a ${role === "blocks" ? "block" : "weight"}, but ${missing}${
        unknown ? `; ${unknown}` : ""
      }`;
    }
    if (!unknown) return undefined;
    const base = this.#ids ? firstNumberOf(this.#ids) : this.#firstNumber;
    // An earlier partition may hold a last vertex that is gone, but then it holds the first one too.
    if ((base === 1 && this.#outlier === 0) || (base === 0 && this.#outlier && first === 0)) {
      const cure = base === 1 ? "add 1 to every id" : "take 1 off every id";
      return `the ids seem to count from ${1 - base}, but the input's count from ${base}: ${cure}, or remove the id ` +
        this.#outlier;
    }
    if (role !== "initial") return `${unknown}: correct or remove ${this.#unknownCount === 1 ? "it" : "them"}`;
    return this.#unknownCount > this.#matchCount ? `most ids miss, as for another input: ${unknown}` : undefined;
  }
}
