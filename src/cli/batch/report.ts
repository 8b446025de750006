/** The page of `--report` for an earlier reply, so that only a client who asks for the page pays for it. */
import { InputError } from "../../host/errors.ts";
import { reshape } from "../../api/prepare.ts";
import { evaluate } from "../../api/evaluate.ts";
import type { PartitionResult } from "../../api/types.ts";
import type { Command } from "../flags.ts";
import { reportPage } from "../report/page.ts";
import type { BatchRequest } from "./request.ts";

type Reply = PartitionResult & { k: number; interrupted?: boolean; seconds: { read: number; total: number } };

/** `request` is the earlier one, with the blocks of its reply as `evaluate`. `figures` is the rest of that reply. */
export function reportOf({ input, file, options, evaluate: given }: BatchRequest, figures: unknown): string {
  const reply = figures as Reply;
  if (given === undefined || !Array.isArray(reply?.weights) || !reply.seconds) {
    throw new InputError("`report` must be the reply to a search, and `evaluate` its blocks");
  }
  const { vertexWeights, commonNodes, balanceDegree } = options;
  const hypergraph = reshape(input, { vertexWeights, commonNodes, balanceDegree });
  const { km1 } = evaluate(hypergraph, given, { k: reply.k });
  if (km1 !== reply.km1) {
    throw new InputError(`the input has changed since the search: km1 was ${reply.km1}, and is now ${km1}`);
  }
  const command = { input: file ?? "the input", target: "the target", options } as Command;
  const result = { ...reply, blocks: Int32Array.from(given as ArrayLike<number>) };
  const { read, total } = reply.seconds;
  return reportPage({ command, hypergraph, input, result, read, total, interrupted: Boolean(reply.interrupted) });
}
