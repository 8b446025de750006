/** What becomes of the flow searches of whole runs, and where their time goes: two of the paper's figures. */
import { type FlowStatistics, partition, readHypergraph } from "../../mod.ts";
import { median } from "../harness/statistics.ts";
import { percent, printTable } from "../harness/table.ts";

/** The engine does not count the sequences that it makes for their balance alone. */
function sequencesOf({ improvements, conflicts, reverts }: FlowStatistics): number {
  return improvements + conflicts.balance + reverts;
}

function timeShare(step: keyof FlowStatistics["seconds"]): (flows: FlowStatistics) => number {
  return ({ seconds }) => seconds[step] / Object.values(seconds).reduce((sum, own) => sum + own);
}

const SHARES: Record<string, (flows: FlowStatistics) => number> = {
  "searches that reach their limit": (flows) => flows.timeouts / flows.searches,
  "searches that find a move sequence": (flows) => sequencesOf(flows) / flows.searches,
  "sequences that improve the partition": (flows) => flows.improvements / sequencesOf(flows),
  "sequences that break the balance": (flows) => flows.conflicts.balance / sequencesOf(flows),
  "sequences that would raise the objective": (flows) => flows.reverts / sequencesOf(flows),
  "sequences with another gain than expected": (flows) => flows.conflicts.gain / sequencesOf(flows),
  "time: growing the region": timeShare("region"),
  "time: building the network": timeShare("network"),
  "time: FlowCutter": timeShare("flowCutter"),
  "time: applying the moves": timeShare("applyMoves"),
};

/** Prints the median over the inputs, as the paper does, with a column for each k. Every thread is a worker. */
export async function printShares(paths: string[], blockCounts: number[], workers: number): Promise<void> {
  const columns = blockCounts.map((): FlowStatistics[] => []);
  for (const path of paths) {
    const hypergraph = await readHypergraph(path);
    for (const [i, k] of blockCounts.entries()) columns[i].push((await partition(hypergraph, { k, workers })).flows);
  }
  printTable(
    [`median share on ${workers} threads`, ...blockCounts.map((k) => `k = ${k}`)],
    Object.entries(SHARES).map(([name, shareOf]) => [
      name,
      ...columns.map((runs) => percent(median(runs.map(shareOf).filter(Number.isFinite)))),
    ]),
  );
}
