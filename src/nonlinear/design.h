/* The handle of a design. */
#ifndef BFS_NONLINEAR_DESIGN_H
#define BFS_NONLINEAR_DESIGN_H

#include "nonlinear/descent.h"

#include <bfsens/design.h>

/* All its flows share one set of factors. Each flow and iterate is counted. */
struct bfsens_design {
  bfs_object base;
  bfs_descent descent;
  int control_harmonics, fixed_harmonics, most_iterations;
  double tolerance;
  bfsens_point_fn callback;
  void *callback_data;
  bool is_climbing;

  bfsens_steady *rest;   /* under the optimum of the tensor, at amplitude 0 */
  bfsens_steady *linear; /* under the same, as far as its branch has been followed */
  bfsens_steady *origin; /* from which the next climb starts; NULL for `linear` */

  bfs_iterate *best;      /* NULL before the first climb */
  bfs_iterate *baseline;  /* the optimum of the tensor beside it; NULL if that is out of reach */
  double reference_slope; /* the divisor of the gradient's norm */
};

/* Makes `*holder`, a counted handle or NULL, refer to another. */
#define BFS_REPLACE(holder, object)                                                                          \
  do {                                                                                                       \
    void *bfs_replaced = *(holder);                                                                          \
    *(holder) = bfs_retain(object);                                                                          \
    bfs_release(bfs_replaced);                                                                               \
  } while (0)

/* Another handle to the same flow, which can be moved without moving the first. */
bfsens_status bfs_steady_copy(bfsens_steady *steady, bfsens_steady **copy);

#endif
