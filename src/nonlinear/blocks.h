/* The preconditioner of every 3D problem: A(beta) + shift M of a 2D flow, for each wave by itself. */
#ifndef BFS_NONLINEAR_BLOCKS_H
#define BFS_NONLINEAR_BLOCKS_H

#include "flow/solver.h"
#include "nonlinear/span.h"

/* A counted object. */
typedef struct bfs_blocks {
  bfs_object base;
  const bfs_jacobian *jacobian;
  bfs_fourier span;
  double complex shift;
  bfs_solver *solvers[BFS_MAX_WAVES];
} bfs_blocks;

/* Factors the waves on threads. Those that `known` has, if it is given, are shared. */
bfsens_status bfs_blocks_create(const bfs_jacobian *jacobian, const bfs_fourier *span, double complex shift,
                                const bfs_blocks *known, bfs_blocks **blocks);

/* Solves in place for one series, or for the real and imaginary ones of a complex series. */
bfsens_status bfs_blocks_solve(const bfs_blocks *blocks, int parts, double *series);

#endif
