/** Reads the files that a command names besides its input. */
import { checkOptions } from "../api/check_options.ts";
import { formatOfName } from "../formats/names.ts";
import { readPartition } from "../formats/partition_file.ts";
import type { ReadOptions } from "../formats/read.ts";
import type { ScanOptions } from "../formats/scanner.ts";
import type { Source } from "../formats/source.ts";
import { InputError } from "../host/errors.ts";
import { program } from "../host/host.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { blockCount } from "../problem/balance_rules.ts";
import { targetFault } from "../problem/target.ts";
import type { Command } from "./flags.ts";
import type { Runner } from "./runner.ts";
import type { Terminal } from "./terminal.ts";

/** What the files that give values to vertices hold. */
export interface SideFiles {
  vertexWeights?: ArrayLike<number>;
  fixed?: Int32Array;
  groups?: number[][];
  initial?: Int32Array[];
  evaluate?: Int32Array;
}

export function sourceOf(path: string): Source {
  return path === "-" ? program.standardInput() : path;
}

/** What the reader of any of the command's files is told. */
export function scanning(path: string, { reading }: Command, terminal: Terminal): ScanOptions {
  const onNotice = (notice: string) => terminal.notice(notice);
  return { name: path === "-" ? "<stdin>" : path, encoding: reading?.encoding, onNotice };
}

/** A target is a METIS graph, unless its name says otherwise. */
export function targetFormat(path: string): ReadOptions["format"] {
  return formatOfName(path) ? undefined : "metis";
}

/** Puts the graph of `--target` and its k into the options. It is read first, so that a bad one is refused at once. */
export async function withTarget(command: Command, runner: Runner, terminal: Terminal): Promise<Command> {
  const { target: path, options: { k } } = command;
  if (path === undefined) return command;
  const reading = { ...scanning(path, command, terminal), format: targetFormat(path) };
  const target = await runner.read(sourceOf(path), reading), fault = targetFault(target, k);
  if (fault) throw new InputError(`the target ${fault}`, reading.name);
  const options = { ...command.options, target, k: target.vertexCount };
  checkOptions(options);
  return { ...command, options };
}

export async function readSideFiles(command: Command, input: Hypergraph, terminal: Terminal): Promise<SideFiles> {
  const { vertexCount, vertexIds } = input, { byPosition } = command, k = blockCount(command.options);
  const about = (path: string) => ({ ...scanning(path, command, terminal), vertexCount, vertexIds, byPosition });
  const readBlocks = (path: string, role?: "fixed" | "initial") =>
    readPartition(sourceOf(path), { ...about(path), k, role });

  const found: SideFiles = {};
  if (command.vertexWeights) {
    const { readVertexWeights } = await import("../formats/vertex_weights_file.ts");
    found.vertexWeights = await readVertexWeights(sourceOf(command.vertexWeights), about(command.vertexWeights));
  }
  if (command.fixed) found.fixed = await readBlocks(command.fixed, "fixed");
  if (command.groups) {
    const { readGroups } = await import("../formats/groups_file.ts");
    found.groups = await readGroups(sourceOf(command.groups), about(command.groups));
  }
  if (command.evaluate) found.evaluate = await readBlocks(command.evaluate);
  for (const path of command.initial ?? []) (found.initial ??= []).push(await readBlocks(path, "initial"));
  return found;
}
