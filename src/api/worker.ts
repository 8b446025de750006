/** The entry module of each worker. */
import type { ReadTask } from "../formats/parallel/task.ts";
import { serveJobs } from "../parallel/pool.ts";
import type { Job, Report } from "../problem/job.ts";
import { JobRunner } from "../problem/solver.ts";

serveJobs<Job | ReadTask, Report | boolean>(async (job, team, report) => {
  if ("path" in job) {
    const isRead = (await import("../formats/parallel/read_on_team.ts")).readOnTeam(team, job);
    return team.isLeader ? report(isRead) : undefined;
  }
  // A worker is ended without notice, so it must hold no native memory between jobs.
  using runner = new JobRunner();
  await runner.solve(job, team, report);
});
