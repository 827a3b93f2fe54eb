/* The nonlinear 3D equations on one span, steady or for one time step, and Newton's method for them. */
#ifndef BFS_NONLINEAR_PROBLEM_H
#define BFS_NONLINEAR_PROBLEM_H

#include "nonlinear/blocks.h"
#include "nonlinear/planes.h"

/* A counted object. Its first wave is the mean flow. */
typedef struct bfs_problem {
  bfs_object base;
  const bfs_forcing *forcing;
  const bfsens_space *space;
  bfs_fourier span;
  bfsens_index size; /* of a series */
  bfs_planes *planes;
  const bfs_blocks *blocks; /* NULL if only residuals are wanted */
  double amplitude;
  double *force; /* the body force at the nodes, as a series */
  /* The time derivative is `rate` times the state, plus `past` if that is given. */
  double rate;
  const double *past;
  double *source, *step; /* workspace */
  int iterations;        /* of GMRES, in the latest solve */
} bfs_problem;

typedef struct bfs_tolerance {
  double absolute; /* on the change of velocity in a step */
  double relative; /* to the first such change */
} bfs_tolerance;

bfsens_status bfs_problem_create(const bfs_forcing *forcing, const bfs_fourier *span,
                                 const bfs_blocks *blocks, bfs_problem **problem);

/* Also samples the body force where the nodes then are. */
bfsens_status bfs_problem_set_amplitude(bfs_problem *problem, double amplitude);

/* Sets the given velocities of a series. */
bfsens_status bfs_problem_impose(const bfs_problem *problem, double *series);

/* The residual in every row, less that of the base flow, which is thus an exact solution at amplitude 0. */
bfsens_status bfs_problem_residual(bfs_problem *problem, const double *series, double *residual);

/* Iterates from a guess. It leaves no message with BFSENS_ERROR_CONVERGENCE. */
bfsens_status bfs_problem_solve(bfs_problem *problem, bfs_tolerance tolerance, const char *stage,
                                double fraction, double *series);

/* The speed that tolerances refer to. */
double bfs_problem_speed(const bfs_problem *problem);

/* The spanwise mean of the integral of one wave's squared change from the base flow. */
double bfs_problem_energy(bfs_problem *problem, const double *series, int wave);

/* The change of the objective on the planes z, with eigenvalues left out. */
bfsens_status bfs_problem_line(bfs_problem *problem, const double *series, bfsens_index count,
                               const double *z, double *changes);

/* Its spanwise mean. Fails where a line of zeros folds. */
bfsens_status bfs_problem_mean_change(bfs_problem *problem, const double *series, double *change);

/* The bodies of the public functions that give the state and the nodes on a plane. */
bfsens_status bfs_problem_plane(const bfs_problem *problem, const double *series, double z, double *state,
                                bfsens_index state_length);
bfsens_status bfs_problem_nodes(const bfs_problem *problem, double z, double *xy, bfsens_index xy_length);

#endif
