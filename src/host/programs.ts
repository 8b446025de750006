/** Starts other programs, on Deno and Node alike. */
import type { Process } from "./interface.ts";

export const start: Process["start"] = async ([command, ...args], cwd, variables) => {
  // Few runs start a program, and each of these modules takes tens of milliseconds to load on Deno.
  const { spawn } = await import("node:child_process"), { default: self } = await import("node:process");
  const detached = self.platform !== "win32";
  const child = spawn(command, args, { cwd, env: { ...self.env, ...variables }, detached });
  const texts = ["", ""];
  [child.stdout, child.stderr].forEach((stream, i) => stream.setEncoding("utf8").on("data", (t) => texts[i] += t));
  await new Promise((resolve, reject) => child.on("spawn", resolve).on("error", reject));
  return {
    ending: new Promise((resolve) => child.on("close", (code) => resolve({ code, output: texts.join("") }))),
    kill: () => void self.kill(detached ? -child.pid! : child.pid!, "SIGKILL"),
  };
};
