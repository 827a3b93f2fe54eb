/* The optimal disturbance for one time. */
#ifndef BFS_OPERATOR_TRANSIENT_H
#define BFS_OPERATOR_TRANSIENT_H

#include "operator/operator.h"

#include <bfsens/transient.h>

typedef struct bfs_energy_curve {
  bfsens_index count;
  double *points; /* the time and the energy of each */
} bfs_energy_curve;

struct bfsens_transient {
  bfs_object base;
  const bfsens_space *space;
  double time, growth;
  double slope;     /* d log G / dT */
  double time_step; /* at which the disturbance was optimised */
  double time_step_error;
  double *disturbance, *outcome;
  bfs_energy_curve curves[2];
};

typedef struct bfs_transient_request {
  double time;
  double time_step;    /* the longest to try */
  const double *start; /* a disturbance near the optimal one, or NULL */
  bool rough;          /* G to about 1 %, with no check of the time step */
} bfs_transient_request;

/* A time step that about resolves the fastest waves that the flow can amplify. */
double bfs_transient_time_step(const bfsens_operator *op);

bfsens_status bfs_transient_find(const bfsens_operator *op, bfs_transient_request request,
                                 bfsens_transient **transient);

/* Warns if the time step is not converged. */
void bfs_transient_check(const bfsens_transient *transient);

#endif
