/* The amplitude at which a family of disturbances turns unstable. */
#ifndef BFS_NONLINEAR_THRESHOLD_H
#define BFS_NONLINEAR_THRESHOLD_H

#include "nonlinear/steady.h"

typedef struct bfs_threshold {
  double amplitude;
  double complex value;
} bfs_threshold;

/* On entry, `threshold` is a mode that grows. It is followed down to where it is neutral, and so is any other
 * that still grows there, but not below `least`. Also gives the verdict just below the threshold, which is
 * unknown if the mode still grows at `least`. The flow is left near there. */
bfsens_status bfs_steady_threshold(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                   double least, bfs_threshold *threshold, bfsens_verdict *below);

#endif
