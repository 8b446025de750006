/**
 * Deno holds up the thread that starts a worker until that one has its engine, which takes tens of milliseconds. So
 * many workers are started by helper threads, side by side. A helper then only passes messages on.
 */
import type { Thread, Threads, WorkerEntry } from "./interface.ts";
import { refuseToClose, webWorkers } from "./web_workers.ts";

/** A helper takes as long to start as a worker, so one thread starts up to this many workers itself. */
export const MOST_IN_TURN = 4;

/** What a helper is told: first to start workers, and then what to tell each. */
export type Order = { entry: string; count: number } | { index: number; message: unknown };
/** What a helper has heard from one of its workers. */
export type News<Message> = { message: Message } | { cause: string };

/** Hands half of the workers to a helper, again and again, so that the time grows with the logarithm of their count. */
export function startSideBySide<Message>(
  entry: WorkerEntry,
  count: number,
  onMessage: (message: Message) => void,
  onDeath: (cause: string) => void,
): Thread[] {
  if (count <= MOST_IN_TURN) return Array.from({ length: count }, () => webWorkers.start(entry, onMessage, onDeath));
  const onNews = (news: News<Message>) => "cause" in news ? onDeath(news.cause) : onMessage(news.message);
  const helper = webWorkers.start(new URL("./deno_helper.ts", import.meta.url), onNews, onDeath);
  const half = count >> 1;
  helper.post({ entry: String(entry), count: half } satisfies Order);
  // The workers of a helper end with it.
  const relayed = Array.from({ length: half }, (_, index): Thread => ({
    post: (message) => helper.post({ index, message } satisfies Order),
    terminate: helper.terminate,
  }));
  return [...startSideBySide(entry, count - half, onMessage, onDeath), ...relayed];
}

export const threads: Threads = {
  start: webWorkers.start,
  startSideBySide,
  connect(onMessage) {
    Deno.exit = refuseToClose;
    return webWorkers.connect(onMessage);
  },
};
