/** Simulated annealing of a few blocks, on one thread. With so few, pin counts and gains fit plain tables. */
import { type Constraint, constraintsOfParts } from "../constraints/constraint.ts";
import { Guards } from "../constraints/guards.ts";
import { Loads } from "../constraints/loads.ts";
import type { Level } from "../hypergraph/level.ts";
import type { Objective } from "../objective/objective.ts";
import { affinityLost, affinityWon, eventsOf } from "../objective/pin_events.ts";
import type { Deadline } from "../parallel/deadline.ts";
import type { BlockGroup } from "./block_groups.ts";

/**
 * The temperature falls evenly between these shares of a typical net's weight. A move may lose the temperature once for
 * each time in a row that a coin shows heads.
 */
const TEMPERATURE = { first: 0.3, last: 0.07 };
/** After that, these many sweeps take only moves that lose nothing. */
const COLD_SWEEPS = 3;
// In place of a vertex's loss.
const STALE = -1;
const NEVER = 2 ** 30;

export class Annealing {
  private readonly k: number;
  private readonly level: Level;
  private readonly blocks: Int32Array;
  private readonly loads: Loads;
  private readonly guards: Guards;
  /** Per net and block. */
  private readonly pinCounts: Int32Array;
  /** Per vertex and block. */
  private readonly affinities: Int32Array;
  /** Per vertex, what its best move loses, or `STALE`. Most vertices are passed over by this alone. */
  private readonly losses: Int32Array;
  private state: number;
  private gain = 0;
  /** The pins and blocks visited. */
  private work = 0;

  constructor(group: BlockGroup, private readonly objective: Objective, constraints: readonly Constraint[]) {
    const { team: { local }, level, limits, blocks } = group;
    this.k = limits.k;
    this.level = level;
    this.blocks = blocks;
    this.loads = Loads.empty(local, level, limits);
    this.loads.addAll(blocks, 0, blocks.length);
    const view = { ...group, k: this.k, loads: this.loads, blockOfVertex: (vertex: number) => blocks[vertex] };
    this.guards = new Guards(view, constraintsOfParts(constraints));
    this.pinCounts = local.int32(level.netCount * limits.k).fill(0);
    this.affinities = local.int32(level.vertexCount * limits.k).fill(0);
    this.losses = local.int32(level.vertexCount).fill(STALE);
    this.state = group.random.next() | 1;
    this.countEdges();
    this.countNets();
  }

  /** Cools down over this many visits per pin. Leaves the best blocks met, and tells whether they beat the first. */
  run(visitsPerPin: number, netWeight: number, deadline: Deadline): boolean {
    const { blocks, level } = this;
    const best = blocks.slice();
    const budget = visitsPerPin * level.pinCount;
    let bestGain = 0;
    for (let cold = 0; cold < COLD_SWEEPS; cold += +(this.work >= budget)) {
      if (deadline.secondsLeft() <= 0) this.work = budget;
      const share = TEMPERATURE.first + (TEMPERATURE.last - TEMPERATURE.first) * this.work / budget;
      this.sweep(this.work < budget ? netWeight * share : 0);
      this.work += 1 + (level.vertexCount >> 1);
      if (this.gain <= bestGain) continue;
      bestGain = this.gain;
      best.set(blocks);
    }
    blocks.set(best);
    return bestGain > 0;
  }

  /** It draws from a linear congruential generator of its own, since a draw is most of what a vertex costs. */
  private sweep(temperature: number): void {
    const { losses } = this;
    let { state } = this;
    for (let vertex = 0; vertex < losses.length; vertex++) {
      if (losses[vertex] === NEVER) continue;
      state = Math.imul(state, 0x2c9277b5) + 1 | 0;
      const allowance = temperature * (Math.clz32(state) + (state >> 8 & 255) / 256) | 0;
      if (losses[vertex] <= allowance) this.tryMove(vertex, allowance, state >> 14 & 255);
    }
    this.state = state;
  }

