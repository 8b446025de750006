/** The base of every error that flowpart raises on purpose. Any other error is a bug of ours. */
export class FlowpartError extends Error {
  /** The name of the error's class. */
  override name = "FlowpartError";
}

/** A file, or the arrays given to `Hypergraph.from`, cannot be used. The message starts with `FILE:LINE`. */
export class InputError extends FlowpartError {
  /** The name of the error's class. */
  override name = "InputError";
  /** The file at fault, if the input came from one. */
  readonly file: string | undefined;
  /** The 1-based line at fault, if there is one. */
  readonly line: number | undefined;

  /** Puts the place in front of the cause. */
  constructor(cause: string, file?: string, line?: number) {
    super(file === undefined ? cause : `${file}${line === undefined ? "" : `:${line}`}: ${cause}`);
    this.file = file;
    this.line = line;
  }
}

/** An option has a bad value, or contradicts another option or the hypergraph. */
export class OptionError extends FlowpartError {
  /** The name of the error's class. */
  override name = "OptionError";
  /** The option at fault, by its name in the library, if the fault lies with one. */
  readonly option: string | undefined;

  /** The message names options as its reader spells them. */
  constructor(message: string, option?: string) {
    super(message);
    this.option = option;
  }
}

/** The machine lacks what the call needs: memory, or the native library that was asked for. */
export class ResourceError extends FlowpartError {
  /** The name of the error's class. */
  override name = "ResourceError";
}
