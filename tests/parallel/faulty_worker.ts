/** A worker whose team adds up its ranks, unless the job names a way for the last rank to fail. */
import { ResourceError } from "../../src/host/errors.ts";
import { serveJobs } from "../../src/parallel/pool.ts";

const FAULTS = {
  throws: () => Promise.reject(new Error("thrown on purpose")),
  "runs out of memory": () => Promise.reject(new ResourceError("out of memory on purpose")),
  dies: () => new Promise(() => setTimeout(() => null.uncaught)),
  exits: () => new Promise(() => Deno.exit(1)),
  "closes itself": () => new Promise(() => self.close()),
};

serveJobs(async (fault, team, report) => {
  if (team.rank === team.size - 1) await FAULTS[fault]?.();
  report(team.sum(team.rank));
  if (fault === "reports twice") report("again");
});
