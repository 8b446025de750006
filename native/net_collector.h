// Lists the nets of the flow hypergraph in either of the paper's two ways ("Construction Algorithms").
#pragma once

#include <numeric>
#include <utility>

#include "region.h"

namespace flowpart {

// A net before identical ones are merged. Its pins are sorted.
struct DraftNet {
  const int* pins;
  int size, capacity, terminals;
  uint32_t fingerprint;
};

// The nets that one task collects. A sequential construction has a single shard.
struct alignas(64) Shard {
  std::vector<DraftNet> nets;
  std::vector<int> pins, edgePins;
  // The sum over all that it has collected, with the nets of one vertex and a terminal.
  int64_t capacity = 0;
};

class NetCollector {
 public:
  std::vector<Shard> shards;
  int shardCount = 1;
  // Nets of one vertex and one terminal are summed up here at once.
  std::array<std::vector<int>, 2> terminalCapacity;

  void collect(const Region& region, bool byVertices, const ParallelFor& loops) {
    region_ = &region;
    for (shardCount = 1; shardCount < std::min(loops.size(), kMaxShards);) shardCount *= 2;
    roomFor(shards, shardCount);
    for (Shard& shard : shards) shard.capacity = 0;
    roomFor(buckets_, shardCount);
    for (auto& capacities : terminalCapacity) capacities.assign(region.size(), 0);
    if (byVertices) {
      roomFor(counterOfNet_, region.pair.input->netCount);
      loops.forEach(shardCount, [&](int shard) { distributePins(shard); });
      loops.forEach(shardCount, [&](int shard) {
        sortBucket(shard);
        listEdges(shard);
      });
    } else {
      seenNets_.clear(region.pair.input->netCount);
      loops.forEach(shardCount, [&](int shard) {
        scanNets(shard);
        listEdges(shard);
      });
    }
  }

  // Adds to a sum that all shards share.
  void addTo(int& sum, int amount) const {
    if (shardCount > 1) atomically(sum).fetch_add(amount, std::memory_order_relaxed);
    else sum += amount;
  }

 private:
  // Each shard costs a counter per vertex when the network is put together.
  static constexpr int kMaxShards = 16;
  // Runs of nets share a bucket, so that two tasks do not write to one cache line of the arrays per net.
  static constexpr int kBucketShift = 6;

  struct Pin {
    int net, vertex;
  };

  struct alignas(64) Bucket {
    // The pins that each range of vertices sends to this bucket.
    std::array<std::vector<Pin>, kMaxShards> pins;
    std::array<int, kMaxShards> pinCounts;
    std::vector<int> nets;
  };

  template <class Visit>
  void forEachIncidence(int shard, const Visit& visit) const {
    const FlowpartInput& input = *region_->pair.input;
    const int last = ParallelFor::splitPoint(region_->size(), shard + 1, shardCount);
    for (int index = ParallelFor::splitPoint(region_->size(), shard, shardCount); index < last; index++) {
      if (index + kLookAhead < last)
        prefetch(input.incidentNets + input.incidenceStart[region_->vertices[index + kLookAhead]]);
      const int vertex = region_->vertices[index];
      for (int i = input.incidenceStart[vertex], end = input.incidenceStart[vertex + 1]; i < end; i++) {
        visit(input.incidentNets[i], index);
      }
    }
  }

  void listEdges(int shardIndex) {
    Shard& shard = shards[shardIndex];
    const BlockPair& pair = region_->pair;
    const FlowpartInput& input = *pair.input;
    const int first = ParallelFor::splitPoint(region_->size(), shardIndex, shardCount);
    const int last = ParallelFor::splitPoint(region_->size(), shardIndex + 1, shardCount);
    const int* vertices = region_->vertices.data();
    int64_t edgeCount = 0;
    for (int index = first; index < last; index++)
      edgeCount += input.edgeStart[vertices[index] + 1] - input.edgeStart[vertices[index]];
    int* next = roomFor(shard.edgePins, 2 * edgeCount);
    for (int index = first; index < last && edgeCount > 0; index++) {
      if (index + kLookAhead < last) prefetch(input.edgeHeads + input.edgeStart[vertices[index + kLookAhead]]);
      for (int i = input.edgeStart[vertices[index]], end = input.edgeStart[vertices[index] + 1]; i < end; i++) {
        next[0] = index;
        next[1] = region_->indexOf(input.edgeHeads[i]);
        if (next[1] > index) {
          add(shard, {next, 2, pair.capacity(input.edgeWeights[i], false), 0, 0});
          next += 2;
        } else if (next[1] < 0) {
          NetInPair edge;
          const int terminal = terminalOf(input.edgeHeads[i], edge);
          if (input.edgeHeads[i] < input.vertexCount - input.terminalCount)
            add(shard, {next, 1, input.edgeWeights[i], terminal, 0}, edge);
          else add(shard, {next, 1, pair.moveCapacity(input.edgeWeights[i]), terminal, 0});
        }
      }
    }
  }

  // The terminal that a vertex outside the region belongs to, as a mask. Notes any other block in `net`.
  int terminalOf(int vertex, NetInPair& net) const {
    const BlockPair& pair = region_->pair;
    const int block = peek(pair.input->blocks[vertex]);
    const int terminal = (block == pair.blocks[kSource]) | (block == pair.blocks[kSink]) << 1;
    if (terminal == 0) pair.reach(block, net);
    return terminal;
  }

