/** Reads the values of other tools' arguments. An error names the argument as that tool does. */
import { oneOf as choiceOf } from "../../api/value_types.ts";
import { InputError, OptionError } from "../../host/errors.ts";
import { fs } from "../../host/system.ts";
import { causeOf } from "../../host/system_errors.ts";

/** Gives the value of the argument `name`, or throws. */
export type Reader<T> = (text: string, name: string) => T;

/** The values of the arguments that were given. */
export type Values<Table extends Record<string, Reader<unknown>>> = { [Name in keyof Table]?: ReturnType<Table[Name]> };

function refuse(name: string, expected: string, text: string): never {
  throw new OptionError(`${name} must be ${expected}, but is ${JSON.stringify(text)}`);
}

export const text: Reader<string> = (text, name) => text || refuse(name, "given a value", text);

export function number(least: number, most = Infinity): Reader<number> {
  const expected = `a number ${most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`}`;
  return (text, name) => {
    const value = text.trim() === "" ? NaN : Number(text);
    return Number.isFinite(value) && value >= least && value <= most ? value : refuse(name, expected, text);
  };
}

export function wholeNumber(least = -(2 ** 31), most = 2 ** 31 - 1): Reader<number> {
  return (text, name) => {
    const fits = /^[+-]?\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
    return fits ? Number(text) : refuse(name, `a whole number from ${least} to ${most}`, text);
  };
}

/** Numbers with spaces between them. */
export function numbers(least: number): Reader<number[]> {
  return (text, name) => text.trim().split(/\s+/).map((word) => number(least)(word, `each entry of ${name}`));
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Reader<Choice> {
  return (text, name) => {
    choiceOf(choices, String).check(text, name);
    return text as Choice;
  };
}

/** For a flag that would change the problem or the output in a way that flowpart cannot follow. */
export function refused(reason: string): Reader<never> {
  return (_text, name) => {
    throw new OptionError(`${name} cannot be honoured: ${reason}`);
  };
}

/** The name that `typed` is, or the only one that it begins. Undefined if there is none. */
export function completed(dashes: string, typed: string, names: string[]): string | undefined {
  const fitting = names.includes(typed) ? [typed] : names.filter((name) => name.startsWith(typed));
  if (fitting.length <= 1) return fitting[0];
  throw new OptionError(`${dashes}${typed} may be any of ${fitting.map((name) => dashes + name).join(", ")}`);
}

/** The lines of a small file that a flag names. */
export function linesOf(path: string): string[] {
  try {
    return fs.readFileSync(path, "utf8").split("\n");
  } catch (error) {
    throw new InputError(`cannot be read: ${causeOf(error as Error)}`, path);
  }
}
