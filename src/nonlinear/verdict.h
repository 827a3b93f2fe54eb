/* The least stable Bloch modes, wherever they lie in the plane, and the verdict on a controlled flow. */
#ifndef BFS_NONLINEAR_VERDICT_H
#define BFS_NONLINEAR_VERDICT_H

#include "nonlinear/bloch.h"

typedef struct bfs_bloch_findings {
  bfsens_verdict verdict;
  bfs_mode_list modes;   /* converged, least stable first, with frequencies that are not negative */
  double complex leader; /* the first of those; else a rough one that came into view; else NaN */
} bfs_bloch_findings;

/* Finds every unstable mode, and the `count` least stable ones; with a count of 0, only a verdict, for which
 * one unstable mode is enough. `flow` is the base flow, perhaps with other mirrors. The caller gives the list
 * its pool. */
bfsens_status bfs_bloch_search(const bfsens_flow *flow, bfs_disturbances which, int count,
                               bfs_bloch_findings *found);

#endif
