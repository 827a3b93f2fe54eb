/* The search for a better control at one amplitude and one number of harmonics. */
#ifndef BFS_NONLINEAR_DESCENT_H
#define BFS_NONLINEAR_DESCENT_H

#include "nonlinear/iterate.h"

typedef struct bfs_descent {
  bfs_aim aim;
  double slope_goal;   /* it ends at an iterate whose slope is no more than this, */
  double largest_tail; /* or whose last harmonic holds more than this, */
  int most_iterations; /* or when `iterations` reaches this */

  /* Takes each better iterate, after `iterations` has counted it. */
  bfsens_status (*accept)(void *data, bfs_iterate *iterate);
  void *data;

  int iterations, failed_trials; /* these go on from their values */

  double cost_at_gain; /* after the last gain that was worth its trials */
  int failures_since_gain;
} bfs_descent;

/* It also ends, with no failure, when no step leads further down, or only steps that have no answer. */
bfsens_status bfs_descend(bfs_descent *descent, bfs_iterate *start);

#endif
