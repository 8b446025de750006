/** Calls into C from Node, through the optional package koffi. */
import type { Ffi, NativeLibrary, NativeTypes } from "./interface.ts";
import { load } from "./node_home.ts";

interface Library {
  func(name: string, result: string, parameters: string[]): unknown;
  unload(): void;
}

const C_TYPES: Record<keyof NativeTypes, string> = {
  i32: "int32_t",
  f64: "double",
  pointer: "void *",
  buffer: "void *",
  void: "void",
};

/** koffi unloads a library that nobody refers to, but ours must stay until it is closed. */
const openLibraries = new Set<Library>();

interface Koffi {
  load(path: string): Library;
  address(array: NativeTypes["buffer"]): bigint;
}

let loaded: Koffi | undefined;
const koffi = () => loaded ??= load<Koffi>("koffi");

export const ffi: Ffi = {
  obstacle() {
    try {
      koffi();
    } catch (error) {
      return `the optional package koffi cannot be loaded (${(error as Error).message.split("\n")[0]}). ` +
        "Run: npm install koffi";
    }
  },
  open(path, signatures) {
    const library = koffi().load(path);
    const symbols = Object.entries(signatures).map(([name, { parameters, result }]) => [
      name,
      library.func(name, C_TYPES[result], parameters.map((type) => C_TYPES[type])),
    ]);
    openLibraries.add(library);
    return {
      symbols: Object.fromEntries(symbols) as NativeLibrary<typeof signatures>["symbols"],
      close: () => void (openLibraries.delete(library) && library.unload()),
    };
  },
  addressOf: (array) => koffi().address(array),
};
