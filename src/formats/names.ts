/** The names of the input formats and their models. */

/** The formats that `readHypergraph` reads. */
export const FORMATS = ["hmetis", "metis", "mtx", "cnf", "patoh", "hif", "edges", "mesh"] as const;

/** The name of an input format. */
export type Format = typeof FORMATS[number];

/** How a matrix, a formula, a graph, a table, a mesh or a HIF file becomes a hypergraph. */
export const MODELS = [
  "row-net",
  "column-net",
  "primal",
  "dual",
  "literal",
  "graph",
  "volume",
  "attrs",
  "incidence",
  "plain",
  "weighted",
] as const;

/** The name of a model. */
export type Model = typeof MODELS[number];

/** What the content of a file means. */
export interface Reading {
  /** How the content becomes a hypergraph. Each format has its own models, and a default. */
  model?: Model;
  /** A table's two columns of names, and then that of its weights if it has any: each a title, or a number from 1. */
  columns?: readonly (string | number)[];
  /** Whether a table has a header. The default is a guess, with a notice. */
  header?: boolean;
}

interface Traits {
  /** Its name in messages. */
  title: string;
  extensions: string[];
  models: Model[];
  /** Whether a file with such an extension is first tried as the format that its content shows. */
  yieldsToContent?: boolean;
}

export const FORMAT_TRAITS: Record<Format, Traits> = {
  hmetis: { title: "an hMETIS hypergraph", extensions: ["hgr", "hmetis"], models: [] },
  metis: { title: "a METIS graph", extensions: ["graph", "mgraph", "metis"], models: ["graph", "volume"] },
  mtx: {
    title: "a Matrix Market matrix",
    extensions: ["mtx", "mm"],
    models: ["row-net", "column-net", "graph", "plain", "volume"],
  },
  cnf: { title: "a DIMACS CNF formula", extensions: ["cnf"], models: ["primal", "dual", "literal"] },
  patoh: { title: "a PaToH hypergraph", extensions: ["u", "patoh"], models: [] },
  hif: { title: "a HIF file", extensions: ["json", "hif"], models: ["attrs", "plain"] },
  edges: {
    title: "an edge list",
    extensions: ["edges", "csv", "tsv", "edgelist", "konect"],
    models: ["graph", "volume", "incidence"],
    yieldsToContent: true,
  },
  mesh: { title: "a METIS mesh", extensions: ["mesh"], models: ["weighted"], yieldsToContent: true },
};

/** The format that a file's extension names, in either case and before any `.gz`. */
export function formatOfName(name: string): Format | undefined {
  const parts = name.toLowerCase().split(".").slice(1);
  const extension = parts.at(parts.at(-1) === "gz" ? -2 : -1) ?? "";
  return FORMATS.find((format) => FORMAT_TRAITS[format].extensions.includes(extension));
}
