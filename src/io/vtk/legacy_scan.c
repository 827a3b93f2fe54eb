#include "io/vtk/legacy_scan.h"

#include <string.h>

bfsens_status bfs_legacy_name_file(const bfs_legacy_reader *r, bfsens_status status) {
  return bfs_name_file(r->scanner.context, r->path, status);
}

bfsens_index bfs_legacy_count(bfs_legacy_reader *r) {
  const bfsens_index count = bfs_scan_integer(&r->scanner, 0);
  if (count < 0 || count > r->scanner.end - r->scanner.start)
    bfs_scan_fail(
        &r->scanner,
        "the count %lld does not fit the size of the file, so it is truncated or damaged. Copy or save it "
        "again.",
        (long long)count);
  return r->scanner.status == BFSENS_OK ? count : 0;
}

bool bfs_legacy_accept(bfs_legacy_reader *r, const char *word) {
  bfs_scanner ahead = r->scanner;
  if (!bfs_span_is(bfs_scan_word(&ahead), word))
    return false;
  r->scanner = ahead;
  return true;
}

/* Binary data start on the next line, and may start with any byte. */
static void finish_line(bfs_legacy_reader *r) {
  const char *end = memchr(r->scanner.at, '\n', (size_t)(r->scanner.end - r->scanner.at));
  r->scanner.at = end ? end + 1 : r->scanner.end;
}

/* In text a string is a line. In binary its length comes first, in 8, 4, 2 or 1 bytes by its top two bits. */
static bfsens_status skip_strings(bfs_legacy_reader *r, bfsens_index count) {
  bfs_scanner *s = &r->scanner;
  finish_line(r);
  for (bfsens_index i = 0; i < count && s->at < s->end; i++) {
    if (!r->binary) {
      bfs_scan_line(s);
      continue;
    }
    const int bytes = 8 >> ((unsigned char)*s->at >> 6);
    bfs_scan_bytes(s, bfs_scan_bits(s, bytes) & (UINT64_MAX >> (66 - 8 * bytes)));
  }
  return s->status;
}

bfsens_status bfs_legacy_values(bfs_legacy_reader *r, bfs_span type, bfsens_index tuples,
                                bfsens_index components, double **values) {
  bfs_scanner *s = &r->scanner;
  bfs_vtk_number number;
  BFS_TRY(s->status);
  if (components < 1 || tuples > (s->end - s->at) / components)
    return BFS_LEGACY_REFUSE(
        r, "%lld times %lld values cannot follow, so the file is truncated. Copy or save it again.",
        (long long)tuples, (long long)components);
  const bfsens_index count = tuples * components;
  if (!values && bfs_span_is(type, "string"))
    return skip_strings(r, count);
  if (!bfs_vtk_find_number(type, &number))
    return BFS_LEGACY_REFUSE(r, "\"%.*s\" is no known type of number. Save the file without that array.",
                             BFS_QUOTE(type));
  if (values)
    BFS_TRY(bfs_legacy_name_file(r, bfs_vtk_reserve(r->dataset, tuples, components, values)));

  if (r->binary) {
    finish_line(r);
    const char *bytes = bfs_scan_bytes(s, (size_t)(count * number.bytes));
    if (bytes && values)
      bfs_vtk_convert((const unsigned char *)bytes, number, true, count, *values);
    return s->status;
  }
  for (bfsens_index i = 0; i < count && s->status == BFSENS_OK; i++)
    if (values)
      (*values)[i] = bfs_scan_real(s);
    else
      bfs_scan_word(s);
  return s->status;
}

void bfs_legacy_skip_metadata(bfs_legacy_reader *r, bfsens_index components) {
  if (!bfs_legacy_accept(r, "metadata"))
    return;
  bfs_scan_line(&r->scanner);
  for (bfs_span line = bfs_scan_line(&r->scanner); line.length > 0; line = bfs_scan_line(&r->scanner))
    for (bfsens_index i = 0;
         i < components && r->scanner.at < r->scanner.end && bfs_span_is(line, "component_names"); i++)
      bfs_scan_line(&r->scanner); /* which may itself be empty */
}
