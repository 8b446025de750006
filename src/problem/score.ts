/** The figures of a partition, counted afresh from its block ids in the user's weights. */
import { collect } from "../parallel/arrays.ts";
import type { Team } from "../parallel/team.ts";
import type { Target } from "../objective/target.ts";
import { judge, withoutNoise } from "./causes.ts";
import type { Instance } from "./job.ts";
import { countComponents } from "./components.ts";
import { countNeighbours } from "./neighbour_counts.ts";
import { SpannedBlocks } from "./spanned_blocks.ts";
import { targetOf } from "./target.ts";
import type { Score, WeightScore } from "./types.ts";
import { type Balance, ExactSum, roundingError } from "./weights.ts";

/** Sums run over chunks that the input and its blocks decide, so that rounding does not depend on the number of threads. */
const CHUNK = 1 << 13;
/** Each chunk has a table of all blocks, which should be small beside it. */
const CHUNK_PER_BLOCK = 16;
/** km1, cut and steiner. */
const FIGURES = 3;

/** Every thread must call it. Only the leader gets the score. */
export function score(team: Team, instance: Instance, blocks: Int32Array): Score | undefined {
  const { hypergraph, balances, k, connected, distances, initial } = instance;
  return team.scope(() => {
    const { netStart, pins, netCount } = hypergraph, spanned = new SpannedBlocks(hypergraph, blocks, k);
    const cutNets = collect(team, netCount, (found, from, to) => listCutNets(netStart, pins, blocks, from, to, found));
    const netSums = scoreNets(team, instance, cutNets, spanned), table = weighBlocks(team, instance, blocks);
    const neighbours = countNeighbours(team, cutNets, spanned, k);
    const moves = initial.length === 1 && countMoves(team, instance, blocks);
    if (!team.isLeader) return;
    const [km1, cut, steiner] = netSums.subarray(k);
    const row = (index: number) => Array.from(table.subarray(index * k, (index + 1) * k));
    const loads = balances.map((_, weight) => row(hypergraph.vertexWeights ? 1 + weight : 0));
    const weights = balances.map((balance, weight) => scoreWeight(balance, loads[weight]));
    const blockPieces = connected ? countComponents(hypergraph, blocks, k) : undefined;
    const borders = { blockCutNets: Array.from(netSums.subarray(0, k)), blockNeighbours: Array.from(neighbours) };
    const verdict = judge(instance, { blocks, sizes: row(0), loads, blockPieces, ...borders });
    const { blockWeights, minWeights, maxWeights } = weights[0];
    return {
      km1,
      cut,
      soed: km1 + cut,
      ...distances.length > 0 && { steiner },
      imbalance: Math.max(...weights.map(({ imbalance }) => imbalance)),
      balanced: verdict.cause === undefined,
      ...verdict,
      blockWeights,
      minWeights,
      maxWeights,
      weights,
      ...borders,
      ...blockPieces && { blockPieces },
      ...moves && { moved: moves[0], movedWeight: moves[1] },
    };
  });
}

function scoreWeight({ min, max, shares }: Balance, blockWeights: number[]): WeightScore {
  const excess = (weight: number, block: number) => shares[block] > 0 ? weight / shares[block] - 1 : 0;
  return {
    imbalance: blockWeights.map(excess).reduce((most, share) => Math.max(most, share), 0),
    blockWeights,
    minWeights: Array.from(min, withoutNoise),
    maxWeights: Array.from(max, withoutNoise),
  };
}

/** Returns the number of the vertices that have moved, and the sum of the weights that they are charged. */
function countMoves(team: Team, { initial: [before], chargedWeights }: Instance, after: Int32Array): Float64Array {
  return sumChunks(team, { count: before.length, cells: 2, k: 1 }, (from, to, table, errors) => {
    for (let vertex = from; vertex < to; vertex++) {
      if (before[vertex] < 0 || before[vertex] === after[vertex]) continue;
      table[0]++;
      add(table, errors, 1, chargedWeights?.[vertex] ?? 1);
    }
  });
}

