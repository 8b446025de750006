/** The file of `-tpwgts`: lines "block[-block][:weight[-weight]] = share", which count from 0. */
import { InputError } from "../../host/errors.ts";
import { linesOf } from "./values.ts";

const LINE = /^(\d+)(?:-(\d+))?(?::(\d+)(?:-(\d+))?)?=((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)$/i;

/** Per weight, the share of each block. They sum to 1, and blocks that no line names split what is left evenly. */
export function readShares(path: string | undefined, k: number, weightCount: number): Float64Array[] {
  const shares = Array.from({ length: weightCount }, () => new Float64Array(k).fill(NaN));
  for (const [index, line] of path === undefined ? [] : linesOf(path).entries()) {
    const fail = (cause: string) => new InputError(cause, path, index + 1), bare = line.replace(/\s/g, "");
    if (bare === "") continue;
    const match = bare.match(LINE);
    if (!match) throw fail('expected a line such as "0 = 0.5", or "0-3:1 = 0.1" for weight 1 of blocks 0 to 3');
    const range = (what: string, from: string, to: string | undefined, count: number) => {
      const [first, last] = [Number(from), Number(to ?? from)];
      if (first <= last && last < count) return [first, last + 1];
      throw fail(`the ${what} must lie in order within 0 to ${count - 1}`);
    };
    const blocks = range("blocks", match[1], match[2], k), share = Number(match[5]);
    if (!(share > 0 && share <= 1)) throw fail(`the share is ${match[5]}: expected a number above 0, and at most 1`);
    const weights = match[3] ? shares.slice(...range("weights", match[3], match[4], weightCount)) : shares;
    for (const column of weights) column.fill(share, ...blocks);
  }
  return shares.map((column) => completed(column, path));
}

function completed(shares: Float64Array, path: string | undefined): Float64Array {
  const given = shares.reduce((total, share) => total + (share || 0), 0), open = shares.filter(Number.isNaN).length;
  if (open === 0) return shares.map((share) => share / given);
  if (given >= 1) {
    throw new InputError(`the shares add up to ${given}, which leaves nothing for the other blocks`, path);
  }
  return shares.map((share) => share || (1 - given) / open);
}
