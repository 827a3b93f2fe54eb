/* A sweep over the wavenumber. */
#ifndef BFS_OPTIMIZE_SWEEP_H
#define BFS_OPTIMIZE_SWEEP_H

#include "optimize/optimum.h"

/* One control at one wavenumber. */
typedef struct bfs_sweep_entry {
  double beta, optimum, residual;
  double values[BFSENS_BETA_SLOPE + 1];
  double *vector;
} bfs_sweep_entry;

struct bfsens_sweep {
  bfs_object base;
  const bfsens_objective *objective;
  const bfsens_control *control;
  bfsens_parity parity;
  bfsens_goal goal;
  bool second_harmonic, running;
  bfsens_point_fn callback;
  void *callback_data;
  bfsens_index ranks, count, capacity;
  bfs_sweep_entry *entries; /* `ranks` for each point */
};

#endif
