/** What the titles of a table's columns say about them. */

/** These make a row a header even if its names occur again. */
const USUAL_PAIRS = pairsOf("source/target from/to src/dst");

/** A net and its member, in the order of `--model incidence`. */
const MEMBER_PAIRS = pairsOf(
  "query/item query/record query/key query/doc query/document user/item user/product user/movie customer/product " +
    "order/item order/product basket/item session/item transaction/item transaction/key net/vertex net/node net/cell " +
    "net/pin edge/node edge/vertex hyperedge/node hyperedge/vertex group/member paper/author",
);

const WORD_PAIRS = [
  ...pairsOf(
    "source/target source/destination source/dest source/sink src/dst src/dest src/tgt src/trg src/target from/to " +
      "origin/destination orig/dest u/v i/j tail/head parent/child start/end left/right first/second row/col " +
      "row/column sender/receiver sender/recipient caller/callee follower/followee follower/followed citing/cited " +
      "subject/object ego/alter",
  ),
  ...MEMBER_PAIRS,
];

/** What two titles with one stem end in. */
const ENDINGS = pairsOf("1/2 0/1 a/b x/y");

const NAME_WORD = /^(id|ids|name|key|label|index|idx)$/;
const WEIGHT_WORD = /^(weights?|w|wt|costs?|counts?|cnt|frequency|freq)$/;
const NO_WEIGHT_WORD = /^(id|key|label|type|name|index|class|category|kind|relation)$/;
const MEASURE_WORD = /^(time|date|year|port|lat|lon|lng|score|value|amount)$/;
/** A point in time. A span of time, such as travel_time, may well be a weight. */
const MOMENT = /^((unix|start|end|event|date|created) )?(time|year)$|\b(date|datetime|timestamp|ts|at)$/;

function pairsOf(text: string): string[][] {
  return text.split(" ").map((pair) => pair.split("/"));
}

/** The words and numbers of `FromNodeId`, `from_node_id` or `node1`, in lower case. */
function wordsOf(title: string): string[] {
  return title.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

/** The columns of source/target and its like. */
export function usualPair(titles: string[]): number[] | undefined {
  const lowered = titles.map((title) => title.toLowerCase());
  return USUAL_PAIRS.map((pair) => pair.map((title) => lowered.indexOf(title))).find((at) => !at.includes(-1));
}

/** Two columns whose titles go together. */
export interface Pair {
  /** In the order of the words: the source before the target, and the net before its member. */
  columns: number[];
  /** `members` are a net and its vertex. A `stem`, as of node_1 and node_2, may also be that of all names. */
  kind: "ends" | "members" | "stem";
}

/** The leftmost two titles that differ in one word, as the two columns of an edge list do. */
export function titledPair(titles: string[]): Pair | undefined {
  const words = titles.slice(0, 64).map((title) =>
    wordsOf(title).filter((word, i) => i === 0 || !NAME_WORD.test(word))
  );
  for (let left = 0; left < words.length; left++) {
    for (let right = left + 1; right < words.length; right++) {
      for (const columns of [[left, right], [right, left]]) {
        const kind = kindOfPair(words[columns[0]], words[columns[1]]);
        if (kind) return { columns, kind };
      }
    }
  }
}

function kindOfPair(first: string[], second: string[]): Pair["kind"] | undefined {
  const at = first.findIndex((word, i) => word !== second[i]), stem = first.toSpliced(at, 1);
  if (at < 0 || first.length !== second.length || stem.join() !== second.toSpliced(at, 1).join()) return undefined;
  // The columns start_time and end_time name no vertices.
  if (stem.some((word) => WEIGHT_WORD.test(word) || MEASURE_WORD.test(word))) return undefined;
  const isAmong = (pairs: string[][]) => pairs.some(([a, b]) => a === first[at] && b === second[at]);
  if (isAmong(WORD_PAIRS)) return isAmong(MEMBER_PAIRS) ? "members" : "ends";
  if (isAmong(ENDINGS) && (stem.length > 0 ? /\D/.test(stem.join("")) : first[at] === "a")) return "stem";
}

/** The column with this title, if need be in another letter case, or -1. */
export function titleIndex(title: string, titles: string[]): number {
  const exact = titles.indexOf(title);
  return exact >= 0 ? exact : titles.findIndex((other) => other.toLowerCase() === title.toLowerCase());
}

/** pandas titles columns 0, 1, 2 if they have no names. */
export function countsColumns(titles: string[]): boolean {
  return titles.every((title, column) => title === String(column));
}

/** The last word says what a column is: `edge_count` counts, and `cost_centre` does not. */
export function isWeightTitle(title: string): boolean {
  return WEIGHT_WORD.test(wordsOf(title.replace(/[([].*/, "")).at(-1) ?? "");
}

export function isTimeTitle(title: string): boolean {
  return MOMENT.test(wordsOf(title).join(" "));
}

/** What pandas and R call the numbers of the rows, also once they have read their own file back. */
export function isIndexTitle(title: string): boolean {
  return /^(|index|idx|level_0|unnamed: \d+|\.\.\.1|__index_level_0__)$/i.test(title);
}

/** Whether a column of numbers with this title holds ids, classes or dates. */
export function isNoWeightTitle(title: string): boolean {
  return NO_WEIGHT_WORD.test(wordsOf(title).at(-1) ?? "") || isTimeTitle(title);
}

/** Whether a column with this title names things. */
export function isIdTitle(title: string): boolean {
  return /^(id|ids|name|key|label|vertex|node|item|cell|element)$/.test(wordsOf(title).at(-1) ?? "");
}
