/* Newton's method for the steady 2D flow at one viscosity. */
#ifndef BFS_FLOW_NEWTON_H
#define BFS_FLOW_NEWTON_H

#include "flow/solver.h"

/* A counted object: a state on its way to a solution. */
typedef struct bfs_newton {
  bfs_object base;
  const bfs_domain *domain;
  double *state;
  double viscosity;   /* for which the state is a solution; infinite before there is one */
  double residual;    /* as bfsens_flow_residual() */
  bfs_solver *solver; /* the latest factors */
  int factorizations;
  double progress[2]; /* the fractions of the whole job at which this part starts and ends */
  double *step;
} bfs_newton;

/* Whether a failure is one that another start or a shorter step may avoid. */
static inline bool bfs_went_astray(bfsens_status status) {
  return status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_SINGULAR;
}

/* Starts from rest. */
bfsens_status bfs_newton_create(const bfs_domain *domain, bfs_newton **newton);

/* Gives a state the boundary values of the domain. */
bfsens_status bfs_newton_impose(const bfs_domain *domain, double *state);

/* Iterates from the present state, which is lost if that fails with BFSENS_ERROR_CONVERGENCE. */
bfsens_status bfs_newton_converge(bfs_newton *newton, double viscosity, double tolerance);

/* Keeps the velocity, and finds the pressure and the residual that go with it. */
bfsens_status bfs_newton_assess(bfs_newton *newton, double viscosity);

#endif
