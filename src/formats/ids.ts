/** The names that HIF files and edge lists give to vertices. */

export type Id = string | number;

/** The most entries of a JavaScript Map. */
export const MAX_IDS = 2 ** 24 - 1;

/** An exponent may add so many zeros, which is more than any double has. */
const MOST_ADDED_ZEROS = 400;

/** The plain digits of a decimal that is a whole number, exact at any size: "100" for "1e2", "100.0" and "0100". */
export function wholeNumber(text: string): string | undefined {
  if (/^[1-9]\d*$/.test(text)) return text;
  const [, sign, whole, fraction = "", exponent = "0"] = /^([+-]?)(\d+)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = (whole + fraction).replace(/^0+/, ""), shift = Number(exponent) - fraction.length;
  if (digits === "") return "0";
  if (shift > MOST_ADDED_ZEROS || (shift < 0 && /[^0]/.test(digits.slice(shift)))) return undefined;
  return (sign === "-" ? "-" : "") + (shift < 0 ? digits.slice(0, shift) : digits + "0".repeat(shift));
}
