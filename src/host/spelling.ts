/** How a message spells options, counts and text. A process has one front end, which chooses that of the options. */

/** A value that a message suggests for an option. */
type Setting = string | number | boolean | readonly (string | number)[];

/** Writes an option, given by its name in the library, and perhaps a value for it. */
export type Spelling = (name: string, value?: Setting) => string;

/** The flag of an option, without its dashes: `ubFactor` is ub-factor. */
export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** A name with a dot, such as `flow.alpha`, is a parameter of an option. */
export const SPELLINGS = {
  typescript: (name, value) => `\`${name}${value === undefined ? "" : `: ${literal(value)}`}\``,
  flags: (name, value) => {
    const [option, parameter] = name.split(".");
    const word = typeof value === "boolean" ? (value ? "yes" : "no") : value;
    return [`--${flagOf(option)}`, parameter, word].filter((part) => part !== undefined).join(" ");
  },
  python: (name, value) => {
    const argument = flagOf(name).replaceAll("-", "_");
    if (value === undefined) return `\`${argument}\``;
    return `${argument}=${typeof value === "boolean" ? (value ? "True" : "False") : literal(value)}`;
  },
} satisfies Record<string, Spelling>;

let spelling: Spelling = SPELLINGS.typescript;

/** Sets the spelling of all later messages. */
export function spellOptionsAs(chosen: Spelling): void {
  spelling = chosen;
}

/** An option as the user would type it: `option("model", "graph")` is --model graph on the command line. */
export function option(name: string, value?: Setting): string {
  return spelling(name, value);
}

/** Users' text as it can be shown in a message: short, and with nothing that a terminal would act on or hide. */
export function quoted(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.slice(0, 40).replace(/[\p{C}\p{Z}]/gu, (c) => c === " " ? c : escape(c))}${text[40] ? "…" : ""}"`;
}

/** A count and its noun: "1 net", "2 nets". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

function literal(value: Setting): string {
  return Array.isArray(value) ? `[${value.map(literal).join(", ")}]` : JSON.stringify(value);
}
