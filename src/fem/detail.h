/* What elements of one order less would miss of a state, and what that does to a figure. */
#ifndef BFS_FEM_DETAIL_H
#define BFS_FEM_DETAIL_H

#include "fem/space.h"

/* A solution of the flow's equations or of their linearisation, and the adjoint that weighs their residual.
 */
typedef struct bfs_dual_pair {
  const double *field, *adjoint;
  bool is_complex; /* both of them */
  double weight;
} bfs_dual_pair;

/* A state, less its interpolant of one order less. Linear pressures have no detail. */
void bfs_state_detail(const bfsens_space *space, const double *state, double *detail);

/* Adds to the error of each cell its share of the error of the figure. `flow` is the state of the base flow.
 */
bfsens_status bfs_add_dual_errors(const bfsens_space *space, double viscosity, const double *flow,
                                  bfs_dual_pair pair, double *errors);

#endif
