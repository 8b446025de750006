/** The sources of the C++ library, also where they cannot be imported as text. */
import { requirePermissions } from "./machine.ts";

/** The text of each file, by name. */
export type Sources = Record<string, string>;

export async function loadSources(): Promise<Sources> {
  try {
    return (await import("./native_sources.ts")).NATIVE_SOURCES;
  } catch {
    // Deno imports text only from version 2.8 on.
    return await fetchSources(new URL("../../../native/", import.meta.url));
  }
}

/** Reads the translation units in `folder`, and all that they include from there. */
export async function fetchSources(folder: URL, units = ["flowpart.cpp"]): Promise<Sources> {
  requirePermissions(folder.protocol === "file:" ? "read" : "net");
  const sources: Sources = {};
  async function add(name: string): Promise<void> {
    if (name in sources) return;
    sources[name] = "";
    const response = await fetch(new URL(name, folder));
    sources[name] = await response.text();
    if (!response.ok) throw new Error(`${name} could not be fetched: the server answered with ${response.status}`);
    await Promise.all(Array.from(sources[name].matchAll(/^#\s*include "(\w+\.h)"/gm), ([, header]) => add(header)));
  }
  await Promise.all(units.map(add));
  return sources;
}
