/**
 * The flow hypergraph. Its Lawler network is never built.
 *
 * The source and the sink are not vertices here. A net of two vertices is an edge, a net of one vertex and a terminal
 * is that vertex's `terminalCapacity`, and only the rest are nets. Nodes are the vertices, followed by the in-node and
 * the out-node of each net: flow from `side` enters net e at `vertexCount + 2 * e + side`.
 *
 * Any cut of a triangle severs two of its edges. So a net of three pins, of which one may be a terminal, is laid out as
 * a triangle whose edges have half its capacity. Two vertices may then share several edges.
 */
export class Network {
  vertexCount = 0;
  firstOfSink = 0;
  netCount = 0;
  /** Capacities are weights times this: 2, so that halves are whole, or 1 in a network without triangles. */
  scale = 1;
  /** The pins of the flow hypergraph, terminals included, however its nets are laid out. */
  pinCount = 0;
  /** The capacity of the nets that the old partition cuts. */
  oldCut = 0;
  /** At `2 * vertex + side`. */
  terminalCapacity: Int32Array = new Int32Array(0);

  /** An edge is stored once at each end. */
  edgeStart: Int32Array = new Int32Array(0);
  edgeHead: Int32Array = new Int32Array(0);
  edgeReverse: Int32Array = new Int32Array(0);
  edgeCapacity: Int32Array = new Int32Array(0);

  incidenceStart: Int32Array = new Int32Array(0);
  incidentNets: Int32Array = new Int32Array(0);
  /** Where each incidence lies in `pins`. */
  incidentPins: Int32Array = new Int32Array(0);

  netStart: Int32Array = new Int32Array(0);
  pins: Int32Array = new Int32Array(0);
  netCapacity: Int32Array = new Int32Array(0);
  /** Masks: the terminals in each net, and the sides that it touches in the old partition. */
  netTerminals: Uint8Array = new Uint8Array(0);
  netSides: Uint8Array = new Uint8Array(0);
}
