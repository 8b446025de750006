/** The report's map of the cut between every two blocks. */
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { figure } from "../wording.ts";
import { forEachCutNet } from "../../problem/spanned_blocks.ts";
import { legend, type Markup, markup, table } from "./markup.ts";
import { brief, groupBlocks, labelledColumns, LEAST_WIDTH, roomFor, SHADES, withAxisTitles } from "./plot.ts";

const LISTED_PAIRS = 12;
/** In pixels. The frame is what the title of an axis takes. */
const [MAX_CELL, FRAME] = [90, 24];

/** Two groups of blocks, and the weight of the cut nets that have pins in both. */
interface Pair {
  row: number;
  column: number;
  weight: number;
}

/** The pairs that share a net, heaviest first. A group pairs with itself through nets that are cut inside it. */
export function cutPairs(hypergraph: Hypergraph, blocks: Int32Array, k: number): Pair[] {
  const { groupSize, groupCount } = groupBlocks(k);
  const shared = new Float64Array(groupCount * groupCount);
  const blocksMet = new Int32Array(groupCount);
  const groups = new Int32Array(groupCount);
  forEachCutNet(hypergraph, blocks, k, (spannedBlocks, count, weight) => {
    let spanned = 0;
    for (let i = 0; i < count; i++) {
      const group = Math.floor(spannedBlocks[i] / groupSize);
      if (blocksMet[group]++ === 0) groups[spanned++] = group;
    }
    for (let i = 0; i < spanned; i++) {
      const group = groups[i];
      if (blocksMet[group] > 1) shared[group * groupCount + group] += weight;
      blocksMet[group] = 0;
      for (let j = 0; j < i; j++) {
        shared[Math.min(group, groups[j]) * groupCount + Math.max(group, groups[j])] += weight;
      }
    }
  });
  const pairs: Pair[] = [];
  shared.forEach((weight, cell) => {
    if (weight > 0) pairs.push({ row: Math.floor(cell / groupCount), column: cell % groupCount, weight });
  });
  return pairs.sort((a, b) => b.weight - a.weight);
}

/** The map, its scale, and the heaviest pairs as a table. */
export function heatMap(hypergraph: Hypergraph, blocks: Int32Array, k: number): Markup {
  const pairs = cutPairs(hypergraph, blocks, k);
  if (pairs.length === 0) return markup`<p>The cut has no weight.</p>`;
  const { groupSize, groupCount } = groupBlocks(k);
  const middle = (index: number) => markup`${100 * (index + 0.5) / groupCount}%`;
  const cells = pairs.flatMap((pair) =>
    pair.row === pair.column ? [pair] : [pair, { ...pair, row: pair.column, column: pair.row }]
  );

  // The scale is logarithmic, since a few neighbouring blocks share most of the cut.
  const [heaviest, lightest] = [pairs[0].weight, pairs[pairs.length - 1].weight];
  const bounds = Array.from(
    { length: SHADES },
    (_, i) => heaviest * (lightest / heaviest) ** ((SHADES - 1 - i) / SHADES),
  );
  const shadeOf = (weight: number) => bounds.findLastIndex((_, shade) => shade === 0 || weight >= bounds[shade - 1]);
  // One path per shade, in units of a cell, keeps 65,536 cells under a megabyte.
  const shades = [...Map.groupBy(cells, ({ weight }) => shadeOf(weight))].reverse();
  const paths = shades.map(([shade, members]) =>
    markup`<path class="shade${shade}" d="${members.map(({ row, column }) => `M${column} ${row}h1v1h-1z`)}"/>`
  );
  const keys = shades.map(([shade, members]) => {
    const ends = new Set([members[members.length - 1], members[0]].map(({ weight }) => brief(weight, 3)));
    return [`shade${shade}`, [...ends].join(" to ")] as const;
  });
  const longest = String(k - 1), side = Math.min(LEAST_WIDTH.wide, MAX_CELL * groupCount);
  const numbers = numbersFor(cells, side / groupCount, Math.min(side, LEAST_WIDTH.narrow) / groupCount).map((
    { row, column, weight, text, style },
  ) =>
    markup`<text class="${style} ${shadeOf(weight) >= SHADES / 2 ? "on-strong" : "on-pale"}" x="${middle(column)}"
      y="${middle(row)}" dy="4">${text}</text>`
  );
  const labels = labelledColumns(groupCount, longest).map(({ column, style }) =>
    markup`<g class="${style}"><text x="${middle(column)}" y="100%" dy="18">${column * groupSize}</text>
      <text x="-6" y="${middle(column)}" dy="4" text-anchor="end">${column * groupSize}</text></g>`
  );
  const svg = markup`<div style="padding:8px 12px 24px ${
    roomFor(longest)
  }px"><svg class="square" width="100%" role="img"
    aria-label="heat map of the cut"><svg viewBox="0 0 ${groupCount} ${groupCount}" shape-rendering="crispEdges">
    ${paths}</svg><rect class="grid" width="100%" height="100%"/>${labels}${numbers}</svg></div>`;

  const name = (group: number) =>
    groupSize === 1 ? String(group) : `${group * groupSize}–${Math.min((group + 1) * groupSize, k) - 1}`;
  const pairName = (a: number, b: number) => a === b ? `within ${name(a)}` : `${name(a)} and ${name(b)}`;
  const listed = pairs.slice(0, LISTED_PAIRS)
    .map(({ row, column, weight }) => [pairName(row, column), figure(weight)]);
  return markup`<p>The weight of the nets that have pins in both blocks.
    ${groupSize > 1 && `Each row and column stands for ${groupSize} blocks.`}</p>${legend(keys)}
    <div class="beside">${withAxisTitles(svg, "block", "block", side + roomFor(longest) + 12 + FRAME)}
    ${table([["heaviest pairs", "weight"], ...listed])}</div>`;
}

/** The figures of all cells, or of none if they do not fit cells of these widths even in two digits. */
function numbersFor(cells: Pair[], wideCell: number, narrowCell: number): (Pair & { text: string; style: string })[] {
  if (wideCell < roomFor("00")) return [];
  for (const digits of [3, 2]) {
    const texts = cells.map(({ weight }) => brief(weight, digits));
    const room = Math.max(...texts.map(roomFor)), style = room > narrowCell ? "wide" : "";
    if (room <= wideCell) return cells.map((cell, i) => ({ ...cell, text: texts[i], style }));
  }
  return [];
}
