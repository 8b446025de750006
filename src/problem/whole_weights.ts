/** The user's weights and limits in the whole units of the search. */
import { cutNetLimits } from "../constraints/borders/cut_nets.ts";
import { neighbourLimit } from "../constraints/borders/neighbours.ts";
import { CONNECTED } from "../constraints/connected/connected.ts";
import type { Constraint } from "../constraints/constraint.ts";
import { allocateLimits, type Limits } from "../constraints/limits.ts";
import type { Edges, Nets, Vertices } from "../hypergraph/level.ts";
import { OBJECTIVES } from "../objective/connectivity.ts";
import type { Objective } from "../objective/objective.ts";
import { SteinerObjective } from "../objective/steiner.ts";
import { NONE, sum } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";
import { mustBeFilled } from "./causes.ts";
import type { Job } from "./job.ts";
import { targetOf } from "./target.ts";
import { keepsWeightlessNets, type Scale, scaleCutNetLimits, scaleLimits } from "./weights.ts";

/** Several weights are each scaled to about this much room in all blocks, so that they count alike and can be added. */
const COMMON_CAPACITY = 2 ** 44;

/** One of the user's weights in the search. */
interface Column {
  readonly weight: number;
  readonly scale: Scale;
  readonly min: Float64Array;
  readonly max: Float64Array;
}

export class WholeWeights {
  /** In this thread's memory. */
  readonly limits: Limits;
  private readonly columns: Column[];

  constructor(private readonly team: Team, private readonly job: Job) {
    const { k } = job;
    const columns = this.columns = chooseColumns(job);
    const limits = this.limits = allocateLimits(team.local, k, columns.length);
    for (let block = 0; block < k; block++) {
      columns.forEach(({ min, max }, column) => {
        limits.min[block * columns.length + column] = min[block];
        limits.max[block * columns.length + column] = max[block];
      });
      limits.mustFill[block] = +mustBeFilled(job, block);
    }
  }

  /** In kept memory. */
  vertices(fixed: Int32Array): Vertices {
    const { team, columns } = this;
    const { vertexCount, vertexWeights: userWeights, weightCount: stride } = this.job.hypergraph;
    const weightCount = columns.length;
    const vertexWeights = team.kept.float64(vertexCount);
    const weightVectors = weightCount === 1 ? vertexWeights : team.kept.float64(vertexCount * weightCount);
    // A vertex that fits no block is made to fill one exactly, so that the other blocks can be balanced.
    const heaviest = columns.map(({ max }) => Math.floor(max.reduce((most, limit) => Math.max(most, limit))));
    const totalWeight = team.sumOver(vertexCount, (from, to) => {
      if (!userWeights) vertexWeights.fill(1, from, to);
      for (let column = 0; userWeights && column < weightCount; column++) {
        const { weight, scale: { factor, exact } } = columns[column];
        for (let vertex = from; vertex < to; vertex++) {
          const units = userWeights[vertex * stride + weight] * factor;
          weightVectors[vertex * weightCount + column] = Math.min(
            heaviest[column],
            exact ? Math.round(units) : Math.floor(units),
          );
        }
      }
      for (let vertex = from; vertex < to && weightCount > 1; vertex++) {
        vertexWeights[vertex] = sum(weightVectors, vertex * weightCount, (vertex + 1) * weightCount);
      }
      return sum(vertexWeights, from, to);
    }, 4096);
    return { weightCount, weightVectors, vertexWeights, totalWeight, fixed };
  }

  /** The weights lie in scratch memory. A net with any weight keeps at least one unit, or it would not count at all. */
  nets(): Nets & Edges {
    const { team, job: { hypergraph } } = this, least = +keepsWeightlessNets(this.job);
    const { netStart, pins, netWeights: weights, netCount } = hypergraph;
    const netWeights = team.scratch.int32(netCount);
    team.forEach(netCount, (from, to) => {
      if (!weights) netWeights.fill(this.ofNet(1), from, to);
      for (let net = from; weights && net < to; net++) {
        netWeights[net] = Math.max(least, this.ofNet(weights[net]));
      }
    }, 4096);
    return { netStart, pins, netWeights, edgeStart: NONE, edgeHeads: NONE, edgeWeights: NONE };
  }

  ofNet(weight: number): number {
    const { netScale: { factor, heaviest, exact }, maxCutNets } = this.job, units = Math.min(heaviest, weight) * factor;
    // A border that is within its limit in whole units must be so in the user's weights too.
    return Math.max(+(weight > 0), exact || maxCutNets.length === 0 ? Math.round(units) : Math.ceil(units));
  }
}

/** The weights whose limits can bind, and at least one. */
function chooseColumns({ balances, vertexScales, hypergraph: { vertexCount } }: Job): Column[] {
  const binds = (weight: number) => {
    const { min, max, totalWeight } = balances[weight];
    return min.some((limit) => limit > 0) || max.some((limit) => limit < totalWeight);
  };
  const weights = [...balances.keys()].filter(binds);
  if (weights.length === 0) weights.push(0);
  return weights.map((weight) => {
    let scale = vertexScales[weight];
    if (weights.length === 1) return { weight, scale, ...scaleLimits(balances[weight], scale, vertexCount) };
    const { min, totalWeight } = balances[weight];
    const max = balances[weight].max.map((limit) => Math.min(limit, totalWeight));
    const ratio = COMMON_CAPACITY / (Math.max(sum(max), totalWeight) * scale.factor || 1);
    if (ratio < 1) scale = { factor: scale.factor * ratio, exact: false };
    const multiplier = Math.max(1, Math.floor(ratio));
    const limits = scaleLimits({ min, max }, scale, vertexCount);
    const [least, most] = [limits.min, limits.max].map((values) => values.map((limit) => limit * multiplier));
    return { weight, scale: { ...scale, factor: scale.factor * multiplier }, min: least, max: most };
  });
}

export function searchConstraints({ k, connected, maxCutNets, maxNeighbours, netScale }: Job): Constraint[] {
  return [
    ...connected ? [CONNECTED] : [],
    ...maxCutNets.length > 0 ? [cutNetLimits(scaleCutNetLimits(maxCutNets, netScale))] : [],
    ...maxNeighbours < k - 1 ? [neighbourLimit(maxNeighbours)] : [],
  ];
}

export function searchObjective(
  job: Pick<Job, "objective" | "k" | "hierarchy" | "distances" | "distanceScale">,
): Objective {
  const { objective, k, hierarchy, distances, distanceScale: { factor, exact } } = job;
  if (objective !== "steiner") return OBJECTIVES[objective];
  // Rounding up keeps the triangle inequality.
  const whole = distances.map((distance) => (exact ? Math.round : Math.ceil)(distance * factor));
  return new SteinerObjective(k, targetOf(k, { hierarchy, distances: whole }));
}
