/* The map P that carries a disturbance over a time under M dq/dt = -A q, and its adjoint in the energy. */
#ifndef BFS_OPERATOR_PROPAGATOR_H
#define BFS_OPERATOR_PROPAGATOR_H

#include "operator/operator.h"

/* The error of P falls as this power of the time step. */
enum { BFS_PROPAGATOR_ORDER = 7 };

/* A counted object, for one thread at a time. */
typedef struct bfs_propagator {
  bfs_object base;
  const bfsens_space *space;
  const bfs_solver *solver; /* of A + sigma M */
  int steps;
  double *power, *image; /* work */
} bfs_propagator;

bfsens_status bfs_propagator_create(const bfsens_operator *op, double time, int steps,
                                    bfs_propagator **propagator);

/* Takes one of the steps, in place. It reads the velocity alone, and of that only the part that has no
 * divergence and meets the boundary conditions. It gives the pressure too. */
bfsens_status bfs_propagator_step(bfs_propagator *propagator, bfsens_side side, double *state);

/* Takes all the steps. */
bfsens_status bfs_propagator_apply(bfs_propagator *propagator, bfsens_side side, double *state);

#endif
