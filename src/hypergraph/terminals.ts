import { identity, prefixSum } from "../parallel/arrays.ts";
import { bucketByKey } from "../parallel/buckets.ts";
import type { Team } from "../parallel/team.ts";
import { type Edges, Level, type Vertices } from "./level.ts";

/**
 * The level with `count` more vertices, in kept memory. They weigh nothing, and the t-th is fixed to block t. Each
 * vertex with a `pull` above 0 gets an edge of that weight to the terminal `terminalOf[vertex]`.
 */
export function withTerminals(
  team: Team,
  level: Level,
  count: number,
  terminalOf: Int32Array,
  pulls: Int32Array,
): Level {
  const attached = attachTerminals(team, level, count, terminalOf, pulls);
  const incidenceStart = team.filled(team.kept.int32(level.vertexCount + count + 1), level.incidentNets.length);
  team.copied(incidenceStart, level.incidenceStart);
  return new Level(attached, level, attached, { ...level, incidenceStart, incidenceEnd: incidenceStart.subarray(1) });
}

/** The same for vertices and edges alone. */
export function attachTerminals(
  team: Team,
  level: Vertices & Edges,
  count: number,
  terminalOf: Int32Array,
  pulls: Int32Array,
): Vertices & Edges {
  const { kept } = team;
  const { weightCount, totalWeight } = level, vertexCount = level.vertexWeights.length;
  const extended = <T extends Int32Array | Float64Array>(target: T, source: T, filling: number) =>
    team.copied(team.filled(target, filling), source);
  const vertexWeights = extended(kept.float64(vertexCount + count), level.vertexWeights, 0);
  const weightVectors = weightCount === 1
    ? vertexWeights
    : extended(kept.float64((vertexCount + count) * weightCount), level.weightVectors, 0);
  const fixed = extended(kept.int32(vertexCount + count), level.fixed, -1);
  identity(team, fixed.subarray(vertexCount));
  const edges = team.scope(() => addEdges(team, level, count, terminalOf, pulls));
  return { weightCount, weightVectors, vertexWeights, totalWeight, fixed, terminalCount: count, ...edges };
}

function addEdges(team: Team, level: Edges, count: number, terminalOf: Int32Array, pulls: Int32Array): Edges {
  const { edgeStart: oldStart } = level, vertexCount = oldStart.length - 1;
  const edgeStart = team.kept.int32(vertexCount + count + 1);
  const keys = team.scratch.int32(vertexCount);
  team.forEach(vertexCount, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      keys[vertex] = pulls[vertex] > 0 ? terminalOf[vertex] : -1;
      edgeStart[vertex] = oldStart[vertex + 1] - oldStart[vertex] + +(keys[vertex] >= 0);
    }
  });
  const { start, items } = bucketByKey(team, team.scratch, keys, count);
  team.forEach(count, (from, to) => {
    for (let terminal = from; terminal < to; terminal++) {
      edgeStart[vertexCount + terminal] = start[terminal + 1] - start[terminal];
    }
  });
  const arcs = prefixSum(team, edgeStart);
  const [edgeHeads, edgeWeights] = [team.kept.int32(arcs), team.kept.int32(arcs)];
  team.forEach(vertexCount, (from, to) => {
    for (let vertex = from, next = edgeStart[from]; vertex < to; vertex++) {
      for (let i = oldStart[vertex]; i < oldStart[vertex + 1]; i++) {
        edgeHeads[next] = level.edgeHeads[i];
        edgeWeights[next++] = level.edgeWeights[i];
      }
      if (keys[vertex] < 0) continue;
      edgeHeads[next] = vertexCount + keys[vertex];
      edgeWeights[next++] = pulls[vertex];
    }
  });
  team.forEach(start[count], (from, to) => {
    for (let i = from, next = edgeStart[vertexCount] + from; i < to; i++) {
      edgeWeights[next] = pulls[edgeHeads[next++] = items[i]];
    }
  });
  return { edgeStart, edgeHeads, edgeWeights };
}
