/** Writes results so that a file is either complete or as it was before, or else a complete copy is named. */
import { InputError } from "../host/errors.ts";
import { program } from "../host/host.ts";
import { fs, open, paths, process, type Stats } from "../host/system.ts";
import { causeOf, codeOf } from "../host/system_errors.ts";

/** Where a result goes. */
export interface Output {
  /** As the user gave it. */
  name: string;
  /** A file is replaced as a whole. A stream, such as a pipe or /dev/null, can only be written to. */
  kind: "file" | "stream" | "stdout";
  /** For a file, the path with all links followed, so that a rename replaces the target and not the link. */
  path: string;
  existing?: Stats;
}

/** Asked now, since a terminal that has hung up no longer answers as one. */
const IS_ON_TERMINAL = program.isTerminal("stdout");

export type Content = Uint8Array | string;

/** Finds out what `name` stands for. */
export function resolveOutput(name: string): Output {
  if (/^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/.test(name)) return { name, kind: "stdout", path: "-" };
  return blaming(name, () => {
    const existing = unlessMissing(() => fs.statSync(name));
    if (existing?.isDirectory() || name.endsWith("/")) throw new InputError("cannot be written: it is a folder", name);
    // An inherited descriptor may lead to a regular file, but that one belongs to the shell.
    const isDescriptor = /^\/(dev\/stderr|(dev|proc\/self)\/fd\/\d+)$/.test(name);
    if (existing && (!existing.isFile() || isDescriptor)) return { name, kind: "stream", path: name };
    return { name, kind: "file", path: existing ? fs.realpathSync.native(name) : futurePath(name), existing };
  });
}

/** The real path that a missing file will have. It may be the target of a dangling link. */
function futurePath(path: string): string {
  const folder = fs.realpathSync.native(paths.dirname(path));
  const isLink = unlessMissing(() => fs.lstatSync(path))?.isSymbolicLink();
  return isLink ? futurePath(paths.resolve(folder, fs.readlinkSync(path))) : paths.join(folder, paths.basename(path));
}

/** Throws if the output could not be written later. Changes nothing. */
export function checkWritable({ name, kind, path, existing }: Output): void {
  if (kind !== "file") return;
  blaming(name, () => {
    // A rename would succeed over a write-protected file, against its owner's wish.
    if (existing) fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY));
    probe(paths.dirname(path));
  });
}

/** Writes a byte and not just a name, since a full disk still accepts empty files. */
function probe(folder: string): void {
  const path = temporaryPath(folder);
  try {
    fs.writeFileSync(path, "\n", { flag: "wx" });
  } finally {
    discard(path);
  }
}

/** Writes all outputs. No file is replaced until there is a whole draft of each. */
export async function writeOutputs(contents: Map<Output, Content>): Promise<void> {
  const replaced = [...contents].filter(([{ kind }]) => kind === "file");
  for (const [{ name, kind }, content] of contents) {
    if (kind === "stdout") await writeStandardOutput(content);
    if (kind === "stream") await blamingStream(name, fs.promises.appendFile(name, content));
  }
  // From here on nothing yields, so no signal handler can exit and leave a draft behind.
  const drafts = replaced.map(([{ path }]) => temporaryPath(paths.dirname(path)));
  try {
    replaced.forEach(([output, content], i) => blaming(output.name, () => writeDraft(drafts[i], content, output)));
  } catch (error) {
    drafts.forEach(discard);
    throw error;
  }
  const failures = replaced.flatMap(([output, content], i) => putInPlace(drafts[i], content, output) ?? []);
  if (failures.length > 0) throw new InputError(failures.join("\n"));
}

/** If it fails, it leaves the draft and returns a message that names it. */
function putInPlace(draft: string, content: Content, { name, path, existing }: Output): string | undefined {
  try {
    fs.renameSync(draft, path);
  } catch {
    // A bind-mounted file, or another user's in a sticky folder, can be written but not replaced.
    try {
      // Linux refuses the flag that would create such a file.
      using file = open(path, existing ? fs.constants.O_WRONLY | fs.constants.O_TRUNC : "w");
      fs.writeFileSync(file.fd, content);
      fs.fdatasyncSync(file.fd);
      discard(draft);
    } catch (error) {
      return `${name}: cannot be written: ${causeOf(error)}. Its content is in ${draft}`;
    }
  }
}

function writeDraft(path: string, content: Content, { existing }: Output): void {
  using file = open(path, "wx", existing && existing.mode & 0o777);
  fs.writeFileSync(file.fd, content);
  if (!existing) return;
  // The mask of the process has taken bits from the mode.
  fs.chmodSync(path, existing.mode & 0o777);
  // Some file systems only notice a full disk when they flush, and the earlier file must outlive that.
  fs.fdatasyncSync(file.fd);
}

/** Writes to standard output. A reader that has left, as `head` or a closed terminal does, is no error. */
export function writeStandardOutput(content: Content): Promise<void> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return blamingStream("standard output", program.writeOutput(bytes));
}

function temporaryPath(folder: string): string {
  return paths.join(folder, `.flowpart-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

function discard(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch {
    // It was never created, and the error that says why is on its way.
  }
}

function unlessMissing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

function blaming<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asWriteError(name, error as Error);
  }
}

function blamingStream(name: string, writing: Promise<void>): Promise<void> {
  return writing.catch((error) => {
    const hasHungUp = IS_ON_TERMINAL &&
      (codeOf(error) === "EIO" || /^(input\/output|i\/o) error/i.test(causeOf(error)));
    if (codeOf(error) !== "EPIPE" && !hasHungUp) throw asWriteError(name, error);
  });
}

function asWriteError(name: string, error: Error): InputError {
  if (error instanceof InputError) return error;
  const cause = codeOf(error) === "ENOENT" ? "its folder does not exist" : causeOf(error);
  return new InputError(`cannot be written: ${cause}`, name);
}
