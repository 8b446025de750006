/** Clusters that keep large nets whole. No single move or contraction gains anything on such a net. */
import type { Level } from "../hypergraph/level.ts";
import { collect, identity } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";

/** Local search can pull the pins of smaller nets together by itself. */
const FEWEST_PINS = 12;

/**
 * Makes clusters of large nets that share no pin, the heaviest first, if those that `blocks` cuts weigh at least
 * `leastSaving`. Returns each vertex's cluster, named by one of its vertices, in kept memory.
 */
export function clusterWholeNets(
  team: Team,
  level: Level,
  blocks: Int32Array,
  maxClusterWeight: number,
  leastSaving: number,
): Int32Array | undefined {
  const { netStart, pins, netWeights } = level;
  const isCut = (net: number) => {
    let pin = netStart[net] + 1;
    while (pin < netStart[net + 1] && blocks[pins[pin]] === blocks[pins[pin - 1]]) pin++;
    return pin < netStart[net + 1];
  };
  return team.scope(() => {
    let ownSaving = 0;
    const large = collect(team, level.netCount, (found, from, to) => {
      let next = from;
      for (let net = from; net < to; net++) {
        if (netStart[net + 1] - netStart[net] < FEWEST_PINS || !isCut(net)) continue;
        found[next++] = net;
        ownSaving += netWeights[net];
      }
      return next;
    });
    if (team.sum(ownSaving) < leastSaving) return;
    const clusterOf = identity(team, team.kept.int32(level.vertexCount));
    const saving = team.serially(() => {
      large.sort((first, second) => netWeights[second] - netWeights[first] || first - second);
      let chosen = chooseDisjoint(level, large, maxClusterWeight);
      // Where nets cross like rows and columns, the first one decides for its kind. So the other kind gets a turn too.
      if (chosen.saving < leastSaving) chosen = chooseDisjoint(level, chosen.rest, maxClusterWeight);
      for (const members of chosen.clusters) for (const pin of members) clusterOf[pin] = members[0];
      return chosen.saving;
    });
    return saving >= leastSaving ? clusterOf : undefined;
  });
}

/** Takes each net in turn that touches none taken before. Returns their pins, their weight and the other nets. */
function chooseDisjoint(level: Level, nets: Int32Array, maxClusterWeight: number) {
  const { netStart, pins, netWeights, vertexWeights } = level;
  const isTaken = new Uint8Array(level.vertexCount);
  const clusters: Int32Array[] = [];
  let saving = 0;
  const rest = nets.filter((net) => {
    const members = pins.subarray(netStart[net], netStart[net + 1]);
    let weight = 0;
    const isBarred = (pin: number) =>
      isTaken[pin] === 1 || level.isFixed(pin) || (weight += vertexWeights[pin]) > maxClusterWeight;
    if (members.some(isBarred)) return true;
    for (const pin of members) isTaken[pin] = 1;
    clusters.push(members);
    saving += netWeights[net];
    return false;
  });
  return { clusters, saving, rest };
}
