/** Several cycles on one input that do not depend on each other. They give the same results on any team. */
import type { Level } from "../hypergraph/level.ts";
import { type Candidate, type Context, contextForTask } from "../multilevel/context.ts";
import { hash, Random } from "../parallel/random.ts";

/** Each task has a hierarchy of its own, so on a larger input memory allows only one cycle at a time. */
export const MOST_TASK_PINS = 4_000_000;
/** Under a time limit, no further cycle starts once this share of the time that was left has gone. */
const STARTING_SHARE = 1 / 3;

/**
 * Makes a partition by each plan, in kept memory and without a record of its levels. Each is a task if that keeps most
 * threads busy, and otherwise the team makes one after the other. Only the first is sure to find time.
 */
export function makeEach<Plan>(
  input: Level,
  context: Context,
  plans: readonly Plan[],
  make: (plan: Plan, input: Level, context: Context) => Candidate,
): (Candidate | undefined)[] {
  const { team, recorder, deadline } = context;
  const blocks = plans.map(() => team.kept.int32(input.vertexCount));
  const qualities = team.filled(team.kept.float64(2 * plans.length), NaN);
  const seed = context.random.next();
  const lastStart = deadline.share(STARTING_SHARE);
  const before = recorder.cycles;
  let counted = before;
  const makeOne = (index: number, own: Context) =>
    own.team.keeping(() => {
      if (index > 0 && own.team.any(lastStart.secondsLeft() <= 0)) return;
      recorder.cycles = counted++;
      const found = make(plans[index], input, { ...own, recorder, random: new Random(hash(seed, index)) });
      own.team.copied(blocks[index], found.blocks);
      qualities.set([found.violation, found.cost], 2 * index);
    });
  if (team.size > 1 && plans.length > 1 && 2 * plans.length > team.size && input.pinCount <= MOST_TASK_PINS) {
    team.forEachTask(plans.length, (index) => makeOne(index, contextForTask(context, context.random)));
  } else plans.forEach((_, index) => makeOne(index, context));
  const made = blocks.map((blocks, index) => {
    const [violation, cost] = qualities.subarray(2 * index);
    return Number.isNaN(cost) ? undefined : { violation, cost, blocks, levels: [] };
  });
  const total = before + made.filter((found) => found).length;
  // Progress shows only the leader's cycles, but it leaves no number out.
  for (recorder.cycles = counted; recorder.cycles < total;) {
    recorder.startCycle();
    recorder.timed("initial", () => {});
  }
  return made;
}
