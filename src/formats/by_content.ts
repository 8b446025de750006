/** Reads a file whose name does not settle its format, by trying what its content suggests. */
import { InputError, OptionError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import type { Chunks } from "./chunks.ts";
import { detect, type Detection, type Head, otherShape } from "./detect.ts";
import { type Format, FORMAT_TRAITS } from "./names.ts";
import { headOf, mayBeAnotherFormat, parse, type ParseOptions } from "./parse.ts";
import { Scanner, type ScanOptions } from "./scanner.ts";
import { type Source, textChunks } from "./source.ts";

/** One reading of the file. Its notices are held back until it is chosen. */
interface Attempt {
  format: Format;
  notices: string[];
  hypergraph?: Hypergraph;
  error?: Error;
}

/** `named` is the format of the extension. If the file is valid both as that and as another, it is refused. */
export async function readByContent(
  source: Source,
  options: ScanOptions & ParseOptions & { name: string },
  named?: Format,
): Promise<Hypergraph> {
  const chunks = textChunks(source, options.name, options), kept: Uint8Array[] = [];
  const attempt = async (format: Format, isLast: boolean): Promise<Attempt> => {
    const notices: string[] = [], onNotice = (notice: string) => void notices.push(notice);
    try {
      const scanner = new Scanner(source, { ...options, onNotice }, replayed(kept, chunks, !isLast));
      return { format, notices, hypergraph: await parse(scanner, format, options) };
    } catch (error) {
      if (!(error instanceof OptionError || (error instanceof InputError && error.line !== undefined))) throw error;
      return { format, notices, error };
    }
  };
  let head: Head | undefined;
  try {
    head = await headOf(new Scanner(source, options, replayed(kept, chunks, true)));
    const detection = detect(head), { candidates } = detection, attempts: Attempt[] = [];
    const fallback = named ?? (isTable(head, detection) ? "edges" : undefined);
    let found: Attempt | undefined;
    for (const format of candidates) {
      const next = await attempt(format, !fallback && format === candidates.at(-1));
      attempts.push(next);
      // Rows of three numbers easily pass for several weights per vertex, so those do not overrule an extension.
      if (!next.hypergraph || (named && next.hypergraph.weightCount > 1)) continue;
      found = next;
      break;
    }
    const last = fallback && (named || !found) ? await attempt(fallback, true) : undefined;
    if (found && last?.hypergraph) refuseBoth(options.name, found.format, last.format);
    if (found?.format === "hmetis" && otherShape("hmetis", detection) && mayBeAnotherFormat(found.hypergraph!, head)) {
      refuseBoth(options.name, "hmetis", detection.shape!);
    }
    const chosen = found ?? last ?? attempts.find(({ format }) => format === (detection.shape ?? "hmetis")) ??
      attempts[0];
    const { title } = FORMAT_TRAITS[chosen.format];
    if (!chosen.hypergraph) {
      if (chosen.error instanceof InputError && !named && head.bytes.length > 0) {
        const advice = otherShape(chosen.format, detection) ||
          `${option("format")} names another format, such as edges`;
        chosen.error.message += ` (read as ${title}${last ? "" : `; ${advice}`})`;
      }
      throw chosen.error;
    }
    if (named ? chosen.format !== named : ["metis", "edges"].includes(chosen.format)) {
      options.onNotice?.(`${options.name}: read as ${title}, by its content`);
    }
    for (const notice of chosen.notices) options.onNotice?.(notice);
    return chosen.hypergraph;
  } catch (error) {
    throw (await import("./foreign.ts")).withTrueCause(error, options.name, head?.bytes ?? kept[0]);
  } finally {
    await chunks.return();
  }
}

function refuseBoth(name: string, ...formats: Format[]): never {
  const [first, second] = formats.map((format) => `${FORMAT_TRAITS[format].title} (${option("format", format)})`);
  throw new InputError(`the file may be ${first} or ${second}: say which`, name, 1);
}

/** Whether the rows have one width, and the first is no header that the others fit, as in an hMETIS file with a fault. */
function isTable({ bytes, isWhole }: Head, { shape }: Detection): boolean {
  const lines = new TextDecoder().decode(bytes).split(/[\r\n]+/).slice(0, isWhole ? undefined : -1);
  const filled = lines.map((line) => line.trim()).filter((line) => /^[^#%]/.test(line));
  if (shape || filled.length < 2) return false;
  if (filled.slice(0, 2).every((line) => /[,;]/.test(line))) return true;
  const [first, ...rows] = filled.map((line) => line.replace(/\s+[#%].*/, "").split(/\s+/));
  if (first.length < 2 || rows.some((row) => row.length !== first.length)) return false;
  const [netCount, vertexCount, code = 0] = first.map(Number);
  if (![0, 1, 10, 11].includes(code) || !Number.isInteger(netCount + vertexCount)) return true;
  const strays = rows.filter((row) => row.slice(code % 2).some((pin) => !(Number(pin) <= vertexCount)));
  return rows.length !== netCount && strays.length > 1;
}

/** The text from its start. A pipe cannot be read twice, so while another try may follow, what is read is kept. */
async function* replayed(kept: Uint8Array[], rest: Chunks, keeps: boolean): Chunks {
  if (keeps) yield* kept;
  else while (kept.length > 0) yield kept.shift()!;
  for (let next; !(next = await rest.next()).done;) {
    if (keeps) kept.push(new Uint8Array(next.value));
    yield next.value;
  }
}
