/** Refuses constraints that do not fit the hypergraph or each other. */
import { counted, option } from "../host/spelling.ts";
import { shownId } from "../formats/id_matcher.ts";
import { OptionError } from "../host/errors.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { sum } from "../parallel/arrays.ts";
import { blockCount, entriesOf, limitsOf, ruleFor, takesSharesFromTarget } from "./balance_rules.ts";
import { mergeGroups } from "./components.ts";
import type { BlockConstraints } from "./options.ts";
import { inWeight, weightColumn } from "./weights.ts";

/** Every block has entries in the result, so a slip of the finger must not ask for billions of empty ones. */
const MOST_SPARE_BLOCKS = 2 ** 20;

export function checkBlockCount({ vertexCount }: Hypergraph, constraints: BlockConstraints): void {
  const k = blockCount(constraints);
  if (k <= vertexCount || (constraints.allowEmpty && vertexCount > 0 && k <= MOST_SPARE_BLOCKS)) return;
  const blocks = constraints.target
    ? `${option("target")} has ${counted(k, "node")}`
    : constraints.hierarchy
    ? `${option("hierarchy")} has ${counted(k, "block")}`
    : `${option("k")} is ${k}`;
  const clash = `${blocks}, but the hypergraph has only ${counted(vertexCount, "vertex", "vertices")}`;
  if (vertexCount === 0) throw new OptionError(clash, "k");
  const rule = constraints.allowEmpty
    ? `${option("allowEmpty")} lets it exceed them only up to ${MOST_SPARE_BLOCKS}`
    : `no block may be empty without ${option("allowEmpty")}`;
  throw new OptionError(`${clash}, and ${rule}`, "k");
}

export function checkLimits(hypergraph: Hypergraph, constraints: BlockConstraints): void {
  const { weightCount } = hypergraph, { epsilon = 0, minWeights, maxWeights, target } = constraints;
  const checkCount = (name: string, subject: string, count: number) => {
    if (count === 1 || count === weightCount) return;
    throw new OptionError(`${subject}, but the vertices have ${counted(weightCount, "weight")} each`, name);
  };
  const lists = { epsilon: [epsilon], minWeights: entriesOf(minWeights), maxWeights: entriesOf(maxWeights) };
  for (const [name, entries] of Object.entries(lists)) {
    for (const entry of entries) {
      if (typeof entry !== "number") {
        checkCount(name, `${option(name)} has values for ${entry.length} weights`, entry.length);
      }
    }
  }
  if (target && takesSharesFromTarget(constraints)) {
    checkCount("target", `the nodes of ${option("target")} have ${target.weightCount} weights`, target.weightCount);
    for (let weight = 0; weight < target.weightCount; weight++) {
      if (weightColumn(target, weight)!.some((capacity) => capacity > 0)) continue;
      throw new OptionError(
        `the node weights of ${option("target")} act as shares, but all are 0${inWeight(weight, target)}`,
        "target",
      );
    }
  }
  if (minWeights === undefined && maxWeights === undefined) return;
  for (let weight = 0; weight < weightCount; weight++) checkLimitsOfWeight(hypergraph, constraints, weight);
}

function checkLimitsOfWeight(hypergraph: Hypergraph, constraints: BlockConstraints, weight: number): void {
  const { vertexCount } = hypergraph, weights = weightColumn(hypergraph, weight), where = inWeight(weight, hypergraph);
  const rule = ruleFor(constraints, weight), total = weights ? sum(weights) : vertexCount;
  const areWhole = (values?: Float64Array) => values?.every(Number.isInteger) ?? true;
  const { min, max } = limitsOf(rule, total, areWhole(weights));
  // Whole numbers add exactly. With others, each addition may be off by one unit in the last place.
  const isExact = total <= Number.MAX_SAFE_INTEGER && [weights, min, max].every(areWhole);
  const slack = isExact ? 0 : total * Number.EPSILON * (vertexCount + rule.k);
  const theTotal = `the total vertex weight of ${total}${where}`;
  if (rule.maxWeights && sum(max) < total - slack) {
    throw new OptionError(`${option("maxWeights")} add up to ${sum(max)}, less than ${theTotal}`, "maxWeights");
  }
  const minima = rule.ubFactor === undefined
    ? option("minWeights")
    : `the minima of ${option("minWeights")} and ${option("ubFactor")}`;
  if (!constraints.allowEmpty && sum(min) > total + slack) {
    throw new OptionError(`${minima} add up to ${sum(min)}, more than ${theTotal}`, "minWeights");
  }
  if (min.every((least) => least > total + slack)) {
    throw new OptionError(`${minima} all exceed ${theTotal}`, "minWeights");
  }
  const block = min.findIndex((least, block) => least > max[block] + slack);
  if (block < 0) return;
  const upperOption = rule.maxWeights ? "maxWeights" : rule.ubFactor === undefined ? "epsilon" : "ubFactor";
  throw contradiction(block, min[block], max[block], upperOption, where);
}

export function contradiction(block: number, least: number, most: number, upper: string, where = ""): OptionError {
  return new OptionError(
    `block ${block} must weigh at least ${least} (${option("minWeights")}) but at most ${most} (${
      option(upper)
    })${where}`,
    "minWeights",
  );
}

/** The ids in `groups` and `fixed` must be known to be in range. */
export function checkFixedGroups({ vertexCount, vertexIds }: Hypergraph, { groups, fixed }: BlockConstraints): void {
  if (!groups || !fixed) return;
  const groupOf = mergeGroups(groups, vertexCount), firstFixed = new Int32Array(groupOf.length).fill(-1);
  groupOf.forEach((group, vertex) => {
    if (fixed[vertex] < 0) return;
    if (firstFixed[group] < 0) firstFixed[group] = vertex;
    const first = firstFixed[group];
    if (fixed[first] === fixed[vertex]) return;
    const both = vertexIds
      ? `${shownId(vertexIds[first])} and ${shownId(vertexIds[vertex])}`
      : `${first + 1} and ${vertex + 1} (counted from 1)`;
    throw new OptionError(
      `${option("groups")} keeps the vertices ${both} in one group, ` +
        `but ${option("fixed")} puts them in the blocks ${fixed[first]} and ${fixed[vertex]}`,
      "groups",
    );
  });
}
