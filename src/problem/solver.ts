/** Solves a job: states it in whole units, runs the searches that it needs, and reports each best partition. */
import { openKernel } from "../flow/binding/open.ts";
import type { FlowKernel } from "../flow/interface.ts";
import type { Candidate } from "../multilevel/context.ts";
import { Recorder } from "../multilevel/recorder.ts";
import { NONE } from "../parallel/arrays.ts";
import { Deadline } from "../parallel/deadline.ts";
import { hash, Random } from "../parallel/random.ts";
import type { Team } from "../parallel/team.ts";
import { FlowCounters } from "../refinement/flow/counters.ts";
import type { FlowTools } from "../refinement/flow/pair_search.ts";
import { search, type SearchTask } from "../search/search.ts";
import { BestPartition, totalCost } from "./best_partition.ts";
import { bottlenecksOf, findSurplusPieces } from "./causes.ts";
import { joinMembers } from "./group_paths.ts";
import { isRefinement, type Job, type Report, type Statistics } from "./job.ts";
import { fixMembers, packInExactWeights, Problem } from "./problem.ts";
import { score } from "./score.ts";
import type { FlowStatistics, Score } from "./types.ts";
import { costWeights, keepsWeightlessNets, lightestOf, netScale } from "./weights.ts";
import { searchConstraints, searchObjective } from "./whole_weights.ts";

/** Net weights are fine enough if the lightest has this many units. */
const FEWEST_UNITS = 16;
const GROUP_PLACEMENTS = 4;
/** A trial search may use this share of the time that is left. */
const TRIAL_TIME_SHARE = 0.5;

/** Runs jobs on one thread of a team, and keeps its flow kernel between them. */
export class JobRunner implements Disposable {
  private kernel: FlowKernel | undefined;

  async solve(job: Job, team: Team, report: (report: Report) => void): Promise<void> {
    const flowTools = await this.flowToolsFor(job, team);
    team.serialSeconds = 0;
    solve(job, team, flowTools, report);
  }

  [Symbol.dispose](): void {
    this.kernel?.[Symbol.dispose]();
  }

  private async flowToolsFor({ preset, k, kernel, dump, threads }: Job, team: Team): Promise<FlowTools | undefined> {
    if (!preset.flows || k === 1) return;
    const tools = {
      settings: preset.flows,
      kernel: this.kernel ??= await openKernel(kernel),
      counters: new FlowCounters(),
      spareThreads: Math.max(0, threads - team.size),
    };
    if (!dump) return tools;
    const { dumpNetwork } = await import("../flow/dump.ts");
    const path = () => `${dump.folder}/flow-${team.rank}-${String(tools.counters.searches).padStart(6, "0")}`;
    return { ...tools, observe: (input, request) => dumpNetwork(input, request, path(), dump.format) };
  }
}

/** Every thread must call it. The leader reports progress, each best solution so far, and at the end the statistics. */
export function solve(job: Job, team: Team, flowTools: FlowTools | undefined, report: (report: Report) => void): void {
  team.keeping(() => new Solver(job, team, flowTools, team.isLeader ? report : () => {}).run());
}

class Solver {
  /** What the user asked. `job` is what the search is told. */
  private readonly asked: Job;
  private readonly recorder: Recorder;
  private readonly random: Random;
  private readonly best: BestPartition;
  /** The leader's, while groups are placed: what the running search has published last. */
  private latest = { blocks: NONE, balanced: false };

  constructor(
    private job: Job,
    private readonly team: Team,
    private readonly flowTools: FlowTools | undefined,
    private readonly report: (report: Report) => void,
  ) {
    this.asked = job;
    this.best = new BestPartition(job);
    let isRefining = false;
    this.recorder = new Recorder(team, (progress) => {
      // What an interrupt does depends on whether refinement has begun, so the caller always hears of that.
      if (job.wantsProgress || (!isRefining && isRefinement(progress))) report({ progress });
      isRefining ||= isRefinement(progress);
    });
    this.random = new Random(hash(job.seed | 0, Math.floor(job.seed / 2 ** 32)));
  }

  run(): void {
    this.heedProofs();
    this.refineNetWeights();
    this.placeGroups();
    this.team.keeping(() => search(this.task()));
    this.meetBordersAtAnyMoveCost();
    this.balanceExactly();
    this.report({ statistics: this.statistics() });
  }

