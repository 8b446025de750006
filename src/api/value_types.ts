/** The kinds of values that options take: how each is checked, and how it is read from the text of a flag. */
import { OptionError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";
import { didYouMean } from "./suggest.ts";

export interface ValueType {
  /** Throws if the value of the named option is bad. */
  check(value: unknown, name: string): void;
  /** Text that makes no sense stays text, so that `check` refuses it in the user's own words. A switch has none. */
  parse?(text: string, name: string): unknown;
}

/** A value as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return isList(value) ? "a list" : "an object";
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && Number.isInteger((value as ArrayLike<unknown>).length);
}

/** Whether a value is a `Map` or a plain object. An object may have a vertex called "length" and still be no list. */
export function isMapping(value: unknown): boolean {
  if (value instanceof Map) return true;
  if (typeof value !== "object" || value === null) return false;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) return false;
  const { length } = value as ArrayLike<unknown>;
  return !Number.isInteger(length) || (length > 0 ? !(length - 1 in value) : Object.keys(value).length > 1);
}

/** An error whose message starts with the option at fault. */
export function optionError(name: string, fault: string): OptionError {
  return new OptionError(`${option(name)} ${fault}`, name);
}

/** A value for which `holds` is true. */
export function expecting(expected: string, holds: (value: unknown) => boolean): ValueType {
  return {
    check(value, name) {
      if (!holds(value)) throw optionError(name, `must be ${expected}, but is ${describe(value)}`);
    },
  };
}

const asText = (text: string) => text;
const asNumber = (text: string) =>
  /^\s*[+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|Infinity)\s*$/.test(text) ? Number(text) : text;
const asPerWeight = (text: string) => text.includes(":") ? text.split(":").map(asNumber) : asNumber(text);
const isAmount = (value: unknown) => Number.isFinite(value) && (value as number) >= 0;

/** `spell` writes the name in a message, if it is no option of ours. */
export function oneOf(choices: readonly string[], spell: (name: string) => string = option): Required<ValueType> {
  const check = (value: unknown, name: string) => {
    if (choices.includes(value as string)) return;
    const found = `${describe(value)}${didYouMean(value, choices)}`;
    throw new OptionError(`${spell(name)} must be one of ${choices.join(", ")}, but is ${found}`, name);
  };
  return { check, parse: asText };
}

export function number(expected: string, holds: (value: number) => boolean): ValueType {
  return { ...expecting(expected, (value) => Number.isFinite(value) && holds(value as number)), parse: asNumber };
}

export function wholeNumber(least: number, most = 2 ** 31 - 1): ValueType {
  return number(`a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

export function text(expected: string): ValueType {
  return { ...expecting(expected, (value) => typeof value === "string" && value !== ""), parse: asText };
}

export const SWITCH: ValueType = expecting("true or false", (value) => typeof value === "boolean");
export const CALLBACK: ValueType = expecting("a function", (value) => typeof value === "function");
export const LIST: ValueType = expecting("a list of numbers", isList);

/** A truth value that a flag spells out. */
export function truth(yes: string, no: string): ValueType {
  const parse = (text: string, name: string) => {
    oneOf([yes, no]).check(text, name);
    return text === yes;
  };
  return { ...SWITCH, parse };
}

/** The values of an option that goes by id are checked once they are in vertex order. */
export function orById({ check }: ValueType): ValueType {
  return { check: (value, name) => isMapping(value) ? undefined : check(value, name) };
}

export const BUDGET: ValueType = {
  ...expecting("a number of 0 or more, or Infinity", (budget) => isAmount(budget) || budget === Infinity),
  parse: asNumber,
};

export const AMOUNTS: ValueType = {
  check(value, name) {
    LIST.check(value, name);
    for (const entry of Array.from(value as ArrayLike<unknown>)) {
      if (!isAmount(entry)) throw optionError(name, `must hold numbers of 0 or more, but has ${describe(entry)}`);
    }
  },
  parse: (text) => text.split(",").map(asNumber),
};

/** A number for each level of a hierarchy. */
export function perLevel(expected: string, holds: (value: number) => boolean): ValueType {
  const check = (value: unknown, name: string) => {
    expecting("a list with a number for each level", (list) => isList(list) && list.length > 0).check(value, name);
    for (const entry of Array.from(value as ArrayLike<number>)) {
      if (Number.isFinite(entry) && holds(entry)) continue;
      throw optionError(name, `must hold ${expected}, but has ${describe(entry)}`);
    }
  };
  return { check, parse: (text) => text.split(/[:,]/).map(asNumber) };
}

export const PER_WEIGHT: ValueType = {
  check: (value, name) => (isList(value) ? AMOUNTS : expecting("a number of 0 or more", isAmount)).check(value, name),
  parse: asPerWeight,
};

export const PER_BLOCK: ValueType = { check: PER_WEIGHT.check, parse: AMOUNTS.parse };

export const BLOCK_LIMITS: ValueType = {
  check(value, name) {
    if (!isList(value)) return PER_WEIGHT.check(value, name);
    for (const entry of Array.from(value)) AMOUNTS.check(isList(entry) ? entry : [entry], name);
  },
  parse: (text) => text.split(",").map(asPerWeight),
};

export const GROUPS: ValueType = {
  check(value, name) {
    expecting("a list of groups", isList).check(value, name);
    const groups = Array.from(value as ArrayLike<unknown>), index = groups.findIndex((group) => !isList(group));
    if (index < 0) return;
    throw optionError(name, `has ${describe(groups[index])} at index ${index}: expected a list of vertices`);
  },
};

export const COLUMNS: ValueType = {
  check(value, name) {
    const isColumn = (column: unknown) =>
      typeof column === "string" ? column !== "" : Number.isInteger(column) && column as number >= 1;
    if (Array.isArray(value) && value.length >= 2 && value.length <= 3 && value.every(isColumn)) return;
    const expected = "two or three columns, each by its title or its number from 1";
    throw optionError(name, `must list ${expected}, but is ${describe(String(value))}`);
  },
  parse: (text) => text.split(",").map((title) => /^\s*\d+\s*$/.test(title) ? Number(title) : title.trim()),
};

/** An object with these keys, which a flag gives as `name=value,name=value`. */
export function parameters(types: Record<string, ValueType>): ValueType {
  const parse = (text: string, parent: string) =>
    Object.fromEntries(
      text.split(",").map((setting) => {
        const [, key, value] = setting.match(/^([^=]+)=(.*)$/) ?? [];
        if (!key) throw optionError(parent, `takes name=value, but got ${describe(setting)}`);
        return [key, Object.hasOwn(types, key) ? types[key].parse!(value, `${parent}.${key}`) : value];
      }),
    );
  return { check: (value, parent) => checkEach(value, types, parent), parse };
}

/** Checks every key of `options`, which are the top-level ones or those of the option `parent`. */
export function checkEach(options: unknown, types: Record<string, ValueType>, parent?: string): void {
  if (typeof options !== "object" || options === null || isList(options)) {
    const fault = `must be an object, not ${describe(options)}`;
    throw parent ? optionError(parent, fault) : new OptionError(`the options ${fault}`);
  }
  const nameOf = (key: string) => parent ? `${parent}.${key}` : key, spell = (key: string) => option(nameOf(key));
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, key)) {
      const known = Object.keys(types);
      const hint = didYouMean(key, known, spell) || `; expected one of ${known.map(spell).join(", ")}`;
      throw new OptionError(`unknown option ${spell(key)}${hint}`, nameOf(key));
    }
    if (value !== undefined) types[key].check(value, nameOf(key));
  }
}
