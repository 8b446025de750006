/** Bundles the sources with esbuild, for a host other than Deno. */
import { basename, join } from "node:path";
// deno-lint-ignore no-import-prefix
import * as esbuild from "npm:esbuild@0.28.2";
import { NATIVE_SOURCES } from "../src/flow/binding/native_sources.ts";
import { ROOT } from "./run.ts";

const HOSTS = {
  node: {
    replaced: { "deno.ts": "node.ts" },
    options: { platform: "node", target: "node20", splitting: true, inject: ["src/host/node_gaps.ts"] },
    // Node runs the text of a worker as a script.
    worker: { format: "iife", splitting: false, banner: { js: '"use strict";' }, define: { "import.meta": "{}" } },
  },
  browser: {
    replaced: { "deno.ts": "browser.ts", "zlib.ts": "browser_gzip.ts" },
    options: { platform: "browser", target: "es2023", inject: ["src/host/browser_gaps.ts"] },
    worker: {},
  },
} satisfies Record<string, { replaced: object; options: esbuild.BuildOptions; worker: esbuild.BuildOptions }>;

type Host = keyof typeof HOSTS;

/**
 * The JavaScript of these entry modules and of what they share, by file name. It holds the workers' program as text,
 * because a user's bundler would leave a file behind. A browser also gets that file, for pages that forbid the text.
 */
export async function bundle(host: Host, entries: string[]): Promise<Map<string, string>> {
  try {
    const worker = await build(host, { ...HOSTS[host].worker, entryPoints: ["src/api/worker.ts"] }, {});
    const file = host === "browser" ? `() => new URL("./worker.js", import.meta.url)` : "undefined";
    const text = JSON.stringify(worker.get("worker.js"));
    // A browser has no use for the C++.
    const sources = JSON.stringify(host === "browser" ? {} : NATIVE_SOURCES);
    const files = await build(host, { entryPoints: entries }, {
      "src/api/worker_entry.ts": `export const workerEntry = () => ({ text: ${text}, file: ${file} });`,
      "src/flow/binding/sources.ts": `export const loadSources = async () => (${sources}), fetchSources = undefined;`,
    });
    return host === "browser" ? new Map([...files, ...worker]) : files;
  } finally {
    await esbuild.stop();
  }
}

/** `rewritten` has the code that takes the place of some modules, by their paths. */
async function build(host: Host, options: esbuild.BuildOptions, rewritten: Record<string, string>) {
  const setup = (build: esbuild.PluginBuild) => {
    for (const [name, replacement] of Object.entries(HOSTS[host].replaced)) {
      build.onResolve({ filter: new RegExp(`/${name}$`) }, () => ({ path: join(ROOT, "src/host", replacement) }));
    }
    const codes = new Map(Object.entries(rewritten).map(([path, code]) => [join(ROOT, path), code]));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => codes.has(path) ? { contents: codes.get(path) } : undefined);
  };
  const { outputFiles } = await esbuild.build({
    ...HOSTS[host].options,
    absWorkingDir: ROOT,
    entryNames: "[name]",
    outdir: ".",
    bundle: true,
    format: "esm",
    define: { "import.meta.main": "true" },
    plugins: [{ name: "host", setup }],
    ...options,
    write: false,
  });
  // esbuild leaves a module's URL as it is.
  const withBundledUrls = (text: string) => text.replace(/(new URL\("\.\/\w+)\.ts"/g, '$1.js"');
  return new Map(outputFiles.map(({ path, text }) => [basename(path), withBundledUrls(text)]));
}