  /** The problem as it now stands, in kept memory. */
  private task(): SearchTask {
    const { job, team, recorder, random, flowTools } = this;
    const start = Date.now();
    const problem = new Problem(team, job);
    const { limits, level: input } = problem;
    const initial = job.initial.map((blocks) => problem.adopt(blocks));
    // The last steps take about as long as these first ones.
    const deadline = new Deadline(team, job.deadline - (Date.now() - start));
    const rules = { limits, constraints: searchConstraints(job), objective: searchObjective(job) };
    const netWeight = Math.max(1, Math.floor(problem.meanNetWeight));
    const context = { team, ...rules, netWeight, preset: job.preset, random, deadline, flowTools, recorder };
    recorder.unit = 1 / job.netScale.factor / job.distanceScale.factor;
    const publish = (found: Candidate) => team.scope(() => this.publish(problem.expand(found.blocks), found));
    return { input, context, runs: job.runs, initial, publish };
  }

  /** A brief search, for a problem that can be stated well only once a partition is known. Tells whether time is left. */
  private searchOnTrial(): boolean {
    return this.team.keeping(() => {
      const { context, runs = 1, ...task } = this.task();
      const preset = { ...context.preset, rivals: 1, stepWork: undefined },
        deadline = context.deadline.share(TRIAL_TIME_SHARE);
      search({ ...task, runs: Math.min(runs, 1), context: { ...context, preset, deadline } });
      return !context.deadline.hasPassed();
    });
  }

  /**
   * If no partition can be connected and balanced, one cycle is enough. The search is given room for all that hangs on a
   * cut vertex, or its balancer would try every move in vain.
   */
  private heedProofs(): void {
    const { job, team } = this;
    if (!job.connected) return;
    const needs = job.balances.map((_, weight) => team.serially(() => bottlenecksOf(job)[weight]?.weight ?? 0));
    if (needs.every((need) => need === 0) && team.serially(() => +(findSurplusPieces(job) === undefined))) return;
    const balances = job.balances.map((balance, weight) => ({
      ...balance,
      max: balance.max.map((limit) => limit > 0 ? Math.max(limit, needs[weight]) : 0),
    }));
    this.job = {
      ...job,
      balances,
      preset: { ...job.preset, rivals: 1, stepWork: undefined },
      runs: +(job.initial.length === 0),
    };
  }

  /** Rounding hides light nets beside huge ones. A net that outweighs a whole partition is as good as infinitely heavy. */
  private refineNetWeights(): void {
    const { job, team } = this;
    if (job.netScale.exact) return;
    const lightest = team.serially(() => lightestOf(costWeights(job)!));
    if (lightest * job.netScale.factor >= FEWEST_UNITS) return;
    this.searchOnTrial();
    const cost = team.serially(() =>
      this.best.solution!.balanced ? totalCost(job, this.best.solution!) * job.distanceScale.factor : Infinity
    );
    // A net that breaks a limit on cut nets by itself must still do so.
    const ample = job.maxCutNets.reduce((most, limit) => Math.max(most, limit), Math.max(cost, lightest));
    const finer = netScale(job, job.netScale.diameter, 2 * ample);
    if (finer.factor > job.netScale.factor) this.job = { ...job, netScale: finer };
  }

  /**
   * A block may seem connected through a group whose members do not touch. So a trial chooses a block for each group, and
   * the members are then fixed there one by one. Every other trial joins the members by paths first.
   */
  private placeGroups(): void {
    const { job, team } = this;
    if (!job.connected || job.groupOf.length === 0) return;
    const [joined, fixed, start] = [0, 1, 2].map(() => team.kept.int32(job.groupOf.length));
    const fixAsIn = (found: () => Int32Array) => {
      team.serially(() => {
        start.set(found());
        fixed.set(fixMembers(job.groupOf, job.fixed, start));
      });
      this.job = { ...job, fixed, groupOf: NONE, initial: [start] };
    };
    this.keepFeasibleStarts();
    for (let attempt = 0, hasTime = true; attempt < GROUP_PLACEMENTS && hasTime; attempt++) {
      const random = new Random(this.random.next());
      team.scope(() =>
        team.serially(() => joined.set(attempt % 2 === 0 ? joinMembers(team.alone, job, random) : job.groupOf))
      );
      this.job = { ...job, groupOf: joined };
      this.searchOnTrial();
      if (team.any(this.latest.balanced)) break;
      // Mending the trial may well succeed, but at such a price that further placements are still worth a try.
      fixAsIn(() => this.latest.blocks);
      hasTime = this.searchOnTrial();
    }
    fixAsIn(() => this.best.solution!.blocks);
  }

