/** The order in which items decide when a whole batch decides at once. It does not depend on the number of threads. */

/** The items of a batch decide at once, unaware of each other. More batches are closer to deciding one by one. */
export const BATCHES = 4;
/** So many items and their neighbours stay in the cache from one batch to the next. */
const SEGMENT_ITEMS = 16_384;

/** A range of windows, which gets all its batches before the next one starts. */
export interface Segment {
  readonly first: number;
  readonly end: number;
}

/** Segments of about equal size that cover the windows of `batches` consecutive items each. */
export function segmentsOf(items: number, batches: number): Segment[] {
  const windows = Math.ceil(items / batches);
  const count = Math.ceil(items / SEGMENT_ITEMS);
  const startOf = (segment: number) => Math.floor(segment * windows / count);
  return Array.from({ length: count }, (_, segment) => ({ first: startOf(segment), end: startOf(segment + 1) }));
}

/**
 * The member that a batch takes from a window of `batches` consecutive items; `batches` is a power of two. A batch so
 * walks through memory in order, yet neighbours seldom share a batch.
 */
export function batchMember(seed: number, batches: number, batch: number, window: number): number {
  return window * batches + ((Math.imul(batch, 13) + (Math.imul(window + seed, 0x9e3779b1) >>> 20)) & (batches - 1));
}
