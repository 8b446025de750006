/** Node's own streams read ahead, and a read that waits on a pipe then keeps the process from ending. */

const READ_BYTES = 2 ** 16;

/** A stream of what `read` puts in a buffer. It reads only on demand. */
export function pulledStream(
  read: (buffer: Uint8Array) => Promise<number | null>,
  close?: () => Promise<void>,
): ReadableStream<Uint8Array> {
  const buffer = new Uint8Array(READ_BYTES);
  return new ReadableStream({
    async pull(controller) {
      const count = await read(buffer);
      if (count) return controller.enqueue(buffer.slice(0, count));
      await close?.();
      controller.close();
    },
    cancel: close,
  }, { highWaterMark: 0 });
}
