/** The command's work: check the files, read, partition or score, write. */
import { formatPartition } from "../formats/partition_file.ts";
import { process } from "../host/host.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { evaluate } from "../api/evaluate.ts";
import { InterruptedError, Partitioner, readOnWorkers, runOnCallersThread } from "../api/partitioner.ts";
import type { PartitionOptions, PartitionResult } from "../api/types.ts";
import { expectedSeconds, workersFor } from "../api/workload.ts";
import { isBrief } from "./brief_search.ts";
import { EXIT } from "./exit_codes.ts";
import { type FilePlan, planFiles } from "./file_plan.ts";
import { type Command, withFlagNames } from "./flags.ts";
import { readInputs, withTarget } from "./inputs.ts";
import { Interrupts } from "./interrupts.ts";
import { checkFolder, type Content, type Output, writeOutputs, writeStandardOutput } from "./outputs.ts";
import { asJson, asSummary, idMap, objectiveOf, type Outcome } from "./summary.ts";
import { elapsedSeconds, type Terminal } from "./terminal.ts";
import { unevenBlocks } from "./uneven_blocks.ts";

/** A smaller file is partitioned on the main thread, so workers would only delay it. */
const INLINE_BYTES = 20_000;
/** On the high side: if more workers are needed, they start after reading. */
const BYTES_PER_PIN = 6.5;

/** What `--time-limit` sets aside for writing and exiting, and for the passes that the further outputs need. */
const WRITE_SECONDS = { base: 0.05, perVertex: 5e-8, perId: 4e-7, reportPerPin: 3e-8, reportPerNodePair: 1e-6 };

/** Carries out the command and returns the exit code. */
export async function runJob(given: Command, terminal: Terminal): Promise<number> {
  const interrupts = new Interrupts(terminal);
  const command = await withTarget(given, terminal);
  const { threads, workers, backend } = command.options;
  const files = planFiles(command);
  const partitioner = new Partitioner({ threads, workers, backend });
  // A progress line needs this thread to draw it.
  const mayBlock = (pins: number) => !terminal.isLive && isBrief(pins, command.options);
  const likelyPins = files.inputBytes / BYTES_PER_PIN;
  const startsWorkers = !command.evaluate && files.inputBytes >= INLINE_BYTES && !mayBlock(likelyPins);
  if (startsWorkers) {
    partitioner.warmUp(workersFor(expectedSeconds(likelyPins < Infinity ? likelyPins : 0, command.options)));
  }

  const readingBegan = elapsedSeconds();
  // A progress line would overwrite what the user types.
  if (command.input !== "-" || !process.isTerminal("stdin")) terminal.status("reading");
  const { input, hypergraph, options: prepared, fixed, groups, partitions } = await readInputs(
    command,
    terminal,
    (task) => readOnWorkers(partitioner, task),
  );
  const { threads: _threads, workers: _workers, backend: _backend, ...flags } = prepared;
  const read = elapsedSeconds() - readingBegan;

  let result: Outcome["result"];
  if (command.evaluate) {
    result = { ...evaluate(hypergraph, partitions[0], { ...flags, fixed, groups }), blocks: partitions[0] };
  } else {
    if (flags.dumpNetworks) checkFolder(flags.dumpNetworks);
    const { pinCount, vertexCount, weightCount } = hypergraph;
    if (!startsWorkers && weightCount === 1 && mayBlock(Math.max(pinCount, vertexCount))) {
      runOnCallersThread(partitioner);
    }
    const options: PartitionOptions = {
      ...flags,
      fixed,
      groups,
      initial: command.initial && partitions,
      timeLimit: secondsLeft(command, hypergraph),
      signal: interrupts.signal,
      onNotice: (notice) => terminal.notice(withFlagNames(notice)),
      onProgress: terminal.isLive ? (progress) => terminal.progress(progress, objectiveOf(command)) : undefined,
    };
    const best = await interrupts.allowToFinish(() => bestFound(partitioner, hypergraph, options));
    result = best ?? interrupts.exit();
  }
  const interrupted = interrupts.signal.aborted;
  await deliver({ command, input, hypergraph, result, initial: partitions[0], read, interrupted }, files, terminal);

  if (!result.balanced) {
    const verdict = command.evaluate
      ? `the partition is not balanced${flags.connected ? " and connected" : ""}`
      : `no balanced${flags.connected ? ", connected" : ""} partition was found`;
    terminal.error(`${verdict}: ${result.cause}`);
  } else if (!command.evaluate && flags.minWeights === undefined) {
    const notice = unevenBlocks(hypergraph, result, flags.allowEmpty);
    if (notice) terminal.notice(notice);
  }
  if (interrupted) terminal.error("interrupted; the best partition found so far was written");
  return interrupted ? EXIT.interrupted : result.balanced ? EXIT.balanced : EXIT.imbalanced;
}

/** The part of `--time-limit` that the search may use. If none is left, it hurries to a first partition. */
function secondsLeft(
  { options, report, table, netBlocks }: Command,
  { vertexCount, pinCount }: Hypergraph,
): number | undefined {
  if (options.timeLimit === undefined) return undefined;
  const { base, perVertex, perId, reportPerPin, reportPerNodePair } = WRITE_SECONDS;
  const reporting = reportPerPin * pinCount + reportPerNodePair * (options.target?.vertexCount ?? 0) ** 2;
  const writing = base + (perVertex + (table ? perId : 0)) * vertexCount + (report ? reporting : 0) +
    (netBlocks ? reportPerPin * pinCount : 0);
  return Math.max(options.timeLimit - elapsedSeconds() - writing, 0.001);
}

/** The result, or after an interrupt the best complete partition, if there is one. */
async function bestFound(
  partitioner: Partitioner,
  hypergraph: Hypergraph,
  options: PartitionOptions,
): Promise<PartitionResult | undefined> {
  try {
    return await partitioner.partition(hypergraph, options);
  } catch (error) {
    if (error instanceof InterruptedError) return error.best;
    throw error;
  }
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
