/** The one path from a request to its result. The command, `--batch` and `--as` all take it. */
import { evaluate } from "../api/evaluate.ts";
import { InterruptedError, Partitioner } from "../api/partitioner.ts";
import { reshape } from "../api/prepare.ts";
import type { PartitionerOptions, PartitionOptions, PartitionResult, Score, WithIds } from "../api/types.ts";
import type { ReadOptions } from "../formats/read.ts";
import type { Source } from "../formats/source.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";
import { elapsedSeconds } from "./terminal.ts";

export type RequestOptions = WithIds<PartitionOptions> & PartitionerOptions;

export interface Request {
  input: Hypergraph;
  options: RequestOptions;
  /** The partition to score in place of a search. */
  evaluate?: ArrayLike<number>;
}

export interface Answer {
  /** The input, with the changes that the options ask for. */
  hypergraph: Hypergraph;
  /** Where a partition was only scored, there are no figures of a search. */
  result: PartitionResult | Score & { blocks: Int32Array };
  /** Whether the signal ended the search, and the result is the best until then. */
  interrupted: boolean;
}

/** What a search gets if its time is up already. It then hurries to a first partition. */
export const LEAST_SECONDS = 0.001;

/** Reads and runs requests. One `Partitioner` lives at a time, so that idle workers do not pile up. */
export class Runner {
  #partitioner: Partitioner;
  /** The options of `#partitioner`, as JSON. */
  #settings: string;

  /** `defaults` hold where a request has no such option. */
  constructor(private readonly defaults: PartitionerOptions = {}) {
    this.#partitioner = new Partitioner(defaults);
    this.#settings = JSON.stringify(this.#split({}).settings);
  }

  /** With the options of the request, it keeps to their threads. If a search follows, its workers start meanwhile. */
  async read(source: Source, reading: ReadOptions, options?: RequestOptions, searches = false): Promise<Hypergraph> {
    const call = options && await this.#adopt(options);
    return await this.#partitioner.read(source, reading, searches ? call as PartitionOptions : undefined);
  }

  /** Throws an `InterruptedError` only if the signal came before any partition. */
  async run(request: Request): Promise<Answer> {
    const began = elapsedSeconds(), { input } = request;
    const { vertexWeights, commonNodes, balanceDegree, ...options } = await this.#adopt(request.options);
    const { netBlocks } = options;
    const hypergraph = reshape(input, { vertexWeights, commonNodes, balanceDegree, onNotice: options.onNotice });
    if (commonNodes) options.netBlocks = false;
    const answer = (result: Answer["result"], interrupted = false) => {
      if (!netBlocks || !commonNodes) return { hypergraph, result, interrupted };
      // The nets of a dual graph are not those of the input.
      const ofInput = evaluate(input, result.blocks, { k: result.blockWeights.length, allowEmpty: true, netBlocks });
      return { hypergraph, result: { ...result, netBlocks: ofInput.netBlocks }, interrupted };
    };
    if (request.evaluate !== undefined) {
      return answer({ ...evaluate(hypergraph, request.evaluate, options), blocks: Int32Array.from(request.evaluate) });
    }
    options.timeLimit &&= Math.max(LEAST_SECONDS, options.timeLimit - (elapsedSeconds() - began));
    try {
      return answer(await this.#partitioner.partition(hypergraph, options));
    } catch (error) {
      if (error instanceof InterruptedError && error.best) return answer(error.best, true);
      throw error;
    }
  }

  /** Switches to the `Partitioner` that the options ask for, and returns the options of the call. */
  async #adopt(options: RequestOptions): Promise<WithIds<PartitionOptions>> {
    const { settings, call } = this.#split(options);
    if (JSON.stringify(settings) === this.#settings) return call;
    const next = new Partitioner(settings);
    await this.#partitioner.close();
    [this.#partitioner, this.#settings] = [next, JSON.stringify(settings)];
    return call;
  }

  #split(options: RequestOptions): { settings: PartitionerOptions; call: WithIds<PartitionOptions> } {
    const { defaults } = this;
    const { threads = defaults.threads, workers = defaults.workers, backend = defaults.backend, ...call } = options;
    return { settings: { threads, workers, backend, mayBlock: defaults.mayBlock }, call };
  }
}
