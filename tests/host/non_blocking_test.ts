import { Folder, hasProgram } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";

/** Runs its arguments on non-blocking pipes, is slow at both ends, and passes on what comes out. */
const SLOW_PARENT = `
import os, subprocess, sys, time
(child_in, feed), (drain, child_out) = os.pipe(), os.pipe()
os.set_blocking(child_in, False)
os.set_blocking(child_out, False)
child = subprocess.Popen(sys.argv[1:], stdin=child_in, stdout=child_out)
os.close(child_out)
with os.fdopen(feed, "wb") as pipe:
    while piece := sys.stdin.buffer.read(70000):
        pipe.write(piece)
        time.sleep(0.01)
while piece := os.read(drain, 9000):
    sys.stdout.buffer.write(piece)
    time.sleep(0.002)
sys.exit(child.wait())
`;

Deno.test({
  name: "lines of every length arrive whole through non-blocking standard streams",
  ignore: !hasProgram("python3", "non-blocking pipes"),
  async fn() {
    const lengths = [1, 600, 1023, 1024, 5000, 20_000, 3, 70_000];
    const text = Array.from({ length: 40 }, (_, i) => `${i % 10}`.repeat(lengths[i % lengths.length])).join("\n") +
      "\n0".repeat(60_000);
    using folder = new Folder({
      text,
      "parent.py": SLOW_PARENT,
      "copy.js": `import { program } from "${import.meta.resolve("../../src/host/host.ts")}";
        await program.writeOutput(await new Response(program.standardInput()).bytes());
        program.exit(0);`,
    });
    const run = await folder.shell(`python3 parent.py "$DENO" run copy.js < text`, { DENO: Deno.execPath() });
    assert.deepEqual([run.code, run.stderr, run.stdout.length], [0, "", text.length]);
    assert.ok(run.stdout === text);
  },
});
