// The partitioning calls of METIS 5. Their arguments cross as they are, and src/cli/as/metis_call.ts gives them
// meaning.
#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "client.h"

enum { METIS_OK = 1, METIS_ERROR_INPUT = -2, METIS_ERROR_MEMORY = -3, METIS_ERROR = -4, METIS_NOPTIONS = 40 };

// The options that state the problem, with their places in METIS 5.1 and 5.2. The others tune METIS's heuristics.
static const struct {
  const char* name;
  int places[2];
} OPTIONS[] = {
    {"ptype", {0, 0}},     {"objtype", {1, 1}},  {"ncuts", {7, 8}},     {"seed", {8, 9}},
    {"minconn", {10, 12}}, {"contig", {11, 13}}, {"ufactor", {16, 18}}, {"numbering", {17, 19}},
};

// How the program's METIS was built. Its idx_t and real_t are known only now, so the calls take pointers to void.
typedef struct {
  Type idx;
  Type real;
  int version;
} Build;

// A graph and a mesh are both rows of numbers: the neighbours of each vertex, or the nodes of each element.
typedef struct {
  const char* name;
  const void* row_count;
  const void* starts;
  const void* entries;
  const void* nn;
  const void* ncon;
  const void* ncommon;
  const void* vwgt;
  const void* vsize;
  const void* adjwgt;
  const void* nparts;
  const void* tpwgts;
  const void* ubvec;
  const void* options;
  void* objval;
  void* row_parts;
  void* node_parts;
  bool is_mesh;
  bool weighs_nodes;
} Call;

// Returns 0 for `first`, 1 for `second`, `otherwise` if the variable is not set, and -1 after `fail`.
static int choice_in(const char* variable, const char* first, const char* second, int otherwise) {
  const char* value = getenv(variable);
  if (!value || !*value) return otherwise;
  if (strcmp(value, first) == 0) return 0;
  if (strcmp(value, second) == 0) return 1;
  fail(FLOWPART_BAD_INPUT, "%s is \"%s\": expected %s or %s", variable, value, first, second);
  return -1;
}

// Under a preload the program still has its own METIS, which shows its idx_t by how many bytes of options it fills.
static bool has_wide_metis(void) {
  int (*set_defaults)(void*) = (int (*)(void*))dlsym(RTLD_NEXT, "METIS_SetDefaultOptions");
  int64_t options[METIS_NOPTIONS] = {0};
  if (set_defaults) set_defaults(options);
  return options[METIS_NOPTIONS - 1] != 0;
}

static bool find_build(Build* build) {
  const int is_idx_wide = choice_in("FLOWPART_METIS_IDXTYPEWIDTH", "32", "64", has_wide_metis());
  const int is_real_wide = choice_in("FLOWPART_METIS_REALTYPEWIDTH", "32", "64", 0);
  const int version = choice_in("FLOWPART_METIS_VERSION", "5.1", "5.2", 0);
  *build = (Build){is_idx_wide ? INT64 : INT32, is_real_wide ? FLOAT64 : FLOAT32, version};
  return is_idx_wide >= 0 && is_real_wide >= 0 && version >= 0;
}

static int64_t get(Type idx, const void* array, int64_t i) {
  return idx == INT64 ? ((const int64_t*)array)[i] : ((const int32_t*)array)[i];
}

static void set(Type idx, void* array, int64_t i, int64_t value) {
  if (idx == INT64) ((int64_t*)array)[i] = value;
  else ((int32_t*)array)[i] = (int32_t)value;
}

// Returns -1 after `fail`. The limit keeps the product of two counts within 64 bits.
static int64_t count_in(Type idx, const void* argument, const char* name, int64_t least) {
  if (argument && get(idx, argument, 0) >= least && get(idx, argument, 0) <= INT32_MAX) return get(idx, argument, 0);
  fail(FLOWPART_BAD_INPUT, "%s must point to a number from %" PRId64 " to %d", name, least, INT32_MAX);
  return -1;
}

