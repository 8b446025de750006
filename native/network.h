// The flow hypergraph. Its Lawler network is never built: see Preflow::forEachArc.
#pragma once

#include "region.h"

namespace flowpart {

// The source and the sink are not vertices here. A net of two vertices is an edge, a net of one vertex and a terminal
// is that vertex's `terminalCapacity`, and only the rest are `nets`.
//
// Any cut of a triangle severs two of its edges. So a net of three pins, of which one may be a terminal, is laid out as
// a triangle whose edges have half its capacity. Two vertices may then share several edges.
//
// Nodes are the vertices, followed by the in-node and the out-node of each net.
struct Network {
  // Stored once at each end.
  struct Edge {
    int head, reverse, capacity;
  };
  struct Net {
    int firstPin, capacity;
    // Masks: the terminals in the net, and the sides that it touches in the old partition.
    uint8_t terminals, sides;
  };
  struct Incidence {
    int net, pin;
  };

  int vertexCount = 0, firstOfSink = 0, netCount = 0;
  // Capacities are weights times this: 2, so that halves are whole, or 1 in a network without triangles.
  int scale = 1;
  // The pins of the flow hypergraph, terminals included, however its nets are laid out.
  int64_t pinCount = 0;
  // The capacity of the nets that the old partition cuts.
  int64_t oldCut = 0;
  std::array<std::vector<int>, 2> terminalCapacity;
  std::vector<int> edgeStart, incidenceStart, pins;
  std::vector<Edge> edges;
  std::vector<Incidence> incidences;
  // Ends with a sentinel.
  std::vector<Net> nets;

  [[nodiscard]] int nodeCount() const { return vertexCount + 2 * netCount; }
  [[nodiscard]] int sideOf(int vertex) const { return vertex < firstOfSink ? kSource : kSink; }
  // Where flow from `side` enters the net: the in-node for the source, the out-node for the sink.
  [[nodiscard]] int entryNode(int net, int side) const { return vertexCount + 2 * net + side; }
};

}  // namespace flowpart
