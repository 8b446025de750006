// Grows the region around the cut of a block pair ("Region Growing").
#pragma once

#include <array>

#include "buffers.h"
#include "flowpart.h"

namespace flowpart {

// Sides index arrays; sets of sides are bit masks.
constexpr int kSource = 0;
constexpr int kSink = 1;
constexpr int kBothSides = 3;

// The reach of a net without distances.
constexpr int kFar = 1 << 29;

// How a net of the hypergraph meets the block pair.
struct NetInPair {
  std::array<int, 2> pins{};
  // The distance from each of the two blocks to the nearest other block of the net.
  std::array<int, 2> reach{kFar, kFar};
  bool leavesPair = false;
};

struct BlockPair {
  const FlowpartInput* input;
  std::array<int, 2> blocks;
  int distance;

  // What cutting a net between the two blocks costs.
  [[nodiscard]] int capacity(int weight, bool leavesPair) const {
    return weight * distance * static_cast<int>(input->connectivityCost + (leavesPair ? 0 : input->cutCost));
  }

  // The net must have an entry.
  [[nodiscard]] NetInPair lookUp(int net) const {
    const int entry = peek(input->entryOf[net]);
    const int most = std::min(input->netStart[net + 1] - input->netStart[net], static_cast<int>(input->k));
    const int spanned = entry == 0 ? 0 : std::min(peek(input->entries[entry]), most);
    NetInPair found;
    for (int i = 0; i < spanned; i++) {
      const int block = peek(input->entries[entry + 1 + 2 * i]);
      const int count = peek(input->entries[entry + 2 + 2 * i]);
      if (block == blocks[kSource]) found.pins[kSource] = count;
      else if (block == blocks[kSink]) found.pins[kSink] = count;
      else reach(block, found);
    }
    return found;
  }

  void reach(int block, NetInPair& net) const {
    net.leavesPair = true;
    if (input->distances == nullptr || block < 0 || block >= input->k) return;
    for (const int side : {kSource, kSink}) net.reach[side] = std::min(net.reach[side], between(blocks[side], block));
  }

  // The distance between two different blocks.
  [[nodiscard]] int between(int first, int second) const {
    if (input->distances == nullptr) return 1;
    if (input->tierCount == 0) return static_cast<int>(input->distances[first * input->k + second]);
    int tier = 0;
    while (tier + 1 < input->tierCount && first / input->branchSizes[tier] != second / input->branchSizes[tier]) tier++;
    return static_cast<int>(input->distances[tier]);
  }

  // What a net that leaves the pair pays for reaching both blocks. In a hierarchy it is exact. In a graph the tree is
  // taken to branch midway, or to reach each on its own.
  [[nodiscard]] int reachOfBoth(const NetInPair& net) const {
    const int apart = net.reach[kSource] + net.reach[kSink];
    const int joined =
        input->tierCount > 0 ? std::min(net.reach[kSource], net.reach[kSink]) + distance : (apart + distance + 1) / 2;
    return std::min(apart, joined);
  }

  // The same as `capacity` for an edge that charges for a move, which costs the same however far it goes.
  [[nodiscard]] int moveCapacity(int weight) const {
    return weight * static_cast<int>(input->terminalDistance * (input->connectivityCost + input->cutCost));
  }
};

// The breadth-first search of one side.
class alignas(64) RegionSearch {
 public:
  std::vector<int> vertices, distances;

  void start(const FlowpartInput& input, const FlowpartRequest& request, int side) {
    const FlowpartSide& limits = request.sides[side];
    input_ = &input;
    block_ = static_cast<int>(limits.block);
    weightLeft_ = std::min(limits.regionWeight, limits.weight * kLargestShare);
    pinsLeft_ = request.regionPins;
    missesLeft_ = limits.weight > 0 ? kMaxMisses : 0;
    vertices.clear();
    distances.clear();
    seenVertices_.clear(input.vertexCount);
    seenNets_.clear(input.netCount);
  }

