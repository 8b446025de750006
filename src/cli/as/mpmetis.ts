/** METIS's partitioner of meshes. */
import { elapsedSeconds } from "../terminal.ts";
import { readMeshAsMetis } from "./metis_files.ts";
import { parseMetisArguments } from "./metis_flags.ts";
import { partitionMesh } from "./metis_mesh.ts";
import { heading, metisReport } from "./metis_report.ts";
import type { Tool } from "./stand_in.ts";

export const mpmetis: Tool = {
  usage: "[options] meshfile nparts",
  async run(words, standIn) {
    const args = parseMetisArguments("mpmetis", words, ["ubvec"]), { file, nparts: k } = args;
    const began = elapsedSeconds(), read = await readMeshAsMetis(file, { onNotice: standIn.notice });
    standIn.seconds.reading += elapsedSeconds() - began;
    if (!args.nooutput) standIn.willWrite(`${file}.epart.${k}`, `${file}.npart.${k}`);
    // The file's weights are those of the elements, which the nodal graph does not split.
    const mesh = args.gtype === "nodal" ? { ...read, ncon: 1, vwgt: undefined } : read;
    const { epart, npart, objval } = await partitionMesh(standIn, args, mesh);

    const input = [
      heading("Mesh Information"),
      ` Name: ${file}, #Elements: ${epart.length}, #Nodes: ${npart.length}, #Parts: ${k}`,
    ];
    const figures = [` - ${args.objtype === "vol" ? "Volume" : "Edgecut"}: ${objval}.`, ""];
    return await standIn.finish([epart, npart], metisReport(standIn, args, mesh.ncon, input, figures));
  },
};
