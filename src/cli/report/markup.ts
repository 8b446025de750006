/** Builds HTML and SVG in which every value is text unless it was itself built here. */

/** A piece of the page. */
export class Markup {
  constructor(readonly source: string) {}
}

type Value = Markup | string | number | false | undefined | Value[];

/** A template tag that escapes its values. Lists are joined; `false` and `undefined` vanish. */
export function markup(parts: TemplateStringsArray, ...values: Value[]): Markup {
  return new Markup(parts.map((part, i) => part + render(values[i])).join(""));
}

function render(value: Value): string {
  if (value instanceof Markup) return value.source;
  if (Array.isArray(value)) return value.map(render).join("");
  // A bare number is a coordinate; figures arrive as text.
  if (typeof value === "number") return String(Math.round(value * 100) / 100);
  return (value || "").replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);
}

/** A table whose first row holds the headings. */
export function table([headings, ...rows]: string[][]): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  return markup`<div class="scrolling"><table><tr>${head}</tr>${body}</table></div>`;
}

/** Explains colours, given as pairs of a CSS class and its meaning. */
export function legend(entries: (readonly [string, string])[]): Markup {
  const items = entries.map(([style, meaning]) => markup`<span><i class="${style}"></i>${meaning}</span>`);
  return markup`<p class="legend">${items}</p>`;
}
