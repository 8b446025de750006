/** The entry module of a thread that starts workers for another, and passes their messages on. */
import { type News, type Order, startSideBySide, threads } from "./deno_workers.ts";
import type { Thread } from "./interface.ts";

let workers: Thread[] = [];
const tell = (news: News<unknown>) => port.post(news);
const port = threads.connect<Order>((order) => {
  if ("index" in order) return workers[order.index].post(order.message);
  const entry = new URL(order.entry);
  workers = startSideBySide(entry, order.count, (message) => tell({ message }), (cause) => tell({ cause }));
});
