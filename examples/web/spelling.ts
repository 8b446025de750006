/** Has the library's messages name options as the form does. */
import { spellOptionsAs } from "../../src/host/spelling.ts";

/** The label of each field of the form, by the name of its option. */
export type Labels = Record<string, string>;

/** Each thread that makes messages must call this. */
export function spellByLabels(labels: Labels): void {
  spellOptionsAs((name, value) => {
    const label = labels[name] ?? name, word = typeof value === "boolean" ? (value ? "yes" : "no") : value;
    return word === undefined ? `“${label}”` : `“${label}: ${word}”`;
  });
}
