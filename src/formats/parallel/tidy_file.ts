/** A team's part in reading: it turns the rows of a tidy hMETIS file or METIS graph into nets. The header is row 0. */
import { prefixSum } from "../../parallel/arrays.ts";
import { hash } from "../../parallel/random.ts";
import { IdMap } from "../../parallel/sparse.ts";
import type { Team } from "../../parallel/team.ts";
import { type Rows, scanRows } from "./rows.ts";
import type { ReadTask } from "./task.ts";

/** Fills the task's arrays, and tells whether the file was tidy. Every thread must call it. */
export function readTidyFile(team: Team, task: ReadTask): boolean {
  return team.scope(() => {
    const ranges = scanRows(team, task.path, task.size, task.rangeBytes);
    if (!ranges) return false;
    const { isGraph, vertexCount, netCount, weightCount } = task, last = ranges.at(-1)!;
    const headerLength = ranges.find(({ rowStart }) => rowStart.length > 1)?.rowStart[1] ?? 0;
    const lastRow = isGraph ? vertexCount : netCount + (weightCount > 0 ? vertexCount : 0);
    if (headerLength === 0 || last.rowsBefore + last.rowStart.length - 1 <= lastRow) return false;
    const reader = new TidyFile(team, task, ranges, lastRow);
    return isGraph ? reader.readGraph() : reader.readNets(headerLength);
  });
}

/** Takes the numbers `from .. to` of a range, which are the row of a vertex or of a net. Tells whether they are tidy. */
type RowReader = (range: number, index: number, from: number, to: number) => boolean;

class TidyFile {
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

  /** An edge becomes a net at its lower end. A wrong neighbour or weight goes unnoticed once in 2^31 files. */
  readGraph(): boolean {
    const { team, ranges, task: { netCount, hasNetWeights, weightCount, netStart, pins, netWeights } } = this;
    const step = hasNetWeights ? 2 : 1, firstNet = team.filled(team.scratch.int32(ranges.length + 1), 0);
    let unanswered = 0;
    const isTidy = this.everyRow((range, vertex, from, to) => {
      const { numbers } = ranges[range], first = from + weightCount;
      let upward = 0, sum = 0;
      for (let i = first; i < to; i += step) {
        const other = numbers[i] - 1;
        if (other === vertex) return false;
        const print = hash(hash(Math.min(vertex, other), Math.max(vertex, other)), hasNetWeights ? numbers[i + 1] : 0);
        sum = (other > vertex ? sum + print : sum - print) | 0;
        upward += +(other > vertex);
      }
      firstNet[range] += upward;
      unanswered = unanswered + sum | 0;
      return (to - first) % step === 0 && this.takeWeights(vertex, numbers, from, to) &&
        this.areDistinctVertices(numbers, first, to, step);
    });
    if (!isTidy || (team.sum(unanswered) | 0) !== 0 || prefixSum(team, firstNet) !== netCount) return false;
    return this.everyRow((range, vertex, from, to) => {
      const { numbers } = ranges[range];
      let net = firstNet[range];
      for (let i = from + weightCount; i < to; i += step) {
        if (numbers[i] <= vertex) continue;
        if (hasNetWeights) netWeights[net] = numbers[i + 1];
        pins[2 * net] = vertex;
        pins[2 * net++ + 1] = numbers[i] - 1;
        netStart[net] = 2 * net;
      }
      firstNet[range] = net;
      return true;
    });
  }

  /** Reads the rows that the header announces, one range on each thread. All later rows must be blank. */
  private everyRow(read: RowReader): boolean {
    const { team, ranges, lastRow } = this;
    let isTidy = true;
    team.forEachTask(ranges.length, (range) => {
      const { rowStart, rowsBefore } = ranges[range];
      for (let row = +(rowsBefore === 0); row + 1 < rowStart.length && isTidy; row++) {
        const from = rowStart[row], to = rowStart[row + 1];
        isTidy = rowsBefore + row > lastRow ? from === to : read(range, rowsBefore + row - 1, from, to);
      }
    });
    return !team.any(!isTidy);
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
