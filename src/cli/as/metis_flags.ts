/** The command line that gpmetis and mpmetis share. */
import { nearest } from "../../api/suggest.ts";
import { OptionError } from "../../host/errors.ts";
import type { MetisRules } from "./metis_search.ts";
import { readShares } from "./metis_shares.ts";
import { completed, numbers, oneOf, type Reader, text, type Values, wholeNumber } from "./values.ts";

const SWITCHES = ["contig", "minconn", "no2hop", "nooutput", "ondisk", "dropedges"];
const isSet = () => true;

/** As C's `atoi` reads it: the digits up to a decimal point or a letter, cut to 32 bits. -1 asks for the default. */
function integer(least?: number): Reader<number | undefined> {
  return (text, name) => {
    const digits = text.match(/^\s*[+-]?\d+/)?.[0], whole = digits ? `${BigInt.asIntN(32, BigInt(digits))}` : text;
    return whole === "-1" ? undefined : wholeNumber(least)(whole, name);
  };
}

const FLAGS = {
  ptype: oneOf("kway", "rb"),
  objtype: oneOf("cut", "vol"),
  contig: isSet,
  tpwgts: text,
  ufactor: integer(0),
  ubvec: numbers(1),
  ncuts: integer(1),
  nooutput: isSet,
  seed: integer(),
  gtype: oneOf("dual", "nodal"),
  ncommon: integer(),
  minconn: isSet,
  // These only tune METIS's heuristics.
  ctype: text,
  iptype: text,
  rtype: text,
  niter: text,
  niparts: text,
  no2hop: isSet,
  ondisk: isSet,
  dropedges: isSet,
  dbglvl: text,
};

export type MetisArguments = Values<typeof FLAGS> & MetisRules & { file: string };

/**
 * As METIS reads them: in any order, with one dash or two, and with the value after "=" or as the next word. A flag may
 * be cut short while it is unique. `lacks` are the flags of the other program.
 */
export function parseMetisArguments(tool: string, args: string[], lacks: string[]): MetisArguments {
  const known = Object.keys(FLAGS).filter((name) => !lacks.includes(name));
  const values: Record<string, unknown> = {}, positionals = [];
  for (const rest = [...args]; rest.length > 0;) {
    const word = rest.shift()!, [, typed, attached] = word.match(/^--?([a-z][^=]*)(?:=(.*))?$/is) ?? [];
    if (word === "--") positionals.push(...rest.splice(0));
    else if (typed === undefined) positionals.push(word);
    else {
      const name = fullName(tool, typed, known) as keyof typeof FLAGS, isSwitch = SWITCHES.includes(name);
      if (isSwitch && attached !== undefined) throw new OptionError(`-${name} takes no value`);
      values[name] = FLAGS[name](isSwitch ? "" : attached ?? rest.shift() ?? "", `-${name}`);
    }
  }
  if (positionals.length !== 2) {
    throw new OptionError(`${tool} takes a file and nparts, but got ${positionals.join(", ") || "neither"}`);
  }
  const nparts = wholeNumber(1)(positionals[1].replace(/(?<=\d)\.\d*$/, ""), "nparts");
  const sharesOf = (weightCount: number) => readShares(values.tpwgts as string | undefined, nparts, weightCount);
  return { ...values, file: positionals[0], nparts, sharesOf };
}

function fullName(tool: string, typed: string, known: string[]): string {
  // METIS 5.1 has no -niparts, and its -ni is -niter.
  const name = completed("-", typed, "niter".startsWith(typed) ? known.filter((name) => name !== "niparts") : known);
  if (name) return name;
  const meant = nearest(typed, known);
  throw new OptionError(`${tool} has no flag -${typed}${meant ? `; did you mean -${meant}?` : ""}`);
}
