/** Groups files: one group per line, as vertex numbers counted from 1, or a table with the header `id,group`. */
import { counted, option } from "../host/spelling.ts";
import { checkByPosition, firstNumberOf, type SideOptions } from "./id_matcher.ts";
import { mayHaveIds } from "./partition_file.ts";
import { Scanner } from "./scanner.ts";
import type { Source } from "./source.ts";

/**
 * Reads groups as lists of distinct 0-based vertices. Anything but an id in range is an `InputError` with its line.
 *
 * @example
 * ```ts
 * const groups = await readGroups(new TextEncoder().encode("1 4\n2 3\n"), { vertexCount: 4 }); // [[0, 3], [1, 2]]
 * ```
 */
export async function readGroups(source: Source, options: SideOptions): Promise<number[][]> {
  const { vertexCount } = options, scanner = new Scanner(source, options), groups: number[][] = [];
  const readVertex = () => {
    const id = scanner.integer("a vertex of a group");
    if (id >= 1 && id <= vertexCount) return id - 1;
    const range = `the hypergraph has ${counted(vertexCount, "vertex", "vertices")}, counted from 1`;
    const cure = id === 0 ? "; if the file is 0-based, add 1 to every id" : "";
    return scanner.fail(`vertex ${scanner.lastToken()} of a group is out of range: ${range}${cure}`);
  };
  try {
    if (await mayHaveIds(scanner)) {
      const table = await (await import("./tables/side_file.ts")).readSideFile(scanner, "groups", options);
      if (table) return table.groups();
    }
    checkByPosition(scanner, options);
    await scanner.eachLine(() => {
      const group: number[] = [];
      while (scanner.hasToken()) group.push(readVertex());
      groups.push(group);
    });
  } finally {
    await scanner.close();
  }
  checkGroups(scanner, groups, options);
  return groups.map((group) => [...new Set(group)]);
}

/** Refuses lines of numbers that more likely mean something else. */
function checkGroups(scanner: Scanner, groups: number[][], { vertexCount, vertexIds, byPosition }: SideOptions): void {
  if (groups.length === 0) return;
  const cure = "put all vertices of a group on one line, or write a table with the header id,group";
  if (groups.every((group) => group.length === 1)) {
    scanner.failAtEnd(`every group has one vertex, and so would bind nothing: ${cure}`);
  }
  const listsEveryVertex = groups.length === vertexCount && new Set(groups.map(([id]) => id)).size === vertexCount;
  if (listsEveryVertex && groups.every((group) => group.length === 2)) {
    scanner.failAtEnd(`each line may be a group of two, or a vertex and the number of its group: ${cure}`);
  }
  const areNamedFromZero = vertexIds !== undefined && firstNumberOf(vertexIds) === 0;
  if (areNamedFromZero && !byPosition && !groups.some((group) => group.includes(vertexCount - 1))) {
    const cures = `use ${option("byPosition")} if they count from 1, or write a table with the header id,group`;
    scanner.failAtEnd(`the numbers may be the input's names, which count from 0, or positions: ${cures}`);
  }
}
