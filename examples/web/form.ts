/// <reference lib="dom" />
/** The form's fields. The id of each is the name of its option in the library. */
import type { ReadOptions } from "../../mod.ts";
import { COLUMNS } from "../../src/api/value_types.ts";
import { FORMAT_TRAITS, FORMATS, MODELS } from "../../src/formats/names.ts";
import { PRESETS } from "../../src/multilevel/presets.ts";
import type { Request } from "./messages.ts";
import type { Labels } from "./spelling.ts";

export const element = <T = HTMLElement>(id: string) => document.getElementById(id) as T;
const [k, epsilon, runs, allowEmpty] = ["k", "epsilon", "runs", "allowEmpty"].map(element<HTMLInputElement>);
const [columns, encoding] = ["columns", "encoding"].map(element<HTMLInputElement>);
const [preset, format, model, header] = ["preset", "format", "model", "header"].map(element<HTMLSelectElement>);

/** The fields that describe a file. A reader may ask for any of its options, so the type demands a field for each. */
const READING: Record<Exclude<keyof ReadOptions, "name" | "onNotice" | "signal">, { value: string }> = {
  format,
  model,
  header,
  columns,
  encoding,
};

export const LABELS: Labels = Object.fromEntries(
  Array.from(document.querySelectorAll<HTMLLabelElement>("label[for]"), (label) => [label.htmlFor, label.textContent!]),
);

preset.append(...Object.keys(PRESETS).map((name) => new Option(name, name, false, name === "quality")));
format.append(...FORMATS.map((name) => new Option(`${name} (${FORMAT_TRAITS[name].title})`, name)));
model.append(...MODELS.map((name) => new Option(name)));

/** What the fields ask for. The library checks the values. */
export function requestFor(file: File): Request {
  const reading = {
    format: format.value || undefined,
    model: model.value || undefined,
    header: header.value ? header.value === "yes" : undefined,
    columns: columns.value.trim() ? COLUMNS.parse!(columns.value, "columns") : undefined,
    encoding: encoding.value.trim() || undefined,
  };
  const options = {
    k: k.valueAsNumber,
    epsilon: epsilon.valueAsNumber,
    preset: preset.value,
    runs: runs.value ? runs.valueAsNumber : undefined,
    allowEmpty: allowEmpty.checked,
  };
  return { file, reading, options, labels: LABELS } as Request;
}

/** Puts the fields that describe a file back to their defaults. */
export function resetReading(): void {
  for (const field of Object.values(READING)) field.value = "";
}
