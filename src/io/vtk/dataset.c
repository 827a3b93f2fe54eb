#include "io/vtk/dataset.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Compressed flows hold about one value in a byte, and a small uniform one a few more. A file that announces
 * far more is damaged, or was made to exhaust the memory. */
enum { VALUES_PER_BYTE = 32, VALUES_OF_ANY_FILE = 1 << 16 };

bfsens_status bfs_vtk_load(bfs_vtk_dataset *dataset, bfs_pool *pool, const char *path, bfs_span *content) {
  BFS_TRY(bfs_text_read(pool, path, content));
  dataset->allowance += VALUES_OF_ANY_FILE + VALUES_PER_BYTE * (bfsens_index)content->length;
  return BFSENS_OK;
}

bfsens_status bfs_vtk_reserve(bfs_vtk_dataset *dataset, bfsens_index tuples, bfsens_index components,
                              double **values) {
  if (tuples < 0 || components < 1 || tuples > dataset->allowance / components)
    return BFS_VTK_REFUSE(
        dataset,
        "An array announces %lld times %lld values, which a file of this size cannot hold. It "
        "is truncated or damaged: copy it again, or save it without compression.",
        (long long)tuples, (long long)components);
  dataset->allowance -= tuples * components;
  *values = BFS_NEW(dataset->pool, double, tuples *components);
  return bfs_pool_check(dataset->pool);
}

bool bfs_vtk_find_number(bfs_span name, bfs_vtk_number *number) {
  static const struct {
    bfs_vtk_number number;
    const char *names[4];
  } types[] = {{{BFS_VTK_SIGNED, 1}, {"int8", "char", "vtktypeint8", "signed_char"}},
               {{BFS_VTK_UNSIGNED, 1}, {"uint8", "unsigned_char", "vtktypeuint8"}},
               {{BFS_VTK_SIGNED, 2}, {"int16", "short", "vtktypeint16"}},
               {{BFS_VTK_UNSIGNED, 2}, {"uint16", "unsigned_short", "vtktypeuint16"}},
               {{BFS_VTK_SIGNED, 4}, {"int32", "int", "vtktypeint32", "vtkidtype"}},
               {{BFS_VTK_UNSIGNED, 4}, {"uint32", "unsigned_int", "vtktypeuint32"}},
               {{BFS_VTK_SIGNED, 8}, {"int64", "long", "vtktypeint64"}},
               {{BFS_VTK_UNSIGNED, 8}, {"uint64", "unsigned_long", "vtktypeuint64"}},
               {{BFS_VTK_REAL, 4}, {"float32", "float"}},
               {{BFS_VTK_REAL, 8}, {"float64", "double"}}};
  for (size_t t = 0; t < sizeof types / sizeof *types; t++)
    for (int i = 0; i < 4 && types[t].names[i]; i++)
      if (bfs_span_is(name, types[t].names[i])) {
        *number = types[t].number;
        return true;
      }
  return false;
}

static double value_of(uint64_t bits, bfs_vtk_number number) {
  const uint64_t sign = UINT64_C(1) << (8 * number.bytes - 1);
  const union {
    uint32_t bits;
    float value;
  } single = {(uint32_t)bits};
  const union {
    uint64_t bits;
    double value;
  } full = {bits};
  if (number.kind == BFS_VTK_REAL)
    return number.bytes == 4 ? single.value : full.value;
  return number.kind == BFS_VTK_SIGNED ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
}

void bfs_vtk_convert(const unsigned char *bytes, bfs_vtk_number number, bool big_endian, bfsens_index count,
                     double *values) {
  for (bfsens_index i = 0; i < count; i++, bytes += number.bytes) {
    uint64_t bits = 0;
    for (int k = 0; k < number.bytes; k++)
      bits = bits << 8 | bytes[big_endian ? k : number.bytes - 1 - k];
    values[i] = value_of(bits, number);
  }
}

bfsens_status bfs_vtk_add_piece(bfs_vtk_dataset *dataset, const char *name, bfs_vtk_piece **piece) {
  *piece = BFS_NEW(dataset->pool, bfs_vtk_piece, 1);
  const char *copy = name && *name ? bfs_printable_copy(dataset->pool, (bfs_span){name, strlen(name)}) : NULL;
  BFS_ALLOCATED(dataset->pool);
  (*piece)->name = copy;
  *(dataset->last ? &dataset->last->next : &dataset->first) = *piece;
  dataset->last = *piece;
  return BFSENS_OK;
}

bfsens_status bfs_vtk_add_array(bfs_vtk_dataset *dataset, bfs_span name, bool on_cells,
                                bfsens_index components, bfs_vtk_array **array) {
  *array = BFS_NEW(dataset->pool, bfs_vtk_array, 1);
  const char *copy = bfs_printable_copy(dataset->pool, name);
  BFS_ALLOCATED(dataset->pool);
  **array = (bfs_vtk_array){
      .name = copy, .on_cells = on_cells, .components = components, .next = dataset->last->arrays};
  dataset->last->arrays = *array;
  return BFSENS_OK;
}

static bool is_within(double value, double low, double high) {
  return value >= low && value <= high && value == floor(value);
}

/* Lengthens the arrays of a piece, which has several lists of cells if it is polygonal data. */
static bfsens_status make_room(bfs_pool *pool, bfs_vtk_piece *piece, const bfs_vtk_cell_list *cells) {
  const bfsens_index count = piece->cell_count;
  const bfsens_index used = count > 0 ? piece->starts[count] : 0;
  bfsens_index *starts = BFS_NEW(pool, bfsens_index, count + cells->count + 1);
  bfsens_index *nodes = BFS_NEW(pool, bfsens_index, used + cells->node_count);
  unsigned char *types = BFS_NEW(pool, unsigned char, count + cells->count);
  BFS_ALLOCATED(pool);
  if (count > 0) {
    memcpy(starts, piece->starts, (size_t)(count + 1) * sizeof *starts);
    memcpy(nodes, piece->nodes, (size_t)used * sizeof *nodes);
    memcpy(types, piece->types, (size_t)count);
  }
  piece->starts = starts;
  piece->nodes = nodes;
  piece->types = types;
  return BFSENS_OK;
}

bfsens_status bfs_vtk_add_cells(bfs_vtk_dataset *dataset, const bfs_vtk_cell_list *cells) {
  bfs_vtk_piece *piece = dataset->last;
  BFS_TRY(make_room(dataset->pool, piece, cells));
  const bfsens_index used = piece->starts[piece->cell_count];

  for (bfsens_index c = 0, k = 0; c < cells->count; c++) {
    const double type = cells->types ? cells->types[c] : (double)cells->type;
    if (!is_within(cells->ends[c], (double)k, (double)cells->node_count) || !is_within(type, 0, UCHAR_MAX))
      return BFS_VTK_REFUSE(
          dataset,
          "Cell %lld has the type %g, and ends at entry %g of %lld. The file is damaged: copy "
          "or save it again.",
          (long long)c, type, cells->ends[c], (long long)cells->node_count);
    for (; k < (bfsens_index)cells->ends[c]; k++) {
      if (!is_within(cells->nodes[k], 0, (double)piece->point_count - 1))
        return BFS_VTK_REFUSE(
            dataset,
            "Cell %lld uses point %g, but there are %lld points. The file is damaged: copy or "
            "save it again.",
            (long long)c, cells->nodes[k], (long long)piece->point_count);
      piece->nodes[used + k] = (bfsens_index)cells->nodes[k];
    }
    piece->types[piece->cell_count++] = (unsigned char)type;
    piece->starts[piece->cell_count] = used + k;
  }
  return BFSENS_OK;
}
