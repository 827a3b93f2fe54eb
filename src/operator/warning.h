/* The warning that a result rests on an unstable flow. */
#ifndef BFS_OPERATOR_WARNING_H
#define BFS_OPERATOR_WARNING_H

#include "operator/stability.h"

/* A mode that is itself the objective, and so may grow without a warning. */
typedef struct bfs_intended_mode {
  double beta;
  bfsens_parity parity;
  double complex value;
} bfs_intended_mode;

typedef struct bfs_intended_modes {
  int count;
  const bfs_intended_mode *items;
} bfs_intended_modes;

void bfs_warn_of_instability(const bfsens_stability *stability, bfs_intended_modes intended);

#endif
