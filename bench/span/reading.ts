/** Replays the reading of a file by a team. */
import { readHypergraph } from "../../mod.ts";
import { type ReadTask, TEAM_READING, teamReader } from "../../src/formats/parallel/task.ts";
import { readTidyFile } from "../../src/formats/parallel/tidy_file.ts";
import { teamReaders } from "../../src/formats/scanner.ts";
import { createTeamMemory } from "../../src/parallel/team_memory.ts";
import { ReplayTeam } from "./replay_team.ts";
import { Timeline } from "./timeline.ts";

/** The seconds that reading takes on so many workers, unless the command would read this file on one thread. */
export async function readingSpan(path: string, workers: number): Promise<number | undefined> {
  const { size } = Deno.statSync(path);
  if (workers === 1 || size < TEAM_READING.leastBytes) return;
  let saved: number | undefined;
  const replay = (task: ReadTask) => {
    const timeline = new Timeline(workers), start = performance.now();
    const isTidy = readTidyFile(new ReplayTeam(timeline, createTeamMemory(workers, false, size / 2)), task);
    if (isTidy) saved = (performance.now() - start) / 1000 - timeline.span;
    return Promise.resolve(isTidy);
  };
  const options = {}, start = performance.now();
  teamReaders.set(options, teamReader({ path, size, rangeBytes: TEAM_READING.rangeBytes }, replay));
  await readHypergraph(path, options);
  return saved === undefined ? undefined : (performance.now() - start) / 1000 - saved;
}
