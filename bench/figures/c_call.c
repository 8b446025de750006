// Times warm calls of the C library on a square grid. Prints the seconds of each call, and those of its search.
#include <metis.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "client.h"

static double search_seconds;

// METIS's calls do not pass the reply on, so the linker's --wrap lets us read it on its way.
flowpart_status __real_exchange(const Request* request, Reply* reply);

flowpart_status __wrap_exchange(const Request* request, Reply* reply) {
  const flowpart_status status = __real_exchange(request, reply);
  if (status == FLOWPART_OK) search_seconds = strtod(value_of(value_of(reply->line, "seconds"), "partition"), NULL);
  return status;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int count, char** words) {
  if (count != 4) return 2;
  const idx_t side = atoi(words[1]), calls = atoi(words[3]);
  idx_t vertices = side * side, k = atoi(words[2]), ncon = 1, cut = 0, arcs = 0, edges = 0;
  idx_t *xadj = calloc(vertices + 1, sizeof(idx_t)), *adjncy = calloc(vertices, 4 * sizeof(idx_t));
  idx_t *starts = calloc(vertices, 2 * sizeof(idx_t)), *pins = calloc(vertices, 4 * sizeof(idx_t));
  idx_t* blocks = calloc(vertices, sizeof(idx_t));
  for (idx_t v = 0; v < vertices; xadj[++v] = arcs) {
    const idx_t neighbours[] = {v - side, v % side ? v - 1 : -1, (v + 1) % side ? v + 1 : -1, v + side};
    for (int i = 0; i < 4; i++) {
      if (neighbours[i] < 0 || neighbours[i] >= vertices) continue;
      adjncy[arcs++] = neighbours[i];
      if (neighbours[i] < v) continue;
      pins[2 * edges] = v;
      pins[2 * edges + 1] = neighbours[i];
      edges++;
      starts[edges] = 2 * edges;
    }
  }
  const flowpart_hypergraph grid = {.vertex_count = vertices, .net_count = edges, .net_start = starts, .pins = pins};
  char options[64];
  snprintf(options, sizeof options, "{\"k\": %d, \"preset\": \"fast\"}", k);

  for (int call = 0; call < 2 * calls; call++) {
    const bool is_metis = call < calls;
    const double began = now();
    const bool is_done = is_metis ? METIS_PartGraphKway(&vertices, &ncon, xadj, adjncy, NULL, NULL, NULL, &k, NULL,
                                                        NULL, NULL, &cut, blocks) == METIS_OK
                                  : flowpart_partition(&grid, options, blocks, NULL) == FLOWPART_OK;
    if (!is_done) return 1;
    printf("%s %f %f\n", is_metis ? "METIS_PartGraphKway" : "flowpart_partition", now() - began, search_seconds);
  }
  return 0;
}
