// FlowCutter: solves growing flow problems until a minimum cut is balanced (the paper's Algorithm 2).
//
// Every choice depends only on the vertices that the two sides reach, which are the same for every maximum flow.
#pragma once

#include "max_flow.h"
#include "piercing.h"

namespace flowpart {

class FlowCutter {
 public:
  MaxFlow maxFlow;
  int flowCount = 0;

  // Returns whether it found a cut that is smaller than the old one, or as small and better balanced.
  bool run(const Region& region, const Network& network, const FlowpartRequest& request, const ParallelFor& loops,
           Deadline deadline) {
    region_ = &region;
    request_ = &request;
    loops_ = &loops;
    pinCount_ = network.pinCount;
    flowCount = 0;
    maxFlow.timedOut = false;
    if (!weigh() || network.oldCut == 0) return false;
    for (const int side : {kSource, kSink}) {
      sides_[side].frontier.start(region, network, side, static_cast<uint32_t>(request.seed));
      sides_[side].bulk = {};
    }
    const double oldWeight = request.sides[kSource].weight;
    const int lighter = oldWeight <= sides_[kSource].target ? kSource : kSink;
    if (!countFlow() || !maxFlow.start(network, lighter, loops, deadline) || !findBalancedCut(lighter)) return false;
    const double newError = std::abs(reachedWeight(cutSide_) - sides_[cutSide_].target);
    return gain() > 0 || newError < std::abs(oldWeight - sides_[kSource].target) - total_ * kRoundingMargin;
  }

  [[nodiscard]] int64_t gain() const {
    const Network& network = *maxFlow.flow.network;
    return (network.oldCut - maxFlow.flow.value) / network.scale;
  }
  [[nodiscard]] int newSide(int vertex) const { return isReached(cutSide_, vertex) ? cutSide_ : 1 - cutSide_; }

 private:
  // A better balance must be more than rounding.
  static constexpr double kRoundingMargin = 1e-12;
  // The most balanced cut takes this many tries, unless one comes within this share of the allowed range.
  static constexpr int kSweeps = 4;
  static constexpr double kBalancedEnough = 1.0 / 16;
  static constexpr int kNoSide = -1;

  struct Side {
    // The weight outside the region; and the least, the best and the most that the side may weigh.
    double outside, least, target, most;
    Frontier frontier;
    BulkEstimate bulk;
  };

  // Rounds the weights to a grid on which all sums are exact, and so do not depend on their order.
  // Returns false if no cut can meet the limits.
  bool weigh() {
    const FlowpartSide* limits = request_->sides;
    double grid = 1;
    while (grid < limits[kSource].weight + limits[kSink].weight) grid *= 2;
    while (grid > 2 * (limits[kSource].weight + limits[kSink].weight) && grid > 0) grid /= 2;
    const auto rounded = [&](double weight) { return (weight + grid) - grid; };
    for (const int side : {kSource, kSink}) sides_[side].outside = rounded(limits[side].weight);
    total_ = sides_[kSource].outside + sides_[kSink].outside;
    roomFor(weights_, region_->size());
    for (int vertex = 0; vertex < region_->size(); vertex++) {
      weights_[vertex] = rounded(region_->pair.input->vertexWeights[region_->vertices[vertex]]);
      sides_[region_->sideOf(vertex)].outside -= weights_[vertex];
    }
    Side& source = sides_[kSource];
    source.least = rounded(std::max({0.0, limits[kSource].minWeight, total_ - limits[kSink].maxWeight}));
    source.most = rounded(std::min({total_, limits[kSource].maxWeight, total_ - limits[kSink].minWeight}));
    source.target = rounded((source.least + source.most) / 2);
    sides_[kSink].least = total_ - source.most;
    sides_[kSink].most = total_ - source.least;
    sides_[kSink].target = total_ - source.target;
    return source.least <= source.most;
  }

  // Algorithm 2. On entry to each round the flow is maximal, and the heavier side has labeled all that it reaches.
  bool findBalancedCut(int lighter) {
    while (lighter != kNoSide) {
      const double weight = deriveCut(lighter);
      if (weight >= sides_[lighter].least) {
        if (takeBalancedCut(lighter, weight)) return true;
        lighter = nextLighterSide(lighter);
      } else if (!pierceFrontier(lighter, weight) || !augment(lighter)) {
        break;
      }
    }
    return false;
  }

  // Takes the minimum cut that gives the side most, and returns the side's weight.
  double deriveCut(int side) {
    cutSide_ = 1 - side;
    return total_ - reachedWeight(1 - side);
  }

  // Tells whether the derived cut is balanced, or else one of the other minimum cuts, which it then takes.
  bool takeBalancedCut(int side, double weight) {
    if (weight <= sides_[side].target) return true;
    maxFlow.relabel(side);
    return reachedWeight(side) < sides_[side].target && findMostBalancedCut();
  }

  int nextLighterSide(int side) {
    if (reachedWeight(side) >= sides_[side].target) return 1 - side;
    // Every try jumped over the allowed range. Keep the last one, which the other side must then cut into.
    if (swept_.empty()) return kNoSide;
    const int sweptSide = (kSweeps - 1) % 2;
    for (const int vertex : swept_) maxFlow.pierce(sweptSide, vertex);
    maxFlow.relabel(sweptSide);
    return 1 - sweptSide;
  }

