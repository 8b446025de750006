import { flatPrices, OBJECTIVES } from "./connectivity.ts";
import { type Destinations, edgePrices, netPrices, type Objective, type PinView, type Prices } from "./objective.ts";
import { hasJoined, hasLeft, listOthers } from "./pin_events.ts";
import { shortestOf, siblingCount, type Target } from "./target.ts";

/** Only the blocks with the highest affinities by km1 are priced. */
const MOST_TARGETS = 6;

/** One thread's costs and gains when a net pays for the lightest tree in the target that joins its blocks. */
export class SteinerObjective implements Objective {
  /** Its cached gains tell which moves are worth pricing. */
  readonly withoutDistances = OBJECTIVES.km1;
  readonly connectivityCost = OBJECTIVES.km1.connectivityCost;
  readonly cutCost = OBJECTIVES.km1.cutCost;
  readonly edgeCost = OBJECTIVES.km1.edgeCost;
  readonly events = OBJECTIVES.km1.events;
  readonly unit: number;
  readonly terminalPrices: Prices;
  private readonly blocks: Int32Array;
  /** Each run of this many blocks are siblings at the distance `unit`. */
  private readonly unitSiblings: number;

  /** The target's distances are whole numbers. */
  constructor(k: number, readonly target: Target) {
    this.blocks = new Int32Array(k + 1);
    this.unit = shortestOf(target.distances) | 0;
    this.unitSiblings = target.distances[0] === this.unit ? siblingCount(target) : 1;
    this.terminalPrices = flatPrices(this.unit);
  }

  distance(first: number, second: number): number {
    return this.target.distance(first, second) | 0;
  }

  netCost(blocks: Int32Array, count: number): number {
    return count < 2 ? 0 : this.target.treeCost(blocks, count) | 0;
  }

  entryCost(entries: Int32Array, entry: number): number {
    return this.netCost(this.blocks, listOthers(entries, entry, -1, this.blocks));
  }

  edgeGain(block: number, from: number, to: number): number {
    return this.distance(from, block) - this.distance(to, block);
  }

  pinGain(entries: Int32Array, entry: number, events: number, from: number, to: number): number {
    if (!hasLeft(events) && !hasJoined(events)) return 0;
    const { blocks } = this;
    const after = this.entryCost(entries, entry);
    let count = listOthers(entries, entry, to, blocks);
    if (hasLeft(events)) blocks[count++] = from;
    return this.netCost(blocks, count) - after;
  }

  reprice(view: PinView, vertex: number, affinities: Destinations, count: number): number {
    const { blocks } = this;
    const { targets, values } = affinities, { level } = view;
    const { edgeStart, edgeHeads, edgeWeights, incidenceStart, incidenceEnd, incidentNets, netWeights } = level;
    const home = view.blockOfVertex(vertex);
    if (this.scaleAmongSiblings(home, affinities, count)) return count;
    if (count > MOST_TARGETS) count = keepBest(targets, values, count);
    targets[count] = home;
    let weights = 0;
    for (let target = 0; target <= count; target++) values[target] = 0;
    for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end; i++) {
      const block = view.blockOfVertex(edgeHeads[i]), prices = edgePrices(this, level, edgeHeads[i]);
      weights += edgeWeights[i];
      for (let target = 0; target <= count; target++) {
        values[target] -= edgeWeights[i] * prices.distance(targets[target], block);
      }
    }
    for (let i = incidenceStart[vertex], end = incidenceEnd[vertex]; i < end; i++) {
      const weight = netWeights[incidentNets[i]];
      const others = view.listOthers(incidentNets[i], home, blocks);
      if (others === 0) continue;
      const prices = netPrices(this, level, incidentNets[i]);
      const tree = others > 1 && others <= this.target.widestForking ? this.netCost(blocks, others) : 0;
      weights += weight;
      for (let target = 0; target <= count; target++) {
        values[target] -= weight *
          (others === 1 ? prices.distance(targets[target], blocks[0]) : this.growth(others, tree, targets[target]));
      }
    }
    // As with km1, a block next to all of the vertex's nets has affinity 0.
    const offset = Math.max(weights * this.unit, -values[count]);
    for (let target = 0; target <= count; target++) values[target] += offset;
    affinities.own = values[count];
    return count;
  }

  /** Where a vertex touches only siblings of its block, its cached affinities are right but for the unit. */
  private scaleAmongSiblings(home: number, affinities: Destinations, count: number): boolean {
    const { unit, unitSiblings } = this, { targets, values } = affinities, first = home - home % unitSiblings;
    for (let i = 0; i < count; i++) if (targets[i] < first || targets[i] >= first + unitSiblings) return false;
    for (let i = 0; i < count; i++) values[i] *= unit;
    affinities.own *= unit;
    return true;
  }

  /** What adding a block to the first `count` of `blocks` adds to their tree. */
  private growth(count: number, tree: number, block: number): number {
    const { blocks } = this;
    let nearest = this.distance(block, blocks[0]);
    for (let i = 1; i < count; i++) nearest = Math.min(nearest, this.distance(block, blocks[i]));
    if (nearest === 0 || count > this.target.widestForking) return nearest;
    blocks[count] = block;
    return this.netCost(blocks, count + 1) - tree;
  }
}

function keepBest(targets: Int32Array, values: Int32Array, count: number): number {
  for (let place = 0; place < MOST_TARGETS - 1; place++) {
    let best = place;
    for (let i = place + 1; i < count - 1; i++) if (values[i] > values[best]) best = i;
    const target = targets[best];
    targets[best] = targets[place];
    values[best] = values[place];
    targets[place] = target;
  }
  targets[MOST_TARGETS - 1] = targets[count - 1];
  return MOST_TARGETS;
}
