/** The deterministic scheduler: pairs with no block in common search side by side, and are committed in order. */
import type { PairOutcome } from "./pair_search.ts";
import type { Schedule } from "./schedule.ts";

/** A matching passes over at most this many pairs per block, so that the queue keeps its order roughly. */
const LOOK_AHEAD = 2;
/** The numbers that are kept of each search until it is committed. */
const FIGURES = 8;
const SKIPPED = -1;

export function runMatchings(schedule: Schedule): void {
  const { team, k, level } = schedule.partition;
  const matching = team.scratch.int32(k);
  const firstMove = team.scratch.int32(k + 1);
  const moves = team.scratch.int32(level.vertexCount);
  const figures = team.scratch.float64(k * FIGURES);
  const store = (index: number, found: PairOutcome | undefined) => {
    if (!found) return void (figures[index * FIGURES] = SKIPPED);
    const { work, networkPins, gain, timedOut, signature, cutSize, toSink, toSource } = found;
    figures.set(
      [work, networkPins, gain, +timedOut, signature, cutSize, toSink.length, toSource.length],
      index * FIGURES,
    );
    moves.set(toSink, firstMove[index]);
    moves.set(toSource, firstMove[index] + toSink.length);
  };
  const load = (index: number): PairOutcome | undefined => {
    const [work, networkPins, gain, timedOut, signature, cutSize, sinking, rising] = figures.subarray(index * FIGURES);
    if (work === SKIPPED) return;
    const middle = firstMove[index] + sinking;
    const [toSink, toSource] = [moves.subarray(firstMove[index], middle), moves.subarray(middle, middle + rising)];
    return { work, networkPins, gain, timedOut: timedOut === 1, signature, cutSize, toSink, toSource, seconds: 0 };
  };
  for (let count; (count = team.serially(() => chooseMatching(schedule, matching, firstMove))) > 0;) {
    const allowance = schedule.allowance(Math.floor(schedule.threads / Math.min(count, team.size)), count);
    team.forEachTask(count, (index) => store(index, schedule.search.solve(matching[index], allowance)));
    team.serially(() => {
      matching.subarray(0, count).forEach((pair, index) => schedule.finish(pair, schedule.apply(pair, load(index))));
    });
  }
}

/** Takes pairs from the queue, and counts them. `firstMove` gets where there is room for the moves of each. */
function chooseMatching(schedule: Schedule, matching: Int32Array, firstMove: Int32Array): number {
  const { active, graph: { ends }, partition: { k, loads } } = schedule;
  if (schedule.waiting === 0) return 0;
  const matched = new Set<number>();
  const passedOver = [];
  let count = firstMove[0] = 0;
  while (active.length > 0 && matched.size + 1 < k && passedOver.length < LOOK_AHEAD * k) {
    const pair = active.take();
    const [first, second] = [ends[2 * pair], ends[2 * pair + 1]];
    if (matched.has(first) || matched.has(second)) passedOver.push(pair);
    else {
      matched.add(first).add(second);
      firstMove[count + 1] = firstMove[count] + loads.sizes[first] + loads.sizes[second];
      matching[count++] = pair;
    }
  }
  for (const pair of passedOver.reverse()) active.putBack(pair);
  return count;
}
