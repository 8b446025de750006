/** Reads a hypergraph in any format. */
import { InputError, OptionError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { Head } from "./detect.ts";
import { type Format, FORMAT_TRAITS, formatOfName, type Reading } from "./names.ts";
import { type RunOnTeam, teamReader } from "./parallel/task.ts";
import { headOf, mayBeAnotherFormat, parse, type ParseOptions } from "./parse.ts";
import { Scanner, type ScanOptions } from "./scanner.ts";
import { nameOf, type Source } from "./source.ts";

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
      const advice = await adviceOn(format, head);
      if (advice) error.message += ` (read as ${title}; ${advice})`;
    }
    throw head ? (await import("./foreign.ts")).withTrueCause(error, scanner.name, head.bytes) : error;
  } finally {
    await scanner.close();
  }
  if (options.format === undefined && format === "hmetis" && mayBeAnotherFormat(hypergraph, head)) {
    const advice = await adviceOn(format, head);
    if (advice) scanner.notice(`read as ${title}, as its extension says, but ${advice}`);
  }
  return hypergraph;
}

async function adviceOn(format: Format, head: Head): Promise<string> {
  const { detect, otherShape } = await import("./detect.ts");
  return otherShape(format, detect(head));
}