  bool augment(int side) { return countFlow() && maxFlow.augment(side); }

  // Gives the side all that the other does not reach, which is where piercing without augmenting paths would end
  // step by step. Then pierces the best of its neighbours. Returns false if no vertex fits.
  bool pierceFrontier(int side, double weight) {
    // Any piercing now adds flow, and a cut above the old one is of no use.
    if (gain() == 0) return false;
    Preflow& flow = maxFlow.flow;
    int* label = flow.labels[side].data();
    const int* otherLabel = flow.labels[1 - side].data();
    loops_->forRanges(flow.nodeCount, kScanGrain, [&](int begin, int end) {
      for (int node = begin; node < end; node++) label[node] = otherLabel[node] == kUnreached ? kTerminal : kUnreached;
    });
    Side& own = sides_[side];
    own.frontier.update(label);
    PiercingQueue& queue = own.frontier.queue;
    const double goal = request_->beta * (own.least - weight);
    const double wanted = request_->bulkPiercing != 0 ? own.bulk.nextCount(weight, goal) : 1;
    int count = 0;
    int lowestRank = 0;
    flow.activeCount = 0;
    while (count < wanted && weight < own.least && (!queue.isEmpty() || (count == 0 && own.frontier.jump()))) {
      if (queue.rank(queue.top()) < lowestRank) break;
      const int vertex = queue.pop();
      if (label[vertex] == kTerminal || otherLabel[vertex] == kTerminal || weight + weights_[vertex] > own.most)
        continue;
      maxFlow.pierce(side, vertex);
      weight += weights_[vertex];
      lowestRank = queue.rank(vertex);
      count++;
    }
    own.bulk.pierced += count;
    return count > 0;
  }

  // The vertices that neither side reaches can join either at no cost. Tries several orders of handing them out,
  // and returns whether the best is balanced ("Most Balanced Cut").
  bool findMostBalancedCut() {
    const double enough = kBalancedEnough * (sides_[kSource].most - sides_[kSource].least);
    bestError_ = INFINITY;
    for (int attempt = 0; attempt < kSweeps && bestError_ > enough; attempt++) sweep(attempt);
    if (bestError_ == INFINITY) return false;
    for (const int node : bestNodes_) maxFlow.flow.labels[cutSide_][node] = 0;
    return true;
  }

  // Grows one side until it passes its target, notes the best cut on the way, and takes the growth back.
  void sweep(int attempt) {
    const int side = attempt % 2;
    const Side& own = sides_[side];
    Preflow& flow = maxFlow.flow;
    unreached_.clear(*region_, side, static_cast<uint32_t>(request_->seed) + 0x632be5abU * (attempt + 1));
    for (int vertex = 0; vertex < region_->size(); vertex++) {
      if (!isReached(kSource, vertex) && !isReached(kSink, vertex)) unreached_.add(vertex);
    }
    swept_.clear();
    flow.reachedCount = flow.activeCount = 0;
    int bestCount = -1;
    for (double weight = reachedWeight(side);;) {
      if (weight >= own.least && weight <= own.most && std::abs(weight - own.target) < bestError_) {
        bestError_ = std::abs(weight - own.target);
        bestCount = flow.reachedCount;
      }
      if (weight >= own.target || unreached_.isEmpty()) break;
      const int vertex = unreached_.pop();
      if (isReached(side, vertex) || weight + weights_[vertex] > own.most) continue;
      swept_.push_back(vertex);
      const int first = flow.reachedCount++;
      flow.reached[first] = vertex;
      flow.labels[side][vertex] = 0;
      withSide(side, [&](auto constant) { PushRelabel::search<constant()>(flow, first); });
      for (int i = first; i < flow.reachedCount; i++) {
        if (flow.reached[i] < region_->size()) weight += weights_[flow.reached[i]];
      }
    }
    if (bestCount >= 0) {
      cutSide_ = side;
      bestNodes_.assign(flow.reached.begin(), flow.reached.begin() + bestCount);
    }
    for (int i = 0; i < flow.reachedCount; i++) flow.labels[side][flow.reached[i]] = kUnreached;
  }

  [[nodiscard]] bool isReached(int side, int vertex) const { return maxFlow.flow.labels[side][vertex] != kUnreached; }

  [[nodiscard]] double reachedWeight(int side) const {
    const int* label = maxFlow.flow.labels[side].data();
    return sides_[side].outside + loops_->sum<double>(region_->size(), kScanGrain, [&](int begin, int end) {
      double weight = 0;
      for (int vertex = begin; vertex < end; vertex++) {
        weight += weights_[vertex] * static_cast<double>(label[vertex] != kUnreached);
      }
      return weight;
    });
  }

  // Returns false once the work is used up.
  bool countFlow() {
    maxFlow.timedOut = static_cast<double>(++flowCount * pinCount_) > request_->maxWork;
    return !maxFlow.timedOut;
  }

  const Region* region_ = nullptr;
  const FlowpartRequest* request_ = nullptr;
  const ParallelFor* loops_ = nullptr;
  std::array<Side, 2> sides_;
  std::vector<double> weights_;
  double total_ = 0, bestError_ = 0;
  int64_t pinCount_ = 0;
  // The new cut lies around all that this side reaches.
  int cutSide_ = kSource;
  PiercingQueue unreached_;
  std::vector<int> swept_, bestNodes_;
};

}  // namespace flowpart
