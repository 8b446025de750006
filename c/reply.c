// Finds values in a reply. It is compact JSON, in which a quoted key and its colon cannot occur within a string.
#include <stdio.h>
#include <string.h>

#include "client.h"

const char* value_of(const char* json, const char* key) {
  char pattern[32];
  const int length = snprintf(pattern, sizeof pattern, "\"%s\":", key);
  const char* found = strstr(json, pattern);
  return found ? found + length : NULL;
}

const char* text_of(const char* json, const char* key, char* text, size_t size) {
  const char* next = value_of(json, key);
  size_t length = 0;
  if (next && *next == '"') {
    for (next++; *next && *next != '"' && length + 1 < size; next++) {
      // The escapes of control characters stay, so that a message is one line.
      if (next[0] == '\\' && (next[1] == '"' || next[1] == '\\')) next++;
      text[length++] = *next;
    }
  }
  text[length] = '\0';
  return text;
}
