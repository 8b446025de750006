// flowpart for C. `flowpart --library` prints the path of the library, and this header lies beside it.
//
// The first call starts one `flowpart --batch` process, which serves all later calls and ends with the program.
// Calls from several threads take turns. The child of a fork starts a process of its own.
#ifndef FLOWPART_H
#define FLOWPART_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Vertices count from 0. Net e holds pins[net_start[e]] up to, but without, pins[net_start[e + 1]].
typedef struct {
  int32_t vertex_count;
  int32_t net_count;
  const int32_t* net_start;
  const int32_t* pins;
  const double* net_weights;     // One for each net, or NULL if all are 1.
  const double* vertex_weights;  // Those of vertex 0, then those of vertex 1, and so on, or NULL if all are 1.
  int32_t weight_count;          // The number of weights of each vertex. 0 stands for 1.
} flowpart_hypergraph;

typedef enum {
  FLOWPART_OK = 0,
  FLOWPART_UNBALANCED = 1,  // The blocks are written, but they break a constraint.
  FLOWPART_BAD_INPUT = -1,
  FLOWPART_NO_MEMORY = -2,
  FLOWPART_FAILED = -3,  // The process could not be started, or it has died. The next call starts another.
} flowpart_status;

// Writes the block of each vertex to `blocks`. `options` is a JSON object of the library's options, such as
// {"k": 4, "epsilon": 0.05}. Unless `figures` is NULL, it receives the reply as JSON, which the caller frees.
// A negative status leaves `blocks` as it was, and sets `*figures` to NULL.
flowpart_status flowpart_partition(const flowpart_hypergraph* hypergraph, const char* options, int32_t* blocks,
                                   char** figures);

// Why this thread's last call did not return FLOWPART_OK, or "" if it did. The text lasts until its next call.
const char* flowpart_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
