/** Turns options that go by the ids of the vertices into lists in vertex order. */
import { IdMatcher, type Role, shownId } from "../formats/id_matcher.ts";
import type { Id } from "../formats/ids.ts";
import { option } from "../host/spelling.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { ById, PartitionOptions, WithIds } from "./types.ts";
import { isMapping, optionError } from "./value_types.ts";

type OnNotice = PartitionOptions["onNotice"];

export function isById(value: unknown): value is ById<unknown> {
  return isMapping(value);
}

/** The value of each vertex in the option `name`. Without an `absent` value, every vertex must have one. */
export function inVertexOrder<T>(
  hypergraph: Hypergraph,
  name: Role,
  values: ById<T>,
  { absent, onNotice }: { absent?: T; onNotice?: OnNotice },
): T[] {
  const matcher = new IdMatcher(hypergraph, 0), shared = matcher.sharedId();
  if (shared !== undefined) {
    throw optionError(name, `goes by id, but two vertices have the id ${shownId(shared)}`);
  }
  const list = new Array<T>(hypergraph.vertexCount).fill(absent!);
  for (const [id, value] of values instanceof Map ? values as Map<Id, T> : Object.entries(values)) {
    const vertex = matcher.match(id, () => {
      throw optionError(name, `names the vertex ${shownId(id)} twice, as a number and as a text`);
    });
    if (vertex >= 0) list[vertex] = value;
  }
  const fault = matcher.fault(name), unknown = matcher.unknownIds();
  if (fault) throw optionError(name, `does not match the input: ${fault}`);
  if (unknown) onNotice?.(`in ${option(name)}, ${unknown}: ignored`);
  return list;
}

/** The partition that `evaluate` is given. */
export function blocksInOrder(
  hypergraph: Hypergraph,
  blocks: ArrayLike<number> | ById<number>,
  onNotice: OnNotice,
): ArrayLike<number> {
  return isById(blocks) ? inVertexOrder(hypergraph, "blocks", blocks as ById<number>, { onNotice }) : blocks;
}

/** The same options, with `fixed`, `initial` and `groups` by position. */
export function withoutIds<T extends PartitionOptions>(hypergraph: Hypergraph, options: WithIds<T>): T {
  const { fixed, initial, groups, onNotice } = options as WithIds<PartitionOptions>;
  const blocksOf = (name: Role, blocks: unknown) =>
    isById(blocks) ? inVertexOrder(hypergraph, name, blocks, { absent: -1, onNotice }) : blocks;
  const isSeveral = Array.isArray(initial) && typeof initial[0] === "object";
  return {
    ...options,
    fixed: blocksOf("fixed", fixed),
    initial: isSeveral ? initial.map((blocks) => blocksOf("initial", blocks)) : blocksOf("initial", initial),
    groups: isById(groups) ? groupsOf(inVertexOrder(hypergraph, "groups", groups, { absent: null, onNotice })) : groups,
  } as unknown as T;
}

/** The vertices that share each label. */
function groupsOf(labels: unknown[]): number[][] {
  const groups = Map.groupBy(labels.keys(), (vertex) => labels[vertex] ?? null);
  groups.delete(null);
  return [...groups.values()];
}
