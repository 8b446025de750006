/** The report's drawing of the target, with each node's load and each link's traffic. */
import type { Link, Score } from "../../api/types.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { figure, percent } from "../wording.ts";
import { type Layout, layOut } from "./layout.ts";
import { legend, type Markup, markup, table } from "./markup.ts";
import { brief, SHADES } from "./plot.ts";

/** The pixels that a drawing may take on a phone, and on a page that shows the class `wide`. */
const WIDTH = { narrow: 350, wide: 780 };
const [MOST_HEIGHT, MARGIN] = [760, 4];
/** In pixels. A node holds its number from `numbered` on, and its load as well from `loaded` on. */
const RADIUS = { least: 3, numbered: 13, loaded: 22, most: 26 };
/** A node's radius, as a share of the distance between the nearest two. */
const RADIUS_SHARE = 0.3;
const MOST_STEP = 160;
/** A complete graph on 1,024 nodes has half a million links. */
const MOST_DRAWN_LINKS = 4096;
const MOST_LISTED_LINKS = 256;
/** The room that a link's figure needs around its centre. */
const LABEL = { width: 38, height: 15 };

interface Point {
  x: number;
  y: number;
}

/** A layout in pixels. */
interface Frame {
  points: Point[];
  radius: number;
  width: number;
  height: number;
}

interface NodeLoad {
  /** The share of its upper limit that the block takes, in its fullest weight. */
  fill: number;
  isOutside: boolean;
  /** Each weight with its limit. */
  texts: string[];
}

/** `isOutside` tells whether a block breaks a limit. */
export function targetMap(
  { links = [], weights }: Score,
  target: Hypergraph,
  isOutside: (block: number) => boolean,
): Markup {
  const drawn = links.slice(0, MOST_DRAWN_LINKS);
  const loads = Array.from({ length: target.vertexCount }, (_, block): NodeLoad => ({
    fill: Math.max(...weights.map(({ blockWeights, maxWeights }) => blockWeights[block] / maxWeights[block] || 0)),
    isOutside: isOutside(block),
    texts: weights.map(({ blockWeights, maxWeights }) =>
      `${figure(blockWeights[block])} of ${figure(maxWeights[block])}`
    ),
  }));
  const { x, y } = layOut(target, drawn), wide = fitToPage({ x, y }, WIDTH.wide);
  // Text must not shrink with the page. So a phone gets a drawing of its own, whose longer side runs downwards.
  const drawings = wide.radius < RADIUS.numbered ? drawing(wide, loads, drawn, "") : [
    drawing(wide, loads, drawn, "wide"),
    drawing(fitToPage({ x: y, y: x }, WIDTH.narrow), loads, drawn, "narrow"),
  ];

  const shades = [0, SHADES - 1].map((shade) =>
    [`shade${shade}`, `${percent(shade / SHADES)} to ${percent((shade + 1) / SHADES)} full`] as const
  );
  const keys = [...shades, ["outside", "outside its limits"], ["busy", "traffic"], ["idle", "no traffic"]] as const;
  const busiest = (count: number) =>
    links.length > count ? `the ${count} busiest of ${links.length} links` : "all links";
  const headings = weights.map((_, index) => weights.length > 1 ? `weight ${index + 1}` : "weight");
  const linkRows = links.slice(0, MOST_LISTED_LINKS)
    .map(({ from, to, length, traffic }) => [`${from} to ${to}`, figure(length), figure(traffic)]);
  return markup`<p>Block 0 is the target's first node. A node's load is its share of its upper limit${
    weights.length > 1 && ", in its fullest weight"
  }. A link's traffic is the weight of the nets whose trees cross it; of equally short routes, one takes all.
    ${drawn.length < links.length && `Drawn are ${busiest(drawn.length)}.`}</p>${legend([...keys])}
    ${drawings}
    <details><summary>The load of each node</summary>
    ${table([["block", ...headings], ...loads.map(({ texts }, block) => [String(block), ...texts])])}</details>
    <details><summary>The traffic of ${busiest(MOST_LISTED_LINKS)}</summary>
    ${table([["link", "distance", "traffic"], ...linkRows])}</details>`;
}

