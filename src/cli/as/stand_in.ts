/** What every tool's stand-in does alike: reading, searching, writing, and the exit code. */
import type { PartitionerOptions, PartitionOptions, PartitionResult } from "../../api/types.ts";
import { formatPartition, readPartition } from "../../formats/partition_file.ts";
import type { ReadOptions } from "../../formats/read.ts";
import type { Source } from "../../formats/source.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { EXIT } from "../exit_codes.ts";
import { Interrupts } from "../interrupts.ts";
import { checkWritable, type Output, resolveOutput, writeOutputs, writeStandardOutput } from "../outputs.ts";
import { Runner } from "../runner.ts";
import { elapsedSeconds, type Terminal } from "../terminal.ts";

/** Another partitioner's command. */
export interface Tool {
  /** Its arguments, as its manual names them. */
  usage: string;
  run(args: string[], standIn: StandIn): Promise<number>;
}

export class StandIn {
  /** Seconds spent so far, for the tool's report. */
  readonly seconds = { reading: 0, partitioning: 0 };
  readonly #terminal: Terminal;
  readonly #interrupts: Interrupts;
  readonly #runner = new Runner({ mayBlock: true });
  #outputs: Output[] = [];

  constructor(readonly name: string, terminal: Terminal) {
    this.#terminal = terminal;
    this.#interrupts = new Interrupts(terminal);
  }

  readonly notice = (notice: string): void => this.#terminal.notice(notice);

  /** `threads` is the tool's own limit, if it has one. */
  async read(source: Source, options: ReadOptions, threads?: number): Promise<Hypergraph> {
    const began = elapsedSeconds();
    const hypergraph = await this.#runner.read(source, { onNotice: this.notice, ...options }, { threads });
    this.seconds.reading += elapsedSeconds() - began;
    return hypergraph;
  }

  async readFixed(path: string | undefined, { vertexCount }: Hypergraph, k: number): Promise<Int32Array | undefined> {
    if (path === undefined) return undefined;
    const options = { vertexCount, k, role: "fixed" as const, onNotice: this.notice };
    return await readPartition(path, options);
  }

  /** Names the partition files, and refuses before the search any that cannot be written. */
  willWrite(...paths: string[]): void {
    this.#outputs = paths.map(resolveOutput);
    this.#outputs.forEach(checkWritable);
  }

  get isInterrupted(): boolean {
    return this.#interrupts.signal.aborted;
  }

  /** None of the tools refuses more blocks than vertices. */
  async partition(hypergraph: Hypergraph, options: PartitionOptions & PartitionerOptions): Promise<PartitionResult> {
    const began = elapsedSeconds(), { signal } = this.#interrupts;
    const allowEmpty = options.allowEmpty || options.k! > hypergraph.vertexCount;
    const request = { input: hypergraph, options: { ...options, allowEmpty, signal, onNotice: this.notice } };
    const result = (await this.#interrupts.allowToFinish(() => this.#runner.run(request))).result as PartitionResult;
    this.seconds.partitioning += elapsedSeconds() - began;
    // The tools all count that as a success, and a script under `set -e` must go on as it did.
    // A limit on neighbours is only tried, and a partition that misses it is dropped.
    if (!result.balanced && options.maxNeighbours === undefined) {
      this.notice(`the partition breaks a constraint: ${result.cause}`);
    }
    return result;
  }

  /** Writes a partition to each file of `willWrite`, and then the report. */
  async finish(partitions: Int32Array[], report: string[]): Promise<number> {
    await writeOutputs(new Map(this.#outputs.map((output, i) => [output, formatPartition(partitions[i])])));
    await writeStandardOutput(report.map((line) => `${line}\n`).join(""));
    if (!this.#interrupts.signal.aborted) return 0;
    this.#terminal.error("interrupted; the result is the best partition found so far");
    return EXIT.interrupted;
  }
}
