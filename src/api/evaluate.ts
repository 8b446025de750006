import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { soloTeam, type Team } from "../parallel/team.ts";
import { blocksInOrder } from "./by_id.ts";
import { checkBlocks, refuseSearchOptions } from "./check_options.ts";
import { blockCount } from "../problem/balance_rules.ts";
import { withNetBlocks } from "../problem/net_blocks.ts";
import { instanceOf } from "../problem/plan.ts";
import { prepare } from "./prepare.ts";
import { score } from "../problem/score.ts";
import { withLinks } from "../problem/traffic.ts";
import type { ById, Constraints, PartitionOptions, Score, WithIds } from "./types.ts";

let team: Team | undefined;

/**
 * Scores a partition from any tool under the given constraints. With `initial`, it also counts the vertices that moved.
 * `blocks` may go by id, and must then name every vertex.
 *
 * @example
 * ```ts
 * import { evaluate, Hypergraph } from "@flowpart/flowpart";
 *
 * const path = Hypergraph.from({ vertexCount: 4, nets: [[0, 1], [1, 2], [2, 3]] });
 * const { km1, balanced } = evaluate(path, [0, 0, 1, 1], { k: 2 });
 * console.log(km1, balanced); // 1 true
 * ```
 */
export function evaluate(
  hypergraph: Hypergraph,
  blocks: ArrayLike<number> | ById<number>,
  constraints: WithIds<Constraints & Pick<PartitionOptions, "initial" | "onNotice">>,
): Score {
  const { hypergraph: scored, options } = prepare(hypergraph, constraints);
  refuseSearchOptions(options);
  const list = blocksInOrder(hypergraph, blocks, options.onNotice);
  checkBlocks("blocks", list, hypergraph, blockCount(options));
  const blockOf = Int32Array.from(list);
  const sums = score(team ??= soloTeam(), instanceOf(scored, options), blockOf)!;
  const figures = withLinks(sums, scored, blockOf, options.target);
  return options.netBlocks ? withNetBlocks(figures, hypergraph, blockOf) : figures;
}
