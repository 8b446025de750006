/** Replays the reading of a file by a team. */
import type { ReadTask } from "../../src/formats/parallel/task.ts";
import { readOnTeam } from "../../src/formats/parallel/read_on_team.ts";
import { readHypergraph } from "../../src/formats/read.ts";
import { createTeamMemory } from "../../src/parallel/team_memory.ts";
import { ReplayTeam } from "./replay_team.ts";
import { Timeline } from "./timeline.ts";

/** The seconds that reading takes on so many workers, unless the command would read this file on one thread. */
export async function readingSpan(path: string, workers: number): Promise<number | undefined> {
  const { size } = Deno.statSync(path);
  if (workers === 1) return;
  let saved: number | undefined;
  const replay = (task: ReadTask) => {
    const timeline = new Timeline(workers), start = performance.now();
    const isRead = readOnTeam(new ReplayTeam(timeline, createTeamMemory(workers, false, size / 2)), task);
    if (isRead) saved = (performance.now() - start) / 1000 - timeline.span;
    return Promise.resolve(isRead);
  };
  const start = performance.now();
  await readHypergraph(path, {}, replay);
  return saved === undefined ? undefined : (performance.now() - start) / 1000 - saved;
}
