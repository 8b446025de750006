/** Decides where each result goes, and refuses before any work what could not be written or would destroy an input. */
import { hasNames, type NamedVertices } from "../formats/id_matcher.ts";
import { InputError, OptionError } from "../host/errors.ts";
import { fs, type Stats } from "../host/system.ts";
import { causeOf, codeOf } from "../host/system_errors.ts";
import type { Command } from "./flags.ts";
import { checkWritable, type Output, resolveOutput } from "./outputs.ts";

/** The outputs of a command, all found writable. */
export interface FilePlan {
  partition?: Output;
  report?: Output;
  idMap?: Output;
  table?: Output;
  netBlocks?: Output;
}

/** Throws a typed error if the command's files do not go together. */
export function planFiles(command: Command): FilePlan {
  const { input, vertexWeights, fixed, groups, target, evaluate, initial = [] } = command;
  const inputs = [input, vertexWeights, fixed, groups, target, evaluate, ...initial]
    .filter((path) => path !== undefined).map((path) => ({ path, info: describeInput(path) }));
  if (inputs.filter(({ path }) => path === "-").length > 1) {
    throw new OptionError("standard input (-) can be read only once");
  }
  const { path, info } = inputs[0];
  const hasName = info?.isFile() && !/^(-$|\/dev\/(stdin$|fd\/))/.test(path);
  const piped = command.table === "-" || command.netBlocks === "-" ? undefined : "-";
  const defaultOutput = evaluate ? undefined : hasName ? `${path}.part.${command.options.k}` : piped;

  const claimed = new Map<string, string>();
  const claim = (flag: string, name: string | undefined) => {
    if (name === undefined) return undefined;
    const output = resolveOutput(name);
    const input = output.kind === "file" && inputs.find(({ path, info }) => isSameFile(output, path, info));
    if (input) {
      const replaced = input.path === "-" ? "the file on standard input" : `the input ${input.path}`;
      throw new OptionError(`writing ${name} would replace ${replaced}; choose another name with ${flag}`);
    }
    const rival = output.kind !== "stream" && claimed.get(output.path);
    if (rival) {
      const place = output.kind === "stdout" ? "standard output" : name;
      throw new OptionError(`${rival} and ${flag} would both write to ${place}; choose another file for one of them`);
    }
    claimed.set(output.path, flag);
    checkWritable(output);
    return output;
  };
  const partition = claim("--output", command.output ?? defaultOutput);
  // The JSON takes the partition in, but nothing else can share standard output with it.
  if (command.json) claimed.set("-", "--json");
  return {
    partition,
    report: claim("--report", command.report),
    idMap: claim("--id-map", command.idMap),
    table: claim("--table", command.table),
    netBlocks: claim("--net-blocks", command.netBlocks),
  };
}

/**
 * Adds the table of ids and blocks, once the input is known to name its vertices: a partition file alone does not say
 * which line is whose. It goes beside the partition file, unless the command names an output.
 */
export async function withTable(
  command: Command,
  plan: FilePlan,
  input: NamedVertices,
  onNotice: (notice: string) => void,
): Promise<FilePlan> {
  const { table, idMap, output, evaluate, json } = command;
  if (!table && (idMap || evaluate || !hasNames(input))) return plan;
  const fault = (await import("../formats/tables/id_table.ts")).unfitForTable(input);
  if (table && fault) throw new OptionError(`--table cannot be written, since ${fault}; use --id-map`, "table");
  if (table) return plan;
  if (!output && !fault && plan.partition?.kind === "file") {
    return planFiles({ ...command, table: `${plan.partition.name}.csv` });
  }
  const flags = fault ? "--id-map FILE" : "--table FILE or --id-map FILE";
  if (!json) onNotice(`the input names its vertices: ${flags} lists each id with its block`);
  return plan;
}

function describeInput(path: string): Stats | undefined {
  try {
    return fs.statSync(path === "-" ? "/dev/stdin" : path);
  } catch (error) {
    // Not every system has /dev/stdin.
    if (path === "-") return undefined;
    throw new InputError(`cannot be read: ${codeOf(error) === "ENOENT" ? "no such file" : causeOf(error)}`, path);
  }
}

function isSameFile({ path, existing }: Output, inputPath: string, input: Stats | undefined): boolean {
  if (!existing || !input) return false;
  // Only inodes see through hard links. But some file systems have none, and large numbers arrive rounded.
  if (input.ino && Number.isSafeInteger(input.ino)) return input.ino === existing.ino && input.dev === existing.dev;
  return inputPath !== "-" && input.isFile() && fs.realpathSync.native(inputPath) === path;
}
