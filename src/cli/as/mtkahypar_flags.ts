/** The command line of Mt-KaHyPar, from version 1.5 to 1.7. */
import { nearest } from "../../api/suggest.ts";
import type { PartitionOptions } from "../../api/types.ts";
import { InputError, OptionError } from "../../host/errors.ts";
import {
  completed,
  linesOf,
  number,
  numbers,
  oneOf,
  type Reader,
  refused,
  text,
  type Values,
  wholeNumber,
} from "./values.ts";

export const PRESET_TYPES = {
  default: { preset: "fast" },
  large_k: { preset: "fast" },
  quality: { preset: "quality" },
  highest_quality: { preset: "highest" },
  deterministic: { preset: "fast", deterministic: true },
  deterministic_quality: { preset: "quality", deterministic: true },
} satisfies Record<string, PartitionOptions>;

const TRUE = ["", "true", "1", "yes", "on"], FALSE = ["false", "0", "no", "off"];
/** Version 1.5 wants a value after a switch, and later ones do without. */
const yesOrNo: Reader<boolean> = (text, name) =>
  TRUE.includes(text.toLowerCase()) || !oneOf(...FALSE, ...TRUE.slice(1))(text.toLowerCase(), name);
const otherReport: Reader<false> = (text, name) =>
  yesOrNo(text, name) && refused("flowpart prints only the plain report")(text, name);

const FLAGS = {
  "hypergraph": text,
  "blocks": wholeNumber(1),
  "epsilon": number(0),
  "objective": oneOf("km1", "cut", "soed", "steiner_tree"),
  "preset-type": oneOf(...Object.keys(PRESET_TYPES) as (keyof typeof PRESET_TYPES)[]),
  "config": text,
  "threads": wholeNumber(1, 1024),
  "seed": wholeNumber(),
  "deterministic": yesOrNo,
  "file-format": oneOf("hmetis", "metis"),
  "fixed": text,
  "target-graph": text,
  "part-weights": numbers(0),
  "allow-empty-blocks": yesOrNo,
  "write-partition-file": yesOrNo,
  "partition-output-folder": text,
  "quiet": yesOrNo,
  "verbose": yesOrNo,
  "version": yesOrNo,
  "csv": otherReport,
  "sp-process": otherReport,
};

const OTHER_NAMES = new Map(Object.entries({
  "h": "hypergraph",
  "k": "blocks",
  "e": "epsilon",
  "o": "objective",
  "t": "threads",
  "s-num-threads": "threads",
  "f": "fixed",
  "fixed-vertices": "fixed",
  "g": "target-graph",
  "target-graph-file": "target-graph",
  "input-file-format": "file-format",
  "w": "write-partition-file",
  "q": "quiet",
  "v": "verbose",
  "m": "mode",
  "p": "config",
  "preset": "config",
  "s": "seed",
  "c": "config",
}));

/** These only tune its heuristics or its log. */
const IGNORED = [
  "mode",
  "instance-type",
  "num-vcycles",
  "time-limit",
  "timings-output-depth",
  "algorithm-name",
  "one-to-one-mapping-strategy",
  "use-two-phase-approach",
  "max-steiner-tree-size",
];
/** So do the flags that start like this. One letter and a dash start those of each phase. */
const IGNORED_FAMILIES = /^([cirps]|mapping|show|measure|enable|perform|(smallest-)?maxnet)-/;
const LONG_NAMES = [...Object.keys(FLAGS), ...IGNORED, ...[...OTHER_NAMES.keys()].filter(({ length }) => length > 1)];

export type MtKaHyParArguments = Values<typeof FLAGS> & { hypergraph: string };

/** Every word that is no flag belongs to the flag before it, so `--part-weights=70 30` is one flag. */
export function parseMtKaHyParArguments(words: string[]): MtKaHyParArguments {
  const given: { dashes: string; typed: string; texts: string[] }[] = [];
  for (const word of words) {
    const [, dashes, typed, attached] = word.match(/^(--)([^=]+)=?(.*)$/s) ?? word.match(/^(-)([a-z])=?(.*)$/is) ?? [];
    if (typed) given.push({ dashes, typed, texts: attached ? [attached] : [] });
    else if (given.length > 0) given.at(-1)!.texts.push(word);
    else throw new OptionError(`${word} belongs to no flag: Mt-KaHyPar takes its input as -h FILE`);
  }
  const values: Values<typeof FLAGS> = {};
  for (const { dashes, typed, texts } of given) {
    const name = flagOf(dashes, typed);
    if (!name) continue;
    if (texts.length > 1 && name !== "part-weights") {
      throw new OptionError(`${dashes}${typed} takes one value, but got ${texts.join(", ")}`);
    }
    Object.assign(values, { [name]: FLAGS[name](texts.join(" "), dashes + typed) });
  }
  if (values.version) return values as MtKaHyParArguments;
  if (values.hypergraph === undefined) throw new OptionError("-h, the input file, is required");
  if (values.blocks === undefined && !values["target-graph"]) {
    throw new OptionError("-k, the number of blocks, is required");
  }
  if (values.objective === "steiner_tree" && !values["target-graph"]) throw new OptionError("-o steiner_tree needs -g");
  return { ...values.config === undefined ? {} : readConfig(values.config), ...values } as MtKaHyParArguments;
}

/** Undefined for a flag that is ignored. A long one may be cut short while it is unique. */
function flagOf(dashes: string, typed: string): keyof typeof FLAGS | undefined {
  if (IGNORED_FAMILIES.test(typed) && !OTHER_NAMES.has(typed)) return undefined;
  const mainNames = LONG_NAMES.filter((name) => !OTHER_NAMES.get(name)?.startsWith(typed) || name === typed);
  const spelled = dashes === "-" ? typed : completed(dashes, typed, mainNames) ?? typed;
  const name = OTHER_NAMES.get(spelled) ?? spelled;
  if (Object.hasOwn(FLAGS, name)) return name as keyof typeof FLAGS;
  if (IGNORED.includes(name)) return undefined;
  const meant = nearest(name, Object.keys(FLAGS)), hint = meant ? `; did you mean --${meant}?` : "";
  throw new OptionError(`flowpart does not know Mt-KaHyPar's ${dashes}${typed}${hint}`);
}

/** A configuration file has a line `flag=value` for each setting, most of which tune the heuristics. */
function readConfig(path: string): Values<typeof FLAGS> {
  const values: Values<typeof FLAGS> = {};
  for (const [index, line] of linesOf(path).entries()) {
    const [, key = "", value] = line.match(/^\s*([\w-]+)\s*=([^#]*)/) ?? [];
    const name = (OTHER_NAMES.get(key) ?? key) as keyof typeof FLAGS;
    try {
      if (Object.hasOwn(FLAGS, name)) Object.assign(values, { [name]: FLAGS[name](value.trim(), key) });
    } catch (error) {
      throw new InputError((error as Error).message, path, index + 1);
    }
  }
  return values;
}
