// The call of flowpart.h.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "client.h"

EXPORTED flowpart_status flowpart_partition(const flowpart_hypergraph* hypergraph, const char* options, int32_t* blocks,
                                            char** figures) {
  forget_error();
  if (figures) *figures = NULL;
  if (!hypergraph || !hypergraph->net_start || !options || !blocks) {
    return fail(FLOWPART_BAD_INPUT, "the hypergraph, its net_start, the options and the blocks must not be NULL");
  }
  const int64_t vertex_count = hypergraph->vertex_count;
  const int64_t net_count = hypergraph->net_count;
  if (net_count < 0) return fail(FLOWPART_BAD_INPUT, "net_count is %d: expected 0 or more", hypergraph->net_count);
  const int32_t pin_count = hypergraph->net_start[net_count];
  const int32_t weight_count = hypergraph->weight_count ? hypergraph->weight_count : 1;
  const Array arrays[] = {
      {"netStart", INT32, hypergraph->net_start, net_count + 1},
      // An empty std::vector has no address.
      {"pins", INT32, pin_count == 0 ? &pin_count : hypergraph->pins, pin_count},
      {"netWeights", FLOAT64, hypergraph->net_weights, net_count},
      {"vertexWeights", FLOAT64, hypergraph->vertex_weights, vertex_count * weight_count},
  };
  char fields[64];
  snprintf(fields, sizeof fields, "\"vertexCount\":%d,\"weightCount\":%d", hypergraph->vertex_count, weight_count);
  const Request request = {options, "hypergraph", fields, arrays, sizeof arrays / sizeof *arrays, vertex_count};

  Reply reply = {0};
  flowpart_status status = exchange(&request, &reply);
  if (status == FLOWPART_OK) {
    memcpy(blocks, reply.blocks, (size_t)vertex_count * sizeof *blocks);
    char cause[MESSAGE_BYTES];
    if (*text_of(reply.line, "cause", cause, sizeof cause)) status = fail(FLOWPART_UNBALANCED, "%s", cause);
  }
  if (figures && status >= FLOWPART_OK) *figures = reply.line;
  else free(reply.line);
  free(reply.blocks);
  return status;
}
