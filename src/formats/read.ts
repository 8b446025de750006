/** Reads a hypergraph in any format. */
import { InputError, OptionError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { Head } from "./detect.ts";
import { type Format, FORMAT_TRAITS, formatOfName, type Reading } from "./names.ts";
import { type RunOnTeam, teamReader } from "./parallel/task.ts";
import { headOf, mayBeAnotherFormat, parse, type ParseOptions } from "./parse.ts";
import { Scanner, type ScanOptions } from "./scanner.ts";
import { canBeReadAgain, nameOf, type Source } from "./source.ts";

/** The options of `readHypergraph`. */
export interface ReadOptions extends ScanOptions, Reading {
  /** The default is what the extension says, and else what the content shows. */
  format?: Format;
}

/** The options must have been checked. `runOnTeam` is asked only for a large file that a team can read. */
export async function readHypergraph(
  source: Source,
  options: ReadOptions = {},
  runOnTeam?: RunOnTeam,
): Promise<Hypergraph> {
  const name = options.name ?? nameOf(source), isTable = asksForTable(options, name);
  const format = isTable ? "edges" : options.format ?? formatOfName(name);
  const readOnTeam = runOnTeam && teamReader(source, options.encoding, runOnTeam);
  if (format === undefined || (options.format === undefined && !isTable && FORMAT_TRAITS[format].yieldsToContent)) {
    const { model, encoding, onNotice, signal } = options,
      reading = { name, model, encoding, onNotice, signal, readOnTeam };
    return (await import("./by_content.ts")).readByContent(source, reading, format);
  }
  return await readAs(format, source, { ...options, readOnTeam });
}

/** Options that only a table has settle the format, unless it is known to be another. */
function asksForTable({ format, model, columns, header }: ReadOptions, name: string): boolean {
  const known = format ?? formatOfName(name) ?? "edges", key = columns ? "columns" : header !== undefined && "header";
  if (!key || known === "edges") return known === "edges" && (Boolean(key) || model === "incidence");
  throw new OptionError(`${option(key)} is for tables, but ${name} is ${FORMAT_TRAITS[known].title}`, key);
}

async function readAs(format: Format, source: Source, options: ScanOptions & ParseOptions): Promise<Hypergraph> {
  const scanner = new Scanner(source, options), { title, yieldsToContent } = FORMAT_TRAITS[format];
  let head: Head | undefined, hypergraph;
  try {
    head = await headOf(scanner);
    hypergraph = await parse(scanner, format, options);
  } catch (error) {
    // Edge lists and meshes often have another format's shape by chance.
    if (head && error instanceof InputError && error.line !== undefined && !yieldsToContent) {
      const { detect, otherShape } = await import("./detect.ts"), advice = otherShape(format, detect(head));
      if (advice) error.message += ` (read as ${title}; ${advice})`;
    }
    throw head ? (await import("./foreign.ts")).withTrueCause(error, scanner.name, head.bytes) : error;
  } finally {
    await scanner.close();
  }
  if (options.format || format !== "hmetis" || !mayBeAnotherFormat(hypergraph, head)) return hypergraph;
  const { shape = format } = (await import("./detect.ts")).detect(head);
  if (shape === format) return hypergraph;

  // A graph's lines also pass for nets. If those leave the last vertices unused, the header has counted edges.
  const isSettled = shape !== "metis" || hypergraph.vertexCount > hypergraph.netCount;
  const other = FORMAT_TRAITS[shape].title, asNamed = `if it is ${title}, use ${option("format", format)}`;
  if (!isSettled || !canBeReadAgain(source)) {
    const cure = `if so, use ${option("format", shape)}; ${asNamed}`;
    throw new InputError(`the file has the shape of ${other}, though not its extension: ${cure}`, scanner.name, 1);
  }
  scanner.notice(`read as ${other}, by its content; ${asNamed}`);
  return await readAs(shape, source, { ...options, format: shape });
}
