/** The result as text: the summary, the JSON object, and the list of ids. */
import { counted } from "../host/spelling.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { LevelRecord, PartitionResult, Phase, WeightScore } from "../api/types.ts";
import { DEFAULT_PRESET } from "../multilevel/presets.ts";
import { blockCount, cutNetLimitsOf } from "../problem/balance_rules.ts";
import { objectiveOf } from "../problem/plan.ts";
import { describeTarget, hasTarget } from "../problem/target.ts";
import type { Command } from "./flags.ts";
import type { Answer, RequestOptions } from "./runner.ts";
import { elapsedSeconds } from "./terminal.ts";
import { duration, figure, percent, PHASE_NAMES, printable, range, REFINERS } from "./wording.ts";

/** For more blocks, the summary gives only the least and the most. */
const MOST_LISTED_BLOCKS = 16;

/** All that a command found out. */
export interface Outcome extends Answer {
  command: Command;
  /** The hypergraph as it was read, if flags may have changed it since. */
  input?: Hypergraph;
  /** The first partition that was read, if any. */
  initial?: Int32Array;
  /** Seconds spent reading. */
  read: number;
  /** Seconds in all, if the process has done other work as well. */
  total?: number;
}

/** What `--json` and a reply of `--batch` both have: the library's result, and what was asked. */
export function figuresOf(
  { hypergraph, result }: Answer,
  { file, options }: { file: string | undefined; options: RequestOptions },
  seconds: { read: number; total: number },
): object {
  const { preset = DEFAULT_PRESET } = options, searched = "seconds" in result;
  return {
    input: { file, vertices: hypergraph.vertexCount, nets: hypergraph.netCount, pins: hypergraph.pinCount },
    k: blockCount(options),
    ...(searched || hasTarget(options)) && { objective: objectiveOf(options) },
    ...searched && { preset },
    ...result,
    seconds: { read: seconds.read, ...searched && result.seconds, total: seconds.total },
  };
}

/** The object of `--json`, on one line. */
export function asJson(outcome: Outcome, withBlocks: boolean): string {
  const { command, hypergraph, input = hypergraph, result, read, interrupted } = outcome;
  const object = {
    ...figuresOf(outcome, { file: command.input, options: command.options }, { read, total: elapsedSeconds() }),
    ..."seconds" in result && { interrupted },
    blocks: withBlocks ? Array.from(result.blocks) : undefined,
    vertexIds: input.vertexIds,
    netIds: command.netBlocks && input.netIds,
  };
  return `${JSON.stringify(object)}\n`;
}

/** The file of `--id-map`: JSON, since ids may hold any character, and the id 1 differs from the id "1". */
export function idMap({ hypergraph: { vertexIds }, result }: Outcome): string {
  const entries = Array.from(result.blocks, (block, i) => JSON.stringify({ id: vertexIds?.[i] ?? i + 1, block }));
  return `[\n${entries.join(",\n")}\n]\n`;
}

/** The main facts, each with its label. */
export function facts(outcome: Outcome): [string, string][] {
  const { command, hypergraph, result, read } = outcome;
  const { target, preset = DEFAULT_PRESET, noFlows, commonNodes } = command.options,
    objective = objectiveOf(command.options);
  const { vertexCount, netCount, pinCount } = hypergraph;
  const size = [counted(vertexCount, "vertex", "vertices"), counted(netCount, "net"), counted(pinCount, "pin")];
  const others = (["km1", "cut", "soed"] as const).filter((name) => name !== objective);
  const named = (path: string) => path === "-" ? "standard input" : printable(path);
  const rows: [string, string][] = [["input", `${named(command.input)}: ${size.join(", ")}`]];
  const { howRead } = outcome.input ?? hypergraph;
  if (howRead) rows.push(["table", howRead]);
  if (commonNodes) {
    rows.push(["model", `the dual graph: an edge joins elements that share ${counted(commonNodes, "node")}`]);
  }
  if (target) {
    const links = counted(target.netCount, "link");
    rows.push(["target", `${named(command.target!)}: ${counted(target.vertexCount, "node")}, ${links}`]);
  }
  if (command.options.hierarchy) {
    const { hierarchy, distances } = describeTarget(command.options);
    rows.push(["target", `the hierarchy ${hierarchy.join(":")}, at the distances ${distances.join(":")}`]);
  }
  const figures = others.map((name) => `${name} ${figure(result[name])}`).join(", ");
  rows.push([objective, `${figure(result[objective]!)} (${figures})`], ...constraintFacts(outcome));
  if (!("seconds" in result)) return rows;
  const method = `${preset}${noFlows ? " without flows" : ""}, seed ${result.seed}, ${counted(result.runs, "cycle")}`;
  const parts = `reading ${duration(read)}, partitioning ${duration(result.seconds.partition)}`;
  return [
    ...rows,
    [
      "search",
      `${method}, ${result.workers < result.threads ? `${result.workers} of ` : ""}${
        counted(result.threads, "thread")
      }, backend ${result.backend}`,
    ],
    ["time", `${duration(outcome.total ?? elapsedSeconds())} (${parts})`],
  ];
}

