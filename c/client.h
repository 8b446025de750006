// What the files of the library share. None of it is exported.
#ifndef FLOWPART_CLIENT_H
#define FLOWPART_CLIENT_H

#include <stdbool.h>
#include <stddef.h>

#include "flowpart.h"

#define EXPORTED __attribute__((visibility("default")))

// messages.c

// Sets the text of flowpart_last_error, and returns the status.
flowpart_status fail(flowpart_status status, const char* format, ...) __attribute__((format(printf, 2, 3)));
void forget_error(void);
// Writes a line to standard error.
void tell(const char* text);

// child.c

// Waits for this thread's turn, and returns the socket to a living child, or -1 after `fail`.
int begin_turn(void);
// Follows every begin_turn. A child that may be out of step with us is not kept.
void end_turn(bool keeps_child);

// exchange.c

typedef enum { INT32, INT64, FLOAT32, FLOAT64 } Type;

// The caller's numbers, under their key in the request. They are left out if `data` is NULL.
typedef struct {
  const char* key;
  Type type;
  const void* data;
  int64_t length;
} Array;

// It is sent as {"options": OPTIONS, "KEY": {FIELDS, and the arrays by their keys}}.
typedef struct {
  const char* options;  // May be NULL.
  const char* key;
  const char* fields;
  const Array* arrays;
  size_t array_count;
  int64_t block_count;  // The length of the reply's array.
} Request;

// The caller frees both, whatever the status.
typedef struct {
  char* line;
  int32_t* blocks;
} Reply;

flowpart_status exchange(const Request* request, Reply* reply);

// reply.c

// The start of the value of the first such key, or NULL.
const char* value_of(const char* json, const char* key);
// The same value as plain text, cut to `size` bytes, or "" if it is no string.
const char* text_of(const char* json, const char* key, char* text, size_t size);

enum { MESSAGE_BYTES = 1024 };

#endif
