/** PaToH: "base cells nets pins [scheme [constraints]]", a line per net, and then the cell weights in free form. */
import { counted } from "../host/spelling.ts";
import type { HypergraphArrays } from "../hypergraph/hypergraph.ts";
import { GrowingArray } from "./growing_array.ts";
import { NetLines } from "./net_lines.ts";
import type { Scanner } from "./scanner.ts";

const HEADER = '"base cells nets pins [weight scheme [weights per cell]]"';

export async function parsePatoh(scanner: Scanner): Promise<HypergraphArrays> {
  await scanner.seekHeader(`a header ${HEADER}`);
  const headerLine = scanner.line;
  const base = scanner.number("the index base");
  if (base !== 0 && base !== 1) scanner.failAtToken(`the index base 0 or 1 at the start of the header ${HEADER}`);
  const vertexCount = scanner.count("cells"), netCount = scanner.count("nets"), pinCount = scanner.count("pins");
  const scheme = scanner.hasToken() ? scanner.number("a weight scheme") : 0;
  if (![0, 1, 2, 3].includes(scheme)) {
    scanner.failAtToken("the weight scheme 0 (none), 1 (cell weights), 2 (net weights) or 3 (both)");
  }
  const hasCellWeights = scheme % 2 === 1;
  const weightCount = scanner.weightCount(hasCellWeights, "the weight scheme 1 or 3") || 1;
  scanner.expectLineEnd(`the header ${HEADER}`);
  scanner.nextLine();

  const nets = new NetLines(scanner, { vertexCount, netCount, hasNetWeights: scheme >= 2, base });
  await nets.read(() => hasCellWeights ? nets.missing - nets.blankCount : nets.missing);
  // After blank lines, the number of pins tells whether a line is still a net.
  await nets.read(() => nets.pins.length < pinCount ? Math.min(1, nets.missing) : 0);
  const arrays = nets.finish();
  const weights = new GrowingArray(Float64Array), due = vertexCount * weightCount;
  // Lines may break anywhere. But where the total is wrong, the first line that splits a cell's weights is to blame.
  let ragged: { line: number; length: number } | undefined;
  const failAtTotal = () => {
    if (ragged) {
      const declared = `the header declares ${weightCount} for each of ${vertexCount} cells`;
      scanner.fail(`found ${counted(ragged.length, "cell weight")} on this line, but ${declared}`, ragged.line);
    }
    if (weights.length > due) scanner.failTooMany(due, "cell weights");
    scanner.failTooFew(weights.length, due, "cell weights");
  };
  await scanner.eachLine(() => {
    if (!hasCellWeights) scanner.failTooMany(netCount, "nets", "correct the header's count or its weight scheme");
    const start = weights.length;
    while (scanner.hasToken()) weights.push(scanner.weight("a cell weight"));
    if (weights.length % weightCount !== 0) ragged ??= { line: scanner.line, length: weights.length - start };
    if (weights.length > due) failAtTotal();
  });
  if (arrays.pins.length !== pinCount) {
    const cure = "correct the count, or the weight scheme if nets start with a weight";
    scanner.fail(`the header declares ${pinCount} pins, but the nets hold ${arrays.pins.length}: ${cure}`, headerLine);
  }
  if (hasCellWeights && weights.length < due) failAtTotal();
  scanner.checkPromise(vertexCount, "cells", pinCount + weights.length, headerLine);
  return { ...arrays, weightCount, vertexWeights: hasCellWeights ? weights.view() : undefined };
}