function constraintFacts({ command, result, initial }: Outcome): [string, string][] {
  const { weights, blockPieces, violations = [], moved, movedWeight } = result, k = result.blockWeights.length;
  const empty = command.options.allowEmpty ? k - new Set(result.blocks).size : 0;
  const blocks = `${k}${empty > 0 ? ` (${empty} empty)` : ""}`;
  const spread = ({ blockWeights, minWeights, maxWeights }: WeightScore) => {
    const least = minWeights.some(Boolean) ? `at least ${range(minWeights)}, ` : "";
    return `${range(blockWeights)} (${least}at most ${range(maxWeights)})`;
  };
  const rows: [string, string][] = [["blocks", weights.length > 1 ? blocks : `${blocks}, of weight ${spread(result)}`]];
  for (const [index, weight] of weights.length > 1 ? weights.entries() : []) {
    rows.push([`weight ${index + 1}`, `${spread(weight)}, imbalance ${percent(weight.imbalance, 2)}`]);
  }
  const cutNets = k <= MOST_LISTED_BLOCKS ? result.blockCutNets.map(figure).join(", ") : range(result.blockCutNets);
  const { maxCutNets, maxNeighbours } = command.options;
  const cutNetLimit = maxCutNets === undefined ? "" : ` (at most ${range([...cutNetLimitsOf(command.options)])})`;
  rows.push(["cut nets", `per block: ${cutNets}${cutNetLimit}`]);
  if (maxNeighbours !== undefined) {
    rows.push(["borders", `neighbours per block: ${range(result.blockNeighbours)} (at most ${maxNeighbours})`]);
  }
  if (blockPieces) rows.push(["pieces", `${range(blockPieces)} per block`]);
  rows.push(["balance", `${result.balanced ? "balanced" : "NOT balanced"}, imbalance ${percent(result.imbalance, 2)}`]);
  for (const violation of violations) rows.push(["broken", violation]);
  if (initial && moved !== undefined) {
    const added = initial.reduce((count, block) => count + +(block < 0), 0);
    const placed = added > 0 ? `, and ${counted(added, "new one was", "new ones were")} placed` : "";
    const weight = movedWeight === undefined || movedWeight === moved ? "" : `, of weight ${figure(movedWeight)}`;
    const old = counted(initial.length - added, "old vertex", "old vertices");
    rows.push(["moved", `${moved} of ${old}${weight}${placed}`]);
  }
  return rows;
}

/** One row per level, coarsest first, below a row of headings. */
export function levelTable(levels: LevelRecord[], objectiveName: string): string[][] {
  const rows = levels.map(({ vertices, nets, pins, objective, gains }, i) => [
    ...[levels.length - 1 - i, vertices, nets, pins].map(String),
    ...REFINERS.map(([refiner]) => `${gains[refiner] < 0 ? "+" : ""}${figure(-gains[refiner])}`),
    figure(objective),
  ]);
  return [["level", "vertices", "nets", "pins", ...REFINERS.map(([, name]) => name), objectiveName], ...rows];
}

/** The summary for people. `written` names the files that were written. */
export function asSummary(outcome: Outcome, written: string[]): string {
  const { command, result } = outcome;
  const rows = [...facts(outcome), ...written.map((name) => ["wrote", printable(name)])];
  const summary = rows.map(([label, text]) => `${label.padEnd(8)} ${text}\n`).join("");
  return command.verbose && "seconds" in result ? details(result, command) + summary : summary;
}

function details({ levels, phases, seconds, flows }: PartitionResult, command: Command): string {
  const times = Object.entries(PHASE_NAMES).map(([phase, name]) => {
    const spent = phases[phase as Phase];
    return [name, duration(spent), percent(spent / seconds.partition)];
  });
  const { balance, gain, block } = flows.conflicts;
  const searches = `flows: ${counted(flows.searches, "search", "searches")}, ` +
    `${counted(flows.improvements, "improvement")}, ${counted(balance + gain + block, "conflict")}, ` +
    `${counted(flows.reverts, "revert")}, ${counted(flows.timeouts, "time-out")}\n`;
  const tables = [levelTable(levels, objectiveOf(command.options)), [["phase", "time", "share"], ...times]];
  return [...tables.map(aligned), searches, ""].join("\n");
}

function aligned(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) => column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => `${row.map(pad).join("  ")}\n`).join("");
}
