/** Faults that leave every partition valid, and only make it worse. Each names the tests that must notice it. */

const fault = (name, file, text, replacement, tests) => ({
  name,
  file: `src/${file}`,
  text,
  replacement,
  tests: `tests/${tests}`,
});

const FM = "refinement/fm";
const FLOWS = "refinement/flow";
const REBALANCING = "refinement/rebalance_test.ts";
const CYCLE = "multilevel/cycle_test.ts";
const PITFALLS = "multilevel/pitfalls_test.ts";
const SEARCH = "multilevel/search_test.ts";
const OPTIMA = "multilevel/optima_test.ts";

export const FAULTS = [
  fault(
    "an FM search keeps all its moves",
    "refinement/fm/local_search.ts",
    "return bestCount;",
    "return this.moveCount;",
    FM,
  ),
  fault(
    "a commit keeps moves that turn out to lose",
    "refinement/move_batch.ts",
    "if (total < bestTotal) continue;",
    "",
    FM,
  ),
  fault("FM never overloads a block", "refinement/fm/fm.ts", "overloading?.start() ?? 0", "0", FM),
  fault(
    "label propagation never overloads a block",
    "refinement/label_propagation.ts",
    "mostOverload = MOST_OVERLOAD",
    "mostOverload = -1",
    FM,
  ),
  fault(
    "a dense core is never gathered",
    "multilevel/refiners.ts",
    "mayHaveCore = true",
    "mayHaveCore = false",
    PITFALLS,
  ),
  fault("the n-level driver skips FM", "multilevel/n_level.ts", "fm.refine(involved.subarray(0, count))", "{}", CYCLE),
  fault(
    "flows run only on the finest level",
    "multilevel/refiners.ts",
    "|| !history ||",
    "|| !history || depth > 0 ||",
    CYCLE,
  ),
  fault(
    "the quotient graph is not updated after moves",
    "refinement/flow/pair_search.ts",
    "graph.addSeedsAround(vertices, pair)",
    "{}",
    FLOWS,
  ),
  fault(
    "the flow budget gives no credit for a gain",
    "refinement/flow/budget.ts",
    "gain * this.workPerGain",
    "0",
    FLOWS,
  ),
  fault(
    "the limit of 8 times the mean flow time is dropped",
    "refinement/flow/budget.ts",
    "LIMIT_FACTOR = 8",
    "LIMIT_FACTOR = Infinity",
    FLOWS,
  ),
  fault(
    "idle threads are never lent to a flow",
    "refinement/flow/scheduler.ts",
    "Math.floor(idle / starters)",
    "1",
    FLOWS,
  ),
  fault("a matching lends no threads", "refinement/flow/matchings.ts", "Math.floor(team.size / count)", "1", FLOWS),
  fault(
    "a time-out does not shrink the region",
    "refinement/flow/pair_search.ts",
    "history.pinsPerCutNet[entry] = smaller;",
    "",
    FLOWS,
  ),

  fault(
    "Louvain stops after one level",
    "coarsening/communities.ts",
    "count >= (1 - LEAST_SHRINK) * graph.nodeCount",
    "true",
    "coarsening",
  ),
  fault(
    "clustering ignores communities",
    "coarsening/clustering.ts",
    "communities[candidate] !== communities[vertex]",
    "false",
    "coarsening",
  ),
  fault(
    "clustering takes any neighbour",
    "coarsening/clustering.ts",
    "ratings.take(i) /",
    "Math.sign(ratings.take(i)) /",
    "coarsening",
  ),
  fault(
    "ratings ignore a cluster's weight",
    "coarsening/clustering.ts",
    "/ (clusterWeights[candidate] + lightest)",
    "",
    "coarsening",
  ),
  fault("leaves are not paired", "coarsening/clustering.ts", "this.pairLeftovers();", "{}", "coarsening"),
  fault(
    "leaves are paired whatever their ties",
    "coarsening/clustering.ts",
    "costClass(pull, 1 / lightest)",
    "0",
    "coarsening",
  ),
  fault(
    "identical nets stay apart",
    "hypergraph/contract.ts",
    "if (facts[3 * twin] !== size) return false;",
    "return false;",
    "coarsening",
  ),

  fault(
    "the portfolio keeps its last run",
    "initial/portfolio.ts",
    "if (!isBetter(bisection, best)) continue;",
    "",
    "initial",
  ),
  fault("the portfolio makes one run", "initial/portfolio.ts", "run < runs &&", "run < 1 &&", "initial"),
  fault(
    "a bisection is not refined on the way up",
    "initial/multilevel_bisection.ts",
    "bisection.polish(passes, patience, random);",
    "",
    "initial",
  ),
  fault(
    "a bisection's coarse levels get no slack",
    "initial/multilevel_bisection.ts",
    "SLACK_IN_VERTICES / level.vertexCount",
    "0",
    "initial",
  ),
  fault("the first attempt at a bisection wins", "initial/recursive_bisection.ts", "best = task;", "{}", "initial"),
  fault(
    "blocks are numbered before the anchors are seen",
    "initial/multilevel_bisection.ts",
    "leanings.set(block, ",
    "void (block, ",
    "initial",
  ),
  fault("blocks are not mapped onto the target", "multilevel/cycle.ts", "if (steiner) {", "if (false) {", CYCLE),

  fault("rebalancing ignores weights", "refinement/rebalance.ts", "gain / Math.max(1, weight)", "gain", REBALANCING),
  fault(
    "rebalancing does not follow the boundary",
    "refinement/rebalance.ts",
    "this.followNeighbours(vertex, home, heap);",
    "{}",
    REBALANCING,
  ),
  fault("no weight is passed along chains", "multilevel/refiners.ts", "  shiftAlongChains(partition);", "", PITFALLS),
  fault("stray pieces get no bridge", "refinement/reconnect.ts", "&& this.bridge(first)", "&& false", REBALANCING),
  fault(
    "tight limits are not relaxed on coarse levels",
    "multilevel/cycle.ts",
    "totals, LEAST_SLACK)",
    "totals, 0)",
    PITFALLS,
  ),
  fault(
    "no exact packing is searched for",
    "partition/packing.ts",
    "effortLeft() * COMPLETION_STEPS",
    "0",
    "partition",
  ),
  fault(
    "heavy vertices are never packed",
    "multilevel/search.ts",
    "packHeaviest(input, run, population);",
    "{}",
    PITFALLS,
  ),

  fault(
    "natural clusters are not packed",
    "multilevel/cycle.ts",
    "if (!packed) return found;",
    "return found;",
    PITFALLS,
  ),
  fault(
    "large nets are not kept whole",
    "multilevel/cycle.ts",
    "WHOLE_NET_SHARE = 0.5",
    "WHOLE_NET_SHARE = 2",
    PITFALLS,
  ),
  fault("huge net weights hide the others", "api/solve.ts", "job = this.withFinerNetWeights();", "{}", PITFALLS),
  fault(
    "tiny inputs are not searched exhaustively",
    "multilevel/exhaustive.ts",
    "input.vertexCount > MOST_VERTICES ||",
    "true ||",
    OPTIMA,
  ),
  fault("no V-cycle follows a run", "multilevel/search.ts", "? preset.vCycles : 0", "? 0 : 0", CYCLE),
  fault(
    "given partitions are not improved",
    "multilevel/search.ts",
    "improveGiven(input, run, population);",
    "{}",
    SEARCH,
  ),
  fault(
    "the last of several runs wins",
    "multilevel/population.ts",
    "rival && compareCandidates(found, rival) > 0",
    "false",
    "multilevel/population_test.ts",
  ),
];
