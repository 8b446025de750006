/** The one fast path of all readers, on one thread and on many: a line of short whole numbers. */

const TAB = 9, LF = 10, CR = 13, SPACE = 32, ZERO = 48, NINE = 57;

/** The first `length` entries of `data` are in use. */
export interface NumberList {
  data: Int32Array;
  length: number;
}

/**
 * Appends the numbers from `position` to the end of the line, for which `list` must have room, and returns where that
 * end is. If the line holds anything but whole numbers below 10^9, it appends nothing and returns -1.
 *
 * It is one call per line so that the optimizer sees all of it early. A loop over many lines is compiled late, and
 * thrown away several times.
 */
export function scanWholeNumbers(bytes: Uint8Array, position: number, list: NumberList): number {
  const { data } = list;
  let byte = bytes[position], { length } = list;
  while (byte !== LF && byte !== CR) {
    if (byte >= ZERO) {
      let value = 0;
      do {
        if (byte > NINE || value > 99_999_999) return -1;
        value = (value * 10 + byte - ZERO) | 0;
      } while ((byte = bytes[++position]) >= ZERO);
      data[length++] = value;
    } else if (byte === SPACE || byte === TAB) byte = bytes[++position];
    else return -1;
  }
  list.length = length;
  return position;
}
