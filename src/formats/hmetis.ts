/** hMETIS: "nets vertices [code [weights per vertex]]", a line per net, and then a line of weights per vertex. */
import { counted, option } from "../host/spelling.ts";
import { MAX_WEIGHT_COUNT } from "../hypergraph/hypergraph.ts";
import { GrowingArray } from "./growing_array.ts";
import { type NetHeader, NetLines, type Parsed } from "./net_lines.ts";
import type { TeamReader } from "./parallel/task.ts";
import type { Scanner } from "./scanner.ts";

/** A further weight of nets takes at most so many values, where true first pins are mostly different. */
const FEW_VALUES = 16;

/** `isStated` says that the caller has named the format. */
export async function parseHmetis(scanner: Scanner, isStated: boolean, readOnTeam?: TeamReader): Promise<Parsed> {
  await scanner.seekHeader('a header "nets vertices [weight code]"');
  const { line } = scanner, arrays = await readArrays(scanner, readOnTeam);
  if (!isStated && mayHaveSeveralNetWeights(arrays)) {
    const found = "each net's weight is followed by one of the same few numbers";
    const asWeights = "if those are further net weights, as TritonPart allows, delete them or add them to the first";
    scanner.fail(`${found}: ${asWeights}; if they are pins, use ${option("format", "hmetis")}`, line);
  }
  return arrays;
}

function mayHaveSeveralNetWeights({ netStart, pins, netWeights }: Parsed): boolean {
  if (!netWeights || netWeights.length < 4) return false;
  const firstPins = new Set<number>(), most = Math.min(FEW_VALUES, netWeights.length / 2);
  return netWeights.every((_, net) =>
    netStart[net + 1] - netStart[net] >= 3 && firstPins.add(pins[netStart[net]]).size <= most
  );
}

async function readArrays(scanner: Scanner, readOnTeam?: TeamReader): Promise<Parsed> {
  const headerLine = scanner.line;
  const netCount = scanner.count("nets"), vertexCount = scanner.count("vertices");
  const code = scanner.hasToken() ? scanner.number("a weight code") : 0;
  if (![0, 1, 10, 11].includes(code)) {
    scanner.failAtToken("the weight code 0 (none), 1 (net weights), 10 (vertex weights) or 11 (both)");
  }
  const weightCount = scanner.weightCount(code >= 10, "the weight code 10 or 11");
  scanner.expectLineEnd('the header "nets vertices [weight code [weights per vertex]]"');
  scanner.nextLine();

  const header = { vertexCount, netCount, hasNetWeights: code % 10 === 1, base: 1 };
  const fromTeam = await readOnTeam?.({ ...header, isGraph: false, weightCount: code >= 10 ? weightCount || 1 : 0 });
  if (fromTeam) {
    if (code < 10) scanner.checkPromise(vertexCount, "vertices", fromTeam.pins.length, headerLine);
    return fromTeam;
  }
  const nets = new NetLines(scanner, header);
  if (code >= 10) {
    await nets.read(() => nets.missing - nets.blankCount);
    return await readVertexWeights(scanner, nets, header, weightCount);
  }
  await nets.read(() => nets.missing);
  const cure = `the header is "nets vertices", and vertex weights need the code ${code + 10} after that`;
  await scanner.eachLine(() => scanner.failTooMany(netCount, "nets", cure));
  const arrays = nets.finish();
  scanner.checkPromise(vertexCount, "vertices", arrays.pins.length, headerLine);
  return arrays;
}

/**
 * Reads the rest. After blank lines it is open where the nets end, so as many lines as nets are missing stay in doubt.
 * The last line of the file settles it: the lines beyond one per vertex are nets.
 */
async function readVertexWeights(scanner: Scanner, nets: NetLines, header: NetHeader, declared: number) {
  const { vertexCount, netCount } = header, values = new GrowingArray(Float64Array);
  const doubtfulLines = new GrowingArray(Float64Array), doubtfulStart = new GrowingArray(Int32Array);
  let lineCount = 0, weightCount = declared, modelLine = 0;
  const checkLength = (length: number, line: number) => {
    if (weightCount === 0) [weightCount, modelLine] = [length, line];
    if (length > MAX_WEIGHT_COUNT) scanner.fail(`found ${length} weights: the limit is ${MAX_WEIGHT_COUNT}`, line);
    if (length === weightCount) return;
    const model = declared > 0 ? "the header declares" : `line ${modelLine} has`;
    const mayBeNet = declared > 0 ? lineCount === 1 : lineCount === 2 || length === 1;
    const cure = mayBeNet ? `; if nets go on this far, the header's count of ${netCount} is too low` : "";
    const found = `found ${counted(length, "vertex weight")}, but ${model} ${weightCount}`;
    scanner.fail(`${found}: every vertex needs the same number${cure}`, line);
  };
  doubtfulStart.push(0);
  await scanner.eachLine(() => {
    if (lineCount === vertexCount + nets.missing) scanner.failTooMany(vertexCount, "vertex weights");
    const start = values.length, mayBeNet = lineCount++ < nets.missing;
    do values.push(scanner.weight(mayBeNet ? "a pin or a vertex weight" : "a vertex weight")); while (
      scanner.hasToken()
    );
    if (!mayBeNet) return checkLength(values.length - start, scanner.line);
    doubtfulLines.push(scanner.line);
    doubtfulStart.push(values.length);
  }, () => nets.addBlank(lineCount));

  const surplus = Math.max(0, lineCount - vertexCount), start = doubtfulStart.data, lines = doubtfulLines.view();
  for (let i = 0; i < surplus; i++) nets.addLine(values.data.subarray(start[i], start[i + 1]), lines[i]);
  const arrays = nets.finish();
  if (lineCount < vertexCount) scanner.failTooFew(lineCount, vertexCount, "vertex weights");
  for (let i = surplus; i < lines.length; i++) checkLength(start[i + 1] - start[i], lines[i]);
  if (declared === 0 && weightCount > 1) {
    const cure = "a fourth header field declares that, but TritonPart then drops all weights";
    scanner.notice(`read ${weightCount} weights per vertex, as its lines hold; ${cure}`);
  }
  return { ...arrays, weightCount: weightCount || 1, vertexWeights: values.view().subarray(start[surplus]) };
}