/** `links` come busiest first. `style` says on which pages the drawing shows. */
function drawing({ points, radius, width, height }: Frame, loads: NodeLoad[], links: Link[], style: string): Markup {
  const hasText = radius >= RADIUS.numbered;
  const nodes = loads.map(({ fill, isOutside, texts }, block) => {
    const { x, y } = points[block], shade = Math.min(SHADES - 1, Math.floor(fill * SHADES));
    const ink = isOutside || shade >= SHADES / 2 ? "on-strong" : "on-pale";
    const rows = [String(block), fill < 10 ? percent(fill) : "over"].slice(0, +hasText + +(radius >= RADIUS.loaded));
    return markup`<g><title>block ${String(block)}: ${texts.join(", ")}</title>
      <circle class="${isOutside ? "outside" : `shade${shade}`}" cx="${x}" cy="${y}" r="${radius}"/>${
      rows.map((text, row) =>
        markup`<text class="${ink}" x="${x}" y="${y + 12 + 16 * row - 8 * rows.length}">${text}</text>`
      )
    }</g>`;
  });
  const lines = links.toReversed().map(({ from, to, length, traffic }) => {
    const thickness = traffic > 0 ? 1 + 0.4 * radius * traffic / links[0].traffic : 1;
    const tooltip = `${from} to ${to}: traffic ${figure(traffic)}, distance ${figure(length)}`;
    return markup`<line class="${traffic > 0 ? "busy" : "idle"}" stroke-width="${thickness}" x1="${points[from].x}"
      y1="${points[from].y}" x2="${points[to].x}" y2="${points[to].y}"><title>${tooltip}</title></line>`;
  });
  return markup`<svg class="target ${style}" width="${width}" viewBox="0 0 ${width} ${height}" role="img"
    aria-label="the target graph">${lines}${nodes}${hasText && trafficLabels(links, points, radius)}</svg>`;
}

/** Scales the drawing, and makes the nodes as large as the nearest two allow. */
function fitToPage({ x, y }: Layout, mostWidth: number): Frame {
  let nearest = Infinity;
  for (let a = 0; a < x.length; a++) {
    for (let b = 0; b < a; b++) nearest = Math.min(nearest, Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2));
  }
  const [width, height] = [Math.max(...x), Math.max(...y)];
  // The outermost nodes stick out by their radius, which grows with the scale up to its limit.
  const fitting = (room: number, extent: number) =>
    Math.max((room - 2 * MARGIN) / (extent + 2 * RADIUS_SHARE * nearest), (room - 2 * (MARGIN + RADIUS.most)) / extent);
  const scale = Math.min(fitting(mostWidth, width), fitting(MOST_HEIGHT, height), MOST_STEP / nearest);
  const radius = x.length === 1
    ? RADIUS.most
    : Math.max(RADIUS.least, Math.min(RADIUS.most, RADIUS_SHARE * scale * nearest));
  const edge = MARGIN + radius;
  return {
    points: Array.from(x, (_, node) => ({ x: edge + scale * x[node], y: edge + scale * y[node] })),
    radius,
    width: 2 * edge + scale * width,
    height: 2 * edge + scale * height,
  };
}

/** The figures of the links, busiest first, wherever one covers neither a node nor another figure. */
function trafficLabels(links: Link[], points: Point[], radius: number): Markup[] {
  const placed: Point[] = [];
  const isClear = (spot: Point, others: Point[], width: number, height: number) =>
    others.every(({ x, y }) => Math.abs(x - spot.x) >= width || Math.abs(y - spot.y) >= height);
  return links.filter(({ traffic }) => traffic > 0).flatMap(({ from, to, traffic }) => {
    const [a, b] = [points[from], points[to]];
    const spot = [0.5, 0.35, 0.65].map((along) => ({ x: a.x + along * (b.x - a.x), y: a.y + along * (b.y - a.y) }))
      .find((spot) =>
        isClear(spot, placed, LABEL.width, LABEL.height) &&
        isClear(spot, points, radius + LABEL.width / 2, radius + LABEL.height / 2)
      );
    if (!spot) return [];
    placed.push(spot);
    return markup`<text class="traffic" x="${spot.x}" y="${spot.y + 4}">${brief(traffic, 3)}</text>`;
  });
}
