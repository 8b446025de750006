// Calls the library as programs do, with Debian's metis.h for METIS's side. library_test.ts runs it.
#include <errno.h>
#include <fcntl.h>
#include <metis.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "flowpart.h"

#define CHECK(condition)                                                                            \
  do {                                                                                              \
    if (condition) break;                                                                           \
    fprintf(stderr, "line %d: %s (last error: %s)\n", __LINE__, #condition, flowpart_last_error()); \
    exit(1);                                                                                        \
  } while (0)

enum { MOST = 40, LARGE = 1 << 20 };

// A path whose edges weigh 9, but for the one that follows the first `cheap` vertices, which weighs 2.
typedef struct {
  idx_t count, xadj[MOST + 1], adjncy[2 * MOST], adjwgt[2 * MOST], part[MOST], cut;
} Path;

static Path path_of(idx_t count, idx_t cheap, idx_t base) {
  Path path = {.count = count, .xadj = {base}};
  for (idx_t vertex = 0, arc = 0; vertex < count; path.xadj[++vertex] = arc + base) {
    for (idx_t other = vertex - 1; other <= vertex + 1; other += 2) {
      if (other < 0 || other == count) continue;
      path.adjncy[arc] = other + base;
      path.adjwgt[arc++] = vertex + other == 2 * cheap - 1 ? 2 : 9;
    }
  }
  return path;
}

static int kway(Path* path, idx_t nparts, real_t* tpwgts, real_t* ubvec, idx_t* options) {
  idx_t ncon = 1;
  return METIS_PartGraphKway(&path->count, &ncon, path->xadj, path->adjncy, NULL, NULL, path->adjwgt, &nparts, tpwgts,
                             ubvec, options, &path->cut, path->part);
}

static void check_split(const Path* path, idx_t first_count, idx_t cut) {
  CHECK(path->cut == cut);
  for (idx_t i = 0; i < path->count; i++) CHECK((path->part[i] == path->part[0]) == (i < first_count));
}

static void* bisect_paths(void* count) {
  for (idx_t half = *(idx_t*)count / 2, round = 0; round < 3; round++) {
    Path path = path_of(2 * half, half, 0);
    CHECK(kway(&path, 2, NULL, NULL, NULL) == METIS_OK);
    check_split(&path, half, 2);
  }
  return NULL;
}

static void bisect_a_path(void) { bisect_paths(&(idx_t){6}); }

// The only child of the main thread, or 0.
static pid_t child_process(void) {
  char path[64];
  snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
  FILE* file = fopen(path, "r");
  int children[2] = {0};
  CHECK(file && fscanf(file, "%d %d", &children[0], &children[1]) < 2);
  fclose(file);
  return children[0];
}

static void end_child_process(void) {
  const pid_t child = child_process();
  CHECK(child && kill(child, SIGKILL) == 0 && waitpid(child, NULL, 0) == child);
}

static void in_a_fork(void (*test)(void)) {
  const pid_t pid = fork();
  if (pid == 0) {
    alarm(120);
    test();
    exit(0);
  }
  int status = -1;
  CHECK(waitpid(pid, &status, 0) == pid && status == 0);
}

static void a_hypergraph_gets_its_best_partition_and_its_figures(void) {
  const int32_t net_start[] = {0, 3, 5, 7}, pins[] = {4, 0, 2, 2, 1, 1, 3};
  const double net_weights[] = {7, 1.5, 4}, vertex_weights[] = {1, 2, 1, 1, 1};
  const flowpart_hypergraph hypergraph = {5, 3, net_start, pins, net_weights, vertex_weights, 0};
  int32_t blocks[5];
  char* figures = NULL;
  CHECK(flowpart_partition(&hypergraph, "{\"k\": 2,\n \"fixed\": [1, -1, -1, -1, -1]}", blocks, &figures) == 0);
  CHECK(memcmp(blocks, (int32_t[]){1, 0, 1, 0, 1}, sizeof blocks) == 0 && strstr(figures, "\"km1\":1.5,"));
  free(figures);
  const pid_t warm = child_process();
  CHECK(flowpart_partition(&hypergraph, "{\"k\": 2, \"preset\": \"x\"}", blocks, &figures) == FLOWPART_BAD_INPUT);
  CHECK(!figures && strstr(flowpart_last_error(), "\"x\""));
  const char* apart = "{\"k\": 2, \"connected\": true, \"fixed\": [1, 0, 0, 1, 0]}";
  CHECK(flowpart_partition(&hypergraph, apart, blocks, NULL) == FLOWPART_UNBALANCED && *flowpart_last_error());
  CHECK(warm && warm == child_process());
}

// More than a socket holds, and with line feeds all through its bytes.
static int partition_a_large_net(const char* options) {
  static int32_t pins[LARGE];
  for (int i = 0; i < LARGE; i++) pins[i] = i % 2 ? '\n' : 1;
  int32_t blocks[11];
  const flowpart_hypergraph hypergraph = {11, 1, (int32_t[]){0, LARGE}, pins, NULL, NULL, 0};
  return flowpart_partition(&hypergraph, options, blocks, NULL);
}

static void options_that_are_no_json_do_not_hang(void) {
  CHECK(partition_a_large_net("{k: 2}") == FLOWPART_BAD_INPUT && strstr(flowpart_last_error(), "no JSON"));
  CHECK(partition_a_large_net("{\"k\": 2}") == FLOWPART_OK && !*flowpart_last_error());
}

static void shares_and_tolerances_mean_what_they_mean_to_metis(void) {
  Path path = path_of(40, 23, 0);
  idx_t options[METIS_NOPTIONS] = {0};
  CHECK(METIS_SetDefaultOptions(options) == METIS_OK && options[METIS_NOPTIONS - 1] == -1);
  options[METIS_OPTION_UFACTOR] = 151;
  CHECK(kway(&path, 2, NULL, NULL, options) == METIS_OK);
  check_split(&path, 23, 2);
  CHECK(kway(&path, 2, NULL, (real_t[]){1.14F}, options) == METIS_OK && path.cut == 9);
  path = path_of(40, 7, 0);
  CHECK(kway(&path, 2, (real_t[]){0.75F, 0.25F}, (real_t[]){1}, NULL) == METIS_OK && path.cut == 9);
  idx_t second_count = 0;
  for (int i = 0; i < 40; i++) second_count += path.part[i];
  CHECK(second_count == 10);
  CHECK(kway(&path, 1, NULL, NULL, NULL) == METIS_OK && path.part[0] == 0);
  check_split(&path, 40, 0);
}

static void each_weight_has_its_own_shares(void) {
  Path path = path_of(4, 2, 0);
  idx_t ncon = 2, nparts = 2, vwgt[] = {3, 1, 3, 1, 1, 4, 1, 4};
  real_t tpwgts[] = {0.25F, 0.8F, 0.75F, 0.2F};
  CHECK(METIS_PartGraphRecursive(&path.count, &ncon, path.xadj, path.adjncy, vwgt, NULL, NULL, &nparts, tpwgts, NULL,
                                 NULL, &path.cut, path.part) == METIS_OK);
  CHECK(path.cut == 1 && memcmp(path.part, (idx_t[]){1, 1, 0, 0}, 4 * sizeof(idx_t)) == 0);
}

int metis_partgraphkway_(idx_t*, idx_t*, idx_t*, idx_t*, idx_t*, idx_t*, idx_t*, idx_t*, real_t*, real_t*, idx_t*,
                         idx_t*, idx_t*);

static void fortran_counts_from_one(void) {
  Path path = path_of(10, 5, 1);
  idx_t options[METIS_NOPTIONS], ncon = 1, nparts = 2, vsize[] = {9, 9, 9, 9, 3, 4, 9, 9, 9, 9};
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_NUMBERING] = 1;
  options[METIS_OPTION_OBJTYPE] = METIS_OBJTYPE_VOL;
  CHECK(metis_partgraphkway_(&path.count, &ncon, path.xadj, path.adjncy, NULL, vsize, NULL, &nparts, NULL, NULL,
                             options, &path.cut, path.part) == METIS_OK);
  check_split(&path, 5, 3 + 4);
  CHECK(path.part[0] * path.part[9] == 1 * 2);

  // A strip of four triangles.
  idx_t ne = 4, nn = 6, ncommon = 2, eptr[] = {1, 4, 7, 10, 13}, eind[] = {1, 2, 3, 2, 3, 4, 3, 4, 5, 4, 5, 6};
  idx_t cut = 0, epart[4], npart[6];
  options[METIS_OPTION_OBJTYPE] = METIS_OBJTYPE_CUT;
  CHECK(METIS_PartMeshDual(&ne, &nn, eptr, eind, (idx_t[]){3, 1, 1, 1}, NULL, &ncommon, &nparts, NULL, options, &cut,
                           epart, npart) == METIS_OK);
  CHECK(cut == 1 && epart[0] * epart[1] == 1 * 2 && epart[1] == epart[3] && npart[0] == epart[0]);
  CHECK(METIS_PartMeshNodal(&ne, &nn, eptr, eind, (idx_t[]){2, 2, 1, 1, 1, 1}, NULL, &nparts, NULL, options, &cut,
                            epart, npart) == METIS_OK);
  CHECK(cut == 3 && npart[1] * npart[2] == 1 * 2 && npart[0] == npart[1] && epart[3] == npart[5]);
}

