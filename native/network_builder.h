// Merges identical nets and lays the rest out as a network ("Identical Net Removal", "Parallelization").
#pragma once

#include <climits>
#include <new>
#include <numeric>
#include <utility>

#include "net_collector.h"
#include "network.h"

namespace flowpart {

class NetworkBuilder {
 public:
  Network network;

  void build(const Region& region, bool byVertices, const ParallelFor& loops) {
    // Node and pin numbers must fit an int.
    if (region.degreeSum + region.size() > INT_MAX / 4) throw std::bad_alloc();
    collector_.collect(region, byVertices, loops);
    network.vertexCount = region.size();
    network.firstOfSink = region.firstOfSink;
    std::swap(network.terminalCapacity, collector_.terminalCapacity);
    const int shardCount = collector_.shardCount;
    roomFor(layouts_, shardCount);
    chooseScale();
    scaleTerminalCapacities();
    clearTable(loops);
    loops.forEach(shardCount, [&](int shard) { mergeAndCount(collector_.shards[shard], layouts_[shard]); });
    placeShards(loops);
    loops.forEach(shardCount, [&](int shard) { copyShard(collector_.shards[shard], layouts_[shard]); });
    for (int shard = 0; shard < shardCount; shard++) {
      network.oldCut += layouts_[shard].oldCut;
      network.pinCount += layouts_[shard].pinCount;
    }
  }

 private:
  // First how much a shard adds to each array, and then where it writes next.
  struct alignas(64) Layout {
    // The places are counted from the start of the vertex's range.
    struct Degrees {
      int edges, incidences;
    };
    std::vector<Degrees> vertices;
    int nets, pins;
    int64_t oldCut, pinCount;
  };

  // Scaled capacities must not add up to more than this.
  static constexpr int64_t kMaxCapacity = 1 << 30;

  static int pinCountOf(const DraftNet& net) { return net.size + (net.terminals != 0); }

  // Whether the net is laid out as an edge or a triangle.
  [[nodiscard]] bool isClique(const DraftNet& net) const { return pinCountOf(net) <= 1 + network.scale; }

  void chooseScale() {
    int64_t capacity = 0;
    for (const Shard& shard : collector_.shards) capacity += shard.capacity;
    network.scale = 2 * capacity <= kMaxCapacity ? 2 : 1;
  }

  // Starts the network's sums with the nets of one vertex and a terminal.
  void scaleTerminalCapacities() {
    int64_t oldCut = 0;
    int64_t pins = 0;
    for (const int side : {kSource, kSink}) {
      int* capacity = network.terminalCapacity[side].data();
      for (int vertex = 0, end = network.vertexCount, scale = network.scale; vertex < end; vertex++) {
        capacity[vertex] *= scale;
        pins += capacity[vertex] > 0 ? 2 : 0;
        oldCut += network.sideOf(vertex) != side ? capacity[vertex] : 0;
      }
    }
    network.oldCut = oldCut;
    network.pinCount = pins;
  }

  static bool areIdentical(const DraftNet& one, const DraftNet& other) {
    return one.fingerprint == other.fingerprint && one.size == other.size && one.terminals == other.terminals &&
           std::equal(one.pins, one.pins + one.size, other.pins);
  }

  void clearTable(const ParallelFor& loops) {
    size_t netCount = 0;
    for (int shard = 0; shard < collector_.shardCount; shard++) netCount += collector_.shards[shard].nets.size();
    for (tableBits_ = 4; (size_t{1} << tableBits_) < 3 * netCount;) tableBits_++;
    const int64_t size = int64_t{1} << tableBits_;
    DraftNet** table = roomFor(table_, size);
    const int64_t share = size / collector_.shardCount;
    loops.forEach(collector_.shardCount, [&](int shard) { std::fill_n(table + shard * share, share, nullptr); });
  }

  [[nodiscard]] size_t firstSlot(const DraftNet& net) const { return net.fingerprint >> (32 - tableBits_); }

  // Returns the first net with these pins to enter the table. A slot is claimed by compare-and-swap, so that
  // simultaneous insertions miss no duplicate, and the network's size does not depend on the threads.
  DraftNet& representative(DraftNet& net) {
    for (size_t slot = firstSlot(net);; slot = (slot + 1) & ((size_t{1} << tableBits_) - 1)) {
      DraftNet* holder = peek(table_[slot]);
      if (holder == nullptr) {
        if (collector_.shardCount == 1) return *(table_[slot] = &net);
        if (atomically(table_[slot]).compare_exchange_strong(holder, &net)) return net;
      }
      if (areIdentical(*holder, net)) return *holder;
    }
  }

