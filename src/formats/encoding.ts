/** The encoding of a text file. Nothing guesses it: it is UTF-8 unless the option `encoding` names another. */
import { InputError, OptionError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";
import type { Chunks } from "./chunks.ts";

/** A decoder that throws at invalid text. */
export function decoderFor(encoding = "utf-8"): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: encoding === "utf-8" });
  } catch {
    const found = `${option("encoding")} is ${JSON.stringify(encoding)}`;
    throw new OptionError(`${found}: expected a name such as utf-8, utf-16le, windows-1250 or shift_jis`, "encoding");
  }
}

/** The error for `bytes` that the decoder has refused. They start on `firstLine`. */
export function invalidText({ encoding }: TextDecoder, bytes: Uint8Array, name: string, firstLine: number): InputError {
  // A chunk may start in the middle of a character, which is not the fault.
  const text = new TextDecoder(encoding).decode(bytes), fault = text.indexOf("\ufffd", encoding === "utf-8" ? 0 : 1);
  const cure = `name the file's encoding, as in ${option("encoding", "windows-1252")}, or save it as UTF-8`;
  const line = firstLine + countLineEnds(text.slice(0, Math.max(0, fault)));
  return new InputError(`the text is not valid ${encoding.toUpperCase()}: ${cure}`, name, line);
}

/** The readers scan bytes, so text in any other encoding reaches them as UTF-8. */
export async function* asUtf8(chunks: Chunks, decoder: TextDecoder, name: string): Chunks {
  const encoder = new TextEncoder();
  let line = 1, endsInReturn = false;
  const convert = (chunk?: Uint8Array) => {
    try {
      const text = decoder.decode(chunk, { stream: chunk !== undefined });
      line += countLineEnds(text) - +(endsInReturn && text.startsWith("\n"));
      if (text) endsInReturn = text.endsWith("\r");
      return encoder.encode(text);
    } catch {
      throw invalidText(decoder, chunk ?? new Uint8Array(0), name, line);
    }
  };
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
