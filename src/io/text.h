/* Text as editors, spreadsheets and meshers save it. */
#ifndef BFS_IO_TEXT_H
#define BFS_IO_TEXT_H

#include "io/file.h"

/* The arguments for "%.*s" that quote the start of a span. */
#define BFS_QUOTE(span) (int)bfs_quotable_length(span), (span).start

/* As bfs_file_read(), but drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. */
bfsens_status bfs_text_read(bfs_pool *pool, const char *path, bfs_span *content);

/* The length of the longest start of a span that is UTF-8 without control characters. */
size_t bfs_printable_length(bfs_span span);

/* The same, but no more than suits a message. */
size_t bfs_quotable_length(bfs_span span);

/* A printable copy: what is not UTF-8 is read as Latin-1, and control characters become blanks. */
char *bfs_printable_copy(bfs_pool *pool, bfs_span span);

static inline bool bfs_is_blank(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

bfs_span bfs_trim(bfs_span span);

/* Compares without regard to the case of ASCII letters. */
bool bfs_span_is(bfs_span span, const char *word);

/* Takes one line off the front of `rest`. It may end in LF, CR LF or CR, which is left out. */
bfs_span bfs_take_line(bfs_span *rest);

/* Whether the whole span is such a number. A real one is decimal and finite, and needs the C locale. */
bool bfs_parse_integer(bfs_span span, bfsens_index *value);
bool bfs_parse_real(bfs_span span, double *value);

#endif
