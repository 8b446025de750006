/** What it costs to join blocks in a target graph. */

/** Four block ids of this many bits make a key that a double holds exactly. */
const ID_BITS = 10;
/** The most nodes of a target. Their distances take 8 MiB. */
export const MAX_TARGET_NODES = 1 << ID_BITS;
/** The cache takes at most 1 MiB. */
const MOST_CACHE_BITS = 16;

/** The weights of the trees that join sets of blocks. It has scratch arrays, so each thread needs its own. */
export class SteinerTrees {
  /** Pairs of a key and its cost. No key is 0. */
  private readonly cache: Float64Array;
  private readonly hashShift: number;
  private readonly ends: Int32Array;
  private readonly reach: Float64Array;
  private readonly forks: Int32Array;
  private readonly forkBounds: Float64Array;
  private readonly otherForks: Int32Array;
  private readonly otherForkCosts: Float64Array;
  /** Per node, its turn in Prim's algorithm on the whole target. */
  private readonly turnOf: Int32Array;
  /** Per turn, the edge that it added. */
  private readonly edgeOfTurn: Float64Array;

  /** `distances` holds the k × k lengths of the shortest paths. */
  constructor(private readonly k: number, private readonly distances: Float64Array) {
    let bits = 4;
    while (bits < MOST_CACHE_BITS && 1 << bits < k * k * k * k / 4) bits++;
    this.cache = new Float64Array(2 << bits);
    this.hashShift = 32 - bits;
    this.ends = Int32Array.from({ length: k }, (_, node) => node);
    this.reach = new Float64Array(k);
    this.forks = new Int32Array(k);
    this.forkBounds = new Float64Array(k);
    this.otherForks = new Int32Array(k);
    this.otherForkCosts = new Float64Array(k);
    this.turnOf = new Int32Array(k);
    this.spanningTree(k);
    this.ends.forEach((node, turn) => this.turnOf[node] = turn);
    this.edgeOfTurn = this.reach.slice();
  }

  /**
   * The cost of the first `count` blocks, which are distinct and in any order: the lightest tree for up to four, and
   * for more the minimum spanning tree of their distances.
   */
  cost(blocks: Int32Array, count: number): number {
    if (count < 2) return 0;
    if (count === 2) return this.distances[blocks[0] * this.k + blocks[1]];
    if (count <= 4) return this.cached(blocks[0], blocks[1], blocks[2], count === 4 ? blocks[3] : -1);
    for (let i = 0; i < count; i++) this.ends[i] = blocks[i];
    return this.spanningTree(count);
  }

  /** The blocks in the order in which they join their minimum spanning tree, each at the nearest earlier one. */
  joiningOrder(blocks: Int32Array): Int32Array {
    this.ends.set(blocks);
    this.spanningTree(blocks.length);
    return this.ends.subarray(0, blocks.length);
  }

  /** Three blocks come with -1 as the fourth. */
  private cached(p: number, q: number, r: number, s: number): number {
    const lowFirst = Math.min(p, q), highFirst = Math.max(p, q);
    const lowSecond = Math.min(r, s), highSecond = Math.max(r, s);
    const inner = Math.max(lowFirst, lowSecond), otherInner = Math.min(highFirst, highSecond);
    const a = Math.min(lowFirst, lowSecond), b = Math.min(inner, otherInner);
    const c = Math.max(inner, otherInner), d = Math.max(highFirst, highSecond);
    const high = (b << ID_BITS | c) << ID_BITS | d;
    const key = (a + 1) * (1 << 3 * ID_BITS) + high;
    const mixed = Math.imul(high, 0x9e3779b1) ^ Math.imul(a, 0x85ebca6b);
    const slot = 2 * (Math.imul(mixed ^ mixed >>> 15, 0x2c1b3c6d) >>> this.hashShift);
    const { cache } = this;
    if (cache[slot] !== key) {
      cache[slot] = key;
      cache[slot + 1] = a < 0 ? this.treeOfThree(b, c, d) : this.treeOfFour(a, b, c, d);
    }
    return cache[slot + 1];
  }

  /** Three paths that meet in one node. */
  private treeOfThree(a: number, b: number, c: number): number {
    const { k, distances } = this;
    const rowA = a * k, rowB = b * k, rowC = c * k;
    const least = (distances[rowA + b] + distances[rowA + c] + distances[rowB + c]) / 2;
    let best = Infinity;
    for (let node = 0; node < k && best > least; node++) {
      best = Math.min(best, distances[rowA + node] + distances[rowB + node] + distances[rowC + node]);
    }
    return best;
  }

