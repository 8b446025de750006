// A preflow on the implicit Lawler network, seen from either side.
//
// Reversing every arc and swapping in-nodes with out-nodes gives the same network again. So each routine is written
// once, for a `Side`: the source pushes excess along the arcs, and the sink pushes deficit against them. A node's
// surplus is whichever of the two belongs to that side.
//
// The terminals are not stored. All arcs that leave a side's terminal nodes are saturated, which leaves surplus
// next to them, and the flow grows whenever the surpluses of the two sides meet and cancel.
#pragma once

#include <climits>
#include <type_traits>
#include <utility>

#include "network.h"

namespace flowpart {

// Labels beyond every distance.
constexpr int kUnreached = INT_MAX - 2;
constexpr int kTerminal = INT_MAX - 1;

// What has happened to a node since the last search: it may have lost an arc, or its label has risen.
constexpr uint8_t kSuspect = 1;
constexpr uint8_t kRaised = 2;

template <int Side>
constexpr int kSign = Side == kSource ? 1 : -1;

// Calls `job` with the side as a compile-time constant.
template <class Job>
auto withSide(int side, const Job& job) {
  return side == kSource ? job(std::integral_constant<int, kSource>()) : job(std::integral_constant<int, kSink>());
}

// The paper's three cases: a vertex, the node where a side's surplus enters a net, and the one where it leaves.
enum NodeKind { kVertex, kEntry, kExit };

// An arc of the residual network. Its flow is `*flow` times `direction`.
struct Arc {
  NodeKind headKind;
  int head, capacity, direction;
  int* flow;
  // The copy of an edge's flow at its other end, or null.
  int* reverseFlow;

  [[nodiscard]] bool isResidual() const { return direction * peek(*flow) < capacity; }
  [[nodiscard]] int64_t residual() const { return int64_t{capacity} - direction * peek(*flow); }

  void send(int64_t amount) const {
    const int value = static_cast<int>(peek(*flow) + direction * amount);
    poke(*flow, value);
    if (reverseFlow != nullptr) poke(*reverseFlow, -value);
  }
};

// The arrays that describe the residual network. Hot loops copy this, to keep the pointers in registers.
struct ResidualNetwork {
  int vertexCount;
  // 0, or a capacity for all pin arcs that no flow reaches.
  int unrestricted;
  const int *edgeStart, *incidenceStart, *pins;
  const Network::Edge* edges;
  const Network::Incidence* incidences;
  const Network::Net* nets;
  int *edgeFlow, *bridgeFlow;
  // Per pin, the flow into the in-node and the flow out of the out-node.
  std::array<int, 2>* pinFlow;
  const int64_t* excess;

  // For a loop over `nodes`, of which `left` remain: asks for a later node's ranges, and for a sooner one's arcs.
  [[gnu::always_inline]] void prefetchAhead(const int* nodes, int left) const {
    constexpr int kFarAhead = 2 * kLookAhead;
    if (left <= kFarAhead) return;
    const int later = nodes[kFarAhead];
    prefetch(excess + later);
    if (later < vertexCount) {
      prefetch(edgeStart + later);
      prefetch(incidenceStart + later);
    } else {
      prefetch(nets + ((later - vertexCount) >> 1));
      prefetch(bridgeFlow + ((later - vertexCount) >> 1));
    }
    const int sooner = nodes[kLookAhead];
    if (sooner < vertexCount) {
      prefetch(edges + edgeStart[sooner]);
      prefetch(edgeFlow + edgeStart[sooner]);
      prefetch(incidences + incidenceStart[sooner]);
    } else {
      const int firstPin = nets[(sooner - vertexCount) >> 1].firstPin;
      prefetch(pins + firstPin);
      prefetch(pinFlow + firstPin);
    }
  }

  // Calls `visit` on the arcs that leave a node until it returns false, and returns the number of arcs.
  template <int Side, class Visit>
  [[gnu::always_inline]] int forEachArc(int node, const Visit& visit) const {
    if (node < vertexCount) return forEachArcOf<kVertex, Side>(node, visit);
    if (((node - vertexCount) & 1) == Side) return forEachArcOf<kEntry, Side>(node, visit);
    return forEachArcOf<kExit, Side>(node, visit);
  }

