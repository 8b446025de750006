/** Finds what a user meant by a mistyped name. */

/** The candidate nearest to `word`, if any is near enough. Case, dashes and underscores do not count. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const bare = (name: string) => name.toLowerCase().replace(/[-_]/g, "");
  const typed = bare(word).slice(0, 40);
  let best: string | undefined;
  let bestDistance = Math.floor((typed.length + 1) / 3) + 1;
  for (const candidate of candidates) {
    const name = bare(candidate);
    const sharesStart = Math.min(typed.length, name.length) >= 3 && (name.startsWith(typed) || typed.startsWith(name));
    const distance = Math.min(editDistance(typed, name), sharesStart ? 1.5 : Infinity);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The end of an error message that offers the nearest candidate, or nothing. */
export function didYouMean(
  word: unknown,
  candidates: readonly string[],
  spell = (name: string) => `"${name}"`,
): string {
  const meant = typeof word === "string" ? nearest(word, candidates) : undefined;
  return meant === undefined ? "" : `; did you mean ${spell(meant)}?`;
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}
