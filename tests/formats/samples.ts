/** Small files of every format, each with the hypergraph that it means. The fuzzer mutates them too. */
const nets = [[1, 2], [2, 3, 4], [4]];
const netWeights = [2, 0.5, 1000], vertexWeights = [1, 0, 5_000_000_000, 1.25];
const edges = [[1, 2], [1, 4], [2, 4]];
const twoWeights = { weightCount: 2, vertexWeights: [1, 0, 0, 2, 3, 4, 0, 0] };
const neighbourhoods = [[1, 2, 4], [2, 1, 4], [3], [4, 1, 2]];
const banner = "%%MatrixMarket matrix";
const formula = "c two clauses\np cnf 3 2\n1 -2\n0 2 -3 -1 0\n";
const matrix = `${banner} coordinate real general\n% a comment\n2 3 3\n2 1 -1.5e-3\n1 3 0\n2 2 1D+00\n`;

export const SAMPLES = [
  { format: "hmetis", text: "3 4\n1 2\n2 3 4\n4\n", means: { vertexCount: 4, nets } },
  { format: "hmetis", text: "3 4 1\n2.0 1 2\n.5 2 3 4\n1e3 4\n", means: { vertexCount: 4, nets, netWeights } },
  {
    format: "hmetis",
    text: "3 4 10\n1 2\n2 3 4\n4\n1\n0\n5000000000\n1.25\n",
    means: { vertexCount: 4, nets, vertexWeights },
  },
  {
    format: "hmetis",
    text: "% both\n3 4 11\n2 1 2\n0.5 2 3 4\n1000 4\n1\n-0\n5e9\n1.25\n",
    means: { vertexCount: 4, nets, netWeights, vertexWeights },
  },
  {
    format: "hmetis",
    text: "3 4 10 2\n1 2\n2 3 4\n4\n1 0\n0 2\n3 4\n0 0\n",
    means: { vertexCount: 4, nets, ...twoWeights },
  },
  {
    format: "hmetis",
    text: "3 4 11\n2 1 2\n.5 2 3 4\n1000 4\n1 0\n0 2\n3 4\n0 0\n",
    means: { vertexCount: 4, nets, netWeights, ...twoWeights },
  },
  { format: "metis", text: "5 3\n2 4\n1 4\n\n1 2\n\n", means: { vertexCount: 5, nets: edges } },
  {
    format: "metis",
    text: "4 3 1\n2 2 4 .5\n1 2 4 1e3\n\n1 .5 2 1000\n",
    means: { vertexCount: 4, nets: edges, netWeights },
  },
  {
    format: "metis",
    text: "4 3 110 1\n9 1 2 4\n9 0 1 4\n9 5e9\n9 1.25 1 2\n",
    means: { vertexCount: 4, nets: edges, vertexWeights },
  },
  {
    format: "metis",
    text: "4 3 011 2\n1 0 2 5 4 6\n0 2 4 7 1 5\n3 4\n0 0 2 7 1 6\n",
    means: { vertexCount: 4, nets: edges, netWeights: [5, 6, 7], ...twoWeights },
  },
  { format: "metis", text: "4 5\n2 4\n1 2 4 4\n\n1 2 2\n", means: { vertexCount: 4, nets: edges } },
  {
    format: "metis",
    text: "3 3 1\n2 3 3 1 2 5\n1 5 1 3\n1 1\n",
    means: { vertexCount: 3, nets: [[1, 2], [1, 3], [1, 2]], netWeights: [3, 1, 5] },
  },
  { format: "metis", text: "4 7 100\n2 2 1\n1 1 4\n\n2\n", means: { vertexCount: 4, nets: [[1, 2], [1, 2], [2, 4]] } },
  {
    format: "metis",
    model: "volume",
    text: "4 3 100\n5 2 4\n6 1 4\n7\n8 1 2\n",
    means: { vertexCount: 4, nets: neighbourhoods, netWeights: [5, 6, 7, 8] },
  },
  {
    format: "patoh",
    text: "1 4 3 6 1 2\n1 2\n2 3 4\n4\n1 0 0\n2 3 4 0 0\n",
    means: { vertexCount: 4, nets, ...twoWeights },
  },
  { format: "patoh", text: "0 4 3 6\n0 1\n1 2 3\n3\n", means: { vertexCount: 4, nets } },
  {
    format: "patoh",
    text: "1 4 3 6 1\n1 2\n2 3 4\n4\n1 0\n5e9 1.25\n",
    means: { vertexCount: 4, nets, vertexWeights },
  },
  { format: "patoh", text: "1 4 3 6 2\n2 1 2\n.5 2 3 4\n1000 4\n", means: { vertexCount: 4, nets, netWeights } },
  {
    format: "patoh",
    text: "0 4 3 6 3 1\n2 0 1\n.5 1 2 3\n1000 3\n1 0 5e9 1.25\n",
    means: { vertexCount: 4, nets, netWeights, vertexWeights },
  },
  { format: "cnf", text: formula, means: { vertexCount: 3, nets: [[1, 2], [2, 3, 1]] } },
  { format: "cnf", model: "dual", text: formula, means: { vertexCount: 2, nets: [[1, 2], [1, 2], [2]] } },
  { format: "cnf", model: "literal", text: formula + "%\n0\n", means: { vertexCount: 6, nets: [[1, 4], [3, 6, 2]] } },
  { format: "mtx", text: matrix, means: { vertexCount: 3, nets: [[3], [1, 2]] } },
  { format: "mtx", model: "column-net", text: matrix, means: { vertexCount: 2, nets: [[2], [2], [1]] } },
  {
    format: "mtx",
    text: `${banner} coordinate pattern symmetric\n3 3 2\n1 1\n3 1\n`,
    means: { vertexCount: 3, nets: [[1, 3], [], [1]] },
  },
  {
    format: "mtx",
    text: `${banner} array integer general\n2 3\n1\n0\n0\n4\n5\n6\n`,
    means: { vertexCount: 3, nets: [[1, 3], [2, 3]] },
  },
  {
    format: "mtx",
    text: `${banner} array complex hermitian\n2 2\n0 0\n0 1\nnan 0\n`,
    means: { vertexCount: 2, nets: [[2], [1, 2]] },
  },
  {
    format: "mtx",
    model: "row-net",
    text: `${banner} array real skew-symmetric\n3 3\n1\n0\n2\n`,
    means: { vertexCount: 3, nets: [[2], [1, 3], [2]] },
  },
  {
    format: "mtx",
    model: "graph",
    text: `${banner} coordinate real general\n4 4 6\n1 2 3\n2 1 4\n4 1 1\n3 3 1\n2 4 1\n2 4 1\n`,
    means: { vertexCount: 4, nets: edges, netWeights: [7, 1, 2] },
  },
  {
    format: "mtx",
    model: "volume",
    text: `${banner} coordinate pattern symmetric\n4 4 4\n2 1\n4 1\n4 2\n4 4\n`,
    means: { vertexCount: 4, nets: neighbourhoods },
  },
  {
    format: "edges",
    text: "# from to\n-5 9\n100 -5\n10 10\n9 100\n",
    means: { vertexCount: 4, nets: edges, vertexIds: ["-5", "9", "10", "100"] },
  },
  {
    format: "edges",
    text: 'Source,Target,Weight\nz,"a,""b""",2\n,,\nm,m,1\nz,#4,.5\n"a,""b""", #4, 1e3\n',
    means: { vertexCount: 4, nets: edges, netWeights, vertexIds: ["z", 'a,"b"', "m", "#4"] },
  },
  {
    format: "edges",
    text: "u;v;w\n1;2;2\n1;4;0,5\n3;3;1\n2;4;1000\n",
    means: { vertexCount: 4, nets: edges, netWeights, vertexIds: ["1", "2", "3", "4"] },
  },
  {
    format: "edges",
    model: "volume",
    text: "a\tb\nc\tc\na\td\nd\tb\n",
    means: { vertexCount: 4, nets: neighbourhoods, vertexIds: ["a", "b", "c", "d"] },
  },
  {
    format: "edges",
    text: "Week 12\n\nlink_id,from_node,to_node,kind\n7,a,b,x\n8,c,c,y\n9,a,d,x\n10,d,b,x\n",
    means: { vertexCount: 4, nets: edges, vertexIds: ["a", "b", "c", "d"] },
  },
  {
    format: "edges",
    text: "a b {'weight': 2}\nc c {}\na d {'weight': 0.5, 'kind': 'x'}\nd b {'weight': 1000}\n",
    means: { vertexCount: 4, nets: edges, netWeights, vertexIds: ["a", "b", "c", "d"] },
  },
  {
    format: "edges",
    model: "incidence",
    text: "query,item,count\n1,1,2\n2,2,.5\n1,2,2\n2,3,.5\n2,4,.5\n3,4,1000\n",
    means: { vertexCount: 4, nets, netWeights, vertexIds: ["1", "2", "3", "4"] },
  },
  { format: "mesh", text: "2\n1 2 3\n3 2 900 5\n", means: { vertexCount: 2, nets: [[1], [1, 2], [1, 2], [2], [2]] } },
  { format: "mesh", text: "2 1\n1 2 3\n4 3 2\n", means: { vertexCount: 2, nets: [[1], [1, 2], [1, 2], [2]] } },
  {
    format: "mesh",
    text: "2 2\n1 0 1 2 3\n.5 7 2 3 4\n",
    means: { vertexCount: 2, nets: [[1], [1, 2], [1, 2], [2]], weightCount: 2, vertexWeights: [1, 0, 0.5, 7] },
  },
  {
    format: "hif",
    model: "attrs",
    text: `{"incidences": [{"edge": 1e2, "node": 1}, {"edge": 100, "node": 2.0}],
      "nodes": [{"node": 1, "attrs": {"weight": 3}}], "edges": [{"edge": 100, "attrs": {"weight": 0.5}}]}\n`,
    means: { vertexCount: 2, nets: [[1, 2]], vertexWeights: [3, 1], netWeights: [0.5], vertexIds: [1, 2] },
  },
  {
    format: "hif",
    text: `{"network-type": "directed", "metadata": {"a": [1, NaN, {"b": null}]},
      "incidences": [{"edge": "e", "node": 1, "direction": "head"}, {"edge": "e", "node": "1", "weight": -2},
        {"edge": 7, "node": "\\u00e9\\"", "attrs": {}}, {"edge": 7, "node": 1}],
      "nodes": [{"node": "alone", "weight": 2.5}, {"node": "1"}], "edges": [{"edge": 7, "weight": 1e3}]}\n`,
    means: {
      vertexCount: 4,
      nets: [[4, 3], [3, 2]],
      vertexWeights: [2.5, 1, 1, 1],
      netWeights: [1000, 1],
      vertexIds: ["alone", "1", 1, 'é"'],
    },
  },
];
