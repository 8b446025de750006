/** The command's work: check the files, read, partition or score, write. */
import { formatPartition } from "../formats/partition_file.ts";
import { program } from "../host/host.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { objectiveOf } from "../problem/plan.ts";
import { EXIT } from "./exit_codes.ts";
import { type FilePlan, planFiles, withTable } from "./file_plan.ts";
import type { Command } from "./flags.ts";
import { readSideFiles, scanning, sourceOf, withTarget } from "./inputs.ts";
import { Interrupts } from "./interrupts.ts";
import { type Content, type Output, writeOutputs, writeStandardOutput } from "./outputs.ts";
import { LEAST_SECONDS, type RequestOptions, Runner } from "./runner.ts";
import { asJson, asSummary, idMap, type Outcome } from "./summary.ts";
import { elapsedSeconds, type Terminal } from "./terminal.ts";
import { unevenBlocks } from "./uneven_blocks.ts";

/** What `--time-limit` sets aside for writing and exiting, and for the passes that the further outputs need. */
const WRITE_SECONDS = { base: 0.05, perVertex: 5e-8, perId: 4e-7, reportPerPin: 3e-8, reportPerNodePair: 1e-6 };

/** Carries out the command and returns the exit code. */
export async function runCommand(given: Command, terminal: Terminal): Promise<number> {
  const interrupts = new Interrupts(terminal), { threads, workers, backend } = given.options;
  // A progress line needs this thread to draw it.
  const runner = new Runner({ threads, workers, backend, mayBlock: !terminal.isLive });
  const command = await withTarget(given, runner, terminal), named = planFiles(command);

  const readingBegan = elapsedSeconds();
  // A progress line would overwrite what the user types.
  if (command.input !== "-" || !program.isTerminal("stdin")) terminal.status("reading");
  const reading = { ...command.reading, ...scanning(command.input, command, terminal) };
  const input = await runner.read(sourceOf(command.input), reading, command.options, !command.evaluate);
  const files = await withTable(command, named, input, (notice) => terminal.notice(notice));
  const { evaluate, ...sideFiles } = await readSideFiles(command, input, terminal);
  const read = elapsedSeconds() - readingBegan;

  const options: RequestOptions = {
    ...command.options,
    ...sideFiles,
    timeLimit: secondsLeft(command, files, input),
    signal: interrupts.signal,
    onNotice: (notice) => terminal.notice(notice),
    onProgress: terminal.isLive ? (progress) => terminal.progress(progress, objectiveOf(command.options)) : undefined,
  };
  const run = () => runner.run({ input, options, evaluate });
  const answer = await (evaluate ? run() : interrupts.allowToFinish(run));
  const outcome = {
    ...answer,
    command,
    input,
    initial: sideFiles.initial?.[0],
    read,
    interrupted: interrupts.signal.aborted,
  };
  await deliver(outcome, files, terminal);
  return conclude(outcome, terminal);
}

/** Says what is wrong with the result, and returns the exit code. */
function conclude({ command, hypergraph, result, interrupted }: Outcome, terminal: Terminal): number {
  const { connected, minWeights, allowEmpty, maxCutNets, maxNeighbours } = command.options;
  if (!result.balanced) {
    const verdict = (maxCutNets ?? maxNeighbours) !== undefined
      ? command.evaluate ? "the partition breaks a limit" : "no partition within all limits was found"
      : command.evaluate
      ? `the partition is not balanced${connected ? " and connected" : ""}`
      : `no balanced${connected ? ", connected" : ""} partition was found`;
    terminal.error(`${verdict}: ${result.cause}`);
  } else if (!command.evaluate && minWeights === undefined) {
    const notice = unevenBlocks(hypergraph, result, allowEmpty);
    if (notice) terminal.notice(notice);
  }
  if (interrupted) terminal.error("interrupted; the best partition found so far was written");
  return interrupted ? EXIT.interrupted : result.balanced ? EXIT.balanced : EXIT.imbalanced;
}

/** The part of `--time-limit` that the search may use. */
function secondsLeft(
  { options }: Command,
  { report, table, netBlocks }: FilePlan,
  { vertexCount, pinCount }: Hypergraph,
): number | undefined {
  if (options.timeLimit === undefined) return undefined;
  const { base, perVertex, perId, reportPerPin, reportPerNodePair } = WRITE_SECONDS;
  const reporting = reportPerPin * pinCount + reportPerNodePair * (options.target?.vertexCount ?? 0) ** 2;
  const writing = base + (perVertex + (table ? perId : 0)) * vertexCount + (report ? reporting : 0) +
    (netBlocks ? reportPerPin * pinCount : 0);
  return Math.max(options.timeLimit - elapsedSeconds() - writing, LEAST_SECONDS);
}

/** Writes the files, then the summary or the JSON. Standard output only ever gets one document. */
async function deliver(outcome: Outcome, files: FilePlan, terminal: Terminal): Promise<void> {
  const { command, result, hypergraph, input = hypergraph } = outcome, { blocks } = result;
  const blocksInJson = Boolean(command.json) && files.partition?.kind === "stdout";
  const contents = new Map<Output, Content>();
  if (files.partition && !blocksInJson) contents.set(files.partition, formatPartition(blocks));
  if (files.idMap) contents.set(files.idMap, idMap(outcome));
  if (files.table || files.netBlocks) {
    const { idTable, netBlockLines } = await import("./documents.ts");
    if (files.table) contents.set(files.table, idTable(input, blocks, files.table.name));
    if (files.netBlocks) contents.set(files.netBlocks, netBlockLines(input, blocks, result.blockWeights.length));
  }
  if (files.report) contents.set(files.report, (await import("./report/page.ts")).reportPage(outcome));
  terminal.endStatus();
  await writeOutputs(contents);

  const outputs = [...contents.keys()];
  if (command.json) await writeStandardOutput(asJson(outcome, blocksInJson));
  if (command.quiet || (command.json && !command.verbose)) return;
  const summary = asSummary(outcome, outputs.filter(({ kind }) => kind !== "stdout").map(({ name }) => name));
  if (command.json || outputs.some(({ kind }) => kind === "stdout")) terminal.print(summary);
  else await writeStandardOutput(summary);
}