static flowpart_status partition(const Call* call) {
  Build build;
  if (!find_build(&build)) return FLOWPART_BAD_INPUT;
  const Type idx = build.idx;
  const int64_t rows = count_in(idx, call->row_count, call->is_mesh ? "ne" : "nvtxs", 0);
  const int64_t nodes = call->is_mesh ? count_in(idx, call->nn, "nn", 0) : 0;
  const int64_t ncon = call->is_mesh ? 1 : count_in(idx, call->ncon, "ncon", 1);
  const int64_t nparts = count_in(idx, call->nparts, "nparts", 1);
  if (rows < 0 || nodes < 0 || ncon < 0 || nparts < 0) return FLOWPART_BAD_INPUT;
  if (!call->starts || !call->objval || (rows > 0 && !call->row_parts) || (nodes > 0 && !call->node_parts)) {
    return fail(FLOWPART_BAD_INPUT, "%s and the results must not be NULL", call->is_mesh ? "eptr" : "xadj");
  }
  const int64_t first = get(idx, call->starts, 0);
  const int64_t last = get(idx, call->starts, rows);
  const int64_t entries = first >= 0 && last >= first ? last - first : -1;
  const int64_t weighed = call->weighs_nodes ? nodes : rows;
  const Array arrays[] = {
      {call->is_mesh ? "eptr" : "xadj", idx, call->starts, rows + 1},
      {call->is_mesh ? "eind" : "adjncy", idx, entries == 0 ? call->starts : call->entries, entries},
      {"vwgt", idx, call->vwgt, weighed * ncon},
      {"vsize", idx, call->vsize, weighed},
      {"adjwgt", idx, call->adjwgt, entries},
      {"tpwgts", build.real, call->tpwgts, nparts * ncon},
      {"ubvec", build.real, call->ubvec, ncon},
  };

  char fields[512];
  int length = snprintf(fields, sizeof fields, "\"call\":\"%s\",\"nparts\":%" PRId64 ",\"%s\":%" PRId64, call->name,
                        nparts, call->is_mesh ? "nn" : "ncon", call->is_mesh ? nodes : ncon);
  if (call->ncommon) {
    length += snprintf(fields + length, sizeof fields - length, ",\"ncommon\":%" PRId64, get(idx, call->ncommon, 0));
  }
  for (size_t i = 0; call->options && i < sizeof OPTIONS / sizeof *OPTIONS; i++) {
    const int64_t value = get(idx, call->options, OPTIONS[i].places[build.version]);
    length += snprintf(fields + length, sizeof fields - length, ",\"%s\":%" PRId64, OPTIONS[i].name, value);
  }

  const Request request = {NULL, "metis", fields, arrays, sizeof arrays / sizeof *arrays, rows + nodes};
  Reply reply = {0};
  const flowpart_status status = exchange(&request, &reply);
  if (status == FLOWPART_OK) {
    const char* objval = value_of(reply.line, "objval");
    set(idx, call->objval, 0, objval ? strtoll(objval, NULL, 10) : 0);
    for (int64_t row = 0; row < rows; row++) set(idx, call->row_parts, row, reply.blocks[row]);
    for (int64_t node = 0; node < nodes; node++) set(idx, call->node_parts, node, reply.blocks[rows + node]);
  }
  free(reply.line);
  free(reply.blocks);
  return status;
}

// A program that was written for METIS never asks for the last error, so the cause goes to standard error too.
static int metis_code(flowpart_status status) {
  if (status == FLOWPART_OK) return METIS_OK;
  tell(flowpart_last_error());
  if (status == FLOWPART_BAD_INPUT) return METIS_ERROR_INPUT;
  return status == FLOWPART_NO_MEMORY ? METIS_ERROR_MEMORY : METIS_ERROR;
}

static int run(Call call) {
  forget_error();
  return metis_code(partition(&call));
}

static int set_default_options(void* options) {
  Build build;
  if (!find_build(&build)) return metis_code(FLOWPART_BAD_INPUT);
  for (int i = 0; i < METIS_NOPTIONS; i++) set(build.idx, options, i, -1);
  return METIS_OK;
}

// Defines a call under its name in C, and under the four that Fortran compilers may give it.
#define METIS_CALL(name, upper, lower, parameters, result)    \
  EXPORTED int METIS_##name parameters { return result; }     \
  EXPORTED int METIS_##upper parameters { return result; }    \
  EXPORTED int metis_##lower parameters { return result; }    \
  EXPORTED int metis_##lower##_ parameters { return result; } \
  EXPORTED int metis_##lower##__ parameters { return result; }

#define GRAPH_CALL(kind, upper, lower)                                                                                \
  METIS_CALL(kind, upper, lower,                                                                                      \
             (void* nvtxs, void* ncon, void* xadj, void* adjncy, void* vwgt, void* vsize, void* adjwgt, void* nparts, \
              void* tpwgts, void* ubvec, void* options, void* objval, void* part),                                    \
             run((Call){.name = #kind,                                                                                \
                        .row_count = nvtxs,                                                                           \
                        .ncon = ncon,                                                                                 \
                        .starts = xadj,                                                                               \
                        .entries = adjncy,                                                                            \
                        .vwgt = vwgt,                                                                                 \
                        .vsize = vsize,                                                                               \
                        .adjwgt = adjwgt,                                                                             \
                        .nparts = nparts,                                                                             \
                        .tpwgts = tpwgts,                                                                             \
                        .ubvec = ubvec,                                                                               \
                        .options = options,                                                                           \
                        .objval = objval,                                                                             \
                        .row_parts = part}))

#define MESH_FIELDS                                                                                          \
  .is_mesh = true, .row_count = ne, .nn = nn, .starts = eptr, .entries = eind, .vwgt = vwgt, .vsize = vsize, \
  .nparts = nparts, .tpwgts = tpwgts, .options = options, .objval = objval, .row_parts = epart, .node_parts = npart

GRAPH_CALL(PartGraphKway, PARTGRAPHKWAY, partgraphkway)

GRAPH_CALL(PartGraphRecursive, PARTGRAPHRECURSIVE, partgraphrecursive)

METIS_CALL(PartMeshDual, PARTMESHDUAL, partmeshdual,
           (void* ne, void* nn, void* eptr, void* eind, void* vwgt, void* vsize, void* ncommon, void* nparts,
            void* tpwgts, void* options, void* objval, void* epart, void* npart),
           run((Call){.name = "PartMeshDual", .ncommon = ncommon, MESH_FIELDS}))

METIS_CALL(PartMeshNodal, PARTMESHNODAL, partmeshnodal,
           (void* ne, void* nn, void* eptr, void* eind, void* vwgt, void* vsize, void* nparts, void* tpwgts,
            void* options, void* objval, void* epart, void* npart),
           run((Call){.name = "PartMeshNodal", .weighs_nodes = true, MESH_FIELDS}))

METIS_CALL(SetDefaultOptions, SETDEFAULTOPTIONS, setdefaultoptions, (void* options), set_default_options(options))
