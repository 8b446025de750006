import { splitOf, type Target } from "./target.ts";

/**
 * A tree of equal branches, such as cores in sockets in nodes. A net's Steiner tree weighs Σ (dᵢ − dᵢ₋₁) · (λᵢ − 1),
 * where dᵢ is the distance on tier i, and λᵢ counts the branches just below that tier in which the net has pins.
 */
export class HierarchyTarget implements Target {
  readonly branchSizes: Int32Array;
  readonly distances: Float64Array;
  readonly widestForking = 0;
  /** Per tier and branch, the last call of `treeCost` that met it. */
  private readonly metBy: Float64Array[];
  private calls = 0;

  /** Both lists go from the lowest tier up, and the distances must not fall. Tiers that change no distance are dropped. */
  constructor(arities: ArrayLike<number>, distances: ArrayLike<number>) {
    const tiers: { size: number; distance: number }[] = [];
    for (let tier = 0, size = 1; tier < arities.length; tier++) {
      size *= arities[tier];
      if (arities[tier] === 1) continue;
      if (tiers.at(-1)?.distance === distances[tier]) tiers.pop();
      tiers.push({ size, distance: distances[tier] });
    }
    if (tiers.length === 0) tiers.push({ size: 1, distance: distances[0] });
    this.branchSizes = Int32Array.from(tiers, ({ size }) => size);
    this.distances = Float64Array.from(tiers, ({ distance }) => distance);
    this.metBy = tiers.map(({ size }) => new Float64Array(tiers.at(-1)!.size / size));
  }

  distance(first: number, second: number): number {
    return first === second ? 0 : this.distances[this.meetingTier(first, second)];
  }

  /** Each node is joined on the lowest tier whose branch holds an earlier node. */
  treeCost(nodes: Int32Array, count: number): number {
    const { branchSizes, distances, metBy } = this;
    if (count === 2) return this.distance(nodes[0], nodes[1]);
    const call = ++this.calls;
    let cost = 0;
    for (let tier = 0, apart = count; apart > 1; tier++) {
      const met = metBy[tier], size = branchSizes[tier];
      let branches = 0;
      for (let i = 0; i < count; i++) {
        const branch = nodes[i] / size | 0;
        branches += +(met[branch] !== call);
        met[branch] = call;
      }
      cost += (apart - branches) * distances[tier];
      apart = branches;
    }
    return cost;
  }

  /** The cut runs between the branches just below the tier on which all these nodes meet. */
  bisect(nodes: Int32Array): number {
    const tier = this.meetingTier(nodes.sort()[0], nodes[nodes.length - 1]);
    const branchAt = (i: number) => Math.floor(nodes[i] / (tier > 0 ? this.branchSizes[tier - 1] : 1));
    const starts = [...nodes.keys()].filter((i) => i === 0 || branchAt(i) !== branchAt(i - 1));
    return starts[splitOf(starts.length)] ?? nodes.length;
  }

  private meetingTier(first: number, second: number): number {
    const { branchSizes } = this;
    let tier = 0;
    while ((first / branchSizes[tier] | 0) !== (second / branchSizes[tier] | 0)) tier++;
    return tier;
  }
}