static void variables_describe_another_build_of_metis(void) {
  setenv("FLOWPART_METIS_IDXTYPEWIDTH", "64", 1);
  setenv("FLOWPART_METIS_REALTYPEWIDTH", "64", 1);
  setenv("FLOWPART_METIS_VERSION", "5.2", 1);
  int64_t count = 4, ncon = 1, nparts = 2, xadj[] = {1, 2, 4, 6, 7}, adjncy[] = {2, 1, 3, 2, 4, 3}, options[40];
  const int64_t heavy = 1LL << 33;
  int64_t adjwgt[] = {heavy, heavy, heavy, heavy, 2 * heavy, 2 * heavy}, cut = 0, part[4];
  METIS_SetDefaultOptions((void*)options);
  options[19] = 1;  // METIS_OPTION_NUMBERING
  CHECK(METIS_PartGraphKway((void*)&count, (void*)&ncon, (void*)xadj, (void*)adjncy, NULL, NULL, (void*)adjwgt,
                            (void*)&nparts, (void*)(double[]){0.25, 0.75}, NULL, (void*)options, (void*)&cut,
                            (void*)part) == METIS_OK);
  CHECK(cut == heavy && memcmp(part, (int64_t[]){1, 2, 2, 2}, sizeof part) == 0);
  unsetenv("FLOWPART_METIS_IDXTYPEWIDTH");
  unsetenv("FLOWPART_METIS_REALTYPEWIDTH");
  unsetenv("FLOWPART_METIS_VERSION");
}

