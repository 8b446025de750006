/** `--batch`: one warm process answers requests from standard input. */
import { InterruptedError } from "../../api/partitioner.ts";
import type { PartitionerOptions, Progress } from "../../api/types.ts";
import { InputError } from "../../host/errors.ts";
import { program } from "../../host/host.ts";
import { SPELLINGS, spellOptionsAs } from "../../host/spelling.ts";
import { causeOf, codeOf } from "../../host/system_errors.ts";
import { Interrupts } from "../interrupts.ts";
import { type Answer, Runner } from "../runner.ts";
import { figuresOf } from "../summary.ts";
import { elapsedSeconds, type Terminal } from "../terminal.ts";
import { LostPlace, readArrays } from "./arrays.ts";
import { Exchange, type Figures } from "./exchange.ts";
import { Input } from "./input.ts";
import {
  type BatchRequest,
  columnChoiceOf,
  earlierReplyOf,
  featuresOf,
  metisCallOf,
  MOST_LINE_BYTES,
  parseRequest,
  requestOf,
} from "./request.ts";

/** Answers each request before it reads the next, until the input ends or the reader has left. */
export async function runBatch(defaults: PartitionerOptions, terminal: Terminal): Promise<void> {
  new Interrupts(terminal);
  const input = new Input(program.standardInput(), program.readInput), server = new Server(defaults, input);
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
  readonly #input: Input;
  readonly #runner: Runner;

  constructor(defaults: PartitionerOptions, input: Input) {
    this.#input = input;
    this.#runner = new Runner(defaults);
  }

  /** Never throws: whatever goes wrong with a request is its reply. A stopped call may have figures too. */
  async answer(line: string | undefined, exchange: Exchange): Promise<{ figures?: Figures; error?: unknown }> {
    const began = elapsedSeconds();
    let signal: AbortSignal | undefined;
    try {
      const fields = parseRequest(line);
      exchange.id = fields.id ?? null;
      // The arrays are read even if the features are wrong, and their error has the form that was asked for.
      const arrays = await readArrays(this.#input, fields.arrays).finally(() => {
        exchange.features = featuresOf(fields);
      });
      spellOptionsAs(exchange.features.includes("pythonNames") ? SPELLINGS.python : SPELLINGS.typescript);
      signal = exchange.features.includes("stop") ? this.#stopSignal() : undefined;
      const onNotice = (notice: string) => exchange.notice(notice);
      if (fields.metis !== undefined) {
        const { answerMetis } = await import("../as/metis_call.ts");
        return { figures: await answerMetis(metisCallOf(fields, arrays), this.#runner, { onNotice, signal }) };
      }
      if (fields.chooseColumns !== undefined) {
        return { figures: { columns: await columnChoiceOf(fields, arrays) } as Figures };
      }
      const onProgress = exchange.features.includes("progress")
        ? (progress: Progress) => exchange.progress(progress)
        : undefined;
      const request = await requestOf(fields, arrays, this.#runner, { onNotice, signal }),
        read = elapsedSeconds() - began;
      if (fields.report !== undefined) {
        const { reportOf } = await import("./report.ts");
        return { figures: { report: reportOf(request, earlierReplyOf(fields)) } as Figures };
      }
      const answer = await this.#runner.run({
        ...request,
        options: { ...request.options, onNotice, onProgress, signal },
      });
      const figures = replyTo(request, answer, { read, total: elapsedSeconds() - began });
      return { figures, error: answer.interrupted ? new InterruptedError() : undefined };
    } catch (error) {
      return { error: signal?.aborted && error === signal.reason ? new InterruptedError() : error };
    }
  }

  /** Aborted by further input or by its end, so that a client which is killed leaves no search running. */
  #stopSignal(): AbortSignal {
    const controller = new AbortController(), stop = () => controller.abort();
    this.#input.hasMore().then(stop, stop);
    return controller.signal;
  }
}

/** The client is sent only what it cannot know: ids that come from a file or a frame, and blocks that come from a search. */
function replyTo(request: BatchRequest, answer: Answer, seconds: { read: number; total: number }): Figures {
  const { input, hasOwnIds, evaluate } = request, { result } = answer;
  return {
    ...figuresOf(answer, request, seconds),
    ...hasOwnIds && { vertexIds: input.vertexIds, netIds: result.netBlocks && input.netIds },
    blocks: evaluate === undefined || (request.listsEdges && result.netBlocks) ? result.blocks : undefined,
  };
}
