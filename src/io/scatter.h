/* Values between scattered points. */
#ifndef BFS_IO_SCATTER_H
#define BFS_IO_SCATTER_H

#include "core/memory.h"

typedef struct bfs_scatter {
  bfsens_index count;
  int components;
  struct bfs_scatter_point *points; /* by rising x */
  const double *values;             /* each component in turn */
  double box[4];                    /* x_min, x_max, y_min and y_max */
} bfs_scatter;

/* `values` must outlive it. */
bfsens_status bfs_scatter_create(bfs_pool *pool, const double *x, const double *y, const double *values,
                                 bfsens_index count, int components, bfs_scatter *scatter);

/* Stores component k at `values[k * stride]`. It is exact at the points and for linear data, and 0 outside
 * the box that holds the points. */
void bfs_scatter_values(const bfs_scatter *scatter, const double xy[2], double *values, bfsens_index stride);

#endif