  /** Moves to the first block that fits and loses at most `allowance`. `lot`, below 256, says where to begin looking. */
  private tryMove(vertex: number, allowance: number, lot: number): void {
    const { k, affinities, loads, losses } = this;
    const home = this.blocks[vertex];
    const own = affinities[vertex * k + home];
    const least = Math.max(1, own - allowance);
    let best = 0;
    let target = -1;
    for (let turn = 0, block = lot * k >> 8; turn < k; turn++, block = block + 1 === k ? 0 : block + 1) {
      if (block === home) continue;
      const affinity = affinities[vertex * k + block];
      best = Math.max(best, affinity);
      if (affinity >= least && target < 0 && loads.fits(vertex, block)) target = block;
    }
    this.work += k;
    losses[vertex] = best === 0 || this.level.isFixed(vertex) ? NEVER : own - best;
    if (target < 0 || losses[vertex] === NEVER || !loads.canSpare(vertex, home)) return;
    if (this.guards.allowsMove(vertex, target)) this.move(vertex, home, target);
  }

  private move(vertex: number, from: number, to: number): void {
    const { k, affinities, pinCounts, losses, blocks, level, objective } = this;
    const { edgeHeads, edgeWeights, incidentNets, netStart, pins, netWeights } = level;
    const [lost, won] = [affinities[vertex * k + from], affinities[vertex * k + to]];
    this.gain += won - lost;
    this.loads.move(vertex, from, blocks[vertex] = to);
    this.work += k + 2 * level.degree(vertex);
    for (let i = level.edgeStart[vertex], end = level.edgeStart[vertex + 1]; i < end; i++) {
      const head = edgeHeads[i];
      const weight = Math.imul(objective.edgeCost, edgeWeights[i]);
      affinities[head * k + from] -= weight;
      affinities[head * k + to] += weight;
      losses[head] = STALE;
    }
    for (let i = level.incidenceStart[vertex], last = level.incidenceStart[vertex + 1]; i < last; i++) {
      const net = incidentNets[i];
      const first = netStart[net];
      const end = netStart[net + 1];
      const events = eventsOf(--pinCounts[net * k + from], pinCounts[net * k + to]++, end - first) & objective.events;
      if (events === 0) continue;
      const weight = netWeights[net];
      this.work += end - first;
      for (let j = first; j < end; j++) {
        const pin = pins[j];
        const loss = affinityLost(events, blocks[pin] === from);
        const win = affinityWon(events, blocks[pin] === to);
        if ((loss | win) === 0) continue;
        affinities[pin * k + from] -= Math.imul(loss, weight);
        affinities[pin * k + to] += Math.imul(win, weight);
        losses[pin] = STALE;
      }
    }
    // A vertex's own affinities do not depend on where it lies.
    affinities[vertex * k + from] = lost;
    affinities[vertex * k + to] = won;
    losses[vertex] = STALE;
  }

  private countEdges(): void {
    const { k, affinities, blocks, level: { edgeStart, edgeHeads, edgeWeights }, objective: { edgeCost } } = this;
    for (let vertex = 0; vertex < blocks.length; vertex++) {
      for (let i = edgeStart[vertex]; i < edgeStart[vertex + 1]; i++) {
        affinities[vertex * k + blocks[edgeHeads[i]]] += edgeCost * edgeWeights[i];
      }
    }
  }

  private countNets(): void {
    const { k, affinities, pinCounts, blocks, level: { netCount, netStart, pins, netWeights } } = this;
    const { connectivityCost, cutCost } = this.objective;
    for (let net = 0; net < netCount; net++) {
      const [first, end] = [netStart[net], netStart[net + 1]];
      for (let i = first; i < end; i++) pinCounts[net * k + blocks[pins[i]]]++;
      for (let block = 0; block < k; block++) {
        const count = pinCounts[net * k + block];
        for (let i = first; i < end && count > 0; i++) {
          const others = count - +(blocks[pins[i]] === block);
          affinities[pins[i] * k + block] += netWeights[net] *
            ((connectivityCost & +(others > 0)) + (cutCost & +(others === end - first - 1)));
        }
      }
    }
  }
}