  void mergeAndCount(Shard& shard, Layout& layout) {
    layout.vertices.assign(network.vertexCount, {});
    layout.nets = layout.pins = 0;
    for (size_t index = 0; index < shard.nets.size(); index++) {
      if (index + kLookAhead < shard.nets.size()) prefetch(&table_[firstSlot(shard.nets[index + kLookAhead])]);
      DraftNet& net = shard.nets[index];
      DraftNet& first = representative(net);
      if (&first != &net) {
        collector_.addTo(first.capacity, net.capacity);
        net.capacity = 0;
      } else if (isClique(net)) {
        layout.vertices[net.pins[0]].edges += net.size - 1;
        layout.vertices[net.pins[1]].edges += net.size - 1;
        layout.vertices[net.pins[net.size - 1]].edges += 2 * (net.size - 2);
      } else {
        layout.nets++;
        layout.pins += net.size;
        for (int i = 0; i < net.size; i++) layout.vertices[net.pins[i]].incidences++;
      }
    }
  }

  // Turns the counts into positions by prefix sums.
  void placeShards(const ParallelFor& loops) {
    const auto place = [](int& count, int& total) { total += std::exchange(count, total); };
    int* edgeStart = roomFor(network.edgeStart, network.vertexCount + 1);
    int* incidenceStart = roomFor(network.incidenceStart, network.vertexCount + 1);
    // The shards' shares of each vertex's range first, which is most of the work, and then where that range starts.
    loops.forRanges(network.vertexCount, kScanGrain / collector_.shardCount, [&](int begin, int end) {
      for (int vertex = begin; vertex < end; vertex++) {
        edgeStart[vertex + 1] = incidenceStart[vertex + 1] = 0;
        for (int shard = 0; shard < collector_.shardCount; shard++) {
          place(layouts_[shard].vertices[vertex].edges, edgeStart[vertex + 1]);
          place(layouts_[shard].vertices[vertex].incidences, incidenceStart[vertex + 1]);
        }
      }
    });
    for (int* starts : {edgeStart, incidenceStart}) std::partial_sum(starts, starts + network.vertexCount + 1, starts);
    const int edges = edgeStart[network.vertexCount];
    int pins = 0;
    network.netCount = 0;
    for (int shard = 0; shard < collector_.shardCount; shard++) {
      place(layouts_[shard].nets, network.netCount);
      place(layouts_[shard].pins, pins);
    }
    roomFor(network.edges, edges);
    roomFor(network.incidences, pins);
    roomFor(network.pins, pins);
    roomFor(network.nets, network.netCount + 1)[network.netCount].firstPin = pins;
  }

  void copyShard(const Shard& shard, Layout& layout) {
    layout.oldCut = layout.pinCount = 0;
    int nextNet = layout.nets;
    int nextPin = layout.pins;
    for (const DraftNet& net : shard.nets) {
      if (net.capacity == 0) continue;
      const int capacity = network.scale * net.capacity;
      const int sides = net.terminals | 1 << network.sideOf(net.pins[0]) | 1 << network.sideOf(net.pins[net.size - 1]);
      layout.oldCut += sides == kBothSides ? capacity : 0;
      layout.pinCount += pinCountOf(net);
      if (isClique(net)) {
        copyClique(net, layout);
        continue;
      }
      network.nets[nextNet] = {nextPin, capacity, static_cast<uint8_t>(net.terminals), static_cast<uint8_t>(sides)};
      for (int i = 0; i < net.size; i++, nextPin++) {
        const int vertex = network.pins[nextPin] = net.pins[i];
        network.incidences[network.incidenceStart[vertex] + layout.vertices[vertex].incidences++] = {nextNet, nextPin};
      }
      nextNet++;
    }
  }

  void copyClique(const DraftNet& net, Layout& layout) {
    const int capacity = pinCountOf(net) == 2 ? network.scale * net.capacity : net.capacity;
    const auto connect = [&](int one, int other) {
      const int forward = network.edgeStart[one] + layout.vertices[one].edges++;
      const int backward = network.edgeStart[other] + layout.vertices[other].edges++;
      network.edges[forward] = {other, backward, capacity};
      network.edges[backward] = {one, forward, capacity};
    };
    connect(net.pins[0], net.pins[1]);
    for (const int pin : {net.pins[0], net.pins[1]}) {
      if (net.size == 3) connect(pin, net.pins[2]);
      else if (net.terminals != 0) collector_.addTo(network.terminalCapacity[net.terminals >> 1][pin], capacity);
    }
  }

  NetCollector collector_;
  std::vector<Layout> layouts_;
  std::vector<DraftNet*> table_;
  int tableBits_ = 0;
};

}  // namespace flowpart
