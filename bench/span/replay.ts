/** Runs one call on this thread: for real as the baseline, or as a replay for a team of any size. */
import { join } from "node:path";
import type { Hypergraph, PartitionOptions } from "../../mod.ts";
import type { Report } from "../../src/problem/job.ts";
import { planJob } from "../../src/problem/plan.ts";
import { solve } from "../../src/problem/solver.ts";
import { NativeKernel } from "../../src/flow/binding/native_kernel.ts";
import { NATIVE_SOURCES } from "../../src/flow/binding/native_sources.ts";
import type { FlowKernel } from "../../src/flow/interface.ts";
import { hash } from "../../src/parallel/random.ts";
import { Team } from "../../src/parallel/team.ts";
import { createTeamMemory, releaseTeamMemory } from "../../src/parallel/team_memory.ts";
import { FlowCounters } from "../../src/refinement/flow/counters.ts";
import { cached, outputOf, ROOT } from "../harness/commands.ts";
import { ReplayTeam } from "./replay_team.ts";
import { Timeline } from "./timeline.ts";

/** Builds the native kernel against the stand-in for TBB, unless these sources have been built. */
async function buildKernel(): Promise<string> {
  const standIn = join(import.meta.dirname!, "tbb/parallel_for.h");
  const text = [...Object.values(NATIVE_SOURCES), Deno.readTextFileSync(standIn)].join();
  const path = join(cached("span"), `${[...text].reduce((sum, letter) => hash(sum, letter.charCodeAt(0)), 0)}.so`);
  if (await Deno.stat(path).catch(() => false)) return path;
  const flags = "-std=c++17 -O3 -ffp-contract=off -shared -fPIC -DFLOWPART_TBB -DFLOWPART_CLOCK=tbb::ReplayClock";
  const source = join(ROOT, "native/flowpart.cpp");
  await outputOf(Deno.env.get("CXX") ?? "c++", ...flags.split(" "), "-I", import.meta.dirname!, source, "-o", path);
  return path;
}

/** The kernel's own clock runs as if its loops had their threads. Each search gets its own copy of the moves. */
function timedBy(team: ReplayTeam, kernel: FlowKernel): FlowKernel {
  return {
    bind: (input) => kernel.bind(input),
    refinePair(request) {
      const start = performance.now();
      const found = kernel.refinePair(request);
      team.save((performance.now() - start) / 1000 - found.regionSeconds - found.networkSeconds - found.cutterSeconds);
      return { ...found, toSink: found.toSink.slice(), toSource: found.toSource.slice() };
    },
    [Symbol.dispose]() {},
  };
}

export class Replayer implements Disposable {
  /** All runs share it and the kernel, as the calls on a warm `Partitioner` do. */
  private readonly memory;

  private constructor(private readonly hypergraph: Hypergraph, private readonly kernel: FlowKernel, threads: number) {
    const { vertexCount, netCount, pins } = hypergraph;
    this.memory = createTeamMemory(threads, false, vertexCount + netCount + pins.length);
  }

  static async open(hypergraph: Hypergraph, mostThreads: number): Promise<Replayer> {
    return new Replayer(hypergraph, new NativeKernel(await buildKernel()), mostThreads);
  }

  /** A real run on one thread. */
  baseline(options: PartitionOptions): void {
    this.run(options, new Team({ ...this.memory, size: 1 }, 0), this.kernel);
  }

  /** The threads that are no workers are lent to the flow searches. */
  replay(options: PartitionOptions, workers: number, threads = workers): { timeline: Timeline; km1: number } {
    const timeline = new Timeline(workers);
    const team = new ReplayTeam(timeline, this.memory);
    return { timeline, km1: this.run(options, team, timedBy(team, this.kernel), threads) };
  }

  [Symbol.dispose](): void {
    this.kernel[Symbol.dispose]();
    releaseTeamMemory(this.memory);
  }

  private run(options: PartitionOptions, team: Team, kernel: FlowKernel, threads = 1): number {
    const job = { ...planJob(this.hypergraph, options, threads), kernel: { backend: "native" as const } };
    const { flows } = job.preset, spareThreads = threads - team.size;
    const tools = flows && { settings: flows, kernel, counters: new FlowCounters(), spareThreads };
    let km1 = NaN;
    solve(job, team, tools, (report: Report) => void ("solution" in report && (km1 = report.solution?.km1 ?? km1)));
    return km1;
  }
}
