/** What flowpart asks of the program that runs it. `deno.ts`, `node.ts` and `browser.ts` each give all of it. */

/** What a host may withhold. Only Deno does. */
export type Permission = "env" | "ffi" | "net" | "read" | "run" | "write";

/** The machine, as far as the library looks at it. Nothing here prompts for a permission. */
export interface Machine {
  /** As Deno names it: `linux`, `darwin`, `windows`. */
  readonly os: string;
  /** As Deno names it: `x86_64`, `aarch64`. */
  readonly arch: string;
  /** The cores that the process may keep busy. */
  readonly cores: number;
  /** The most bytes that a growable shared buffer may reserve. */
  readonly largestBuffer: number;
  /** Why workers cannot share memory here, if they cannot. A call then gets one. */
  readonly sharingObstacle?: string;
  /** Throws a `ResourceError` if flowpart cannot run here. */
  check(): void;
  /** An environment variable, unless it is unset, empty or may not be read. */
  variable(name: string): string | undefined;
  isGranted(permission: Permission): boolean;
  /** Bytes of memory in the machine, and those that its container allows. Infinity if unknown. */
  memory(): { installed: number; allowed: number };
  /** Bytes of address space that the process may reserve. Infinity if unknown. */
  addressSpace(): number;
  /** Bytes of it that are taken. 0 if unknown. */
  addressSpaceInUse(): number;
  /** How many more files the process may open. Infinity if that is unknown, or more than any pool needs. */
  freeDescriptors(): number;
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

/** What is known of a file, with links followed. */
export interface FileInfo {
  isFile: boolean;
  isDirectory: boolean;
  size: number;
  /** In milliseconds since 1970. */
  modified: number;
  /** The permission bits, where the system has them. */
  mode: number | undefined;
  /** The same for all names of one file. Some file systems have none. */
  identity: string | undefined;
}

/** How a file is written. */
export interface WriteOptions {
  /** Fails if the file exists. */
  createNew?: boolean;
  /** Fails if the file is missing. Linux allows no more on another user's file in a sticky folder. */
  inPlace?: boolean;
  /** The permission bits of a new file. */
  mode?: number;
  /** Returns only when the bytes are on the disk. */
  flush?: boolean;
}

/** The file system. `codeOf` and `causeOf` in `system_errors.ts` read its errors. */
export interface Files {
  stat(path: string | URL): FileInfo;
  /** Where a symbolic link points, or undefined if the path is no link. */
  linkTarget(path: string): string | undefined;
  realPath(path: string | URL): string;
  workingFolder(): string;
  list(folder: string): string[];
  /** Makes its parents too. It may exist. */
  makeFolder(path: string, mode?: number): void;
  /** Removes a file, or a folder with all in it. */
  remove(path: string): void;
  rename(from: string, to: string): void;
  readText(path: string): string;
  /** Reads a regular file through `buffer`, and gives the filled part after each read. */
  readThrough(path: string | URL, buffer: Uint8Array): Iterable<Uint8Array>;
  /** Fills `buffer` from a place in a regular file, as far as the file goes, and counts the bytes. */
  readAt(path: string, position: number, buffer: Uint8Array): number;
  /** Reads a pipe or a device, which may stall. */
  readStream(path: string | URL): Promise<ReadableStream<Uint8Array>>;
  write(path: string, content: Uint8Array | string, options?: WriteOptions): void;
  /** Writes to a pipe or a device, which may stall. */
  writeStream(path: string, bytes: Uint8Array): Promise<void>;
  /** Throws unless an existing file may be written. Changes nothing. */
  checkWritable(path: string): void;
}

/** The signals that end a command. */
export type Signal = "SIGINT" | "SIGTERM" | "SIGBREAK" | "SIGHUP" | "SIGXFSZ";

/** A program that we have started. */
export interface Child {
  /** The code is null after a signal. The output is its standard output, and then its standard error. */
  ending: Promise<{ code: number | null; output: string }>;
  /** Ends it at once, with the programs that it has started. */
  kill(): void;
}

/** This process, and those that it starts. */
export interface Process {
  readonly args: string[];
  /** The words that start this program again, without its arguments. */
  readonly command: string[];
  readonly id: number;
  /** Whether the user has asked for no colour. */
  readonly noColor: boolean;
  exit(code: number): never;
  /** Calls the listener on `exit`, unless the function that this returns was called before. */
  onExit(listener: () => void): () => void;
  onSignal(signal: Signal, listener: () => void): void;
  isTerminal(stream: "stdin" | "stdout" | "stderr"): boolean;
  /** The width of the terminal, if there is one. */
  columns(): number | undefined;
  standardInput(): ReadableStream<Uint8Array>;
  /** Reads on from there into `buffer`, without a copy. Only a host whose stream never reads ahead has this. */
  readInput?(buffer: Uint8Array): Promise<number | null>;
  /** Writes all the bytes, however slow the reader. */
  writeOutput(bytes: Uint8Array): Promise<void>;
  /** The same for standard error, but before it returns, so that a message survives an exit. */
  writeError(bytes: Uint8Array): void;
  /** A value with all its details, for a bug report. */
  inspect(value: unknown): string;
  /** Starts a program in a process group of its own. Its standard input is empty, and stays open while we live. */
  start(words: string[], folder: string, variables: Record<string, string>): Promise<Child>;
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
