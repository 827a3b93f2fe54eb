#include "io/scanner.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

bfs_scanner bfs_scanner_open(bfsens_context *context, const char *path, bfs_span content) {
  return (bfs_scanner){context, path, content.start, content.start, .end = content.start + content.length};
}

static long long line_number(const bfs_scanner *s) {
  long long line = 1;
  for (const char *c = s->start; c + 1 < s->at; c++) /* the line of the last byte that was read */
    line += *c == '\n' || (*c == '\r' && c[1] != '\n');
  return line;
}

void bfs_scan_fail(bfs_scanner *s, const char *format, ...) {
  if (s->status != BFSENS_OK)
    return;
  char cause[BFS_MESSAGE_SIZE / 2];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  s->status = BFS_FAIL(s->context, BFSENS_ERROR_FORMAT, "\"%.400s\", %s %lld: %s", s->path,
                       s->binary ? "byte" : "line", s->binary ? s->at - s->start : line_number(s), cause);
  s->at = s->end;
}

static void fail_at_end(bfs_scanner *s) {
  bfs_scan_fail(s, "the file ends in the middle of its data, so it is truncated. Copy or save it again.");
}

bfs_span bfs_scan_line(bfs_scanner *s) {
  bfs_span rest = {s->at, (size_t)(s->end - s->at)};
  const bfs_span line = bfs_take_line(&rest);
  s->at = rest.start;
  return bfs_trim(line);
}

bfs_span bfs_scan_word(bfs_scanner *s) {
  while (s->at < s->end && (bfs_is_blank(*s->at) || (s->comments && *s->at == '#')))
    if (*s->at++ == '#')
      bfs_scan_line(s);
  const char *start = s->at;
  const char *stop = start;
  while (stop < s->end && !bfs_is_blank(*stop))
    stop++;
  s->at = stop;
  return (bfs_span){start, (size_t)(stop - start)};
}

const char *bfs_scan_bytes(bfs_scanner *s, size_t length) {
  if (length > (size_t)(s->end - s->at)) {
    fail_at_end(s);
    return NULL;
  }
  s->at += length;
  return s->at - length;
}

uint64_t bfs_scan_bits(bfs_scanner *s, int bytes) {
  const unsigned char *from = (const unsigned char *)bfs_scan_bytes(s, (size_t)bytes);
  uint64_t bits = 0;
  for (int i = 0; from && i < bytes; i++)
    bits = bits << 8 | from[s->big_endian ? i : bytes - 1 - i];
  return bits;
}

static void refuse_word(bfs_scanner *s, bfs_span word, const char *expected) {
  if (s->at == s->end)
    fail_at_end(s);
  else if (memchr(word.start, ',', word.length))
    bfs_scan_fail(s, "\"%.*s\" holds a comma. Write numbers with a decimal point, and blanks between them.",
                  BFS_QUOTE(word));
  else
    bfs_scan_fail(s, "found \"%.*s\" where %s should be. Check this line and the count that precedes it.",
                  BFS_QUOTE(word), expected);
}

bfsens_index bfs_scan_integer(bfs_scanner *s, int bytes) {
  if (s->binary) {
    const uint64_t bits = bfs_scan_bits(s, bytes);
    return bytes == 4 ? (int32_t)bits : (int64_t)bits;
  }
  bfsens_index value = 0;
  const bfs_span word = bfs_scan_word(s);
  if (!bfs_parse_integer(word, &value))
    refuse_word(s, word, "a whole number");
  return value;
}

double bfs_scan_real(bfs_scanner *s) {
  double value = 0;
  if (s->binary) {
    const uint64_t bits = bfs_scan_bits(s, 8);
    memcpy(&value, &bits, sizeof value);
    if (!isfinite(value))
      bfs_scan_fail(s, "a number is not finite, so the file is damaged. Copy or save it again.");
  } else {
    const bfs_span word = bfs_scan_word(s);
    if (!bfs_parse_real(word, &value))
      refuse_word(s, word, "a finite number");
  }
  return s->status == BFSENS_OK ? value : 0;
}

bfsens_index bfs_scan_bound(bfs_scanner *s, bfsens_index count, const char *items, int numbers) {
  /* A number takes at least a digit and a blank. */
  if (count < 0 || count > (s->end - s->at + 1) / (2 * numbers))
    bfs_scan_fail(s,
                  "the file announces %lld %s, but its remaining %td bytes cannot hold them. It is truncated "
                  "or damaged: copy or save it again.",
                  (long long)count, items, s->end - s->at);
  return s->status == BFSENS_OK ? count : 0;
}
