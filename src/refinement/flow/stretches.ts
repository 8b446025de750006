/** A cut that is too long for one region can be searched in stretches, side by side. */

/** One of `count` equal parts of a pair's cut. */
export interface Stretch {
  readonly index: number;
  readonly count: number;
}

export const WHOLE_CUT: Stretch = { index: 0, count: 1 };

/**
 * The seeds of a stretch. The cut is read as a ring from `offset` on: a region may be full before its last seed, and
 * must not leave out the same ones each time.
 */
export function seedsOf({ index, count }: Stretch, cut: Int32Array, offset: number): Int32Array {
  const [from, to] = [index, index + 1].map((part) => Math.floor(part * cut.length / count));
  const seeds = new Int32Array(to - from);
  const head = cut.subarray((from + offset) % cut.length).subarray(0, seeds.length);
  seeds.set(head);
  seeds.set(cut.subarray(0, seeds.length - head.length), head.length);
  return seeds;
}
