/** Mt-KaHyPar's program `MtKaHyPar`. */
import { targetFault } from "../../problem/target.ts";
import type { PartitionResult } from "../../api/types.ts";
import { formatOfName } from "../../formats/names.ts";
import { paths } from "../../host/system.ts";
import { InputError } from "../../host/errors.ts";
import { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { VERSION } from "../help.ts";
import { type MtKaHyParArguments, parseMtKaHyParArguments, PRESET_TYPES } from "./mtkahypar_flags.ts";
import type { StandIn, Tool } from "./stand_in.ts";

const DEFAULT_EPSILON = 0.03;
/** The newest Mt-KaHyPar whose flags are known here. */
const FOLLOWED_VERSION = "1.7";
/** With more blocks, the report sums them up. */
const MOST_LISTED_BLOCKS = 32;

const banner = ({ name }: StandIn) => `${VERSION.trim()} in place of ${name}`;

export const mtkahypar: Tool = {
  usage: "-h FILE -k BLOCKS -e EPSILON -o OBJECTIVE [--preset-type=NAME] [--write-partition-file] [options]",
  async run(words, standIn) {
    const args = parseMtKaHyParArguments(words), { hypergraph: file, objective = "km1", seed = 0, threads = 1 } = args;
    if (args.version) return await standIn.finish([], [`Mt-KaHyPar v${FOLLOWED_VERSION} (${banner(standIn)})`]);
    const maps = objective === "steiner_tree" || args.objective === undefined && args["target-graph"] !== undefined;
    const target = args["target-graph"] === undefined ? undefined : await readTarget(standIn, args);
    if (target && !maps) standIn.notice(`-g plays no part under -o ${objective}; mapping needs -o steiner_tree`);
    const k = args.blocks ?? target!.vertexCount, maxWeights = args["part-weights"];
    const format = args["file-format"] ?? (formatOfName(file) === "metis" ? "metis" : "hmetis");
    const hypergraph = await standIn.read(file, { format }, threads);
    if (args["write-partition-file"]) standIn.willWrite(partitionPath(args, k));
    const result = await standIn.partition(hypergraph, {
      k,
      ...maxWeights ? { maxWeights } : { epsilon: args.epsilon ?? DEFAULT_EPSILON },
      ...maps ? { target } : { objective },
      deterministic: args.deterministic,
      ...PRESET_TYPES[args["preset-type"] ?? "default"],
      fixed: await standIn.readFixed(args.fixed, hypergraph, k),
      allowEmpty: args["allow-empty-blocks"],
      seed: seed >>> 0,
      threads,
    });
    const isSilent = args.quiet || args.verbose === false;
    return await standIn.finish(
      [result.blocks],
      isSilent ? [] : report(standIn, maps ? "steiner_tree" : objective, result),
    );
  },
};

/** Mt-KaHyPar ignores the weights of a target's nodes, where flowpart would take them as shares. */
async function readTarget(standIn: StandIn, { "target-graph": path, blocks }: MtKaHyParArguments): Promise<Hypergraph> {
  const graph = await standIn.read(path!, { format: "metis" }), fault = targetFault(graph, blocks);
  if (fault) throw new InputError(`the target ${fault.replaceAll("`k`", "-k")}`, path);
  return new Hypergraph({ ...graph, vertexWeights: undefined, weightCount: 1 });
}

function partitionPath(args: MtKaHyParArguments, k: number): string {
  const { hypergraph: file, epsilon = DEFAULT_EPSILON, seed = 0, "partition-output-folder": folder } = args;
  const ending = `.part${k}.epsilon${epsilon.toFixed(6).replace(/0+$/, "")}.seed${seed}.KaHyPar`;
  return (folder === undefined ? file : paths.join(folder, paths.basename(file))) + ending;
}

function report(standIn: StandIn, objective: string, result: PartitionResult): string[] {
  const { km1, cut, soed, steiner } = result, stars = `${"*".repeat(80)} `;
  const objectives = new Map(Object.entries({ steiner_tree: steiner, km1, cut, soed }));
  const line = (name: string, value: unknown, note = "") => `  ${name.padEnd(20)} = ${value} ${note} `;
  const sixDigits = (value: number) => Number(value.toPrecision(6));
  return [
    banner(standIn),
    stars,
    `*${"Partitioning Result".padStart(48).padEnd(78)}* `,
    stars,
    "Objectives: ",
    line(objective, objectives.get(objective), "(primary objective function)"),
    ...[...objectives].filter(([name, value]) => name !== objective && value !== undefined)
      .map(([name, value]) => line(name, value)),
    line("Imbalance", sixDigits(result.imbalance)),
    line("Partitioning Time", `${sixDigits(standIn.seconds.partitioning)} s`),
    "",
    "Partition sizes and weights:  ",
    ...blockLines(result),
    "",
    "Timings: ",
    ...Object.entries({ "I/O Hypergraph": standIn.seconds.reading, "Partitioning": standIn.seconds.partitioning })
      .map(([name, seconds]) => `${` + ${name}`.padEnd(45)} = ${sixDigits(seconds)} s`),
  ];
}

function blockLines({ blocks, blockWeights, maxWeights }: PartitionResult): string[] {
  const sizes = new Int32Array(blockWeights.length);
  for (const block of blocks) sizes[block]++;
  const columns = [sizes.map((_, block) => block), sizes, blockWeights, maxWeights.map(Math.floor)].map((values) => {
    const texts = Array.from(values, String), width = texts.reduce((most, text) => Math.max(most, text.length), 0);
    return texts.map((text) => text.padStart(width));
  });
  const lines = columns[0].map((id, block) =>
    `|block ${id}| = ${columns[1][block]}  w( ${id} ) = ${columns[2][block]}  max( ${id} ) = ${columns[3][block]}`
  );
  if (lines.length <= MOST_LISTED_BLOCKS) return lines;
  const isOver = (block: number) => blockWeights[block] > maxWeights[block];
  const extreme = (name: string, pick: (a: number, b: number) => number) => {
    const weight = blockWeights.reduce((a, b) => pick(a, b)), block = blockWeights.indexOf(weight);
    const limit = `${isOver(block) ? ">" : "<="} ${Math.floor(maxWeights[block])}`;
    return `${name} Block Weight = ${weight} ${limit} (Block ${block})`;
  };
  const overweight = lines.filter((_, block) => isOver(block));
  return [
    `Avg Block Weight = ${Math.floor(blockWeights.reduce((a, b) => a + b) / lines.length)}`,
    extreme("Min", Math.min),
    extreme("Max", Math.max),
    ...overweight.length > 0 ? [`Number of Imbalanced Blocks = ${overweight.length} `, ...overweight] : [],
  ];
}
