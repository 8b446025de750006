/** The constraint that each block is one connected component. */
import type { Constraint } from "../constraint.ts";
import { ConnectedGuard } from "./guard.ts";
import { balanceByTreeCuts } from "./tree_cuts.ts";
import { reconnect, strayWeight } from "./reconnect.ts";

/** A stray component has to leave its block, and about as much weight then has to make room for it. */
const MOVES_PER_STRAY = 2;

export const CONNECTED: Constraint = {
  needsAdjacentClusters: true,
  forbidsPacking: true,
  appliesToParts: true,
  guard: (partition) => new ConnectedGuard(partition.team.local, partition),
  violation: (assignment) => MOVES_PER_STRAY * strayWeight(assignment),
  repair: reconnect,
  lastResort: balanceByTreeCuts,
};
