/**
 * The tests in this folder pin two things: what the docs of the release show, less what CHANGELOG.md lists, and the
 * files that users have stored. They use only the public entry points, and leave room for more keys and choices.
 */
import { join } from "node:path";
import { assert } from "../support/assert.ts";

export const CLI = join(import.meta.dirname!, "../../cli.ts");

/** The nets of a square grid: each vertex with its right and lower neighbours. */
export function gridNets(side) {
  const count = side * side;
  return Array.from({ length: count - 1 }, (_, vertex) => [
    vertex,
    ...(vertex + 1) % side > 0 ? [vertex + 1] : [],
    ...vertex + side < count ? [vertex + side] : [],
  ]);
}

export const lines = (items) => items.map((item) => `${item}\n`).join("");

export function gridFile(side) {
  const nets = gridNets(side);
  return lines([`${nets.length} ${side * side}`, ...nets.map((net) => net.map((pin) => pin + 1).join(" "))]);
}

export const km1Of = (nets, blocks) => nets.reduce((sum, net) => sum + new Set(net.map((v) => blocks[v])).size - 1, 0);

/** Per format, a small file, and per model the vertices, nets and pins that it becomes. */
export const SAMPLES = {
  hmetis: { text: "2 4\n1 2\n2 3 4\n", sizes: [4, 2, 5] },
  metis: { text: "4 3\n2\n1 3\n2 4\n3\n", sizes: [4, 3, 6] },
  patoh: { text: "1 4 2 5\n1 2\n2 3 4\n", sizes: [4, 2, 5] },
  hif: { text: JSON.stringify({ incidences: [{ edge: 1, node: "a" }, { edge: 1, node: 7 }] }), sizes: [2, 1, 2] },
  mtx: {
    text: "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n",
    sizes: [3, 2, 4],
    models: { "row-net": [3, 2, 4], "column-net": [2, 3, 4] },
  },
  cnf: {
    text: "p cnf 3 2\n1 -2 0\n2 3 0\n",
    sizes: [3, 2, 4],
    models: { primal: [3, 2, 4], dual: [2, 3, 4], literal: [6, 2, 4] },
  },
};

const numbers = (...keys) => Object.fromEntries(keys.map((key) => [key, "number"]));
const PHASES = numbers("communities", "coarsening", "initial", "labelPropagation", "fm", "flows");

/** The keys of a score, with their types. A list holds the type of its entries. */
export const SCORE = {
  ...numbers("km1", "cut", "soed", "imbalance"),
  balanced: "boolean",
  blockWeights: ["number"],
  minWeights: ["number"],
  maxWeights: ["number"],
};

/** The keys that a result of the library and the command's JSON share. */
export const RESULT = {
  ...SCORE,
  ...numbers("threads", "workers", "seed", "runs"),
  backend: "string",
  seconds: numbers("partition", "serial"),
  phases: PHASES,
  serialPhases: PHASES,
  levels: [{
    ...numbers("vertices", "nets", "pins", "objective"),
    gains: numbers("rebalancing", "labelPropagation", "fm", "flows"),
  }],
  flows: {
    ...numbers("searches", "improvements", "reverts", "timeouts"),
    conflicts: numbers("balance", "gain", "block"),
    seconds: numbers("region", "network", "flowCutter", "applyMoves"),
  },
};

/** Asserts that a value has at least the keys of a shape, with their types. */
export function assertShape(value, shape, path = "result") {
  if (Array.isArray(shape)) {
    assert.ok(Array.isArray(value) && value.length > 0, `${path} is no list with entries`);
    value.forEach((entry, index) => assertShape(entry, shape[0], `${path}[${index}]`));
  } else if (typeof shape === "object") {
    for (const key in shape) assertShape(value?.[key], shape[key], `${path}.${key}`);
  } else {
    assert.ok(typeof value === shape && !Number.isNaN(value), `${path} is ${value}, and no ${shape}`);
  }
}

/** A temporary working folder, which holds a grid of 8 × 8 as `grid.hgr`. */
export class Workspace {
  folder = Deno.makeTempDirSync({ prefix: "flowpart-compatibility-" });

  constructor(files = {}) {
    for (const [name, text] of Object.entries({ "grid.hgr": gridFile(8), ...files })) {
      Deno.writeTextFileSync(this.path(name), text);
    }
  }

  path = (name) => join(this.folder, name);
  read = (name) => Deno.readTextFileSync(this.path(name));
  blocks = (name) => this.read(name).trimEnd().split("\n").map(Number);

  /** Starts the command where it finds no compiler and no built kernel, so that nothing is built. */
  start(args, denoFlags = []) {
    return new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", ...denoFlags, CLI, ...args.split(" ")],
      cwd: this.folder,
      env: { NO_COLOR: "1", CXX: this.path("absent"), FLOWPART_CACHE: this.path("cache"), FLOWPART_LIBRARY: "" },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  /** Runs the command, which must end with the given exit code. */
  async run(args, { code = 0, stdin = "", denoFlags = [] } = {}) {
    const child = this.start(args, denoFlags);
    const [output] = await Promise.all([child.output(), new Blob([stdin]).stream().pipeTo(child.stdin)]);
    const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
    assert.equal(output.code, code, `${args}: exit ${output.code}: ${stderr}`);
    return { stdout, stderr };
  }

  async json(args, options) {
    return JSON.parse((await this.run(`--json ${args}`, options)).stdout);
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.folder, { recursive: true });
  }
}
