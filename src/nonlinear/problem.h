/* The nonlinear 3D equations on one span, steady or for one time step. */
#ifndef BFS_NONLINEAR_PROBLEM_H
#define BFS_NONLINEAR_PROBLEM_H

#include "nonlinear/planes.h"

/* A counted object. Its first wave is the mean flow. */
typedef struct bfs_problem {
  bfs_object base;
  const bfs_forcing *forcing;
  const bfsens_space *space;
  bfs_fourier span;
  bfsens_index size; /* of a series */
  const bfs_planes *planes;
  double amplitude;
  double *force; /* the body force at the nodes, as a series */
  /* The time derivative is `rate` times the state, plus `past` if that is given. */
  double rate;
  const double *past;
  double *source, *step; /* workspace */
} bfs_problem;

bfsens_status bfs_problem_create(const bfs_forcing *forcing, const bfs_fourier *span, bfs_problem **problem);

/* Also samples the body force where the nodes then are. */
bfsens_status bfs_problem_set_amplitude(bfs_problem *problem, double amplitude);

/* Sets the given velocities of a series. */
void bfs_problem_impose(const bfs_problem *problem, double *series);

/* The residual in every row, less that of the base flow, which is thus an exact solution at amplitude 0. */
bfsens_status bfs_problem_residual(bfs_problem *problem, const double *series, double *residual);

/* The Jacobian at a state. */
bfs_linearization bfs_problem_linearize(const bfs_problem *problem, const double *series);

/* The speed that tolerances refer to. */
double bfs_problem_speed(const bfs_problem *problem);

/* The spanwise mean of the integral of one wave's squared change from the base flow. */
double bfs_problem_energy(bfs_problem *problem, const double *series, int wave);

/* The bodies of the public functions that give the state and the nodes on a plane. */
bfsens_status bfs_problem_plane(const bfs_problem *problem, const double *series, double z, double *state,
                                bfsens_index state_length);
bfsens_status bfs_problem_nodes(const bfs_problem *problem, double z, double *xy, bfsens_index xy_length);

#endif
