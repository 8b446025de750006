/** Every maximum flow solver behind one call. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { THIS_HOST } from "../../src/flow/binding/machine.ts";
import { findCompiler, findTbb, recipeFor } from "../../src/flow/binding/toolchain.ts";
import { MaxFlow } from "../../src/flow/kernel/max_flow.ts";
import { NATIVE_SOURCES } from "../../src/flow/binding/native_sources.ts";
import { NetworkBuilder } from "../../src/flow/kernel/network_builder.ts";
import { Region, SOURCE } from "../../src/flow/kernel/region.ts";
import { cached, outputOf } from "../harness/commands.ts";
import type { Dump } from "./read_dump.ts";

/** The native solvers in the order of their numbers in solvers.cpp, from 1. */
const NATIVE_SOLVERS = ["SeqPR", "ParPR-RL", "ParPR-Block", "LawlerPR", "Dinitz"] as const;

/** How to solve a maximum flow. */
export interface Method {
  readonly solver: typeof NATIVE_SOLVERS[number] | "TypeScript";
  readonly threads?: number;
  /** Start from no flow, as the paper and the explicit solvers do, and not from the saturated old cut. */
  readonly cold?: boolean;
  readonly unrestricted?: boolean;
}

/** Builds solvers.cpp, which is also a complete flow library, and returns its path. */
export async function buildSolvers(): Promise<string> {
  const compiler = findCompiler(THIS_HOST);
  if (!compiler) throw new Error("the flow benchmarks need a C++ compiler");
  const { command, args, output, stamps } = recipeFor(THIS_HOST, compiler, findTbb(THIS_HOST, compiler));
  const sources = ["solvers.cpp", "instance.h", "explicit_solvers.h"].map((name) => join(import.meta.dirname!, name));
  const inputs = JSON.stringify([args, stamps, NATIVE_SOURCES, sources.map((path) => Deno.readTextFileSync(path))]);
  const path = join(cached("flow", createHash("sha256").update(inputs).digest("hex").slice(0, 16)), output);
  if (existsSync(path)) return path;
  const partial = `${path}.${Deno.pid}`;
  await outputOf(command, ...args.map((arg) => arg === "flowpart.cpp" ? sources[0] : arg.replace(output, partial)));
  await Deno.rename(partial, path);
  return path;
}

function load(path: string) {
  return Deno.dlopen(path, {
    benchmark_create: { parameters: ["i32", "i32", "buffer", "buffer", "buffer", "buffer"], result: "pointer" },
    benchmark_destroy: { parameters: ["pointer"], result: "void" },
    benchmark_solve: { parameters: ["pointer", "i32", "i32", "bool", "bool"], result: "i32" },
    solveAside: {
      name: "benchmark_solve",
      parameters: ["pointer", "i32", "i32", "bool", "bool"],
      result: "i32",
      nonblocking: true,
    },
  });
}

/** One network, built for every solver, so that a call measures the solving alone. */
export class Solvers implements Disposable {
  readonly #library: ReturnType<typeof load>;
  readonly #native: Deno.PointerValue;
  readonly #solveInTypeScript: () => number;

  constructor(kernelPath: string, { input, request, netCount }: Dump) {
    this.#library = load(kernelPath);
    const [netStart, pins, weights, blocks] = [input.netStart, input.pins, input.netWeights, input.blocks]
      .map((array) => Int32Array.from(array));
    this.#native = this.#library.symbols.benchmark_create(input.vertexCount, netCount, netStart, pins, weights, blocks);
    const region = new Region(), maxFlow = new MaxFlow();
    region.grow(input, request);
    const network = new NetworkBuilder().build(region);
    this.#solveInTypeScript = () => {
      maxFlow.start(network, SOURCE, { time: Infinity, stop: input.stop });
      return maxFlow.flow.value / network.scale;
    };
  }

  /** Returns the value of a maximum flow. */
  solve({ solver, threads = 1, cold = false, unrestricted = false }: Method): number {
    if (solver === "TypeScript") return this.#solveInTypeScript();
    const number = NATIVE_SOLVERS.indexOf(solver) + 1;
    return this.#library.symbols.benchmark_solve(this.#native, number, threads, !cold, !unrestricted);
  }

  /** Runs ParPR-RL on one thread other than the caller's, to measure what the machine gains from independent work. */
  solveAside(cold: boolean): Promise<number> {
    return this.#library.symbols.solveAside(this.#native, NATIVE_SOLVERS.indexOf("ParPR-RL") + 1, 1, !cold, true);
  }

  [Symbol.dispose](): void {
    this.#library.symbols.benchmark_destroy(this.#native);
    this.#library.close();
  }
}
