/* The extreme eigenpairs of T x = mu N x, with T symmetric and N positive definite. */
#ifndef BFS_LINALG_LANCZOS_H
#define BFS_LINALG_LANCZOS_H

#include "linalg/vector.h"

typedef struct bfs_pencil {
  bfsens_index size;
  bfs_linear_fn apply, apply_norm, solve_norm; /* T, N and its inverse; without that, N^-1 T and N */
  void *data;
  const char *stage;
  const double *start; /* NULL for a random vector */
  double tolerance;    /* of the residuals; 0 for 1e-6 */
} bfs_pencil;

typedef struct bfs_extremes {
  int count, iterations;
  double *values, *residuals; /* the most extreme first; residuals are relative to the values */
  double *vectors;            /* of unit norm, one after another */
} bfs_extremes;

bfsens_status bfs_lanczos(bfs_pool *pool, const bfs_pencil *pencil, bool largest, int count,
                          bfs_extremes *extremes);

#endif
