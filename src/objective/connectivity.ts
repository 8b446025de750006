/** The objectives that ask only how many blocks a net spans. */
import { costAt, type Destinations, type Objective, type PinView, type Prices } from "./objective.ts";
import { CONNECTIVITY_EVENTS, CUT_EVENTS, gainOf } from "./pin_events.ts";
import { NO_TARGET } from "./target.ts";

class ConnectivityObjective implements Objective {
  readonly edgeCost: number;
  readonly events: number;
  readonly target = NO_TARGET;
  readonly terminalPrices = this;
  readonly withoutDistances = this;

  constructor(readonly connectivityCost: number, readonly cutCost: number, readonly unit = 1) {
    this.edgeCost = costAt(this, 2);
    this.events = connectivityCost * CONNECTIVITY_EVENTS | cutCost * CUT_EVENTS;
  }

  distance(first: number, second: number): number {
    return this.unit * +(first !== second);
  }

  netCost(_blocks: Int32Array, count: number): number {
    return this.unit * costAt(this, count);
  }

  entryCost(entries: Int32Array, entry: number): number {
    return this.unit * costAt(this, entries[entry]);
  }

  edgeGain(block: number, from: number, to: number): number {
    return Math.imul(this.unit, +(block === to) - +(block === from));
  }

  pinGain(_entries: Int32Array, _entry: number, events: number): number {
    return Math.imul(this.unit, gainOf(events));
  }

  reprice(_view: PinView, _vertex: number, _affinities: Destinations, count: number): number {
    return count;
  }
}

/** The prices of km1 if any two blocks are this far apart. */
export function flatPrices(distance: number): Prices {
  return new ConnectivityObjective(1, 0, distance);
}

export const OBJECTIVES: Record<"km1" | "cut" | "soed", Objective> = {
  km1: new ConnectivityObjective(1, 0),
  cut: new ConnectivityObjective(0, 1),
  soed: new ConnectivityObjective(1, 1),
};
