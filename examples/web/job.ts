/** A worker that reads one file and later draws its report, since either can take long enough to freeze a page. */
import { type Hypergraph, readHypergraph } from "../../mod.ts";
import { reportPage } from "../../src/cli/report/page.ts";
import { idMap, type Outcome } from "../../src/cli/summary.ts";
import { formatTable, unfitForTable } from "../../src/formats/tables/id_table.ts";
import type { Files, Question, Reply, Request } from "./messages.ts";
import { spellByLabels } from "./spelling.ts";

const scope = globalThis as unknown as { onmessage(event: MessageEvent): void; postMessage(reply: Reply): void };
let input: Pick<Outcome, "command" | "hypergraph" | "read">;

scope.onmessage = async ({ data }: MessageEvent<Question>) => {
  try {
    scope.postMessage("file" in data ? { hypergraph: await read(data) } : { files: filesOf({ ...input, ...data }) });
  } catch (error) {
    scope.postMessage({ error: (error as Error).message });
  }
};

async function read({ file, reading, options, labels }: Request): Promise<Hypergraph> {
  spellByLabels(labels);
  const onNotice = (notice: string) => scope.postMessage({ notice });
  try {
    const hypergraph = await readHypergraph(file.stream(), { ...reading, name: file.name, onNotice });
    input = { command: { input: file.name, options }, hypergraph, read: performance.now() / 1000 };
    return hypergraph;
  } catch (error) {
    const cause = await whyUnreadable(file);
    throw cause ? new Error(`${file.name}: ${cause}`) : error;
  }
}

/** A file's stream calls every failure a network error, but a plain read tells them apart. */
async function whyUnreadable(file: File): Promise<string | undefined> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch (error) {
    if ((error as Error).name === "NotFoundError") {
      return "there is no such file: it was moved or deleted, or is a folder";
    }
    // One error stands for a missing permission, for an edited file in Chromium, and for a deleted one in Firefox.
    return "the file was changed or deleted, or may not be read: choose it again";
  }
}

/** Bare numbers would say nothing about vertices that have names. */
function filesOf(outcome: Outcome): Files {
  const { hypergraph, result: { blocks, blockWeights } } = outcome;
  const report = reportPage(outcome), suffix = `.part.${blockWeights.length}`;
  if (!hypergraph.vertexIds) return { report, partition: { suffix, content: new Blob([blocks.join("\n"), "\n"]) } };
  const ids = { suffix: ".ids.json", content: new Blob([idMap(outcome)]) };
  if (unfitForTable(hypergraph)) return { report, partition: ids };
  const table = new Blob([...formatTable(hypergraph, blocks, ",")]);
  return { report, partition: { suffix: `${suffix}.csv`, content: table }, ids };
}
