// Sequential FIFO push-relabel (the paper's SeqPR), and the residual search that both relabels and finds a cut.
#pragma once

#include "preflow.h"

namespace flowpart {

class PushRelabel {
 public:
  // Gives exact labels to all that the side's surplus reaches. The other side's surplus among it becomes active.
  //
  // Each kind of node has a queue of its own, because in a single queue the next node's kind cannot be predicted.
  template <int Side>
  static void relabelGlobally(Preflow& flow) {
    const int vertexCount = flow.network->vertexCount;
    int* reached = flow.reached.data();
    Queues ends = {reached, reached + vertexCount + 1, reached + vertexCount + flow.network->netCount + 2};
    Queues begins = ends;
    const auto enqueue = [](int*& end, bool isRoot, int node) {
      *end = node;
      end += isRoot;
    };
    flow.resetLabels<Side>(0, vertexCount, [&](bool isRoot, int node) { enqueue(ends[kVertex], isRoot, node); });
    // Few nets are roots.
    flow.resetLabels<Side>(vertexCount, flow.nodeCount, [&](bool isRoot, int node) {
      if (isRoot) enqueue(ends[((node - vertexCount) & 1) == Side ? kEntry : kExit], true, node);
    });
    flow.reachedCount = flow.activeCount = 0;
    flow.searchCost = 0;
    for (int distance = 1; begins != ends; distance++) {
      const Queues level = ends;
      expand<kVertex, Side>(flow, begins[kVertex], level[kVertex], distance, ends);
      expand<kEntry, Side>(flow, begins[kEntry], level[kEntry], distance, ends);
      expand<kExit, Side>(flow, begins[kExit], level[kExit], distance, ends);
      begins = level;
    }
  }

  // Goes on with a breadth-first search from `reached[first]`, up to `reached[last]` if given. Returns the number of
  // arcs that it scanned.
  template <int Side>
  static int64_t search(Preflow& flow, int first, int last = INT_MAX) {
    const ResidualNetwork arcs = flow.arcs;
    int* label = flow.labels[Side].data();
    int* reached = flow.reached.data();
    int* active = flow.active.data();
    const int64_t* excess = flow.excess.data();
    int count = flow.reachedCount;
    int activeCount = flow.activeCount;
    int64_t cost = 0;
    for (int next = first; next < count && next < last; next++) {
      arcs.prefetchAhead(reached + next, count - next);
      const int node = reached[next];
      const int distance = label[node] + 1;
      active[activeCount] = node;
      activeCount += kSign<Side> * excess[node] < 0;
      cost += arcs.forEachArc<Side>(node, [&](const Arc& arc) {
        reached[count] = arc.head;
        count += labelIfNew(arc, label, distance);
        return true;
      });
    }
    flow.reachedCount = count;
    flow.activeCount = activeCount;
    return cost;
  }

  // Discharges active nodes until none is left, `budget` arcs are scanned, or the flow exceeds `bound`.
  template <int Side>
  void discharge(Preflow& flow, int64_t budget, int64_t bound) {
    while (flow.activeCount > 0 && budget > 0 && flow.value <= bound) budget -= dischargeRound<Side>(flow);
  }

  // Discharges the nodes that are active now, and returns the cost in arcs.
  template <int Side>
  int64_t dischargeRound(Preflow& flow) {
    const ResidualNetwork arcs = flow.arcs;
    int* label = flow.labels[1 - Side].data();
    int64_t cost = 0;
    int* next = roomFor(nextActive_, flow.nodeCount + 1);
    int nextCount = 0;
    for (int i = 0; i < flow.activeCount; i++) {
      arcs.prefetchAhead(&flow.active[i], flow.activeCount - i);
      const int node = flow.active[i];
      int64_t surplus = kSign<Side> * flow.excess[node];
      int height = label[node];
      while (surplus > 0 && height < kUnreached) {
        int lowest = kUnreached;
        cost += kNodeCost + arcs.forEachArc<Side>(node, [&](const Arc& arc) {
          const int headHeight = label[arc.head] | (kUnreached & -!arc.isResidual());
          if (headHeight >= height) {
            lowest = std::min(lowest, headHeight);
            return true;
          }
          const int64_t amount = std::min(surplus, arc.residual());
          next[nextCount] = arc.head;
          nextCount += flow.push<Side>(arc, amount);
          surplus -= amount;
          return surplus > 0;
        });
        if (surplus > 0) height = lowest < flow.nodeCount ? lowest + 1 : kUnreached;
      }
      flow.changes[node] |= height == label[node] ? kSuspect : kRaised;
      label[node] = height;
      flow.excess[node] = kSign<Side> * surplus;
    }
    std::swap(flow.active, nextActive_);
    flow.activeCount = nextCount;
    return cost;
  }

  // What starting on a node costs, in arcs.
  static constexpr int kNodeCost = 4;

 private:
  // A place in the queue of each kind of node.
  using Queues = std::array<int*, 3>;

  // Returns 1 if it labels the arc's head. No branch: whether an arc leads somewhere new is as good as random.
  [[gnu::always_inline]] static int labelIfNew(const Arc& arc, int* label, int distance) {
    const int old = label[arc.head];
    const int isNew = (old == kUnreached) & static_cast<int>(arc.isResidual());
    label[arc.head] = old + ((distance - kUnreached) & -isNew);
    return isNew;
  }

  // Scans one level's nodes of one kind, and appends what they reach to the queues.
  template <NodeKind Kind, int Side>
  [[gnu::flatten]] static void expand(Preflow& flow, const int* begin, const int* end, int distance,
                                      Queues& queueEnds) {
    const ResidualNetwork arcs = flow.arcs;
    int* label = flow.labels[Side].data();
    int* active = flow.active.data();
    int activeCount = flow.activeCount;
    Queues ends = queueEnds;
    int64_t cost = 0;
    for (const int* next = begin; next < end; next++) {
      arcs.prefetchAhead(next, static_cast<int>(ends[Kind] - next));
      const int node = *next;
      active[activeCount] = node;
      activeCount += kSign<Side> * arcs.excess[node] < 0;
      cost += arcs.forEachArcOf<Kind, Side>(node, [&](const Arc& arc) {
        *ends[arc.headKind] = arc.head;
        ends[arc.headKind] += labelIfNew(arc, label, distance);
        return true;
      });
    }
    queueEnds = ends;
    flow.activeCount = activeCount;
    flow.searchCost += cost;
  }

  std::vector<int> nextActive_;
};

}  // namespace flowpart
