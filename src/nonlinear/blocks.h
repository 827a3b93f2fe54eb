/* The cheapest preconditioner of a 3D problem: A(beta) + shift M of a 2D flow, for each wave by itself. */
#ifndef BFS_NONLINEAR_BLOCKS_H
#define BFS_NONLINEAR_BLOCKS_H

#include "flow/solver.h"
#include "nonlinear/span.h"

/* A counted object. */
typedef struct bfs_blocks {
  bfs_object base;
  const bfs_jacobian *jacobian;
  bfs_fourier span;
  int first; /* the waves before this one are left out */
  double complex shift;
  bfs_solver *solvers[BFS_MAX_WAVES];
} bfs_blocks;

/* Factors the waves on threads. `known`, if it is given, has the first of them already. */
bfsens_status bfs_blocks_create(const bfs_jacobian *jacobian, const bfs_fourier *span, int first,
                                double complex shift, const bfs_blocks *known, bfs_blocks **blocks);

/* Solves in place for one series, which is split if it is complex. */
bfsens_status bfs_blocks_solve(const bfs_blocks *blocks, bool is_complex, bool transpose, double *series);

#endif
