/* The sign changes of a trace's signal that stand out from the error of the elements. */
#ifndef BFS_FEM_ZEROS_H
#define BFS_FEM_ZEROS_H

#include "fem/kernel.h"

typedef struct bfs_zero_point {
  bfs_kernel kernel;
  bool rising;       /* the signal grows through 0 along the trace */
  bfs_signal signal; /* NaN if the kernel sees no zero there */
  double lobes[2];   /* the distance to the zero or the end before it, and after it */
} bfs_zero_point;

typedef struct bfs_zero_list {
  bfsens_index count;
  bfs_zero_point *items; /* in order along the trace */
  int first_sign;        /* of the signal before the first zero; 0 if it is nowhere clear */
} bfs_zero_list;

bfsens_status bfs_trace_zeros(bfs_pool *pool, const bfs_trace *trace, const double *state,
                              bfs_zero_list *zeros);

#endif
