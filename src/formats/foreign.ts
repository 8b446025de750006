/** Names the formats that flowpart does not read, so that their refusal gives the true cause and a way in. */
import { InputError } from "../host/errors.ts";
import { option } from "../host/spelling.ts";

const MESH = () =>
  "write its elements as a METIS mesh, or read it with meshio and give its cells to the Python package";
const NETLIST = () => `list each net with its cells in a table for ${option("model", "incidence")}`;
const CIRCUIT = () => `have Yosys write it as JSON, and ${NETLIST()}`;
const networkx = (reader: string) => () =>
  `read it with NetworkX's ${reader}, and give the graph to the Python package or save it with write_edgelist`;

interface ForeignFormat {
  title: string;
  content: RegExp;
  /** They count only for a file that is not text, or that nothing else reads. */
  extensions?: RegExp;
  way(): string;
}

/** No table starts as these do, though most of their lines would pass for its rows. */
const GRAPHS: ForeignFormat[] = [
  { title: "a GraphML file", content: /^(<[?!][^>]*>\s*)*<graphml\b/i, way: networkx("read_graphml") },
  { title: "a GML file", content: /^((#|creator |version ).*[\r\n]+)*graph\s*\[\s/i, way: networkx("read_gml") },
  { title: "a Pajek network", content: /^((%|\*network\b).*[\r\n]+)*\*vertices\s+\d/i, way: networkx("read_pajek") },
  {
    title: "a DIMACS graph",
    content: /^(c(?:[ \t].*)?[\r\n]+)*p[ \t]+(edges?|col|sp|max|min|asn|mat)[ \t]+\d+[ \t]+\d+\s/,
    way: () => 'keep the lines that start with "a" or "e", without that letter, and read them as an edge list',
  },
];

const FOREIGN: ForeignFormat[] = [
  ...GRAPHS,
  { title: "a Gmsh mesh", content: /^\s*\$(MeshFormat|NOD|Comments)\b/, extensions: /^msh$/, way: MESH },
  { title: "a Medit mesh", content: /^\s*MeshVersionFormatted\b/m, extensions: /^meshb$/, way: MESH },
  { title: "an MFEM mesh", content: /^\s*MFEM [\w ]*mesh v/, way: MESH },
  { title: "a VTK file", content: /^\s*(# vtk DataFile|<VTKFile\b)/im, extensions: /^p?vt[kup]$/, way: MESH },
  { title: "an Abaqus input file", content: /^\*(heading|node|part|element)\b/im, way: MESH },
  {
    title: "a Yosys netlist",
    content: /^\s*\{\s*("creator"\s*:\s*"Yosys|"modules"\s*:)/,
    way: NETLIST,
  },
  { title: "a BLIF netlist", content: /^\.(model|inputs|names)\s/m, extensions: /^e?blif$/, way: CIRCUIT },
  { title: "a Verilog design", content: /^\s*(module\s+\S+?\s*[#(;]|`timescale)/m, extensions: /^s?v$/, way: CIRCUIT },
];

/** So much of a file's start is searched. */
const SEARCHED_BYTES = 2 ** 13;

/** The error to throw for a file that could not be read: `error` itself, unless the file is in a foreign format. */
export function withTrueCause(error: unknown, name: string, head?: Uint8Array): unknown {
  if (!(error instanceof InputError) || error.line === undefined) return error;
  const text = startOf(head), extension = /\.(\w+)(\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? "";
  const foreign = FOREIGN.find(({ content }) => content.test(text)) ??
    (/^\d/m.test(text) ? undefined : FOREIGN.find(({ extensions }) => extensions?.test(extension)));
  return foreign ? refusal(foreign, name) : error;
}

/** Throws if the file is a graph in another program's format. */
export function refuseForeignGraph(name: string, head: Uint8Array): void {
  const text = startOf(head), foreign = GRAPHS.find(({ content }) => content.test(text));
  if (foreign) throw refusal(foreign, name);
}

/** It is only searched, so it need not be valid. */
function startOf(head?: Uint8Array): string {
  return new TextDecoder().decode(head?.subarray(0, SEARCHED_BYTES)).replace(/^\s+/gm, "");
}

function refusal(foreign: ForeignFormat, name: string): InputError {
  const cause = `this is ${foreign.title}, which flowpart does not read: ${foreign.way()}`;
  return new InputError(`${cause} (see "Files that need converting" in docs/formats.md)`, name, 1);
}
