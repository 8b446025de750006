/**
 * What differs between the programs that run flowpart. `deno.ts`, `node.ts` and `browser.ts` each give all of it. Files
 * and processes do not differ, and are in `system.ts`.
 */

/** What a host may withhold. Only Deno does. */
export type Permission = "env" | "ffi" | "net" | "read" | "run" | "sys" | "write";

interface Builtins {
  "node:child_process": typeof import("node:child_process");
  "node:fs": typeof import("node:fs");
  "node:os": typeof import("node:os");
  "node:path": typeof import("node:path");
  "node:process": NodeJS.Process;
  "node:stream": typeof import("node:stream");
  "node:util": typeof import("node:util");
}

/** Loads a module of Node's. In a browser, every use of the result throws. */
export type Builtin = <Name extends keyof Builtins>(name: Name) => Builtins[Name];

/** The machine, as far as the library looks at it. Nothing here prompts for a permission. */
export interface Machine {
  /** The cores that the process may keep busy. */
  readonly cores: number;
  /** The most bytes that a growable shared buffer may reserve. */
  readonly largestBuffer: number;
  /** Why workers cannot share memory here, if they cannot. A call then gets one. */
  readonly sharingObstacle?: string;
  /** Throws a `ResourceError` if flowpart cannot run here. */
  check(): void;
  /** `env` may be asked for one variable, and `sys` stands for the size of the memory. */
  isGranted(permission: Permission, variable?: string): boolean;
}

/** One end of the channel between a worker and the thread that started it. */
export interface Port {
  post(message: unknown): void;
}

/** A worker, as the thread that started it sees it. */
export interface Thread extends Port {
  terminate(): void;
}

/** A worker's program: a module, or in a bundle its text. `file` finds a copy of that text, if one was shipped. */
export type WorkerEntry = URL | { text: string; file?: () => URL };

/** Worker threads. */
export interface Threads {
  /** Runs a program on a new thread. `onDeath` hears of every end but that by `terminate`. */
  start<Message>(
    entry: WorkerEntry,
    onMessage: (message: Message) => void,
    onDeath: (cause: string) => void,
  ): Thread;
  /** Only where `start` holds up its caller. It takes further threads, and the workers must be ended together. */
  startSideBySide?<Message>(
    entry: WorkerEntry,
    count: number,
    onMessage: (message: Message) => void,
    onDeath: (cause: string) => void,
  ): Thread[];
  /** In a worker: listens to the thread that started it. */
  connect<Message>(onMessage: (message: Message) => void): Port;
}

/** How the command starts and ends, and its standard streams. */
export interface Program {
  /** The words that start it again, without its arguments. */
  readonly command: string[];
  exit(code: number): never;
  /** Whether the user has asked for no colour. */
  readonly noColor: boolean;
  isTerminal(stream: "stdin" | "stdout" | "stderr"): boolean;
  standardInput(): ReadableStream<Uint8Array>;
  /** Reads on from there into `buffer`, without a copy. Only a host whose stream never reads ahead has this. */
  readInput?(buffer: Uint8Array): Promise<number | null>;
  /** Writes all the bytes, however slow the reader. */
  writeOutput(bytes: Uint8Array): Promise<void>;
  /** The same for standard error. A failure is ignored, since a closed log must not cost the partition. */
  writeError(bytes: Uint8Array): void;
}

/** An address that C has given us, or null. */
export type Pointer = object | bigint | null;

/** The JavaScript value of each C type that a native function may take or return. */
export interface NativeTypes {
  i32: number;
  f64: number;
  pointer: Pointer;
  /** Passed as its address, and never copied. */
  buffer: Int32Array | Float64Array | BigUint64Array | Uint8Array;
  void: void;
}

/** The C functions of a library, by name. */
export type Signatures = Record<string, { parameters: readonly (keyof NativeTypes)[]; result: keyof NativeTypes }>;

type Arguments<Types extends readonly (keyof NativeTypes)[]> = { [I in keyof Types]: NativeTypes[Types[I]] };

/** An open shared library. */
export interface NativeLibrary<S extends Signatures> {
  readonly symbols: {
    [Name in keyof S]: (...args: Arguments<S[Name]["parameters"]>) => NativeTypes[S[Name]["result"]];
  };
  close(): void;
}

/** Calls into C. */
export interface Ffi {
  /** Why no library can be opened here and what would help, or undefined if one can. */
  obstacle(): string | undefined;
  open<S extends Signatures>(path: string, signatures: S): NativeLibrary<S>;
  addressOf(array: NativeTypes["buffer"]): bigint;
}
