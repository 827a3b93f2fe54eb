/* Disturbances of the steady 3D flow: (lambda M + J) v = 0, with J its Jacobian on the waves of one family.
 */
#ifndef BFS_NONLINEAR_BLOCH_H
#define BFS_NONLINEAR_BLOCH_H

#include "nonlinear/steady.h"
#include "operator/spectrum.h"

/* It lives in a pool. */
typedef struct bfs_bloch {
  bfs_coupled_solver *steady_solver;
  bfs_linearization linear;
  bfs_coupled_solver *solver;
  double *scales; /* a state: what weighs each velocity as the energy does, and 0 for the pressure */
  double *work;   /* a complex series */
} bfs_bloch;

/* Refuses a family or a parity that the flow does not have, and a NULL flow. */
bfsens_status bfs_bloch_check(const bfsens_steady *steady, bfsens_family family, bfsens_parity parity);

/* Which disturbances are meant, and on which domain (see bfs_planes_create()); NULL for that of the flow. */
typedef struct bfs_disturbances {
  const bfsens_steady *steady;
  bfsens_family family;
  bfsens_parity parity;
  const bfs_domain *domain;
} bfs_disturbances;

bfsens_status bfs_bloch_create(bfs_pool *pool, bfs_disturbances which, bfs_bloch **bloch);

/* Drops the factors of the last shift, and plans those of this one. Vectors are then complex if it is. */
bfsens_status bfs_bloch_set_shift(bfs_bloch *bloch, double complex shift);

/* Solves a task whose linearisation is that of the disturbances, and fails if it does not converge. */
bfsens_status bfs_bloch_solve(const bfs_bloch *bloch, bfs_linear_task task, double *x);

/* Sets y to M x. */
bfsens_status bfs_bloch_weigh(const bfs_bloch *bloch, const double *x, double *y);

/* (J + shift M)^-1 M on weighed velocities, for a bfs_bloch. */
bfsens_status bfs_bloch_invert(void *data, const double *x, double *y);

/* Lists the `count` eigenvalues that are nearest to a shift, least stable first. It fails if none converges.
 */
bfsens_status bfs_bloch_nearest(bfs_disturbances which, double complex shift, int count, bfs_mode_list *list);

#endif
