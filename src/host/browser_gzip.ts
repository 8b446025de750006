/** Unpacks gzip in a browser. Unlike zlib it reads one member only. */

export async function* gunzip(packed: AsyncIterator<Uint8Array>): AsyncIterable<Uint8Array> {
  // Chromium has no `ReadableStream.from`, and Safari cannot iterate over a stream.
  const reader = new ReadableStream({
    async pull(controller) {
      const { done, value } = await packed.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  }).pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } catch {
    // A browser's own message names its classes, not the cause.
    throw new Error("a browser also refuses several members, as bgzip writes");
  } finally {
    reader.cancel().catch(() => {});
  }
}
