/** The report's charts of levels and time. */
import type { LevelRecord, PartitionResult, Phase } from "../../api/types.ts";
import { sum } from "../../parallel/arrays.ts";
import { levelTable } from "../summary.ts";
import { duration, figure, percent, PHASE_NAMES, REFINERS } from "../wording.ts";
import { legend, type Markup, markup, table } from "./markup.ts";
import { Plot } from "./plot.ts";
import { stepStyle } from "./style.ts";

/** A waterfall from the initial partition down to the result, with a step per level and refiner. */
export function levelChart(levels: LevelRecord[], objectiveName: string): Markup {
  const figures = table(levelTable(levels, objectiveName));
  // Steps that changed nothing get no room, which leaves the others wide enough to show their colours.
  const steps = REFINERS.filter(([refiner]) => levels.some(({ gains }) => gains[refiner] !== 0));
  // Per level, the objective before each step and after the last.
  const stages = levels.map((
    { objective, gains },
  ) => [...steps.map((_, i) => objective + sum(steps.slice(i).map(([refiner]) => gains[refiner]))), objective]);
  if (steps.length === 0) return markup`<p>No refiner changed the objective.</p>${figures}`;
  const plot = new Plot(levels.length, Math.min(...stages.flat()), Math.max(...stages.flat()));
  const edge = (column: number, step: number) => column + 0.1 + 0.8 * step / steps.length;
  const marks = stages.flatMap((values, column) =>
    steps.map(([refiner, name], i) => {
      const [before, after] = values.slice(i), tooltip = `${name}: from ${figure(before)} to ${figure(after)}`;
      return plot.bar([edge(column, i), edge(column, i + 1)], [before, after], stepStyle(refiner), tooltip);
    })
  );
  const outline = stages.map((values, column) =>
    values.map((value, i) => markup`V${plot.y(value)}H${edge(column, i)}`)
  );
  marks.push(
    markup`<path class="trace" d="M0 ${plot.y(stages[0][0])}${outline}H${levels.length}"/>`,
  );

  const totals = REFINERS.map(([refiner]) => sum(levels.map(({ gains }) => gains[refiner])));
  const gained = sum(totals.filter((total) => total > 0));
  const keys = REFINERS.map(([refiner, name], i) => {
    const share = totals[i] > 0 ? `gained ${figure(totals[i])} (${percent(totals[i] / gained)})` : "no gain";
    return [stepStyle(refiner), `${name}: ${totals[i] < 0 ? `lost ${figure(-totals[i])}` : share}`] as const;
  });
  const chart = plot.draw(
    "level (0 is the input)",
    objectiveName,
    (column) => String(levels.length - 1 - column),
    marks,
  );
  return markup`${legend(keys)}${chart}<details><summary>As a table</summary>${figures}</details>`;
}

/** A bar per phase. */
export function timeChart({ phases, seconds }: PartitionResult, read: number): Markup {
  const timed = Object.entries(PHASE_NAMES).map(([phase, name]) => ({ name, phase, spent: phases[phase as Phase] }));
  const rest = Math.max(timed.reduce((left, { spent }) => left - spent, seconds.partition), 0);
  const rows = [{ name: "reading", phase: "", spent: read }, ...timed, { name: "other", phase: "", spent: rest }];
  const longest = Math.max(...rows.map(({ spent }) => spent));
  const bars = rows.map(({ name, phase, spent }) =>
    markup`<dt>${name}</dt><dd><i class="${stepStyle(phase)}" style="width:calc((100% - 9em) * ${spent / longest})"></i>
      ${duration(spent)} (${percent(spent / (read + seconds.partition))})</dd>`
  );
  return markup`<dl class="times">${bars}</dl>`;
}
