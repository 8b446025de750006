/** Flow problems outside a running partitioner, for benchmarks and tests. */
import type { KernelInput, PairRequest, PairSide } from "../../src/flow/interface.ts";

/** All that one call of a kernel takes. */
export interface Problem {
  readonly input: KernelInput;
  readonly request: PairRequest;
}

/** A partitioned hypergraph as plain lists. */
export interface Instance {
  readonly nets: readonly (readonly number[])[];
  readonly blocks: readonly number[];
  readonly vertexWeights?: readonly number[];
  readonly netWeights?: readonly number[];
  readonly fixed?: readonly number[];
  readonly connectivityCost?: number;
  readonly cutCost?: number;
  /** Whether nets of two pins are laid out as edges. */
  readonly hasEdges?: boolean;
  readonly k?: number;
  readonly distances?: readonly number[];
  readonly branchSizes?: readonly number[];
  readonly terminalCount?: number;
  readonly terminalDistance?: number;
}

function shared(values: ArrayLike<number>): Int32Array {
  const array = new Int32Array(new SharedArrayBuffer(4 * values.length));
  array.set(values);
  return array;
}

function startsOf(lists: readonly (readonly number[])[]): Int32Array {
  let total = 0;
  return shared([0, ...lists.map((list) => total += list.length)]);
}

/** Lays an instance out as a kernel reads it. */
export function toInput(instance: Instance): KernelInput {
  const { blocks, vertexWeights, fixed = [], connectivityCost = 1, cutCost = 0, hasEdges = false, distances = [] } =
    instance;
  const k = instance.k ?? blocks.reduce((most, block) => Math.max(most, block + 1), 2);
  const [incidences, heads, edgeWeights] = [0, 1, 2].map(() => blocks.map((): number[] => []));
  const nets: (readonly number[])[] = [], netWeights: number[] = [], entryOf: number[] = [], entries = [0];
  instance.nets.forEach((pins, index) => {
    const weight = instance.netWeights?.[index] ?? 1;
    if (hasEdges && pins.length === 2) {
      pins.forEach((pin, end) => heads[pin].push(pins[1 - end]) && edgeWeights[pin].push(weight));
      return;
    }
    const counts = new Map<number, number>();
    for (const pin of pins) {
      incidences[pin].push(nets.length);
      counts.set(blocks[pin], (counts.get(blocks[pin]) ?? 0) + 1);
    }
    nets.push(pins);
    netWeights.push(weight);
    entryOf.push(counts.size > 1 ? entries.length : 0);
    const spare = 2 * (Math.min(k, pins.length) - counts.size);
    if (counts.size > 1) entries.push(counts.size, ...[...counts].flat(), ...new Array(spare).fill(0));
  });
  return {
    vertexCount: blocks.length,
    netCount: nets.length,
    k,
    netStart: startsOf(nets),
    pins: shared(nets.flat()),
    incidenceStart: startsOf(incidences),
    incidentNets: shared(incidences.flat()),
    edgeStart: startsOf(heads),
    edgeHeads: shared(heads.flat()),
    edgeWeights: shared(edgeWeights.flat()),
    vertexWeights: Float64Array.from(vertexWeights ?? blocks.map(() => 1)),
    netWeights: shared(netWeights),
    fixed: shared(fixed),
    blocks: shared(blocks),
    entryOf: shared(entryOf),
    entries: shared(entries),
    distances: Float64Array.from(distances),
    branchSizes: Int32Array.from(instance.branchSizes ?? []),
    terminalCount: instance.terminalCount ?? 0,
    terminalDistance: instance.terminalDistance ?? 1,
    connectivityCost,
    cutCost,
    stop: shared([0]),
  };
}

/** A request for blocks 0 and 1 without any limit, but for those given. */
export function toRequest(
  input: KernelInput,
  sides: readonly Partial<PairSide>[] = [],
  rest: Partial<PairRequest> = {},
): PairRequest {
  const [source, sink] = [0, 1].map((side) => {
    const block = sides[side]?.block ?? side;
    const weight = input.vertexWeights.reduce(
      (sum, own, vertex) => input.blocks[vertex] === block ? sum + own : sum,
      0,
    );
    return { block, weight, minWeight: 0, maxWeight: Infinity, regionWeight: Infinity, ...sides[side] };
  });
  const { entryOf, blocks, edgeStart, edgeHeads } = input;
  const hasCutEdge = (vertex: number) =>
    blocks[vertex] === source.block &&
    edgeHeads.subarray(edgeStart[vertex], edgeStart[vertex + 1]).some((head) => blocks[head] === sink.block);
  const cutNets = [...entryOf.keys()].filter((net) => entryOf[net] > 0);
  const seeds = Int32Array.from([...cutNets, ...[...blocks.keys()].filter(hasCutEdge).map((vertex) => ~vertex)]);
  const unlimited = { delta: Infinity, regionPins: Infinity, maxSeconds: Infinity, maxWork: Infinity };
  return { source, sink, seeds, ...unlimited, beta: 0.55, bulkPiercing: true, seed: 0, threads: 1, ...rest };
}
