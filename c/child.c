// The one `flowpart --batch` process of a program that is not ours.
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client.h"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#define SOCK_CLOEXEC 0
#endif

// A small buffer makes both sides wait for each other hundreds of times for a large graph.
static const int SOCKET_BYTES = 1 << 20;

// Held for a whole call.
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static int former_cancel_state;
// Held only while the variables below are in use, so that neither a fork nor an exit waits for a search.
static pthread_mutex_t state = PTHREAD_MUTEX_INITIALIZER;
static pid_t child;
static int channel = -1;
static bool is_exiting;

// The program may have reaped the child itself, and its id may then be a stranger's.
static bool is_child_alive(void) {
  if (child && waitpid(child, NULL, WNOHANG) != 0) child = 0;
  return child != 0;
}

static void kill_child(void) {
  if (!is_child_alive()) return;
  kill(child, SIGKILL);
  while (waitpid(child, NULL, 0) < 0 && errno == EINTR) continue;
  child = 0;
}

static void close_channel(void) {
  if (channel >= 0) close(channel);
  channel = -1;
}

// In a program that has closed a standard stream, the socket would take its number and receive its output.
static int above_standard_streams(int descriptor) {
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

// A pipe that stayed open in the child would never end for its reader.
static void close_inherited_files(posix_spawn_file_actions_t* actions) {
  DIR* folder = opendir("/dev/fd");
  if (!folder) return;
  for (const struct dirent* entry = readdir(folder); entry; entry = readdir(folder)) {
    const int descriptor = (int)strtol(entry->d_name, NULL, 10);
    if (descriptor > STDERR_FILENO && fcntl(descriptor, F_GETFD) == 0) {
      posix_spawn_file_actions_addclose(actions, descriptor);
    }
  }
  closedir(folder);
}

static bool starts_with(const char* text, const char* start) { return strncmp(text, start, strlen(start)) == 0; }

static char** variables_without_preload(void) {
  size_t count = 0;
  while (environ && environ[count]) count++;
  char** variables = (char**)calloc(count + 1, sizeof *variables);
  for (size_t i = 0, kept = 0; variables && i < count; i++) {
    if (starts_with(environ[i], "LD_PRELOAD=") || starts_with(environ[i], "DYLD_INSERT_LIBRARIES=")) continue;
    variables[kept++] = environ[i];
  }
  return variables;
}

// FLOWPART_COMMAND, or else the script that `flowpart --library` has put beside this library, or else PATH's.
static void find_command(char* path, size_t size) {
  const char* chosen = getenv("FLOWPART_COMMAND");
  const bool is_chosen = chosen && *chosen;
  Dl_info library;
  const char* slash = !is_chosen && dladdr(&channel, &library) ? strrchr(library.dli_fname, '/') : NULL;
  if (slash) {
    snprintf(path, size, "%.*s/flowpart", (int)(slash - library.dli_fname), library.dli_fname);
    if (access(path, X_OK) == 0) return;
  }
  snprintf(path, size, "%s", is_chosen ? chosen : "flowpart");
}

// Returns 0 or an errno. The child inherits the cores that this thread is bound to, and uses no others.
static int spawn(char* command, int socket) {
  char** variables = variables_without_preload();
  if (!variables) return ENOMEM;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
  close_inherited_files(&actions);

  // In a group of its own, it is spared a Ctrl-C that the program handles. If the program dies, its input ends.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGCHLD);
  posix_spawnattr_setsigdefault(&attributes, &signals);

  char* words[] = {command, "--batch", NULL};
  const int error = posix_spawnp(&child, command, &actions, &attributes, words, variables);
  if (error) child = 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  free((void*)variables);
  return error;
}

static void start_child(void) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
    fail(FLOWPART_FAILED, "no socket can be opened: %s", strerror(errno));
    return;
  }
  for (int i = 0; i < 2; i++) {
    setsockopt(ends[i], SOL_SOCKET, SO_SNDBUF, &SOCKET_BYTES, sizeof SOCKET_BYTES);
    ends[i] = above_standard_streams(ends[i]);
  }
  char command[PATH_MAX];
  find_command(command, sizeof command);
  const int error = ends[0] < 0 || ends[1] < 0 ? EMFILE : spawn(command, ends[1]);
  if (ends[1] >= 0) close(ends[1]);
  channel = ends[0];
  if (!error) return;
  close_channel();
  fail(FLOWPART_FAILED, "%s cannot be started (%s). Name the command in FLOWPART_COMMAND", command, strerror(error));
}

int begin_turn(void) {
  // A thread that was cancelled in a call would keep the turn for ever.
  int cancel_state = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
  pthread_mutex_lock(&turn);
  former_cancel_state = cancel_state;
  pthread_mutex_lock(&state);
  if (!is_child_alive()) {
    close_channel();
    if (is_exiting) fail(FLOWPART_FAILED, "the program is exiting");
    else start_child();
  }
  const int socket = channel;
  pthread_mutex_unlock(&state);
  return socket;
}

void end_turn(bool keeps_child) {
  if (!keeps_child) {
    pthread_mutex_lock(&state);
    kill_child();
    close_channel();
    pthread_mutex_unlock(&state);
  }
  int cancel_state = former_cancel_state;
  pthread_mutex_unlock(&turn);
  pthread_setcancelstate(cancel_state, &cancel_state);
}

static void lock_state(void) { pthread_mutex_lock(&state); }

static void unlock_state(void) { pthread_mutex_unlock(&state); }

// The process stays the parent's, and a thread that had the turn does not exist here.
static void disown_child(void) {
  child = 0;
  close_channel();
  pthread_mutex_init(&turn, NULL);
  unlock_state();
}

__attribute__((constructor)) static void on_load(void) { pthread_atfork(lock_state, unlock_state, disown_child); }

// The socket stays open if another thread is still reading from it.
__attribute__((destructor)) static void on_unload(void) {
  lock_state();
  is_exiting = true;
  kill_child();
  if (pthread_mutex_trylock(&turn) == 0) {
    close_channel();
    pthread_mutex_unlock(&turn);
  }
  unlock_state();
}
