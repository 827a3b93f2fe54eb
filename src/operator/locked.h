/* The modes that a search has found, and the space that they span, which its later runs leave out. */
#ifndef BFS_OPERATOR_LOCKED_H
#define BFS_OPERATOR_LOCKED_H

#include "linalg/basis.h"
#include "operator/pencil.h"

typedef struct bfs_locked_modes {
  bfs_pool *pool;
  const bfs_mode_pencil *pencil;
  int count, room;
  double complex *values; /* least stable first */
  bfs_subspace space;
} bfs_locked_modes;

/* Pair `index` of a run, and its eigenvalue in the upper half of the plane. */
typedef struct bfs_converged_pair {
  bfs_krylov_basis *basis;
  const bfs_ritz_pairs *pairs;
  int index;
  double complex value;
  bool is_twin; /* the pair itself has the negative frequency */
} bfs_converged_pair;

/* Adds a pair, unless it is there already or the pencil refuses it. */
bfsens_status bfs_lock_mode(bfs_locked_modes *locked, bfs_converged_pair pair);

/* For qsort(), on items that start with an eigenvalue: the least stable first. */
int bfs_compare_eigenvalues(const void *first, const void *second);

#endif
