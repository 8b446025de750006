/** The host that we run on. `deno task pack` puts `node.ts` or `browser.ts` in the place of `deno.ts`. */
export { builtin, ffi, machine, program, threads } from "./deno.ts";
