// The flow library with a second interface, which solves a single maximum flow by any solver.
#include "../../native/flowpart.cpp"  // NOLINT(bugprone-suspicious-include)
#include "explicit_solvers.h"
#include "instance.h"

struct Benchmark {
  Instance instance;
  flowpart::Kernel kernel;
  std::unique_ptr<LawlerNetwork> lawler;
};

// These follow the values of FlowpartSolver.
enum { LAWLER_PR = 4, DINITZ = 5 };

extern "C" {

FLOWPART_API Benchmark* benchmark_create(int vertexCount, int netCount, const int* netStart, const int* pins,
                                         const int* capacities, const int* blocks) {
  auto* benchmark = new Benchmark();
  Instance& instance = benchmark->instance;
  for (int net = 0; net < netCount; net++) instance.nets.emplace_back(pins + netStart[net], pins + netStart[net + 1]);
  instance.capacities.assign(capacities, capacities + netCount);
  instance.blocks.assign(blocks, blocks + vertexCount);
  benchmark->lawler = std::make_unique<LawlerNetwork>(vertexCount, instance.nets, instance.capacities);
  instance.layOut();
  FlowpartResult result{};
  benchmark->kernel.input = instance.input;
  benchmark->kernel.buildNetwork(instance.request, instance.seeds.data(), result);
  return benchmark;
}

FLOWPART_API void benchmark_destroy(Benchmark* benchmark) { delete benchmark; }

// Returns the value of a maximum flow.
FLOWPART_API int benchmark_solve(Benchmark* benchmark, int solver, int threads, bool fromOldCut, bool restricted) {
  if (solver == LAWLER_PR) return static_cast<int>(benchmark->lawler->pushRelabel());
  if (solver == DINITZ) return static_cast<int>(benchmark->lawler->dinitz());
  flowpart::Kernel& kernel = benchmark->kernel;
  flowpart::MaxFlow& maxFlow = kernel.cutter.maxFlow;
  maxFlow.solver = static_cast<FlowpartSolver>(solver);
  maxFlow.startsFromOldCut = fromOldCut;
  maxFlow.restrictCapacities = restricted;
  const flowpart::Deadline never{INFINITY, kernel.input.stop};
  kernel.loops.run(threads, [&] { maxFlow.start(kernel.builder.network, flowpart::kSource, kernel.loops, never); });
  return static_cast<int>(maxFlow.flow.value / kernel.builder.network.scale);
}
}
