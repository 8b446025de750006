/** The baselines' rows of an earlier comparison, which stand in for running them again. */
import { asWritten, readRows, type Row } from "./rows.ts";
import { sideOf } from "./statistics.ts";

/** Returns a search for the row with given labels. Rows with another ε are left out, and the user is told. */
export function earlierRuns(files: string[], epsilon: number): (labels: Partial<Row>) => Row | undefined {
  const all = sideOf(files.flatMap(readRows), "baseline");
  const { usable = [], other = [] } = Object.groupBy(
    all,
    (row) => row.epsilon === asWritten(epsilon) ? "usable" : "other",
  );
  if (other.length > 0) {
    const found = [...new Set(other.map((row) => Number.isNaN(row.epsilon) ? "none" : row.epsilon))].join(", ");
    const count = `${other.length} of ${all.length} baseline rows`;
    console.error(`${files.join(", ")}: ${count} are not reused: expected ε = ${epsilon}, found ${found}`);
  }
  return (labels) =>
    usable.find((row) => Object.entries(labels).every(([column, value]) => row[column as keyof Row] === value));
}
