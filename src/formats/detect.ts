/** Tells a format from the start of a file. */
import { option } from "../host/spelling.ts";
import { type Format, FORMAT_TRAITS } from "./names.ts";

/** After so many faults, more rows will not make a graph of a file. */
const MOST_FAULTS = 1000;

/** The start of a file. `isWhole` says that nothing follows it. */
export interface Head {
  bytes: Uint8Array;
  isWhole: boolean;
}

export interface Detection {
  /** The formats to try, in order. */
  candidates: Format[];
  /** The format that the file resembles, even if it breaks its rules. */
  shape?: Format;
}

/**
 * How well rows serve as the lines of a METIS graph, from worst to best. A faulty graph has one-way edges, and a repairable
 * one loops or repeats. The question is open if no edge has both its ends among the rows.
 */
const LIKENESSES = ["none", "faulty", "open", "repairable", "simple"] as const;
type Likeness = typeof LIKENESSES[number];

export function detect({ bytes, isWhole }: Head): Detection {
  const only = (format: Format) => ({ candidates: [format], shape: format });
  const unknown: Detection = { candidates: ["hmetis"] };
  const text = new TextDecoder().decode(bytes);
  if (/^\s*[{[]/.test(text)) return only("hif");
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.trim());
  const headerIndex = lines.findIndex((line) => /^[^%#]/.test(line));
  const comments = headerIndex < 0 ? lines : lines.slice(0, headerIndex);
  if (comments.some((line) => /^%+\s*matrixmarket\s+\w+\s+(coordinate|array)\b/i.test(line))) return only("mtx");
  if (headerIndex < 0) return unknown;
  if (/^(c\b|p\s+w?cnf\b)/i.test(lines[headerIndex])) return only("cnf");

  const header = numbersOf(lines[headerIndex]), [first, second, code = 0] = header;
  if (header.length < 2 || header.length > 6 || !header.every(Number.isInteger)) return unknown;
  if (header.length >= 4 && first <= 1) return only("patoh");
  if (header.length > 4 || !/^[01]{1,3}$/.test(String(code))) return unknown;
  if (code >= 100 || (header.length === 4 && code < 10)) return only("metis");

  const body = lines.slice(headerIndex + 1).filter((line) => !/^[%#]/.test(line));
  const filled = body.filter((line) => line !== "");
  // A blank line is either an isolated vertex or mere spacing.
  const readings = [filled, body];
  if (isWhole && filled.length < first && first <= body.length) readings.push(withIsolated(filled, header));
  let likeness: Likeness = "none";
  for (const rows of readings) {
    const next = likenessOf(rows, header, isWhole);
    if (next === "simple") return only("metis");
    if (LIKENESSES.indexOf(next) > LIKENESSES.indexOf(likeness)) likeness = next;
  }
  const both: Format[] = ["metis", "hmetis"];
  if (likeness === "repairable") return { candidates: both, shape: "metis" };
  if (likeness === "open") return { candidates: both };
  const pins = filled.slice(0, Math.min(first, isWhole ? first : 100)).flatMap((line) =>
    numbersOf(line).slice(code % 2)
  );
  const hasPins = pins.every((pin) => pin >= 1 && pin <= second);
  if (header.length === 4 && (likeness === "faulty" || !hasPins)) {
    return { candidates: both, shape: "metis" };
  }
  if (likeness === "faulty") return { ...unknown, shape: "metis" };
  // A graph's lines also pass for nets, but they leave most vertices unused, since its header counts edges there.
  const usesVertices = second <= first || pins.some((pin) => 2 * pin > first + second);
  const lineCount = first + (code >= 10 ? second : 0);
  const hasLines = !isWhole || (filled.length <= lineCount && lineCount < body.length + 1);
  return hasPins && usesVertices && hasLines ? only("hmetis") : unknown;
}

/** Advice to name another format, if the file resembles one. */
export function otherShape(format: Format, { shape }: Detection): string {
  if (shape === undefined || shape === format) return "";
  return `it has the shape of ${FORMAT_TRAITS[shape].title}: if so, use ${option("format", shape)}`;
}

function numbersOf(line: string): number[] {
  return line.split(/[%#]/, 1)[0].match(/\S+/g)?.map(Number) ?? [];
}

/** The rows, with an empty one for each vertex that none of them lists. */
function withIsolated(rows: string[], [vertexCount, , code]: number[]): string[] {
  const listed = new Set(rows.flatMap((row) => numbersOf(row).filter((_, i) => code !== 1 || i % 2 === 0)));
  let next = 0;
  const placed = Array.from({ length: vertexCount }, (_, vertex) => listed.has(vertex + 1) ? rows[next++] ?? "" : "");
  return placed.concat(rows.slice(next));
}

/** What marks a graph is that each edge is listed at both ends. */
function likenessOf(rows: string[], header: number[], isWhole: boolean): Likeness {
  const [vertexCount, edgeCount, code = 0, weightCount = 1] = header;
  const skipped = code >= 10 ? weightCount || 1 : 0, step = code % 10 === 1 ? 2 : 1;
  /** Per vertex, those before it that list it. */
  const listedBy = new Map<number, Set<number>>();
  let arcs = 0, answered = 0, loops = 0, repeats = 0, faults = 0, vertex = 1;
  const rowCount = isWhole ? rows.length : rows.length - 1; // the last one may be cut
  for (; vertex <= rowCount && faults < MOST_FAULTS; vertex++) {
    const numbers = numbersOf(rows[vertex - 1]), unanswered = listedBy.get(vertex), heads = new Set<number>();
    if (vertex > vertexCount ? numbers.length > 0 : numbers.length < skipped) faults++;
    for (let i = skipped; i < numbers.length; i += step, arcs++) {
      const head = numbers[i];
      if (heads.has(head)) repeats++;
      else if (head === vertex) loops++;
      else if (head > vertex && head <= vertexCount) listedBy.set(head, (listedBy.get(head) ?? new Set()).add(vertex));
      else if (unanswered?.delete(head)) answered++;
      else faults++;
      heads.add(head);
    }
    faults += unanswered?.size ?? 0;
  }
  const isComplete = isWhole ? arcs === 2 * edgeCount && rowCount >= vertexCount : arcs <= 2 * edgeCount;
  if (faults + loops + repeats === 0 && isComplete) return "simple";
  if (faults === 0 && header.length === 4) return answered > 0 ? "repairable" : "open";
  // The rows of a symmetric matrix, as nets, look the same but for the diagonal and the header's second count.
  if (vertexCount === edgeCount && (2 * loops >= Math.min(vertexCount, vertex - 1) || answered > edgeCount)) {
    return "none";
  }
  if (faults === 0 && (answered > 0 || !isWhole)) return answered > 0 ? "repairable" : "open";
  return answered > 0 && 2 * answered >= faults ? "faulty" : "none";
}
