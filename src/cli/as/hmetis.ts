/** The three programs of hMETIS 1.5, whose arguments go by position. */
import type { PartitionResult } from "../../api/types.ts";
import { OptionError } from "../../host/errors.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { SpannedBlocks } from "../../problem/spanned_blocks.ts";
import { VERSION } from "../help.ts";
import { bisectionDepth, lowerLimit, totalWeights, upperLimit } from "./balance.ts";
import type { StandIn, Tool } from "./stand_in.ts";
import { number, oneOf, text, type Values, wholeNumber } from "./values.ts";

const ARGUMENTS = {
  HGraphFile: text,
  FixFile: text,
  Nparts: wholeNumber(1),
  UBfactor: number(0),
  Nruns: wholeNumber(1),
  OType: oneOf("1", "2"),
  Reconst: oneOf("0", "1"),
  // These only tune hMETIS's heuristics.
  CType: wholeNumber(),
  RType: wholeNumber(),
  Vcycle: wholeNumber(),
  dbglvl: wholeNumber(),
};
const STARS = "*".repeat(79);
const BLOCKS_PER_LINE = 5;

type Arguments = Values<typeof ARGUMENTS> & { HGraphFile: string; Nparts: number; UBfactor: number };

export const shmetis: Tool = tool("HGraphFile [FixFile] Nparts UBfactor", true);
export const hmetis: Tool = tool("HGraphFile [FixFile] Nparts UBfactor Nruns CType RType Vcycle Reconst dbglvl", true);
export const khmetis: Tool = tool("HGraphFile Nparts UBfactor Nruns CType OType Vcycle dbglvl", false);

function tool(usage: string, bisects: boolean): Tool {
  return {
    usage,
    async run(words, standIn) {
      const args = parse(standIn.name, usage, words), { HGraphFile: file, Nparts: k, UBfactor } = args;
      if (bisects) number(0, 50)(String(UBfactor), "UBfactor");
      const hypergraph = await standIn.read(file, { format: "hmetis" });
      standIn.willWrite(`${file}.part.${k}`);
      // Each side of a bisection holds 50 ± UBfactor percent. khmetis only bounds the heaviest block.
      const shares = totalWeights(hypergraph).map((total) => total / k), depth = bisectionDepth(k);
      const [least, most] = bisects
        ? [(1 - UBfactor / 50) ** depth, (1 + UBfactor / 50) ** depth]
        : [0, 1 + UBfactor / 100];
      const result = await standIn.partition(hypergraph, {
        k,
        minWeights: [shares.map((share) => lowerLimit(share, least))],
        maxWeights: [shares.map((share) => upperLimit(share, most))],
        fixed: await standIn.readFixed(args.FixFile, hypergraph, k),
        // Under Reconst, later bisections see the parts of a cut net, and pay for each further cut.
        objective: args.OType === "2" ? "soed" : args.Reconst === "1" ? "km1" : "cut",
        runs: args.Nruns,
      });
      return await standIn.finish([result.blocks], report(standIn, args, bisects, hypergraph, result));
    },
  };
}

function parse(tool: string, usage: string, words: string[]): Arguments {
  const flag = words.find((word) => /^--?[a-z]/i.test(word));
  if (flag) throw new OptionError(`${flag} is no argument of hMETIS 1.5, whose ${tool} takes: ${usage}`);
  const all = usage.split(" "), required = all.filter((name) => !name.startsWith("["));
  const names = [all, required].find(({ length }) => length === words.length)?.map((name) => name.replace(/\W/g, ""));
  if (!names) throw new OptionError(`${tool} takes ${usage}, but got: ${words.join(" ")}`);
  const entries = names.map((name, i) => [name, ARGUMENTS[name as keyof typeof ARGUMENTS](words[i], name)]);
  return Object.fromEntries(entries);
}

function report(standIn: StandIn, args: Arguments, bisects: boolean, hypergraph: Hypergraph, result: PartitionResult) {
  const { HGraphFile: file, Nparts: k, UBfactor } = args, { vertexCount, netCount } = hypergraph;
  const { blockWeights, blockCutNets } = result, heading = (title: string) => `${title} `.padEnd(76, "-");
  const figure = (name: string, value: string | number, aim = "minimize") =>
    `${name.padStart(29)}: ${String(value).padStart(9)}\t\t(${aim})`;
  const cutPerWeight = blockCutNets.reduce(
    (sum, cut, block) => sum + (blockWeights[block] && cut / blockWeights[block]),
    0,
  );
  const scaledCost = (cutPerWeight / (vertexCount * (k - 1)) || 0).toExponential(2).replace(/(?<=e[+-])\d$/, "0$&");
  const sizes = blockWeights.map((weight, block) =>
    `${String(weight).padStart(6)}[${String(blockCutNets[block]).padStart(4)}] `
  );
  const rows = Map.groupBy(sizes, (_, block) => Math.floor(block / BLOCKS_PER_LINE));
  const ubFactor = (UBfactor / 100 + (bisects ? 0 : 1)).toFixed(2);
  return [
    STARS,
    ` ${VERSION.trim()} in place of ${standIn.name}`,
    "",
    heading("HyperGraph Information"),
    ` Name: ${file}, #Vtxs: ${vertexCount}, #Hedges: ${netCount}, #Parts: ${k}, UBfactor: ${ubFactor}`,
    "",
    heading(`${bisects ? "Recursive" : "K-way"} Partitioning...`),
    "",
    ` ${"-".repeat(74)}`,
    `  Summary for the ${k}-way partition:`,
    figure("Hyperedge Cut", result.cut),
    figure("Sum of External Degrees", result.soed),
    figure("Scaled Cost", scaledCost),
    figure("Absorption", absorption(hypergraph, result.blocks, k).toFixed(2), "maximize"),
    "",
    "      Partition Sizes & External Degrees:",
    ...[...rows.values()].map((row) => `\t${row.join("")}`),
    "",
    heading("Timing Information"),
    `  Partitioning Time:\t\t${standIn.seconds.partitioning.toFixed(3).padStart(7)}sec`,
    `           I/O Time:\t\t${standIn.seconds.reading.toFixed(3).padStart(7)}sec`,
    STARS,
  ];
}

/** A net that lies in one block adds 1, and one whose pins all lie apart adds 0. */
function absorption(hypergraph: Hypergraph, blocks: Int32Array, k: number): number {
  const { netCount, netStart } = hypergraph, spanned = new SpannedBlocks(hypergraph, blocks, k);
  let sum = 0;
  for (let net = 0; net < netCount; net++) {
    const size = netStart[net + 1] - netStart[net];
    if (size > 1) sum += (size - spanned.count(net)) / (size - 1);
  }
  return sum;
}
