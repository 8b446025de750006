/** A copy of a checkout in which some constants have other values, as `--set` asks. */
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { cached, ROOT } from "./commands.ts";
import { type Constant, constantsOf, endOfExpression } from "./constants.ts";
import { fail } from "./settings.ts";

/** All that the command and the benchmarks load. */
const COPIED = ["cli.ts", "mod.ts", "deno.json", "src", "native", "c", "bench"];
const ASSIGNMENT = /^(?:([^:=]+):)?(\w+)((?:\.\w+)*)=(.+)$/;

/**
 * Ends each rewritten module. A record may inherit its fields from another, so they are looked up when the module
 * loads, and are changed in a copy.
 */
const SETTER = `
function withSetting(old, [field, ...deeper], value, name) {
  if (field === undefined) {
    if (typeof value === typeof old) return value;
    throw new Error(\`expected a value like \${JSON.stringify(old)} for \${name}, found \${JSON.stringify(value)}\`);
  }
  const fields = typeof old === "object" ? Object.keys(old) : [];
  if (!fields.includes(field)) throw new Error(\`\${name} has no field \${field}: it has \${fields.join(", ") || "none"}\`);
  const changed = withSetting(old[field], deeper, value, \`\${name}.\${field}\`);
  return Array.isArray(old) ? old.with(Number(field), changed) : { ...old, [field]: changed };
}
`;

interface Assignment {
  constant: Constant;
  fields: string[];
  value: string;
}

/**
 * The folder of a copy of the checkout with the assignments of `set`. It is named for its content, so that Deno's cache
 * of compiled modules serves the next run too.
 */
export function variantOf(checkout: string, set: string): string {
  const assignments = assignmentsOf(set, constantsOf(checkout));
  const folder = join(cached("variants"), digestOf(checkout, set));
  if (existsSync(folder)) return folder;
  const unfinished = Deno.makeTempDirSync({ dir: cached("variants") });
  for (const name of COPIED) cpSync(join(checkout, name), join(unfinished, name), { recursive: true });
  for (const [file, own] of Map.groupBy(assignments, ({ constant }) => constant.file)) {
    const path = join(unfinished, "src", file);
    Deno.writeTextFileSync(path, rewritten(Deno.readTextFileSync(path), own));
    const fault = faultOf(path);
    if (fault === undefined) continue;
    Deno.removeSync(unfinished, { recursive: true });
    fail(`--set ${set}: ${fault}`);
  }
  try {
    Deno.renameSync(unfinished, folder);
  } catch (error) {
    // Another task may have made the same copy meanwhile.
    if (!existsSync(folder)) throw error;
    Deno.removeSync(unfinished, { recursive: true });
  }
  return folder;
}

/** For a task that calls the engine in its own process. Given `--set`, it runs again in the copy, and ends with that. */
export async function moveToVariant(set: string): Promise<void> {
  if (set === "") return;
  const script = join(variantOf(ROOT, set), relative(ROOT, fileURLToPath(Deno.mainModule)));
  console.error(`with ${set}`);
  // The last of two equal flags counts.
  const args = ["run", "-A", script, ...Deno.args, "--set="];
  const { code } = await new Deno.Command(Deno.execPath(), { args, env: { BENCH_CACHE: cached() } }).spawn().status;
  Deno.exit(code);
}

function assignmentsOf(set: string, constants: Constant[]): Assignment[] {
  const assignments = [];
  for (let start = 0, end; start < set.length; start = end + 1) {
    end = endOfExpression(set, start);
    const entry = set.slice(start, end).trim();
    const [, file, name, fields, value] = entry.match(ASSIGNMENT) ??
      fail(`--set takes NAME=value, NAME.field=value or file.ts:NAME=value; found "${entry}"`);
    assignments.push({ constant: constantNamed(name, file, constants), fields: fields.split(".").slice(1), value });
  }
  return assignments;
}

function constantNamed(name: string, file: string | undefined, constants: Constant[]): Constant {
  const named = constants.filter((constant) => constant.name === name);
  if (named.length === 0) fail(`src/ has no constant ${name} to set; --set help lists those of the engine`);
  const matches = named.filter((constant) => !file || `/src/${constant.file}`.endsWith(`/${file}`));
  if (matches.length === 1) return matches[0];
  const choices = named.map((constant) => `${constant.file}:${name}`).join(", ");
  fail(`${matches.length > 1 ? `${name} is ambiguous` : `${file} has no ${name}`}: expected one of ${choices}`);
}

function rewritten(source: string, assignments: Assignment[]): string {
  // From the end, so that the places of the constants before stay true.
  const byConstant = [...Map.groupBy(assignments, ({ constant }) => constant)].sort(([a], [b]) => b.start - a.start);
  for (const [{ name, text, start }, own] of byConstant) {
    const wrap = (inner: string, { fields, value }: Assignment) =>
      `withSetting(${inner}, ${JSON.stringify(fields)}, (${value}), "${name}")`;
    source = source.slice(0, start) + own.reduce(wrap, text) + source.slice(start + text.length);
  }
  return source + SETTER;
}

/** Why a module does not load, if it does not. */
function faultOf(path: string): string | undefined {
  const script = `await import(${JSON.stringify(pathToFileURL(path))})
    .catch((error) => { console.error(error.message); Deno.exit(1); });`;
  const options = { args: ["eval", script], cwd: join(path, ".."), env: { NO_COLOR: "1" } };
  const { success, stderr } = new Deno.Command(Deno.execPath(), options).outputSync();
  return success ? undefined : new TextDecoder().decode(stderr).trim();
}

function digestOf(checkout: string, set: string): string {
  const digest = createHash("sha256").update(set + SETTER);
  for (const name of COPIED) {
    const top = join(checkout, name);
    const below = Deno.statSync(top).isFile ? [""] : readdirSync(top, { recursive: true, encoding: "utf8" }).sort();
    for (const path of below.map((file) => join(top, file)).filter((path) => Deno.statSync(path).isFile)) {
      digest.update(`\0${relative(checkout, path)}\0`).update(readFileSync(path));
    }
  }
  return digest.digest("hex").slice(0, 16);
}
