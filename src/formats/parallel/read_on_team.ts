/**
 * A team's part in reading: it turns the rows of an hMETIS file or a METIS graph into nets. The header is row 0. It takes
 * only a plain file, which holds short whole numbers and needs no repair.
 */
import { prefixSum } from "../../parallel/arrays.ts";
import { IdMap } from "../../parallel/sparse.ts";
import type { Team } from "../../parallel/team.ts";
import { EdgeTally, type NeighbourLists, prependEdges } from "../metis/edges.ts";
import { type Rows, scanRows } from "./rows.ts";
import type { ReadTask } from "./task.ts";

/** Fills the task's arrays, and tells whether the file was plain. Every thread must call it. */
export function readOnTeam(team: Team, task: ReadTask): boolean {
  return team.scope(() => {
    const ranges = scanRows(team, task.path, task.size, task.rangeBytes);
    if (!ranges) return false;
    const { isGraph, vertexCount, netCount, weightCount } = task, last = ranges.at(-1)!;
    const headerLength = ranges.find(({ rowStart }) => rowStart.length > 1)?.rowStart[1] ?? 0;
    const lastRow = isGraph ? vertexCount : netCount + (weightCount > 0 ? vertexCount : 0);
    if (headerLength === 0 || last.rowsBefore + last.rowStart.length - 1 <= lastRow) return false;
    const reader = new PlainFile(team, task, ranges, lastRow);
    return isGraph ? reader.readGraph() : reader.readNets(headerLength);
  });
}

/** Takes the numbers `from .. to` of a range, which are the row of a vertex or of a net. Tells whether they are plain. */
type RowReader = (range: number, index: number, from: number, to: number) => boolean;

class PlainFile {
  private readonly seen: IdMap;

  constructor(
    private readonly team: Team,
    private readonly task: ReadTask,
    private readonly ranges: Rows[],
    private readonly lastRow: number,
  ) {
    this.seen = new IdMap(team.local, task.rangeBytes);
  }

  readNets(headerLength: number): boolean {
    const { netCount, hasNetWeights, weightCount, netStart, pins, netWeights } = this.task;
    return this.everyRow((range, net, from, to) => {
      const { numbers, numbersBefore } = this.ranges[range];
      if (net >= netCount) return to - from === weightCount && this.takeWeights(net - netCount, numbers, from, to);
      if (hasNetWeights) netWeights[net] = numbers[from++];
      const offset = numbersBefore - headerLength - (hasNetWeights ? net + 1 : 0);
      for (let i = from; i < to; i++) pins[offset + i] = numbers[i] - 1;
      netStart[net + 1] = offset + to;
      return from < to && this.areDistinctVertices(numbers, from, to, 1);
    });
  }

  readGraph(): boolean {
    const { team, ranges, task } = this, { netCount, hasNetWeights, weightCount } = task;
    const step = hasNetWeights ? 2 : 1, firstNet = team.filled(team.scratch.int32(ranges.length + 1), 0);
    const lists = ranges.map(({ numbers: ids }): NeighbourLists => (
      { ids, weights: hasNetWeights ? ids.subarray(1) : undefined, step, base: 1 }
    ));
    const tally = new EdgeTally();
    const isPlain = this.everyRow((range, vertex, from, to) => {
      const { numbers } = ranges[range], first = from + weightCount, before = tally.edgeCount;
      if ((to - first) % step !== 0) return false;
      tally.add(lists[range], vertex, first, to);
      if (tally.loopCount > 0) return false;
      firstNet[range] += tally.edgeCount - before;
      return this.takeWeights(vertex, numbers, from, to) && this.areDistinctVertices(numbers, first, to, step);
    });
    if (!isPlain || (team.sum(tally.checksum) | 0) !== 0 || prefixSum(team, firstNet) !== netCount) return false;
    team.forEachTask(ranges.length, (range) => {
      const { rowStart, rowsBefore } = ranges[range], end = firstNet[range + 1];
      for (let row = rowStart.length - 2, net = end; net > firstNet[range]; row--) {
        const first = rowStart[row] + weightCount;
        net = prependEdges(lists[range], rowsBefore + row - 1, first, rowStart[row + 1], task, net);
      }
      for (let net = firstNet[range] + 1; net <= end; net++) task.netStart[net] = 2 * net;
    });
    return true;
  }

  /** Reads the rows that the header announces, one range on each thread. All later rows must be blank. */
  private everyRow(read: RowReader): boolean {
    const { team, ranges, lastRow } = this;
    let isPlain = true;
    team.forEachTask(ranges.length, (range) => {
      const { rowStart, rowsBefore } = ranges[range];
      for (let row = +(rowsBefore === 0); row + 1 < rowStart.length && isPlain; row++) {
        const from = rowStart[row], to = rowStart[row + 1];
        isPlain = rowsBefore + row > lastRow ? from === to : read(range, rowsBefore + row - 1, from, to);
      }
    });
    return !team.any(!isPlain);
  }

  private takeWeights(vertex: number, numbers: Int32Array, from: number, to: number): boolean {
    const { weightCount, vertexWeights } = this.task;
    for (let i = 0; i < weightCount; i++) vertexWeights[vertex * weightCount + i] = numbers[from + i];
    return to - from >= weightCount;
  }

  private areDistinctVertices(ids: Int32Array, from: number, to: number, step: number): boolean {
    const { vertexCount } = this.task;
    for (let i = from; i < to; i += step) if (ids[i] < 1 || ids[i] > vertexCount) return false;
    return !this.seen.findsRepeat(ids, from, to, step);
  }
}
