#include "io/vtk/legacy.h"

#include "io/vtk/arrays.h"
#include "io/vtk/legacy_scan.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char signature[] = "# vtk DataFile";
static const bfs_span type_int = {"int", 3};

bool bfs_vtk_is_legacy(bfs_span content) {
  const bfs_span text = bfs_trim(content);
  return text.length >= strlen(signature) && strncasecmp(text.start, signature, strlen(signature)) == 0;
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

static bfsens_index section_size(const bfs_legacy_reader *r) {
  return r->section == BFS_OF_CELLS ? r->piece->cell_count : r->piece->point_count;
}

static bfsens_status read_array(bfs_legacy_reader *r, bfs_span name, bfs_span type, bfsens_index tuples,
                                bfsens_index components) {
  bfs_vtk_array *array = NULL;
  if (r->section != BFS_OF_DATASET && tuples == section_size(r))
    BFS_TRY(bfs_vtk_add_array(r->dataset, unescape(r->dataset->pool, name), r->section == BFS_OF_CELLS,
                              components, &array));
  const bool wanted = array && bfs_vtk_wants(r->dataset, array) && !bfs_span_is(type, "string");
  BFS_TRY(bfs_legacy_values(r, type, tuples, components, wanted ? &array->values : NULL));
  bfs_legacy_skip_metadata(r, components);
  return BFSENS_OK;
}

static bfsens_status read_field(bfs_legacy_reader *r) {
  bfs_scan_word(&r->scanner);
  for (bfsens_index left = bfs_legacy_count(r); left > 0; left--) {
    const bfs_span name = bfs_scan_word(&r->scanner);
    if (bfs_span_is(name, "null_array"))
      continue;
    const bfsens_index components = bfs_legacy_count(r);
    const bfsens_index tuples = bfs_legacy_count(r);
    BFS_TRY(read_array(r, name, bfs_scan_word(&r->scanner), tuples, components));
  }
  return r->scanner.status;
}

static bfsens_status read_attribute(bfs_legacy_reader *r, bfs_span keyword) {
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
    return BFS_LEGACY_REFUSE(
        r, "found \"%.*s\" where a keyword should be. Check the count of the section before it.",
        BFS_QUOTE(keyword));

  const bfs_span name = bfs_scan_word(s);
  if (components == 0)
    components = bfs_legacy_count(r);
  if (is_colour) /* bytes, or in text fractions */
    return bfs_legacy_values(r, (bfs_span){"char", 4}, is_table ? components : section_size(r),
                             is_table ? 4 : components, NULL);
  const bfs_span type = bfs_scan_word(s);
  if (bfs_span_is(keyword, "scalars")) {
    const bfs_span rest = bfs_scan_line(s);
    if (rest.length > 0 && !bfs_parse_integer(rest, &components))
      return BFS_LEGACY_REFUSE(r, "\"%.*s\" is no number of components. Correct this line.", BFS_QUOTE(rest));
    s->at--; /* the end of the line, after which binary values start if no table is named */
    if (bfs_legacy_accept(r, "lookup_table"))
      bfs_scan_word(s);
  }
  return read_array(r, name, type, section_size(r), components);
}

/* Up to version 4, each cell is its number of nodes, and then those. */
static bfsens_status scan_counted_cells(bfs_legacy_reader *r, bfs_vtk_cell_list *cells) {
  const bfsens_index size = cells->node_count;
  double *nodes = NULL;
  double *ends = NULL;
  BFS_TRY(bfs_legacy_values(r, type_int, size, 1, &nodes));
  BFS_TRY(bfs_legacy_name_file(r, bfs_vtk_reserve(r->dataset, cells->count, 1, &ends)));
  cells->node_count = 0;
  for (bfsens_index c = 0, at = 0; c < cells->count; c++) {
    if (at == size || !(nodes[at] >= 0 && nodes[at] < (double)(size - at)))
      return BFS_LEGACY_REFUSE(r, "cell %lld runs past the %lld numbers of its list. Correct these counts.",
                               (long long)c, (long long)size);
    for (bfsens_index left = (bfsens_index)nodes[at++]; left > 0; left--)
      nodes[cells->node_count++] = nodes[at++];
    ends[c] = (double)cells->node_count;
  }
  cells->nodes = nodes;
  cells->ends = ends;
  return BFSENS_OK;
}

static bfsens_status scan_cells(bfs_legacy_reader *r, bfs_vtk_cell_list *cells) {
  cells->count = bfs_legacy_count(r);
  cells->node_count = bfs_legacy_count(r);
  if (!bfs_legacy_accept(r, "offsets"))
    return scan_counted_cells(r, cells);

  double *offsets = NULL;
  double *nodes = NULL;
  BFS_TRY(bfs_legacy_values(r, bfs_scan_word(&r->scanner), cells->count, 1, &offsets));
  bfs_legacy_skip_metadata(r, 1);
  if (!bfs_legacy_accept(r, "connectivity"))
    return BFS_LEGACY_REFUSE(r, "CONNECTIVITY should follow the offsets. Check their count.");
  BFS_TRY(bfs_legacy_values(r, bfs_scan_word(&r->scanner), cells->node_count, 1, &nodes));
  cells->nodes = nodes;
  cells->ends = cells->count > 0 ? offsets + 1 : offsets;
  cells->count -= cells->count > 0;
  return BFSENS_OK;
}

/* A polyhedron is listed as its number of faces, and for each its number of points and then those. Only the
 * points are kept. */
static void strip_polyhedra(const bfs_vtk_cell_list *cells) {
  for (bfsens_index c = 0, from = 0, to = 0; c < cells->count && cells->ends[c] <= (double)cells->node_count;
       c++) {
    const bool has_counts = cells->types[c] == BFS_VTK_POLYHEDRON;
    for (double next_count = (double)from, start = next_count; (double)from < cells->ends[c]; from++)
      if (has_counts && (double)from == next_count)
        next_count += next_count == start ? 1 : 1 + cells->nodes[from];
      else
        cells->nodes[to++] = cells->nodes[from];
    cells->ends[c] = (double)to;
  }
}

static bfsens_status read_types(bfs_legacy_reader *r) {
  double *types = NULL;
  bfs_vtk_cell_list cells = r->untyped;
  r->untyped = (bfs_vtk_cell_list){0};
  if (bfs_legacy_count(r) != cells.count || !cells.ends)
    return BFS_LEGACY_REFUSE(r, "CELL_TYPES does not match the %lld CELLS before it. Correct the counts.",
                             (long long)cells.count);
  BFS_TRY(bfs_legacy_values(r, type_int, cells.count, 1, &types));
  cells.types = types;
  strip_polyhedra(&cells);
  return bfs_legacy_name_file(r, bfs_vtk_add_cells(r->dataset, &cells));
}

/* Gives BFSENS_ERROR_NOT_FOUND if the keyword is none of the geometry's. */
static bfsens_status read_geometry(bfs_legacy_reader *r, bfs_span keyword) {
  static const struct {
    const char *keyword;
    bfs_vtk_cell type;
  } lists[] = {{.keyword = "cells"},
               {"vertices", BFS_VTK_POLY_VERTEX},
               {"lines", BFS_VTK_POLY_LINE},
               {"polygons", BFS_VTK_POLYGON},
               {"triangle_strips", BFS_VTK_TRIANGLE_STRIP}};
  if (bfs_span_is(keyword, "points") && !r->piece->points) {
    r->piece->point_count = bfs_legacy_count(r);
    return bfs_legacy_values(r, bfs_scan_word(&r->scanner), r->piece->point_count, 3, &r->piece->points);
  }
  if (bfs_span_is(keyword, "cell_types"))
    return read_types(r);
  for (unsigned i = 0; i < sizeof lists / sizeof *lists; i++) {
    if (!bfs_span_is(keyword, lists[i].keyword) || r->lists_read >> i & 1)
      continue;
    r->lists_read |= 1U << i;
    bfs_vtk_cell_list cells = {.type = lists[i].type};
    BFS_TRY(scan_cells(r, i == 0 ? &r->untyped : &cells));
    return i == 0 ? BFSENS_OK : bfs_legacy_name_file(r, bfs_vtk_add_cells(r->dataset, &cells));
  }
  return BFSENS_ERROR_NOT_FOUND;
}

static bfsens_status read_section(bfs_legacy_reader *r, bfs_span keyword) {
  if (bfs_span_is(keyword, "point_data") || bfs_span_is(keyword, "cell_data")) {
    r->section = bfs_span_is(keyword, "cell_data") ? BFS_OF_CELLS : BFS_OF_POINTS;
    const bfsens_index count = bfs_legacy_count(r);
    if (count != section_size(r))
      return BFS_LEGACY_REFUSE(
          r, "%.*s announces %lld values, but there are %lld places for them. Correct the count.",
          BFS_QUOTE(keyword), (long long)count, (long long)section_size(r));
    return r->scanner.status;
  }
  if (bfs_span_is(keyword, "field"))
    return read_field(r);
  const bfsens_status status =
      r->section == BFS_OF_DATASET ? read_geometry(r, keyword) : BFSENS_ERROR_NOT_FOUND;
  return status == BFSENS_ERROR_NOT_FOUND ? read_attribute(r, keyword) : status;
}

static bfsens_status read_heading(bfs_legacy_reader *r) {
  bfs_scan_word(&r->scanner);
  bfs_scan_line(&r->scanner);
  bfs_scan_line(&r->scanner); /* the title */
  r->binary = bfs_legacy_accept(r, "binary");
  if (!(r->binary || bfs_legacy_accept(r, "ascii")) || !bfs_legacy_accept(r, "dataset"))
    return BFS_LEGACY_REFUSE(
        r, "ASCII or BINARY, and then DATASET, should follow the title. Save the file again.");
  const bfs_span kind = bfs_scan_word(&r->scanner);
  if (!bfs_span_is(kind, "unstructured_grid") && !bfs_span_is(kind, "polydata"))
    return BFS_LEGACY_REFUSE(
        r, "a %.*s cannot be read. Save it as an unstructured grid; in ParaView, apply Clean to Grid.",
        BFS_QUOTE(kind));
  return BFSENS_OK;
}

bfsens_status bfs_vtk_read_legacy(bfs_vtk_dataset *dataset, const char *path, bfs_span content) {
  bfs_legacy_reader r = {
      .dataset = dataset, .scanner = bfs_scanner_open(dataset->pool->context, path, content), .path = path};
  r.scanner.big_endian = true;
  BFS_TRY(read_heading(&r));
  BFS_TRY(bfs_vtk_add_piece(dataset, NULL, &r.piece));
  for (bfs_span word = bfs_scan_word(&r.scanner); word.length > 0; word = bfs_scan_word(&r.scanner)) {
    BFS_TRY(read_section(&r, word));
    bfs_legacy_skip_metadata(&r, bfs_span_is(word, "points") ? 3 : 1);
  }
  return r.scanner.status;
}
