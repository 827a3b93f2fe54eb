/* LU factors of the assembled sparse matrix P^T A P: by the context's own solver if it has one, and otherwise
 * by UMFPACK, which may take a pivot from anywhere. */
#ifndef BFS_LINALG_ASSEMBLED_H
#define BFS_LINALG_ASSEMBLED_H

#include "linalg/system.h"

/* The columns of P^T A P that this process assembles. */
typedef struct bfs_assembled_pattern {
  const bfs_layout *layout;
  bfsens_index first;
  bfs_sparse columns;
} bfs_assembled_pattern;

typedef struct bfs_assembled {
  bfsens_context *context;
  const bfs_layout *layout;
  bool is_complex;
  void *factors;
  double bytes; /* 0 if the solver is the context's own */
} bfs_assembled;

bfsens_status bfs_assembled_pattern_create(bfs_pool *pool, const bfs_system *system, const bfs_layout *layout,
                                           bfs_assembled_pattern *pattern);

/* Here and in a solve, BFSENS_ERROR_SINGULAR comes without a message. */
bfsens_status bfs_assembled_create(bfs_pool *pool, const bfs_assembled_pattern *pattern,
                                   const bfs_system *system, const bfs_assembled **assembled);

/* Solves in place for one whole vector. */
bfsens_status bfs_assembled_solve(const bfs_assembled *assembled, bool transpose, double *x);

#endif
