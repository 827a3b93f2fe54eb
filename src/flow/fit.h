/* How well another code's velocity fits the equations, and which viscosity it fits best. */
#ifndef BFS_FLOW_FIT_H
#define BFS_FLOW_FIT_H

#include "flow/newton.h"

typedef struct bfs_fit {
  double residual;  /* as bfsens_flow_residual(), at the given viscosity */
  double viscosity; /* the best that was found */
  bool is_better;   /* by so much that the given one is in doubt */
} bfs_fit;

/* Judges the present state, which it leaves as it is. Warns if another viscosity fits much better. */
bfsens_status bfs_fit_viscosity(bfs_newton *newton, double viscosity, bfs_fit *fit);

#endif
