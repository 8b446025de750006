// The last error of each thread, and lines for standard error.
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "client.h"

static _Thread_local char last_error[MESSAGE_BYTES];

EXPORTED const char* flowpart_last_error(void) { return last_error; }

void forget_error(void) { last_error[0] = '\0'; }

flowpart_status fail(flowpart_status status, const char* format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(last_error, sizeof last_error, format, values);
  va_end(values);
  return status;
}

static bool is_sigpipe_pending(void) {
  sigset_t pending;
  return sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE);
}

// Standard error may be a pipe whose reader has left, and the SIGPIPE of our write must not reach the program.
void tell(const char* text) {
  sigset_t sigpipe;
  sigset_t former;
  sigemptyset(&sigpipe);
  sigaddset(&sigpipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &sigpipe, &former);
  const bool was_pending = is_sigpipe_pending();
  dprintf(STDERR_FILENO, "flowpart: %s\n", text);
  int taken = 0;
  if (!was_pending && is_sigpipe_pending()) sigwait(&sigpipe, &taken);
  pthread_sigmask(SIG_SETMASK, &former, NULL);
}
