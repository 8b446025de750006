/** Refuses an input that cannot fit, before the system ends the process without a word. */
import { ResourceError } from "../host/errors.ts";
import { machine } from "../host/host.ts";
import type { Hypergraph } from "../hypergraph/hypergraph.ts";

/** The least memory that a run needs besides its input: the finest level, its pin counts, and the first coarsening. */
const LEAST_BYTES = { perPin: 16, perNet: 16, perVertex: 48 };
/** Any process has this much, so a small call need not ask. */
const CERTAIN_BYTES = 2 ** 26;
/** With more nets, even weights of 1 could overflow a gain. */
const MOST_NETS = 2 ** 29;

/** Throws a `ResourceError` if even the least that a run needs is more than the machine or its container has. */
export function refuseIfTooLarge({ vertexCount, netCount, pinCount }: Hypergraph): void {
  if (netCount > MOST_NETS) throw new ResourceError(`the input has ${netCount} nets: the limit is ${MOST_NETS}`);
  const needed = LEAST_BYTES.perPin * pinCount + LEAST_BYTES.perNet * netCount + LEAST_BYTES.perVertex * vertexCount;
  if (needed < CERTAIN_BYTES) return;
  const { installed, allowed } = machine.memory();
  if (needed <= Math.min(installed, allowed)) return;
  const gibibytes = (bytes: number) => `${(bytes / 2 ** 30).toFixed(bytes < 2 ** 30 ? 2 : 1)} GiB`;
  const limit = allowed < installed
    ? `this container or job may use ${gibibytes(allowed)}`
    : `the machine has ${gibibytes(installed)}`;
  throw new ResourceError(`out of memory: this input needs over ${gibibytes(needed)}, and ${limit}`);
}
