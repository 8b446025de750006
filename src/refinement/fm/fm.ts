/** Localized k-way FM: searches propose in parallel on a partition that stands still, and are committed in order. */
import { collect } from "../../parallel/arrays.ts";
import type { Deadline } from "../../parallel/deadline.ts";
import type { Random } from "../../parallel/random.ts";
import type { Partition } from "../../partition/partition.ts";
import { MoveBatch } from "../move_batch.ts";
import type { OverloadPenalty, PenaltySchedule } from "../overload_penalty.ts";
import type { RevertibleRound } from "../revertible_round.ts";
import { LocalSearch, MAX_MOVES, type Patience } from "./local_search.ts";

export interface FmSettings {
  readonly maxRounds: number;
  /** The rounds end when one gains less than this share of the objective. */
  readonly minGain: number;
  /** Searches may visit this many nets and pins, per pin of the level, before they have gained anything. */
  readonly trialVisits: number;
  /** Each round's gain pays for more: this many per pin, times the gain's share of the objective. */
  readonly earnedVisits: number;
  readonly seedsPerSearch: number;
  /** A vertex is a seed only if another block has this share of its affinity to its own. */
  readonly seedAffinity: number;
  readonly patience: Omit<Patience, "work"> & { readonly degrees: number };
}

export interface FmContext {
  readonly random: Random;
  readonly deadline: Deadline;
}

/** A round is cut into about this many batches. The searches of a batch are unaware of each other. */
const BATCHES = 16;
/** Searches differ a lot in length, so a batch needs several for each of many threads. */
const FEWEST_SEARCHES = 96;
const MOST_SEARCHES = 2048;
/** On dense levels, a batch would overdraw the credit many times. So its searches split this share of it evenly. */
const BATCH_SHARE = 0.3;
const LEAST_VISITS = 6000;

export class Fm {
  private readonly partition: Partition;
  private readonly search: LocalSearch;
  private readonly patience: Patience;
  /** Per vertex, the first batch of the latest round in which a search moved it. It then seeds no later search. */
  private readonly triedIn: Int32Array;
  private batchNumber = 0;
  private roundStart = 0;
  /** The visits that may still be made. */
  private credit = 0;
  /** For each search of the running batch. */
  private mostVisits = 0;

  constructor(
    private readonly round: RevertibleRound,
    private readonly penalty: OverloadPenalty,
    private readonly settings: FmSettings,
    private readonly context: FmContext,
    /** Without it, no move may overload a block. */
    private readonly overloading?: PenaltySchedule,
  ) {
    const { team, level } = this.partition = round.partition;
    if (overloading) penalty.estimate();
    this.search = new LocalSearch(this.partition, penalty);
    const { steps, degrees } = settings.patience;
    this.patience = { steps, work: Math.ceil(degrees * level.pinCount / level.vertexCount) };
    this.triedIn = team.filled(team.scratch.int32(level.vertexCount), 0);
  }

  /** Runs rounds: the first from `seeds`, the others from around the moves of the round before. */
  refine(seeds: Int32Array): void {
    const { partition, settings, penalty, overloading } = this;
    penalty.factor = overloading?.start() ?? 0;
    this.credit = settings.trialVisits * partition.level.pinCount;
    const visitsPerGain = settings.earnedVisits * partition.level.pinCount / Math.max(1, partition.cost());
    for (let round = 0; round < settings.maxRounds && seeds.length > 0 && this.credit > 0; round++) {
      if (this.context.deadline.hasPassed()) break;
      penalty.mostOverload = penalty.factor > 0 ? 1 : -1;
      const gain = this.round.attempt(() => this.runRound(this.promising(seeds)));
      this.credit += Math.max(0, gain) * visitsPerGain;
      const share = gain / Math.max(1, partition.cost());
      if (overloading && penalty.factor > 0) {
        penalty.factor = overloading.next(
          penalty.factor,
          share,
          this.round.lostToBalance / Math.max(1, partition.cost()),
        );
      } else if (share <= settings.minGain) break;
      // A round that did not pay is tried again, at the higher penalty.
      if (gain >= 0) seeds = partition.takeChanged();
    }
  }

  /** The seeds whose best move keeps enough of their affinity, as a scratch array. */
  private promising(seeds: Int32Array): Int32Array {
    return collect(
      this.partition.team,
      seeds.length,
      (found, from, to) => this.findPromising(seeds, found, from, to),
      64,
    );
  }

  private findPromising(seeds: Int32Array, found: Int32Array, from: number, to: number): number {
    const { affinities } = this.partition;
    const { values } = affinities;
    let next = from;
    for (let i = from; i < to; i++) {
      let best = 0;
      for (let target = affinities.load(seeds[i]) - 1; target >= 0; target--) best = Math.max(best, values[target]);
      if (best > 0 && best >= this.settings.seedAffinity * affinities.own) found[next++] = seeds[i];
    }
    return next;
  }

  private runRound(seeds: Int32Array): void {
    const { team, loads } = this.partition;
    const { delta } = this.search;
    const searches = Math.ceil(seeds.length / this.settings.seedsPerSearch);
    const batches = Math.max(
      Math.ceil(searches / MOST_SEARCHES),
      Math.min(BATCHES, Math.round(searches / FEWEST_SEARCHES)),
      1,
    );
    const batchSize = Math.ceil(searches / batches);
    const stride = this.context.random.stride(searches);
    this.roundStart = this.batchNumber + 1;
    for (let first = 0; first < searches && this.credit > 0; first += batchSize) {
      const count = Math.min(batchSize, searches - first);
      this.batchNumber++;
      delta.loads.copyFrom(loads);
      delta.visits = 0;
      this.mostVisits = Math.ceil(BATCH_SHARE * this.credit / count) + LEAST_VISITS;
      team.scope(() => {
        const batch = new MoveBatch(this.round, this.penalty, count, count * MAX_MOVES);
        team.forEachTask(
          count,
          (task) => this.propose(batch, task, seeds, (first + task) * stride % searches, searches),
        );
        this.credit -= team.sum(delta.visits);
        batch.commit();
      });
      if (count > MOST_SEARCHES / 4 && this.context.deadline.hasPassed()) break;
    }
  }

  private propose(batch: MoveBatch, task: number, seeds: Int32Array, firstSeed: number, step: number): void {
    const { search, triedIn, batchNumber, roundStart } = this;
    for (let i = firstSeed | 0; i < seeds.length; i += step) {
      const tried = triedIn[seeds[i]];
      // Marks from the running batch are ignored, since they depend on which thread is faster.
      if (tried < roundStart || tried === batchNumber) search.addSeed(seeds[i]);
    }
    const count = search.run(this.patience, this.mostVisits);
    batch.open(task, count);
    for (let i = 0; i < search.moveCount; i++) {
      const vertex = search.movedVertices[i];
      if (triedIn[vertex] < roundStart) triedIn[vertex] = batchNumber;
      if (i < count) batch.propose(task, vertex, search.movedTo[i], search.gains[i], i === 0);
    }
  }
}
