/** The file of `--vertex-weights`: a table of ids with their weights, or a line of weights per vertex. */
import type { SideOptions } from "./id_matcher.ts";
import { Scanner } from "./scanner.ts";
import type { Source } from "./source.ts";
import { readSideFile } from "./tables/side_file.ts";

/** Returns the same number of weights for each vertex, vertex by vertex. */
export async function readVertexWeights(source: Source, options: SideOptions): Promise<Float64Array> {
  const scanner = new Scanner(source, options);
  try {
    const table = await readSideFile(scanner, "vertexWeights", options);
    return table?.weights() ?? scanner.failAtEnd("the file is empty: expected rows of an id and its weights");
  } finally {
    await scanner.close();
  }
}
