/* The C interface of the flow kernel. src/flow/interface.ts documents the meaning of every field. */
#ifndef FLOWPART_H
#define FLOWPART_H

#include <stdint.h> /* NOLINT(modernize-deprecated-headers): this header is C */

#ifdef _WIN32
#define FLOWPART_API __declspec(dllexport)
#else
#define FLOWPART_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum { FLOWPART_ABI_VERSION = 4 };
enum FlowpartStatus { FLOWPART_OK, FLOWPART_BAD_ARGUMENT, FLOWPART_OUT_OF_MEMORY, FLOWPART_INTERNAL_ERROR };
enum FlowpartConstruction { FLOWPART_BY_VERTICES, FLOWPART_BY_NETS };
enum FlowpartSolver { FLOWPART_BY_SIZE, FLOWPART_SEQ_PR, FLOWPART_PAR_PR_RL, FLOWPART_PAR_PR_BLOCK };

/* Every field below takes 8 bytes, so that a caller can fill a struct as one typed array. */

/* The arrays are read in place, and must stay alive while they are bound. */
struct FlowpartInput {
  int64_t vertexCount, netCount, k, connectivityCost, cutCost, tierCount, terminalCount, terminalDistance;
  const int32_t *netStart, *pins, *incidenceStart, *incidentNets, *edgeStart, *edgeHeads, *edgeWeights, *netWeights;
  const double* vertexWeights;
  const double* distances;    /* null if all are 1 */
  const int32_t* branchSizes; /* `tierCount` of them */
  const int32_t* fixed;       /* null if no vertex is fixed */
  const int32_t *blocks, *entryOf, *entries, *stop;
};

struct FlowpartSide {
  double block, weight, minWeight, maxWeight, regionWeight;
};

struct FlowpartRequest {
  struct FlowpartSide sides[2]; /* the source's, then the sink's */
  double seedCount, delta, regionPins, beta, bulkPiercing, seed, maxSeconds, maxWork, threads;
  /* These change the time of a call and never its result. 0 is the default of each. */
  double construction, solver, unrestrictedCapacities;
};

struct FlowpartResult {
  double moveCounts[2]; /* to the sink, then to the source */
  double gain, timedOut, networkPins, work, regionSeconds, networkSeconds, cutterSeconds, parallelRounds;
};

/* Holds the buffers of one flow problem at a time. */
struct FlowpartKernel;

FLOWPART_API int32_t flowpart_abi_version(void);
FLOWPART_API int32_t flowpart_has_tbb(void);
/* Returns null if memory is short. */
FLOWPART_API struct FlowpartKernel* flowpart_create(void);
FLOWPART_API void flowpart_destroy(struct FlowpartKernel* kernel);
/* Returns a FlowpartStatus. */
FLOWPART_API int32_t flowpart_bind(struct FlowpartKernel* kernel, const struct FlowpartInput* input);
/* Writes both lists of moved vertices to `moves`, which has room for every vertex. Returns a FlowpartStatus. */
FLOWPART_API int32_t flowpart_refine(struct FlowpartKernel* kernel, const struct FlowpartRequest* request,
                                     const int32_t* seeds, int32_t* moves, struct FlowpartResult* result);

#ifdef __cplusplus
}
#endif
#endif