/**
 * Adds up `cells` figures over `count` vertices or nets, in scratch memory. `addChunk` fills the table of one
 * chunk, and notes in `errors` what its additions lose.
 */
function sumChunks(
  team: Team,
  { count, cells, k }: { count: number; cells: number; k: number },
  addChunk: (from: number, to: number, table: Float64Array, errors: Float64Array) => void,
): Float64Array {
  const chunk = Math.max(CHUNK, CHUNK_PER_BLOCK * k), chunks = Math.ceil(count / chunk);
  const totals = team.scratch.float64(cells), tables = team.scratch.float64(chunks * cells);
  const errors = team.local.float64(cells);
  team.forEachTask(chunks, (index) => {
    const table = tables.subarray(index * cells, (index + 1) * cells).fill(0);
    addChunk(index * chunk, Math.min(count, (index + 1) * chunk), table, errors.fill(0));
    for (let cell = 0; cell < cells; cell++) table[cell] += errors[cell];
  });
  team.forEach(cells, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const total = new ExactSum();
      for (let i = cell; i < tables.length; i += cells) total.add(tables[i]);
      totals[cell] = total.value;
    }
  });
  return totals;
}

function add(table: Float64Array, errors: Float64Array, cell: number, value: number): void {
  errors[cell] += roundingError(table[cell], value);
  table[cell] += value;
}

/** Returns the weight of each block's cut nets, followed by km1, cut and steiner. */
function scoreNets(team: Team, instance: Instance, cutNets: Int32Array, spanned: SpannedBlocks): Float64Array {
  const { hypergraph: { netWeights }, k, distances } = instance;
  let target: Target | undefined;
  return sumChunks(team, { count: cutNets.length, cells: k + FIGURES, k }, (from, to, table, errors) => {
    if (distances.length > 0) target ??= targetOf(k, instance);
    for (let index = from; index < to; index++) {
      const net = cutNets[index], span = spanned.count(net);
      const weight = netWeights ? netWeights[net] : 1;
      for (let i = 0; i < span; i++) add(table, errors, spanned.blocks[i], weight);
      add(table, errors, k, weight * (span - 1));
      add(table, errors, k + 1, weight);
      if (target) add(table, errors, k + 2, weight * target.treeCost(spanned.blocks, span));
    }
  });
}

/**
 * Lists the cut ones among these nets, from the place `from` on, and returns where they end. Most are not cut, and a
 * loop that never branches on a block finds that out with many reads under way at once.
 */
function listCutNets(
  netStart: Int32Array,
  pins: Int32Array,
  blocks: Int32Array,
  from: number,
  to: number,
  cutNets: Int32Array,
): number {
  let next = from;
  for (let net = from; net < to; net++) {
    let inAny = 0, inAll = -1;
    for (let i = netStart[net], end = netStart[net + 1]; i < end; i++) {
      inAny |= blocks[pins[i]];
      inAll &= blocks[pins[i]];
    }
    cutNets[next] = net;
    // Two blocks differ in some bit.
    next += +((inAny & ~inAll) !== 0);
  }
  return next;
}

/** Returns rows of k: the blocks' sizes, and then each weight if the vertices have any. */
function weighBlocks(team: Team, { hypergraph, k }: Instance, blocks: Int32Array): Float64Array {
  const { vertexCount, vertexWeights, weightCount } = hypergraph, cells = k * (1 + (vertexWeights ? weightCount : 0));
  return sumChunks(team, { count: vertexCount, cells, k }, (from, to, table, errors) => {
    for (let vertex = from; vertex < to; vertex++) table[blocks[vertex]]++;
    if (!vertexWeights) return;
    for (let vertex = from, i = from * weightCount; vertex < to; vertex++) {
      for (let cell = k + blocks[vertex]; cell < cells; cell += k) add(table, errors, cell, vertexWeights[i++]);
    }
  });
}
