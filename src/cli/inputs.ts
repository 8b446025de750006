/** Reads the files that a command names. */
import { checkOptions } from "../api/check_options.ts";
import { blockCount } from "../problem/balance_rules.ts";
import { prepare } from "../api/prepare.ts";
import { targetFault } from "../problem/target.ts";
import { formatOfName } from "../formats/names.ts";
import type { RunOnTeam } from "../formats/parallel/task.ts";
import { readPartition } from "../formats/partition_file.ts";
import { readHypergraph } from "../formats/read.ts";
import type { ScanOptions } from "../formats/scanner.ts";
import { InputError, OptionError } from "../host/errors.ts";
import { process } from "../host/host.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { type Command, withFlagNames } from "./flags.ts";
import type { Terminal } from "./terminal.ts";

/** What the files hold. */
export interface Inputs {
  /** As its file has it. */
  input: Hypergraph;
  /** The input, with the changes that the flags ask for. */
  hypergraph: Hypergraph;
  /** The command's options, without those changes. */
  options: Command["options"];
  fixed?: Int32Array;
  groups?: number[][];
  /** Those of `--initial`, or the one of `--evaluate`. */
  partitions: Int32Array[];
}

const sourceOf = (path: string) => path === "-" ? process.standardInput() : path;

function scanning(path: string, terminal: Terminal): ScanOptions {
  return { name: path === "-" ? "<stdin>" : path, onNotice: (notice) => terminal.notice(notice) };
}

/** Puts the graph of `--target` and its k into the options. It is read first, so that a bad one is refused at once. */
export async function withTarget(command: Command, terminal: Terminal): Promise<Command> {
  const { target: path, options: { k } } = command;
  if (path === undefined) return command;
  const reading = { ...scanning(path, terminal), format: formatOfName(path) ? undefined : "metis" as const };
  const target = await readHypergraph(sourceOf(path), reading), fault = targetFault(target, k);
  if (fault) throw new InputError(`the target ${withFlagNames(fault)}`, reading.name);
  const options = { ...command.options, target, k: target.vertexCount };
  checkOptions(options);
  return { ...command, options };
}

export async function readInputs(command: Command, terminal: Terminal, runOnTeam?: RunOnTeam): Promise<Inputs> {
  const { format, model, columns, header } = command, k = blockCount(command.options);
  const reading = { ...scanning(command.input, terminal), format, model, columns, header };
  const input = await readHypergraph(sourceOf(command.input), reading, runOnTeam), { vertexCount, vertexIds } = input;
  const about = (path: string) => ({ ...scanning(path, terminal), vertexCount, vertexIds });
  if (command.table) await checkTable(input);

  let vertexWeights;
  if (command.vertexWeights) {
    const { readVertexWeights } = await import("../formats/vertex_weights_file.ts");
    vertexWeights = await readVertexWeights(sourceOf(command.vertexWeights), about(command.vertexWeights));
  }
  const onNotice = (notice: string) => terminal.notice(withFlagNames(notice));
  // The partition that a move cost needs is read only after this check.
  const { moveCost, ...others } = command.options;
  const { hypergraph, options } = prepare(input, { ...others, vertexWeights, onNotice });
  const inputs: Inputs = { input, hypergraph, options: { ...options, moveCost }, partitions: [] };

  const readBlocks = (path: string, freeMeans?: string) =>
    readPartition(sourceOf(path), { ...about(path), k, allowFree: !!freeMeans, freeMeans });
  if (command.fixed) inputs.fixed = await readBlocks(command.fixed, "a free vertex");
  if (command.groups) {
    const { readGroups } = await import("../formats/groups_file.ts");
    inputs.groups = await readGroups(sourceOf(command.groups), about(command.groups));
  }
  if (command.evaluate) inputs.partitions.push(await readBlocks(command.evaluate));
  for (const path of command.initial ?? []) inputs.partitions.push(await readBlocks(path, "a new vertex"));
  if (vertexIds && !command.idMap && !command.table && !command.json && !command.evaluate) {
    terminal.notice("the input names its vertices: --table FILE or --id-map FILE lists each id with its block");
  }
  return inputs;
}

async function checkTable(input: Hypergraph): Promise<void> {
  const fault = (await import("../formats/tables/id_table.ts")).unfitForTable(input);
  if (fault) throw new OptionError(`--table cannot be written, since ${fault}; use --id-map`);
}
