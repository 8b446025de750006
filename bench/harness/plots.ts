/** The paper's performance profile, and quality against time. Each takes the rows of one kind of input. */
import {
  AREA,
  dot,
  drawChart,
  label,
  line,
  percentAxis,
  secondsAxis,
  type Spot,
  spotAt,
  spotsBetween,
  steppedAxis,
} from "./chart.ts";
import type { Row } from "./rows.ts";
import { casesOf, geometricMean, groupsOf, mean } from "./statistics.ts";

/** Told apart also by the colour-blind. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555"];
const DASHES: Record<string, string> = {
  instant: "10 3 2 3",
  fast: "2 4",
  default: "2 4",
  highest: "9 4",
  "highest_quality": "9 4",
  "large_k": "10 3 2 3",
};

/** One contender with one preset, on the cases that all have run. */
export interface Series {
  name: string;
  preset: string;
  colour: string;
  /** Per case, its objective over the best one's. It is infinite where no run succeeded. */
  ratios: number[];
  /** Per case, its mean time. */
  seconds: number[];
}

/** The series in the rows, ours first. */
export function seriesOf(rows: Row[]): Series[] {
  const sorted = rows.toSorted((a, b) => b.side.localeCompare(a.side));
  const contenders = groupsOf(sorted, "name", "preset").map(([first]) => first);
  const names = [...new Set(contenders.map(({ name }) => name))];
  const cases = casesOf(rows)
    .map((runs) =>
      contenders.map(({ name, preset }) => runs.filter((row) => row.name === name && row.preset === preset))
    )
    .filter((entries) => entries.every((runs) => runs.length > 0));
  const quality = (runs: Row[]) => mean(runs, "cost") + 1 || Infinity;
  return contenders.map(({ name, preset }, index) => ({
    name,
    preset,
    colour: COLOURS[names.indexOf(name) % COLOURS.length],
    ratios: cases.map((entries) => quality(entries[index]) / Math.min(...entries.map(quality)) || Infinity),
    seconds: cases.map((entries) => mean(entries[index], "seconds")),
  }));
}

/** What was run, and how many of its cases a plot shows. */
function describe(rows: Row[], shown: number): string {
  const distinct = (column: keyof Row) => [...new Set(rows.map((row) => row[column]))];
  const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const [{ kind, target, threads }] = rows, all = casesOf(rows).length;
  const variants = target ? `onto ${distinct("target").join(", ")}` : `at k = ${distinct("k").join(", ")}`;
  return [
    `${counted(distinct("instance").length, kind)} ${variants}`,
    shown < all ? `${shown} of ${all} cases solved by all` : counted(all, "case"),
    counted(distinct("seed").length, "seed"),
    `up to ${counted(threads, "thread")}`,
  ].join("; ");
}

/** For each series, the share of cases on which it is within a factor τ of the best. Higher is better. */
export function performanceProfile(rows: Row[]): string {
  const series = seriesOf(rows), [{ kind, objective }] = rows;
  const ticks = [1, 1.02, 1.04, 1.06, 1.08, 1.1, 1.25, 1.5, 2];
  const x = steppedAxis(`τ: ${objective} over the case's best (the scale is compressed past 1.1)`, ticks, String);
  const y = percentAxis("cases within τ of the best", 100);
  const marks = series.map(({ ratios, colour, preset }) => {
    const steps = ratios.filter((ratio) => ratio <= ticks.at(-1)!).sort((a, b) => a - b)
      .map((ratio, i) => spotAt(x.share(ratio), (i + 1) / ratios.length)).map(({ x, y }) => `H${x}V${y}`);
    return line(`M${AREA.left} ${AREA.bottom}${steps.join("")}H${AREA.right}`, colour, DASHES[preset]);
  });
  const legend = series.map(({ name, preset, colour }) => ({
    name: preset ? `${name}, ${preset}` : name,
    sample: ({ x, y }: Spot) => line(`M${x - 15} ${y}h30`, colour, DASHES[preset]),
  }));
  const title = `Performance profile on ${kind}s: higher is better`;
  return drawChart({ title, subtitle: describe(rows, series[0].ratios.length), x, y, marks, legend });
}

/** One point for each series, over the cases that all have solved. Lower and further left is better. */
export function qualityAgainstTime(rows: Row[]): string {
  const series = seriesOf(rows), [{ kind, objective }] = rows;
  const isSolved = (_: number, index: number) => series.every(({ ratios }) => ratios[index] < Infinity);
  const points = series.map((one) => ({
    ...one,
    excess: 100 * (geometricMean(one.ratios.filter(isSolved)) - 1),
    time: one.seconds.filter(isSolved).reduce((total, seconds) => total + seconds, 0),
  })).filter(({ time }) => time > 0).sort((a, b) => a.time - b.time);
  const x = secondsAxis("time for one run of every case, whole commands (log scale)", points.map(({ time }) => time));
  const highest = Math.max(1, ...points.map(({ excess }) => excess));
  const y = percentAxis(`${objective} above each case's best (geometric mean)`, 1.08 * highest);

  const placed = points.map((point) => ({ ...point, ...spotAt(x.share(point.time), y.share(point.excess)) }));
  const contenders = groupsOf(rows.toSorted((a, b) => b.side.localeCompare(a.side)), "name")
    .map(([{ name }]) => placed.filter((point) => point.name === name)).filter((own) => own.length > 0);
  const taken = contenders.flatMap((own) => own.flatMap((point, i) => spotsBetween(own[i - 1] ?? point, point)));
  // A label had better cross a line than hide a point.
  for (const { x, y } of placed) taken.push(...Array(20).fill({ x, y }));
  const marks = [
    ...contenders.map((own) => line(`M${own.map(({ x, y }) => `${x} ${y}`).join("L")}`, own[0].colour)),
    ...placed.map((point) => dot(point, point.colour)),
    ...contenders.flatMap((own) =>
      own.map((point) => label(point, own.length > 1 ? point.preset : point.name, point.colour, taken))
    ),
  ];
  const legend = contenders.map(([{ name, preset, colour }, second]) => ({
    name: second || !preset ? name : `${name}, ${preset}`,
    sample: (spot: Spot) => (second ? line(`M${spot.x - 15} ${spot.y}h30`, colour) : "") + dot(spot, colour),
  }));
  const title = `Quality against time on ${kind}s: lower and further left is better`;
  return drawChart({ title, subtitle: describe(rows, series[0].ratios.filter(isSolved).length), x, y, marks, legend });
}
