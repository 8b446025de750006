/** METIS's partitioner of graphs. */
import { evaluate } from "../../api/evaluate.ts";
import { InputError } from "../../host/errors.ts";
import { fs } from "../../host/system.ts";
import type { Hypergraph } from "../../hypergraph/hypergraph.ts";
import { readGraphAsMetis } from "./metis_files.ts";
import { parseMetisArguments } from "./metis_flags.ts";
import { cutModel, volumeOfLists } from "./metis_graph.ts";
import { graphFigures, heading, metisReport } from "./metis_report.ts";
import { searchAsMetis } from "./metis_search.ts";
import type { StandIn, Tool } from "./stand_in.ts";

export const gpmetis: Tool = {
  usage: "[options] graphfile nparts",
  async run(words, standIn) {
    const args = parseMetisArguments("gpmetis", words, ["gtype", "ncommon"]), { file, nparts: k } = args;
    const { graph, volume, edgeCount } = await readGraph(standIn, file);
    if (!args.nooutput) standIn.willWrite(`${file}.part.${k}`);
    const { blocks, shares } = await searchAsMetis(standIn, args, args.objtype === "vol" ? volume : graph);

    const score = (model: Hypergraph) => evaluate(model, blocks, { k, allowEmpty: true });
    const input = [
      heading("Graph Information"),
      ` Name: ${file}, #Vertices: ${graph.vertexCount}, #Edges: ${edgeCount}, #Parts: ${k}`,
      ...graph.weightCount > 1 ? [` Balancing constraints: ${graph.weightCount}`] : [],
    ];
    const figures = graphFigures(graph, blocks, score(graph), score(volume).km1, shares);
    return await standIn.finish([blocks], metisReport(standIn, args, graph.weightCount, input, figures));
  },
};

/** The report has both objectives, and only the volume's model keeps the sizes of the vertices. */
async function readGraph(standIn: StandIn, name: string) {
  const source = await rereadable(name), reading = { name, format: "metis" } as const;
  try {
    const graph = await standIn.read(source, reading);
    const volume = await standIn.read(source, { ...reading, model: "volume", onNotice: undefined });
    return { graph, volume, edgeCount: graph.netCount };
  } catch (error) {
    // flowpart's reader is the faster and explains more, but it refuses some files that gpmetis takes.
    const lists = error instanceof InputError && await readGraphAsMetis(source, { name }).catch(() => undefined);
    if (!lists) throw error;
    standIn.notice(`${error.message}. It is read as it stands, as gpmetis does`);
    const volume = volumeOfLists(lists);
    return { graph: cutModel(lists), volume, edgeCount: lists.adjncy.length / 2 };
  }
}

/** The path of a file, or all that a pipe holds. The reader explains a path that is neither. */
async function rereadable(path: string): Promise<string | Uint8Array> {
  try {
    return fs.statSync(path).isFile() ? path : await fs.promises.readFile(path);
  } catch {
    return path;
  }
}
