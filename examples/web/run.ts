/// <reference lib="dom" />
/**
 * One run, from the file to the report. The search starts from the page's own thread and not from `job.ts`, because
 * Firefox can hang when a worker starts a worker.
 */
import { InterruptedError, partition, type PartitionResult, type Progress } from "../../mod.ts";
import { PHASE_NAMES } from "../../src/cli/wording.ts";
import { Hypergraph } from "../../src/hypergraph/hypergraph.ts";
import type { Files, Question, Reply, Request } from "./messages.ts";

export interface Listeners {
  onStatus(text: string): void;
  onNotice(notice: string): void;
}

export interface Ending {
  verdict: string;
  isError: boolean;
  files?: Files;
}

/** `signal` stops the run, which then ends with the best partition so far if it has one. */
export async function run(request: Request, signal: AbortSignal, { onStatus, onNotice }: Listeners): Promise<Ending> {
  const worker = new Worker(new URL("./job.ts", import.meta.url), { type: "module" });
  const ask = <Answer>(question: Question) =>
    new Promise<Answer>((resolve, reject) => {
      if ("file" in question) signal.addEventListener("abort", () => reject(signal.reason));
      worker.onerror = (event) => reject(new Error(event.message ?? "job.js could not be loaded"));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("notice" in data) onNotice(data.notice);
        else if ("error" in data) reject(new Error(data.error));
        else resolve(data as Answer);
      };
      worker.postMessage(question);
    });
  const onProgress = ({ seconds, run, level, phase }: Progress) =>
    onStatus(`${seconds.toFixed(1)} s, cycle ${run}, level ${level}: ${PHASE_NAMES[phase]}`);
  try {
    onStatus("Reading");
    // A message keeps the arrays, which are shared, but not the class.
    const hypergraph = new Hypergraph((await ask<{ hypergraph: Hypergraph }>(request)).hypergraph);
    const options = { ...request.options, backend: "ts" as const, signal, onNotice, onProgress };
    const result = await partition(hypergraph, options).catch(bestOf), interrupted = signal.aborted;
    const { files } = await ask<{ files: Files }>({ result, interrupted });
    return { verdict: verdictOf(result, interrupted), isError: !result.balanced, files };
  } catch (error) {
    const isStop = error === signal.reason || error instanceof InterruptedError;
    if (isStop) return { verdict: "Stopped before there was a partition", isError: false };
    return { verdict: (error as Error).message, isError: true };
  } finally {
    worker.terminate();
  }
}

/** A search that was stopped may have a partition already. */
function bestOf(error: unknown): PartitionResult {
  if (error instanceof InterruptedError && error.best) return error.best;
  throw error;
}

function verdictOf({ balanced, km1, cause }: PartitionResult, interrupted: boolean): string {
  if (balanced) return interrupted ? `Stopped: the best km1 so far is ${km1}` : `Done: km1 is ${km1}`;
  return `${interrupted ? "Stopped before a" : "No"} balanced partition was found: ${cause}`;
}
