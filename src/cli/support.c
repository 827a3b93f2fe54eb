#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = 4096 };

static char message[MESSAGE_SIZE];

void failure_set(const char *format, ...) {
  char line[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  memcpy(message, line, strlen(line) + 1);
}

void failure_clear(void) {
  message[0] = '\0';
}

const char *failure_message(const bfsens_context *context) {
  return message[0] ? message : bfsens_context_message(context);
}

void out_of_memory(void) {
  (void)fputs("bfsens: error: Out of memory. Use a coarser mesh, a lower order or fewer threads.\n", stderr);
  exit(1);
}

struct arena_block {
  struct arena_block *older;
  max_align_t data[];
};

void *arena_allocate(arena *memory, bfsens_index count, size_t size) {
  struct arena_block *block = NULL;
  if (count >= 0 && (size_t)count <= (PTRDIFF_MAX - sizeof *block) / size)
    block = calloc(1, sizeof *block + (size_t)count * size);
  if (!block)
    out_of_memory();
  block->older = memory->newest;
  memory->newest = block;
  return block->data;
}

char *arena_format(arena *memory, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  char *text = NEW(memory, char, (bfsens_index)length + 1);
  va_start(arguments, format);
  (void)vsnprintf(text, (size_t)length + 1, format, arguments);
  va_end(arguments);
  return text;
}

/* The capacity is the next power of two, so it need not be stored. */
void *arena_grow(arena *memory, void *items, bfsens_index count, size_t size) {
  if (items && (count & (count - 1)) != 0)
    return items;
  void *larger = arena_allocate(memory, count > 0 ? 2 * count : 1, size);
  if (items)
    memcpy(larger, items, (size_t)count * size);
  return larger;
}

void arena_release(arena *memory) {
  while (memory->newest) {
    struct arena_block *block = memory->newest;
    memory->newest = block->older;
    free(block);
  }
}

static int compare_numbers(const void *first, const void *second) {
  const double a = *(const double *)first;
  const double b = *(const double *)second;
  return (a > b) - (a < b);
}

void sort_numbers(double *values, bfsens_index count) {
  qsort(values, (size_t)count, sizeof *values, compare_numbers);
}