  [[nodiscard]] bool isFull() const { return missesLeft_ <= 0 || pinsLeft_ <= 0; }
  [[nodiscard]] bool hasSeen(int net) const { return seenNets_.has(net); }

  // Takes the net's pins in this block, of which there are at most `count`.
  void takePins(int net, int count, int distance) {
    seenNets_.add(net);
    const int32_t* pins = input_->pins;
    const int32_t* blocks = input_->blocks;
    for (int i = input_->netStart[net], end = input_->netStart[net + 1]; i < end; i++) {
      const int vertex = pins[i];
      if (peek(blocks[vertex]) != block_) continue;
      take(vertex, distance);
      if (--count == 0 || isFull()) return;
    }
  }

  // Takes the vertex if it lies in this block, or else the other ends of its edges.
  void takeEnds(int vertex) {
    if (peek(input_->blocks[vertex]) == block_) take(vertex, 0);
    else takeHeads(vertex, 0);
  }

  void expand(double delta) {
    for (size_t next = 0; next < vertices.size() && distances[next] < delta && !isFull(); next++) {
      if (next + kLookAhead < vertices.size()) prefetchNeighbours(vertices[next + kLookAhead]);
      const int vertex = vertices[next];
      takeHeads(vertex, distances[next] + 1);
      takeNets(vertex, distances[next] + 1);
    }
  }

  // A larger net says little about which vertices are near each other.
  static constexpr int kLargeNet = 1000;

 private:
  // Some weight stays outside, so that no block is emptied. The margin covers rounding in the block's weight.
  static constexpr double kLargestShare = 1 - 1e-9;
  // One heavy vertex must not end the search, but many that do not fit mean that the side is full.
  static constexpr int kMaxMisses = 16;
  static constexpr int kNetBatch = 32;

  [[gnu::always_inline]] void prefetchNeighbours(int vertex) const {
    prefetch(input_->incidentNets + input_->incidenceStart[vertex]);
    prefetch(input_->edgeHeads + input_->edgeStart[vertex]);
  }

  // Whether a net is new is as good as random, so the new ones of a batch are gathered without a branch.
  void takeNets(int vertex, int distance) {
    const int32_t* netStart = input_->netStart;
    std::array<int, kNetBatch> nets;
    for (int i = input_->incidenceStart[vertex], end = input_->incidenceStart[vertex + 1]; i < end && !isFull();) {
      int count = 0;
      for (const int last = i + std::min(end - i, kNetBatch); i < last; i++) {
        nets[count] = input_->incidentNets[i];
        count += !hasSeen(nets[count]);
      }
      for (int j = 0; j < count; j++) prefetch(input_->pins + netStart[nets[j]]);
      for (int j = 0; j < count && !isFull(); j++) {
        const int size = netStart[nets[j] + 1] - netStart[nets[j]];
        if (size <= kLargeNet) takePins(nets[j], size, distance);
      }
    }
  }

  void takeHeads(int vertex, int distance) {
    for (int i = input_->edgeStart[vertex], end = input_->edgeStart[vertex + 1]; i < end && !isFull(); i++) {
      if (peek(input_->blocks[input_->edgeHeads[i]]) == block_) take(input_->edgeHeads[i], distance);
    }
  }

  void take(int vertex, int distance) {
    if (seenVertices_.has(vertex)) return;
    seenVertices_.add(vertex);
    if (input_->fixed != nullptr && input_->fixed[vertex] >= 0) return;
    const double weight = input_->vertexWeights[vertex];
    if (weight > weightLeft_) {
      missesLeft_--;
      return;
    }
    weightLeft_ -= weight;
    pinsLeft_ -= input_->incidenceStart[vertex + 1] - input_->incidenceStart[vertex];
    pinsLeft_ -= input_->edgeStart[vertex + 1] - input_->edgeStart[vertex];
    vertices.push_back(vertex);
    distances.push_back(distance);
  }

