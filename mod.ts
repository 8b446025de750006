/**
 * flowpart splits the vertices of a hypergraph into k balanced blocks while cutting as few nets as it can.
 *
 * @example
 * ```ts
 * import { Hypergraph, partition } from "@flowpart/flowpart";
 *
 * const hypergraph = Hypergraph.from({ vertexCount: 4, nets: [[0, 1], [1, 2, 3]] });
 * const { blocks, km1, balanced } = await partition(hypergraph, { k: 2 });
 * console.log(blocks, km1, balanced);
 * ```
 *
 * @module
 */
export type { Backend } from "./src/flow/interface.ts";
export type { Format, FORMATS, Model, MODELS, Reading } from "./src/formats/names.ts";
export type { ReadOptions } from "./src/formats/read.ts";
export type { ScanOptions } from "./src/formats/scanner.ts";
export type { Source } from "./src/formats/source.ts";
export { FlowpartError, InputError, OptionError, ResourceError } from "./src/host/errors.ts";
export { Hypergraph, type HypergraphInput } from "./src/hypergraph/hypergraph.ts";
export { evaluate } from "./src/api/evaluate.ts";
export { InterruptedError, partition, Partitioner, readHypergraph } from "./src/api/partitioner.ts";
export { reshape } from "./src/api/prepare.ts";
export type * from "./src/api/types.ts";
