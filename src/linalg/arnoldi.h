/* The eigenvalues of largest magnitude of a linear map, real or complex. */
#ifndef BFS_LINALG_ARNOLDI_H
#define BFS_LINALG_ARNOLDI_H

#include "linalg/basis.h"

typedef struct bfs_eigenpairs {
  int count;
  double complex *values;
  double *residuals; /* relative to the values; only from bfs_arnoldi() */
  double *vectors;   /* complex, one after another */
} bfs_eigenpairs;

/* All Ritz pairs after a fixed number of steps, converged or not: a cheap look at the spectrum. */
bfsens_status bfs_arnoldi(bfs_pool *pool, const bfs_eigenproblem *problem, int steps, bool with_vectors,
                          bfs_eigenpairs *pairs);

/* About `count` converged pairs by ARPACK: more to complete a conjugate pair, and fewer if `restarts` do not
 * suffice. One call runs at a time in the process. */
bfsens_status bfs_arpack(bfs_pool *pool, const bfs_eigenproblem *problem, int count, double tolerance,
                         int restarts, bfs_eigenpairs *pairs);

/* The first vector of either: the map applied to the start, which rids it of the null space. */
bfsens_status bfs_eigenproblem_start(bfsens_context *context, const bfs_eigenproblem *problem,
                                     double *vector);

#endif