  const FlowpartInput* input_ = nullptr;
  int block_ = 0, missesLeft_ = 0;
  double weightLeft_ = 0, pinsLeft_ = 0;
  Marks seenVertices_, seenNets_;
};

// The region's vertices, numbered from 0: first the source's side, then the sink's, each nearest to the cut first.
class Region {
 public:
  BlockPair pair{};
  std::vector<int> vertices, distances;
  int firstOfSink = 0;
  // The vertices' nets and edges, and their nets alone.
  int64_t degreeSum = 0, incidenceSum = 0;

  [[nodiscard]] int size() const { return static_cast<int>(vertices.size()); }
  [[nodiscard]] int sideOf(int index) const { return index < firstOfSink ? kSource : kSink; }

  // The number of a vertex of the hypergraph, or -1 if it lies outside.
  [[nodiscard]] int indexOf(int vertex) const { return indexPlusOne_[vertex] - 1; }

  void grow(const FlowpartInput& input, const FlowpartRequest& request, const int32_t* seeds,
            const ParallelFor& loops) {
    pair = {&input, {static_cast<int>(request.sides[kSource].block), static_cast<int>(request.sides[kSink].block)}, 1};
    pair.distance = pair.between(pair.blocks[kSource], pair.blocks[kSink]);
    loops.forEach(2, [&](int side) {
      RegionSearch& search = searches_[side];
      search.start(input, request, side);
      for (int i = 0, count = static_cast<int>(request.seedCount); i < count && !search.isFull(); i++) {
        prefetchSeeds(seeds + i, count - i);
        if (seeds[i] < 0) search.takeEnds(~seeds[i]);
        else if (!search.hasSeen(seeds[i])) seed(side, seeds[i]);
      }
      search.expand(request.delta);
    });
    number(input);
  }

 private:
  // Scanning a large net for a few of its pins would cost every block pair the whole net.
  static constexpr int64_t kMaxPinsScannedPerHit = 32;

  // For a loop over `seeds`, of which `left` remain: asks for a later net's places, and for a sooner one's contents.
  [[gnu::always_inline]] void prefetchSeeds(const int32_t* seeds, int left) const {
    constexpr int kFarAhead = 2 * kLookAhead;
    if (left <= kFarAhead) return;
    const FlowpartInput& input = *pair.input;
    if (const int later = seeds[kFarAhead]; later >= 0) {
      prefetch(input.entryOf + later);
      prefetch(input.netStart + later);
    }
    if (const int sooner = seeds[kLookAhead]; sooner >= 0) {
      prefetch(input.entries + peek(input.entryOf[sooner]));
      prefetch(input.pins + input.netStart[sooner]);
    }
  }

  void seed(int side, int net) {
    const auto [pins, reach, leavesPair] = pair.lookUp(net);
    if (pins[kSource] <= 0 || pins[kSink] <= 0 || pair.capacity(1, leavesPair) == 0) return;
    const int size = pair.input->netStart[net + 1] - pair.input->netStart[net];
    if (size > RegionSearch::kLargeNet && size > kMaxPinsScannedPerHit * std::max(pins[kSource], pins[kSink])) return;
    searches_[side].takePins(net, pins[side], 0);
  }

  void number(const FlowpartInput& input) {
    for (const int vertex : vertices) indexPlusOne_[vertex] = 0;
    vertices.clear();
    distances.clear();
    roomFor(indexPlusOne_, input.vertexCount);
    degreeSum = incidenceSum = 0;
    for (const RegionSearch& search : searches_) {
      firstOfSink = size();
      for (size_t i = 0; i < search.vertices.size(); i++) {
        const int vertex = search.vertices[i];
        // Both searches find a vertex that another thread moves in between.
        if (indexPlusOne_[vertex] != 0) continue;
        vertices.push_back(vertex);
        distances.push_back(search.distances[i]);
        indexPlusOne_[vertex] = size();
        incidenceSum += input.incidenceStart[vertex + 1] - input.incidenceStart[vertex];
        degreeSum += input.edgeStart[vertex + 1] - input.edgeStart[vertex];
      }
    }
    degreeSum += incidenceSum;
  }

  std::array<RegionSearch, 2> searches_;
  std::vector<int> indexPlusOne_;
};

}  // namespace flowpart
