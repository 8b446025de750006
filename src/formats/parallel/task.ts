/** What a parser asks of a team that can read the same file. */
import { machine } from "../../host/host.ts";
import { addressSpace } from "../../host/limits.ts";
import { fs, open } from "../../host/system.ts";
import { sharedBytes } from "../../hypergraph/hypergraph.ts";
import { decoderFor } from "../encoding.ts";
import type { Parsed } from "../net_lines.ts";
import { localPathOf, type Source } from "../source.ts";

/** One thread has read a smaller file by the time that the workers are ready. Each takes a range at a time. */
const TEAM_READING = { leastBytes: 2 ** 25, rangeBytes: 2 ** 19 };

const GZIP_MARK = 0x1f;

/** What the header of an hMETIS file or of a METIS graph says. The nets of a graph are its edges. */
export interface DeclaredSizes {
  readonly isGraph: boolean;
  readonly vertexCount: number;
  readonly netCount: number;
  readonly hasNetWeights: boolean;
  /** It may be 0. */
  readonly weightCount: number;
}

/** Gives the arrays if the file is plain. Otherwise the parser reads on, and repairs the file or names its fault. */
export type TeamReader = (sizes: DeclaredSizes) => Promise<Parsed | undefined>;

/** Has each thread of a team call `readOnTeam`, and gives its answer. Where no team can be had, that is false. */
export type RunOnTeam = (task: ReadTask) => Promise<boolean>;

/** A plain file, and the shared arrays that its team fills. */
export interface ReadTask extends DeclaredSizes {
  readonly path: string;
  readonly size: number;
  /** The bytes that a thread takes at a time. */
  readonly rangeBytes: number;
  readonly netStart: Int32Array;
  readonly pins: Int32Array;
  readonly netWeights: Float64Array;
  readonly vertexWeights: Float64Array;
}

/** The team reserves one array with an entry for each byte, and a few more. Its indices have 31 bits. */
function hasRoomFor(size: number): boolean {
  return size + 2 ** 20 < Math.min(2 ** 31, machine.largestBuffer / 4) && addressSpace() === Infinity;
}

function isGzipped(path: string | URL): boolean {
  using file = open(path);
  const firstByte = new Uint8Array(1);
  fs.readSync(file.fd, firstByte);
  return firstByte[0] === GZIP_MARK;
}

/** A reader that calls `run` only for a large regular file, in UTF-8 and not gzipped. */
export function teamReader(
  source: Source,
  encoding: string | undefined,
  run: RunOnTeam,
  { leastBytes, rangeBytes } = TEAM_READING,
): TeamReader {
  return async (sizes) => {
    const file = localPathOf(source);
    if (!file || decoderFor(encoding).encoding !== "utf-8") return;
    const stats = fs.statSync(file), { size } = stats;
    if (!stats.isFile() || size < leastBytes || isGzipped(file)) return;
    const path = fs.realpathSync.native(file);
    const { isGraph, vertexCount, netCount, hasNetWeights, weightCount } = sizes, mostNumbers = size + 1 >> 1;
    // A false header must allocate nothing.
    if (!hasRoomFor(size) || netCount + vertexCount * weightCount > mostNumbers) return;
    const netStart = new Int32Array(sharedBytes(4 * netCount + 4));
    const pins = new Int32Array(sharedBytes(4 * (isGraph ? 2 * netCount : mostNumbers)));
    const netWeights = new Float64Array(sharedBytes(hasNetWeights ? 8 * netCount : 0));
    const vertexWeights = new Float64Array(sharedBytes(8 * vertexCount * weightCount));
    if (!await run({ ...sizes, path, size, rangeBytes, netStart, pins, netWeights, vertexWeights })) return;
    return {
      vertexCount,
      netStart,
      pins: pins.subarray(0, netStart[netCount]),
      netWeights: hasNetWeights ? netWeights : undefined,
      weightCount: weightCount || 1,
      vertexWeights: weightCount > 0 ? vertexWeights : undefined,
      hasDistinctPins: true,
    };
  };
}
