// Tests of the native kernel's inner parts. native/check.sh runs them under the sanitizers.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>
#include <set>
#include <thread>

#include "../../bench/flow/explicit_solvers.h"
#include "../../bench/flow/instance.h"
#include "../../native/flowpart.cpp"

#define EXPECT(condition) \
  if (!(condition)) std::printf("%s:%d: expected %s\n", __FILE__, __LINE__, #condition), std::exit(1)

// How many more allocations succeed. Negative for all.
static std::atomic<long> allocationsLeft{-1};

void* operator new(size_t size) {
  if (allocationsLeft-- == 0) throw std::bad_alloc();
  return std::malloc(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t) noexcept { std::free(memory); }

namespace {

using namespace flowpart;

constexpr std::array<int, 4> kThreadCounts = {1, 2, 4, 16};

Instance randomInstance(int seed, int maxVertices) {
  std::mt19937 random(seed);
  Instance instance;
  const int count = 6 + random() % maxVertices;
  const int maxSize = 1 + random() % 6;
  const int maxCapacity = 1 << random() % 8;
  instance.blocks = {0, 1};
  for (int vertex = 2; vertex < count; vertex++)
    instance.blocks.push_back((2 * vertex >= count) != (random() % 9 == 0));
  for (int i = 0; i < 2 * count; i++) {
    const int centre = random() % count;
    std::set<int> pins;
    for (int size = 2 + random() % maxSize; size > 0; size--) pins.insert(2 + (centre + random() % 9) % (count - 2));
    if (random() % 6 == 0) pins.insert(instance.blocks[*pins.begin()]);
    if (pins.size() < 2) continue;
    instance.nets.emplace_back(pins.begin(), pins.end());
    instance.capacities.push_back(1 + random() % maxCapacity);
  }
  return instance;
}

void build(Kernel& kernel, Instance& instance) {
  FlowpartResult result{};
  kernel.input = instance.input;
  kernel.buildNetwork(instance.request, instance.seeds.data(), result);
}

// Augments along one path at a time in the plain Lawler network, whose pin arcs have no limit.
struct Oracle {
  static constexpr int kUnlimited = 1 << 29;
  std::vector<std::map<int, int>> residual;
  int64_t value = 0;

  explicit Oracle(const Instance& instance) : residual(instance.blocks.size() + 2 * instance.nets.size()) {
    for (size_t net = 0, in = instance.blocks.size(); net < instance.nets.size(); net++, in += 2) {
      connect(in, in + 1, instance.capacities[net]);
      for (const int pin : instance.nets[net]) connect(pin, in, kUnlimited), connect(in + 1, pin, kUnlimited);
    }
  }

  void connect(int tail, int head, int capacity) { residual[tail][head] += capacity, residual[head][tail] += 0; }

  std::vector<int> parentsFrom(int side) {
    std::vector<int> parent(residual.size(), -1), queue = {side};
    parent[side] = side;
    for (size_t i = 0; i < queue.size(); i++) {
      for (const auto& [head, room] : residual[queue[i]]) {
        if (parent[head] >= 0 || (side == kSource ? room : residual[head][queue[i]]) == 0) continue;
        parent[head] = queue[i];
        queue.push_back(head);
      }
    }
    return parent;
  }

  void solve() {
    for (auto parent = parentsFrom(kSource); parent[kSink] >= 0; parent = parentsFrom(kSource)) {
      int amount = kUnlimited;
      for (int node = kSink; node != kSource; node = parent[node])
        amount = std::min(amount, residual[parent[node]][node]);
      for (int node = kSink; node != kSource; node = parent[node]) {
        residual[parent[node]][node] -= amount;
        residual[node][parent[node]] += amount;
      }
      value += amount;
    }
  }
};

// What the oracle finds at first, and after each piercing.
struct Step {
  int side, vertex;
  int64_t value;
  std::array<std::vector<int>, 2> parents;
};

// The vertices join the side that they start on, so the flow never passes the old cut.
std::vector<Step> solveStepwise(const Instance& instance, int seed) {
  Oracle oracle(instance);
  std::vector<Step> steps;
  std::vector<int> order(instance.blocks.size() - 2);
  std::iota(order.begin(), order.end(), 2);
  std::shuffle(order.begin(), order.end(), std::mt19937(seed));
  for (size_t i = 0; i < std::min<size_t>(order.size(), 8); i++) {
    const int side = instance.blocks[order[i]];
    if (i > 0)
      oracle.connect(side == kSource ? kSource : order[i], side == kSource ? order[i] : kSink, Oracle::kUnlimited);
    oracle.solve();
    steps.push_back({side, order[i], oracle.value, {oracle.parentsFrom(kSource), oracle.parentsFrom(kSink)}});
  }
  return steps;
}

void expectSteps(Kernel& kernel, const std::vector<Step>& steps) {
  MaxFlow& maxFlow = kernel.cutter.maxFlow;
  for (const Step& step : steps) {
    if (&step == &steps.front()) {
      EXPECT(maxFlow.start(kernel.builder.network, step.side, kernel.loops, {INFINITY, kernel.input.stop}));
    } else {
      maxFlow.pierce(step.side, kernel.region.indexOf(step.vertex));
      EXPECT(maxFlow.augment(step.side));
    }
    maxFlow.relabel(step.side);
    EXPECT(maxFlow.flow.value == step.value * kernel.builder.network.scale);
    for (int i = 0; i < 2 * kernel.region.size(); i++) {
      EXPECT((maxFlow.flow.labels[i % 2][i / 2] != kUnreached) ==
             (step.parents[i % 2][kernel.region.vertices[i / 2]] >= 0));
    }
  }
}

void everySolverFindsTheOraclesFlowAndCutsAlsoAfterPiercing() {
  std::array<Kernel, kThreadCounts.size()> kernels;
  for (int seed = 0; seed < 60; seed++) {
    Instance instance = randomInstance(seed, 80);
    const std::vector<Step> steps = solveStepwise(instance, seed);
    LawlerNetwork lawler(instance.blocks.size(), instance.nets, instance.capacities);
    EXPECT(lawler.pushRelabel() == steps[0].value && lawler.dinitz() == steps[0].value);
    instance.layOut();
    for (size_t i = 0; i < kernels.size(); i++) {
      build(kernels[i], instance);
      MaxFlow& maxFlow = kernels[i].cutter.maxFlow;
      maxFlow.parallel.grain = 1;
      maxFlow.parallel.smallestRound = seed % 5 == 0 ? 6 : 0;
      maxFlow.startsFromOldCut = seed % 2 == 0;
      maxFlow.restrictCapacities = seed % 3 != 0;
      for (const FlowpartSolver solver : {FLOWPART_SEQ_PR, FLOWPART_PAR_PR_RL, FLOWPART_PAR_PR_BLOCK}) {
        maxFlow.solver = solver;
        kernels[i].loops.run(kThreadCounts[i], [&] { expectSteps(kernels[i], steps); });
      }
    }
  }
}

// On the path source - u - v - x - sink, u and v have excess, and the arc from u to v is full. In one round u sees
// no way out and takes the highest label, while v, going by the old labels, pushes its excess to u.
void eitherFixSurvivesThePushRelabelConflict() {
  Instance instance;
  instance.blocks = {0, 1, 0, 0, 0};
  instance.nets = {{0, 2}, {2, 3}, {3, 4}, {4, 1}};
  instance.capacities = {2, 1, 1, 1};
  instance.layOut();
  Kernel kernel;
  build(kernel, instance);
  MaxFlow& maxFlow = kernel.cutter.maxFlow;
  Preflow& flow = maxFlow.flow;
  maxFlow.parallel.smallestRound = 0;
  const int u = kernel.region.indexOf(2), v = kernel.region.indexOf(3), x = kernel.region.indexOf(4);
  const int unit = kernel.builder.network.scale;
  const auto arrange = [&](FlowpartSolver solver) {
    maxFlow.solver = solver;
    maxFlow.start(kernel.builder.network, kSource, kernel.loops, {INFINITY, &instance.stop});
    flow.reset(kernel.builder.network, false, true, kernel.loops);
    flow.arcs.forEachArc<kSource>(u, [&](const Arc& arc) { return flow.push<kSource>(arc, unit); });
    flow.excess[u] -= unit;
    flow.labels[kSink][u] = flow.labels[kSink][x] = 0;
    flow.labels[kSink][v] = 1;
    flow.active[0] = u;
    flow.active[1] = v;
    flow.activeCount = 2;
    flow.searchCost = 1000;
  };
  // The rounds alone are the published algorithm, without either fix.
  arrange(FLOWPART_PAR_PR_RL);
  maxFlow.parallel.discharge<kSource>(flow, 1000, 1000, kernel.loops);
  EXPECT(flow.activeCount == 0 && flow.value == 0);

  arrange(FLOWPART_PAR_PR_BLOCK);
  maxFlow.parallel.discharge<kSource>(flow, 1000, 1000, kernel.loops);
  EXPECT(flow.value == unit);

  arrange(FLOWPART_PAR_PR_RL);
  EXPECT(maxFlow.augment(kSource) && flow.value == unit);
}

using NetSet = std::map<std::set<int>, int>;

NetSet netsOf(const Kernel& kernel) {
  const Network& network = kernel.builder.network;
  const std::vector<int>& ids = kernel.region.vertices;
  NetSet nets;
  const auto add = [&](const std::set<int>& pins, int capacity) { nets[pins] += capacity; };
  for (int vertex = 0; vertex < network.vertexCount; vertex++) {
    for (const int side : {kSource, kSink}) {
      if (network.terminalCapacity[side][vertex] > 0) add({side, ids[vertex]}, network.terminalCapacity[side][vertex]);
    }
    for (int i = network.edgeStart[vertex]; i < network.edgeStart[vertex + 1]; i++) {
      if (network.edges[i].head > vertex) add({ids[vertex], ids[network.edges[i].head]}, network.edges[i].capacity);
    }
  }
  for (int net = 0; net < network.netCount; net++) {
    std::set<int> pins;
    if (network.nets[net].terminals != 0) pins.insert(network.nets[net].terminals >> 1);
    for (int i = network.nets[net].firstPin; i < network.nets[net + 1].firstPin; i++) pins.insert(ids[network.pins[i]]);
    add(pins, network.nets[net].capacity);
  }
  return nets;
}

// Doubles the capacities, and puts three edges in the place of each net of three pins.
NetSet withTriangles(const NetSet& nets) {
  NetSet result;
  for (const auto& [pins, capacity] : nets) {
    if (pins.size() != 3) {
      result[pins] += 2 * capacity;
      continue;
    }
    for (const int opposite : pins) {
      std::set<int> edge = pins;
      edge.erase(opposite);
      result[edge] += capacity;
    }
  }
  return result;
}

void allConstructionsGiveTheContractedHypergraph() {
  Kernel kernel;
  for (int seed = 0; seed < 32; seed++) {
    Instance instance = randomInstance(seed, 600);
    instance.layOut();
    for (size_t vertex = 2; vertex < instance.fixed.size(); vertex += 2 + seed % 3)
      instance.fixed[vertex] = instance.blocks[vertex];
    NetSet expected;
    for (size_t net = 0; net < instance.nets.size(); net++) {
      std::set<int> pins;
      for (const int pin : instance.nets[net]) pins.insert(instance.fixed[pin] >= 0 ? instance.fixed[pin] : pin);
      if (pins.size() > 1 && pins.count(kSource) + pins.count(kSink) < 2) expected[pins] += instance.capacities[net];
    }
    int64_t distinctPins = 0;
    for (const auto& [pins, capacity] : expected) distinctPins += pins.size();
    instance.request.solver = FLOWPART_SEQ_PR;
    for (const int threads : {1, kThreadCounts[1 + seed % 3]}) {
      for (const int construction : {FLOWPART_BY_NETS, FLOWPART_BY_VERTICES}) {
        instance.request.threads = threads;
        instance.request.construction = construction;
        build(kernel, instance);
        EXPECT(netsOf(kernel) == withTriangles(expected) && kernel.builder.network.pinCount == distinctPins);
      }
    }
  }
}

// A kernel behind the C interface, on a problem that takes several piercings.
struct Caller {
  Instance instance;
  FlowpartKernel kernel{};
  std::vector<int> moves;
  FlowpartResult result{};

  Caller(int seed, int threads) : instance(randomInstance(seed, 500)), moves(instance.blocks.size()) {
    instance.layOut();
    for (FlowpartSide& side : instance.request.sides) side.maxWeight = side.weight + 1;
    instance.request.threads = threads;
    instance.request.solver = threads > 1 ? FLOWPART_PAR_PR_RL : FLOWPART_SEQ_PR;
    kernel.cutter.maxFlow.parallel.grain = kernel.cutter.maxFlow.parallel.smallestRound = 8;
    EXPECT(flowpart_bind(&kernel, &instance.input) == FLOWPART_OK);
  }

  int refine(const FlowpartRequest& request) {
    return flowpart_refine(&kernel, &request, instance.seeds.data(), moves.data(), &result);
  }
  int refine() { return refine(instance.request); }
};

void badArgumentsAreRefused() {
  Caller caller(1, 1);
  for (const auto field : {&FlowpartRequest::seedCount, &FlowpartRequest::delta, &FlowpartRequest::seed,
                           &FlowpartRequest::threads, &FlowpartRequest::solver, &FlowpartRequest::construction}) {
    for (const double value : {-1.0, static_cast<double>(NAN)}) {
      FlowpartRequest request = caller.instance.request;
      request.*field = value;
      EXPECT(caller.refine(request) == FLOWPART_BAD_ARGUMENT);
    }
  }
  EXPECT(flowpart_refine(nullptr, nullptr, nullptr, nullptr, nullptr) == FLOWPART_BAD_ARGUMENT);
  EXPECT(caller.refine() == FLOWPART_OK);
  caller.instance.input.pins = nullptr;
  EXPECT(flowpart_bind(&caller.kernel, &caller.instance.input) == FLOWPART_BAD_ARGUMENT);
  EXPECT(caller.refine() == FLOWPART_BAD_ARGUMENT);
}

void aFailedAllocationIsReportedAndTheKernelStaysUsable() {
  Caller reference(2, 1);
  EXPECT(reference.refine() == FLOWPART_OK && reference.result.gain > 0);
  for (const int threads : {1, 2}) {
    for (int allowed = 0, status = -1; status != FLOWPART_OK; allowed++) {
      Caller caller(2, threads);
      allocationsLeft = allowed;
      status = caller.refine();
      allocationsLeft = -1;
      EXPECT(status == FLOWPART_OUT_OF_MEMORY || (status == FLOWPART_OK && allowed > 20));
      EXPECT(caller.refine() == FLOWPART_OK && caller.moves == reference.moves);
    }
  }
}

void twoHundredCallsSurviveAPartitionThatChangesMeanwhile() {
  Caller caller(3, 1);
  Instance& instance = caller.instance;
  std::atomic<bool> isDone{false};
  std::thread mover([&] {
    for (std::mt19937 random; !isDone;) {
      for (auto* array : {&instance.blocks, &instance.entries}) {
        poke((*array)[random() % array->size()], static_cast<int>(random() % 8 > 0 ? random() % 3 : random()));
      }
    }
  });
  for (int call = 0; call < 200; call++) {
    instance.request.threads = kThreadCounts[call / 50];
    instance.request.solver = 1 + call % 3;
    instance.request.construction = call % 2;
    EXPECT(caller.refine() == FLOWPART_OK && caller.result.gain >= 0);
    const auto end = caller.moves.begin() + caller.result.moveCounts[0] + caller.result.moveCounts[1];
    EXPECT(static_cast<long>(std::set<int>(caller.moves.begin(), end).size()) == end - caller.moves.begin());
  }
  isDone = true;
  mover.join();
}

}  // namespace

int main() {
#ifdef FLOWPART_TBB
  const tbb::global_control moreThreadsThanCores(tbb::global_control::max_allowed_parallelism, kThreadCounts.back());
#endif
#define RUN(test) test(), std::puts("ok " #test)
  RUN(everySolverFindsTheOraclesFlowAndCutsAlsoAfterPiercing);
  RUN(eitherFixSurvivesThePushRelabelConflict);
  RUN(allConstructionsGiveTheContractedHypergraph);
  RUN(badArgumentsAreRefused);
  RUN(aFailedAllocationIsReportedAndTheKernelStaysUsable);
  RUN(twoHundredCallsSurviveAPartitionThatChangesMeanwhile);
}
