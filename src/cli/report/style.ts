/** The report's colours and layout, in a light and a dark theme. */
import { REFINERS } from "../wording.ts";
import { markup } from "./markup.ts";

/** Each shows on the light and on the dark paper. */
const LIGHTNESSES = [0.66, 0.8, 0.52];

/** Hues at even distances. Neighbours also differ in lightness, which colour-blind readers can go by. */
export function distinctColours(count: number): string[] {
  return Array.from(
    { length: count },
    (_, i) => `oklch(${LIGHTNESSES[i % LIGHTNESSES.length]} 0.15 ${Math.round(360 * i / count)})`,
  );
}

/** The class of a step of `REFINERS`. Any other step is grey. */
export function stepStyle(name: string): string {
  return REFINERS.some(([refiner]) => refiner === name) ? `step-${name}` : "other-step";
}

const STEP_COLOURS = distinctColours(REFINERS.length)
  .map((colour, i) => markup`.${stepStyle(REFINERS[i][0])} { color: ${colour} } `);

// Classes set `color`, which fills the marks of a chart and the swatches of its legend alike. All else hangs on
// `main`, so that another page can show the report in a shadow root. The media query of `wide` matches `LEAST_WIDTH`.
// A phone shows no scroll bar, so `scrolling` has a shadow at each edge, which paper covers once that end is reached.
export const STYLE = markup`
:root { color-scheme: light dark } body { margin: 24px 16px; background: #fff }
main { --paper: #fff; --ink: #1c2430; --faint: #566070; --rule: #dde2e8; --bad: #c8321e; --bad-paper: #fdefec;
  --bar: #4f93cf; --lower: #8a4b00; --shade0: #d3e4f5; --shade1: #a6c9e8; --shade2: #72a8d6; --shade3: #3577b5;
  --shade4: #1a5390; --shade5: #0a2a57 }
@media (prefers-color-scheme: dark) {
  body { background: #14181f }
  main { --paper: #14181f; --ink: #e4e8ee; --faint: #a3adbb; --rule: #343c49; --bad: #ff8471; --bad-paper: #3a1d19;
    --lower: #e8b06a; --shade0: #1b2f4a; --shade1: #22466f; --shade2: #2a5f96; --shade3: #5c9bd3; --shade4: #97c1e6;
    --shade5: #d3e4f5 }
}
.narrow { display: none } @media (max-width: 819px) { .wide { display: none } .narrow { display: block } }
main { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); max-width: 900px; margin: 0 auto;
  overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 0 0 12px } h2 { font-size: 18px; margin: 32px 0 4px } p, ul { margin: 4px 0 }
h3 { font-size: 15px; margin: 12px 0 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 20px; margin: 8px 0 }
dt, th, summary, .meaning, .axis { color: var(--faint); font-weight: normal } dd { margin: 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
td, th { padding: 2px 10px; text-align: right; border-bottom: 1px solid var(--rule) }
.scrolling { overflow-x: auto; max-width: 100%; background-repeat: no-repeat;
  background-image: linear-gradient(var(--paper) 0 0), linear-gradient(var(--paper) 0 0),
    linear-gradient(to right, var(--faint) -100%, transparent), linear-gradient(to left, var(--faint) -100%, transparent);
  background-position: left, right; background-size: 24px 100%; background-attachment: local, local, scroll, scroll }
figure { display: grid; grid-template-columns: 20px minmax(0, 1fr); column-gap: 4px; width: 100%; margin: 0 }
.axis { grid-column: 2; font-size: 13px; text-align: center }
.axis.up { grid-column: 1; writing-mode: vertical-rl; rotate: 180deg }
svg { display: block; overflow: visible; font-size: 12px; text-anchor: middle }
.square { aspect-ratio: 1 } .target { margin: 8px auto; max-width: 100% }
.stretched * { vector-effect: non-scaling-stroke } .stretched rect { shape-rendering: crispEdges }
rect, path, circle { fill: currentColor } line { stroke: currentColor }
text { fill: var(--faint) } .on-strong { fill: var(--paper) } .on-pale { fill: var(--ink) }
.grid { fill: none; stroke: var(--rule) } .trace { fill: none; stroke: var(--ink) }
polyline { fill: none; stroke: currentColor; stroke-width: 1.5 } polyline.lower { stroke-dasharray: 6 3 }
i { display: inline-block; width: 12px; height: 12px; margin-right: 6px; background: currentColor }
i.upper, i.lower, i.busy, i.idle { height: 2px; vertical-align: middle }
.legend { display: flex; flex-wrap: wrap; gap: 0 18px; font-size: 13px }
.beside { display: flex; flex-wrap: wrap; gap: 16px 32px; align-items: flex-start }
.problem { border-left: 4px solid var(--bad); background: var(--bad-paper); padding: 8px 12px }
.within { color: var(--bar) } .outside { color: var(--bad) } .pale { opacity: 0.4 }
.upper { color: var(--ink) } .lower { color: var(--lower) } .busy { color: #e69f00 } .idle { color: var(--rule) }
.traffic { fill: var(--ink); stroke: var(--paper); stroke-width: 3; paint-order: stroke }
.other-step { color: #97a3b4 } ${STEP_COLOURS}
${[0, 1, 2, 3, 4, 5].map((shade) => markup`.shade${shade} { color: var(--shade${shade}) } `)}
`;