  // The first algorithm: reads every pin of every net that touches the region.
  void scanNets(int shardIndex) {
    Shard& shard = shards[shardIndex];
    const FlowpartInput& input = *region_->pair.input;
    shard.nets.clear();
    int* next = roomFor(shard.pins, region_->incidenceSum + 1);
    forEachIncidence(shardIndex, [&](int net, int /*vertex*/) {
      if (shardCount > 1 ? !seenNets_.claim(net) : seenNets_.has(net)) return;
      seenNets_.add(net);
      int size = 0;
      int terminals = 0;
      NetInPair found;
      for (int i = input.netStart[net], end = input.netStart[net + 1]; i < end && terminals != kBothSides; i++) {
        const int index = region_->indexOf(input.pins[i]);
        if (index >= 0) next[size++] = index;
        else terminals |= terminalOf(input.pins[i], found);
      }
      if (terminals == kBothSides) return;
      std::sort(next, next + size);
      add(shard, {next, size, input.netWeights[net], terminals, 0}, found);
      next += size;
    });
  }

  // The second algorithm reads only the region's own pins. It first deals them out to buckets by net.
  void distributePins(int shard) {
    std::array<Pin*, kMaxShards> next{};
    std::array<int, kMaxShards> counts{};
    const int mask = shardCount - 1;
    if (shardCount == 1) counts[0] = static_cast<int>(region_->incidenceSum);
    else forEachIncidence(shard, [&](int net, int /*vertex*/) { counts[(net >> kBucketShift) & mask]++; });
    for (int i = 0; i < shardCount; i++) {
      next[i] = roomFor(buckets_[i].pins[shard], counts[i]);
      buckets_[i].pinCounts[shard] = counts[i];
    }
    forEachIncidence(shard, [&](int net, int vertex) { *next[(net >> kBucketShift) & mask]++ = {net, vertex}; });
  }

  // A counting sort by net. It is stable, so the pins of each net come out sorted.
  void sortBucket(int shardIndex) {
    Bucket& bucket = buckets_[shardIndex];
    const auto forEachPin = [&](const auto& visit) {
      for (int i = 0; i < shardCount; i++) std::for_each_n(bucket.pins[i].data(), bucket.pinCounts[i], visit);
    };
    const int pinCount = std::accumulate(bucket.pinCounts.begin(), bucket.pinCounts.begin() + shardCount, 0);
    Shard& shard = shards[shardIndex];
    int* pins = roomFor(shard.pins, pinCount);
    int* nets = roomFor(bucket.nets, pinCount + 1);
    shard.nets.clear();
    shard.nets.reserve(pinCount);
    // Nothing below throws, so the counters are always left at 0 for the next call.
    int* counters = counterOfNet_.data();
    int netCount = 0;
    forEachPin([&](Pin pin) {
      nets[netCount] = pin.net;
      netCount += counters[pin.net]++ == 0;
    });
    for (int i = 0, begin = 0; i < netCount; i++) begin += std::exchange(counters[nets[i]], begin);
    forEachPin([&](Pin pin) { pins[counters[pin.net]++] = pin.vertex; });
    for (int i = 0, begin = 0; i < netCount; i++) {
      if (i + kLookAhead < netCount) prefetchNet(nets[i + kLookAhead]);
      const int end = std::exchange(counters[nets[i]], 0);
      complete(shard, nets[i], pins + begin, end - begin);
      begin = end;
    }
  }

  [[gnu::always_inline]] void prefetchNet(int net) const {
    const FlowpartInput& input = *region_->pair.input;
    prefetch(&counterOfNet_[net]);
    prefetch(input.entryOf + net);
    prefetch(input.netStart + net);
    prefetch(input.netWeights + net);
  }

  // A net has a terminal if a block has more of its pins than the region does.
  void complete(Shard& shard, int net, const int* pins, int size) {
    const BlockPair& pair = region_->pair;
    const int weight = pair.input->netWeights[net];
    if (peek(pair.input->entryOf[net]) == 0) {
      const int hasTerminal = pair.input->netStart[net + 1] - pair.input->netStart[net] > size;
      add(shard, {pins, size, pair.capacity(weight, false), hasTerminal << region_->sideOf(pins[0]), 0});
      return;
    }
    const NetInPair found = pair.lookUp(net);
    const int sinkPins =
        static_cast<int>(std::count_if(pins, pins + size, [&](int pin) { return region_->sideOf(pin); }));
    add(shard, {pins, size, weight, (found.pins[kSource] > size - sinkPins) | (found.pins[kSink] > sinkPins) << 1, 0},
        found);
  }

  // Adds a net whose capacity is still its weight. With distances, one that leaves the pair pays for reaching each of
  // the two blocks apart: that is a net to the other terminal.
  void add(Shard& shard, DraftNet net, const NetInPair& found) {
    const BlockPair& pair = region_->pair;
    if (found.reach[kSource] == kFar) {
      add(shard, {net.pins, net.size, pair.capacity(net.capacity, found.leavesPair), net.terminals, 0});
      return;
    }
    const int both = pair.reachOfBoth(found);
    for (const int side : {kSource, kSink}) {
      add(shard, {net.pins, net.size, net.capacity * (both - found.reach[side]), net.terminals | 1 << side, 0});
    }
  }

  // No cut can change a net that has one pin or both terminals.
  void add(Shard& shard, DraftNet net) {
    if (net.terminals == kBothSides || net.capacity <= 0) return;
    if (net.size == 1 && net.terminals == 0) return;
    shard.capacity += net.capacity;
    if (net.size == 1) {
      addTo(terminalCapacity[net.terminals >> 1][net.pins[0]], net.capacity);
      return;
    }
    net.fingerprint = net.terminals;
    for (int i = 0; i < net.size; i++) net.fingerprint = (net.fingerprint + net.pins[i] + 1) * 0x9e3779b1U;
    shard.nets.push_back(net);
  }

  const Region* region_ = nullptr;
  Marks seenNets_;
  std::vector<int> counterOfNet_;
  std::vector<Bucket> buckets_;
};

}  // namespace flowpart
