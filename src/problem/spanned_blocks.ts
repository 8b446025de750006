/** The one count of the blocks that a net of the user's hypergraph spans. */
import type { Hypergraph } from "../hypergraph/hypergraph.ts";

export class SpannedBlocks {
  /** The blocks of the net that was counted last, in the order of its pins. The caller may reorder them. */
  readonly blocks: Int32Array;
  /** Per block, the last count that met it. */
  readonly #metIn: Int32Array;
  #counts = 0;

  constructor(
    private readonly nets: Pick<Hypergraph, "netStart" | "pins">,
    private readonly blockOf: Int32Array,
    k: number,
  ) {
    // Each pin writes its block behind the last new one, so that the loop needs no branch.
    this.blocks = new Int32Array(k + 1);
    this.#metIn = new Int32Array(k);
  }

  /** Fills the start of `blocks`, and returns how many they are. */
  count(net: number): number {
    const { nets: { netStart, pins }, blockOf, blocks } = this, metIn = this.#metIn, mark = ++this.#counts;
    let count = 0;
    for (let i = netStart[net], end = netStart[net + 1]; i < end; i++) {
      const block = blocks[count] = blockOf[pins[i]];
      count += +(metIn[block] !== mark);
      metIn[block] = mark;
    }
    return count;
  }
}

/** Visits each net that spans several blocks. They are the first `count` of `spanned`, which `visit` may reorder. */
export function forEachCutNet(
  hypergraph: Hypergraph,
  blockOf: Int32Array,
  k: number,
  visit: (spanned: Int32Array, count: number, weight: number) => void,
): void {
  const { netCount, netWeights } = hypergraph, spanned = new SpannedBlocks(hypergraph, blockOf, k);
  for (let net = 0; net < netCount; net++) {
    const count = spanned.count(net);
    if (count > 1) visit(spanned.blocks, count, netWeights ? netWeights[net] : 1);
  }
}
