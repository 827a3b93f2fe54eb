/* Where the next shift of a search goes. */
#ifndef BFS_OPERATOR_SHIFTS_H
#define BFS_OPERATOR_SHIFTS_H

#include "operator/cover.h"

/* The climb along the left edge of the region. */
typedef struct bfs_shift_climb {
  double shear;       /* the typical rate of the flow */
  double from, width; /* the stretch of the edge that the last shift was placed for; 0 at first */
} bfs_shift_climb;

/* A shift from which a gap can be cleared. It lies a little to the right, since seen from there the least
 * stable eigenvalues are the outermost. */
double complex bfs_shift_for_gap(bfs_shift_climb *climb, const bfs_search_region *region, const bfs_gap *gap);

#endif
