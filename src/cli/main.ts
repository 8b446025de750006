/** Runs one command, and turns its end into an exit code. */
import { FlowpartError, OptionError } from "../host/errors.ts";
import { machine, process } from "../host/host.ts";
import { spellOptionsAs, SPELLINGS } from "../host/spelling.ts";
import { asksForPermission } from "../host/system_errors.ts";
import { EXIT } from "./exit_codes.ts";
import { parseCommand, withFlagNames } from "./flags.ts";
import { runJob } from "./job.ts";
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
    if (typeof command !== "string") {
      terminal.quiet = command.quiet ?? false;
      if (!("batch" in command)) return await runJob(command, terminal);
      await (await import("./batch/server.ts")).runBatch(command.batch, terminal);
      return 0;
    }
    const { FULL_HELP, HELP, VERSION } = await import("./help.ts");
    await writeStandardOutput({ help: HELP, fullHelp: FULL_HELP, version: VERSION }[command]);
    return 0;
  } catch (error) {
    if (error instanceof FlowpartError) {
      terminal.error(error instanceof OptionError ? withFlagNames(error.message) : error.message);
      return EXIT.refused;
    }
    if (error instanceof Error && asksForPermission(error.message)) {
      terminal.error(`${error.message} (or with -A)`);
      return EXIT.refused;
    }
    terminal.error("this is a bug in flowpart. Please report it, with the command and the lines below");
    terminal.print(`${process.inspect(error)}\n`);
    return EXIT.bug;
  }
}