  /** A trial sees the starts with paths added to their groups, so it may never come across them as they were given. */
  private keepFeasibleStarts(): void {
    for (const blocks of this.asked.initial.filter((start) => !start.includes(-1))) {
      const found = score(this.team, this.asked, blocks);
      const solution = found?.balanced ? this.best.offer({ ...found, blocks, levels: [] }, 0) : undefined;
      this.report({ solution, statistics: this.statistics() });
    }
  }

  /** A high move cost holds every search near a start whose borders may be beyond repair. So a trial moves for free. */
  private meetBordersAtAnyMoveCost(): void {
    const { job, team } = this;
    const isUnsolved = () => team.any(this.best.solution?.balanced === false);
    if (job.moveWeights.length === 0 || !searchConstraints(job).some(({ meter }) => meter) || !isUnsolved()) return;
    const start = team.kept.int32(job.hypergraph.vertexCount);
    const searchFromBest = (changes: Partial<Job>) => {
      team.serially(() => start.set(this.best.solution!.blocks));
      this.job = { ...job, initial: [start], runs: 0, ...changes };
      return this.searchOnTrial();
    };
    if (searchFromBest({ moveWeights: new Float64Array(0), checksCosts: false }) && !isUnsolved()) searchFromBest({});
  }

  /** Rounding can hide light vertices beside very heavy ones, so the last word on balance is in the user's weights. */
  private balanceExactly(): void {
    const { job, team } = this;
    if (job.vertexScales.some(({ exact }) => !exact) && team.any(this.best.solution?.balanced === false)) {
      const blocks = team.scratch.int32(job.hypergraph.vertexCount);
      if (team.serially(() => +packInExactWeights(team.local, this.asked, this.best.solution!.blocks, blocks))) {
        this.publish(blocks, { violation: Infinity, levels: this.best.solution?.levels ?? [] });
      }
    }
  }

  private publish(
    blocks: Int32Array,
    { violation, levels, cost }: Pick<Candidate, "violation" | "levels"> & { cost?: number },
  ): void {
    const found = score(this.team, this.asked, blocks);
    if (found && cost !== undefined && this.job.checksCosts) checkCost(this.job, found, cost * this.recorder.unit);
    if (found && this.asked.connected && this.asked.groupOf.length > 0) {
      this.latest = { ...found, blocks: blocks.slice() };
    }
    const solution = found && this.best.offer({ ...found, blocks, levels }, violation);
    this.report({ solution, statistics: this.statistics() });
  }

  private statistics(): Statistics {
    const { team, flowTools, recorder } = this;
    const flows = sumFlowCounters(team, flowTools?.counters ?? new FlowCounters());
    // The asynchronous scheduler applies moves under a lock, which is serial too.
    const locked = flowTools?.settings.deterministic ? 0 : flows.seconds.applyMoves;
    const serialPhases = { ...recorder.serialPhases, flows: recorder.serialPhases.flows + locked };
    const serialSeconds = team.serialSeconds + locked;
    return {
      workers: team.size,
      runs: recorder.cycles,
      cutShort: recorder.cutShort,
      phases: recorder.phases,
      serialPhases,
      serialSeconds,
      flows,
    };
  }
}

/** Unless weights were rounded or added to, the search must have known the true cost of what it found. */
function checkCost(job: Job, found: Score, believed: number): void {
  const { netScale, distanceScale, hypergraph } = job, cost = totalCost(job, found);
  const isRounded = !netScale.exact || !distanceScale.exact || netScale.heaviest < Infinity;
  if (isRounded || (keepsWeightlessNets(job) && hypergraph.netWeights?.includes(0))) return;
  if (Math.abs(believed - cost) > 1e-9 * believed) {
    throw new Error(`the search believes that the cost is ${believed}, but it is ${cost}`);
  }
}

function sumFlowCounters(team: Team, own: FlowCounters): FlowStatistics {
  const sum = (name: keyof FlowCounters) => team.sum(own[name]);
  return {
    searches: sum("searches"),
    improvements: sum("improvements"),
    conflicts: { balance: sum("balanceConflicts"), gain: sum("gainConflicts"), block: sum("blockConflicts") },
    reverts: sum("reverts"),
    timeouts: sum("timeouts"),
    parallelRounds: sum("parallelRounds"),
    seconds: {
      region: sum("regionSeconds"),
      network: sum("networkSeconds"),
      flowCutter: sum("cutterSeconds"),
      applyMoves: sum("applySeconds"),
    },
  };
}
