/** The tables of a prediction. */
import { geometricMean } from "../harness/statistics.ts";
import { fixed, percent, printTable } from "../harness/table.ts";
import type { Prediction, Team } from "./prediction.ts";

/** The classes of inputs, by their fewest pins. */
const CLASSES = [["huge", 1e7], ["large", 1e6], ["small", 0]] as const;

/** A prediction, and what it is of. */
export type Case = Prediction & { instance: string; k: number; preset: string };

function labelOf({ instance, k, preset }: Case): string {
  return `${instance}, k=${k}, ${preset}`;
}

/** Each phase's work and span on one team. */
export function printPhases({ workers, threads, replays }: Team): void {
  const meanOf = (value: (replay: Team["replays"][number]) => number) =>
    replays.reduce((sum, replay) => sum + value(replay), 0) / replays.length;
  const columns = ["work", "span", "serial", "waiting", "longestTask"] as const;
  printTable(
    [
      `${workers} of ${threads} threads as workers, ms`,
      "work",
      "span",
      "serial",
      "at barriers",
      "longest task",
      "barriers",
      "work / span",
    ],
    [...replays[0].timeline.phases.keys()].map((phase) => {
      const mean = (name: typeof columns[number] | "barriers") =>
        meanOf(({ timeline }) => timeline.phases.get(phase)?.[name] ?? 0);
      const times = columns.map((name) => fixed(1000 * mean(name), 1));
      return [phase, ...times, fixed(mean("barriers"), 0), fixed(mean("work") / mean("span"), 1)];
    }),
  );
  console.log(`\nkm1 ${fixed(meanOf(({ km1 }) => km1), 0)}`);
}

/** What one thread's time is made of, the model beside real commands, and the predicted speedups. */
export function printPredictions(given: Case[], threadCounts: number[]): void {
  const cases = given.toSorted((a, b) => a.pins - b.pins);
  printTable(
    [
      "one thread, s",
      "outside the call",
      "reading",
      "warm call",
      "compiling",
      "page faults",
      "unexplained",
      "noise",
      "compilers' threads",
      "a further worker",
    ],
    cases.map((one) => {
      const {
        warm,
        noise,
        costs: { outside, reading, compiling, faults, background, spawning },
        oneThread: { real, model },
      } = one;
      const seconds = [outside, reading, warm, compiling, faults, real - model, noise, background, spawning];
      return [labelOf(one), ...seconds.map((value) => fixed(value))];
    }),
  );
  printTable(
    [
      "on this machine",
      "1 thread: model s",
      "real s",
      "2 threads: model s",
      "real s",
      "error",
      "workers",
      "speedup: model",
      "real",
    ],
    cases.map((one) => {
      const { oneThread: alone, twoThreads: pair } = one;
      return [
        labelOf(one),
        ...[alone.model, alone.real, pair.model, pair.real].map((seconds) => fixed(seconds, 2)),
        ...[percent(pair.model / pair.real - 1), pair.workers],
        ...[fixed(alone.model / pair.model, 2), fixed(alone.real / pair.real, 2)],
      ];
    }),
  );
  printSpeedups(cases, threadCounts);
}

function printSpeedups(cases: Case[], threadCounts: number[]): void {
  const cellsOf = (own: Case[], figure: "warm" | "command") =>
    threadCounts.map((threads) => fixed(geometricMean(own.map(({ speedups }) => speedups[threads][figure])), 1));
  const rowOf = (
    label: string,
    own: Case[],
    pins: number | string,
    workers: string,
  ) => [label, pins, ...cellsOf(own, "warm"), ...cellsOf(own, "command"), workers];
  const classes = Map.groupBy(cases, ({ pins }) => CLASSES.find(([, fewest]) => pins >= fewest)![0]);
  const headings = ["warm", "command"].flatMap((figure) => threadCounts.map((threads) => `${figure} ${threads}`));
  printTable(
    ["predicted speedup", "pins", ...headings, "command's workers"],
    [...classes].flatMap(([name, own]) => [
      ...own.map((one) =>
        rowOf(labelOf(one), [one], one.pins, threadCounts.map((threads) => one.speedups[threads].workers).join(", "))
      ),
      rowOf(`${name} inputs, geometric mean`, own, "", ""),
    ]),
  );
}
