// One request of the batch protocol and its reply. docs/batch.md describes both.
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "client.h"

enum { PIECE_BYTES = 1 << 14 };

// Returns NULL if memory has run out.
static char* line_of(const Request* request) {
  char* line = NULL;
  size_t size = 0;
  FILE* text = open_memstream(&line, &size);
  if (!text) return NULL;
  fputc('{', text);
  if (request->options) fprintf(text, "\"options\":%s,", request->options);
  fprintf(text, "\"%s\":{%s", request->key, request->fields);
  const Array* end = request->arrays + request->array_count;
  int count = 0;
  for (const Array* array = request->arrays; array < end; array++) {
    if (array->data) fprintf(text, ",\"%s\":{\"$array\":%d}", array->key, count++);
  }
  fputs("},\"features\":[\"bytes\",\"errorDetails\",\"notices\",\"stop\"],\"arrays\":[", text);
  count = 0;
  for (const Array* array = request->arrays; array < end; array++) {
    if (!array->data) continue;
    const char* type = array->type == INT32 ? "int32" : "float64";
    fprintf(text, "%s{\"type\":\"%s\",\"length\":%" PRId64 "}", count++ ? "," : "", type, array->length);
  }
  fputs("]}\n", text);
  const bool has_failed = ferror(text);
  if (fclose(text) != 0 || has_failed) {
    free(line);
    return NULL;
  }
  // The caller's options may be spread over several lines.
  for (size_t i = 0; i + 1 < size; i++) {
    if (line[i] == '\n') line[i] = ' ';
  }
  return line;
}

// Gives up if the child speaks first: it has then refused the line, and both sides would block on full buffers.
static bool send_bytes(int socket, const void* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    struct pollfd ready = {.fd = socket, .events = POLLIN | POLLOUT};
    if (poll(&ready, 1, -1) < 0 && errno != EINTR) return false;
    if (ready.revents & ~POLLOUT) return false;
    const ssize_t sent = send(socket, (const char*)bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent >= 0) done += (size_t)sent;
    else if (errno != EINTR && errno != EAGAIN) return false;
  }
  return true;
}

// Other types cross as doubles, so that a value past 32 bits is judged as it is, and not after it has wrapped.
static bool send_array(int socket, const Array* array) {
  const size_t length = (size_t)array->length;
  if (array->type == INT32) return send_bytes(socket, array->data, length * sizeof(int32_t));
  if (array->type == FLOAT64) return send_bytes(socket, array->data, length * sizeof(double));
  double piece[PIECE_BYTES / sizeof(double)];
  for (size_t next = 0; next < length;) {
    size_t count = 0;
    for (; count < sizeof piece / sizeof *piece && next < length; count++, next++) {
      if (array->type == INT64) piece[count] = (double)((const int64_t*)array->data)[next];
      else piece[count] = ((const float*)array->data)[next];
    }
    if (!send_bytes(socket, piece, count * sizeof *piece)) return false;
  }
  return true;
}

static bool send_request(int socket, const char* line, const Request* request) {
  bool is_sent = send_bytes(socket, line, strlen(line));
  for (size_t i = 0; is_sent && i < request->array_count; i++) {
    if (request->arrays[i].data) is_sent = send_array(socket, &request->arrays[i]);
  }
  return is_sent;
}

// Returns 0 if the child has gone.
static size_t receive_some(int socket, void* bytes, size_t size, int flags) {
  for (;;) {
    const ssize_t count = recv(socket, bytes, size, flags);
    if (count >= 0) return (size_t)count;
    if (errno != EINTR) return 0;
  }
}

static flowpart_status fail_as_ended(void) {
  return fail(FLOWPART_FAILED, "flowpart's process has ended, as when memory runs out. The next call starts another");
}

static flowpart_status fail_for_memory(void) { return fail(FLOWPART_NO_MEMORY, "out of memory"); }

static flowpart_status receive_bytes(int socket, void* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const size_t count = receive_some(socket, (char*)bytes + done, size - done, 0);
    if (count == 0) return fail_as_ended();
    done += count;
  }
  return FLOWPART_OK;
}

// Looks ahead for the line feed, so that the bytes after it stay in the socket.
static flowpart_status receive_line(int socket, char** line) {
  for (size_t length = 0;;) {
    char* longer = realloc(*line, length + PIECE_BYTES);
    if (!longer) return fail_for_memory();
    *line = longer;
    char* piece = longer + length;
    const size_t seen = receive_some(socket, piece, PIECE_BYTES, MSG_PEEK);
    char* feed = memchr(piece, '\n', seen);
    if (seen == 0 || receive_bytes(socket, piece, feed ? (size_t)(feed - piece) + 1 : seen)) return fail_as_ended();
    length += seen;
    if (!feed) continue;
    *feed = '\0';
    return FLOWPART_OK;
  }
}

// `is_in_step` is set if the child has read the whole request, and we have read the whole reply.
static flowpart_status receive_reply(int socket, int64_t block_count, Reply* reply, bool* is_in_step) {
  char text[MESSAGE_BYTES];
  for (;;) {
    const flowpart_status status = receive_line(socket, &reply->line);
    if (status != FLOWPART_OK) return status;
    if (!value_of(reply->line, "notice")) break;
    tell(text_of(reply->line, "notice", text, sizeof text));
  }
  const char* details = value_of(reply->line, "errorDetails");
  const char* length = value_of(reply->line, "length");
  if (details) {
    char type[32];
    text_of(details, "type", type, sizeof type);
    text_of(details, "message", text, sizeof text);
    const bool is_refusal = strcmp(type, "InputError") == 0 || strcmp(type, "OptionError") == 0;
    *is_in_step = is_refusal;
    if (is_refusal) return fail(FLOWPART_BAD_INPUT, "%s", text);
    return fail(strcmp(type, "ResourceError") == 0 ? FLOWPART_NO_MEMORY : FLOWPART_FAILED, "%s", text);
  }
  // Only a line that is no JSON gets an error without details.
  if (*text_of(reply->line, "error", text, sizeof text)) return fail(FLOWPART_BAD_INPUT, "bad options: %s", text);
  if (!length || strtoll(length, NULL, 10) != block_count) {
    return fail(FLOWPART_FAILED, "the command gave no partition, but: %s", reply->line);
  }
  const size_t size = (size_t)block_count * sizeof *reply->blocks;
  reply->blocks = malloc(size ? size : 1);
  const flowpart_status status = reply->blocks ? receive_bytes(socket, reply->blocks, size) : fail_for_memory();
  *is_in_step = status == FLOWPART_OK;
  return status;
}

flowpart_status exchange(const Request* request, Reply* reply) {
  for (const Array* array = request->arrays; array < request->arrays + request->array_count; array++) {
    if (!array->data || (array->length >= 0 && array->length <= INT32_MAX)) continue;
    return fail(FLOWPART_BAD_INPUT, "%s would have %" PRId64 " entries: expected 0 to %d", array->key, array->length,
                INT32_MAX);
  }
  char* line = line_of(request);
  if (!line) return fail_for_memory();
  flowpart_status status = FLOWPART_FAILED;
  bool is_sent = false;
  bool is_in_step = false;
  const int socket = begin_turn();
  if (socket >= 0) {
    is_sent = send_request(socket, line, request);
    // The child must not wait for the rest while we wait for its reply.
    if (!is_sent) shutdown(socket, SHUT_WR);
    status = receive_reply(socket, request->block_count, reply, &is_in_step);
  }
  end_turn(is_sent && is_in_step);
  free(line);
  return status;
}