// Standard error is a pipe that nobody reads, so each message would raise SIGPIPE.
static void bad_arguments_are_input_errors_that_write_no_result(void) {
  int ends[2];
  const int saved = dup(STDERR_FILENO);
  CHECK(pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], STDERR_FILENO) >= 0);
  Path path = path_of(6, 3, 0), fortran = path_of(6, 3, 1), beyond = path;
  beyond.adjncy[4] = 6;
  path.cut = path.part[0] = -7;
  const int codes[] = {
      kway(&path, 0, NULL, NULL, NULL),
      kway(&path, 2, (real_t[]){0.3F, 0.3F}, NULL, NULL),
      kway(&path, 2, (real_t[]){0, 1}, NULL, NULL),
      kway(&path, 2, NULL, (real_t[]){0.9F}, NULL),
      kway(&path, 2, NULL, NULL, (idx_t[METIS_NOPTIONS]){0}),
      kway(&fortran, 2, NULL, NULL, NULL),
      kway(&beyond, 2, NULL, NULL, NULL),
  };
  CHECK(dup2(saved, STDERR_FILENO) >= 0 && close(saved) == 0 && close(ends[1]) == 0);
  for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) CHECK(codes[i] == METIS_ERROR_INPUT);
  CHECK(path.cut == -7 && path.part[0] == -7 && strstr(flowpart_last_error(), "adjncy[4] is 6"));
}

static void threads_get_their_own_answers(void) {
  pthread_t threads[4];
  idx_t counts[] = {8, 14, 22, 30};
  for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, bisect_paths, &counts[i]) == 0);
  for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static void* wait_for_a_stopped_child(void* unused) {
  CHECK(partition_a_large_net("{\"k\": 2}") == FLOWPART_FAILED && strstr(flowpart_last_error(), "has ended"));
  return unused;
}

