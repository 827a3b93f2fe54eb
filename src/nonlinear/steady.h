/* The steady 3D flow under a control. */
#ifndef BFS_NONLINEAR_STEADY_H
#define BFS_NONLINEAR_STEADY_H

#include "nonlinear/solution.h"

enum { BFS_REMEMBERED = 64, BFS_MAX_FOLDS = 32 };

struct bfsens_steady {
  bfs_object base;
  const bfs_forcing *forcing;
  bfs_solution *solution;
  bfs_coupled_solver *solver; /* shared with the flows that were varied from this one */
  int fixed_harmonics;        /* or 0 */
  int change_count, fold_count;
  double changes[BFS_REMEMBERED][2]; /* amplitudes that were solved, and their mean change */
  double folds[BFS_MAX_FOLDS];
};

/* Makes a solution the present one. */
void bfs_steady_adopt(bfsens_steady *steady, const bfs_solution *solution);

/* Goes back to the base flow, and forgets all factors. */
bfsens_status bfs_steady_reset(bfsens_steady *steady);

/* How well a result is wanted, and the warning if it has too few harmonics. */
bfs_convergence_goal bfs_steady_accuracy(const bfsens_steady *steady);
void bfs_steady_check_tail(const bfsens_steady *steady);

#endif
