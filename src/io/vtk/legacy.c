#include "io/vtk/legacy.h"

#include "io/scanner.h"
#include "io/vtk/arrays.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct reader {
  bfs_vtk_dataset *dataset;
  bfs_vtk_piece *piece;
  bfs_scanner scanner;
  const char *path;
  bool binary;
  enum { OF_DATASET, OF_POINTS, OF_CELLS } section; /* what the arrays that follow belong to */
  bfs_vtk_cell_list untyped;                        /* cells that wait for their types */
  unsigned lists_read;                              /* a bit for each kind of list of cells */
} reader;

#define REFUSE(r, ...) (bfs_scan_fail(&(r)->scanner, __VA_ARGS__), BFSENS_ERROR_FORMAT)

static const char signature[] = "# vtk DataFile";
static const bfs_span type_int = {"int", 3};

bool bfs_vtk_is_legacy(bfs_span content) {
  const bfs_span text = bfs_trim(content);
  return text.length >= strlen(signature) && strncasecmp(text.start, signature, strlen(signature)) == 0;
}

static bfsens_status named(const reader *r, bfsens_status status) {
  return bfs_name_file(r->scanner.context, r->path, status);
}

static bfsens_index scan_count(reader *r) {
  const bfsens_index count = bfs_scan_integer(&r->scanner, 0);
  if (count < 0 || count > r->scanner.end - r->scanner.start)
    bfs_scan_fail(
        &r->scanner,
        "the count %lld does not fit the size of the file, so it is truncated or damaged. Copy or save it "
        "again.",
        (long long)count);
  return r->scanner.status == BFSENS_OK ? count : 0;
}

/* Takes the next word if it is this one. */
static bool accept_word(reader *r, const char *word) {
  bfs_scanner ahead = r->scanner;
  if (!bfs_span_is(bfs_scan_word(&ahead), word))
    return false;
  r->scanner = ahead;
  return true;
}

/* Binary data start on the next line, and may start with any byte. */
static void finish_line(reader *r) {
  const char *end = memchr(r->scanner.at, '\n', (size_t)(r->scanner.end - r->scanner.at));
  r->scanner.at = end ? end + 1 : r->scanner.end;
}

