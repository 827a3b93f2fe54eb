#include "io/text.h"

#include "core/utf8.h"

#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool starts_with(bfs_span span, const char *bytes, size_t length) {
  return span.length >= length && memcmp(span.start, bytes, length) == 0;
}

/* Without a mark, UTF-16 shows in the zero bytes of its first two characters. */
static const char *wide_encoding(bfs_span text) {
  const char *c = text.start;
  if (starts_with(text, "\xff\xfe\0\0", 4) || starts_with(text, "\0\0\xfe\xff", 4))
    return c[0] ? "UTF-32LE" : "UTF-32BE";
  if (starts_with(text, "\xff\xfe", 2) || (text.length >= 4 && c[0] && !c[1] && c[2] && !c[3]))
    return "UTF-16LE";
  if (starts_with(text, "\xfe\xff", 2) || (text.length >= 4 && !c[0] && c[1] && !c[2] && c[3]))
    return "UTF-16BE";
  return NULL;
}

static bfsens_status narrow(bfs_pool *pool, const char *path, const char *encoding, bfs_span *text) {
  size_t left = text->length;
  size_t room = 2 * left;
  char *from = BFS_COPY(pool, char, text->start, (bfsens_index)left); /* iconv() takes no const */
  char *to = BFS_NEW(pool, char, (bfsens_index)room + 1);
  BFS_ALLOCATED(pool);
  text->start = to;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter != -1) {
    (void)iconv(converter, &from, &left, &to, &room);
    (void)iconv_close(converter);
  }
  text->length = (size_t)(to - text->start);
  if (left > 0)
    return BFS_FAIL(pool->context, BFSENS_ERROR_FORMAT,
                    "\"%.500s\" starts like %s text, but cannot be decoded as that. Save it as UTF-8.", path,
                    encoding);
  return BFSENS_OK;
}

bfsens_status bfs_text_read(bfs_pool *pool, const char *path, bfs_span *content) {
  BFS_TRY(bfs_file_read(pool, path, content));
  const char *encoding = wide_encoding(*content);
  if (encoding)
    BFS_TRY(narrow(pool, path, encoding, content));
  while (starts_with(*content, "\xef\xbb\xbf", 3))
    *content = (bfs_span){content->start + 3, content->length - 3};
  return BFSENS_OK;
}

size_t bfs_printable_length(bfs_span span) {
  size_t done = 0;
  for (size_t step = 1; done < span.length && step > 0; done += step)
    step = bfs_character_length(span.start + done, span.length - done);
  return done;
}

size_t bfs_quotable_length(bfs_span span) {
  return bfs_printable_length((bfs_span){span.start, span.length < 60 ? span.length : 60});
}

char *bfs_printable_copy(bfs_pool *pool, bfs_span span) {
  char *copy = BFS_NEW(pool, char, 2 * (bfsens_index)span.length + 1);
  const unsigned char *from = (const unsigned char *)span.start;
  const unsigned char *end = from + span.length;
  for (char *to = copy; copy && from < end;) {
    const size_t length = bfs_character_length((const char *)from, (size_t)(end - from));
    if (length > 0) {
      memcpy(to, from, length);
      to += length;
    } else if (*from >= 0xa0) {
      *to++ = (char)(0xc0 | *from >> 6);
      *to++ = (char)(0x80 | (*from & 0x3f));
    } else {
      *to++ = ' ';
    }
    from += length > 0 ? length : 1;
  }
  return copy;
}

bfs_span bfs_trim(bfs_span span) {
  while (span.length > 0 && bfs_is_blank(*span.start))
    span = (bfs_span){span.start + 1, span.length - 1};
  while (span.length > 0 && bfs_is_blank(span.start[span.length - 1]))
    span.length--;
  return span;
}

bool bfs_span_is(bfs_span span, const char *word) {
  return strlen(word) == span.length && strncasecmp(span.start, word, span.length) == 0;
}

bfs_span bfs_take_line(bfs_span *rest) {
  bfs_span line = {rest->start, 0};
  while (line.length < rest->length && line.start[line.length] != '\n' && line.start[line.length] != '\r')
    line.length++;
  const bfs_span ending = {line.start + line.length, rest->length - line.length};
  const size_t skipped = starts_with(ending, "\r\n", 2) ? 2 : ending.length > 0;
  *rest = (bfs_span){ending.start + skipped, ending.length - skipped};
  return line;
}

bool bfs_parse_integer(bfs_span span, bfsens_index *value) {
  const size_t first = span.length > 0 && (*span.start == '-' || *span.start == '+');
  if (span.length == first || span.length - first > 18)
    return false;
  bfsens_index size = 0;
  for (size_t i = first; i < span.length; i++) {
    if (span.start[i] < '0' || span.start[i] > '9')
      return false;
    size = 10 * size + (span.start[i] - '0');
  }
  *value = *span.start == '-' ? -size : size;
  return true;
}

bool bfs_parse_real(bfs_span span, double *value) {
  char digits[400];
  if (span.length == 0 || span.length >= sizeof digits)
    return false;
  for (size_t i = 0; i < span.length; i++) {
    const char c = span.start[i];
    const bool exponent = c == 'e' || c == 'E' || c == 'd' || c == 'D'; /* Fortran writes 1.5D-3 */
    if (!exponent && (c < '0' || c > '9') && c != '.' && c != '-' && c != '+')
      return false;
    digits[i] = (char)(exponent ? 'e' : c);
  }
  digits[span.length] = '\0';
  char *end = NULL;
  *value = strtod(digits, &end);
  return !*end && isfinite(*value);
}
