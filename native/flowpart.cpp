// The C interface: checks the arguments, runs the three steps of a call, and lets no exception out.
#include "flowpart.h"

#include <algorithm>

#include "flow_cutter.h"
#include "network_builder.h"

namespace flowpart {
namespace {

// Below these sizes a step takes about 0.1 ms, which is too short to wake other threads for.
constexpr double kParallelSeeds = 200;
constexpr int64_t kParallelRegionPins = 8'000;
constexpr int64_t kParallelNetworkPins = 8'000;
constexpr double kMaxThreads = 1024;

bool isWithin(double value, double least, double most) { return value >= least && value <= most; }

bool hasValidTiers(const FlowpartInput& input) {
  if (input.tierCount == 0) return true;
  return input.tierCount > 0 && input.distances != nullptr && input.branchSizes != nullptr &&
         std::all_of(input.branchSizes, input.branchSizes + input.tierCount, [](int size) { return size > 0; });
}

bool isValid(const FlowpartInput& input) {
  const auto hasAll = [](auto... arrays) { return ((arrays != nullptr) && ...); };
  return input.vertexCount >= 0 && input.vertexCount < INT_MAX && input.netCount >= 0 && input.netCount < INT_MAX &&
         input.k < INT_MAX && ((input.connectivityCost | input.cutCost) & ~1) == 0 && hasValidTiers(input) &&
         hasAll(input.netStart, input.incidenceStart, input.edgeStart, input.stop) &&
         (input.vertexCount == 0 || hasAll(input.vertexWeights, input.blocks)) &&
         (input.netCount == 0 ||
          hasAll(input.pins, input.incidentNets, input.netWeights, input.entryOf, input.entries)) &&
         (input.edgeStart[input.vertexCount] == 0 || hasAll(input.edgeHeads, input.edgeWeights));
}

bool isValid(const FlowpartRequest& request, const int32_t* seeds, const FlowpartInput& input) {
  for (const FlowpartSide& side : request.sides) {
    if (!isWithin(side.block, 0, static_cast<double>(input.k - 1)) || !std::isfinite(side.weight)) return false;
    if (std::isnan(side.minWeight) || std::isnan(side.maxWeight) || std::isnan(side.regionWeight)) return false;
  }
  return static_cast<int>(request.sides[kSource].block) != static_cast<int>(request.sides[kSink].block) &&
         request.delta >= 0 && request.beta >= 0 && request.threads >= 1 && isWithin(request.seed, 0, UINT32_MAX) &&
         isWithin(request.construction, 0, FLOWPART_BY_NETS) && isWithin(request.solver, 0, FLOWPART_PAR_PR_BLOCK) &&
         isWithin(request.seedCount, 0, seeds == nullptr ? 0 : INT_MAX) &&
         std::all_of(seeds, seeds + static_cast<int>(request.seedCount),
                     [&](int seed) { return ~seed < input.vertexCount && seed < input.netCount; });
}

}  // namespace

struct Kernel {
  FlowpartInput input{};
  ParallelFor loops;
  Region region;
  NetworkBuilder builder;
  FlowCutter cutter;

  void refine(const FlowpartRequest& request, const int32_t* seeds, int32_t* moves, FlowpartResult& result) {
    const Deadline deadline{now() + request.maxSeconds, input.stop};
    buildNetwork(request, seeds, result);
    const Network& network = builder.network;
    const int threads = threadsFor(request, network.pinCount >= kParallelNetworkPins);
    const FlowpartSolver bySize = threads > 1 ? FLOWPART_PAR_PR_RL : FLOWPART_SEQ_PR;
    cutter.maxFlow.solver =
        request.solver == 0 ? bySize : static_cast<FlowpartSolver>(static_cast<int>(request.solver));
    cutter.maxFlow.restrictCapacities = request.unrestrictedCapacities == 0;
    bool improves = false;
    result.cutterSeconds = timed(threads, [&] { improves = cutter.run(region, network, request, loops, deadline); });
    result.work = result.networkPins * cutter.flowCount;
    result.parallelRounds = static_cast<double>(std::exchange(cutter.maxFlow.parallel.parallelRounds, 0));
    result.timedOut = cutter.maxFlow.timedOut;
    if (!improves) return;
    result.gain = static_cast<double>(cutter.gain());
    for (int vertex = 0; vertex < region.size(); vertex++) {
      if (cutter.newSide(vertex) == region.sideOf(vertex)) continue;
      *moves++ = region.vertices[vertex];
      result.moveCounts[region.sideOf(vertex)]++;
    }
  }

  void buildNetwork(const FlowpartRequest& request, const int32_t* seeds, FlowpartResult& result) {
    result.regionSeconds = timed(threadsFor(request, request.seedCount >= kParallelSeeds),
                                 [&] { region.grow(input, request, seeds, loops); });
    const bool byVertices = request.construction == FLOWPART_BY_VERTICES;
    result.networkSeconds = timed(threadsFor(request, region.degreeSum >= kParallelRegionPins),
                                  [&] { builder.build(region, byVertices, loops); });
    result.networkPins = static_cast<double>(builder.network.pinCount);
  }

  // A request that names its solver gets its threads whatever the size.
  static int threadsFor(const FlowpartRequest& request, bool isLarge) {
    const bool isParallel = request.solver != 0 || (isLarge && flowpart_has_tbb() != 0);
    return isParallel ? static_cast<int>(std::min(request.threads, kMaxThreads)) : 1;
  }

  template <class Job>
  double timed(int threads, const Job& job) {
    const double start = now();
    loops.run(threads, job);
    return now() - start;
  }
};

}  // namespace flowpart

struct FlowpartKernel : flowpart::Kernel {};

int32_t flowpart_abi_version() { return FLOWPART_ABI_VERSION; }

int32_t flowpart_has_tbb() {
#ifdef FLOWPART_TBB
  return 1;
#else
  return 0;
#endif
}

FlowpartKernel* flowpart_create() { return new (std::nothrow) FlowpartKernel(); }

void flowpart_destroy(FlowpartKernel* kernel) { delete kernel; }

int32_t flowpart_bind(FlowpartKernel* kernel, const FlowpartInput* input) {
  if (kernel == nullptr) return FLOWPART_BAD_ARGUMENT;
  kernel->input = {};
  if (input == nullptr || !flowpart::isValid(*input)) return FLOWPART_BAD_ARGUMENT;
  kernel->input = *input;
  return FLOWPART_OK;
}

int32_t flowpart_refine(FlowpartKernel* kernel, const FlowpartRequest* request, const int32_t* seeds, int32_t* moves,
                        FlowpartResult* result) {
  if (kernel == nullptr || request == nullptr || moves == nullptr || result == nullptr) return FLOWPART_BAD_ARGUMENT;
  *result = {};
  if (kernel->input.stop == nullptr || !flowpart::isValid(*request, seeds, kernel->input)) {
    return FLOWPART_BAD_ARGUMENT;
  }
  try {
    kernel->refine(*request, seeds, moves, *result);
    return FLOWPART_OK;
  } catch (const std::bad_alloc&) {
    return FLOWPART_OUT_OF_MEMORY;
  } catch (...) {
    return FLOWPART_INTERNAL_ERROR;
  }
}