  // The same for a node of a known kind.
  template <NodeKind Kind, int Side, class Visit>
  [[gnu::always_inline]] int forEachArcOf(int node, const Visit& visit) const {
    constexpr int kOther = 1 - Side;
    if constexpr (Kind == kVertex) {
      const int edgeEnd = edgeStart[node + 1];
      const int incidenceEnd = incidenceStart[node + 1];
      const int arcCount = edgeEnd - edgeStart[node] + 2 * (incidenceEnd - incidenceStart[node]);
      for (int i = edgeStart[node]; i < edgeEnd; i++) {
        const auto [head, reverse, capacity] = edges[i];
        if (!visit(Arc{kVertex, head, capacity, kSign<Side>, edgeFlow + i, edgeFlow + reverse})) return arcCount;
      }
      for (int i = incidenceStart[node]; i < incidenceEnd; i++) {
        const auto [net, pin] = incidences[i];
        const int inNode = vertexCount + 2 * net;
        if (!visit(Arc{kExit, inNode + kOther, 0, -1, &pinFlow[pin][kOther], nullptr})) break;
        if (!visit(Arc{kEntry, inNode + Side, nets[net].capacity | unrestricted, 1, &pinFlow[pin][Side], nullptr}))
          break;
      }
      return arcCount;
    }
    const int net = (node - vertexCount) >> 1;
    const int inNode = vertexCount + 2 * net;
    const int capacity = nets[net].capacity;
    const int begin = nets[net].firstPin;
    const int end = nets[net + 1].firstPin;
    if constexpr (Kind == kEntry) {
      if (!visit(Arc{kExit, inNode + kOther, capacity, 1, bridgeFlow + net, nullptr})) return 1;
      // Most nets carry no flow, and then none of their pins can take any back.
      if (peek(bridgeFlow[net]) + kSign<Side> * excess[node] == 0) return 1;
      for (int pin = begin; pin < end; pin++) {
        if (!visit(Arc{kVertex, pins[pin], 0, -1, &pinFlow[pin][Side], nullptr})) break;
      }
    } else {
      for (int pin = begin; pin < end; pin++) {
        if (!visit(Arc{kVertex, pins[pin], capacity | unrestricted, 1, &pinFlow[pin][kOther], nullptr}))
          return end - begin;
      }
      visit(Arc{kEntry, inNode + Side, 0, -1, bridgeFlow + net, nullptr});
    }
    return end - begin + 1;
  }
};

struct NodeState {
  // Negative for a deficit.
  std::vector<int64_t> excess;
  // Per side, an estimate of each node's residual distance from that side's surplus. It guides the other side's pushes.
  std::array<std::vector<int>, 2> labels;
};

class Preflow {
 public:
  const Network* network = nullptr;
  ResidualNetwork arcs{};
  int nodeCount = 0;
  // A lower bound on the minimum cut, and equal to it once no surplus can reach the other side's.
  int64_t value = 0;
  std::vector<int64_t>& excess;
  std::array<std::vector<int>, 2>& labels;
  std::vector<uint8_t> changes;
  // The queue of a search, and how many arcs the last global relabeling scanned.
  std::vector<int> reached;
  int reachedCount = 0;
  int64_t searchCost = 0;
  // The nodes whose surplus is to be pushed next.
  std::vector<int> active;
  int activeCount = 0;

  explicit Preflow(NodeState& nodes) : excess(nodes.excess), labels(nodes.labels) {}

  // Works on the same flow as `other`, with lists of its own.
  void join(const Preflow& other) {
    network = other.network;
    arcs = other.arcs;
    value = other.value;
    allocateLists();
  }

  // Saturates the arcs at both terminals and, if asked, those across the old cut.
  void reset(const Network& from, bool saturateOldCut, bool restrictCapacities, const ParallelFor& loops) {
    network = &from;
    allocateLists();
    roomFor(edgeFlow_, from.edgeStart[from.vertexCount]);
    roomFor(pinFlow_, from.nets[from.netCount].firstPin);
    arcs = {from.vertexCount,       restrictCapacities ? 0 : INT_MAX,
            from.edgeStart.data(),  from.incidenceStart.data(),
            from.pins.data(),       from.edges.data(),
            from.incidences.data(), from.nets.data(),
            edgeFlow_.data(),       roomFor(bridgeFlow_, from.netCount),
            pinFlow_.data(),        roomFor(excess, nodeCount)};
    value = loops.sum<int64_t>(from.vertexCount, kScanGrain / 8, [&](int begin, int end) {
      return resetVertices(begin, end, saturateOldCut);
    }) + loops.sum<int64_t>(from.netCount, kScanGrain / 8, [&](int begin, int end) {
      return resetNets(begin, end, saturateOldCut);
    });
  }

  // Forgets the side's labels. If `confined`, its searches then keep to its own half of the old partition.
  void clearLabels(int side, bool confined, const ParallelFor& loops) {
    int* label = roomFor(labels[side], nodeCount);
    const int beyond = confined ? kTerminal : kUnreached;
    std::fill(label, label + network->firstOfSink, side == kSource ? kUnreached : beyond);
    std::fill(label + network->firstOfSink, label + network->vertexCount, side == kSink ? kUnreached : beyond);
    loops.forRanges(network->netCount, kScanGrain, [&](int begin, int end) {
      for (int net = begin; net < end; net++) {
        const auto [firstPin, capacity, terminals, sides] = network->nets[net];
        const int entry = (sides & 1 << side) != 0 ? kUnreached : beyond;
        label[network->entryNode(net, side)] = (terminals & 1 << side) != 0 ? kTerminal : entry;
        label[network->entryNode(net, 1 - side)] = sides == 1 << side ? kUnreached : beyond;
      }
    });
  }

