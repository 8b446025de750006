/** Files as METIS's programs read them: a line for each row, with no look at what follows the last, and no repair. */
import { GrowingArray } from "../../formats/growing_array.ts";
import { Rows } from "../../formats/metis/rows.ts";
import { Scanner, type ScanOptions } from "../../formats/scanner.ts";
import type { Source } from "../../formats/source.ts";
import { MAX_COUNT } from "../../hypergraph/hypergraph.ts";
import type { MetisGraph } from "./metis_graph.ts";
import type { MetisMesh } from "./metis_mesh.ts";

/** Undefined unless the lines list twice as many neighbours as the header has edges, which is all that METIS checks. */
export function readGraphAsMetis(source: Source, options: ScanOptions): Promise<MetisGraph | undefined> {
  return scanning(source, options, async (scanner) => {
    const vertexCount = scanner.count("vertices"), edgeCount = scanner.count("edges");
    const code = scanner.hasToken() ? scanner.integer("a weight code") : 0;
    const [hasSizes, hasWeights, hasEdgeWeights] = [100, 10, 1].map((digit) => Math.floor(code / digit) % 10 === 1);
    const ncon = scanner.weightCount(hasWeights, "a weight code such as 010") || 1;
    const weightCount = hasWeights ? ncon : 0;
    const header = { vertexCount, edgeCount, hasSizes, weightCount, hasEdgeWeights, line: scanner.line };
    const rows = new Rows(header), { heads, vertexWeights, sizes, arcWeights } = rows;
    const xadj = await readRows(scanner, vertexCount, "vertices", heads, () => rows.readLine(scanner, header));
    if (heads.length !== 2 * edgeCount) return undefined;
    return {
      xadj,
      adjncy: heads.view(),
      ncon,
      vwgt: hasWeights ? vertexWeights.view() : undefined,
      vsize: hasSizes ? sizes.view() : undefined,
      adjwgt: hasEdgeWeights ? arcWeights.view() : undefined,
    };
  });
}

/** The header's second number always counts weights, where flowpart's own reader would consider METIS 4's types. */
export function readMeshAsMetis(source: Source, options: ScanOptions): Promise<MetisMesh> {
  return scanning(source, options, async (scanner) => {
    const elementCount = scanner.count("elements"), weightCount = scanner.weightCount(true, "");
    const eind = new GrowingArray(Int32Array), vwgt = new GrowingArray(Float64Array);
    let nn = 0;
    const eptr = await readRows(scanner, elementCount, "elements", eind, () => {
      for (let i = 0; i < weightCount; i++) vwgt.push(scanner.weight("an element weight"));
      do {
        const node = scanner.integer("a node");
        if (node < 1 || node >= MAX_COUNT) scanner.failAtToken(`a node, from 1 to ${MAX_COUNT - 1}`);
        eind.push(node - 1);
        nn = Math.max(nn, node);
      } while (scanner.hasToken());
    });
    return { nn, eptr, eind: eind.view(), ncon: weightCount || 1, vwgt: weightCount > 0 ? vwgt.view() : undefined };
  });
}

async function scanning<T>(source: Source, options: ScanOptions, parse: (scanner: Scanner) => Promise<T>): Promise<T> {
  const scanner = new Scanner(source, options);
  try {
    await scanner.seekHeader("a header");
    return await parse(scanner);
  } finally {
    await scanner.close();
  }
}

/** Returns where each row starts in `entries`. A blank line is a vertex without neighbours, but never an element. */
async function readRows(
  scanner: Scanner,
  count: number,
  things: "vertices" | "elements",
  entries: GrowingArray<Int32Array>,
  readRow: () => void,
): Promise<Int32Array> {
  const starts = new GrowingArray(Int32Array);
  starts.push(0);
  const onRow = () => {
    if (starts.length > count) return;
    readRow();
    starts.push(entries.length);
  };
  scanner.nextLine();
  await scanner.eachLine(() => {
    if (starts.length > count) scanner.notice(`the lines after the ${count} ${things} are ignored, as METIS does`);
    onRow();
  }, things === "vertices" ? onRow : undefined);
  if (starts.length <= count) scanner.failTooFew(starts.length - 1, count, things);
  return starts.view();
}
