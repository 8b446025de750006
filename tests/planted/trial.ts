/** Solves planted problems, and then each again after a change that should do no harm. */
import { Hypergraph } from "../../mod.ts";
import { brokenBy, graphOf, pick, totalCostFor } from "../support/constraints.ts";
import { range, seededDraw } from "../support/instances.ts";
import { plantedProblem } from "./problems.ts";

/** A result is much worse if it passes the first by this factor, and by this many of the heaviest nets. */
const MUCH_WORSE = { factor: 1.5, nets: 3 };

const loosened = (limits) => Array.isArray(limits) ? limits.map(loosened) : 1.3 * limits;

/** Each returns the options that change. */
const CHANGES = {
  "looser limits": (_, { maxWeights, ubFactor, epsilon = 0.03 }) =>
    maxWeights !== undefined
      ? { maxWeights: loosened(maxWeights) }
      : ubFactor
      ? { ubFactor: loosened(ubFactor) }
      : { epsilon: loosened(epsilon) },
  "more time": () => ({ runs: 3 }),
  "a higher preset": () => ({ preset: "highest" }),
  "a start": (draw, { k, initial }, hidden) => ({
    initial: initial ?? hidden.map(pick(draw, [() => 0, () => draw(k), (block) => block])),
  }),
  "relabelled target nodes"(_, { k, target, hierarchy, fixed, initial, shares, maxWeights, minWeights, maxCutNets }) {
    if (!target && !hierarchy) return {};
    const [flip, reversed] = [(node) => node < 0 ? node : k - 1 - node, (list) => list?.toReversed?.() ?? list];
    return {
      target: target && {
        ...target,
        nets: target.nets.map((link) => link.map(flip)),
        vertexWeights: reversed(target.vertexWeights),
      },
      fixed: fixed?.map(flip),
      initial: initial?.map(flip),
      shares: reversed(shares),
      maxWeights: reversed(maxWeights),
      minWeights: reversed(minWeights),
      maxCutNets: reversed(maxCutNets),
    };
  },
};

async function costOf(partitioner, instance, options) {
  const target = options.target && Hypergraph.from(options.target);
  const { blocks } = await partitioner.partition(Hypergraph.from(instance), {
    ...options,
    target,
    deterministic: true,
  });
  return brokenBy(instance, options, blocks).length > 0 ? Infinity : totalCostFor(instance, options)(blocks);
}

/**
 * Returns a line for each problem that stayed unsolved, for each that a change made much worse, and for each fault: a
 * result that is worse than a feasible start, or over twice the planted cost.
 */
export async function tryPlanted(partitioner, count, mostVertices, firstSeed = 0) {
  const [unsolved, worse, faults] = [[], [], []];
  for (const seed of range(count).map((index) => firstSeed + index)) {
    const draw = seededDraw(seed);
    const { instance, options, hidden, shape } = plantedProblem(draw, mostVertices);
    const given = Object.keys(options).filter((name) => options[name] && name !== "k").join(" ");
    const name =
      `seed ${seed}: ${shape} of ${hidden.length}, k ${options.k}, ${instance.weightCount} weights, ${given}`;
    const trueCost = totalCostFor(instance, options), planted = trueCost(hidden);
    const solve = async (own, label) => {
      const cost = await costOf(partitioner, instance, own), start = own.initial;
      const isFeasible = start && !start.includes(-1) && brokenBy(instance, own, start).length === 0;
      const before = isFeasible ? totalCostFor(instance, own)(start) : Infinity;
      if (cost > before + 1e-9) faults.push(`${name}: ${cost} with ${label}, from a start of ${before}`);
      return cost;
    };
    const first = await solve(options, "no change");
    if (first === Infinity) {
      unsolved.push(name);
      continue;
    }
    if (first > 2 * planted) faults.push(`${name}: ${first}, where ${planted} is planted`);
    const change = pick(draw, Object.keys(CHANGES));
    const second = await solve({ ...options, ...CHANGES[change](draw, options, hidden) }, change);
    const heaviest = Math.max(1, ...instance.netWeights ?? []) * Math.max(1, ...graphOf(options)?.netWeights ?? []);
    if (second > MUCH_WORSE.factor * first + MUCH_WORSE.nets * heaviest) {
      worse.push(`${name}: ${first}, but ${second} with ${change}`);
    }
  }
  return { unsolved, worse, faults };
}
