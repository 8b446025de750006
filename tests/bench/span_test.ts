import { ReplayTeam } from "../../bench/span/replay_team.ts";
import { Timeline } from "../../bench/span/timeline.ts";
import { assert } from "../support/assert.ts";
import { range } from "../support/instances.ts";

const FREE = { barrier: 0, handOver: 0, spin: Infinity, wake: 0 };

/** Runs a program whose `spend` lets time pass, and returns its timeline. */
function replayed(threads, program, overheads = FREE) {
  let now = 0;
  const timeline = new Timeline(threads, overheads);
  program(new ReplayTeam(timeline, undefined, () => now), (seconds) => void (now += seconds));
  return timeline;
}

Deno.test("tasks go to the first free thread in their order, so a long last task shows", () => {
  const spanOf = (threads, durations) =>
    replayed(threads, (team, spend) => team.forEachTask(durations.length, (task) => spend(durations[task]))).span;
  assert.equal(spanOf(4, range(8).fill(1)), 2);
  assert.equal(spanOf(16, range(6).fill(1)), 1);
  assert.equal(spanOf(2, [4, 1, 1, 1, 1]), 4);
  assert.equal(spanOf(2, [1, 1, 1, 1, 4]), 6);
});

Deno.test("serial parts count in full, and each phase gets its own work and span", () => {
  const { phases, span } = replayed(4, (team, spend) => {
    spend(1);
    team.during("loop", () => team.forEach(4000, (from, to) => spend((to - from) / 1000), 1000));
    team.during("commit", () => team.serially(() => spend(3)));
  });
  const figures = [...phases].map(([phase, { work, span, serial }]) => [phase, work, span, serial]);
  assert.deepEqual(figures, [["other", 1, 1, 1], ["loop", 4, 1, 0], ["commit", 3, 3, 3]]);
  assert.equal(span, 5);
});

Deno.test("every hand-over and barrier is charged, and so is waking threads that waited long", () => {
  const overheads = { barrier: 10, handOver: 1, spin: 500, wake: 100 };
  const spanOf = (durations) =>
    replayed(2, (team, spend) => team.forEachTask(durations.length, (task) => spend(durations[task])), overheads).span;
  assert.equal(spanOf([1000, 1000, 1000, 1000]), 2012);
  assert.equal(spanOf([1000, 1000, 1000]), 2112);
});

Deno.test("jobs start when those that they wait for have ended, and finishing holds the lock", () => {
  const jobs = [{ takes: 4, after: [] }, { takes: 1, after: [] }, { takes: 1, after: [1] }, {
    takes: 2,
    after: [0, 2],
  }];
  const run = (lockSeconds) => {
    const [started, finished] = [new Set(), []];
    const { span } = replayed(4, (team, spend) =>
      team.forEachJob({
        claim() {
          const job = jobs.find((job) => !started.has(job) && job.after.every((index) => finished.includes(index)));
          return job && started.add(job) && job;
        },
        run: (job) => spend(job.takes),
        finish(job) {
          spend(lockSeconds);
          finished.push(jobs.indexOf(job));
        },
      }));
    return { span, finished };
  };
  assert.deepEqual(run(0), { span: 6, finished: [1, 2, 0, 3] });
  assert.deepEqual(run(10), { span: 43, finished: [1, 0, 2, 3] });
});

Deno.test("time that native loops save shortens the span and not the work", () => {
  const { phases } = replayed(4, (team, spend) => team.forEachTask(1, () => team.save((spend(8), 6))));
  assert.deepEqual([phases.get("other").work, phases.get("other").span], [8, 2]);
});
