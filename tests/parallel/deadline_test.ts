import { Deadline } from "../../src/parallel/deadline.ts";
import { soloTeam, Team } from "../../src/parallel/team.ts";
import { createTeamMemory, hurryTeam } from "../../src/parallel/team_memory.ts";
import { assert } from "../support/assert.ts";

Deno.test("a cycle that is left out for lack of time counts as a strike, though the time is not up", () => {
  const deadline = new Deadline(soloTeam(), Date.now() + 3_600_000);
  assert.deepEqual([deadline.allowsCycle(), deadline.hasStruck], [true, false]);
  deadline.reserve = 7200;
  assert.deepEqual([deadline.hasPassed(), deadline.allowsCycle(), deadline.hasStruck], [false, false, true]);
});

Deno.test("hurrying a team makes all its deadlines pass, and stops no thread", () => {
  const memory = createTeamMemory(1, false), team = new Team(memory, 0), endless = new Deadline(team);
  const deadlines = [endless, endless.share(0.5), endless.alone];
  assert.deepEqual(deadlines.map((deadline) => deadline.hasPassed()), [false, false, false]);
  hurryTeam(memory);
  assert.deepEqual(deadlines.map((deadline) => deadline.hasPassed()), [true, true, true]);
  assert.equal(team.sumOver(3, (from, to) => to - from), 3);
});
