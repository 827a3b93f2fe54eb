/* Restarted GMRES (Saad and Schultz 1986). A preconditioner is either folded into the map by the caller, or
 * applied from the right in the flexible form (Saad 1993), where it need not be exactly linear. */
#ifndef BFS_LINALG_GMRES_H
#define BFS_LINALG_GMRES_H

#include "linalg/vector.h"

typedef struct bfs_gmres {
  bfsens_index size;
  bfs_linear_fn apply;
  void *data;
  double tolerance; /* relative to the right-hand side */
  int max_iterations;
  int iterations;             /* what it took */
  double residual;            /* what it reached, which the caller judges */
  bool is_complex;            /* then `size` counts both parts */
  bfs_linear_fn precondition; /* or NULL; it gets the same data */
} bfs_gmres;

/* Overwrites the right-hand side with the solution. */
bfsens_status bfs_gmres_solve(bfsens_context *context, bfs_gmres *gmres, double *x);

#endif
