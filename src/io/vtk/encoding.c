#include "io/vtk/encoding.h"

#include "io/scanner.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

typedef struct stream {
  const bfs_vtk_encoding *encoding;
  const char *at, *end;
  unsigned bits; /* decoded from base64, and not yet given out */
  int bit_count;
} stream;

static int digit_value(char c) {
  if (c >= 'A' && c <= 'Z')
    return c - 'A';
  if (c >= 'a' && c <= 'z')
    return c - 'a' + 26;
  if (c >= '0' && c <= '9')
    return c - '0' + 52;
  return c == '+' ? 62 : (c == '/' ? 63 : -1);
}

/* Some writers encode the header apart from the data, so padding may come in the middle. */
static bool take_base64(stream *s, size_t length, unsigned char *bytes) {
  while (length > 0 && s->at < s->end) {
    const char c = *s->at++;
    const int digit = digit_value(c);
    if (c == '=')
      s->bit_count = 0;
    if (digit < 0 && c != '=' && !bfs_is_blank(c))
      return false;
    if (digit < 0)
      continue;
    s->bits = s->bits << 6 | (unsigned)digit;
    s->bit_count += 6;
    if (s->bit_count >= 8) {
      s->bit_count -= 8;
      *bytes++ = (unsigned char)(s->bits >> s->bit_count);
      length--;
    }
  }
  return length == 0;
}

static bool take(stream *s, size_t length, unsigned char *bytes) {
  if (s->encoding->spelling == BFS_VTK_BASE64)
    return take_base64(s, length, bytes);
  if (length > (size_t)(s->end - s->at))
    return false;
  memcpy(bytes, s->at, length);
  s->at += length;
  return true;
}

/* One number of a header; NaN if the data have ended. */
static double take_size(stream *s) {
  unsigned char bytes[8] = {0};
  double size = NAN;
  if (take(s, (size_t)s->encoding->header.bytes, bytes))
    bfs_vtk_convert(bytes, s->encoding->header, s->encoding->big_endian, 1, &size);
  return size;
}

static bfsens_status refuse_damage(const bfs_vtk_dataset *dataset) {
  return BFS_VTK_REFUSE(dataset, "its data end early or are damaged. Copy or save the file again.");
}

static bfsens_status check_length(const bfs_vtk_dataset *dataset, double announced, bfsens_index length) {
  if (isnan(announced))
    return refuse_damage(dataset);
  if (announced != (double)length)
    return BFS_VTK_REFUSE(dataset, "it has %.0f bytes where the counts call for %lld. Save the file again.",
                          announced, (long long)length);
  return BFSENS_OK;
}

/* The header holds the number of blocks, their size, that of the last or 0, and the compressed size of each.
 * Nothing is inflated past the `length` that the counts of points and cells call for. */
static bfsens_status inflate_blocks(const bfs_vtk_dataset *dataset, stream *s, bfsens_index length,
                                    unsigned char *bytes) {
  const double blocks = take_size(s);
  const double usual = take_size(s);
  const double partial = take_size(s);
  const double last = partial == 0 ? usual : partial;
  if (!(blocks >= 1 && blocks <= (double)(s->end - s->at) / s->encoding->header.bytes))
    return refuse_damage(dataset);
  BFS_TRY(check_length(dataset, (blocks - 1) * usual + last, length));

  const bfsens_index count = (bfsens_index)blocks;
  BFS_SCRATCH(scratch, dataset->pool->context);
  double *sizes = BFS_NEW(&scratch, double, count);
  BFS_ALLOCATED(&scratch);
  double largest = 0;
  for (bfsens_index b = 0; b < count; b++) {
    sizes[b] = take_size(s);
    if (!(sizes[b] <= (double)(s->end - s->at)))
      return refuse_damage(dataset);
    largest = fmax(largest, sizes[b]);
  }

  unsigned char *packed = BFS_NEW(&scratch, unsigned char, (bfsens_index)largest);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index b = 0; b < count; b++) {
    const uLongf expected = (uLongf)(b + 1 < count ? usual : last);
    uLongf size = expected;
    const int outcome =
        take(s, (size_t)sizes[b], packed) ? uncompress(bytes, &size, packed, (uLong)sizes[b]) : Z_DATA_ERROR;
    if (outcome == Z_MEM_ERROR)
      return BFS_FAIL(scratch.context, BFSENS_ERROR_MEMORY, "there is no memory to inflate it. Free some.");
    if (outcome != Z_OK || size != expected)
      return refuse_damage(dataset);
    bytes += expected;
  }
  return BFSENS_OK;
}

static bfsens_status parse_text(const bfs_vtk_dataset *dataset, bfs_span data, bfsens_index count,
                                double *values) {
  bfs_scanner words = bfs_scanner_open(dataset->pool->context, "", data);
  bfsens_index found = 0;
  for (bfs_span word = bfs_scan_word(&words); word.length > 0; word = bfs_scan_word(&words), found++)
    if (found < count && !bfs_parse_real(word, &values[found]))
      return BFS_VTK_REFUSE(dataset, "\"%.*s\" is no finite number with a decimal point. Correct it.",
                            BFS_QUOTE(word));
  if (found != count)
    return BFS_VTK_REFUSE(dataset, "it has %lld values where the counts call for %lld. Save the file again.",
                          (long long)found, (long long)count);
  return BFSENS_OK;
}

bfsens_status bfs_vtk_decode(const bfs_vtk_dataset *dataset, const bfs_vtk_encoding *encoding, bfs_span data,
                             bfsens_index count, double *values) {
  if (encoding->spelling == BFS_VTK_TEXT)
    return parse_text(dataset, data, count, values);
  if (count == 0)
    return BFSENS_OK;

  const bfsens_index length = count * encoding->number.bytes;
  BFS_SCRATCH(scratch, dataset->pool->context);
  unsigned char *bytes = BFS_NEW(&scratch, unsigned char, length);
  BFS_ALLOCATED(&scratch);
  stream s = {.encoding = encoding, .at = data.start, .end = data.start + data.length};
  if (encoding->compressed) {
    BFS_TRY(inflate_blocks(dataset, &s, length, bytes));
  } else {
    BFS_TRY(check_length(dataset, take_size(&s), length));
    if (!take(&s, (size_t)length, bytes))
      return refuse_damage(dataset);
  }
  bfs_vtk_convert(bytes, encoding->number, encoding->big_endian, count, values);
  return BFSENS_OK;
}
