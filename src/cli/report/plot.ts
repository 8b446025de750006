/** The frame that the report's column charts share, and the grouping of blocks that bounds their size. */
import { figure } from "../wording.ts";
import { type Markup, markup } from "./markup.ts";

/** More blocks than this would be under two pixels wide, so neighbours share a column. */
const MAX_COLUMNS = 256;
const MAX_LABELS = 16;
const HEIGHT = 220;
/** Longer figures on an axis would leave a phone too little room for the chart. */
const LONGEST_TICK = 10;

/**
 * Charts stretch with the page, but their text keeps its size. So we fit labels to the least width of a chart, in
 * pixels: on a phone, and on a page that is wide enough to show the class `wide`.
 */
export const LEAST_WIDTH = { narrow: 200, wide: 660 };

/** The page has the classes shade0 to shade5. */
export const SHADES = 6;

/** How many consecutive blocks share a column, and how many columns that makes. */
export function groupBlocks(k: number): { groupSize: number; groupCount: number } {
  const groupSize = Math.ceil(k / MAX_COLUMNS);
  return { groupSize, groupCount: Math.ceil(k / groupSize) };
}

/** The pixels that a figure needs, with a gap to its neighbour. */
export function roomFor(text: string): number {
  return 7.5 * text.length + 6;
}

/** The columns that get a label, each with the class that hides it on a narrow page if it has no room there. */
export function labelledColumns(count: number, longest: string): { column: number; style: string }[] {
  const stepFor = (width: number) => count / Math.min(MAX_LABELS, width / roomFor(longest));
  const step = Math.ceil(stepFor(LEAST_WIDTH.wide)), every = Math.ceil(stepFor(LEAST_WIDTH.narrow) / step);
  return Array.from(
    { length: Math.ceil(count / step) },
    (_, i) => ({ column: i * step, style: i % every ? "wide" : "" }),
  );
}

/** A figure for a cell or a link. It is rounded to `digits` only where that saves room: 1424 is shorter than 1.42K. */
export function brief(value: number, digits: number): string {
  if (figure(value).length <= digits + ".K".length) return figure(value);
  const notation = value >= 1e-3 && value < 1e15 ? "compact" : "scientific";
  return value.toLocaleString("en", { notation, maximumSignificantDigits: digits });
}

/** The figures of an axis, never rounded. They take exponents only if they are very long, and shorter for it. */
function tickLabels(ticks: number[]): string[] {
  const longest = (texts: string[]) => Math.max(...texts.map((text) => text.length));
  // A multiple of a round step may carry the noise of binary fractions.
  const plain = ticks.map((tick) => String(Number(tick.toPrecision(15)))),
    short = plain.map((text) => text === "0" ? text : Number(text).toExponential());
  return longest(plain) > Math.max(LONGEST_TICK, longest(short)) ? short : plain;
}

/** A drawing with the titles of its axes. `svg` may write its labels into the margins. */
export function withAxisTitles(svg: Markup, across: string, up: string, maxWidth?: number): Markup {
  return markup`<figure${maxWidth !== undefined && markup` style="max-width:${maxWidth}px"`}>
    <span class="axis up">${up}</span>${svg}<span class="axis">${across}</span></figure>`;
}

/** Columns side by side, over a value axis that spans at least `low` to `high` in round steps. */
export class Plot {
  readonly #ticks: number[];

  constructor(readonly columnCount: number, low: number, high: number) {
    const rough = (high - low || high || 1) / 8;
    const unit = 10 ** Math.floor(Math.log10(rough));
    const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
    const first = Math.floor(low / step);
    const steps = Math.max(Math.ceil(high / step) - first, 1);
    this.#ticks = Array.from({ length: steps + 1 }, (_, i) => (first + i) * step);
  }

  /** In pixels. Across, the marks count in columns: column 2 reaches from 2 to 3. */
  y(value: number): number {
    const [low, high] = [this.#ticks[0], this.#ticks[this.#ticks.length - 1]];
    return HEIGHT * (high - value) / (high - low);
  }

  /** A bar between two horizontal positions and two values, with a tooltip. */
  bar([left, right]: number[], [from, to]: number[], style: string, tooltip: string): Markup {
    const [top, height] = [this.y(Math.max(from, to)), Math.abs(this.y(from) - this.y(to))];
    return markup`<rect class="${style}" x="${left}" width="${right - left}" y="${top}"
      height="${height}"><title>${tooltip}</title></rect>`;
  }

  /** A line that holds each column's value across that column. */
  steps(values: number[], style: string): Markup {
    const points = values.map((value, i) => markup`${i},${this.y(value)} ${i + 1},${this.y(value)} `);
    return markup`<polyline class="${style}" points="${points}"/>`;
  }

  /** The chart: the axes with their titles, and the marks. */
  draw(across: string, up: string, label: (column: number) => string, marks: Markup[]): Markup {
    const { columnCount } = this,
      ticks = tickLabels(this.#ticks).map((text, i) => ({ y: this.y(this.#ticks[i]), text }));
    const grid = ticks.map(({ y, text }) =>
      markup`<line class="grid" x2="100%" y1="${y}" y2="${y}"/><text x="-6" y="${
        y + 4
      }" text-anchor="end">${text}</text>`
    );
    const longest = [label(0), label(columnCount - 1)].sort((a, b) => b.length - a.length)[0];
    const labels = labelledColumns(columnCount, longest).map(({ column, style }) =>
      markup`<text class="${style}" x="${100 * (column + 0.5) / columnCount}%" y="${HEIGHT + 18}">${
        label(column)
      }</text>`
    );
    const margin = Math.max(...ticks.map(({ text }) => roomFor(text)));
    const svg = markup`<div style="padding:8px 12px 24px ${margin}px"><svg width="100%" height="${HEIGHT}" role="img"
      aria-label="${up} by ${across}">${grid}${labels}<svg class="stretched" viewBox="0 0 ${columnCount} ${HEIGHT}"
      preserveAspectRatio="none">${marks}</svg></svg></div>`;
    return withAxisTitles(svg, across, up);
  }
}
