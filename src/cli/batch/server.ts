/** `--batch`: one warm process answers requests from standard input. */
import { evaluate } from "../../api/evaluate.ts";
import { blockCount } from "../../problem/balance_rules.ts";
import { InterruptedError, Partitioner } from "../../api/partitioner.ts";
import type { PartitionerOptions, PartitionResult, Progress, Score } from "../../api/types.ts";
import { InputError } from "../../host/errors.ts";
import { process } from "../../host/host.ts";
import { spellOptionsAs, SPELLINGS } from "../../host/spelling.ts";
import { causeOf, codeOf } from "../../host/system_errors.ts";
import { Interrupts } from "../interrupts.ts";
import { objectiveOf } from "../summary.ts";
import { elapsedSeconds, type Terminal } from "../terminal.ts";
import { LostPlace, readArrays } from "./arrays.ts";
import { Exchange, type Figures } from "./exchange.ts";
import { Input } from "./input.ts";
import { type Call, callOf, featuresOf, MOST_LINE_BYTES, parseRequest } from "./request.ts";

/** Answers each request before it reads the next, until the input ends or the reader has left. */
export async function runBatch(defaults: PartitionerOptions, terminal: Terminal): Promise<void> {
  new Interrupts(terminal);
  const input = new Input(process.standardInput(), process.readInput), server = new Server(defaults, input);
  for (let lineNumber = 1; await input.hasMore(); lineNumber++) {
    const line = await input.line(MOST_LINE_BYTES);
    if (line?.trim() === "") continue;
    const exchange = new Exchange(lineNumber, terminal), { figures, error } = await server.answer(line, exchange);
    try {
      await (error ? exchange.refuse(error, figures) : exchange.reply(figures!));
    } catch (failure) {
      if (codeOf(failure) === "EPIPE") return;
      throw new InputError(`cannot be written: ${causeOf(failure as Error)}`, "standard output");
    }
    if (error instanceof LostPlace) throw new InputError(error.message, "standard input", lineNumber);
  }
}

class Server {
  readonly #defaults: PartitionerOptions;
  readonly #input: Input;
  #partitioner: Partitioner;
  /** The options of `#partitioner`, as JSON. */
  #settings: string;

  constructor(defaults: PartitionerOptions, input: Input) {
    this.#defaults = defaults;
    this.#input = input;
    this.#partitioner = new Partitioner(defaults);
    this.#settings = JSON.stringify(settingsOf({}, defaults));
  }

  /** Never throws: whatever goes wrong with a request is its reply. A stopped call may have figures too. */
  async answer(line: string | undefined, exchange: Exchange): Promise<{ figures?: Figures; error?: unknown }> {
    const began = elapsedSeconds();
    let signal: AbortSignal | undefined;
    let describe: (result: Score | PartitionResult) => Figures;
    try {
      const request = parseRequest(line);
      exchange.id = request.id ?? null;
      // The arrays are read even if the features are wrong, and their error has the form that was asked for.
      const arrays = await readArrays(this.#input, request.arrays).finally(() => {
        exchange.features = featuresOf(request);
      });
      spellOptionsAs(exchange.features.includes("pythonNames") ? SPELLINGS.python : SPELLINGS.library);
      signal = exchange.features.includes("stop") ? this.#stopSignal() : undefined;
      const onNotice = (notice: string) => exchange.notice(notice);
      const call = await callOf(request, arrays, { onNotice, signal }), read = elapsedSeconds() - began;
      describe = (result) => figuresOf(call, result, read, elapsedSeconds() - began);
      const { hypergraph, options } = call;
      if (call.evaluate !== undefined) {
        return { figures: describe(evaluate(hypergraph, call.evaluate, { ...options, onNotice })) };
      }
      await this.#adopt(settingsOf(options, this.#defaults));
      const onProgress = exchange.features.includes("progress")
        ? (progress: Progress) => exchange.progress(progress)
        : undefined;
      const result = await this.#partitioner.partition(hypergraph, { ...options, onNotice, onProgress, signal });
      return { figures: describe(result) };
    } catch (error) {
      if (error instanceof InterruptedError) return { error, figures: error.best && describe!(error.best) };
      return { error: signal?.aborted && error === signal.reason ? new InterruptedError() : error };
    }
  }

  /** Aborted by further input or by its end, so that a client which is killed leaves no search running. */
  #stopSignal(): AbortSignal {
    const controller = new AbortController(), stop = () => controller.abort();
    this.#input.hasMore().then(stop, stop);
    return controller.signal;
  }

  /** One `Partitioner` lives at a time, so that idle workers do not pile up. */
  async #adopt(settings: PartitionerOptions): Promise<void> {
    if (JSON.stringify(settings) === this.#settings) return;
    const next = new Partitioner(settings);
    await this.#partitioner.close();
    [this.#partitioner, this.#settings] = [next, JSON.stringify(settings)];
  }
}

function settingsOf(own: PartitionerOptions, defaults: PartitionerOptions): PartitionerOptions {
  const { threads, workers, backend } = { ...defaults, ...own };
  return { threads, workers, backend };
}

/** The library's result, and what `--json` adds to it. Ids are sent only where the client cannot know them. */
function figuresOf(call: Call, result: Score | PartitionResult, read: number, total: number): Figures {
  const { hypergraph, file, options } = call, searched = "seconds" in result;
  const figures = {
    ...result,
    input: { file, vertices: hypergraph.vertexCount, nets: hypergraph.netCount, pins: hypergraph.pinCount },
    k: blockCount(options),
    ...searched && { objective: objectiveOf(call), preset: options.preset ?? "quality" },
    seconds: { read, ...searched && result.seconds, total },
    ...file !== undefined && { vertexIds: hypergraph.vertexIds, netIds: result.netBlocks && hypergraph.netIds },
  };
  return figures as Figures;
}
