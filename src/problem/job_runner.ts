/** One thread's part in a call. */
import { openKernel } from "../flow/binding/open.ts";
import type { FlowKernel } from "../flow/interface.ts";
import type { Team } from "../parallel/team.ts";
import { FlowCounters } from "../refinement/flow/counters.ts";
import type { FlowTools } from "../refinement/flow/pair_search.ts";
import type { Job, Report } from "./job.ts";
import { solve } from "./solver.ts";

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
