// A bipartitioned hypergraph laid out as the kernel reads it, for benchmarks and tests.
#pragma once

#include <cmath>
#include <vector>

#include "../../native/flowpart.h"

// Vertex 0 is the source and vertex 1 is the sink.
struct Instance {
  std::vector<std::vector<int>> nets;
  std::vector<int> capacities, blocks;

  // Filled by `layOut`.
  FlowpartInput input{};
  FlowpartRequest request{};
  std::vector<int> seeds, edgeStart, netStart, pins, incidenceStart, incidentNets, fixed, entryOf, entries;
  std::vector<double> weights;
  int32_t stop = 0;

  // Makes a request without limits, whose region holds every vertex but the terminals.
  void layOut() {
    const int vertexCount = static_cast<int>(blocks.size());
    // A net with both terminals draws its pins into the region, and is then left out of the network.
    for (int vertex = 2; vertex < vertexCount; vertex++) {
      seeds.push_back(static_cast<int>(nets.size()));
      nets.push_back({0, 1, vertex});
      capacities.push_back(1);
    }
    std::vector<std::vector<int>> incidences(vertexCount);
    netStart = incidenceStart = entries = {0};
    edgeStart.assign(vertexCount + 1, 0);
    for (const std::vector<int>& net : nets) {
      int inSink = 0;
      for (const int pin : net) {
        incidences[pin].push_back(static_cast<int>(entryOf.size()));
        pins.push_back(pin);
        inSink += blocks[pin];
      }
      const int inSource = static_cast<int>(net.size()) - inSink;
      entryOf.push_back(inSource > 0 && inSink > 0 ? static_cast<int>(entries.size()) : 0);
      if (entryOf.back() > 0) entries.insert(entries.end(), {2, 0, inSource, 1, inSink});
      netStart.push_back(static_cast<int>(pins.size()));
    }
    for (const std::vector<int>& list : incidences) {
      incidentNets.insert(incidentNets.end(), list.begin(), list.end());
      incidenceStart.push_back(static_cast<int>(incidentNets.size()));
    }
    weights.assign(vertexCount, 1);
    fixed = {0, 1};
    fixed.resize(vertexCount, -1);
    input = {vertexCount,
             static_cast<int64_t>(nets.size()),
             2,
             1,
             0,
             0,
             0,
             1,
             netStart.data(),
             pins.data(),
             incidenceStart.data(),
             incidentNets.data(),
             edgeStart.data(),
             nullptr,
             nullptr,
             capacities.data(),
             weights.data(),
             nullptr,
             nullptr,
             fixed.data(),
             blocks.data(),
             entryOf.data(),
             entries.data(),
             &stop};
    for (const int side : {0, 1}) request.sides[side] = {static_cast<double>(side), 0, 0, INFINITY, INFINITY};
    for (const int block : blocks) request.sides[block].weight++;
    request.seedCount = static_cast<double>(seeds.size());
    request.regionPins = request.maxSeconds = request.maxWork = INFINITY;
    request.beta = 0.55;
    request.bulkPiercing = request.threads = 1;
  }
};
