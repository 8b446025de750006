/** Measures one case, and predicts it on more cores. */
import { Hypergraph, type PartitionOptions, readHypergraph } from "../../mod.ts";
import { machine } from "../../src/host/host.ts";
import { stencil } from "../generators.ts";
import { type Starting, timeCommand, timeFirstCall } from "./costs.ts";
import { commandSeconds, type Costs, usageOf, workersOn } from "./model.ts";
import { readingSpan } from "./reading.ts";
import { Replayer } from "./replay.ts";
import type { Timeline } from "./timeline.ts";

const WARM_UP_PINS = 60_000;

/** The seconds of a whole command. */
export interface Check {
  workers: number;
  model: number;
  real: number;
}

/** All figures are means over seeds, and all times are seconds. */
export interface Prediction {
  pins: number;
  /** A warm call on one thread, and the difference between two equal ones. */
  warm: number;
  noise: number;
  costs: Costs;
  /** On this machine. */
  oneThread: Check;
  twoThreads: Check;
  /** By the number of threads, each with a core. */
  speedups: Record<number, { warm: number; workers: number; command: number }>;
}

/** So many workers, with so many threads in all, and their replay of each seed. */
export interface Team {
  workers: number;
  threads: number;
  replays: { timeline: Timeline; km1: number }[];
}

/** Real runs and replays take turns on a small input, until the engine is compiled for both kinds of team. */
export async function compileEngine(options: PartitionOptions, threadCounts: number[]): Promise<void> {
  const { vertexCount, netCount, pinsOf } = stencil(WARM_UP_PINS);
  const nets = Array.from({ length: netCount }, (_, net) => pinsOf(net));
  using small = await Replayer.open(Hypergraph.from({ vertexCount, nets }), Math.max(...threadCounts));
  for (const threads of [...threadCounts, ...threadCounts]) {
    small.baseline(options);
    small.replay(options, threads);
  }
}

/** Predicts a case, which is given as the options for each of its seeds. */
export async function predict(
  file: string,
  trials: PartitionOptions[],
  threadCounts: number[],
  starting: Starting,
): Promise<{ prediction: Prediction; teams: Team[] }> {
  const hypergraph = await readHypergraph(file), pins = hypergraph.pins.length, { cores } = machine;
  const mostThreads = Math.max(...threadCounts), teams: Team[] = [];
  function teamOf(workers: number, threads: number): Team {
    const known = teams.find((team) => team.workers === workers && team.threads === threads);
    return known ?? teams[teams.push({ workers, threads, replays: [] }) - 1];
  }
  const commandTeam = (threads: number, cores: number) =>
    teamOf(workersOn(cores, threads, pins, trials[0]), Math.min(threads, cores));
  const checked = commandTeam(2, cores);
  const predicted = threadCounts.map((threads) => ({
    full: teamOf(threads, threads),
    own: commandTeam(threads, threads),
  }));
  using replayer = await Replayer.open(hypergraph, mostThreads);
  // Off the clock, this touches the memory and compiles what only this input runs.
  replayer.baseline(trials[0]);

  const runs = [];
  for (const options of trials) {
    const before = await usageOf(() => replayer.baseline(options));
    for (const { workers, threads, replays } of teams) replays.push(replayer.replay(options, workers, threads));
    const after = await usageOf(() => replayer.baseline(options)),
      warm = before.seconds < after.seconds ? before : after;
    const first = await timeFirstCall(file, hypergraph, options, warm);
    const one = await timeCommand(file, options, 1), two = await timeCommand(file, options, 2);
    const noise = Math.abs(before.seconds - after.seconds);
    const { outside, reading } = one;
    runs.push({ ...first, warm: warm.seconds, noise, outside, reading, one: one.whole, two: two.whole });
  }
  const readings = new Map<Team, number | undefined>();
  for (const team of teams) readings.set(team, await readingSpan(file, team.workers));

  const { warm, noise, one, two, ...measured } = meansOf(runs), costs = { ...measured, ...starting };
  const spanOf = ({ replays }: Team) => meansOf(replays.map(({ timeline: { span } }) => ({ span }))).span;
  const commandOn = (team: Team, cores: number) =>
    commandSeconds(costs, { call: spanOf(team), reading: readings.get(team) }, team.workers, cores);
  const oneThread = { workers: 1, model: commandSeconds(costs, { call: warm }, 1, cores), real: one };
  const twoThreads = { workers: checked.workers, model: commandOn(checked, cores), real: two };
  const speedups = Object.fromEntries(predicted.map(({ full, own }) => {
    const command = oneThread.model / commandOn(own, own.threads);
    return [own.threads, { warm: warm / spanOf(full), workers: own.workers, command }];
  }));
  return { prediction: { pins, warm, noise, costs, oneThread, twoThreads, speedups }, teams };
}

function meansOf<Key extends string>(records: Record<Key, number>[]): Record<Key, number> {
  const meanOf = (key: Key) => records.reduce((sum, record) => sum + record[key], 0) / records.length;
  return Object.fromEntries(Object.keys(records[0]).map((key) => [key, meanOf(key as Key)])) as Record<Key, number>;
}