  // Stands in for a search where the side's surplus is near to most nodes, so that pushing finds it sooner.
  void guessLabels(int side, const ParallelFor& loops) {
    int* label = labels[side].data();
    const int sign = 1 - 2 * side;
    activeCount = 0;
    loops.forRanges(nodeCount, kScanGrain, [&](int begin, int end) {
      LocalBuffer found(active.data(), activeCount);
      for (int node = begin; node < end; node++) {
        const int64_t surplus = sign * peek(excess[node]);
        const bool isOpen = label[node] != kTerminal;
        label[node] = isOpen ? surplus <= 0 : kTerminal;
        found.addIf(isOpen & (surplus < 0), node);
      }
      found.flush();
    });
    searchCost = 2 * network->pinCount;
  }

  // Prepares a range of nodes for a search, and tells `list` of each whether the search starts from it.
  template <int Side, class List>
  void resetLabels(int begin, int end, const List& list) {
    int* label = labels[Side].data();
    const int64_t* surplus = excess.data();
    std::fill(changes.begin() + begin, changes.begin() + end, 0);
    for (int node = begin; node < end; node++) {
      const int isOpen = label[node] != kTerminal;
      const int isRoot = isOpen & (kSign<Side> * peek(surplus[node]) > 0);
      label[node] = (kTerminal - isOpen) & (isRoot - 1);
      list(isRoot != 0, node);
    }
  }

  // Sends surplus over an arc, and returns whether that gave its head a surplus that it did not have.
  template <int Side>
  [[gnu::always_inline]] bool push(const Arc& arc, int64_t amount) {
    arc.send(amount);
    const int64_t before = kSign<Side> * excess[arc.head];
    excess[arc.head] += kSign<Side> * amount;
    value += std::clamp<int64_t>(-before, 0, amount);
    return before <= 0 && before + amount > 0;
  }

  // Makes a vertex a terminal. The other side's labels stay valid, since the new residual arcs all lead to it.
  template <int Side>
  void pierce(int vertex) {
    value += std::max<int64_t>(-kSign<Side> * excess[vertex], 0);
    excess[vertex] = 0;
    labels[Side][vertex] = kTerminal;
    labels[1 - Side][vertex] = kUnreached;
    changes[vertex] = kRaised;
    arcs.forEachArc<Side>(vertex, [&](const Arc& arc) {
      if (arc.isResidual() && labels[Side][arc.head] != kTerminal && push<Side>(arc, arc.residual())) {
        active[activeCount++] = arc.head;
      }
      return true;
    });
  }

 private:
  void allocateLists() {
    nodeCount = network->nodeCount();
    roomFor(changes, nodeCount);
    // Branch-free loops write one entry past the last, and a list may hold a queue for each kind of node.
    for (auto* list : {&reached, &active}) roomFor(*list, nodeCount + 3);
    reachedCount = activeCount = 0;
  }

  // These two return what they add to the flow's value.
  int64_t resetVertices(int begin, int end, bool saturateOldCut) {
    const Network& from = *network;
    int64_t added = 0;
    for (int vertex = begin; vertex < end; vertex++) {
      int64_t own = from.terminalCapacity[kSource][vertex] - from.terminalCapacity[kSink][vertex];
      for (int i = from.edgeStart[vertex]; i < from.edgeStart[vertex + 1]; i++) {
        const int direction = saturateOldCut ? from.sideOf(from.edges[i].head) - from.sideOf(vertex) : 0;
        own -= edgeFlow_[i] = direction * from.edges[i].capacity;
      }
      excess[vertex] = own;
      added += from.terminalCapacity[kSource][vertex] - std::max<int64_t>(own, 0);
    }
    return added;
  }

  int64_t resetNets(int begin, int end, bool saturateOldCut) {
    const Network& from = *network;
    std::fill(pinFlow_.begin() + from.nets[begin].firstPin, pinFlow_.begin() + from.nets[end].firstPin,
              std::array<int, 2>{});
    int64_t added = 0;
    for (int net = begin; net < end; net++) {
      const auto [firstPin, capacity, terminals, sides] = from.nets[net];
      const int flow = terminals != 0 || (saturateOldCut && sides == kBothSides) ? capacity : 0;
      bridgeFlow_[net] = flow;
      excess[from.entryNode(net, kSource)] = (terminals & 1 << kSource) != 0 ? 0 : -flow;
      excess[from.entryNode(net, kSink)] = (terminals & 1 << kSink) != 0 ? 0 : flow;
      added -= terminals == 0 ? flow : 0;
    }
    return added;
  }

  std::vector<int> edgeFlow_, bridgeFlow_;
  std::vector<std::array<int, 2>> pinFlow_;
};

}  // namespace flowpart
