/* A matrix as a sum of small dense ones, one for each cell of a mesh. */
#ifndef BFS_LINALG_CELLS_H
#define BFS_LINALG_CELLS_H

#include "linalg/sparse.h"

/* Which values of a whole vector each cell couples. */
typedef struct bfs_cells {
  bfsens_index count;
  int width;                  /* the values of one cell */
  const bfsens_index *values; /* `width` for each cell */
  const bool *is_constraint;  /* for each of the `width` places: a pressure, which has no pivot of its own */
} bfs_cells;

/* Adds to `matrix`, which starts at 0, the matrix of one cell: `width` by `width`, by columns, on the cell's
 * values, fixed ones included. A complex one is split: all its real parts, then all its imaginary parts. It
 * is called from several threads at once, each with a workspace of its own. */
typedef void (*bfs_cell_matrix_fn)(const void *data, bfsens_index cell, void *workspace, double *matrix);

typedef struct bfs_cell_matrices {
  bfs_cell_matrix_fn fill;
  const void *data;
  size_t workspace_bytes;
  bool is_complex;
} bfs_cell_matrices;

#endif
