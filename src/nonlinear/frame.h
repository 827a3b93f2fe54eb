/* Coordinates in which the norm of a control is Euclidean, as an optimiser expects.
 *
 * L-BFGS never leaves the span of its start and of the gradients that it has seen. So a frame that is
 * orthonormal in the control's norm, and gains an axis with each gradient, gives the same iterates as a
 * square root of the norm matrix would. It has a few dozen axes, however large the control is. */
#ifndef BFS_NONLINEAR_FRAME_H
#define BFS_NONLINEAR_FRAME_H

#include "sensitivity/actuation.h"

enum { BFS_FRAME_AXES = 64 };

typedef struct bfs_frame {
  bfs_pool *pool;
  const bfs_actuation *actuation;
  bfsens_index size; /* of a vector, with all its harmonics */
  int count;
  double *axes[BFS_FRAME_AXES];
} bfs_frame;

/* |c| = sqrt(sum c_k . N c_k) over the harmonics of a vector of `size` values. */
bfsens_status bfs_series_norm(const bfs_actuation *actuation, bfsens_index size, const double *vector,
                              double *norm);

/* Gives the BFS_FRAME_AXES coordinates of a vector, after adding an axis if it needs one. There must be room.
 */
bfsens_status bfs_frame_take(bfs_frame *frame, const double *vector, double *coordinates);

/* The vector that has these coordinates. */
void bfs_frame_combine(const bfs_frame *frame, const double *coordinates, double *vector);

#endif