/* In text a string is a line. In binary its length comes first, in 8, 4, 2 or 1 bytes by its top two bits. */
static bfsens_status skip_strings(reader *r, bfsens_index count) {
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

/* Reads the values that follow a heading, or passes over them if `values` is NULL. */
static bfsens_status scan_values(reader *r, bfs_span type, bfsens_index tuples, bfsens_index components,
                                 double **values) {
  bfs_scanner *s = &r->scanner;
  bfs_vtk_number number;
  BFS_TRY(s->status);
  if (components < 1 || tuples > (s->end - s->at) / components)
    return REFUSE(r, "%lld times %lld values cannot follow, so the file is truncated. Copy or save it again.",
                  (long long)tuples, (long long)components);
  const bfsens_index count = tuples * components;
  if (!values && bfs_span_is(type, "string"))
    return skip_strings(r, count);
  if (!bfs_vtk_find_number(type, &number))
    return REFUSE(r, "\"%.*s\" is no known type of number. Save the file without that array.",
                  BFS_QUOTE(type));
  if (values)
    BFS_TRY(named(r, bfs_vtk_reserve(r->dataset, tuples, components, values)));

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

/* Names of components and cached ranges may follow any array, up to an empty line. */
static void skip_metadata(reader *r, bfsens_index components) {
  if (!accept_word(r, "metadata"))
    return;
  bfs_scan_line(&r->scanner);
  for (bfs_span line = bfs_scan_line(&r->scanner); line.length > 0; line = bfs_scan_line(&r->scanner))
    for (bfsens_index i = 0;
         i < components && r->scanner.at < r->scanner.end && bfs_span_is(line, "component_names"); i++)
      bfs_scan_line(&r->scanner); /* which may itself be empty */
}

/* Turns each %20 and the like into its byte. */
static bfs_span unescape(bfs_pool *pool, bfs_span name) {
  char *text = BFS_NEW(pool, char, (bfsens_index)name.length + 1);
  size_t length = 0;
  for (const char *c = name.start; text && c < name.start + name.length; c++) {
    text[length++] = *c;
    if (*c == '%' && c + 2 < name.start + name.length && isxdigit((unsigned char)c[1]) &&
        isxdigit((unsigned char)c[2])) {
      text[length - 1] = (char)strtol((const char[]){c[1], c[2], '\0'}, NULL, 16);
      c += 2;
    }
  }
  return (bfs_span){text ? text : "", length};
}

static bfsens_index section_size(const reader *r) {
  return r->section == OF_CELLS ? r->piece->cell_count : r->piece->point_count;
}

static bfsens_status read_array(reader *r, bfs_span name, bfs_span type, bfsens_index tuples,
                                bfsens_index components) {
  bfs_vtk_array *array = NULL;
  if (r->section != OF_DATASET && tuples == section_size(r))
    BFS_TRY(bfs_vtk_add_array(r->dataset, unescape(r->dataset->pool, name), r->section == OF_CELLS,
                              components, &array));
  const bool wanted = array && bfs_vtk_wants(r->dataset, array) && !bfs_span_is(type, "string");
  BFS_TRY(scan_values(r, type, tuples, components, wanted ? &array->values : NULL));
  skip_metadata(r, components);
  return BFSENS_OK;
}

static bfsens_status read_field(reader *r) {
  bfs_scan_word(&r->scanner);
  for (bfsens_index left = scan_count(r); left > 0; left--) {
    const bfs_span name = bfs_scan_word(&r->scanner);
    if (bfs_span_is(name, "null_array"))
      continue;
    const bfsens_index components = scan_count(r);
    const bfsens_index tuples = scan_count(r);
    BFS_TRY(read_array(r, name, bfs_scan_word(&r->scanner), tuples, components));
  }
  return r->scanner.status;
}

static bfsens_status read_attribute(reader *r, bfs_span keyword) {
  static const struct {
    const char *keyword;
    int components;
  } attributes[] = {{"scalars", 1},  {"vectors", 3},    {"normals", 3},     {"tensors", 9},
                    {"tensors6", 6}, {"global_ids", 1}, {"pedigree_ids", 1}};
  bfs_scanner *s = &r->scanner;
  bfsens_index components = 0;
  for (size_t i = 0; i < sizeof attributes / sizeof *attributes; i++)
    components = bfs_span_is(keyword, attributes[i].keyword) ? attributes[i].components : components;
  const bool is_texture = bfs_span_is(keyword, "texture_coordinates");
  const bool is_table = bfs_span_is(keyword, "lookup_table");
  const bool is_colour = is_table || bfs_span_is(keyword, "color_scalars");
  if (components == 0 && !is_texture && !is_colour)
    return REFUSE(r, "found \"%.*s\" where a keyword should be. Check the count of the section before it.",
                  BFS_QUOTE(keyword));

  const bfs_span name = bfs_scan_word(s);
  if (components == 0)
    components = scan_count(r);
  if (is_colour) /* bytes, or in text fractions */
    return scan_values(r, (bfs_span){"char", 4}, is_table ? components : section_size(r),
                       is_table ? 4 : components, NULL);
  const bfs_span type = bfs_scan_word(s);
  if (bfs_span_is(keyword, "scalars")) {
    const bfs_span rest = bfs_scan_line(s);
    if (rest.length > 0 && !bfs_parse_integer(rest, &components))
      return REFUSE(r, "\"%.*s\" is no number of components. Correct this line.", BFS_QUOTE(rest));
    s->at--; /* the end of the line, after which binary values start if no table is named */
    if (accept_word(r, "lookup_table"))
      bfs_scan_word(s);
  }
  return read_array(r, name, type, section_size(r), components);
}

/* Up to version 4, each cell is its number of nodes, and then those. */
static bfsens_status scan_counted_cells(reader *r, bfs_vtk_cell_list *cells) {
  const bfsens_index size = cells->node_count;
  double *nodes = NULL;
  double *ends = NULL;
  BFS_TRY(scan_values(r, type_int, size, 1, &nodes));
  BFS_TRY(named(r, bfs_vtk_reserve(r->dataset, cells->count, 1, &ends)));
  cells->node_count = 0;
  for (bfsens_index c = 0, at = 0; c < cells->count; c++) {
    if (at == size || !(nodes[at] >= 0 && nodes[at] < (double)(size - at)))
      return REFUSE(r, "cell %lld runs past the %lld numbers of its list. Correct these counts.",
                    (long long)c, (long long)size);
    for (bfsens_index left = (bfsens_index)nodes[at++]; left > 0; left--)
      nodes[cells->node_count++] = nodes[at++];
    ends[c] = (double)cells->node_count;
  }
  cells->nodes = nodes;
  cells->ends = ends;
  return BFSENS_OK;
}

static bfsens_status scan_cells(reader *r, bfs_vtk_cell_list *cells) {
  cells->count = scan_count(r);
  cells->node_count = scan_count(r);
  if (!accept_word(r, "offsets"))
    return scan_counted_cells(r, cells);

  double *offsets = NULL;
  double *nodes = NULL;
  BFS_TRY(scan_values(r, bfs_scan_word(&r->scanner), cells->count, 1, &offsets));
  skip_metadata(r, 1);
  if (!accept_word(r, "connectivity"))
    return REFUSE(r, "CONNECTIVITY should follow the offsets. Check their count.");
  BFS_TRY(scan_values(r, bfs_scan_word(&r->scanner), cells->node_count, 1, &nodes));
  cells->nodes = nodes;
  cells->ends = cells->count > 0 ? offsets + 1 : offsets;
  cells->count -= cells->count > 0;
  return BFSENS_OK;
}

static bfsens_status read_types(reader *r) {
  double *types = NULL;
  bfs_vtk_cell_list cells = r->untyped;
  r->untyped = (bfs_vtk_cell_list){0};
  if (scan_count(r) != cells.count || !cells.ends)
    return REFUSE(r, "CELL_TYPES does not match the %lld CELLS before it. Correct the counts.",
                  (long long)cells.count);
  BFS_TRY(scan_values(r, type_int, cells.count, 1, &types));
  cells.types = types;
  return named(r, bfs_vtk_add_cells(r->dataset, &cells));
}

/* Gives BFSENS_ERROR_NOT_FOUND if the keyword is none of the geometry's. */
static bfsens_status read_geometry(reader *r, bfs_span keyword) {
  static const struct {
    const char *keyword;
    bfs_vtk_cell type;
  } lists[] = {{.keyword = "cells"},
               {"vertices", BFS_VTK_POLY_VERTEX},
               {"lines", BFS_VTK_POLY_LINE},
               {"polygons", BFS_VTK_POLYGON},
               {"triangle_strips", BFS_VTK_TRIANGLE_STRIP}};
  if (bfs_span_is(keyword, "points") && !r->piece->points) {
    r->piece->point_count = scan_count(r);
    return scan_values(r, bfs_scan_word(&r->scanner), r->piece->point_count, 3, &r->piece->points);
  }
  if (bfs_span_is(keyword, "cell_types"))
    return read_types(r);
  for (unsigned i = 0; i < sizeof lists / sizeof *lists; i++) {
    if (!bfs_span_is(keyword, lists[i].keyword) || r->lists_read >> i & 1)
      continue;
    r->lists_read |= 1U << i;
    bfs_vtk_cell_list cells = {.type = lists[i].type};
    BFS_TRY(scan_cells(r, i == 0 ? &r->untyped : &cells));
    return i == 0 ? BFSENS_OK : named(r, bfs_vtk_add_cells(r->dataset, &cells));
  }
  return BFSENS_ERROR_NOT_FOUND;
}

static bfsens_status read_section(reader *r, bfs_span keyword) {
  if (bfs_span_is(keyword, "point_data") || bfs_span_is(keyword, "cell_data")) {
    r->section = bfs_span_is(keyword, "cell_data") ? OF_CELLS : OF_POINTS;
    const bfsens_index count = scan_count(r);
    if (count != section_size(r))
      return REFUSE(r, "%.*s announces %lld values, but there are %lld places for them. Correct the count.",
                    BFS_QUOTE(keyword), (long long)count, (long long)section_size(r));
    return r->scanner.status;
  }
  if (bfs_span_is(keyword, "field"))
    return read_field(r);
  const bfsens_status status = r->section == OF_DATASET ? read_geometry(r, keyword) : BFSENS_ERROR_NOT_FOUND;
  return status == BFSENS_ERROR_NOT_FOUND ? read_attribute(r, keyword) : status;
}

static bfsens_status read_heading(reader *r) {
  bfs_scan_word(&r->scanner);
  bfs_scan_line(&r->scanner);
  bfs_scan_line(&r->scanner); /* the title */
  r->binary = accept_word(r, "binary");
  if (!(r->binary || accept_word(r, "ascii")) || !accept_word(r, "dataset"))
    return REFUSE(r, "ASCII or BINARY, and then DATASET, should follow the title. Save the file again.");
  const bfs_span kind = bfs_scan_word(&r->scanner);
  if (!bfs_span_is(kind, "unstructured_grid") && !bfs_span_is(kind, "polydata"))
    return REFUSE(r,
                  "a %.*s cannot be read. Save it as an unstructured grid; in ParaView, apply Clean to Grid.",
                  BFS_QUOTE(kind));
  return BFSENS_OK;
}

bfsens_status bfs_vtk_read_legacy(bfs_vtk_dataset *dataset, const char *path, bfs_span content) {
  reader r = {
      .dataset = dataset, .scanner = bfs_scanner_open(dataset->pool->context, path, content), .path = path};
  r.scanner.big_endian = true;
  BFS_TRY(read_heading(&r));
  BFS_TRY(bfs_vtk_add_piece(dataset, NULL, &r.piece));
  for (bfs_span word = bfs_scan_word(&r.scanner); word.length > 0; word = bfs_scan_word(&r.scanner)) {
    BFS_TRY(read_section(&r, word));
    skip_metadata(&r, bfs_span_is(word, "points") ? 3 : 1);
  }
  return r.scanner.status;
}
