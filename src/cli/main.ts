/** Runs one command, and turns its end into an exit code. */
import { FlowpartError } from "../host/errors.ts";
import { builtin, machine } from "../host/host.ts";
import { SPELLINGS, spellOptionsAs } from "../host/spelling.ts";
import { asksForPermission } from "../host/system_errors.ts";
import { runCommand } from "./command.ts";
import { EXIT } from "./exit_codes.ts";
import { type Mode, parseCommand } from "./flags.ts";
import { writeStandardOutput } from "./outputs.ts";
import { Terminal } from "./terminal.ts";

/** Does what the arguments ask. Workers are left running: the caller's exit ends them faster than we could. */
export async function main(args: string[]): Promise<number> {
  const terminal = new Terminal();
  spellOptionsAs(SPELLINGS.flags);
  try {
    machine.check();
    if (/^--as(=|$)/.test(args[0] ?? "")) return await (await import("./as/tools.ts")).runAs(args, terminal);
    const command = parseCommand(args);
    terminal.quiet = command.quiet ?? false;
    if (!("mode" in command)) return await runCommand(command, terminal);
    await runMode(command, terminal);
    return 0;
  } catch (error) {
    if (error instanceof FlowpartError) {
      terminal.error(error.message);
      return EXIT.refused;
    }
    if (error instanceof Error && asksForPermission(error.message)) {
      terminal.error(`${error.message} (or with -A)`);
      return EXIT.refused;
    }
    terminal.error("this is a bug in flowpart. Please report it, with the command and the lines below");
    terminal.print(`${builtin("node:util").inspect(error)}\n`);
    return EXIT.bug;
  }
}

async function runMode({ mode, options }: Mode, terminal: Terminal): Promise<void> {
  if (mode === "batch") return await (await import("./batch/server.ts")).runBatch(options!, terminal);
  if (mode === "library") {
    const { clientLibrary } = await import("./as/c_library.ts");
    return await writeStandardOutput(`${await clientLibrary((notice) => terminal.notice(notice))}\n`);
  }
  const { fullHelp, help, VERSION } = await import("./help.ts");
  await writeStandardOutput(mode === "help" ? help() : mode === "fullHelp" ? fullHelp() : VERSION);
}