static void call_and_die(void) {
  bisect_a_path();
  _exit(0);
}

// The other thread's call cannot end while its child is stopped.
static void a_fork_during_a_call_works_and_a_death_is_an_error(void) {
  const pid_t child = child_process();
  CHECK(kill(child, SIGSTOP) == 0);
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, wait_for_a_stopped_child, NULL) == 0);
  usleep(100000);
  // The fork runs no destructor. Its own child then becomes ours, and must end by itself.
  CHECK(prctl(PR_SET_CHILD_SUBREAPER, 1) == 0);
  in_a_fork(call_and_die);
  const pid_t orphan = wait(NULL);
  CHECK(orphan > 0 && orphan != child);
  CHECK(kill(child, SIGKILL) == 0 && pthread_join(thread, NULL) == 0 && !child_process());
  bisect_a_path();
}

static void a_command_that_is_missing_or_silent_is_an_error(void) {
  end_child_process();
  char* command = strdup(getenv("FLOWPART_COMMAND"));
  setenv("FLOWPART_COMMAND", "/no/such/flowpart", 1);
  CHECK(partition_a_large_net("{}") == FLOWPART_FAILED && strstr(flowpart_last_error(), "cannot be started"));
  setenv("FLOWPART_COMMAND", "true", 1);
  Path path = path_of(6, 3, 0);
  CHECK(partition_a_large_net("{}") == FLOWPART_FAILED && kway(&path, 2, NULL, NULL, NULL) == METIS_ERROR);
  setenv("FLOWPART_COMMAND", command, 1);
  free(command);
}

static int report[2];

static void call_as_a_bound_rank_without_standard_streams(void) {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(sched_getcpu(), &cores);
  int own[2];
  CHECK(sched_setaffinity(0, sizeof cores, &cores) == 0 && pipe2(own, O_NONBLOCK) == 0);
  CHECK(close(STDIN_FILENO) == 0 && close(STDOUT_FILENO) == 0);
  setenv("LD_PRELOAD", "libm.so.6", 1);
  int32_t blocks[2];
  char* figures = NULL;
  const flowpart_hypergraph lone = {2, 0, (int32_t[]){0}, NULL, NULL, NULL, 0};
  CHECK(flowpart_partition(&lone, "{\"k\": 2}", blocks, &figures) == FLOWPART_OK && strstr(figures, "\"threads\":1,"));
  free(figures);
  CHECK(fcntl(STDIN_FILENO, F_GETFD) < 0 && fcntl(STDOUT_FILENO, F_GETFD) < 0);
  // The pipe ends, so the child has not kept it open.
  CHECK(close(own[1]) == 0 && read(own[0], blocks, 1) == 0);

  const pid_t child = child_process();
  static char text[1 << 17];
  snprintf(text, sizeof text, "/proc/%d/environ", child);
  const int variables = open(text, O_RDONLY);
  const ssize_t size = read(variables, text, sizeof text);
  CHECK(size > 0 && !memmem(text, size, "LD_PRELOAD=", strlen("LD_PRELOAD=")));
  CHECK(write(report[1], &child, sizeof child) == sizeof child);
}

static void the_child_takes_only_the_cores_of_the_program_and_ends_with_it(void) {
  CHECK(pipe(report) == 0);
  in_a_fork(call_as_a_bound_rank_without_standard_streams);
  pid_t child = 0;
  CHECK(read(report[0], &child, sizeof child) == sizeof child && kill(child, 0) < 0 && errno == ESRCH);
}

int main(void) {
  alarm(300);
  a_hypergraph_gets_its_best_partition_and_its_figures();
  options_that_are_no_json_do_not_hang();
  shares_and_tolerances_mean_what_they_mean_to_metis();
  each_weight_has_its_own_shares();
  fortran_counts_from_one();
  variables_describe_another_build_of_metis();
  bad_arguments_are_input_errors_that_write_no_result();
  threads_get_their_own_answers();
  a_fork_during_a_call_works_and_a_death_is_an_error();
  a_command_that_is_missing_or_silent_is_an_error();
  the_child_takes_only_the_cores_of_the_program_and_ends_with_it();
  return 0;
}
