/* Reads the words and numbers of a file, as text or as binary values.
 *
 * A scanner keeps its first failure and yields zeros from then on, so a reader checks `status` once a loop
 * instead of once a number. */
#ifndef BFS_IO_SCANNER_H
#define BFS_IO_SCANNER_H

#include "io/text.h"

typedef struct bfs_scanner {
  bfsens_context *context;
  const char *path;
  const char *start, *at, *end;
  bool binary;     /* whether numbers are binary here */
  bool big_endian; /* if they are */
  bool comments;   /* whether # starts a comment */
  bfsens_status status;
} bfs_scanner;

bfs_scanner bfs_scanner_open(bfsens_context *context, const char *path, bfs_span content);

/* Fails with a message that names the file, and the line or the byte. */
void bfs_scan_fail(bfs_scanner *s, const char *format, ...) BFS_PRINTF(2);

/* The next word; it is empty at the end of the file. */
bfs_span bfs_scan_word(bfs_scanner *s);

/* The rest of the line, trimmed. The scanner moves to the start of the next. */
bfs_span bfs_scan_line(bfs_scanner *s);

/* The next `length` bytes, or NULL. */
const char *bfs_scan_bytes(bfs_scanner *s, size_t length);

/* A whole number, which takes 4 or 8 `bytes` if it is binary. */
bfsens_index bfs_scan_integer(bfs_scanner *s, int bytes);

/* A finite number, which is a double if it is binary. */
double bfs_scan_real(bfs_scanner *s);

/* The bits of a binary number of up to 8 bytes. */
uint64_t bfs_scan_bits(bfs_scanner *s, int bytes);

/* Returns a count, or fails if the rest of the file cannot hold that many items of at least `numbers` each.
 * So no file makes us allocate or loop out of proportion to its size. */
bfsens_index bfs_scan_bound(bfs_scanner *s, bfsens_index count, const char *items, int numbers);

#endif
