/** What a parser asks of a team that can read the same file. */
import { machine } from "../../host/host.ts";
import { type HypergraphArrays, sharedBytes } from "../../hypergraph/hypergraph.ts";

/** One thread has read a smaller file by the time that the workers are ready. Each takes a range at a time. */
export const TEAM_READING = { leastBytes: 2 ** 25, rangeBytes: 2 ** 19 };

/** What the header of an hMETIS file or of a METIS graph says. The nets of a graph are its edges. */
export interface Layout {
  readonly isGraph: boolean;
  readonly vertexCount: number;
  readonly netCount: number;
  readonly hasNetWeights: boolean;
  /** It may be 0. */
  readonly weightCount: number;
}

/** Gives the arrays, with distinct pins, if the file is tidy. Otherwise the parser reads on, and names the fault. */
export type TeamReader = (layout: Layout) => Promise<HypergraphArrays | undefined>;

/** A plain file, and the shared arrays that its team fills. */
export interface ReadTask extends Layout {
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
  return size + 2 ** 20 < Math.min(2 ** 31, machine.largestBuffer / 4) && machine.addressSpace() === Infinity;
}

/** `run` has a team do the task, and tells whether the file was tidy. */
export function teamReader(
  file: Pick<ReadTask, "path" | "size" | "rangeBytes">,
  run: (task: ReadTask) => Promise<boolean>,
): TeamReader {
  return async (layout) => {
    const { isGraph, vertexCount, netCount, hasNetWeights, weightCount } = layout, mostNumbers = file.size + 1 >> 1;
    // A false header must allocate nothing.
    if (!hasRoomFor(file.size) || netCount + vertexCount * weightCount > mostNumbers) return;
    const netStart = new Int32Array(sharedBytes(4 * netCount + 4));
    const pins = new Int32Array(sharedBytes(4 * (isGraph ? 2 * netCount : mostNumbers)));
    const netWeights = new Float64Array(sharedBytes(hasNetWeights ? 8 * netCount : 0));
    const vertexWeights = new Float64Array(sharedBytes(8 * vertexCount * weightCount));
    if (!await run({ ...layout, ...file, netStart, pins, netWeights, vertexWeights })) return;
    return {
      vertexCount,
      netStart,
      pins: pins.subarray(0, netStart[netCount]),
      netWeights: hasNetWeights ? netWeights : undefined,
      weightCount: weightCount || 1,
      vertexWeights: weightCount > 0 ? vertexWeights : undefined,
    };
  };
}
