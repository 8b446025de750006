/** The C++ kernel through FFI. No other file sees a pointer. The layouts are those of native/flowpart.h. */
import { ResourceError } from "../../host/errors.ts";
import { ffi } from "../../host/host.ts";
import type { NativeLibrary, Pointer } from "../../host/interface.ts";
import type { FlowKernel, KernelInput, PairRequest, PairResult } from "../interface.ts";

const ABI_VERSION = 4;
const BAD_ARGUMENT = 1;
const OUT_OF_MEMORY = 2;
const REQUEST_FIELDS = 22;
const RESULT_FIELDS = 10;
const CONSTRUCTIONS = ["vertices", "nets"] as const;
const SOLVERS = [undefined, "SeqPR", "ParPR-RL", "ParPR-Block"] as const;

const SYMBOLS = {
  flowpart_abi_version: { parameters: [], result: "i32" },
  flowpart_has_tbb: { parameters: [], result: "i32" },
  flowpart_create: { parameters: [], result: "pointer" },
  flowpart_destroy: { parameters: ["pointer"], result: "void" },
  flowpart_bind: { parameters: ["pointer", "buffer"], result: "i32" },
  flowpart_refine: { parameters: ["pointer", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
} as const;

/** Choices that the library otherwise makes itself. They change the time of a call and never its result. */
export interface NativeVariant {
  readonly construction?: typeof CONSTRUCTIONS[number];
  /** Naming a solver also makes small problems use all of the request's threads. */
  readonly solver?: typeof SOLVERS[number];
  readonly unrestrictedCapacities?: boolean;
}

function load(path: string): NativeLibrary<typeof SYMBOLS> {
  const library = ffi.open(path, SYMBOLS);
  const version = library.symbols.flowpart_abi_version();
  if (version === ABI_VERSION) return library;
  library.close();
  throw new ResourceError(`${path}: expected a flow library of interface version ${ABI_VERSION}, found ${version}`);
}

/** Names the tier of a built library. Throws if it cannot be loaded or has another interface version. */
export function probeLibrary(path: string): "native-tbb" | "native" {
  const library = load(path);
  const hasTbb = library.symbols.flowpart_has_tbb() !== 0;
  library.close();
  return hasTbb ? "native-tbb" : "native";
}

/** Loads a library for good, so that one that needs it finds it by its name alone. */
export function preload(path: string): void {
  ffi.open(path, {});
}

function addressOf(array: Int32Array | Float64Array): bigint {
  // Asking for the buffer moves a small array off the heap, where the collector could move it.
  if (array.length === 0 || array.buffer.byteLength === 0) return 0n;
  return ffi.addressOf(array);
}

function check(status: number): void {
  if (status === BAD_ARGUMENT) throw new RangeError("the flow kernel was given a bad argument");
  if (status === OUT_OF_MEMORY) throw new ResourceError("there is not enough memory for a flow problem");
  if (status !== 0) throw new Error(`the flow kernel failed with status ${status}`);
}

/** The C++ flow kernel. */
export class NativeKernel implements FlowKernel {
  readonly #library: NativeLibrary<typeof SYMBOLS>;
  readonly #variant: number[];
  readonly #request = new Float64Array(new ArrayBuffer(8 * REQUEST_FIELDS));
  readonly #result = new Float64Array(new ArrayBuffer(8 * RESULT_FIELDS));
  #kernel: Pointer;
  /** Keeps the arrays alive while the library points to them. */
  #input: KernelInput | undefined;
  #moves = new Int32Array(new ArrayBuffer(4));

  /** Loads the library at `path`. */
  constructor(path: string, variant: NativeVariant = {}) {
    const { construction = "vertices", solver, unrestrictedCapacities = false } = variant;
    this.#variant = [CONSTRUCTIONS.indexOf(construction), SOLVERS.indexOf(solver), Number(unrestrictedCapacities)];
    this.#library = load(path);
    this.#kernel = this.#library.symbols.flowpart_create();
    if (this.#kernel !== null) return;
    this.#library.close();
    check(OUT_OF_MEMORY);
  }

  /** Names the arrays that the following calls read. */
  bind(input: KernelInput): void {
    const { vertexCount, netCount, netStart, pins, incidenceStart, incidentNets, vertexWeights, netWeights } = input;
    const { edgeStart, edgeHeads, edgeWeights, fixed, blocks, entryOf, entries, distances, stop, k } = input;
    const { branchSizes, terminalCount, terminalDistance } = input, tierCount = distances.length && branchSizes.length;
    const isComplete = netStart.length > netCount && Math.min(incidenceStart.length, edgeStart.length) > vertexCount &&
      Math.min(pins.length, incidentNets.length) >= netStart[netCount] &&
      Math.min(edgeHeads.length, edgeWeights.length) >= edgeStart[vertexCount] &&
      Math.min(vertexWeights.length, blocks.length, fixed.length || vertexCount) >= vertexCount &&
      Math.min(netWeights.length, entryOf.length) >= netCount &&
      (distances.length === 0 || distances.length >= (tierCount || k * k));
    if (!isComplete || this.#kernel === null) check(BAD_ARGUMENT);
    const numbers = [
      vertexCount,
      netCount,
      k,
      input.connectivityCost,
      input.cutCost,
      tierCount,
      terminalCount,
      terminalDistance,
    ].map(BigInt);
    const structure = [netStart, pins, incidenceStart, incidentNets, edgeStart, edgeHeads, edgeWeights, netWeights];
    const addresses = [...structure, vertexWeights, distances, branchSizes, fixed, blocks, entryOf, entries, stop].map(
      addressOf,
    );
    if (this.#moves.length < vertexCount) this.#moves = new Int32Array(new ArrayBuffer(4 * vertexCount));
    check(this.#library.symbols.flowpart_bind(this.#kernel, BigUint64Array.of(...numbers, ...addresses)));
    this.#input = input;
  }

  /** Grows a region, builds its network and runs FlowCutter. */
  refinePair(request: PairRequest): PairResult {
    if (this.#input === undefined) check(BAD_ARGUMENT);
    const { source, sink, seeds, delta, regionPins, beta, bulkPiercing, seed, maxSeconds, maxWork } = request;
    const fields = this.#request;
    fields.set([source.block, source.weight, source.minWeight, source.maxWeight, source.regionWeight]);
    fields.set([sink.block, sink.weight, sink.minWeight, sink.maxWeight, sink.regionWeight], 5);
    fields.set([seeds.length, delta, regionPins, beta, Number(bulkPiercing), seed >>> 0, maxSeconds, maxWork], 10);
    fields.set([request.threads, ...this.#variant], 18);
    const moves = this.#moves;
    const nets = seeds as Int32Array<ArrayBuffer>;
    check(this.#library.symbols.flowpart_refine(this.#kernel, fields, nets, moves, this.#result));
    const [toSink, toSource, gain, timedOut, networkPins, work, regionSeconds, networkSeconds, cutterSeconds] =
      this.#result;
    return {
      toSink: moves.subarray(0, toSink),
      toSource: moves.subarray(toSink, toSink + toSource),
      gain,
      timedOut: timedOut !== 0,
      networkPins,
      work,
      regionSeconds,
      networkSeconds,
      cutterSeconds,
      parallelRounds: this.#result[RESULT_FIELDS - 1],
    };
  }

  /** Frees the kernel's buffers. */
  [Symbol.dispose](): void {
    if (this.#kernel === null) return;
    this.#library.symbols.flowpart_destroy(this.#kernel);
    this.#library.close();
    this.#kernel = null;
    this.#input = undefined;
  }
}
