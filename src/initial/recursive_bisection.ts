import { type Constraint, constraintsOfParts } from "../constraints/constraint.ts";
import { Extractor } from "../hypergraph/extract.ts";
import type { Level } from "../hypergraph/level.ts";
import type { Objective } from "../objective/objective.ts";
import { areSiblings, isHierarchy, siblingCount } from "../objective/target.ts";
import { gather, NONE } from "../parallel/arrays.ts";
import type { Deadline } from "../parallel/deadline.ts";
import { hash, Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { isBetter, type Quality } from "../partition/quality.ts";
import type { Bisection } from "./bisection.ts";
import { type BisectionSettings, MultilevelBisection } from "./multilevel_bisection.ts";
import type { Parts } from "./parts.ts";
import { TerminalPropagation } from "./terminal_propagation.ts";

export interface InitialSettings extends BisectionSettings {
  /** Independent multilevel bisections of each part, at each depth. The last entry serves all deeper ones. */
  readonly attempts: readonly number[];
}

export interface InitialContext {
  readonly team: Team;
  readonly objective: Objective;
  readonly constraints: readonly Constraint[];
  /** What a typical net of the input weighs. */
  readonly netWeight: number;
  readonly random: Random;
  /** Once it has passed, each part gets only one attempt. */
  readonly deadline: Deadline;
}

/** Communities are usually a good guide, but one attempt in this many does without them. */
const UNGUIDED_PERIOD = 3;

/** A bisection that breaks a constraint by this share of its weight cannot be repaired once it has been divided further. */
const MOSTLY_BROKEN = 0.25;

/** Attempts agree if their cuts are within this share of each other. Cuts of few nets are often equal by chance. */
const AGREEMENT = { share: 0.02, leastNets: 32 };

/** Bisects each part of several blocks, side by side, and renumbers `partOf` and `parts` in place. */
export function bisectParts(
  level: Level,
  communities: Int32Array,
  partOf: Int32Array,
  parts: Parts,
  settings: InitialSettings,
  context: InitialContext,
): void {
  context.team.scope(() => new BisectionRound(level, communities, partOf, parts, settings, context).run());
}

/** Several attempts at each part. A task is one attempt, and has the number `attempt * parts.count + part`. */
class BisectionRound {
  private readonly attempts: number;
  private readonly seed: number;
  /** Absent if each part holds only siblings, so that it does not matter which of them lie on which side. */
  private readonly target: TerminalPropagation | undefined;
  private readonly extractor: Extractor;
  /** Per attempt, the sides of the vertices and the order of the blocks, both part by part. */
  private readonly sides: Int32Array;
  private readonly orders: Int32Array;
  /** Per task, its violation and its cut. */
  private readonly qualities: Float64Array;
  /** Per part, the best attempt and how many blocks its first half has. */
  private readonly winners: Int32Array;
  private readonly splits: Int32Array;

  constructor(
    private readonly level: Level,
    private readonly communities: Int32Array,
    private readonly partOf: Int32Array,
    private readonly parts: Parts,
    private readonly settings: InitialSettings,
    private readonly context: InitialContext,
  ) {
    const { team, objective } = context;
    const { count, order } = parts;
    const usual = settings.attempts[Math.min(32 - Math.clz32(count - 1), settings.attempts.length - 1)];
    // Only siblings are partitioned afresh, so without any a poor bisection would stay.
    const attempts = this.attempts = siblingCount(objective.target) > 1 ? usual : 2 * usual;
    this.seed = context.random.next();
    const splits = this.splits = team.scratch.int32(count);
    const mappedParts = team.sumOver(count, (from, to) => this.splitBlocks(from, to), 1);
    if (mappedParts > 0) this.target = new TerminalPropagation(team, level, partOf, parts, splits, objective);
    const factor = this.target?.factor ?? 1;
    this.extractor = new Extractor(
      team,
      level,
      partOf,
      count,
      factor * objective.edgeCost,
      factor * objective.connectivityCost,
    );
    this.sides = team.scratch.int32(attempts * level.vertexCount);
    this.orders = team.scratch.int32(attempts * order.length);
    this.qualities = team.filled(team.scratch.float64(2 * attempts * count), Infinity);
    this.winners = team.scratch.int32(count);
  }

  /** Chooses the halves of some parts' blocks, and counts the parts whose blocks are not all siblings. */
  private splitBlocks(from: number, to: number): number {
    const { target } = this.context.objective;
    let mapped = 0;
    for (let part = from; part < to; part++) {
      const blocks = this.parts.blocksOf(part);
      this.splits[part] = target.bisect(blocks);
      mapped += +!areSiblings(target, blocks);
    }
    return mapped;
  }

  run(): void {
    const { parts, target, extractor, winners, partOf, context: { team, objective } } = this;
    const { count } = parts;
    // On a graph, neighbours must turn their halves to suit each other. So each wave is as large as all before it.
    const firstWave = isHierarchy(objective.target) ? count : 1;
    for (let first = 0, end = firstWave; first < count; first = end, end = Math.min(count, 2 * end)) {
      const width = end - first;
      if (target) team.forEachTask(width, (i) => target.findPulls(first + i, extractor.verticesOf(first + i)));
      team.forEachTask(this.attempts * width, (i) => this.attempt(first + i % width, Math.floor(i / width)));
      team.forEach(width, (from, to) => {
        for (let part = first + from; part < first + to; part++) this.chooseWinner(part);
      }, 16);
    }
    const firstHalves = parts.divide(this.splits);
    team.forEach(count, (from, to) => {
      for (let part = from; part < to; part++) {
        relabel(partOf, extractor.verticesOf(part), this.sidesOf(part, winners[part]), firstHalves[part]);
      }
    }, 4);
  }

  private attempt(part: number, attempt: number): void {
    const { level, parts, extractor, target, settings, context: { team: { alone }, deadline, constraints } } = this;
    const task = attempt * parts.count + part;
    const vertices = extractor.verticesOf(part);
    const [blocks, sides] = [this.blocksOf(part, attempt), this.sidesOf(part, attempt)];
    blocks.set(parts.blocksOf(part));
    if (blocks.length === 1 || vertices.length === 0) return void sides.fill(0);
    if (attempt >= this.attemptsThatCount(part) || (attempt > 0 && deadline.secondsLeft() <= 0)) return;
    alone.keeping(() => {
      const extracted = extractor.extract(alone, part);
      const subproblem = target?.attach(alone, part, vertices, extracted) ?? extracted;
      const restricted = (labels: Int32Array) => {
        const own = alone.kept.int32(labels.length > 0 ? subproblem.vertexCount : 0).fill(0);
        if (own.length > 0) gather(alone, own.subarray(0, vertices.length), labels, vertices);
        return own;
      };
      const guide = attempt % UNGUIDED_PERIOD === 1 ? NONE : restricted(this.communities);
      const bisection = new MultilevelBisection(alone, parts, settings, new Random(hash(this.seed, task)))
        .run(subproblem, guide, blocks, this.splits[part], target ? NONE : restricted(level.fixed));
      sides.set(bisection.sides.subarray(0, sides.length));
      const halves = { team: alone, level: extracted, k: 2, blocks: sides };
      const own = constraintsOfParts(constraints);
      const violationOf = () =>
        own.reduce((total, constraint) => total + constraint.violation(halves), bisection.violation);
      let violation = violationOf();
      // Several weights can make every small cut break a constraint. The last attempt then gives way, unless this is one
      // of the many quick cycles on a group of blocks, which have a single attempt throughout.
      const isLast = attempt === this.attempts - 1 && settings.attempts[0] > 1;
      const givesWay = isLast && level.weightCount > 1 && subproblem === extracted;
      if (givesWay && violation - bisection.violation > MOSTLY_BROKEN * extracted.totalWeight) {
        meetAtAnyCost(alone, bisection, own, new Random(hash(this.seed, ~task)), deadline.alone);
        sides.set(bisection.sides);
        violation = violationOf();
      }
      this.qualities.set([violation, bisection.cost], 2 * task);
    });
  }

  /** If the first few agree, later attempts do not count even if they have run, so the threads' speed has no effect. */
  private attemptsThatCount(part: number): number {
    const { attempts } = this;
    const netWeight = this.context.netWeight * (this.target?.factor ?? 1);
    for (let count = attempts > 4 ? Math.max(3, attempts >> 2) : 2; count < attempts; count *= 2) {
      if (agree(Array.from({ length: count }, (_, attempt) => this.qualityOf(part, attempt)), netWeight)) return count;
    }
    return attempts;
  }

  private chooseWinner(part: number): void {
    let best = 0;
    for (let attempt = 1, end = this.attemptsThatCount(part); attempt < end; attempt++) {
      if (isBetter(this.qualityOf(part, attempt), this.qualityOf(part, best))) best = attempt;
    }
    this.winners[part] = best;
    this.parts.blocksOf(part).set(this.blocksOf(part, best));
    this.target?.settle(part, this.extractor.verticesOf(part), this.sidesOf(part, best));
  }

  private qualityOf(part: number, attempt: number): Quality {
    const task = attempt * this.parts.count + part;
    return { violation: this.qualities[2 * task], cost: this.qualities[2 * task + 1] };
  }

  private sidesOf(part: number, attempt: number): Int32Array {
    const { extractor } = this;
    return this.sides.subarray(attempt * this.level.vertexCount).subarray(
      extractor.offsetOf(part),
      extractor.offsetOf(part + 1),
    );
  }

  private blocksOf(part: number, attempt: number): Int32Array {
    const { parts } = this;
    return this.orders.subarray(attempt * parts.order.length).subarray(parts.offsetOf(part), parts.offsetOf(part + 1));
  }
}

/** Two sides are much easier for a constraint's last resort than all blocks at once. */
function meetAtAnyCost(
  alone: Team,
  bisection: Bisection,
  constraints: readonly Constraint[],
  random: Random,
  deadline: Deadline,
): void {
  const { level, loads, sides } = bisection;
  const move = (vertex: number, to: number) => (loads.move(vertex, sides[vertex], sides[vertex] = to), 0);
  const view = {
    team: alone,
    level,
    k: 2,
    blocks: sides,
    loads,
    move,
    blockOfVertex: (vertex: number) => sides[vertex],
  };
  for (const { lastResort } of constraints) lastResort?.(view, random, deadline);
  bisection.recount();
}

function agree(qualities: Quality[], netWeight: number): boolean {
  const least = Math.min(...qualities.map(({ cost }) => cost));
  if (least > 0 && least < AGREEMENT.leastNets * netWeight) return false;
  return qualities.every(({ violation, cost }) =>
    violation === 0 && cost < Infinity && cost <= (1 + AGREEMENT.share) * least
  );
}

function relabel(partOf: Int32Array, vertices: Int32Array, sides: Int32Array, firstHalf: number): void {
  for (let i = 0; i < vertices.length; i++) partOf[vertices[i]] = firstHalf + sides[i];
}
