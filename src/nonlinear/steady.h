/* The steady 3D flow under a control. */
#ifndef BFS_NONLINEAR_STEADY_H
#define BFS_NONLINEAR_STEADY_H

#include "nonlinear/problem.h"

enum { BFS_REMEMBERED = 64 };

/* A counted object: a solution on one span. */
typedef struct bfs_branch {
  bfs_object base;
  bfs_problem *problem;  /* its amplitude is that of the state, between calls */
  double *state, *slope; /* series; the second is about the derivative along the amplitude */
} bfs_branch;

struct bfsens_steady {
  bfs_object base;
  const bfs_forcing *forcing;
  bfs_branch *branch;
  int fixed_harmonics; /* or 0 */
  double tail;
  int change_count;
  double changes[BFS_REMEMBERED][2]; /* amplitudes that were solved, and their mean change */
};

/* The change of a 2D eigenvalue that is part of the objective. */
bfsens_status bfs_steady_eigenvalue_change(const bfsens_steady *steady, const bfs_functional *functional,
                                           double *change);

#endif
