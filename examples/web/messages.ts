/** What the page and the worker of `job.ts` tell each other. */
import type { Hypergraph, PartitionOptions, PartitionResult, ReadOptions } from "../../mod.ts";
import type { Labels } from "./spelling.ts";

/** What the user has asked for. */
export interface Request {
  file: File;
  reading: ReadOptions;
  options: PartitionOptions & { k: number };
  labels: Labels;
}

/** The worker first gets the request, and then the end of its search. */
export type Question = Request | { result: PartitionResult; interrupted: boolean };

export type Reply = { notice: string } | { error: string } | { hypergraph: Hypergraph } | { files: Files };

export interface Files {
  report: string;
  partition: Download;
  ids?: Download;
}

export interface Download {
  /** What follows the input's name in the name of the saved file. */
  suffix: string;
  content: Blob;
}