  /** Two pairs, each of which meets in a fork, and a path between the forks. */
  private treeOfFour(a: number, b: number, c: number, d: number): number {
    const { ends } = this;
    ends[0] = a;
    ends[1] = b;
    ends[2] = c;
    ends[3] = d;
    let best = this.spanningTree(4);
    if (best <= this.bottleneckBound(a, b, c, d)) return best;
    best = this.joinPairs(a, b, c, d, best);
    best = this.joinPairs(a, c, b, d, best);
    return this.joinPairs(a, d, b, c, best);
  }

  /**
   * No tree is lighter than the spanning tree of the bottleneck distances, and in a hierarchy such as cores in nodes
   * the two are equal. The bottleneck between two nodes is the longest edge that Prim adds between their turns.
   */
  private bottleneckBound(a: number, b: number, c: number, d: number): number {
    const { turnOf, edgeOfTurn } = this;
    const turnA = turnOf[a], turnB = turnOf[b], turnC = turnOf[c], turnD = turnOf[d];
    const last = Math.max(turnA, turnB, turnC, turnD);
    let total = 0, longest = 0;
    for (let turn = Math.min(turnA, turnB, turnC, turnD) + 1; turn <= last; turn++) {
      if (edgeOfTurn[turn] > longest) longest = edgeOfTurn[turn];
      if (turn !== turnA && turn !== turnB && turn !== turnC && turn !== turnD) continue;
      total += longest;
      longest = 0;
    }
    return total;
  }

  /**
   * The lightest tree in which a meets b and c meets d, if it is under `best`. A tree on three nodes weighs at least
   * half their triangle. That rules most forks out, and the others are tried in the order of their bounds.
   */
  private joinPairs(a: number, b: number, c: number, d: number, best: number): number {
    const { k, distances, forks, forkBounds, otherForks, otherForkCosts } = this;
    const rowA = a * k, rowB = b * k, rowC = c * k, rowD = d * k;
    const firstPair = distances[rowA + b], secondPair = distances[rowC + d];
    let count = 0, otherCount = 0;
    for (let node = 0; node < k; node++) {
      const first = distances[rowA + node] + distances[rowB + node];
      const second = distances[rowC + node] + distances[rowD + node];
      const bound = first + (second + secondPair) / 2;
      if (bound < best) {
        forks[count] = node;
        forkBounds[count++] = bound;
      }
      if (second + (first + firstPair) / 2 < best) {
        otherForks[otherCount] = node;
        otherForkCosts[otherCount++] = second;
      }
    }
    while (count > 0 && otherCount > 0) {
      let next = 0;
      for (let i = 1; i < count; i++) if (forkBounds[i] < forkBounds[next]) next = i;
      if (forkBounds[next] >= best) break;
      const fork = forks[next], first = distances[rowA + fork] + distances[rowB + fork];
      for (let i = 0; i < otherCount; i++) {
        const total = first + distances[fork * k + otherForks[i]] + otherForkCosts[i];
        if (total < best) best = total;
      }
      forks[next] = forks[--count];
      forkBounds[next] = forkBounds[count];
    }
    return best;
  }

  /**
   * Prim's algorithm on the first `count` of `ends`. It leaves them in the order in which they joined, and their edges
   * in `reach`. Ties go to the lower node, so that rounding does not depend on the order that they came in.
   */
  private spanningTree(count: number): number {
    const { k, distances, ends, reach } = this;
    let next = 0, total = 0;
    for (let i = 0; i < count; i++) {
      reach[i] = Infinity;
      if (ends[i] < ends[next]) next = i;
    }
    reach[next] = 0;
    for (let turn = 0; turn < count; turn++) {
      const node = ends[next], edge = reach[next];
      ends[next] = ends[turn];
      reach[next] = reach[turn];
      ends[turn] = node;
      total += reach[turn] = edge;
      next = turn + 1;
      for (let i = next; i < count; i++) {
        const distance = distances[node * k + ends[i]];
        if (distance < reach[i]) reach[i] = distance;
        if (reach[i] < reach[next] || (reach[i] === reach[next] && ends[i] < ends[next])) next = i;
      }
    }
    return total;
  }
}
