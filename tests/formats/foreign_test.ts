import { assert } from "../support/assert.ts";
import { assertRefused, read } from "./support.ts";

Deno.test("another program's mesh or netlist is refused by name, with a way in", async () => {
  for (
    const [name, text, title] of [
      ["a.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n", "Gmsh"],
      ["a.mesh", "$MeshFormat\n4.1 1 8\n\x01\0\0\0\n", "Gmsh"],
      ["a.meshb", "\x01\0\0\0\x02\0\0\0", "Medit"],
      ["a.mesh", "# made here\n MeshVersionFormatted 2\nDimension 3\n", "Medit"],
      ["a.mesh", "MFEM mesh v1.0\n\ndimension\n2\n", "MFEM"],
      ["a.vtk", "# vtk DataFile Version 3.0\ncube\nASCII\n", "VTK"],
      ["stdin", '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid">\n', "VTK"],
      ["a.inp", "** remark\n*Heading\n*Node\n1, 0.0, 0.0\n", "Abaqus"],
      ["a.v", "// adder\nmodule add(a, b);\nendmodule\n", "Verilog"],
      ["a.blif", "# adder\n.model add\n.inputs a b\n", "BLIF"],
      ["a.json", '{\n  "creator": "Yosys 0.23",\n  "modules": {}\n}\n', "Yosys"],
    ]
  ) await assertRefused(name, text, 1, new RegExp(`this is an? ${title} .*(METIS mesh|model.*incidence)`));
});

Deno.test("another program's graph is refused by name, whatever it is called, though its lines pass for rows", async () => {
  for (
    const [extension, text, title] of [
      ["graphml", '<?xml version="1.0"?>\n<!-- two nodes -->\n<graphml xmlns="x">\n<node id="a"/>\n', "GraphML"],
      ["gml", 'Creator "igraph"\nVersion 1\ngraph\n[\n  node [\n id 0\n ]\n]\n', "GML"],
      ["gml", "graph [\r\n  node [\r\n    id 0\r\n  ]\r\n]\r\n", "GML"],
      ["net", '*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "Pajek"],
      ["gr", "c roads\nc\np sp 2 1\na 1 2 7\n", "DIMACS graph"],
      ["col", "p edge 3 2\ne 1 2\ne 2 3\n", "DIMACS graph"],
    ]
  ) {
    const pattern = new RegExp(`this is a ${title}.*(NetworkX|edge list)`);
    for (const name of [`a.${extension}`, "stdin", "a.edges", "a.graph"]) await assertRefused(name, text, 1, pattern);
    await assertRefused("stdin", text, 1, pattern, { format: "edges" });
  }
  await assertRefused("a.parquet", "PAR1\x15\x04\x15\0", undefined, /Parquet.*data frame/);
});

Deno.test("names that start as a foreign file does are still names", async () => {
  for (const first of ["PAR1", "graph", "p", "c"]) {
    assert.ok((await read("a.edges", `${first} x\nx y\ny ${first}\n`)).vertexIds.includes(first));
  }
});

Deno.test("a faulty hypergraph keeps its own cause, whatever its extension", async () => {
  await assertRefused("a.msh", "1 2\n1 9\n", 2, /pin 9/);
});
