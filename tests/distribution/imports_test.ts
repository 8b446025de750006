import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { assert } from "../support/assert.ts";

const ROOT = new URL("../../", import.meta.url);

/** A folder of src/ may import only those after it. */
const LAYERS = [
  "cli",
  "api",
  "problem",
  "formats",
  "search",
  "multilevel",
  "initial",
  "coarsening",
  "refinement",
  "balance",
  "flow",
  "partition",
  "constraints",
  "objective",
  "hypergraph",
  "parallel",
  "host",
];

const sources = readdirSync(new URL("src", ROOT), { recursive: true }).map((name) =>
  `src/${name.replaceAll("\\", "/")}`
);
const modules = new Map(
  ["mod.ts", "cli.ts", ...sources].filter((path) => path.endsWith(".ts")).map((path) => {
    const code = Deno.readTextFileSync(new URL(path, ROOT)).replace(/^\s*(\/\*[^]*?\*\/|\/\/.*)/gm, "");
    const statements = code.matchAll(/^(?:import|export)\b(?:[^;"=]*\bfrom)? "([^"]+)"|\bimport\(\s*"([^"]+)"/gm);
    const specifiers = [...statements].map((match) => match[1] ?? match[2]);
    const imports = specifiers.filter((name) => /^\..*\.ts$/.test(name)).map((name) => posix.join(path, "..", name));
    return [path, { code, specifiers, imports }];
  }),
);

const folderOf = (path: string) => path.startsWith("src/") ? path.split("/")[1] : path;
const filesWith = (pattern: RegExp) => [...modules].filter(([, { code }]) => pattern.test(code)).map(([path]) => path);

Deno.test("imports point one way between folders", () => {
  const wrong = [];
  for (const [path, { imports }] of modules) {
    if (!path.startsWith("src/")) continue;
    const allowed = LAYERS.slice(LAYERS.indexOf(folderOf(path)));
    assert.ok(LAYERS.includes(folderOf(path)), `${path} lies in no known folder`);
    wrong.push(...imports.filter((to) => !allowed.includes(folderOf(to))).map((to) => `${path} imports ${to}`));
  }
  assert.deepEqual(wrong, []);
});

Deno.test("no import closes a cycle, not even one of types, and every module is used", () => {
  const finished = new Set();
  const cycles = [];
  function visit(path: string, trail: string[]) {
    if (trail.includes(path)) return void cycles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    if (finished.has(path)) return;
    assert.ok(modules.has(path), `${trail.at(-1)} imports ${path}, which is no module of the product`);
    for (const next of modules.get(path).imports) visit(next, [...trail, path]);
    finished.add(path);
  }
  const otherHosts = ["node", "node_gaps", "browser", "browser_gaps", "browser_gzip"].map((name) =>
    `src/host/${name}.ts`
  );
  for (const entry of ["mod.ts", "cli.ts", "src/api/worker.ts", "src/host/deno_helper.ts", ...otherHosts]) {
    visit(entry, []);
  }
  assert.deepEqual(cycles, []);
  assert.deepEqual([...modules.keys()].filter((path) => !finished.has(path)), []);
});

Deno.test("every import is relative or built in, and is named by a literal that `deno compile` can follow", () => {
  const specifiers = [...modules.values()].flatMap(({ specifiers }) => specifiers);
  assert.deepEqual(specifiers.filter((name) => !/^(\.\.?\/|node:)/.test(name)), []);
  assert.deepEqual(filesWith(/\bimport\(\s*[^"\s]/), []);
});

Deno.test("only src/host names Deno, Node or a browser", () => {
  const hostNames = /\bDeno\.\w|\bnavigator\b|\bWorker\b|\bglobalThis\b|\bBuffer\b|from "node:/;
  assert.deepEqual([...new Set(filesWith(hostNames).map(folderOf))], ["host"]);
  const importers = [...modules].filter(([, { imports }]) => imports.includes("src/host/deno.ts"));
  assert.deepEqual(importers.map(([path]) => path), ["src/host/host.ts"]);
});

Deno.test("a worker starts without the modules for files and processes", () => {
  const loaded = new Set(["src/api/worker.ts"]);
  for (const path of loaded) {
    for (const [, name] of modules.get(path).code.matchAll(/^(?:import|export) (?!type\b)[^;"=]*from "(\.[^"]+)"/gm)) {
      loaded.add(posix.join(path, "..", name));
    }
  }
  assert.deepEqual([loaded.has("src/search/search.ts"), loaded.has("src/host/system.ts")], [true, false]);
});

Deno.test("only src/parallel starts workers and waits", () => {
  const folders = new Set(filesWith(/\bthreads\.start\b|\bAtomics\.wait/).map(folderOf));
  assert.deepEqual([...folders].filter((folder) => folder !== "host"), ["parallel"]);
});

Deno.test("one file opens the native library", () => {
  assert.deepEqual(filesWith(/\bffi\.(open|addressOf)\(/), ["src/flow/binding/native_kernel.ts"]);
});
