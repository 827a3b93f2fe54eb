/* What VTK's files hold, whatever their format: pieces of points, cells and arrays. */
#ifndef BFS_IO_VTK_DATASET_H
#define BFS_IO_VTK_DATASET_H

#include "io/text.h"

#define BFS_VTK_REFUSE(dataset, ...) BFS_FAIL((dataset)->pool->context, BFSENS_ERROR_FORMAT, __VA_ARGS__)

/* VTK's numbers for the kinds of cell. */
typedef enum bfs_vtk_cell {
  BFS_VTK_POLY_VERTEX = 2,
  BFS_VTK_LINE = 3,
  BFS_VTK_POLY_LINE = 4,
  BFS_VTK_TRIANGLE = 5,
  BFS_VTK_TRIANGLE_STRIP = 6,
  BFS_VTK_POLYGON = 7,
  BFS_VTK_PIXEL = 8,
  BFS_VTK_QUAD = 9,
  BFS_VTK_VOXEL = 11,
  BFS_VTK_HEXAHEDRON = 12,
  BFS_VTK_WEDGE = 13,
  BFS_VTK_PENTAGONAL_PRISM = 15,
  BFS_VTK_HEXAGONAL_PRISM = 16,
  BFS_VTK_QUADRATIC_EDGE = 21,
  BFS_VTK_QUADRATIC_TRIANGLE = 22,
  BFS_VTK_QUADRATIC_QUAD = 23,
  BFS_VTK_BIQUADRATIC_QUAD = 28,
  BFS_VTK_BIQUADRATIC_TRIANGLE = 34,
  BFS_VTK_CUBIC_LINE = 35,
  BFS_VTK_POLYHEDRON = 42,
  BFS_VTK_LAGRANGE_CURVE = 68,
  BFS_VTK_LAGRANGE_TRIANGLE = 69,
  BFS_VTK_LAGRANGE_QUAD = 70
} bfs_vtk_cell;

typedef struct bfs_vtk_array {
  const char *name;
  bool on_cells;
  bfsens_index components;
  double *values; /* the components of each point or cell lie together; NULL unless bfs_vtk_wants() it */
  struct bfs_vtk_array *next;
} bfs_vtk_array;

typedef struct bfs_vtk_piece {
  const char *name; /* of its block, or NULL */
  bfsens_index point_count, cell_count;
  double *points;               /* x, y and z of each */
  bfsens_index *starts, *nodes; /* cell c has the nodes from starts[c] up to starts[c + 1] */
  unsigned char *types;         /* a bfs_vtk_cell for each cell */
  bfs_vtk_array *arrays;
  struct bfs_vtk_piece *next;
} bfs_vtk_piece;

typedef struct bfs_vtk_dataset {
  bfs_pool *pool;
  const char *velocity_name; /* NULL if it is to be guessed */
  bfs_vtk_piece *first, *last;
  bfsens_index allowance; /* how many more values the size of the files accounts for */
} bfs_vtk_dataset;

/* Cells as a file lists them. Each ends where the next starts. */
typedef struct bfs_vtk_cell_list {
  bfsens_index count, node_count;
  double *ends, *nodes;
  const double *types; /* NULL if all are of one type */
  bfs_vtk_cell type;
} bfs_vtk_cell_list;

/* How a binary number is stored. */
typedef struct bfs_vtk_number {
  enum { BFS_VTK_SIGNED, BFS_VTK_UNSIGNED, BFS_VTK_REAL } kind;
  int bytes;
} bfs_vtk_number;

/* Reads a file, and raises the allowance by its size. */
bfsens_status bfs_vtk_load(bfs_vtk_dataset *dataset, bfs_pool *pool, const char *path, bfs_span *content);

/* Makes room for `tuples` times `components` values, if the allowance covers them. */
bfsens_status bfs_vtk_reserve(bfs_vtk_dataset *dataset, bfsens_index tuples, bfsens_index components,
                              double **values);

/* Finds a type by its name in either format, such as Float32 or unsigned_char. */
bool bfs_vtk_find_number(bfs_span name, bfs_vtk_number *number);

void bfs_vtk_convert(const unsigned char *bytes, bfs_vtk_number number, bool big_endian, bfsens_index count,
                     double *values);

/* Appends an empty piece, an array without its values, or cells. The piece's points come before its cells. */
bfsens_status bfs_vtk_add_piece(bfs_vtk_dataset *dataset, const char *name, bfs_vtk_piece **piece);
bfsens_status bfs_vtk_add_array(bfs_vtk_dataset *dataset, bfs_span name, bool on_cells,
                                bfsens_index components, bfs_vtk_array **array);
bfsens_status bfs_vtk_add_cells(bfs_vtk_dataset *dataset, const bfs_vtk_cell_list *cells);

#endif
