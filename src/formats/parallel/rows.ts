/** A file of whole numbers, split at line ends and scanned by all threads of a team. */
import { fs, open } from "../../host/system.ts";
import type { Team } from "../../parallel/team.ts";
import { type NumberList, scanWholeNumbers } from "../whole_numbers.ts";

const LF = 10, CR = 13, PERCENT = 37;

/** The lines that begin in one range of a file's bytes. A row is a line that is no comment. */
export interface Rows {
  /** How many rows and numbers the file has before these. */
  readonly rowsBefore: number;
  readonly numbersBefore: number;
  readonly rowStart: Int32Array;
  readonly numbers: Int32Array;
}

/**
 * The rows of each range of `rangeBytes`, in scratch memory. There are none if the file holds anything but comments
 * and short whole numbers, or if a line goes on through all of the next range.
 */
export function scanRows(team: Team, path: string, size: number, rangeBytes: number): Rows[] | undefined {
  const count = Math.ceil(size / rangeBytes);
  // A number takes at least two bytes, and a row one. Only the pages that are used cost memory.
  const store = team.scratch.int32(size + 2 * count + 2);
  const top = team.filled(team.scratch.int32(1), 0);
  const [offsets, rowCounts] = [0, 1].map(() => team.scratch.int32(count));
  let isPlain = true;
  const hasFailed = team.scope(() => {
    using file = open(path);
    const scanner = new RangeScanner(team, rangeBytes);
    team.forEachTask(count, (range) => {
      if (!(isPlain &&= scanner.scan(file.fd, range * rangeBytes))) return;
      const { rowStart, numbers, rowCount } = scanner;
      const offset = offsets[range] = Atomics.add(top, 0, rowCount + 1 + rowStart[rowCount]);
      rowCounts[range] = rowCount;
      store.set(rowStart.subarray(0, rowCount + 1), offset);
      store.set(numbers.data.subarray(0, numbers.length), offset + rowCount + 1);
    });
    return team.any(!isPlain);
  });
  if (hasFailed) return;
  let rowsBefore = 0, numbersBefore = 0;
  return Array.from(offsets, (offset, range) => {
    const end = offset + rowCounts[range] + 1;
    const numbers = store.subarray(end, end + store[end - 1]);
    const rows = { rowsBefore, numbersBefore, rowStart: store.subarray(offset, end), numbers };
    rowsBefore += rowCounts[range];
    numbersBefore += numbers.length;
    return rows;
  });
}

/** One thread's buffers for a range. */
class RangeScanner {
  readonly rowStart: Int32Array;
  readonly numbers: NumberList;
  rowCount = 0;
  private readonly bytes: Uint8Array;

  constructor({ local }: Team, private readonly rangeBytes: number) {
    this.bytes = new Uint8Array(2 * rangeBytes + 1);
    this.rowStart = local.int32(rangeBytes + 1).fill(0, 0, 1);
    this.numbers = { data: local.int32(rangeBytes), length: 0 };
  }

  /** Tells whether all lines that begin in the range were plain. */
  scan(descriptor: number, start: number): boolean {
    const { bytes, rangeBytes } = this;
    // The byte before the range tells whether a line begins with it.
    const before = +(start > 0), window = bytes.subarray(0, -1);
    let filled = 0;
    const read = () => fs.readSync(descriptor, window, filled, window.length - filled, start - before + filled);
    for (let count; filled < window.length && (count = read()) > 0;) filled += count;
    if (filled < window.length) bytes[filled] = LF;
    const text = bytes.subarray(0, filled + +(filled < window.length));
    const end = Math.min(filled, before + rangeBytes);
    if (text.indexOf(LF, end - 1) < 0) return false;
    this.rowCount = this.numbers.length = 0;
    let position = before && text.indexOf(LF) + 1;
    while (position >= 0 && position < end) position = this.scanLine(position);
    return position >= 0;
  }

  /** Returns where the next line begins, or -1. Ranges part at LF, so a line that CR alone closes is declined. */
  private scanLine(start: number): number {
    const { bytes, numbers } = this;
    let end = start;
    if (bytes[start] === PERCENT) { while (bytes[end] !== LF && bytes[end] !== CR) end++; }
    else {
      end = scanWholeNumbers(bytes, start, numbers);
      if (end < 0) return -1;
      this.rowStart[++this.rowCount] = numbers.length;
    }
    if (bytes[end] === CR) end++;
    return bytes[end] === LF ? end + 1 : -1;
  }
}
